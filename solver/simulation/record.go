package simulation

// The record is the course of a run since its warm-up, batch by batch, summed over
// the lanes: the ratios that need intervals, and the levels that may drift.

import (
	"lqn.dev/operator/solver/internal/batch"
	"lqn.dev/operator/solver/internal/histogram"
	"lqn.dev/operator/solver/internal/index"
)

// track is the series of changes in a pair of running totals.
type track struct {
	batch.Series
	total batch.Batch
	// byLane has the totals of a ratio in each lane.
	byLane batch.Series
}

// margin is the interval from the batches, unless the lanes differ by clearly more than it allows.
// They do where a run has a long memory, which a sum over many lanes hides by being smooth.
func (t *track) margin() float64 {
	const fewestLanes, clearly = 8, 2
	within := t.Margin()
	if len(t.byLane) >= fewestLanes {
		if between := t.byLane.IndependentMargin(); between > clearly*within {
			return between
		}
	}
	return within
}

func (t *track) halfWidth() float64 { return batch.Relative(t.margin(), t.Mean()) }

// timeHalfWidth is for a mean time over requests, of which there may be too few. A run that has missed the
// long queues finds too small a spread as well as too small a mean, so the margin is a share of the true mean.
func (t *track) timeHalfWidth() float64 {
	if t.total.Weight < fewestResponses {
		return 1
	}
	share := t.halfWidth()
	return batch.Relative(share, 1-share)
}

// addScaled adds a multiple of one rate over time to another, which may be empty.
func (t *track) addScaled(other *track, factor float64) {
	add := func(to, from batch.Series) batch.Series {
		if to == nil {
			to = make(batch.Series, len(from))
		}
		for i, b := range from {
			to[i] = batch.Batch{Sum: to[i].Sum + factor*b.Sum, Weight: b.Weight}
		}
		return to
	}
	t.Series, t.byLane = add(t.Series, other.Series), add(t.byLane, other.byLane)
}

func (r *responses) totals() (seconds, count float64) { return r.seconds, r.histogram.Count() }

// course is that of the requests of one workload or entry.
type course struct {
	// throughput is over time, and loss is the dropped share.
	throughput, response, loss track
	// tails has one for each percentile.
	tails []histogram.Tail
}

type entryRecord struct {
	course
	// wait is for a thread, and stay runs from arrival to the thread's end.
	wait, stay track
	// waiting and busy are levels: the requests that wait for a thread, and those that have one.
	waiting, busy track
}

type record struct {
	batches int
	// seconds is the simulated time of all lanes together.
	seconds   float64
	workloads []course
	entries   []entryRecord
	// computing is a level by task: the slices that run or wait for a core.
	computing []track
	// threads, by task, and cores, by processor, are the busy ones over time.
	threads, cores []track
	// hosted lists each processor's entries.
	hosted [][]int
}

func newRecord(l *lane, x *index.Index, percents []float64) record {
	r := record{
		workloads: make([]course, len(l.workloads)), entries: make([]entryRecord, len(l.entries)),
		computing: make([]track, len(l.tasks)), threads: make([]track, len(l.tasks)),
		cores: make([]track, len(l.processors)), hosted: make([][]int, len(l.processors)),
	}
	for w := range r.workloads {
		r.workloads[w].tails = histogram.NewTails(percents)
	}
	for e, t := range x.TaskOf {
		r.entries[e].tails = histogram.NewTails(percents)
		if p := x.ProcessorOf[t]; p != index.NoProcessor {
			r.hosted[p] = append(r.hosted[p], e)
		}
	}
	return r
}

