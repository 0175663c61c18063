package simulation

// The verdict on a record: whether the warm-up is over, and whether the figures
// are precise enough to stop.

import (
	"context"
	"slices"

	"lqn.dev/operator/solver/model"
)

const (
	// fewestResponses is the smallest sample that gets an interval.
	fewestResponses = 30
	// enoughResponses is the smallest sample of a workload at which to stop, so that its percentiles have some support.
	enoughResponses = 2000
	// fewestEvents is the shortest run at the default precision, a few hundredths of a second. A run that
	// stops at its first narrow interval often owes that to luck, and so errs by more than it says.
	fewestEvents = 1_000_000
	// reliable is the widest interval, and the largest trend, of figures that count as converged.
	reliable = 0.1
	// An unbounded queue that is nearlyFull is shown to be stable by an interval of
	// stableWithin on the time there. One that is brimming, and so may never have emptied, needs a third of that.
	nearlyFull, brimming = 0.9, 0.995
	stableWithin         = 0.15
	// warmResponses is the shortest warm-up, in mean response times.
	warmResponses = 5
	// lagCoarseness is how many times the workloads' precision an entry needs that no workload waits for.
	lagCoarseness = 3
)

type verdict struct {
	// settled is false while the run is still warming up.
	settled bool
	precise bool
	// widest is the widest interval of a workload's figures, and widestOpen that of an open one's response time.
	widest, widestOpen float64
	// shortfall is the factor by which the intervals must yet shrink.
	shortfall float64
	overload  overload
	// doubtful lists the entries whose queues may or may not be stable.
	doubtful []int
	// widestLag is the widest interval of the time at an entry that no workload waits for, and laggard is that entry.
	widestLag float64
	laggard   int
	// lagUnsettled says that such a time cannot be relied on.
	lagUnsettled bool
}

// judge gives the verdict on the record. The last one of a run tolerates a small trend.
func (x *experiment) judge(ctx context.Context, last bool) verdict {
	v := verdict{overload: x.findOverload()}
	if !x.confirm(ctx, v.overload) {
		v.overload = x.spread(x.noOverload())
	}
	trend := x.Precision
	if last {
		trend = max(trend, reliable/2)
	}
	v.settled = x.steady(v.overload, trend) && len(x.frozen()) == 0
	for w := range x.origins {
		throughput, response := x.halfWidths(w, v.overload)
		v.widest = max(v.widest, throughput, response)
		if !x.origins[w].closed {
			v.widestOpen = max(v.widestOpen, response)
		}
		if !x.starved(w, v.overload) && x.record.workloads[w].response.total.Weight < enoughResponses {
			v.shortfall = 1.5
		}
	}
	v.shortfall = max(v.shortfall, v.widest/x.Precision)
	v.doubtful = x.doubtful(v.overload)
	x.judgeLags(&v)
	// Past a twentieth of the budget, a run goes on only for figures that would be unreliable.
	patient := x.spent <= x.MaxEvents/20
	lagAim := lagCoarseness * x.Precision
	if !patient {
		lagAim = max(lagAim, reliable)
	}
	coarseness := max(1, x.Precision/defaultPrecision)
	longEnough := last || float64(x.spent)*coarseness*coarseness >= fewestEvents
	v.precise = v.shortfall <= 1 && longEnough && len(v.doubtful) == 0 && v.widestLag <= lagAim && (!patient || len(x.rare(v.overload)) == 0)
	return v
}

// lagging lists the entries whose times may show in no workload's, and that have had enough requests to be judged.
func (x *experiment) lagging(o overload) []int {
	var entries []int
	for e, unawaited := range x.flows.unawaited {
		if unawaited && !o.wait[e] && !o.hold[e] && x.record.entries[e].stay.total.Weight >= enoughResponses {
			entries = append(entries, e)
		}
	}
	return entries
}

