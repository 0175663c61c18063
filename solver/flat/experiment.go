package flat

import (
	"cmp"
	"context"
	"math"
	"slices"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/internal/batch"
	"lqn.dev/operator/solver/internal/histogram"
)

// The experiment decides how long a simulation runs. It runs batches of equal
// effort, and throws them all away, doubling their length, for as long as they show
// a trend. Then it goes on until the intervals are narrow enough. An open class whose
// number present rises steadily is saturated, and only its throughput is judged.

const (
	defaultEvents    = 50_000_000
	defaultPrecision = 0.01
	// reliable is the widest interval of figures that count as converged.
	reliable = 0.1
	// fewestResponses is the smallest sample that gets an interval, and enoughResponses
	// the smallest at which to stop, so that the percentiles have some support.
	fewestResponses = 30
	enoughResponses = 2000
	// warmResponses is the shortest warm-up, in mean response times.
	warmResponses = 5
	// mostRequests bounds the memory of a run.
	mostRequests = 3_000_000
)

type experiment struct {
	*simulation
	settings  *Settings
	precision float64
	// percents are the percentiles to give, in order.
	percents []float64
	// The budget, the use of it, and the lengths of the warm-up and of a batch, in events.
	most, spent, warmUp, batchEvents int64

	records []record
	ledger  ledger
	batches int
	// began is when the record did, and seconds its length.
	began, seconds float64

	// The latest verdict.
	saturated []bool
	settled   bool
	widest    float64
}

// record is one class's batches, and its tallies at the end of the last.
type record struct {
	throughput, response, present batch.Series
	finished, responseSum         float64
	lastPresent                   int
	// tails has one for each percentile.
	tails []histogram.Tail
}

func newExperiment(s *simulation, settings *Settings, visits func(r int) float64) *experiment {
	const leastBatch, warmCycles = 4096, 10
	// A station that slows down can stay slow for many usual batches, which would pass for a steady rise.
	const fragileBatches = 8
	x := &experiment{
		simulation: s, settings: settings, precision: cmp.Or(settings.Precision, defaultPrecision), most: settings.budget().events,
		records: make([]record, len(s.classes)), saturated: make([]bool, len(s.classes)),
		percents: slices.Compact(slices.Sorted(slices.Values(append([]float64{95, 99}, settings.Percentiles...)))),
	}
	filling, crowded := 0.0, s.crowded()
	for r, c := range s.classes {
		if present := s.freeRate(r) * s.totalWork(r); s.sources[r].followed && crowded {
			filling += max(present, c.clients) * (1 + visits(r))
		} else if s.sources[r].followed {
			filling += present * (1 + visits(r))
		}
	}
	least := float64(leastBatch * batch.Fewest)
	if len(s.fragileStations()) > 0 {
		least *= fragileBatches
	}
	x.warmUp = int64(min(max(least, warmCycles*filling), math.MaxInt64/4))
	x.batchEvents = max(1, min(x.warmUp, x.most/2)/batch.Fewest)
	return x
}

// freeRate returns a class's throughput if nothing ever waited.
func (n *network) freeRate(r int) float64 {
	c := &n.classes[r]
	return c.rate + c.clients/(c.think+n.totalWork(r))
}

// crowded reports whether most clients may end up waiting.
func (n *network) crowded() bool {
	for k := range n.stations {
		load := 0.0
		for r := range n.classes {
			load += n.freeRate(r) * n.work(k, r)
		}
		if load > nearlyFull*n.stations[k].capacity() {
			return true
		}
	}
	return n.blocks()
}

func (x *experiment) run(ctx context.Context, stalled []int) error {
	const slight = 1_000_000
	if x.idle() {
		x.settled = true
		return nil
	}
	if x.warmUp > max(x.most/2, slight) {
		return fault.Refusef("a simulation would need %.2g events just to fill the network, and may run %d in all; raise solver.maxEvents to twice the need",
			float64(x.warmUp), x.most)
	}
	if len(stalled) > 0 {
		if err := x.buildUp(stalled); err != nil {
			return err
		}
	}
	if err := x.spend(ctx, min(x.warmUp, x.most/2)-x.spent); err != nil {
		return err
	}
	if x.requests > mostRequests/2 {
		return fault.Refusef("over %d requests are present at once, too many to simulate", mostRequests/2)
	}
	x.restart()
	for {
		if err := x.spend(ctx, x.batchEvents); err != nil {
			return err
		}
		x.addBatch()
		last := x.most-x.spent < x.batchEvents || x.requests > mostRequests
		if !last && x.batches < batch.Fewest {
			continue
		}
		switch precise := x.judge(last); {
		case last || x.settled && precise:
			return nil
		case !x.settled && x.most-x.spent >= x.spent-x.warmUp && x.requests < mostRequests/2:
			x.batchEvents = max(1, min(2*x.batchEvents, (x.most-x.spent)/batch.Fewest))
			x.restart()
		case x.batches == batch.Most:
			x.halve()
		}
	}
}

