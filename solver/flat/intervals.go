package flat

import (
	"slices"

	"lqn.dev/operator/solver/internal/batch"
)

// Every simulated figure has a 95% interval, from the batches of the run. Most figures
// are a sum over classes of a throughput times a mean for each request, such as its
// visits or its time at a station. The batches give the interval of the means together,
// and those of the throughputs, which are known exactly for open streams, are added.

// mostTallied bounds the figures of one sort that are kept for every batch, to some tens of megabytes.
const mostTallied = 100_000

// halfWidths are a simulation's intervals, as fractions of the figures. A list is nil if there are none.
type halfWidths struct {
	// wait, admitted and maxRate are by class.
	wait, admitted, maxRate []float64
	// visits, queue and residence are by cell.
	visits, queue, residence []float64
	// allVisits, allBusy and allQueue are by station.
	allVisits, allBusy, allQueue []float64
	// use and holders are by pool, and held by pool and number of holders.
	use, holders []float64
	held         [][]float64
}

// widen keeps the wider of each interval and another solution's.
func (h *halfWidths) widen(other *halfWidths) {
	wider := func(kept *[]float64, widths []float64) {
		lengthen(kept, len(widths))
		for i, width := range widths {
			(*kept)[i] = max((*kept)[i], width)
		}
	}
	lists := func(h *halfWidths) []*[]float64 {
		return []*[]float64{&h.wait, &h.admitted, &h.maxRate, &h.visits, &h.queue, &h.residence, &h.allVisits, &h.allBusy, &h.allQueue, &h.use, &h.holders}
	}
	others := lists(other)
	for i, kept := range lists(h) {
		wider(kept, *others[i])
	}
	lengthen(&h.held, len(other.held))
	for p, widths := range other.held {
		wider(&h.held[p], widths)
	}
}

// element returns one of a list that may be nil or short, or else the zero value.
func element[T any](list []T, i int) (value T) {
	if i < len(list) {
		return list[i]
	}
	return value
}

// tallies are some running totals, as they stood at the end of each batch.
type tallies [][]float64

// mark ends a batch. It keeps nothing of a list that is too long.
func (t *tallies) mark(totals []float64) {
	if len(totals) > mostTallied {
		totals = nil
	}
	*t = append(*t, slices.Clone(totals))
}

func (t *tallies) halve() {
	for i := range len(*t) / 2 {
		(*t)[i] = (*t)[2*i+1]
	}
	*t = (*t)[:len(*t)/2]
}

// of returns what each batch added to one total, or nil if that was not kept.
func (t tallies) of(i int) []float64 {
	if len(t) == 0 || i >= len(t[len(t)-1]) {
		return nil
	}
	parts, before := make([]float64, len(t)), 0.0
	for b, totals := range t {
		parts[b], before = element(totals, i)-before, element(totals, i)
	}
	return parts
}

// ledger holds the tallies of a run, beyond its workloads'.
type ledger struct {
	// waited and inside are by class: the time that its requests waited, and spent past admission.
	waited, inside tallies
	// served and stayed are by visitor, in the order of the stations and then of the classes.
	served, stayed tallies
	// held is by pool: the time with each number of holders.
	held []tallies
}

func (l *ledger) halve() {
	for _, t := range []*tallies{&l.waited, &l.inside, &l.served, &l.stayed} {
		t.halve()
	}
	for p := range l.held {
		l.held[p].halve()
	}
}

// markLedger ends a batch.
func (x *experiment) markLedger() {
	waited, inside := make([]float64, len(x.sources)), make([]float64, len(x.sources))
	for r := range x.sources {
		waited[r], inside[r] = x.sources[r].waitSum, x.sources[r].responseSum-x.sources[r].waitSum
	}
	x.ledger.waited.mark(waited)
	x.ledger.inside.mark(inside)
	served, stayed := x.inside.visits()
	x.ledger.served.mark(served)
	x.ledger.stayed.mark(stayed)
	x.countAllHeld()
	lengthen(&x.ledger.held, len(x.pools))
	for p := range x.pools {
		x.ledger.held[p].mark(*x.held.heldBy(p))
	}
}

// term is one class's part of a figure: a weight, times the sums of its requests in each batch.
type term struct {
	class  int
	weight float64
	sums   []float64
}

// perRequest returns the interval of a mean for each request of a class.
func (x *experiment) perRequest(r int, sums []float64) float64 {
	if sums == nil || x.records[r].finished < fewestResponses {
		return 1
	}
	series := slices.Clone(x.records[r].response)
	for b := range series {
		series[b].Sum = sums[b]
	}
	return series.HalfWidth()
}

