package regression

// Which curve, if any, the observations follow in place of a line. Outliers are
// told from a pattern by their company: those of a pattern run on, all to one
// side of the line, to an end of the loads or of the times.

import (
	"cmp"
	"math"
	"slices"
)

// mostlyOff is the share of a run's points that are off the line to its side.
const mostlyOff = 0.7

// findPattern returns the bend or shift that clearly does better than a line, or nil.
func (p *plot) findPattern() *curve {
	if len(p.kept) < fewestForPattern {
		return nil
	}
	straight := p.fit(level, 0)
	inRuns := p.runs(straight)
	kept := slices.Concat(p.kept, inRuns)
	slices.SortFunc(kept, func(a, b point) int { return cmp.Compare(a.time, b.time) })
	best := p.with(kept).bestCurve()
	if best == nil {
		return nil
	}
	// What was far from the line may be near the curve, and the other way about.
	if near := slices.DeleteFunc(slices.Clone(p.all), best.isFar(1)); len(near) >= fewestForPattern && !slices.Equal(near, kept) {
		if best = p.with(near).bestCurve(); best == nil {
			return nil
		}
	}
	// Light loads have large relative errors, so only heavy ones that the curve explains are proof in themselves.
	isFar, mean := best.isFar(1), p.meanSize()
	if explained := slices.DeleteFunc(inRuns, func(point point) bool { return isFar(point) || point.size < mean }); len(explained) >= fewestBent || best.isPlain() || best.isClear() {
		return best
	}
	return nil
}

func (p *plot) meanSize() float64 {
	sum := 0.0
	for _, point := range p.kept {
		sum += point.size
	}
	return sum / float64(len(p.kept))
}

// runs returns the outliers that are not alone.
func (p *plot) runs(straight *curve) []point {
	isOff, inRun := straight.isFar(0.5), make([]bool, int(p.all[len(p.all)-1].time)+1)
	byLoad := slices.SortedStableFunc(slices.Values(p.all), func(a, b point) int { return cmp.Compare(a.work, b.work) })
	for _, axis := range []struct {
		points []point
		fewest int
	}{{byLoad, fewestBent}, {slices.Clone(p.all), fewestShifted}} {
		for range 2 {
			offBySide := map[bool]int{}
			for i, point := range axis.points {
				if above := straight.miss(point) > 0; isOff(point) {
					if offBySide[above]++; offBySide[above] >= axis.fewest && float64(offBySide[above]) >= mostlyOff*float64(i+1) {
						for j := i; j >= 0 && (j == i || !inRun[int(axis.points[j].time)]); j-- {
							inRun[int(axis.points[j].time)] = true
						}
					}
				}
			}
			slices.Reverse(axis.points)
		}
	}
	for _, point := range p.kept {
		inRun[int(point.time)] = false
	}
	return slices.DeleteFunc(slices.Clone(p.all), func(point point) bool { return !inRun[int(point.time)] })
}

// bestCurve returns nil if no knee has enough points on each side.
func (p *plot) bestCurve() *curve {
	shifts := p.curves(laterCost)
	if p.Background {
		shifts = append(shifts, p.curves(laterLoad)...)
	}
	var bends []*curve
	if p.loadVariation() > steadyLoad {
		bends = p.curves(hinge, parabola, step)
	}
	shift, bend := bestOf(shifts), bestOf(bends)
	if shift == nil || bend == nil {
		return cmp.Or(shift, bend)
	}
	// Where the load only rises or only falls, a step in load is a shift in time. It is
	// called a shift, unless that would forget a higher cost at the higher load.
	const rounding = 1e-6
	if tied := math.Abs(shift.squares-bend.squares) <= rounding*(shift.squares+rounding); tied && shift.excess < 0 && bend.excess > 0 || !tied && bend.squares < shift.squares {
		return bend
	}
	return shift
}

// isPlain says whether enough points beyond the knee would each be an outlier to the line
// before it. A load test of a few steps has too few degrees of freedom for isClear.
func (c *curve) isPlain() bool {
	const plainGap = 0.1
	limit := max(plainGap, max(outlierDeviations, studentsT(c.freedom(), 0.01))*c.deviation())
	before, apart, mean := 0, 0, c.plot.meanSize()
	for _, p := range c.plot.kept {
		if term := c.shape.term(p, c.knee); term == 0 {
			before++
		} else if math.Abs(c.excess*term) > limit*max(p.size, mean) {
			apart++
		}
	}
	return apart >= c.shape.fewest() && 2*before >= len(c.plot.kept) // or else the line rests on too few
}

// isClear says whether a curve is too far from the line for chance, or for one stray point, and far enough to matter.
func (c *curve) isClear() bool {
	straight, witness, most := c.plot.fit(level, 0), 0, math.Inf(-1)
	for i, p := range c.plot.kept {
		if gain := math.Pow(straight.miss(p), 2) - math.Pow(c.miss(p), 2); gain > most {
			witness, most = i, gain
		}
	}
	others := c.plot.with(slices.Delete(slices.Clone(c.plot.kept), witness, witness+1))
	line, bent := others.fit(level, 0), others.fit(c.shape, c.knee)
	// Errors may be larger where the two differ than elsewhere, so those count too, as in White's covariance.
	var gaps, weighted, widest float64
	mean := others.meanSize()
	for _, p := range others.kept {
		gap := (bent.at(p) - line.at(p)) / p.size
		gaps, weighted, widest = gaps+gap*gap, weighted+math.Pow(gap*bent.miss(p), 2), max(widest, math.Abs(gap)*min(1, p.size/mean))
	}
	if gaps == 0 {
		return false
	}
	noise := max(max(bent.deviation(), math.Sqrt(weighted/gaps))*persistence(bent.errors()), roundingNoise)
	if line.squares-bent.squares < math.Pow(noise*studentsT(bent.freedom(), falseAlarm), 2) {
		return false
	}
	if !c.shape.inTime() && c.excess > 0 { // a bend that has only begun matters further on
		work := bent.farEnd()
		widest = max(widest, bent.at(point{work: work})/line.at(point{work: work})-1)
	}
	return widest > max(slight, clearOfScatter*bent.deviation())
}

// findStrayPeak looks among the outliers or, where there are too few observations to reject any, at the busiest.
func (l *Law) findStrayPeak(observations []Observation, settings Settings) *int {
	busiest := 0
	for i, o := range observations {
		if l.predict(o) > l.predict(observations[busiest]) {
			busiest = i
		}
	}
	peak := observations[busiest]
	for _, i := range l.Outliers {
		if expected := l.predict(observations[i]); expected >= (1-mostNoise)*l.predict(peak) && observations[i].Total > expected {
			return &i
		}
	}
	unknowns, rest := len(l.Coefficients)+1, len(observations)-1
	if l.Bend != nil || l.Shift != nil || rest <= unknowns || len(observations) >= fewestToReject(unknowns) {
		return nil
	}
	others := Line(slices.Delete(slices.Clone(observations), busiest, busiest+1), settings.Background)
	if peak.Total > (1+max(outlierGap, outlierDeviations*others.Scatter))*others.predict(peak) {
		return &busiest
	}
	return nil
}
