package calibration

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"lqn.dev/operator/internal/resource"
)

const pods = `
  tasks: [{name: app, replicas: 4, cores: 1, threads: Unlimited, entries: [{name: get, arrivalRate: 10/s, demand: 5ms, delay: 1ms}]}]`

// day writes 48 rows, under a rate that goes from 50/s to 350/s and back. The values get 1% noise, but for those of type int.
func day(seed uint64, header string, values func(i int, rate float64) []any) string {
	random, csv := rand.New(rand.NewPCG(seed, 3)), "time,"+header+"\n"
	for i := range 48 {
		csv += fmt.Sprint(i)
		for _, value := range values(i, 200-150*math.Cos(2*math.Pi*float64(i)/48)) {
			if number, ok := value.(float64); ok {
				value = fmt.Sprintf("%.6g", number*(1+0.01*random.NormFloat64()))
			}
			csv += fmt.Sprint(",", value)
		}
		csv += "\n"
	}
	return csv
}

func autoscale(busyCores float64) int { return int(math.Ceil(busyCores / 0.6)) }

func wantValue(t *testing.T, m resource.Model, path string, want, tolerance float64, text string) {
	t.Helper()
	if got := number(t, m, path); math.Abs(got-want) > tolerance*want {
		t.Errorf("%s is %g, want %g within %g\n%s", path, got, want, tolerance, text)
	}
}

func wantDrift(t *testing.T, m resource.Model, csv string, want bool) {
	t.Helper()
	report, err := study(t, m, csv).Check(t.Context(), 0.1, Options{})
	if err != nil {
		t.Fatal(err)
	}
	if report.Drifted != want {
		t.Errorf("a check should find drift %t:\n%s", want, page(report))
	}
}

// Each replica is a processor-sharing queue with a demand of 20ms, so that a request takes 20ms / (1 - utilization) and a delay of 30ms.
func TestEachIntervalHasItsOwnReplicas(t *testing.T) {
	const shared = `
  processors: [{name: node, replicas: 4}]
  tasks: [{name: app, processor: node, replicas: 4, threads: Unlimited, entries: [{name: get, arrivalRate: 10/s, demand: 5ms, delay: 1ms}]}]`
	const ownPool = `
  tasks:
    - {name: app, replicas: 4, cores: 1, threads: Unlimited, fanOut: [{to: pool, replicas: 1}], entries: [{name: get, arrivalRate: 10/s, demand: 5ms, delay: 1ms, calls: [{to: take}]}]}
    - {name: pool, replicas: 4, threads: 50, entries: [{name: take}]}`
	const stations = `
  stations: [{name: app, replicas: 4}, {name: net, scheduling: Delay}]
  classes: [{name: get, arrivalRate: 10/s, demands: {app: 5ms, net: 1ms}}]`
	for _, c := range []struct{ spec, utilization, count string }{
		{pods, "processors.app", "tasks.app.replicas"}, {pods, "processors.app", "processors.app.instances"}, {pods, "processors.app", "app_pods"}, {pods, "processors.app", "Pods"},
		{shared, "processors.node", "processors.node.replicas"}, {shared, "processors.node", "tasks.app.replicas"},
		{ownPool, "processors.app", "tasks.app.replicas"}, {stations, "stations.app", "stations.app.replicas"},
	} {
		t.Run(c.count, func(t *testing.T) {
			kind, demand, delay := "LayeredModel", "entries.get.demand", "entries.get.delay"
			if c.spec == stations {
				kind, demand, delay = "QueueingModel", "classes.get.demands.app", "classes.get.demands.net"
			}
			csv := day(1, "workloads.get.throughput,workloads.get.responseTimeSeconds,"+c.utilization+".utilization,"+c.count, func(_ int, rate float64) []any {
				count := autoscale(rate * 0.02)
				busy := rate * 0.02 / float64(count)
				return []any{rate, 0.03 + 0.02/(1-busy), busy, count}
			})
			fitted, text := calibrate(t, parse(t, kind, c.spec, nil), csv)
			wantValue(t, fitted, demand, 0.02, 0.02, text)
			wantValue(t, fitted, delay, 0.03, 0.06, text)
			wantDrift(t, fitted, csv, false)
		})
	}
}

