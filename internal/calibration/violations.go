package calibration

// The operational laws hold for any system, so measurements that break them are
// wrong, or are not of what their column says.

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"lqn.dev/operator/internal/measurements"
	"lqn.dev/operator/internal/regression"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/fault"
)

const (
	// broken is the relative gap between the two sides of a law that noise does not explain.
	broken = 0.2
	// oftenOverFull is the share of the intervals beyond which utilizations above 100% are no slip.
	oftenOverFull = 0.1
)

func (s *Study) linesOf(intervals []int) []int {
	lines := make([]int, len(intervals))
	for k, i := range intervals {
		lines[k] = s.lines[i]
	}
	return lines
}

func (s *Study) nameLines(intervals []int) string {
	return measurements.NameLines(s.linesOf(intervals))
}

// warn reports the intervals that have one fault, at the first of them, which the message describes.
func (s *Study) warn(intervals []int, format string, args ...any) {
	s.Warnings = append(s.Warnings, measurements.OnLines(s.linesOf(intervals), fmt.Sprintf(format, args...)))
}

func (s *Study) gapsIn(column []float64) []int {
	return slices.DeleteFunc(s.all(), func(i int) bool { return !isGap(column[i]) })
}

func (s *Study) nameGaps(name string, column []float64) {
	if gaps := s.gapsIn(column); len(gaps) > 0 {
		s.warn(gaps, "%s has a gap, so the row is left out of whatever needs it", name)
	}
}

// drop turns some values of a column into gaps, with a warning, and returns how many.
func (s *Study) drop(q measurements.Quantity, column []float64, is func(float64) bool, what string) int {
	intervals := slices.DeleteFunc(s.all(), func(i int) bool { return !is(column[i]) })
	if len(intervals) > 0 {
		s.warn(intervals, "%s, at %s, %s, and is left out", q.Name, format(q.Unit, column[intervals[0]]), what)
	}
	for _, i := range intervals {
		column[i] = math.NaN()
	}
	return len(intervals)
}

// dropImpossible leaves out the values of a figure that no system could give.
func (s *Study) dropImpossible(i int) {
	q, column := s.figures[i].Quantity, s.columns[i]
	s.drop(q, column, func(value float64) bool { return value < 0 }, "is below zero")
	if q.Unit == measurements.Share {
		over := s.drop(q, column, func(value float64) bool { return value > regression.OverFull }, "is above 100%, which breaks the utilization law")
		if over > 1 && float64(over) > oftenOverFull*float64(len(column)) {
			s.overFull[i] = true
		}
	}
}

func (f *fit) checkLaws() {
	rates := f.allRates()
	for _, i := range slices.Sorted(maps.Keys(f.outliers)) {
		figure, intervals := &f.figures[i], f.outliers[i]
		law := "the utilization law: the other intervals' demands do not give it"
		if figure.role == rate {
			law = "the forced flow law: its callers' throughputs do not give it"
		}
		f.warn(intervals, "%s, at %s, breaks %s, and it is left out", figure.Name, format(figure.Unit, f.columns[i][intervals[0]]), law)
	}
	f.nameLeftOut()
	for i := range f.figures {
		figure := &f.figures[i]
		if f.columns[i] != nil && len(figure.stays) > 0 {
			f.checkLittle(i, rates)
		}
		if f.columns[i] != nil && figure.role == rate && f.outliers[i] == nil {
			f.checkFlow(i, rates)
		}
	}
	for w := range f.workloads {
		f.checkResponseTimeLaw(w)
	}
	slices.SortStableFunc(f.Warnings, func(a, b fault.Fault) int { return a.At.Line - b.At.Line })
}

// breaches lists the intervals in which a law's two sides are far apart or, with atMost, the left is far above the right.
func (f *fit) breaches(atMost bool, sides func(k, interval int) (left, right float64)) (intervals []int, firstRight float64) {
	for k, i := range f.intervals {
		left, right := sides(k, i)
		if left > (1+broken)*right || !atMost && right > (1+broken)*left {
			if intervals = append(intervals, i); len(intervals) == 1 {
				firstRight = right
			}
		}
	}
	return intervals, firstRight
}

func (f *fit) checkLittle(i int, rates [][]float64) {
	figure := &f.figures[i]
	intervals, expected := f.breaches(figure.atMost, func(k, interval int) (float64, float64) {
		population := 0.0
		for _, stay := range figure.stays {
			if population += rates[k][stay.flow] * f.at(stay.time, interval); f.grades[stay.flow] != direct {
				population = math.NaN()
			}
		}
		return f.columns[i][interval], population
	})
	if len(intervals) > 0 {
		f.warn(intervals, "%s, at %s, breaks Little's law: throughput times response time is %s",
			figure.Name, units.Number(f.columns[i][intervals[0]]), units.Number(expected))
	}
}

// checkFlow checks a rate that other measured rates fix, with no call count between them.
func (f *fit) checkFlow(i int, rates [][]float64) {
	figure := &f.figures[i]
	inflows := f.flows[figure.flow].inflows
	if len(inflows) == 0 || slices.ContainsFunc(inflows, func(t term) bool { return t.parameter != none || f.grades[t.flow] != direct }) {
		return
	}
	intervals, expected := f.breaches(false, func(k, interval int) (float64, float64) { return f.columns[i][interval], sum(inflows, rates[k], nil) })
	if len(intervals) > 0 {
		f.warn(intervals, "%s, at %s, breaks the forced flow law: what feeds it comes to %s",
			figure.Name, units.PerSecond(f.columns[i][intervals[0]]), units.PerSecond(expected))
	}
}

func (f *fit) checkResponseTimeLaw(w int) {
	path := f.workloads[w].path + ".clients"
	intervals, expected := f.breaches(false, func(_, interval int) (float64, float64) {
		return f.at(path, interval), f.impliedClients(w, interval, math.NaN()) / f.workloads[w].copies
	})
	if len(intervals) > 0 {
		f.warn(intervals, "%s, at %s, breaks the response time law: throughput times the sum of think and response time is %s",
			path, units.Number(f.at(path, intervals[0])), units.Number(expected))
	}
}