// each calls do with every track and its totals as they now stand.
func (r *record) each(lanes []*lane, do func(*track, batch.Batch)) {
	sum := func(t *track, read func(l *lane) (sum, weight float64)) {
		var total batch.Batch
		t.byLane = t.byLane[:0]
		for _, l := range lanes {
			sum, weight := read(l)
			total.Sum += sum
			total.Weight += weight
			if weight > 0 {
				t.byLane = append(t.byLane, batch.Batch{Sum: sum, Weight: weight})
			}
		}
		do(t, total)
	}
	for w := range r.workloads {
		s := &r.workloads[w]
		sum(&s.throughput, func(l *lane) (float64, float64) { return l.workloads[w].responses.histogram.Count(), l.elapsed })
		sum(&s.response, func(l *lane) (float64, float64) { return l.workloads[w].responses.totals() })
		sum(&s.loss, func(l *lane) (float64, float64) {
			dropped := float64(l.workloads[w].dropped)
			return dropped, dropped + l.workloads[w].responses.histogram.Count()
		})
	}
	for e := range r.entries {
		s := &r.entries[e]
		sum(&s.throughput, func(l *lane) (float64, float64) { return float64(l.entries[e].started), l.elapsed })
		sum(&s.response, func(l *lane) (float64, float64) { return l.entries[e].responses.totals() })
		sum(&s.loss, func(l *lane) (float64, float64) {
			return float64(l.entries[e].dropped), float64(l.entries[e].dropped + l.entries[e].replied)
		})
		sum(&s.wait, func(l *lane) (float64, float64) { return l.entries[e].wait, float64(l.entries[e].started) })
		sum(&s.stay, func(l *lane) (float64, float64) {
			return l.entries[e].wait + l.entries[e].hold, float64(l.entries[e].finished)
		})
		sum(&s.waiting, func(l *lane) (float64, float64) { return float64(l.entries[e].waiting + l.entries[e].shed), 0 })
		sum(&s.busy, func(l *lane) (float64, float64) { return l.entries[e].busy.level, 0 })
	}
	for t := range r.threads {
		sum(&r.computing[t], func(l *lane) (float64, float64) { return float64(l.tasks[t].computing), 0 })
		sum(&r.threads[t], func(l *lane) (float64, float64) { return l.tasks[t].threadSeconds(), l.elapsed })
	}
	for p := range r.cores {
		sum(&r.cores[p], func(l *lane) (float64, float64) { return l.coreSeconds(p, r.hosted[p]), l.elapsed })
	}
}

// threadSeconds is the time for which a task's threads or tokens have been taken.
func (t *task) threadSeconds() float64 {
	if t.replicas[0].gate != nil {
		return t.taken.area
	}
	area := 0.0
	for e := range t.entries {
		area += t.entries[e].busy.area
	}
	return area
}

// coreSeconds is the time for which a processor's cores have worked. Unlimited cores do all that their entries ask.
func (l *lane) coreSeconds(p int, hosted []int) float64 {
	if len(l.processors[p].cpus) > 0 {
		return l.processors[p].busy.area
	}
	work := 0.0
	for _, e := range hosted {
		work += l.entries[e].work
	}
	return work
}

// eachTail calls do with every tail, and the lanes' histograms of its times.
func (r *record) eachTail(lanes []*lane, do func(*histogram.Tail, []*histogram.Histogram)) {
	parts := make([]*histogram.Histogram, len(lanes))
	visit := func(s *course, of func(*lane) *responses) {
		for i, l := range lanes {
			parts[i] = &of(l).histogram
		}
		for i := range s.tails {
			do(&s.tails[i], parts)
		}
	}
	for w := range r.workloads {
		visit(&r.workloads[w], func(l *lane) *responses { return &l.workloads[w].responses })
	}
	for e := range r.entries {
		visit(&r.entries[e].course, func(l *lane) *responses { return &l.entries[e].responses })
	}
}

// begin resets the lanes and empties the record.
func (r *record) begin(lanes []*lane) {
	r.eachTail(lanes, func(t *histogram.Tail, parts []*histogram.Histogram) { t.Restart(parts...) })
	for _, l := range lanes {
		l.reset()
	}
	r.batches, r.seconds = 0, 0
	r.each(lanes, func(t *track, total batch.Batch) { t.Series, t.total = t.Series[:0], total })
}

func (r *record) add(lanes []*lane) {
	r.batches++
	r.seconds = 0
	for _, l := range lanes {
		r.seconds += l.elapsed
	}
	r.each(lanes, func(t *track, total batch.Batch) {
		t.Series = append(t.Series, batch.Batch{Sum: total.Sum - t.total.Sum, Weight: total.Weight - t.total.Weight})
		t.total = total
	})
	r.eachTail(lanes, func(t *histogram.Tail, parts []*histogram.Histogram) { t.Mark(parts...) })
}

func (r *record) halve() {
	r.batches /= 2
	r.each(nil, func(t *track, _ batch.Batch) { t.Series = t.Halve() })
	r.eachTail(nil, func(t *histogram.Tail, _ []*histogram.Histogram) { t.Halve() })
}