func (x *experiment) spend(ctx context.Context, events int64) error {
	const stretch = 1 << 18
	for ; events > 0 && x.requests <= mostRequests; events -= stretch {
		if err := cmp.Or(ctx.Err(), x.advance(min(events, stretch))); err != nil {
			return err
		}
		if x.spent += min(events, stretch); x.settings.Progress != nil {
			x.settings.Progress(float64(x.spent) / float64(x.most))
		}
	}
	return nil
}

// restart counts everything so far as warm-up.
func (x *experiment) restart() {
	x.countAllHeld()
	x.held, x.ledger = &solution{}, ledger{}
	x.inside.reset()
	for r := range x.sources {
		source := &x.sources[r]
		source.finished, source.responseSum, source.waitSum = 0, 0, 0
		x.records[r] = record{lastPresent: source.present}
		if source.followed {
			x.records[r].tails = histogram.NewTails(x.percents)
		}
		for i := range x.records[r].tails {
			x.records[r].tails[i].Restart(&source.responses)
		}
		source.responses.Reset()
	}
	x.warmUp, x.began, x.seconds, x.batches = x.spent, x.before+x.now, 0, 0
}

func (x *experiment) addBatch() {
	seconds := x.before + x.now - x.began - x.seconds
	for r := range x.sources {
		source, rec := &x.sources[r], &x.records[r]
		finished := source.finished - rec.finished
		rec.throughput = append(rec.throughput, batch.Batch{Sum: finished, Weight: seconds})
		rec.response = append(rec.response, batch.Batch{Sum: source.responseSum - rec.responseSum, Weight: finished})
		rec.present = append(rec.present, batch.Batch{Sum: float64(source.present - rec.lastPresent), Weight: seconds})
		rec.finished, rec.responseSum, rec.lastPresent = source.finished, source.responseSum, source.present
		for i := range rec.tails {
			rec.tails[i].Mark(&source.responses)
		}
	}
	x.markLedger()
	x.seconds += seconds
	x.batches++
}

func (x *experiment) halve() {
	for r := range x.records {
		rec := &x.records[r]
		rec.throughput, rec.response, rec.present = rec.throughput.Halve(), rec.response.Halve(), rec.present.Halve()
		for i := range rec.tails {
			rec.tails[i].Halve()
		}
	}
	x.ledger.halve()
	x.batches, x.batchEvents = x.batches/2, 2*x.batchEvents
}

// judge updates the verdict, and reports whether the figures are precise enough. The
// last one of a run tolerates a small trend.
func (x *experiment) judge(last bool) (precise bool) {
	trend := x.precision
	if last {
		trend = max(trend, reliable/2)
	}
	x.findSaturated(last)
	x.settled, x.widest, precise = true, 0, true
	for r := range x.classes {
		rec := &x.records[r]
		if !x.sources[r].followed || x.starved(r) {
			continue
		}
		throughput, response := x.halfWidths(r)
		x.widest = max(x.widest, throughput, response)
		precise = precise && rec.finished >= enoughResponses
		if rec.finished >= fewestResponses && (rec.throughput.Trending(trend) ||
			!x.saturated[r] && (rec.response.Trending(trend) || x.began < warmResponses*rec.response.Mean())) {
			x.settled = false
		}
	}
	return precise && x.widest <= x.precision
}

// findSaturated marks the open classes that pile up, and the clients who are all but
// stuck: behind such a pile, or to the end of the run behind higher priorities.
func (x *experiment) findSaturated(last bool) {
	const fewCycles, nearlyAll = 20, 0.9
	for r, c := range x.classes {
		x.saturated[r] = c.open && x.records[r].present.Drift() > 0
	}
	piling := slices.Contains(x.saturated, true)
	for r, c := range x.classes {
		source := &x.sources[r]
		if c.clients > 0 && source.followed && float64(source.present) >= nearlyAll*c.clients {
			x.saturated[r] = piling && source.finished < fewCycles*c.clients || last && source.finished == 0 && x.outranked(r)
		}
	}
}

// outranked reports whether a class meets a higher priority anywhere.
func (n *network) outranked(r int) bool {
	for k := range n.stations {
		for other := range n.classes {
			if n.work(k, r) > 0 && n.work(k, other) > 0 && n.rank(k, other) > n.rank(k, r) {
				return true
			}
		}
	}
	return false
}

// starved reports whether a saturated class gets nothing in the long run.
func (x *experiment) starved(r int) bool {
	return x.saturated[r] && (!x.classes[r].open || x.sources[r].finished < fewestResponses)
}

// pilesUp reports whether some of a saturated class's requests are part of its pile.
func (x *experiment) pilesUp(r, count int) bool {
	return float64(count) > 3*math.Sqrt(float64(x.sources[r].present))
}
