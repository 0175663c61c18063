package queueing

// The Auto method for a flat network. It checks every figure that status shows, but for
// the bounds, which follow from the demands alone.

import (
	"context"
	"errors"
	"fmt"
	"math"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/flat"
	"lqn.dev/operator/solver/model"
)

// eventsBesideExact bounds a simulation that only adds percentiles to exact means.
const eventsBesideExact = 3_000_000

const twoRegimes = "Not checked: a station that slows down can keep either a short queue or a long one, and a simulation cannot tell how the time " +
	"divides between them. The system is at risk of collapse. The Exact method can tell, if it can solve the model."

// check is one use of the Auto method, with the last result of each sort.
type check struct {
	*Model
	request flat.Settings
	// short is a simulation that stood in for the analytic answer, and may be the only one that can run.
	analytic, short, simulated *flat.Result
}

func (m *Model) solveAndCheck(ctx context.Context, settings flat.Settings) (*flat.Result, *v1alpha1.Verification, error) {
	c := &check{Model: m, request: settings}
	choice, err := resource.Auto{
		Settings: m.settings, Parts: len(m.network.Stations), Limits: m.limits,
		Analytic: func() (resource.Answer, error) { return c.analyze(ctx) },
		Simulate: func(effort resource.Effort) (resource.Answer, error) { return c.simulate(ctx, effort) },
	}.Choose()
	switch {
	case c.short != nil && errors.As(err, new(*fault.Refusal)):
		return c.short, &v1alpha1.Verification{Verdict: v1alpha1.VerdictUnchecked, Message: "Not checked: " + err.Error() + "."}, nil
	case err != nil:
		return nil, nil, err
	case c.exact() && choice.Verification.Verdict != v1alpha1.VerdictAgreed:
		choice.Verification.Verdict = v1alpha1.VerdictUnchecked
		choice.Verification.Message = string(c.analytic.Algorithm) + " is exact, so its figures stand, though a simulation could not confirm them all."
		if c.simulated != nil && c.simulated.Converged && sameResponses(c.analytic.Workloads, c.simulated.Workloads) {
			resource.CopyPercentiles(c.analytic.Workloads, c.simulated.Workloads)
		}
	case !c.exact() && c.analytic != nil && c.simulated != nil && c.simulated.TwoRegimes:
		// An approximation settles in one of the regimes too, and may be many times out.
		c.analytic.Converged = false
		return c.analytic, &v1alpha1.Verification{Verdict: v1alpha1.VerdictUnchecked, Message: twoRegimes}, nil
	case choice.Method == v1alpha1.MethodSimulation:
		c.keepMaxRates()
		choice.Verification.Message += c.uncheckedMaxRates(c.simulated)
		return c.simulated, choice.Verification, nil
	case choice.Percentiles:
		resource.CopyPercentiles(c.analytic.Workloads, c.simulated.Workloads)
		if !c.exact() {
			choice.Verification.Message += c.uncheckedMaxRates(c.analytic)
		}
	}
	return c.analytic, choice.Verification, nil
}

func (c *check) exact() bool { return c.analytic != nil && c.analytic.Accuracy == flat.Exact }

func (c *check) analyze(ctx context.Context) (resource.Answer, error) {
	result, err := flat.Solve(ctx, c.network, c.request)
	if err != nil {
		return resource.Answer{}, err
	}
	if result.Algorithm.Simulates() {
		c.short = result
		return resource.Answer{}, fault.Refusef("the chain of these limits and locks is too large")
	}
	c.analytic = result
	return c.toCompare(result), nil
}

func (c *check) simulate(ctx context.Context, effort resource.Effort) (resource.Answer, error) {
	if c.exact() && c.settings.MaxEvents == 0 && len(c.request.Percentiles) == 0 {
		// Another run is worth its time only if it can be twice as long.
		if effort.MaxEvents = min(effort.MaxEvents, eventsBesideExact); c.simulated != nil && 2*c.simulated.Events > effort.MaxEvents {
			return c.toCompare(c.simulated), nil
		}
	}
	settings := c.request
	settings.Algorithm, settings.Precision, settings.MaxEvents, settings.MaxRates = flat.FullSimulation, effort.Precision, effort.MaxEvents, !c.exact()
	result, err := flat.Solve(ctx, c.network, settings)
	if err != nil {
		return resource.Answer{}, err
	}
	c.simulated = result
	return c.toCompare(result), nil
}

// sameResponses reports whether a simulation saw the exact response times, so that its percentiles belong beside them.
func sameResponses(exact, simulated []model.WorkloadResult) bool {
	for r, s := range simulated {
		if exact[r].Saturated != s.Saturated || !confirms(s.ResponseSeconds, s.ResponseHalfWidth, exact[r].ResponseSeconds) {
			return false
		}
	}
	return true
}

// confirms reports whether a figure is within twice a simulation's interval, which chance all but never passes.
func confirms(simulated, halfWidth, figure float64) bool {
	const least = 0.01 // the cut of an open chain, and the rounding of a figure that has no noise
	return math.Abs(figure-simulated) <= max(2*halfWidth, least)*simulated
}