// perSecond returns the interval of a sum of terms, each at its class's throughput.
func (x *experiment) perSecond(s *solution, terms ...term) float64 {
	series := slices.Repeat(batch.Series{{Weight: 1}}, x.batches)
	var total, sampled, margin float64
	for _, t := range terms {
		rec := &x.records[t.class]
		if x.starved(t.class) || !x.sources[t.class].followed {
			continue
		} else if t.sums == nil {
			return 1
		}
		mean := 0.0
		for _, sum := range t.sums {
			mean += ratio(sum, rec.finished)
		}
		rate := t.weight * s.throughput[t.class]
		if total += rate * mean; rec.finished < fewestResponses {
			margin += rate * mean
			continue
		}
		sampled, margin = sampled+rate*mean, margin+rate*mean*s.sampled[t.class].ThroughputHalfWidth
		for b, sum := range t.sums { // the ratio's linear part, so that each batch is an estimate of the whole
			series[b].Sum += rate * (mean + float64(x.batches)*(sum-mean*rec.response[b].Weight)/rec.finished)
		}
	}
	if total == 0 && slices.ContainsFunc(terms, func(t term) bool { return x.sources[t.class].followed && !x.starved(t.class) }) {
		return 1 // a visit may be too rare to have been seen
	}
	return min(1, ratio(margin+sampled*series.HalfWidth(), total))
}

// shareOfTime returns the interval of the share of time in some state, or out of it.
func (x *experiment) shareOfTime(seconds []float64, out bool) float64 {
	if seconds == nil {
		return 1
	}
	series := slices.Clone(x.records[0].throughput)
	for b := range series {
		if series[b].Sum = seconds[b]; out {
			series[b].Sum = series[b].Weight - seconds[b]
		}
	}
	if series.Total().Sum == 0 {
		return 1
	}
	return series.HalfWidth()
}

// admissionWidths finds the intervals of the classes, the limits and the locks.
func (x *experiment) admissionWidths(s *solution) {
	h := &s.widths
	for r := range x.classes {
		var wait, admitted float64
		if x.limited(r) && !x.starved(r) {
			wait, admitted = x.perRequest(r, x.ledger.waited.of(r)), x.perSecond(s, term{r, 1, x.ledger.inside.of(r)})
		}
		h.wait, h.admitted = append(h.wait, wait), append(h.admitted, admitted)
	}
	for i, p := range x.pools {
		var holders, units []term
		for _, m := range p.members {
			inside := x.ledger.inside.of(m.class)
			holders, units = append(holders, term{m.class, 1, inside}), append(units, term{m.class, float64(m.units), inside})
		}
		times, use := element(x.ledger.held, i), x.perSecond(s, units...)
		if p.kind == lockPool && use > 0 {
			use = x.shareOfTime(times.of(0), true)
		}
		var held []float64
		for count := range *s.heldBy(i) {
			held = append(held, x.shareOfTime(times.of(count), false))
		}
		h.use, h.holders, h.held = append(h.use, use), append(h.holders, x.perSecond(s, holders...)), append(h.held, held)
	}
}

// stationWidths finds the intervals of the stations. A class at a Think station, or one
// that is not followed through the stations, has the figures of its throughput.
func (x *experiment) stationWidths(s *solution) {
	h, cells, visitor := &s.widths, len(s.queue), 0
	h.visits, h.queue, h.residence = make([]float64, cells), make([]float64, cells), make([]float64, cells)
	for k := range x.stations {
		var visits, busy, queue []term
		for r, c := range x.classes {
			if c.demand[k] == 0 {
				continue
			}
			served, stayed := x.ledger.served.of(visitor), x.ledger.stayed.of(visitor)
			visitor++
			cell := x.cell(k, r)
			if s.served == nil || x.stations[k].Scheduling == Think {
				served, stayed = x.fixedSums(r, c.visits[k]), x.fixedSums(r, c.demand[k])
			} else if x.sources[r].followed && !x.starved(r) {
				h.residence[cell] = x.perRequest(r, stayed)
			}
			visits, busy, queue = append(visits, term{r, 1, served}), append(busy, term{r, c.serviceTime(k), served}), append(queue, term{r, 1, stayed})
			h.visits[cell], h.queue[cell] = x.perSecond(s, term{r, 1, served}), x.perSecond(s, term{r, 1, stayed})
		}
		h.allVisits, h.allBusy = append(h.allVisits, x.perSecond(s, visits...)), append(h.allBusy, x.perSecond(s, busy...))
		h.allQueue = append(h.allQueue, x.perSecond(s, queue...))
	}
}

// fixedSums returns the sums by batch of a figure that is the same for each request of a class.
func (x *experiment) fixedSums(r int, each float64) []float64 {
	sums := make([]float64, x.batches)
	for b := range sums {
		sums[b] = each * x.records[r].response[b].Weight
	}
	return sums
}
