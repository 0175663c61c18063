package workflow

// Rounds are independent, so a simulation repeats one until its mean is precise.
// Percentiles and critical paths need more runs than the mean of a large graph
// does, and get them while they are cheap. Budgets count work, never time, so
// that a seed always gives the same figures.

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"lqn.dev/operator/solver/internal/batch"
	"lqn.dev/operator/solver/model"
)

// These are for the default precision, and grow as the square of a finer one.
const (
	defaultPrecision = 0.01
	// wantedRuns are made unless they take more than modestWork, about a second.
	wantedRuns = 20_000
	modestWork = 4e8
	// ampleWork is where a simulation with no budget of events gives up.
	ampleWork = 2e10
)

const (
	// fewestRuns give the 95th percentile. A coarser precision needs fewer.
	fewestRuns = 64
	maxRuns    = 10_000_000
	// tailRuns is the fewest runs beyond a percentile for it to be given.
	tailRuns = 3
)

// Simulate answers any valid workflow by hybrid simulation.
func Simulate(ctx context.Context, m *Model, settings Settings) (*Result, error) {
	p := newPlan(m)
	if p.fixed() {
		return Solve(ctx, m, settings)
	}
	settings.Precision = cmp.Or(settings.Precision, defaultPrecision)
	scale := defaultPrecision * defaultPrecision / (settings.Precision * settings.Precision)
	paces := newContention(p, effort{exactWork: scale * modestWork / 4, exactWorkEach: 2e6, tolerance: 0.03, maxKept: 200_000})
	h := newHybrid(p, paces, settings.Seed)
	runs, err := h.repeat(ctx, settings, scale)
	if err != nil {
		return nil, err
	}
	one, halfWidth := h.mean(len(runs)), halfWidth(runs)
	r := p.result(one, paces)
	r.Runs, r.HalfWidth = len(runs), halfWidth
	r.Notes = append(r.Notes, fmt.Sprintf("Rounds simulated: %d.", r.Runs))
	if halfWidth > settings.Precision {
		r.Converged, r.Notes = false, append(r.Notes, "The budget ran out before the makespan was precise; raise maxEvents or precision.")
	}
	r.setStepIntervals(h.squares)
	slices.Sort(runs)
	var law distribution = runs
	interval := func(p model.Percentile) float64 { return runs.percentileHalfWidth(p.Percent) }
	if one.variance = stat.PopVariance(runs, nil); m.Rounds > 1 && math.Sqrt(one.variance) > 1e-7*one.seconds {
		law = newInverse(one, m.Rounds, runs.logTransform(one.seconds))
		interval = func(p model.Percentile) float64 { return runs.sumHalfWidth(r, p.Seconds) }
	} else {
		for i := range runs {
			runs[i] *= float64(m.Rounds)
		}
	}
	percents := slices.DeleteFunc(slices.Clone(settings.Percents), func(percent float64) bool {
		return float64(r.Runs)*min(percent, 100-percent)/100 < tailRuns
	})
	err = r.describe(ctx, law, percents, settings.Deadlines)
	for i, p := range r.Percentiles {
		r.Percentiles[i].HalfWidth = interval(p)
	}
	return r, err
}

// repeat returns the lengths of as many rounds as the settings call for.
func (h *hybrid) repeat(ctx context.Context, settings Settings, scale float64) (sample, error) {
	fewest := max(batch.Fewest, int(min(scale, 1)*fewestRuns), int(min(100*tailRuns/(100-settings.Needed), maxRuns))+1)
	// A rare long stage must have come up often before its runs' variance means anything.
	for _, step := range h.steps {
		if step.CV2 > 1 {
			fewest = max(fewest, int(50*step.CV2)/step.Copies)
		}
	}
	var runs sample
	for check := fewest; ; {
		seconds, err := h.run(ctx)
		if err != nil {
			return nil, err
		}
		runs = append(runs, seconds)
		spent := h.paces.work > max(scale, 1)*ampleWork
		if settings.MaxEvents > 0 {
			spent = h.events >= settings.MaxEvents
		}
		if spent || len(runs) == maxRuns {
			return runs, nil
		}
		if len(runs) >= check && (float64(len(runs)) >= scale*wantedRuns || h.paces.work >= scale*modestWork) {
			if halfWidth(runs) <= settings.Precision {
				return runs, nil
			}
			check = len(runs) + len(runs)/8
		}
	}
}

// halfWidth treats each run as a batch.
func halfWidth(runs sample) float64 {
	series := make(batch.Series, len(runs))
	for i, seconds := range runs {
		series[i] = batch.Batch{Sum: seconds, Weight: 1}
	}
	return series.IndependentHalfWidth()
}
