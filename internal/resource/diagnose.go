package resource

// Headroom and remedies come from solving changed copies of a model. The copies
// are solved by the method that gave the published figures, so that the two can
// be compared, and each answer names the method that it rests on.

import (
	"context"
	"errors"

	"golang.org/x/sync/errgroup"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/graph"
	"lqn.dev/operator/solver/diagnosis"
	"lqn.dev/operator/solver/fault"
)

// Explainer is what a model can say about itself once Predict has succeeded.
// Its methods may be called from several goroutines at once.
type Explainer interface {
	Model
	// Variant is a Clone to change and solve again, with any source already read.
	Variant() Explainer
	// Limits are the objectives, in the order of the verdicts.
	Limits() []Limit
	// Figures are what those were judged by.
	Figures() Figures
	// Occupancy says how full the system is.
	Occupancy() Occupancy
	// Proposals are the single changes worth solving, the most promising first.
	// A larger model has fewer.
	Proposals() []Proposal
	// Bounds describes each workload, in the order of the status. A model with no load to scale has none.
	Bounds() []diagnosis.Bound
	// Breakdown splits each response time, lumping what takes less than minShare of it.
	Breakdown(minShare float64) []diagnosis.Part
	// Graph says what calls what.
	Graph() graph.Graph
}

// Occupancy is how full a system is.
type Occupancy struct {
	// Utilization is the highest of any limited resource.
	Utilization float64
	// Fullest is that resource, in a kind of model where it may not be the bottleneck.
	Fullest v1alpha1.Bottleneck
	// CappedGroups has, by processor, the fair-share group whose cap is fuller than
	// the cores. Such a processor counts as being as busy as that cap.
	CappedGroups map[string]string
	// Unbounded is true when some queue grows without bound.
	Unbounded bool
	// OverCapacity is true when open arrivals bring some resource more work than it could do if nothing ever waited.
	OverCapacity bool
	// Throttled is true when clients or a queue limit hold the load back as the
	// system fills, so that utilization only creeps towards 1.
	Throttled bool
}

// nearlyFull is the utilization from which a resource holds a system back.
const nearlyFull = 0.9

// Full reports whether the system has little or no room to spare.
func (o Occupancy) Full() bool { return o.Unbounded || o.Utilization >= nearlyFull }

// diagnose adds headroom and remedies to a model that has its figures.
func diagnose(ctx context.Context, m Explainer, options Options) error {
	if m.Solver().NoDiagnosis || !m.Status().Solver.Converged {
		return nil
	}
	var limit loadLimit
	var trials []trial
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() (err error) {
		limit, err = firstAnswer(ctx, probers(m, options, judgesPercentile), prober.headroom)
		return err
	})
	group.Go(func() (err error) {
		trials, err = firstAnswer(ctx, probers(m, options, missesPercentile), prober.trials)
		return err
	})
	if err := group.Wait(); err != nil {
		return err
	}
	prediction := m.Prediction()
	prediction.Headroom, prediction.Remedies = limit.headroom, remediesAmong(trials)
	if blamer, ok := m.(Blamer); ok && prediction.Bottleneck != nil {
		prediction.Bottleneck = confirmBottleneck(blamer, limit, trials)
	}
	return nil
}

// A copy is one of a dozen or so, so it gets a fraction of the effort of the published figures.
const (
	probePrecision = 0.015
	probeStates    = 20_000
	// A simulated copy gets eventsPerPart for each part, as if it had from fewParts to manyParts.
	eventsPerPart, fewParts, manyParts = 150_000, 20, 100
	// eventsPerLoss, over the share that may be lost, counts about a thousand losses at that limit, at ten events a request.
	eventsPerLoss, mostLossEvents = 10_000, 20_000_000
)

// UnreachablePrecision makes a simulation spend its whole budget.
const UnreachablePrecision = 0.0001

// prober solves changed copies of a solved model by one method.
type prober struct {
	base   Explainer
	method v1alpha1.Method
	// parts counts the tasks, shared processors or stations.
	parts int
	// lossEvents is the length of a simulation that can judge the model's losses, and zero if it has none.
	lossEvents int64
	options    Options
}

