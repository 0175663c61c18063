// Package simulation solves a layered model by discrete-event simulation. It
// supports every feature of package model, and gives confidence intervals and
// percentiles.
//
// A run is counted in events, never in time on a clock, and the way it is spread
// over cores depends only on the model and the seed. So it repeats exactly.
package simulation

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

const (
	defaultMaxEvents = 300_000_000
	defaultPrecision = 0.01
	// maxReplicas bounds the copies of tasks and processors, each of which is simulated.
	maxReplicas = 200_000
	// spareJobs is the room for requests, beyond four for each client, and maxJobs the most in all.
	spareJobs = 1 << 20
	maxJobs   = 1 << 22
)

// Settings adjust a simulation. The zero value gives the defaults.
type Settings struct {
	Seed uint64
	// MaxEvents is the budget, 300 million by default. An event is one step of one
	// request: the start of an activity, the end of a delay or a slice, or a reply.
	MaxEvents int64
	// Precision is the half-width of the workloads' 95% intervals, as a fraction of
	// their means, at which to stop. The default is 0.01.
	Precision float64
	// Percentiles, such as 99.9, are wanted besides 95 and 99.
	Percentiles []float64
	// Progress, if set, is told now and then what share of the run is done, on the caller's goroutine.
	Progress func(share float64)
}

// Solve simulates a valid model until its workloads' figures reach the precision
// or the budget is spent; the result's first note says which.
//
// Its error is a fault.List that names the tasks if the model deadlocks, a
// *fault.Refusal if the model needs too much memory, or the context's error.
func Solve(ctx context.Context, m *model.Model, settings Settings) (*model.Result, error) {
	return new(Run).Solve(ctx, m, settings)
}

// Run is a simulation that can be taken further. The zero value has not begun.
type Run struct {
	experiment *experiment
}

// Solve is the package's Solve the first time. Later calls, which must have the same model, seed and percentiles,
// go on from where the last ended, to a new precision or budget. That budget includes the events already spent.
func (r *Run) Solve(ctx context.Context, m *model.Model, settings Settings) (*model.Result, error) {
	settings.MaxEvents = cmp.Or(max(settings.MaxEvents, 0), defaultMaxEvents)
	settings.Precision = cmp.Or(max(settings.Precision, 0), defaultPrecision)
	settings.Percentiles = slices.Compact(slices.Sorted(slices.Values(append([]float64{95, 99}, settings.Percentiles...))))
	proceed := (*experiment).resume
	if r.experiment == nil {
		jobLimit, err := checkSize(m)
		if err != nil {
			return nil, err
		}
		r.experiment, proceed = newExperiment(m, settings, jobLimit, nil), (*experiment).run
	}
	x := r.experiment
	x.MaxEvents, x.Precision, x.Progress, x.reported = settings.MaxEvents, settings.Precision, settings.Progress, 0
	verdict, err := proceed(x, ctx)
	if err != nil {
		return nil, err
	}
	return x.result(verdict), nil
}

// checkSize returns how many requests the simulation may hold at once.
func checkSize(m *model.Model) (int, error) {
	var replicas, clients, restless float64
	for _, p := range m.Processors {
		replicas += float64(p.Replicas)
	}
	for _, t := range m.Tasks {
		replicas += float64(t.Replicas)
		if t.Kind == model.Client {
			count := float64(t.Threads) * float64(t.Replicas)
			clients += count
			if t.ThinkSeconds == 0 {
				restless += count
			}
		}
	}
	if replicas > maxReplicas {
		return 0, tooLarge("the model has %.0f replicas of tasks and processors, and a simulation takes at most %d", replicas, maxReplicas)
	}
	if restless > maxJobs/2 {
		return 0, tooManyRequests(maxJobs / 2)
	}
	return int(min(spareJobs+4*clients, maxJobs)), nil
}

func tooManyRequests(limit int) error {
	return tooLarge("the model has more than %d requests in progress at once, too many to simulate", limit)
}

func tooLarge(format string, args ...any) error {
	return &fault.Refusal{Reason: fmt.Sprintf(format, args...), Advice: "use the Analytic method"}
}
