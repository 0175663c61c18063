package resource

// Headroom is the load factor at which the first limit is just met: an objective, the
// share of requests that may be lost, the most clients that cannot deadlock, or saturation.

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/units"
)

// loadLimit is a headroom, if there is one, with what saturates at that load if no objective comes first.
type loadLimit struct {
	headroom   *v1alpha1.Headroom
	saturating *v1alpha1.Bottleneck
	// read is the gauge that found it.
	read gauge
}

// headroom also does Auto's check, which has so far vouched for the analytic method only at the present load.
func (p prober) headroom(ctx context.Context) (loadLimit, error) {
	limit, err := p.searchHeadroom(ctx)
	if err != nil || limit.headroom == nil || limit.headroom.LoadFactor == 0 ||
		p.method != v1alpha1.MethodAnalytic || p.base.Status().Solver.Verification == nil || p.large() || len(p.base.Bounds()) == 0 {
		return limit, err
	}
	simulator := p.by(v1alpha1.MethodSimulation)
	refuted, err := simulator.refutes(ctx, limit)
	var simulated loadLimit
	if refuted {
		simulated, err = simulator.searchHeadroom(ctx)
	}
	switch {
	case err != nil && !unsolvable(err):
		return loadLimit{}, err
	case simulated.headroom != nil:
		return simulated, nil
	}
	return limit, nil
}

// refutes reports whether the system is clearly past its limit at a little under a headroom.
func (p prober) refutes(ctx context.Context, limit loadLimit) (bool, error) {
	const under = 0.97
	search := p.newLoadSearch(limit.read, p.base.Bounds())
	r, err := search.probe(ctx, search.snap(max(under*limit.headroom.LoadFactor, search.grain)))
	return err == nil && !r.doubtful && r.excess > r.noise, err
}

func (p prober) searchHeadroom(ctx context.Context) (loadLimit, error) {
	bounds := p.base.Bounds()
	if len(bounds) == 0 {
		return loadLimit{headroom: p.deadlineHeadroom()}, nil
	}
	gauges := []gauge{prober.saturation}
	if len(p.base.Limits()) > 0 {
		gauges = []gauge{prober.objectives, prober.saturation} // some objectives hold at any load
	}
	for _, read := range gauges {
		search := p.newLoadSearch(read, bounds)
		if err := search.run(ctx); err != nil {
			return loadLimit{}, err
		}
		if search.past != nil {
			limit := p.describe(search.within, *search.past, search.halfWidth())
			limit.read = read
			return limit, nil
		}
	}
	return loadLimit{}, nil
}

// deadlineHeadroom needs no search, since a workflow's every time grows in step with its load.
func (p prober) deadlineHeadroom() *v1alpha1.Headroom {
	var tightest *reading
	var tooBusy string
	for i, limit := range p.base.Limits() {
		verdict := p.base.Prediction().Objectives[i]
		if limit.Metric == Utilization && !Or(verdict.Met, true) {
			tooBusy = verdict.Name
		}
		if limit.Target.Part == Makespan && Or(verdict.Predicted, 0) > 0 {
			if factor := verdict.Limit / *verdict.Predicted; tightest == nil || factor < tightest.factor {
				tightest = &reading{factor: factor, limitedBy: verdict.Name, noise: limit.noise(p.base.Prediction())}
			}
		}
	}
	if tooBusy != "" && (tightest == nil || tightest.factor >= 1) {
		message := "The objective for " + tooBusy + " is missed, and scaling every step alike would not change that."
		return &v1alpha1.Headroom{LimitedBy: tooBusy, Method: p.base.Status().Solver.Method, Message: message}
	}
	if tightest == nil {
		return nil
	}
	headroom := &v1alpha1.Headroom{
		LoadFactor: roundDown(tightest.factor, 4), LoadFactorHalfWidth: units.Round(tightest.noise),
		LimitedBy: tightest.limitedBy, Method: p.base.Status().Solver.Method,
	}
	format := "Every step can take %s times as long before the deadline for the %s is missed."
	if headroom.LoadFactor < 1 {
		format = "Every step must shrink to %s of its time to meet the deadline for the %s."
	}
	headroom.Message = fmt.Sprintf(format, LoadFactor(headroom.LoadFactor), headroom.LimitedBy)
	return headroom
}

func (p prober) describe(within *reading, past reading, halfWidth float64) loadLimit {
	headroom := &v1alpha1.Headroom{LoadFactorHalfWidth: halfWidth, LimitedBy: past.limitedBy, Method: p.method}
	if within != nil {
		headroom.LoadFactor = roundDown(within.factor, 4)
		if past.doubtful || past.unbounded && within.sort == saturationLimit { // an overload hides its cause
			headroom.LimitedBy, past.event, past.sort, past.cause = within.limitedBy, within.event, within.sort, within.cause
		}
	}
	switch factor, event := LoadFactor(headroom.LoadFactor), past.event; {
	case within == nil && past.sort == deadlockLimit:
		headroom.Message = "No load is safe, since " + event + "."
	case within == nil && slices.ContainsFunc(p.base.Limits(), func(l Limit) bool { return l.Metric == Throughput && l.Name() == past.limitedBy }):
		headroom.Message = "The objective for " + past.limitedBy + " asks for more than this load would bring, even with no queueing."
	case within == nil:
		headroom.Message = "Even at the least load, " + event + "."
	case past.doubtful:
		headroom.Message = fmt.Sprintf("The system takes at least %s times this load. Beyond that the solver did not converge; %s is nearest its limit.", factor, headroom.LimitedBy)
	case factor == "1":
		headroom.Message = "There is next to no room to grow before " + event + "."
	case headroom.LoadFactor < 1:
		headroom.Message = fmt.Sprintf("The load is too high: above %s times this load, %s.", factor, event)
	default:
		headroom.Message = fmt.Sprintf("The load can grow to %s times this before %s.", factor, event)
	}
	headroom.Message += p.caveats(past, halfWidth)
	if past.doubtful {
		return loadLimit{headroom: headroom}
	}
	return loadLimit{headroom: headroom, saturating: past.cause}
}

// caveats say what a headroom rests on, where that is not plain.
func (p prober) caveats(past reading, halfWidth float64) string {
	var text string
	if occupancy := p.base.Occupancy(); past.sort == saturationLimit && occupancy.Throttled && !past.doubtful {
		text = " Saturated means that something is " + units.Percent(saturatedThrottled) + " busy, or falling behind."
	}
	if halfWidth > 0 {
		text += " This comes from short simulations, and is good to about " + units.Percent(halfWidth) + "."
	}
	if p.base.Figures().DeadlockUndecided {
		text += " It holds only if the model cannot deadlock, which could not be shown."
	}
	var unjudged []string
	for _, limit := range p.base.Limits() {
		if limit.Percentile != 0 && !p.simulates() {
			unjudged = append(unjudged, limit.Name())
		}
	}
	if len(unjudged) > 0 {
		text += " It may be less, since only a simulation can judge " + strings.TrimSuffix(listSome(unjudged), ".") + "."
	}
	return text
}

// LoadFactor writes a headroom for a person, never rounding it up.
func LoadFactor(factor float64) string { return units.Number(roundDown(factor, 3)) }

func roundDown(value float64, digits int) float64 {
	if value <= 0 {
		return 0
	}
	step := math.Pow(10, math.Floor(math.Log10(value))-float64(digits-1))
	return units.Significant(math.Floor(value/step+1e-9)*step, digits)
}
