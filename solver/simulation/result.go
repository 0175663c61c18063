package simulation

// The result is the lanes' counts added up. A rate is a count over the simulated
// time of all lanes together.

import (
	"lqn.dev/operator/solver/internal/histogram"
	"lqn.dev/operator/solver/internal/index"
	"lqn.dev/operator/solver/model"
)

func (x *experiment) result(v verdict) *model.Result {
	r := index.NewResult(x.model)
	r.Converged = v.converged(x.Precision)
	r.Events, r.Caveats = x.spent, x.caveats(v)
	r.Notes = append([]string{x.whyStopped(v)}, r.Caveats...)
	for w := range r.Workloads {
		x.fillWorkload(&r.Workloads[w], w, v.overload)
	}
	for e := range r.Entries {
		x.fillEntry(&r.Entries[e], e, v.overload)
	}
	known := x.balanceFlows(r.Entries, v.overload)
	for t := range r.Tasks {
		r.Tasks[t].Saturated = x.pilesUp(t, v.overload)
	}
	x.fillTasks(r, known)
	x.fillCores(r, known)
	return r
}

func ratio(sum, weight float64) float64 {
	if weight == 0 {
		return 0
	}
	return sum / weight
}

func (x *experiment) fillWorkload(result *model.WorkloadResult, w int, o overload) {
	course, origin := &x.record.workloads[w], x.origins[w]
	result.Saturated = x.saturated(w, o)
	result.ThroughputHalfWidth, result.ResponseHalfWidth = x.halfWidths(w, o)
	if !origin.closed {
		result.Loss = x.loss(course, origin.entry)
	}
	switch {
	case x.starved(w, o):
	case origin.closed || result.Saturated:
		result.PerSecond = course.throughput.Mean()
	default:
		result.PerSecond = x.index.Entries[origin.entry].ArrivalsPerSecond * (1 - result.Loss.Share())
	}
	if !result.Saturated {
		result.ResponseSeconds, result.Percentiles = x.responses(course, workloadBits, func(l *lane) *responses { return &l.workloads[w].responses })
	}
}

// responses returns the mean and the percentiles of some response times over all lanes.
func (x *experiment) responses(course *course, bits uint8, of func(*lane) *responses) (float64, []model.Percentile) {
	all := responses{histogram: histogram.New(bits)}
	for _, l := range x.lanes {
		part := of(l)
		all.seconds += part.seconds
		all.histogram.Merge(&part.histogram)
	}
	if all.histogram.Count() == 0 {
		return 0, nil
	}
	percentiles := make([]model.Percentile, len(x.Percentiles))
	for i, percent := range x.Percentiles {
		percentiles[i] = model.Percentile{Percent: percent, Seconds: all.histogram.Percentile(percent), HalfWidth: course.tails[i].HalfWidth(&all.histogram)}
	}
	return all.seconds / all.histogram.Count(), percentiles
}

// fillEntry gives an entry its figures as they were counted.
func (x *experiment) fillEntry(result *model.EntryResult, e int, o overload) {
	if !x.flows.reached[e] {
		return
	}
	sum, course := x.tally(e), &x.record.entries[e]
	replied := float64(sum.replied)
	result.PerSecond, result.DroppedPerSecond = ratio(replied, x.record.seconds), ratio(float64(sum.dropped), x.record.seconds)
	result.ThroughputHalfWidth, result.Loss = course.throughput.halfWidth(), x.loss(&course.course, e)
	if sum.started < fewestResponses {
		result.ThroughputHalfWidth = 1
	}
	result.ServiceSeconds, result.CoreWaitSeconds = ratio(sum.service, replied), max(0, ratio(sum.coreWait, replied))
	result.HoldSeconds = ratio(sum.hold, float64(sum.finished))
	if result.Saturated = o.response[e]; !result.Saturated {
		result.WaitSeconds = ratio(sum.wait, float64(sum.started))
		result.ResponseSeconds, result.Percentiles = x.responses(&course.course, entryBits, func(l *lane) *responses { return &l.entries[e].responses })
		result.WaitHalfWidth, result.ResponseHalfWidth = course.wait.timeHalfWidth(), course.response.timeHalfWidth()
	}
}

// tally adds up an entry's tallies over the lanes.
func (x *experiment) tally(e int) tally {
	var sum tally
	for _, l := range x.lanes {
		part := &l.entries[e].tally
		sum.started += part.started
		sum.replied += part.replied
		sum.finished += part.finished
		sum.dropped += part.dropped
		sum.wait += part.wait
		sum.service += part.service
		sum.hold += part.hold
		sum.work += part.work
		sum.coreWait += part.coreWait
	}
	return sum
}