// keepMaxRates gives a simulation's result the analytic highest rates that it confirms,
// which have no noise, and those for which it has none of its own.
func (c *check) keepMaxRates() {
	if c.analytic == nil || !c.analytic.Converged {
		return
	}
	for r := range c.simulated.Classes {
		class, rate := &c.simulated.Classes[r], c.analytic.Classes[r].MaxPerSecond
		sameSide := c.analytic.Workloads[r].Saturated == c.simulated.Workloads[r].Saturated
		if class.MaxPerSecond == 0 && sameSide || confirms(class.MaxPerSecond, class.MaxRateHalfWidth, rate) {
			class.MaxPerSecond = rate
		}
	}
}

// uncheckedMaxRates returns a sentence if some published highest rate has no simulated twin.
func (c *check) uncheckedMaxRates(published *flat.Result) string {
	for r := range published.Classes {
		if class := &published.Classes[r]; class.Limited && class.MaxPerSecond > 0 && c.simulated.Classes[r].MaxRateHalfWidth == 0 {
			return " The maxArrivalRate of a class with a limit or a lock is analytic here, and was not checked."
		}
	}
	return ""
}

// toCompare lists the figures that the methods must agree on.
func (m *Model) toCompare(result *flat.Result) resource.Answer {
	answer := resource.Answer{Converged: result.Converged, Workloads: result.Workloads, Events: result.Events}
	for r := range result.Classes {
		answer.Figures = append(answer.Figures, classFigures(&result.Classes[r], result.Workloads[r])...)
	}
	for k := range result.Stations {
		answer.Figures = append(answer.Figures, m.stationFigures(result, k)...)
		answer.Backlog = answer.Backlog || result.Stations[k].Saturated
	}
	for i := range result.Limits {
		answer.Figures = append(answer.Figures, limitFigures(&result.Limits[i])...)
	}
	return answer
}

func classFigures(class *flat.ClassResult, w model.WorkloadResult) []resource.Figure {
	if !class.Limited {
		return nil
	}
	target := resource.Target{Part: "class", Name: w.Name}
	response := resource.NewFigure(target, resource.SortResponse, w.ResponseSeconds, w.ResponseHalfWidth)
	response.Saturated = w.Saturated
	figures := []resource.Figure{
		resource.WaitFigure(response, class.WaitSeconds, class.WaitHalfWidth, 0),
		resource.NewFigure(target, resource.SortBusy, class.Admitted, class.AdmittedHalfWidth),
	}
	if class.MaxPerSecond > 0 {
		flooded := resource.Target{Part: "a full line of class", Name: w.Name}
		figures = append(figures, resource.NewFigure(flooded, resource.SortThroughput, class.MaxPerSecond, class.MaxRateHalfWidth))
	}
	return figures
}

// stationFigures leaves out each class's busy servers and utilization, which are its visits times a constant.
func (m *Model) stationFigures(result *flat.Result, k int) []resource.Figure {
	// minorStay is the share of a response time under which the time at a station does not matter.
	const minorStay = 0.01
	station, name := &result.Stations[k], m.network.Stations[k].Name
	queue := func(of resource.Part, load flat.Load) resource.Figure {
		f := resource.NewFigure(resource.Target{Part: "the queue of " + of, Name: name}, resource.SortBusy, load.QueueLength, load.QueueHalfWidth)
		f.Saturated = load.Saturated
		return f
	}
	whole := resource.Target{Part: resource.Station, Name: name}
	figures := []resource.Figure{
		resource.NewFigure(whole, resource.SortThroughput, station.VisitsPerSecond, station.VisitsHalfWidth),
		resource.NewFigure(whole, resource.SortBusy, station.BusyServers, station.BusyHalfWidth), queue(resource.Station, station.Load),
	}
	if station.Queues {
		figures = append(figures, resource.NewFigure(whole, resource.SortUtilization, station.Utilization, station.BusyHalfWidth))
	}
	for _, v := range station.Visitors {
		w := &result.Workloads[v.Class]
		own := resource.Target{Part: resource.Part(fmt.Sprintf("class %s at station", w.Name)), Name: name}
		figures = append(figures, resource.NewFigure(own, resource.SortThroughput, v.VisitsPerSecond, v.VisitsHalfWidth))
		if w.PerSecond == 0 { // a starved class is wherever it got stuck
			continue
		}
		stay := resource.NewFigure(own, resource.SortResponse, v.ResidenceSeconds, v.ResidenceHalfWidth)
		stay.Saturated, stay.Floor = v.Saturated, minorStay*w.ResponseSeconds
		present := queue(own.Part, v.Load)
		present.Floor = stay.Floor * w.PerSecond
		figures = append(figures, stay, present)
	}
	return figures
}

func limitFigures(limit *flat.LimitResult) []resource.Figure {
	// minorChance is the share of time under which a number of holders is too rare to check to a few percent of itself.
	const minorChance = 0.05
	target := resource.Target{Part: "limit", Name: limit.Name}
	if limit.Lock {
		target.Part = "lock"
	}
	figures := []resource.Figure{
		resource.NewFigure(target, resource.SortUtilization, limit.Utilization, limit.UtilizationHalfWidth),
		resource.NewFigure(target, resource.SortBusy, limit.Admitted, limit.AdmittedHalfWidth),
	}
	for holders, chance := range limit.Distribution {
		state := resource.Target{Part: resource.Part(fmt.Sprintf("the state with %d holding %s", holders, target.Part)), Name: limit.Name}
		f := resource.Figure{Of: state, Sort: resource.SortBusy, Value: chance, Floor: minorChance}
		if limit.DistributionHalfWidths != nil {
			f.Margin = chance * limit.DistributionHalfWidths[holders]
		}
		figures = append(figures, f)
	}
	return figures
}
