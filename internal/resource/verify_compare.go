package resource

// The verdict on two answers. One figure that the simulation refutes is enough to publish
// all of the simulation's, since a mixture would break Little's law and flow balance.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/units"
)

const (
	// mostNamed figures are named in a message, and mostListed in status.
	mostNamed  = 3
	mostListed = 20

	moreEvents = "; raise solver.maxEvents."
)

// comparison is the analytic answer beside a simulation's.
type comparison struct {
	analytic, simulated Answer
	// pairs are those that are comparable.
	pairs []pair
	// difference says what the simulation shows the analytic method to have wrong, if anything.
	difference string
}

func compare(analytic, simulated Answer, limits []Limit) comparison {
	c := comparison{analytic: analytic, simulated: simulated, pairs: pairsOf(analytic, simulated, limits)}
	c.difference = c.saturationDifference()
	c.pairs = slices.DeleteFunc(c.pairs, func(p pair) bool { return !p.comparable() })
	c.difference = cmp.Or(c.difference, c.meanDifference(), c.finerDifference())
	return c
}

// A simulation starts empty, so one that has not converged may yet get worse, and
// will not get better: it can refute only analytic figures that are too hopeful.
func (c comparison) saturationDifference() string {
	for _, p := range c.pairs {
		switch {
		case p.Saturated && !p.analytic.Saturated:
			return fmt.Sprintf("missed that %s is saturated", p.owner())
		case p.analytic.Saturated && !p.Saturated && c.simulated.Converged:
			return fmt.Sprintf("took %s for saturated, and it is not", p.owner())
		}
	}
	switch {
	case c.simulated.Backlog && !c.analytic.Backlog:
		return "missed a queue that grows without bound"
	case c.analytic.Backlog && !c.simulated.Backlog && c.simulated.Converged:
		return "took a stable queue for one that grows without bound"
	}
	return ""
}

// meanDifference names the worst figure of a workload or, if those are right, of any part. A simulation that
// has not converged gives worse figures for the whole, so it prevails on a mere part only by a gross margin.
func (c comparison) meanDifference() string {
	const gross = 0.5
	return c.worstRefuted(func(p *pair) bool {
		return c.simulated.Converged || prominence(p) == 0 || p.excess() > gross && p.Sort == SortResponse
	})
}

func (c comparison) worstRefuted(counts func(*pair) bool) string {
	refuted := c.filter(func(p *pair) bool {
		hopeful := (p.Sort == SortResponse || p.Sort == SortWait) && p.analytic.Value < p.Value
		return p.off() && (c.simulated.Converged || hopeful) && counts(p)
	})
	if len(refuted) == 0 {
		return ""
	}
	worst := slices.MinFunc(refuted, func(a, b *pair) int {
		return cmp.Or(cmp.Compare(prominence(a), prominence(b)), cmp.Compare(b.excess(), a.excess()))
	})
	return fmt.Sprintf("was %s off on %s (the simulation's interval is ±%s)", units.Percent(worst.distance()), worst.name(), units.Percent(worst.halfWidth()))
}

// prominence orders figures as a reader would look for them: those with an objective or of a workload, then others, then waits.
func prominence(p *pair) int {
	switch {
	case p.Of.Part == Workload || len(p.limits) > 0:
		return 0
	case p.Sort != SortWait:
		return 1
	}
	return 2
}

// finerDifference finds an analytic figure that is near enough, and yet would mislead.
func (c comparison) finerDifference() string {
	if !c.simulated.Converged {
		return ""
	}
	for _, p := range c.pairs {
		switch {
		case p.overturned():
			return fmt.Sprintf("put %s on the wrong side of its objective", p.name())
		case p.near() && contradicts(p.analytic.Value, p.Value, p.Percentiles):
			return fmt.Sprintf("put %s over its own percentiles", p.name())
		}
	}
	return ""
}

func (c comparison) filter(keep func(*pair) bool) []*pair {
	var kept []*pair
	for i := range c.pairs {
		if keep(&c.pairs[i]) {
			kept = append(kept, &c.pairs[i])
		}
	}
	return kept
}

// publishesSimulation says whether the figures will be the simulation's.
func (c comparison) publishesSimulation() bool { return c.difference != "" || !c.analytic.Converged }

