package simulation

// An open stream's rate is given, so the count of its arrivals is only noise. What is
// served is that rate less the share that is dropped. The same holds for every entry
// that only such requests reach: its rate follows from its callers' by flow balance.

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"lqn.dev/operator/solver/internal/batch"
	"lqn.dev/operator/solver/model"
)

// fullest caps the load in the expected size of a burst of losses, which has no bound at 100%.
const fullest = 0.99

// loss is that of some requests to entry e.
func (x *experiment) loss(course *course, e int) model.Loss {
	loss := model.Loss{Offered: int64(course.loss.total.Weight), Dropped: int64(course.loss.total.Sum)}
	t := x.index.TaskOf[e]
	task := &x.lanes[0].tasks[t]
	if task.queueLimit == 0 || !x.flows.loose[e] || task.threads == plenty && task.replicas[0].gate == nil {
		return loss
	}
	// A long M/M/1/K queue's losses have a dispersion of (1+load)/(1-load). The first 1 is that of its arrivals.
	arrivals := 1.0
	for i := range task.entries {
		arrivals = max(arrivals, x.record.entries[task.entries[i].id].throughput.Dispersion())
	}
	load := min(max(x.threadUtilization(t), x.coreUtilization(t)), fullest)
	loss.Low, loss.High = course.loss.ShareInterval((arrivals + load) / (1 - load))
	return loss
}

// servedHalfWidth is that of the share that is not dropped.
func servedHalfWidth(loss model.Loss) float64 {
	return batch.Relative(max(loss.High-loss.Share(), loss.Share()-loss.Low), 1-loss.Share())
}

// balanceFlows replaces the counted rates of the entries whose rates are known, and marks those entries.
func (x *experiment) balanceFlows(results []model.EntryResult, o overload) (known []bool) {
	count := len(results)
	callees, callers := make([][]int, count), make([]int, count)
	for e := range results {
		if needs := x.flows.untilEnd[e]; x.flows.reached[e] {
			callees[e] = slices.Concat(needs.replies, needs.messages, x.flows.forwards[e])
		}
		for _, to := range callees[e] {
			callers[to]++
		}
	}
	var ready []int
	offered, margin := make([]float64, count), make([]float64, count)
	for e := range results {
		if offered[e] = x.index.Entries[e].ArrivalsPerSecond; offered[e] > 0 && callers[e] == 0 {
			ready = append(ready, e)
		}
	}
	known = make([]bool, count)
	for ; len(ready) > 0; ready = ready[1:] {
		e := ready[0]
		if o.wait[e] || o.hold[e] {
			continue
		}
		result := &results[e]
		result.PerSecond, result.DroppedPerSecond = offered[e]*(1-result.Loss.Share()), offered[e]*result.Loss.Share()
		result.ThroughputHalfWidth = min(1, ratio(margin[e], offered[e])+servedHalfWidth(result.Loss))
		known[e] = true
		calls, ok := x.lanes[0].entries[e].meanCalls()
		if !ok {
			continue
		}
		for _, c := range calls {
			offered[c.to] += c.mean * result.PerSecond
			margin[c.to] += c.mean * result.PerSecond * result.ThroughputHalfWidth
		}
		for _, to := range callees[e] {
			if callers[to]--; callers[to] == 0 {
				ready = append(ready, to)
			}
		}
	}
	return known
}

// meanCall is how often, on average, one request calls, sends to or forwards to an entry.
type meanCall struct {
	to   int
	mean float64
}

// meanCalls lists those of a request to e, unless they depend on other requests, as they do after a barrier.
func (e *entry) meanCalls() (calls []meanCall, ok bool) {
	previous := 0.0
	for _, f := range e.forwards {
		calls, previous = append(calls, meanCall{f.to.id, f.threshold - previous}), f.threshold
	}
	runs, ok := e.meanRuns()
	for _, a := range e.activities(false) {
		for _, c := range a.calls {
			calls = append(calls, meanCall{c.to.id, runs[a] * c.mean})
		}
	}
	return calls, ok
}

// meanRuns returns how often a request to e runs each of its activities.
func (e *entry) meanRuns() (runs map[*activity]float64, ok bool) {
	activities, inputs := e.activities(false), map[*precedence]int{}
	for _, a := range activities {
		inputs[a.then]++
	}
	runs, arrivals := map[*activity]float64{}, map[*precedence][]float64{}
	var run func(a *activity, times float64)
	run = func(a *activity, times float64) {
		for ; a != nil; a = a.nextPhase {
			runs[a] = times
			p := a.then
			if p == nil {
				continue
			}
			if arrivals[p] = append(arrivals[p], times); len(arrivals[p]) != inputs[p] {
				continue
			}
			if passes, known := p.meanPasses(arrivals[p]); known {
				for i, b := range p.branches {
					run(b.activity, passes*p.meanTaken(i))
				}
				run(p.exit, passes)
			}
		}
	}
	run(e.first, 1)
	return runs, len(runs) == len(activities)
}

// meanPasses is how often a precedence is passed, given how often each of its inputs runs.
// For a join that some input may miss, that depends on more than the means.
func (p *precedence) meanPasses(inputs []float64) (passes float64, known bool) {
	if p.needed == 0 {
		return floats.Sum(inputs), true
	}
	const rounding = 1e-9
	return inputs[0], !p.barrier && len(inputs) == int(p.inputs) && floats.Max(inputs)-floats.Min(inputs) <= rounding*inputs[0]
}

// meanTaken is how often one pass takes a branch.
func (p *precedence) meanTaken(i int) float64 {
	chance := p.branches[i].threshold
	if i > 0 {
		chance -= p.branches[i-1].threshold
	}
	switch p.split {
	case model.SplitAll:
		return 1
	case model.SplitLoop:
		return chance / (1 - p.branches[len(p.branches)-1].threshold)
	default:
		return chance
	}
}
