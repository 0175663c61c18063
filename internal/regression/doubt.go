package regression

// Least squares gives coefficients for any data. These are the signs that they mean nothing.

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// Doubt is a reason why observations cannot give a law's coefficients.
type Doubt int

// The doubts.
const (
	NoDoubt Doubt = iota
	// Flat totals stay level, or fall, as the rates rise.
	Flat
	// LevelsOff totals rise with the rates, and then stop short of their limit.
	LevelsOff
	// MostlyBackground totals rise from a constant term that is too large to be believed, since a growing size gives the same line.
	MostlyBackground
	// Saturated totals are all at their limit.
	Saturated
	// Scattered totals move, but not with the rates.
	Scattered
)

const (
	// steadyLoad is the relative standard deviation of the work that noise in the rates may account for.
	steadyLoad = 1.5 * mostNoise
	// A curve that explains tight of the totals' variance is believed, and one that explains under loose is not.
	tight, loose = 0.9, 0.5
	// wideScatter is the relative error beyond which a loose fit is not put down to noise.
	wideScatter = 0.2
	// mostOutliers is the share of the observations beyond which those far off are not strays.
	mostOutliers = 0.25
	// Autoscalers hold a utilization at a target of about a half or more, and a line through their
	// sawtooth starts from leastHeld of the limit or more. One that reaches its most replicas gives a bend from held or more.
	leastHeld, held = 0.2, 0.4
	// idling is the share of its limit under which a host is too quiet for anyone to add replicas.
	idling = 0.1
	// Background is much of the busiest total from muchOfTotal, most of it from mostOfTotal, and nearly all of it from nearlyAll.
	muchOfTotal, mostOfTotal, nearlyAll = 0.4, 0.65, 0.75
	// A total has levelled off if more work costs under levelledCost of the mean cost.
	levelledCost = 0.25
)

// loadVariation is the standard deviation of the work over its mean.
func (p *plot) loadVariation() float64 {
	work := make([]float64, len(p.kept))
	for i, point := range p.kept {
		work[i] = point.work
	}
	mean, deviation := stat.PopMeanStdDev(work, nil)
	return deviation / mean
}

// explained is the share of the totals' variance that a curve accounts for.
func (c *curve) explained() float64 {
	var totals, fitted []float64
	for _, p := range c.plot.kept {
		totals, fitted = append(totals, p.total), append(fitted, c.at(p))
	}
	if mean, deviation := stat.PopMeanStdDev(totals, nil); deviation <= leastNoise*math.Abs(mean) {
		return 0
	}
	return stat.RSquaredFrom(fitted, totals, nil)
}

// isSteady says whether the load varies too little to show the slope of a line.
func (p *plot) isSteady(straight *curve) bool {
	return p.loadVariation() <= steadyLoad && straight.explained() < tight
}

func (p *plot) doubtOfSteady(law Law) Doubt {
	if p.Background && law.Scatter > wideScatter {
		return Scattered
	}
	return NoDoubt
}

// doubt judges a curve. A total with no background, such as a count of calls, may vary as it likes about its mean.
func (p *plot) doubt(c *curve) Doubt {
	if !p.Background || p.loadVariation() <= steadyLoad && c.shape.inTime() {
		return NoDoubt
	}
	busiest, explained := p.busiest(), c.explained()
	share, ofFull := c.background/c.at(busiest), 0.0
	if p.Full > 0 && !p.KnownSize {
		ofFull = c.background / p.Full
	}
	switch {
	case explained < tight && (share > nearlyAll || share > muchOfTotal && ofFull > leastHeld):
		return Flat
	case ofFull > idling && share > mostOfTotal, ofFull > held && share > muchOfTotal && c.shape != level && !c.shape.inTime():
		return MostlyBackground
	case !c.shape.inTime() && c.excess < 0 && c.slopeAt((c.knee+busiest.work)/2) < levelledCost*c.costAt(busiest.work):
		return LevelsOff
	case explained < loose && Spread(c.errors()) > wideScatter:
		return Scattered
	}
	return NoDoubt
}