func (c comparison) choice() Choice {
	const tooSmall = "Not checked: the simulation's budget was too small "
	switch {
	case !c.analytic.Converged:
		return simulationOnly("Simulated, since the analytic method did not converge.", c.simulated)
	case c.difference != "":
		v := c.measureGaps()
		v.Verdict, v.Message = v1alpha1.VerdictDisagreed, "These are the simulation's figures, since the analytic method "+c.difference+"."
		nameRough(v, c.simulated)
		return Choice{Method: v1alpha1.MethodSimulation, Verification: v}
	case !c.simulated.Converged:
		message := tooSmall + "for its figures to settle" + moreEvents
		if seen := c.worstRefuted(func(*pair) bool { return true }); seen != "" {
			message += " Even so, the analytic method " + seen + "."
		}
		return unchecked(v1alpha1.MethodAnalytic, message)
	}
	v := c.measureGaps()
	undecided := c.filter((*pair).undecided)
	switch names := setUnsure(v, undecided); {
	case len(undecided) == 0:
		v.Verdict, v.Message = v1alpha1.VerdictAgreed, "Checked by simulation: "+describeGaps(v)+describeLargest(v)+"."
	case slices.ContainsFunc(undecided, func(p *pair) bool { return p.Of.Part == Workload }):
		v.Verdict, v.Message = v1alpha1.VerdictUnchecked, tooSmall+"for a firm verdict, with "+describeGaps(v)+moreEvents
	default:
		v.Verdict = v1alpha1.VerdictUnchecked
		v.Message = "Partly checked: " + describeGaps(v) + ", but the simulation was too short to check " + names + moreEvents
	}
	if calls := c.filter(func(p *pair) bool { _, found := p.closeCall(); return found }); len(calls) > 0 {
		v.Message += " The simulation cannot tell whether an objective is met by " + listFigures(calls) + "."
	}
	return Choice{Method: v1alpha1.MethodAnalytic, Percentiles: true, Verification: v}
}

// nameRough adds the simulated figures that are too unsure to publish without a word.
func nameRough(v *v1alpha1.Verification, simulated Answer) {
	rough := alone(simulated).filter(func(p *pair) bool { return p.halfWidth() > p.rough })
	if names := setUnsure(v, rough); len(rough) > 0 && simulated.Converged {
		v.Message += " The simulation has only a rough figure for " + names + "; a finer solver.precision or more solver.maxEvents would help."
	}
}

// alone compares a simulation with itself, which leaves only its intervals to look at.
func alone(simulated Answer) comparison { return compare(simulated, simulated, nil) }

// setUnsure lists some figures in status, the most prominent first, and returns the first few for a sentence.
func setUnsure(v *v1alpha1.Verification, unsure []*pair) string {
	slices.SortStableFunc(unsure, func(a, b *pair) int {
		return cmp.Or(cmp.Compare(prominence(a), prominence(b)), cmp.Compare(b.halfWidth(), a.halfWidth()))
	})
	if len(unsure) > 0 {
		v.Unsure = &v1alpha1.UnsureFigures{Count: int64(len(unsure))}
	}
	for _, p := range unsure[:min(len(unsure), mostListed)] {
		v.Unsure.Figures = append(v.Unsure.Figures, p.name())
	}
	return listFigures(unsure)
}

func listFigures(pairs []*pair) string {
	var names []string
	for _, p := range pairs[:min(len(pairs), mostNamed)] {
		names = append(names, p.name())
	}
	if len(pairs) > mostNamed {
		names = append(names, fmt.Sprint(len(pairs)-mostNamed, " more"))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

// measureGaps returns the workloads' largest gaps and widest intervals, and the largest gap of any figure that is decided.
func (c comparison) measureGaps() *v1alpha1.Verification {
	var v v1alpha1.Verification
	var largest *pair
	for i := range c.pairs {
		p := &c.pairs[i]
		if !p.undecided() && (largest == nil || p.distance() > largest.distance()) {
			largest = p
		}
		gap, halfWidth := &v.ThroughputGap, &v.ThroughputHalfWidth
		if p.Sort == SortResponse {
			gap, halfWidth = &v.ResponseTimeGap, &v.ResponseTimeHalfWidth
		}
		if p.Of.Part == Workload && (p.Sort == SortResponse || p.Sort == SortThroughput) {
			*gap, *halfWidth = units.RoundOptional(max(Or(*gap, 0), p.distance())), units.RoundOptional(max(Or(*halfWidth, 0), min(p.halfWidth(), 1)))
		}
	}
	if largest != nil {
		v.LargestGap, v.LargestGapFigure = units.RoundOptional(largest.distance()), largest.name()
	}
	return &v
}

func describeLargest(v *v1alpha1.Verification) string {
	if v.LargestGap == nil {
		return ""
	}
	return ", and every figure within " + units.Percent(max(*v.LargestGap, 0.001))
}

func describeGaps(v *v1alpha1.Verification) string {
	describe := func(name string, gap, halfWidth *float64) string {
		text := name + " " + units.Percent(*gap) + " apart"
		if *halfWidth > 0 {
			text += " (interval ±" + units.Percent(max(*halfWidth, 0.001)) + ")"
		}
		return text
	}
	switch {
	case v.ThroughputGap == nil && v.ResponseTimeGap == nil:
		return "both find that nothing gets through"
	case v.ThroughputGap == nil:
		return describe("response times", v.ResponseTimeGap, v.ResponseTimeHalfWidth)
	case v.ResponseTimeGap == nil:
		return "both saturated, " + describe("throughputs", v.ThroughputGap, v.ThroughputHalfWidth)
	}
	return describe("throughputs", v.ThroughputGap, v.ThroughputHalfWidth) + ", " + describe("response times", v.ResponseTimeGap, v.ResponseTimeHalfWidth)
}
