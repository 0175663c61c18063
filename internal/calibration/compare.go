package calibration

// Predictions beside measurements. A column's error is the mean distance between the
// two, as a share of the mean measurement. No interval counts as more than 100% off,
// so that one spike, or one interval that saturates the model, does not decide it.

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sync/atomic"
)

const (
	// comparedWork bounds the flows times the intervals that are solved, of which there are from fewestCompared to mostCompared.
	comparedWork                 = 20_000
	fewestCompared, mostCompared = 10, 500
	mostSimulated                = 20
)

// match is how well one figure is predicted.
type match struct {
	figure    int
	intervals int
	// measured and predicted are means over the intervals that have both, which leaves out those that saturate the model.
	measured, predicted float64
	saturated           int
	error               float64
}

type comparison struct {
	matches []match
	// intervals counts those that were solved.
	intervals int
	notes     []string
}

func (f *fit) compare(ctx context.Context, intervals []int, options Options) (comparison, error) {
	simulate, most := options.Simulate || !f.analytic, min(max(comparedWork/len(f.flows), fewestCompared), mostCompared)
	if simulate {
		most = min(most, mostSimulated)
	}
	var figures, percentiles []int
	for i := range f.figures {
		switch {
		case f.columns[i] == nil || f.figures[i].role == input:
		case !simulate && f.figures[i].role == simulated:
			percentiles = append(percentiles, i)
		default:
			figures = append(figures, i)
		}
	}
	var c comparison
	if intervals = f.solvable(intervals); len(intervals) > most {
		c.notes = append(c.notes, fmt.Sprintf("To save time, %d of the %d intervals are predicted, evenly spaced.", most, len(intervals)))
		intervals = spaced(intervals, most)
	}
	predictions, failures := make([][]float64, len(intervals)), make([]error, len(intervals))
	var done atomic.Int64
	progress := options.ProgressOf("predicting")
	err := inParallel(ctx, len(intervals), func(k int) {
		if predictions[k], failures[k] = f.predict(ctx, intervals[k], figures, simulate); progress != nil {
			progress(float64(done.Add(1)) / float64(len(intervals)))
		}
	})
	var failed []int
	for k, prediction := range predictions {
		if prediction != nil {
			c.intervals++
		} else if failures[k] != nil {
			failed = append(failed, intervals[k])
		}
	}
	for position, i := range figures {
		if m := f.match(i, position, intervals, predictions); m.intervals > 0 {
			c.matches = append(c.matches, m)
		}
	}
	if failure := cmp.Or(failures...); failure != nil {
		c.notes = append(c.notes, "The model could not be solved for "+f.nameLines(failed)+", which the predictions leave out: "+failure.Error()+".")
	}
	if len(percentiles) > 0 {
		c.notes = append(c.notes, "Percentiles are not fitted, and are compared only with --method simulation: "+
			list(percentiles, func(i int) string { return f.figures[i].Name })+".")
	}
	return c, err
}

// predict returns the figures of one interval, or nil if gaps hide its load.
func (f *fit) predict(ctx context.Context, interval int, figures []int, simulate bool) ([]float64, error) {
	l, ok := f.loadOf(ctx, interval, f.values)
	if !ok {
		return nil, nil
	}
	solved, err := f.solve(ctx, l, f.values, simulate)
	if err != nil {
		return nil, err
	}
	predicted := f.read(solved, interval, figures)
	for k, i := range figures {
		if figure := &f.figures[i]; f.isMix(figure) {
			predicted[k] = sum(f.flows[figure.flow].inflows, l.rates, f.valuesIn(interval, f.values))
		}
	}
	return predicted, nil
}

// isMix says whether a figure is part of the mix of requests. The model has only its mean, so only that is compared.
func (f *fit) isMix(figure *figure) bool {
	return figure.role == rate && len(f.flows[figure.flow].inflows) > 0 && !f.steady[figure.flow]
}

func (f *fit) match(figure, position int, intervals []int, predictions [][]float64) match {
	m := match{figure: figure}
	var distance, size float64
	for k, i := range intervals {
		measured := f.columns[figure][i]
		if predictions[k] == nil || isGap(measured) {
			continue
		}
		m.intervals++
		size += measured
		predicted := predictions[k][position]
		if isGap(predicted) {
			m.saturated++
			distance += measured
			continue
		}
		m.measured += measured
		m.predicted += predicted
		distance += min(math.Abs(predicted-measured), measured)
	}
	if f.isMix(&f.figures[figure]) {
		distance = math.Abs(m.predicted - m.measured)
	}
	const nothing = 1e-6
	if size > 0 {
		m.error = min(distance/size, 1)
	} else if m.saturated > 0 || m.predicted > nothing*float64(m.intervals) {
		m.error = 1
	}
	if both := float64(m.intervals - m.saturated); both > 0 {
		m.measured, m.predicted = m.measured/both, m.predicted/both
	} else if m.intervals > 0 {
		m.measured = size / float64(m.intervals)
	}
	return m
}