// probers returns the ways to solve copies, best first. The best is the
// published method, or simulation if some percentile's verdict needs it. The
// analytic method stands in where a copy's Markov chain is too large, or the
// model too large for short simulations. Where Auto had to simulate a bounded
// queue, a small chain is tried first, since a simulation counts rare losses slowly.
func probers(m Explainer, options Options, needsSimulation func(v1alpha1.ObjectiveStatus) bool) []prober {
	p := prober{base: m, method: m.Status().Solver.Method, parts: len(m.Graph().Nodes), options: options}
	for _, allowed := range allowances(m) {
		p.lossEvents = max(p.lossEvents, int64(min(eventsPerLoss/max(allowed.share, rarestLoss), mostLossEvents)))
	}
	if p.method == v1alpha1.MethodExact {
		return []prober{p, p.by(v1alpha1.MethodAnalytic), p.by(v1alpha1.MethodSimulation)}
	}
	needed := false
	for i, limit := range m.Limits() {
		verdict := m.Prediction().Objectives[i]
		simulated := verdict.Predicted != nil || m.Status().Solver.Verification != nil // a saturated workload has no figure
		if limit.Percentile != 0 && simulated && needsSimulation(verdict) {
			p.method, needed = v1alpha1.MethodSimulation, true
		}
	}
	if p.simulates() && p.large() && !needed {
		return []prober{p.by(v1alpha1.MethodAnalytic), p}
	}
	if p.simulates() && !needed && m.Status().Solver.Verification != nil && p.lossEvents > 0 {
		return []prober{p.by(v1alpha1.MethodExact), p}
	}
	return []prober{p}
}

func judgesPercentile(verdict v1alpha1.ObjectiveStatus) bool { return verdict.Met != nil }
func missesPercentile(verdict v1alpha1.ObjectiveStatus) bool { return !Or(verdict.Met, true) }

func (p prober) by(method v1alpha1.Method) prober {
	p.method = method
	return p
}

func (p prober) large() bool     { return p.parts > manyParts }
func (p prober) simulates() bool { return p.method == v1alpha1.MethodSimulation }

// firstAnswer asks each prober in turn. Where none can solve the copies, there is no answer and no error.
func firstAnswer[T any](ctx context.Context, probers []prober, ask func(prober, context.Context) (T, error)) (none T, _ error) {
	for _, p := range probers {
		if answer, err := ask(p, ctx); !unsolvable(err) {
			return answer, err
		}
	}
	return none, nil
}

// unsolvable reports whether an error is about the model, and not an interruption.
func unsolvable(err error) bool {
	return errors.As(err, new(*fault.Refusal)) || errors.As(err, new(fault.List))
}

// deadlockError says that a changed model can deadlock, whether or not its solve ran into that.
type deadlockError struct{ v1alpha1.Deadlock }

func (e *deadlockError) Error() string { return e.Message }

// solve returns a copy with one change, solved.
func (p prober) solve(ctx context.Context, change Change) (Explainer, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	variant := p.base.Variant()
	solver := variant.Solver()
	solver.Method, solver.Precision = p.method, max(solver.Precision, probePrecision)
	solver.MaxEvents, solver.MaxStates = atMost(solver.MaxEvents, eventsPerPart*int64(min(max(p.parts, fewParts), manyParts))), atMost(solver.MaxStates, probeStates)
	if p.lossEvents > 0 && p.simulates() {
		solver.Precision, solver.MaxEvents = UnreachablePrecision, max(solver.MaxEvents, atMost(p.base.Solver().MaxEvents, p.lossEvents))
	}
	if err := change.Apply(variant); err != nil {
		return nil, fault.List{{Message: err.Error()}}
	}
	err := variant.Predict(ctx, Options{})
	if risks := variant.Deadlocks(); len(risks) > 0 && ctx.Err() == nil {
		return nil, &deadlockError{risks[0]}
	}
	return variant, err
}

// atMost caps a setting whose zero is a larger default.
func atMost[T int32 | int64](setting, most T) T {
	if setting == 0 {
		return most
	}
	return min(setting, most)
}

// usable reports whether a copy's figures mean something. A simulation near
// saturation may miss its precision and still tell which side of a limit it is on.
func usable(m Explainer) bool {
	const widest = 0.25
	solver := m.Status().Solver
	if solver.Converged || solver.Method != v1alpha1.MethodSimulation {
		return solver.Converged
	}
	_, response := uncertainty(m.Prediction())
	return response > 0 && response <= widest
}

// uncertainty is the 95% interval of the total throughput, and the widest of the response times, as fractions.
func uncertainty(prediction *v1alpha1.Prediction) (throughput, response float64) {
	response = prediction.ResponseTimeHalfWidth
	for _, w := range prediction.Workloads {
		if w.Throughput > 0 {
			throughput += w.ThroughputHalfWidth * w.Throughput / *prediction.Throughput
		}
		response = max(response, w.ResponseTimeHalfWidth)
	}
	return throughput, response
}

func (p prober) report(task string, share float64) {
	if p.options.Progress != nil {
		p.options.Progress(task, share)
	}
}