// judgeLags allows twice the interval that a workload may have, since the widest of many entries' is wide by chance.
func (x *experiment) judgeLags(v *verdict) {
	for _, e := range x.lagging(v.overload) {
		halfWidth := x.record.entries[e].stay.timeHalfWidth()
		unsettled := halfWidth > max(2*reliable, lagCoarseness*x.Precision) || slices.Contains(v.doubtful, e)
		if unsettled && !v.lagUnsettled || unsettled == v.lagUnsettled && halfWidth > v.widestLag {
			v.laggard = e
		}
		v.widestLag, v.lagUnsettled = max(v.widestLag, halfWidth), v.lagUnsettled || unsettled
	}
}

// converged says whether the figures can be relied on. A queue that may be unstable wanders, and an open workload's interval is then too hopeful.
func (v verdict) converged(precision float64) bool {
	if len(v.doubtful) > 0 && v.widestOpen > stableWithin/3 {
		return false
	}
	return v.settled && !v.lagUnsettled && v.widest <= max(reliable, precision) && v.widest < 1
}

// halfWidths returns a workload's intervals. They are zero for figures that are not estimates.
func (x *experiment) halfWidths(w int, o overload) (throughput, response float64) {
	switch {
	case x.starved(w, o):
		return 0, 0
	case x.record.workloads[w].response.total.Weight < fewestResponses:
		return 1, 1
	case x.saturated(w, o):
		return x.record.workloads[w].throughput.halfWidth(), 0
	case !x.origins[w].closed:
		return servedHalfWidth(x.loss(&x.record.workloads[w], x.origins[w].entry)), x.record.workloads[w].response.timeHalfWidth()
	}
	return x.record.workloads[w].throughput.halfWidth(), x.record.workloads[w].response.timeHalfWidth()
}

// steady says whether nothing changes over the record, but for what the overload explains.
func (x *experiment) steady(o overload, trend float64) bool {
	r := &x.record
	for w := range x.origins {
		switch {
		case x.starved(w, o) || r.workloads[w].response.total.Weight < fewestResponses:
		case r.workloads[w].throughput.Trending(trend):
			return false
		case x.saturated(w, o):
		case r.workloads[w].response.Trending(trend), x.warmUpSeconds < warmResponses*r.workloads[w].response.Mean():
			return false
		}
	}
	for _, e := range x.lagging(o) {
		if stay := &r.entries[e].stay; x.warmUpSeconds < warmResponses*stay.Mean() {
			return false
		}
	}
	for e := range r.entries {
		if !o.wait[e] && r.entries[e].waiting.Drift() != 0 || !o.hold[e] && r.entries[e].busy.Drift() != 0 {
			return false
		}
	}
	return true
}

// doubtful lists the entries at which an overload too slight to show yet could be hiding.
func (x *experiment) doubtful(o overload) []int {
	var entries []int
	for e, t := range x.index.TaskOf {
		stay := &x.record.entries[e].stay
		if !x.flows.unbounded[e] || o.wait[e] || o.hold[e] || stay.total.Weight < fewestResponses {
			continue
		}
		fullness := max(x.threadUtilization(t), x.coreUtilization(t))
		if x.rationed(t) {
			sum := x.tally(e)
			fullness = max(fullness, ratio(sum.wait+sum.coreWait, sum.wait+sum.hold)) // as for an M/M/1 queue
		}
		if fullness > nearlyFull && stay.halfWidth() > stableWithin || fullness > brimming && stay.halfWidth() > stableWithin/3 {
			entries = append(entries, e)
		}
	}
	return entries
}

// rationed says whether a task's requests may have to wait though its threads or cores are idle.
func (x *experiment) rationed(t int) bool {
	r := &x.lanes[0].tasks[t].replicas[0]
	return r.gate != nil || r.cpu != nil && r.cpu.scheduling == model.FairShare
}

// rare lists the entries that requests can reach, and hardly any have.
func (x *experiment) rare(o overload) []int {
	var entries []int
	for e, reached := range x.flows.reached {
		if reached && !o.wait[e] && !o.hold[e] && x.record.entries[e].stay.total.Weight < fewestResponses {
			entries = append(entries, e)
		}
	}
	return entries
}
