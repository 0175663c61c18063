package regression

// Where the cost of a request changes with the load, no coefficient holds throughout.
// The one that decides capacity is that at the limit, so a rising cost is followed on
// to the limit. A falling cost is not, since that would promise what was never seen.

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// busiestShare is the share of the observations, and fewestBusiest the least number, that give a cost that has fallen.
const busiestShare, fewestBusiest = 0.1, 3

// Bend is a change in the coefficients with the load.
type Bend struct {
	Rises bool
	// AtFull says that the law's coefficients are those at the total's limit, and not at the highest load observed.
	AtFull bool
	// Knee is the total at which the bend begins, and Highest the highest that was observed.
	Knee, Highest float64
	// Lightest is Relative at the lightest loads.
	Lightest float64
	curve    *curve
	// cost is the curve's total for each unit of work, at its far end.
	cost float64
}

// Relative returns the coefficients at an observation's load, as a multiple of the law's.
func (b *Bend) Relative(o Observation) float64 {
	return b.relative(floats.Dot(o.Rates, b.curve.plot.weights))
}

func (b *Bend) relative(work float64) float64 {
	if work <= 0 {
		return 1
	}
	return max(0, b.curve.costAt(work)/b.cost)
}

// costAt is the total for each unit of work. Under a falling cost, what looks like
// background may be the first requests' own work, so it is counted as theirs.
func (c *curve) costAt(work float64) float64 {
	total := c.at(point{work: work})
	if c.excess > 0 {
		total -= c.background
	}
	return total / work
}

// busiest returns the point with the most work.
func (p *plot) busiest() point {
	return slices.MaxFunc(p.kept, func(a, b point) int { return cmp.Compare(a.work, b.work) })
}

// farEnd is the work at which a rising curve reaches the limit or, with none, the most that was observed.
func (c *curve) farEnd() float64 {
	busiest := c.plot.busiest()
	room := c.plot.Full - busiest.known
	if room <= c.background || c.excess <= 0 {
		return busiest.work
	}
	low, high := 0.0, busiest.work
	for c.at(point{work: high}) < room && !math.IsInf(high, 1) {
		high *= 2
	}
	for range 60 {
		if middle := (low + high) / 2; c.at(point{work: middle}) < room {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

// fitBend scales each observation's rates by their cost, which makes the law straight.
func fitBend(observations []Observation, c *curve, settings Settings) Law {
	law := straighten(observations, c)
	if len(law.Coefficients) > 1 {
		// The line that weighed the rates was pulled about by the bend, and this law is not.
		if plot := newPlot(observations, law, settings); plot != nil {
			if again := bestOf(plot.curves(hinge, parabola, step)); again != nil && again.excess*c.excess > 0 {
				c, law = again, straighten(observations, again)
			}
		}
	}
	if law.Doubt = c.plot.doubt(c); law.Doubt != NoDoubt {
		return law
	}
	width := law.Bend.width()
	for i := range law.Coefficients {
		e := &law.Coefficients[i]
		e.HalfWidth = math.Hypot(e.HalfWidth, width*e.Value)
	}
	return law
}

func straighten(observations []Observation, c *curve) Law {
	p := c.plot
	b := &Bend{Rises: c.excess > 0, AtFull: c.excess > 0 && p.Full > 0, curve: c, cost: c.costAt(c.farEnd())}
	byLoad := slices.SortedFunc(slices.Values(p.kept), func(a, b point) int { return cmp.Compare(b.work, a.work) })
	if !b.Rises {
		var total, work float64
		for _, point := range byLoad[:p.busiestCount()] {
			total, work = total+point.total, work+point.work
		}
		b.cost = total / work
	}
	for _, point := range byLoad {
		if b.Highest = max(b.Highest, point.known+point.total); point.work > 0 {
			b.Lightest = b.relative(point.work)
		}
	}
	b.Knee = byLoad[0].known + c.at(point{work: max(c.knee, byLoad[len(byLoad)-1].work)})
	scaled := slices.Clone(observations)
	for i, o := range observations {
		scaled[i].Rates = floats.ScaleTo(make([]float64, len(o.Rates)), b.Relative(o), o.Rates)
	}
	law := Line(scaled, p.Background && b.Rises)
	law.Bend = b
	return law
}

func (p *plot) busiestCount() int {
	return min(len(p.kept), max(fewestBusiest, int(busiestShare*float64(len(p.kept)))))
}

// width is the relative half-width of the 95% interval of the cost at the far end. For a
// rising cost it spans every curve that fits nearly as well as the best: a profile likelihood.
func (b *Bend) width() float64 {
	best := b.curve
	margin := max(best.deviation(), leastNoise) * studentsT(best.freedom(), 0.05) * persistence(best.errors())
	if !b.Rises {
		return margin/math.Sqrt(float64(best.plot.busiestCount())) + math.Abs(best.costAt(best.farEnd())/b.cost-1)
	}
	width := 0.0
	for _, c := range append(best.plot.curves(hinge, parabola, step), best) {
		slack := margin*margin - (c.squares - best.squares)
		if slack < 0 || c.excess <= 0 {
			continue
		}
		end := c.farEnd()
		row := c.row(point{work: end})
		doubt := math.Sqrt(slack*c.normal.varianceOf(row[:3])) / end // in the total, for each unit of work
		if b.AtFull {
			doubt *= c.costAt(end) / c.slopeAt(end) // the limit is fixed, so the error is in the work that reaches it
		}
		width = max(width, (math.Abs(c.costAt(end)-b.cost)+doubt)/b.cost)
	}
	return width
}

// slopeAt is the cost of a little more work.
func (c *curve) slopeAt(work float64) float64 {
	const little = 1e-6
	return (c.at(point{work: work * (1 + little)}) - c.at(point{work: work})) / (work * little)
}
