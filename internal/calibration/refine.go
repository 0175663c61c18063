package calibration

// Response times depend on every parameter at once, through queueing. So delays,
// and demands that no utilization shows, are fitted through the analytic solver: by
// Gauss-Newton steps on the logarithms of the times, with what the utilization law
// found as prior knowledge.
//
// The solver's own error does not average out over intervals as noise does. So
// all the intervals of a column together count for no more than one measurement
// with that error, and the intervals of the estimates include it.

import (
	"context"
	"math"
	"slices"

	"lqn.dev/operator/internal/measurements"
	"lqn.dev/operator/internal/regression"
)

const (
	solverError = 0.03
	// unbounded is the error, as a logarithm, of a prediction that is saturated.
	unbounded = -3
	// stepWork bounds the work of one step: flows times parameters times intervals.
	stepWork = 20_000
	// A step uses from fewestRefined to mostRefined intervals.
	fewestRefined, mostRefined = 3, 50
	mostSteps                  = 15
	// nudge is the relative change that measures a slope, and settled the step at which to stop.
	nudge, settled = 0.02, 0.002
	// tangledBelow is the independence under which a vague estimate is blamed on other parameters.
	tangledBelow = 0.3
	// z95 is the half-width of a 95% interval, in standard deviations.
	z95 = 1.96
)

type refinement struct {
	*fit
	// free lists the parameters to fit, and targets the figures to match.
	free, targets []int
	// complete lists the intervals that can be solved, and used those that are.
	complete, used []int
	// shortest is the least of the median measured times, which gives a scale to a parameter at zero.
	shortest float64
}

// point is the model at some values of the parameters.
type point struct {
	values []float64
	// loads and errors are by interval used; an error is log(measured/predicted) by target, or NaN.
	loads  []load
	errors [][]float64
}

func (f *fit) refine(ctx context.Context, progress func(share float64)) error {
	r := refinement{fit: f, shortest: math.Inf(1)}
	if !r.findTargets() {
		return nil
	}
	if !f.analytic {
		f.notef("The analytic method cannot solve this model, so nothing is fitted to response times.")
		return nil
	}
	if slices.ContainsFunc(f.doubts, func(d doubt) bool { return f.figures[d.figure].role == busy }) {
		f.notef("Nothing is fitted to response times, which depend on what the data cannot give.")
		return nil
	}
	if r.complete = f.ofValidSize(spaced(f.solvable(f.recent(f.intervals)), mostRefined)); len(r.complete) == 0 {
		f.notef("The model cannot be solved for any interval, so nothing is fitted to response times.")
		return nil
	}
	// If the times pull a demand away from what utilization showed, the model lacks something, and utilization is the surer guide.
	for _, withKnown := range []bool{true, false} {
		if !r.choose(withKnown) {
			continue
		}
		values, normal, err := r.descend(ctx, progress)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(r.free, func(p int) bool {
			return r.hasPrior(p) && math.Abs(values[p]-f.estimates[p].Value) > f.estimates[p].HalfWidth
		}) {
			r.adopt(values, normal)
			return nil
		}
	}
	if len(r.free) > 0 {
		f.notef("The model is too large to fit to response times; calibrate a part of it at a time.")
	}
	return nil
}

// findTargets reports whether any response time is measured.
func (r *refinement) findTargets() bool {
	for i, figure := range r.figures {
		unexplained := figure.role == busy && slices.ContainsFunc(figure.work, func(t term) bool { return !r.estimates[t.parameter].Separable })
		if r.columns[i] == nil || figure.role != congestion && !unexplained {
			continue
		}
		r.targets = append(r.targets, i)
		if typical := median(slices.DeleteFunc(slices.Clone(r.columns[i]), isGap)); figure.Unit == measurements.Seconds && typical > 0 {
			r.shortest = min(r.shortest, typical)
		}
	}
	return !math.IsInf(r.shortest, 1)
}

func (r *refinement) hasPrior(p int) bool {
	return r.estimates[p].Separable && r.estimates[p].HalfWidth > 0
}

// priorWeight is the inverse of an estimate's variance.
func priorWeight(e regression.Estimate) float64 { return z95 * z95 / (e.HalfWidth * e.HalfWidth) }

