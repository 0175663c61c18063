package simulation

import (
	"math"
	"testing"

	"lqn.dev/operator/solver/internal/randmodel"
	"lqn.dev/operator/solver/model"
)

// queue is the M/M/c queue with a mean service time of 1 and room for limit to wait, or for any number.
type queue struct {
	servers, limit int
	perSecond      float64
}

func (q queue) model() *model.Model {
	pool := with(server("s", q.servers, stream("e", q.perSecond, work(1))), func(s *model.Task) { s.QueueLimit = q.limit })
	return hosted(q.servers, model.FCFS, pool)
}

// theory solves the birth and death chain.
func (q queue) theory() (lost, wait float64) {
	room := q.limit
	if room == 0 {
		room = 2000
	}
	weight, total, waiting := 1.0, 1.0, 0.0
	for n := 1; n <= q.servers+room; n++ {
		weight *= q.perSecond / float64(min(n, q.servers))
		total += weight
		waiting += weight * float64(max(n-q.servers, 0))
	}
	lost = weight / total
	return lost, waiting / total / (q.perSecond * (1 - lost))
}

// coverage counts, for each figure, the intervals that hold its true value.
type coverage map[string]int

func (c coverage) add(name string, covers bool) {
	if c[name] += 0; covers {
		c[name]++
	}
}

func (c coverage) mean(name string, got, halfWidth, want float64) {
	c.add(name, math.Abs(got-want) <= halfWidth*got+1e-9)
}

func TestEveryIntervalCoversTheTruth(t *testing.T) {
	const runs, fewest = 60, 51 // of 60 honest intervals, fewer cover once in 1,400 tries
	for name, q := range map[string]queue{
		"M/M/3":             {3, 0, 2},
		"M/M/1 at 90%":      {1, 0, 0.9},
		"a few losses":      {14, 1, 4.8},
		"losses in bursts":  {1, 45, 0.9},
		"a tenth is lost":   {2, 3, 1.7},
		"twice the servers": {2, 5, 4},
	} {
		lost, wait := q.theory()
		budget := int64(120_000)
		if q.perSecond == 0.9 { // a busy queue forgets its past slowly
			budget *= 4
		}
		served, covered := q.perSecond*(1-lost), coverage{}
		for seed := range uint64(runs) {
			r := solve(t, q.model(), Settings{Seed: seed, Precision: 1e-9, MaxEvents: budget})
			w, e, task, cpu := r.Workloads[0], r.Entries[0], r.Tasks[0], r.Processors[0]
			covered.mean("the stream's throughput", w.PerSecond, w.ThroughputHalfWidth, served)
			covered.mean("the entry's throughput", e.PerSecond, e.ThroughputHalfWidth, served)
			covered.mean("the task's throughput", task.PerSecond, task.ThroughputHalfWidth, served)
			covered.mean("the response time", e.ResponseSeconds, e.ResponseHalfWidth, wait+1)
			covered.mean("the busy threads", task.BusyThreads, task.BusyThreadsHalfWidth, served)
			covered.mean("the busy cores", cpu.BusyCores, cpu.BusyCoresHalfWidth, served)
			if wait > 0.01 {
				covered.mean("the wait", e.WaitSeconds, e.WaitHalfWidth, wait)
			}
			if q.limit > 0 {
				covered.add("the loss", e.Loss.Low <= lost && lost <= e.Loss.High)
			} else if q.servers == 1 {
				covered.mean("p95", e.Percentiles[0].Seconds, e.Percentiles[0].HalfWidth, math.Log(20)*(wait+1))
				covered.mean("p99", w.Percentiles[1].Seconds, w.Percentiles[1].HalfWidth, math.Log(100)*(wait+1))
			}
		}
		t.Log(name, covered)
		for figure, count := range covered {
			if count < fewest {
				t.Errorf("%s: %d of %d intervals cover %s, want about 57", name, count, runs, figure)
			}
		}
	}
}

// Independent exponential times have a percentile whose standard error is sqrt(p/((1-p)n)) of their mean.
func TestPercentileIntervalsAreNoWiderThanNeeded(t *testing.T) {
	e := solve(t, system(server("s", model.Unlimited, stream("e", 1, work(1)))), Settings{}).Entries[0]
	for _, p := range e.Percentiles {
		want := 1.96 * math.Sqrt(p.Percent/(100-p.Percent)/float64(e.Loss.Offered))
		if got := p.HalfWidth * p.Seconds; got < 0.8*want || got > 1.7*want {
			t.Errorf("p%g is within %g, want about %g", p.Percent, got, want)
		}
	}
}

func TestNoLossSeenIsNotNoLoss(t *testing.T) {
	bounded := solve(t, queue{20, 1, 2}.model(), Settings{}).Entries[0].Loss
	if least := 3 / float64(bounded.Offered); bounded.Dropped != 0 || bounded.Low != 0 || bounded.High < least || bounded.High > 10*least {
		t.Errorf("%+v, want no drops, and a bound a little over %g", bounded, least)
	}
	if unbounded := solve(t, queue{20, 0, 2}.model(), Settings{}).Workloads[0]; unbounded.Loss.High != 0 || unbounded.ThroughputHalfWidth != 0 {
		t.Errorf("%+v, want no doubt where nothing can be dropped", unbounded)
	}
}

