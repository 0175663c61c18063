package calibration

// A trial solves the model under one interval's load: its arrival rates, its mix of
// requests, and the number of clients that the response time law, N = X(Z + R), gives.

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/measurements"
	"lqn.dev/operator/internal/resource"
)

const (
	simulatedPrecision = 0.03
	simulatedEvents    = 2_000_000
	// idle stands in for a rate of zero, at which a workload would leave the model.
	idle = 1e-9
	// populationPasses is how often the model's own response time is fed back into the number of clients.
	populationPasses = 2
	// asDeclared is how near the number of clients that the measurements imply must stay to the declared one to be it.
	asDeclared = 0.05
)

// load is what one interval asks of the system.
type load struct {
	interval int
	rates    []float64
	// mix has the counts that differ, in this interval, from their parameters.
	mix map[int]float64
	// clients has the population of each closed workload, in all, or zero for the declared one.
	clients []float64
}

// impliedClients is a closed workload's population by the response time law, or NaN.
func (f *fit) impliedClients(w, interval int, responseSeconds float64) float64 {
	workload := &f.workloads[w]
	if f.drives[w] == nil {
		return math.NaN()
	}
	if measured := f.at(workload.responsePath(), interval); !isGap(measured) {
		responseSeconds = measured
	}
	return f.drives[w][interval] * (f.thinkSeconds(workload, interval) + responseSeconds)
}

// findPopulations finds which closed workloads to leave at their declared number of clients.
func (f *fit) findPopulations() {
	f.fixed = make([]bool, len(f.workloads))
	for w, workload := range f.workloads {
		if workload.setClients == nil || f.byPath[workload.path+".clients"] != nil {
			continue
		}
		var implied []float64
		predicted := resource.Or(workloadStatus(f.baseline, workload.name).ResponseTimeSeconds, 0)
		for _, i := range f.intervals {
			if clients := f.impliedClients(w, i, predicted); clients > 0 {
				implied = append(implied, clients)
			}
		}
		f.fixed[w] = len(implied) == 0 || workload.thinkSeconds == 0 && f.byPath[workload.responsePath()] == nil ||
			math.Abs(median(implied)/(workload.clients*workload.copies)-1) <= asDeclared && relativeSpread(implied) <= asDeclared
		if !f.fixed[w] {
			ends := slices.Compact([]string{fmt.Sprintf("%.0f", slices.Min(implied)/workload.copies), fmt.Sprintf("%.0f", slices.Max(implied)/workload.copies)})
			f.notef("By the response time law, %s had about %s clients; a column %s.clients would say for sure.", workload.name, strings.Join(ends, " to "), workload.path)
		}
	}
}

// hasGap says whether an interval lacks a rate or a size.
func (f *fit) hasGap(interval int, rates []float64) bool {
	return slices.ContainsFunc(rates, isGap) || slices.ContainsFunc(f.counts, func(counts []float64) bool { return counts != nil && isGap(counts[interval]) })
}

// solvable leaves out the intervals whose load is not known, or is more than was served.
func (f *fit) solvable(intervals []int) []int {
	return slices.DeleteFunc(slices.Clone(intervals), func(i int) bool { return f.pinnedAt[i] || f.hasGap(i, f.rates(i, f.values)) })
}

// loadOf returns an interval's load, or false if gaps hide it.
func (f *fit) loadOf(ctx context.Context, interval int, values []float64) (load, bool) {
	l := load{interval: interval, rates: f.rates(interval, values), mix: map[int]float64{}, clients: make([]float64, len(f.workloads))}
	if f.hasGap(interval, l.rates) {
		return l, false
	}
	f.findMix(&l, f.valuesIn(interval, values))
	var guessed []int
	for w, workload := range f.workloads {
		switch measured := f.at(workload.path+".clients", interval); {
		case workload.setClients == nil || f.fixed[w]:
		case !isGap(measured):
			l.clients[w] = max(measured*workload.copies, idle)
		case f.drives[w] == nil:
			return l, false
		default:
			if l.clients[w] = max(f.impliedClients(w, interval, 0), idle); isGap(f.at(workload.responsePath(), interval)) {
				guessed = append(guessed, w)
			}
		}
	}
	for pass := 0; pass < populationPasses && len(guessed) > 0; pass++ {
		solved, err := f.solve(ctx, l, values, !f.analytic)
		if err != nil {
			return l, false
		}
		for _, w := range guessed {
			l.clients[w] = max(f.impliedClients(w, interval, resource.Or(workloadStatus(solved, f.workloads[w].name).ResponseTimeSeconds, 0)), idle)
		}
	}
	return l, true
}