// choose picks the parameters and the intervals, and reports whether there are any and the work is within bounds.
func (r *refinement) choose(withKnown bool) bool {
	r.free = nil
	for p, parameter := range r.parameters {
		e := r.estimates[p]
		unknown := !e.Separable && (parameter.sort == delay || parameter.declared > 0 || e.from != "")
		if parameter.sort != count && !r.isBent(p) && (unknown || withKnown && r.hasPrior(p)) {
			r.free = append(r.free, p)
		}
	}
	if len(r.free) == 0 {
		return false
	}
	affordable := stepWork / (len(r.flows) * len(r.free))
	r.used = spaced(r.complete, min(max(affordable, fewestRefined), mostRefined))
	return affordable > 0
}

func (r *refinement) errorsAt(ctx context.Context, l load, values []float64) []float64 {
	errors := make([]float64, len(r.targets))
	var predicted []float64
	if solved, err := r.solve(ctx, l, values, false); err == nil {
		predicted = r.read(solved, l.interval, r.targets)
	}
	for k, i := range r.targets {
		errors[k] = math.NaN()
		if measured := r.columns[i][l.interval]; measured > 0 && !slices.Contains(r.outliers[i], l.interval) {
			if errors[k] = unbounded; predicted != nil && !isGap(predicted[k]) {
				errors[k] = math.Log(measured / max(predicted[k], measured*1e-6))
			}
		}
	}
	return errors
}

func (r *refinement) evaluate(ctx context.Context, values []float64) (point, error) {
	at := point{values: values, loads: make([]load, len(r.used)), errors: make([][]float64, len(r.used))}
	return at, inParallel(ctx, len(r.used), func(k int) {
		at.loads[k], _ = r.loadOf(ctx, r.used[k], values) // one that cannot be found cannot be solved either
		at.errors[k] = r.errorsAt(ctx, at.loads[k], values)
	})
}

// start returns the point to start from. Guesses that saturate the model give no slope to follow, so they are scaled down.
func (r *refinement) start(ctx context.Context) (point, error) {
	values := slices.Clone(r.values)
	for _, p := range r.free {
		if r.estimates[p].from != "" {
			values[p] = r.estimates[p].Value
		}
	}
	for tries := 0; ; tries++ {
		at, err := r.evaluate(ctx, values)
		saturated := slices.DeleteFunc(slices.Clone(at.errors), func(errors []float64) bool { return !slices.Contains(errors, unbounded) })
		if err != nil || 4*len(saturated) <= len(r.used) || tries == 4 {
			return at, err
		}
		for _, p := range r.free {
			if r.estimates[p].from == "" {
				values[p] /= 4
			}
		}
	}
}

// descend returns the best values, and the normal equations there.
func (r *refinement) descend(ctx context.Context, progress func(float64)) ([]float64, *regression.Normal, error) {
	at, err := r.start(ctx)
	for step := 1; err == nil; step++ {
		if progress != nil {
			progress(float64(step) / mostSteps)
		}
		weights := r.weights(at)
		var slopes [][][]float64
		if slopes, err = r.slopes(ctx, at); err != nil {
			break
		}
		damped := r.equations(at, weights, slopes)
		for k, p := range r.free {
			damped.Pull(k, at.values[p], math.Pow(4*max(at.values[p], r.shortest), -2))
		}
		var next point
		if next, err = r.search(ctx, at, damped.Solve(), weights); err != nil {
			break
		}
		moved := slices.ContainsFunc(r.free, func(p int) bool {
			return math.Abs(next.values[p]-at.values[p]) > settled*max(at.values[p], nudge*r.shortest)
		})
		if !moved || step == mostSteps {
			return next.values, r.equations(at, weights, slopes), nil
		}
		at = next
	}
	return nil, nil, err
}

// weights returns the inverse variance of each error. Those far beyond their column's usual count for less, after Huber.
func (r *refinement) weights(at point) [][]float64 {
	weights := make([][]float64, len(at.errors))
	for k := range weights {
		weights[k] = make([]float64, len(r.targets))
	}
	for c := range r.targets {
		var errors []float64
		for _, row := range at.errors {
			if !isGap(row[c]) {
				errors = append(errors, row[c])
			}
		}
		if len(errors) == 0 {
			continue
		}
		spread := max(regression.Spread(errors), solverError)
		for k, row := range at.errors {
			if !isGap(row[c]) {
				weights[k][c] = min(1, 2*spread/math.Abs(row[c])) / (spread*spread + float64(len(errors))*solverError*solverError)
			}
		}
	}
	return weights
}