func TestKnownRatesBalanceDownstream(t *testing.T) {
	front := model.Task{
		Name: "front", Threads: 2, Replicas: 1, QueueLimit: 1,
		Entries: []model.Entry{{Name: "e", ArrivalsPerSecond: 1, Start: "a", Forwards: []model.Forward{{To: "audit", Probability: 0.5}}}},
		Activities: []model.Activity{
			named("a", work(0.1)), named("left", work(0.1, tell("log"))), named("right", work(0.1)),
			named("joined", work(0)), named("again", work(0.1, ask("db"))), named("end", work(0, tell("log"))),
		},
		Precedences: []model.Precedence{
			link(model.JoinAny, []string{"a"}, model.SplitAll, 1, "left", "right"),
			link(model.JoinAll, []string{"left", "right"}, model.SplitChoice, 1, "joined"),
			with(link(model.JoinAny, []string{"joined"}, model.SplitLoop, 3, "again"), func(p *model.Precedence) { p.Exit = "end" }),
		},
	}
	r := solve(t, system(front, server("back", 4, op("db", work(0.2)), op("log", work(0.1)), op("audit", work(0.1)))), Settings{})
	served := 1 - r.Entries[0].Loss.Share()
	for e, calls := range []float64{1, 3, 2, 0.5} {
		entry := r.Entries[e]
		if counted := float64(entry.Loss.Offered-entry.Loss.Dropped) / float64(r.Entries[0].Loss.Offered); served > 0.99 ||
			math.Abs(entry.PerSecond-calls*served) > 1e-9 || math.Abs(counted/entry.PerSecond-1) > 0.02 {
			t.Errorf("%s has %g/s and counted %g/s, want %g times the %g/s that are served", entry.Name, entry.PerSecond, counted, calls, served)
		}
	}
}

func TestSpendsItsBudgetOnAFinePrecision(t *testing.T) {
	const budget = 3_000_000
	for seed := range uint64(5) {
		x := newExperiment(queue{12, 1, 4.8}.model(), Settings{Seed: seed, Precision: 1e-9, MaxEvents: budget}, spareJobs, nil)
		v, err := x.run(t.Context())
		if measured := x.spent - x.warmUp; err != nil || !x.result(v).Converged || x.spent > budget || measured < 0.75*budget {
			t.Errorf("seed %d: error %v, and %d of %d events measured: %q", seed, err, measured, x.spent, x.whyStopped(v))
		}
	}
}

func TestARunGoesOnFromWhereItEnded(t *testing.T) {
	q := queue{1, 0, 0.8}
	_, wait := q.theory()
	var run Run
	var last model.EntryResult
	for _, budget := range []int64{100_000, 400_000, 4_000_000} {
		r, err := run.Solve(t.Context(), q.model(), Settings{Precision: 1e-9, MaxEvents: budget})
		if err != nil {
			t.Fatal(err)
		}
		e := r.Entries[0]
		if r.Events > budget || r.Events < budget*9/10 || e.Loss.Offered <= 2*last.Loss.Offered || math.Abs(e.WaitSeconds/wait-1) > 2*e.WaitHalfWidth {
			t.Errorf("with a budget of %d: %d events gave %+v, want a wait of %g", budget, r.Events, e, wait)
		}
		last = e
	}
	if again, err := run.Solve(t.Context(), q.model(), Settings{MaxEvents: 1000}); err != nil || again.Entries[0].WaitSeconds != last.WaitSeconds {
		t.Errorf("a budget that is already spent gave %+v and %v, want the last figures", again, err)
	}
}

// The stream's own response time is a constant, and so is precise at once.
func TestNotConvergedWhileALagIsUnsettled(t *testing.T) {
	publish := with(work(0.01, tell("consume")), func(a *model.Activity) { a.CV2 = 0 })
	m := system(server("web", model.Unlimited, stream("e", 0.96, publish)), server("queue", 1, op("consume", work(1))))
	if short := solve(t, m, Settings{Precision: 0.03, MaxEvents: 200_000}); short.Converged {
		t.Errorf("a short run has converged, with %+v", short.Entries[1])
	}
	r := solve(t, m, Settings{Precision: 0.03})
	if e := r.Entries[1]; !r.Converged || e.ResponseHalfWidth > 0.1 || math.Abs(e.ResponseSeconds/25-1) > 0.15 {
		t.Errorf("%+v, want the 25 s of M/M/1: %q", e, r.Notes)
	}
}

func TestKnownRatesAreThoseThatAreCounted(t *testing.T) {
	for seed := range uint64(25) {
		m := randmodel.New(seed, randmodel.Options{Features: randmodel.AllFeatures, Workloads: randmodel.Open, Load: 0.4})
		x := newExperiment(m, Settings{Precision: 1e-9, MaxEvents: 300_000}, spareJobs, nil)
		v, err := x.run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for e, entry := range x.result(v).Entries {
			if counted := &x.record.entries[e].throughput; !entry.Saturated && math.Abs(entry.PerSecond-counted.Mean()) > 3*counted.margin() {
				t.Errorf("seed %d: %s has %g/s, and counted %g/s", seed, entry.Name, entry.PerSecond, counted.Mean())
			}
		}
	}
}