// findMix scales the calls to each flow that does not keep step with its callers, so that it has its measured rate.
func (f *fit) findMix(l *load, values []float64) {
	values = slices.Clone(values)
	for _, n := range f.order {
		if f.measured[n] == nil || f.steady[n] {
			continue
		}
		wanted, given := l.rates[n], 0.0
		for _, t := range f.flows[n].inflows {
			if flow := t.coefficient(values) * l.rates[t.flow]; t.parameter == none {
				wanted -= flow
			} else {
				given += flow
			}
		}
		for _, t := range f.flows[n].inflows {
			if t.parameter != none && given > 0 {
				l.mix[t.parameter] = values[t.parameter] * max(wanted, 0) / given
			}
		}
		for p, value := range l.mix {
			values[p] = value
		}
	}
}

// solve returns the model with the given parameters, solved under a load.
func (f *fit) solve(ctx context.Context, l load, values []float64, simulate bool) (resource.Model, error) {
	m := f.plain.Clone()
	if m.Solver().Method = v1alpha1.MethodAnalytic; simulate {
		m.Solver().Method = v1alpha1.MethodSimulation
	}
	f.resize(m, l.interval)
	for p, value := range f.valuesIn(l.interval, values) {
		if mixed, ok := l.mix[p]; ok {
			value = mixed
		}
		if value != f.parameters[p].declared {
			f.parameters[p].set(m, value)
		}
	}
	for w := range f.workloads {
		f.drive(m, w, l)
	}
	for _, b := range f.backgrounds {
		const leastSeconds = 1e-6
		figure, requests := &f.figures[b.figure], idle
		for _, t := range figure.work {
			requests += l.rates[t.flow]
		}
		// Background work is taken to come in pieces as long as the requests' own.
		figure.host.addLoad(m, b.Value*figure.capacity*f.scale(figure.pool, l.interval), max(sum(figure.work, l.rates, f.values)/requests, leastSeconds))
	}
	return m, m.Predict(ctx, resource.Options{})
}

func (f *fit) drive(m resource.Model, w int, l load) {
	workload := &f.workloads[w]
	perSecond, think := max(l.rates[workload.flow], idle), f.thinkSeconds(workload, l.interval)
	switch clients := l.clients[w] / workload.copies; {
	case workload.setRate != nil:
		if f.drives[w] != nil {
			workload.setRate(m, perSecond)
		}
	case clients == 0:
		workload.setClients(m, workload.clients, think)
	case workload.wholeClients:
		// A longer or shorter think time makes up for the rounding.
		whole := max(1, math.Round(clients))
		workload.setClients(m, whole, max(0, think+(whole-clients)*workload.copies/perSecond))
	default:
		workload.setClients(m, clients, think)
	}
}

// read returns some figures of a model that was solved for an interval, with NaN for those that it lacks.
func (f *fit) read(solved resource.Model, interval int, figures []int) []float64 {
	values := make([]float64, len(figures))
	for k, i := range figures {
		figure := &f.figures[i]
		if values[k] = resource.Or(figure.read(solved), math.NaN()); figure.Unit == measurements.Share {
			values[k] *= f.rounding(figure.pool, interval)
		}
	}
	return values
}

// inParallel calls do for each number below count, on every core, until the context ends.
func inParallel(ctx context.Context, count int, do func(i int)) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i := 0; i < count && ctx.Err() == nil; i++ {
		group.Go(func() error {
			do(i)
			return nil
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