// slopes returns, by interval, target and free parameter, the slope of the prediction's logarithm.
func (r *refinement) slopes(ctx context.Context, at point) ([][][]float64, error) {
	slopes := make([][][]float64, len(r.used))
	return slopes, inParallel(ctx, len(r.used), func(k int) {
		slopes[k] = make([][]float64, len(r.targets))
		for c := range slopes[k] {
			slopes[k][c] = make([]float64, len(r.free))
		}
		for column, p := range r.free {
			values, step := slices.Clone(at.values), nudge*max(at.values[p], nudge*r.shortest)
			values[p] += step
			for c, after := range r.errorsAt(ctx, at.loads[k], values) {
				const rounding = 2e-5
				if change := at.errors[k][c] - after; math.Abs(change) > rounding && after != unbounded && at.errors[k][c] != unbounded {
					slopes[k][c][column] = change / step
				}
			}
		}
	})
}

// equations returns those of the problem made linear at a point.
func (r *refinement) equations(at point, weights [][]float64, slopes [][][]float64) *regression.Normal {
	normal := regression.NewNormal(len(r.free))
	for k, errors := range at.errors {
		for c, target := range errors {
			if weights[k][c] == 0 {
				continue
			}
			for column, p := range r.free {
				target += slopes[k][c][column] * at.values[p]
			}
			normal.Add(slopes[k][c], target, weights[k][c])
		}
	}
	for column, p := range r.free {
		if e := r.estimates[p]; r.hasPrior(p) {
			normal.Pull(column, e.Value, priorWeight(e.Estimate))
		}
	}
	return normal
}

func (r *refinement) loss(at point, weights [][]float64) float64 {
	loss := 0.0
	for k, errors := range at.errors {
		for c, e := range errors {
			if weights[k][c] > 0 {
				loss += weights[k][c] * e * e
			}
		}
	}
	for _, p := range r.free {
		if e := r.estimates[p]; r.hasPrior(p) {
			gap := at.values[p] - e.Value
			loss += priorWeight(e.Estimate) * gap * gap
		}
	}
	return loss
}

// search goes as far towards a goal as improves the fit, halving the step, or stays put.
func (r *refinement) search(ctx context.Context, from point, goal []float64, weights [][]float64) (point, error) {
	for step := 1.0; step > 0.02; step /= 2 {
		values := slices.Clone(from.values)
		for column, p := range r.free {
			values[p] += step * (goal[column] - values[p])
		}
		if to, err := r.evaluate(ctx, values); err != nil || r.loss(to, weights) < r.loss(from, weights) {
			return to, err
		}
	}
	return from, nil
}

// adopt judges the estimates of the parameters on which the times had some bearing.
func (r *refinement) adopt(values []float64, normal *regression.Normal) {
	variances, independence := normal.Variances(), normal.Independence()
	estimates := make([]regression.Estimate, len(r.free))
	var tangled []int
	for column, p := range r.free {
		e := regression.Estimate{Value: values[p], HalfWidth: z95 * math.Sqrt(variances[column]), Separable: true}
		if !r.hasPrior(p) && !math.IsInf(e.HalfWidth, 1) && e.HalfWidth > vague*e.Value && independence[column] < tangledBelow {
			if e.Separable = false; r.estimates[p].from == "" {
				tangled = append(tangled, p)
			}
		}
		estimates[column] = e
	}
	if len(tangled) > 0 {
		r.tangles = append(r.tangles, tangle{parameters: tangled, from: "response times"})
	}
	for column, p := range r.free {
		const sharper = 0.8
		switch e, before := estimates[column], r.estimates[p]; {
		case math.IsInf(e.HalfWidth, 1), before.from != "" && !e.Separable, r.hasPrior(p) && e.HalfWidth > sharper*before.HalfWidth:
			continue
		case before.from != "":
			r.judge(p, e, before.from+" and response times")
		default:
			r.judge(p, e, "response times")
		}
		r.estimates[p].fromTimes = true
	}
}