func TestRandomSizes(t *testing.T) {
	for seed := range uint64(12) {
		random := rand.New(rand.NewPCG(seed, 4))
		demand, background, figure := 0.002+0.02*random.Float64(), 0.06*float64(seed%2), []string{"utilization", "busyCores"}[seed/2%2]
		csv := day(seed, "entries.get.throughput,processors.app."+figure+",tasks.app.replicas,tasks.app.cores", func(_ int, rate float64) []any {
			cores := 1 + random.IntN(2)
			replicas := math.Round(10*(1+rate*demand/float64(cores)/(0.2+0.5*random.Float64()))) / 10 // a mean over the interval
			busy := rate*demand + background*replicas*float64(cores)
			if figure == "utilization" {
				busy /= replicas * float64(cores)
			}
			return []any{rate, busy, fmt.Sprint(replicas), cores}
		})
		fitted, text := calibrate(t, parse(t, "LayeredModel", pods, nil), csv)
		wantValue(t, fitted, "entries.get.demand", demand, 0.03, text)
		wantDrift(t, fitted, csv, false)
	}
}

func TestWhatAUtilizationGives(t *testing.T) {
	const plain, counted = "processors.app.utilization", "processors.app.utilization,tasks.app.replicas"
	const declined = 0.005
	for name, c := range map[string]struct {
		columns string
		values  func(i int, rate float64) []any
		demand  float64
		said    string
	}{
		"another count throughout": {counted, func(_ int, x float64) []any { return []any{x * 0.02 / 10, 10} }, 0.02, "replicas, 10; the model keeps its 4"},
		"no replicas for a time": {counted, func(i int, x float64) []any { return []any{x * 0.02 / 10, 10 * min(i, 1)} }, 0.02,
			"line 2: tasks.app.replicas, at 0, leaves nothing"},
		"busy cores need no count": {plain + ",processors.app.busyCores", func(_ int, x float64) []any { return []any{0.6, x * 0.02} }, 0.02, "more than the model has"},
		"a deploy": {plain, func(i int, x float64) []any { return []any{x * 0.004 * float64(1+i/30) / 4} }, 0.008,
			"line 2: the row is from before the change in processors.app.utilization on line 32, and is left out; likewise on lines 3 to 31"},
		"contention":          {plain, func(_ int, x float64) []any { return []any{x/800 + x*x/320_000} }, 0.01, "rises with load"},
		"batching":            {plain, func(_ int, x float64) []any { return []any{0.7 * math.Pow(x/350, 0.6)} }, 0.008, "falls with load"},
		"overload":            {plain, func(_ int, x float64) []any { return []any{fmt.Sprint(min(1, x*0.016/4))} }, 0.016, "is at its limit"},
		"a spike at the peak": {plain, func(i int, x float64) []any { return []any{x * 0.004 / 4 * (1 + float64(i%25/24))} }, 0.004, "line 26 is among the busiest"},
		"pinned":              {plain, func(int, float64) []any { return []any{1} }, declined, "flat at 100%"},
		"idle":                {plain, func(int, float64) []any { return []any{0} }, declined, "cannot give entries.get.demand"},
		"a CPU limit":         {plain, func(_ int, x float64) []any { return []any{min(0.5, x*0.01/4)} }, declined, "and then is flat"},
		"a sum over pods": {counted, func(_ int, x float64) []any { return []any{fmt.Sprintf("%.1f%%", 2*x), autoscale(x * 0.02)} }, declined,
			"name the column processors.app.busyCores"},
		"a small sum over pods": {counted, func(_ int, x float64) []any { return []any{x * 0.002, autoscale(x * 0.02)} }, declined, "does not suit its count"},
		"the cores of one pod": {"processors.app.busyCores,tasks.app.replicas", func(_ int, x float64) []any {
			return []any{x * 0.02 / float64(autoscale(x*0.02)), autoscale(x * 0.02)}
		}, declined, "must be totals over the replicas"},
	} {
		t.Run(name, func(t *testing.T) {
			csv := day(1, "entries.get.throughput,"+c.columns, func(i int, rate float64) []any { return append([]any{rate}, c.values(i, rate)...) })
			s := study(t, parse(t, "LayeredModel", pods, nil), csv)
			report, err := s.Fit(t.Context(), Options{})
			if err != nil {
				t.Fatal(err)
			}
			text := page(report) + s.Warnings.Error()
			wantSaid(t, text, c.said)
			wantValue(t, report.Model, "entries.get.demand", c.demand, 0.04, text)
			if strings.Contains(text, "not fully calibrated") != (c.demand == declined) || strings.Contains(text, "the other intervals' demands do not give it") != strings.Contains(name, "spike") {
				t.Errorf("the wrong demands are missing, or the wrong rows are outliers:\n%s", text)
			}
			if c.demand != declined && !strings.Contains(c.columns, "busyCores") {
				wantDrift(t, report.Model, csv, false)
				wantDrift(t, changed(t, report.Model, changes{"entries.get.demand": fmt.Sprint(0.7*c.demand, "s")}), csv, true)
			}
		})
	}
}

