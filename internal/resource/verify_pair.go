package resource

// When one analytic figure and its simulated twin agree. The simulation is the judge, but
// only as far as its interval allows, so a pair may also be left undecided.

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/model"
)

// tolerance is how closely a figure is checked. All are fractions of the simulated mean.
type tolerance struct {
	// gap is how far beyond the simulation's interval an analytic figure may lie.
	gap float64
	// bound is how far from it the far end of that interval may lie, which bounds a published error.
	bound float64
	// aim is the interval to simulate for, and rough the one past which a simulated figure is named as unsure.
	aim, rough float64
}

var (
	workloadThroughput = tolerance{gap: 0.02, bound: 0.03, aim: 0.01, rough: 0.1}
	workloadResponse   = tolerance{gap: 0.05, bound: 0.08, aim: 0.03, rough: 0.1}
	// A part sees only some of the requests.
	partTolerance = tolerance{gap: 0.07, bound: 0.1, aim: 0.05, rough: 0.1}
	// Waits and losses come in spells, so that they take the most events to measure.
	spellTolerance = tolerance{gap: 0.08, bound: 0.1, aim: 0.15, rough: 0.25}
)

func toleranceOf(f Figure) tolerance {
	switch {
	case f.Sort == SortWait || f.Sort == SortLoss:
		return spellTolerance
	case f.Of.Part != Workload:
		return partTolerance
	case f.Sort == SortThroughput:
		return workloadThroughput
	}
	return workloadResponse
}

// pair is a simulated figure, with the analytic one.
type pair struct {
	Figure
	tolerance
	analytic Figure
	// limits are those that objectives put on the figure.
	limits []float64
	// stretch turns the figure's own 95% interval into one that chance hardly passes in any of the pairs.
	stretch float64
}

// pairsOf matches the figures that both methods give.
func pairsOf(analytic, simulated Answer, limits []Limit) []pair {
	type key struct {
		Target
		Sort
	}
	twins, limited := map[key]Figure{}, map[key][]float64{}
	for _, f := range analytic.figures() {
		twins[key{f.Of, f.Sort}] = f
	}
	sorts := map[Metric]Sort{ResponseTime: SortResponse, Throughput: SortThroughput, Utilization: SortUtilization}
	for _, limit := range limits {
		if sort, ok := sorts[limit.Metric]; ok && limit.Percentile == 0 {
			limited[key{limit.Target, sort}] = append(limited[key{limit.Target, sort}], limit.Value)
		}
	}
	var pairs []pair
	stretch := stretchFor(len(twins))
	for _, f := range simulated.figures() {
		if twin, ok := twins[key{f.Of, f.Sort}]; ok {
			pairs = append(pairs, pair{f, toleranceOf(f), twin, limited[key{f.Of, f.Sort}], stretch})
		}
	}
	return pairs
}

// stretchFor is Bonferroni's correction: of a number of right figures, chance refutes one in a hundred models.
// An interval rests on 16 to 32 batches.
func stretchFor(figures int) float64 {
	const falseAlarms = 0.01
	student := distuv.StudentsT{Sigma: 1, Nu: 20}
	return student.Quantile(1-falseAlarms/2/float64(max(figures, 1))) / student.Quantile(0.975)
}

// comparable says whether both methods give the figure a value that may matter.
func (p *pair) comparable() bool {
	// rounding is far under any time or count of a model, and over what is left when two equal sums are subtracted.
	const rounding = 1e-12
	return !p.Saturated && !p.analytic.Saturated && max(p.analytic.Value, p.Value+p.Margin) > max(p.negligible(), rounding)
}

// negligible is the size under which the figure does not matter.
func (p *pair) negligible() float64 { return p.Floor / 2 }

// relative measures against the simulated figure, or its floor.
func (p *pair) relative(amount float64) float64 {
	scale := max(p.Value, p.Floor)
	switch {
	case amount == 0:
		return 0
	case scale == 0 && !math.IsInf(amount, 1):
		return 1
	}
	return amount / scale
}

func (p *pair) distance() float64  { return p.relative(math.Abs(p.analytic.Value - p.Value)) }
func (p *pair) halfWidth() float64 { return p.relative(p.Margin) }

// near says that the analytic figure is within the bound of all of the simulation's interval.
func (p *pair) near() bool { return p.distance()+p.halfWidth() <= p.bound }

// excess is how much further apart the figures are than chance explains.
func (p *pair) excess() float64 { return p.distance() - p.stretch*p.halfWidth() }

// off says that the analytic figure is surely wrong, and either by more than the gap or perhaps by more than the bound.
func (p *pair) off() bool { return p.excess() > p.gap || p.excess() > 0 && !p.near() }

func (p *pair) undecided() bool { return !p.near() && !p.off() }

// misses judges a value against a limit as status does, rounded.
func (p *pair) misses(value, limit float64) bool {
	if p.Sort == SortThroughput {
		return units.Round(value) < units.Round(limit)
	}
	return units.Round(value) > units.Round(limit)
}

// overturned says that all of the simulation's interval is on the other side of an objective's limit.
func (p *pair) overturned() bool {
	return slices.ContainsFunc(p.limits, func(limit float64) bool {
		missed := p.misses(p.analytic.Value, limit)
		return !math.IsInf(p.Margin, 1) && p.misses(p.Value-p.Margin, limit) != missed && p.misses(p.Value+p.Margin, limit) != missed
	})
}

// closeCall returns an objective's limit that lies within the simulation's interval.
func (p *pair) closeCall() (limit float64, found bool) {
	for _, limit := range p.limits {
		if math.IsInf(p.Margin, 1) || p.misses(p.Value-p.Margin, limit) != p.misses(p.Value+p.Margin, limit) {
			return limit, true
		}
	}
	return 0, false
}

// contradicts says whether an analytic mean is over a high percentile that the simulated mean is not over.
// A true mean can be over its 99th percentile, if the slowest requests are slow enough.
func contradicts(analyticMean, simulatedMean float64, percentiles []model.Percentile) bool {
	const high = 90
	return slices.ContainsFunc(percentiles, func(p model.Percentile) bool {
		seconds := units.Round(p.Seconds)
		return p.Percent >= high && units.Round(analyticMean) > seconds && units.Round(simulatedMean) <= seconds
	})
}

// PercentilesBeside returns a simulation's percentiles if they can stand beside an analytic mean, and otherwise none.
func PercentilesBeside(analyticMean, simulatedMean float64, percentiles []model.Percentile) []model.Percentile {
	if contradicts(analyticMean, simulatedMean, percentiles) {
		return nil
	}
	return percentiles
}

// CopyPercentiles gives analytic workloads the percentiles of simulated ones.
func CopyPercentiles(analytic, simulated []model.WorkloadResult) {
	for i := range analytic {
		if a, s := &analytic[i], &simulated[i]; !a.Saturated {
			a.Percentiles = PercentilesBeside(a.ResponseSeconds, s.ResponseSeconds, s.Percentiles)
		}
	}
}
