// Package search finds the best point of a grid that may be far too large to
// list. Quick estimates lead it, and a slow check has the last word on a winner.
//
// Nothing here takes it on trust that more of a resource is better: that only
// guides where to look. An answer is proven only when every point that would
// beat it is known to miss an objective, by a check or by an estimate that is
// further from the limit than it can be wrong. The search counts solves and
// the effort of checks, never time, so it repeats exactly.
package search

import (
	"context"
	"slices"
)

// ThroughputTolerance is the share by which a point must have more throughput than
// the answer to undo a proof. No finite simulation can order two points that are equal.
const ThroughputTolerance = 0.02

// Point gives each dimension's position.
type Point []int

// Figure is a value with the least and the most that it can truly be.
type Figure struct{ Least, Value, Most float64 }

// Estimate is what the quick method says of a point.
type Estimate struct {
	// Failed marks a point that has no figures, and Unfit one that would not do
	// whatever its strains, as when a queue grows without bound.
	Failed, Unfit bool
	// Certain says that no check could change Failed or Unfit.
	Certain bool
	// Approximate says that the ranges of its figures come from experience of other models.
	Approximate bool
	// Strains has each objective's figure as a multiple of its limit: at most 1 if it
	// is met. One that only a check can judge has a Least of zero, and a Value that
	// need only rise and fall with the true one.
	Strains         []Figure
	PerSecond       Figure
	ResponseSeconds float64
	// Relieving lists the dimensions that belong to the bottleneck.
	Relieving []int
}

// Outcome is how a check ended.
type Outcome int

const (
	// Lost is for a point that clearly misses an objective, or has too little throughput to win.
	Lost Outcome = iota
	// Passed is for one that clearly meets every objective.
	Passed
	// Likely and Unlikely are for one that the check could not decide, by the side on which its figures lie.
	Likely
	Unlikely
)

// Request is what a check is asked to do.
type Request struct {
	Point Point
	// Effort is the most that it may spend.
	Effort int64
	// ToBeatPerSecond is the throughput that the point must pass to be of interest.
	ToBeatPerSecond float64
}

// Verdict is what the slow check says of a point.
type Verdict struct {
	Outcome Outcome
	// Strains is empty if the check gave no figures.
	Strains   []Figure
	PerSecond Figure
	Spent     int64
}

// Problem is a grid and a goal.
type Problem struct {
	// Costs has, for each dimension, the cost of each position, in rising order.
	Costs [][]float64
	// Budget is the highest cost allowed, which may be infinite.
	Budget float64
	// Maximize asks for the most throughput, and then the least cost. Otherwise cost alone counts.
	Maximize bool
	// Effort is how many estimates may go to a proof, and again to polishing.
	Effort int
	// CheckEffort is what all checks together may spend on a proof, in a unit of the caller's.
	CheckEffort int64
	// Estimate is called from several goroutines.
	Estimate func(context.Context, Point) Estimate
	Check    func(context.Context, Request) Verdict
}

// Result is the end of a search.
type Result struct {
	// Best is nil if no point passed or is likely to. Nearest then came closest, unless it too is nil.
	Best, Nearest Point
	// Confirmed is false for a Best that is only likely to meet the objectives.
	Confirmed bool
	// Proven is true if Best is confirmed and every point that would beat it misses
	// an objective or, with no Best, if every point within the budget does.
	Proven bool
	// Exhausted is true if no point that could beat Best is left to estimate or to check.
	Exhausted bool
	// Undecided lists the points that could beat Best, and that their checks could not decide, best first.
	Undecided []Point
	// Estimated lists the points that were estimated, in order.
	Estimated []Point
	Checked   int
}

// Solve searches. Its only error is the context's.
func Solve(ctx context.Context, problem Problem) (Result, error) {
	s := newSearcher(ctx, problem)
	s.checkLeaders()
	s.settleDoubts()
	best := s.winner()
	result := Result{Confirmed: best != nil, Checked: s.checked}
	if best == nil {
		best = first(s.where(func(t *trial) bool { return t.ended(Likely) }), s.byMerit)
	}
	s.traceFrontier(best)
	undecided := slices.SortedFunc(slices.Values(s.undecided(best)), s.byMerit)
	result.Exhausted = s.estimateRivals(best) && len(s.doubtful(best))+len(s.neighbours(best)) == 0
	result.Proven = result.Exhausted && len(undecided)+len(s.spotChecks(best)) == 0 && result.Confirmed == (best != nil)
	if best != nil {
		result.Best = best.point
	} else if nearest := s.nearest(); nearest != nil {
		result.Nearest = nearest.point
	}
	for _, t := range undecided {
		result.Undecided = append(result.Undecided, t.point)
	}
	for _, t := range s.trials {
		result.Estimated = append(result.Estimated, t.point)
	}
	return result, ctx.Err()
}

// explore looks for a better leader, by the estimates as the checks so far correct them.
func (s *searcher) explore() {
	s.allowance = len(s.trials) + s.Effort
	if s.listed = s.estimateRivals(nil); s.listed {
		return
	}
	if s.Maximize {
		s.maximizeThroughput()
	} else {
		s.minimizeCost()
	}
	s.listed = s.estimateRivals(s.leader())
}

// leader is the best point that passed, or is expected to.
func (s *searcher) leader() *trial {
	return first(s.where(func(t *trial) bool {
		return s.affordable(t.cost) && s.excess(t) == 0
	}), s.byMerit)
}

// winner is the best point that passed. The estimates order those whose checks show no difference in throughput.
func (s *searcher) winner() *trial {
	passed, surePerSecond := s.where(func(t *trial) bool { return t.ended(Passed) }), 0.0
	for _, t := range passed {
		surePerSecond = max(surePerSecond, t.verdict.PerSecond.Least)
	}
	return first(slices.DeleteFunc(passed, func(t *trial) bool { return s.Maximize && t.verdict.PerSecond.Most < surePerSecond }), s.byMerit)
}

func (s *searcher) nearest() *trial {
	return first(s.where(func(t *trial) bool { return !t.Failed && s.affordable(t.cost) }), s.byExcess)
}

func first(trials []*trial, compare func(a, b *trial) int) *trial {
	if len(trials) == 0 {
		return nil
	}
	return slices.MinFunc(trials, compare)
}