// Two entries, of 4ms and 10ms, fill four cores at 3.2 cores' worth of work, since the second half costs more.
func TestBendWithTwoEntries(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 5))
	csv := day(1, "entries.get.throughput,entries.put.throughput,processors.app.utilization", func(_ int, rate float64) []any {
		puts := rate * (0.1 + 0.4*random.Float64())
		work := 0.004*rate + 0.01*puts
		return []any{rate, puts, max(work/4, 0.5+0.5*(work-2)/1.2)}
	})
	fitted, text := calibrate(t, parse(t, "LayeredModel", strings.Replace(pods, "entries: [", "entries: [{name: put, arrivalRate: 1/s, demand: 1ms}, ", 1), nil), csv)
	wantSaid(t, text, "rises with load")
	wantValue(t, fitted, "entries.get.demand", 0.004*4/3.2, 0.05, text)
	wantValue(t, fitted, "entries.put.demand", 0.01*4/3.2, 0.05, text)
}

func TestCallsThatRiseWithLoad(t *testing.T) {
	m := parse(t, "LayeredModel", `
  tasks:
    - {name: app, threads: Unlimited, entries: [{name: get, arrivalRate: 10/s, calls: [{to: read}]}]}
    - {name: db, threads: Unlimited, entries: [{name: read, delay: 1ms}]}`, nil)
	csv := day(1, "entries.get.throughput,entries.read.throughput", func(_ int, rate float64) []any { return []any{rate, 2*rate + 7*max(0, rate-300)} })
	fitted, text := calibrate(t, m, csv)
	wantSaid(t, text, "The number of calls for a request rises with load")
	wantValue(t, fitted, "entries.get.calls.read.mean", 3, 0.05, text)
}

// Up to 200/s a request costs 10ms, and 300/s fill the four cores. Its delay is 30ms at any load.
func TestDelayBesideABend(t *testing.T) {
	csv := day(1, "entries.get.throughput,processors.app.utilization,entries.get.responseTimeSeconds", func(_ int, rate float64) []any {
		rate *= 0.75
		busy := max(rate/400, rate/200-0.5)
		return []any{rate, busy, 0.03 + 4*busy/rate/(1-busy)}
	})
	fitted, text := calibrate(t, parse(t, "LayeredModel", pods, nil), csv)
	wantValue(t, fitted, "entries.get.demand", 4.0/300, 0.03, text)
	wantValue(t, fitted, "entries.get.delay", 0.03, 0.05, text)
}

func TestFlatUtilizationOfOneClass(t *testing.T) {
	m := parse(t, "QueueingModel", `
  stations: [{name: app, replicas: 4}]
  classes: [{name: get, arrivalRate: 10/s, demands: {app: 5ms}}]`, nil)
	fitted, text := calibrate(t, m, day(1, "workloads.get.throughput,stations.app.classes.get.utilization", func(_ int, rate float64) []any { return []any{rate, 0.6} }))
	wantSaid(t, text, "is flat", "add a column stations.app.replicas")
	wantValue(t, fitted, "classes.get.demands.app", 0.005, 0, text)
}
