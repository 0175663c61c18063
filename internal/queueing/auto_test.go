package queueing

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
)

// smallModel has few enough clients for the whole Markov chain, and what makes the analytic method approximate.
func smallModel(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	text := "stations:\n"
	for k := range 3 {
		text += fmt.Sprintf("  - {name: s%d, %s}\n", k, pick("servers: 1", "servers: 2", "scheduling: FCFS", "scheduling: PreemptivePriority", "scheduling: Delay", "speeds: [1, 0.7, 0.4]"))
	}
	text += "classes:\n"
	for r := range 2 {
		ms := func() int { return 20 + random.IntN(300) }
		text += fmt.Sprintf("  - {name: c%d, clients: %d, thinkTime: %dms, priority: %d, demands: {s0: %dms, s1: %dms, s2: %dms}, %s}\n",
			r, 2+random.IntN(2), 500+random.IntN(2000), r, ms(), ms(), ms(), pick("maxConcurrent: 1", "maxConcurrent: 2", "locks: {t: Shared}", "locks: {t: Exclusive}"))
	}
	return text + pick("", "limits: [{name: pool, maxConcurrent: 3}]\n")
}

// figure is one that status shows, with the size under which it does not matter.
type figure struct{ value, floor float64 }

func figuresOf(status *v1alpha1.QueueingModelStatus) map[string]figure {
	all := map[string]figure{}
	add := func(name string, value *float64, floor float64) {
		if value != nil {
			all[name] = figure{*value, floor}
		}
	}
	addLoad := func(name string, load v1alpha1.StationLoad) {
		add(name+" throughput", &load.Throughput, 0)
		add(name+" utilization", load.Utilization, 0)
		add(name+" busy servers", &load.BusyServers, 0)
		add(name+" queue", load.QueueLength, 0)
	}
	for r, w := range status.Workloads {
		add(w.Name+" throughput", &w.Throughput, 0)
		add(w.Name+" response", w.ResponseTimeSeconds, 0)
		add(w.Name+" wait", status.Classes[r].AdmissionWaitSeconds, 0.1**w.ResponseTimeSeconds)
		add(w.Name+" admitted", status.Classes[r].Admitted, 0)
	}
	for _, s := range status.Stations {
		addLoad(s.Name, s.StationLoad)
		for _, c := range s.Classes {
			addLoad(c.Name+" at "+s.Name, c.StationLoad)
			add(c.Name+" at "+s.Name+" residence", c.ResidenceTimeSeconds, 0)
		}
	}
	for _, l := range status.Limits {
		add("limit "+l.Name+" utilization", &l.Utilization, 0)
		add("limit "+l.Name+" admitted", &l.Admitted, 0)
		for _, point := range l.Distribution {
			add(fmt.Sprint("limit ", l.Name, " with ", point.Admitted), &point.Probability, 0.3)
		}
	}
	return all
}

func TestAutoPublishesOnlyFiguresThatHold(t *testing.T) {
	verdicts := map[v1alpha1.Verdict]int{}
	for seed := range uint64(16) {
		spec := smallModel(rand.New(rand.NewPCG(seed, 5)))
		exact := figuresOf(predict(t, parse(t, spec, "solver.algorithm=MarkovChain")))
		status := predict(t, parse(t, spec, "solver.maxEvents=1500000"))
		verdicts[status.Solver.Verification.Verdict]++
		for name, got := range figuresOf(status) {
			if want := exact[name].value; math.Abs(got.value-want) > 0.1*max(want, got.floor) {
				t.Errorf("model %d, %s: %s is %g, want %g", seed, status.Solver.Verification.Verdict, name, got.value, want)
			}
		}
		for r, w := range status.Workloads {
			parts := resource.Or(status.Classes[r].AdmissionWaitSeconds, 0)
			for _, s := range status.Stations {
				parts += *s.Classes[r].ResidenceTimeSeconds
			}
			near(t, fmt.Sprintf("model %d: the parts of %s's response time", seed, w.Name), &parts, *w.ResponseTimeSeconds, 0.002)
			if w.P95Seconds == nil || *w.ResponseTimeSeconds > *w.P95Seconds || *w.P95Seconds > *w.P99Seconds {
				t.Errorf("model %d: %s has a mean that its percentiles contradict, or has none", seed, w.Name)
			}
		}
	}
	if verdicts[v1alpha1.VerdictAgreed] < 2 || verdicts[v1alpha1.VerdictDisagreed] < 2 {
		t.Errorf("the verdicts are %v, which leave one of them untried", verdicts)
	}
}

// One at a time through four stations is M/E₄/1, which waits 5/8 as long as M/M/1. The wait is so
// small a part of the response time that the workload's figures agree.
func TestAutoChecksTheWaitForAdmission(t *testing.T) {
	status := predict(t, parse(t, `
stations: [{name: a}, {name: b}, {name: c}, {name: d}]
classes: [{name: jobs, arrivalRate: 0.08/s, maxConcurrent: 1, demands: {a: 250ms, b: 250ms, c: 250ms, d: 250ms}}]
`))
	near(t, "wait", status.Classes[0].AdmissionWaitSeconds, 0.08*1.25/(2*0.92), 0.1)
	if v := status.Solver.Verification; v.Verdict != v1alpha1.VerdictDisagreed || !strings.Contains(v.Message, "wait of class jobs") {
		t.Errorf("%+v", v)
	}
}

// Between two writers come k readers with the chance 1/2^(k+1), who all start at once. A request of 25 visits takes
// 1 ± 0.2 s, so the slowest takes about 1.08 s. The analytic method takes the longest of k exponential times.
func TestAutoChecksTheHighestRate(t *testing.T) {
	const spec = `
stations: [{name: link, scheduling: Delay}]
classes:
  - {name: read, arrivalRate: 0.01/s, locks: {t: Shared}, demands: {link: 1s}, visits: {link: 25}}
  - {name: write, arrivalRate: 0.01/s, locks: {t: Exclusive}, demands: {link: 1s}, visits: {link: 25}}
`
	near(t, "analytic", predict(t, parse(t, spec, analytic)).Classes[0].MaxArrivalRate, 1/(1+math.Ln2), 0.001)
	near(t, "checked", predict(t, parse(t, spec, "solver.maxEvents=1000000")).Classes[0].MaxArrivalRate, 1/(1+0.5*1.08), 0.02)
}

func TestAutoSaysWhenItCannotCheckTheHighestRate(t *testing.T) {
	const spec = `
stations: [{name: link, scheduling: Delay}]
classes:
  - {name: a, arrivalRate: 0.1/s, locks: {t: Shared}, demands: {link: 1s}}
  - {name: b, arrivalRate: 0.1/s, locks: {t: Exclusive}, demands: {link: 1s}}
solver: {maxEvents: 400000, maxStates: 2000}
`
	for order, want := range map[string]bool{"FCFS": false, "Skipping": true} {
		status := predict(t, parse(t, spec, "admissionOrder="+order))
		same(t, order, []bool{status.Classes[0].MaxArrivalRate != nil, strings.Contains(status.Solver.Verification.Message, "was not checked")}, []bool{true, want})
	}
}
