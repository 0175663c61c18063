package search

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

// Excesses that rank the kinds of miss: any overload is worse than any slow response.
const (
	refutedExcess    = 1e-9
	overloadedExcess = 1e6
	failedExcess     = 1e9
)

// trial is a point that has been estimated.
type trial struct {
	Estimate
	point   Point
	cost    float64
	verdict *Verdict
}

func (t *trial) ended(outcome Outcome) bool { return t.verdict != nil && t.verdict.Outcome == outcome }
func (t *trial) undecided() bool            { return t.ended(Likely) || t.ended(Unlikely) }

func (t *trial) worstStrain() float64 {
	worst := 0.0
	for _, strain := range t.Strains {
		worst = max(worst, strain.Value)
	}
	return worst
}

// searcher remembers every trial, so that no point is estimated twice.
type searcher struct {
	Problem
	ctx     context.Context
	trials  []*trial
	byPoint map[string]*trial
	// listed is true when every point that could beat the answer so far has been estimated.
	listed  bool
	checked int
	// spentOnProof is the effort of the checks while a proof was possible,
	// spentWithoutProof that of the others, and leastSpent that of the quickest.
	spentOnProof, spentWithoutProof, leastSpent int64
	// scales correct the estimates' strains, by objective. overestimates has the
	// largest factor by which a check found one too high.
	scales, overestimates map[int]float64
	// leastPerSecond is one more objective, by which most throughput becomes a series of least costs.
	leastPerSecond float64
	// allowance is the number of trials at which polishing stops.
	allowance int
}

func newSearcher(ctx context.Context, problem Problem) *searcher {
	return &searcher{Problem: problem, ctx: ctx, byPoint: map[string]*trial{}, scales: map[int]float64{}, overestimates: map[int]float64{}}
}

func (s *searcher) spent() bool { return len(s.trials) >= s.allowance || s.ctx.Err() != nil }

func (s *searcher) costOf(point Point) float64 {
	cost := 0.0
	for d, position := range point {
		cost += s.Costs[d][position]
	}
	return cost
}

// cheaper allows for rounding in sums of costs.
func cheaper(a, b float64) bool { return a < b-1e-12*math.Abs(a) }

func (s *searcher) affordable(cost float64) bool { return !cheaper(s.Budget, cost) }

// top is a dimension's last position.
func (s *searcher) top(d int) int { return len(s.Costs[d]) - 1 }

// moved returns point with one dimension at another position, kept within the grid.
func (s *searcher) moved(point Point, d, position int) Point {
	point = slices.Clone(point)
	point[d] = min(max(position, 0), s.top(d))
	return point
}

// try returns the trial of a point.
func (s *searcher) try(point Point) *trial { return s.tryAll([]Point{point})[0] }

// tryAll returns the trials of points, estimating the new ones on every core.
func (s *searcher) tryAll(points []Point) []*trial {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	trials := make([]*trial, len(points))
	for i, point := range points {
		var key []byte
		for _, position := range point {
			key = binary.AppendUvarint(key, uint64(position))
		}
		if trials[i] = s.byPoint[string(key)]; trials[i] != nil {
			continue
		}
		t := &trial{point: point, cost: s.costOf(point), Estimate: Estimate{Failed: true}}
		trials[i], s.byPoint[string(key)], s.trials = t, t, append(s.trials, t)
		if s.ctx.Err() == nil {
			group.Go(func() error {
				t.Estimate = s.Estimate(s.ctx, point)
				return nil
			})
		}
	}
	_ = group.Wait() // No goroutine returns an error.
	return trials
}

func (s *searcher) where(wanted func(*trial) bool) []*trial {
	return slices.DeleteFunc(slices.Clone(s.trials), func(t *trial) bool { return !wanted(t) })
}

func (s *searcher) scale(objective int) float64 { return cmp.Or(s.scales[objective], 1) }

// excess is how far a trial is from meeting the objectives: zero if it does.
// Among overloaded points, the one that serves more is nearer.
func (s *searcher) excess(t *trial) float64 {
	excess := 0.0
	for j, strain := range t.Strains {
		excess += max(0, math.Log(strain.Value*s.scale(j)))
	}
	switch {
	case t.ended(Passed):
		excess = 0
	case t.Failed:
		return failedExcess
	case t.Unfit || math.IsInf(excess, 1):
		return overloadedExcess - math.Log(max(t.PerSecond.Value, 1e-300))
	case t.verdict != nil || s.ruledOut(t):
		excess = max(excess, refutedExcess)
	}
	if t.PerSecond.Value < s.leastPerSecond {
		excess += math.Log(s.leastPerSecond / max(t.PerSecond.Value, 1e-300))
	}
	return excess
}

// beats reports whether a is strictly nearer the goal than b, by their estimates.
func (s *searcher) beats(a, b *trial) bool {
	if s.Maximize && a.PerSecond.Value != b.PerSecond.Value {
		return a.PerSecond.Value > b.PerSecond.Value
	}
	return cheaper(a.cost, b.cost)
}

// byMerit orders trials by the goal, and equals by their response times.
func (s *searcher) byMerit(a, b *trial) int {
	switch {
	case s.beats(a, b):
		return -1
	case s.beats(b, a):
		return 1
	}
	return cmp.Or(cmp.Compare(a.ResponseSeconds, b.ResponseSeconds), slices.Compare(a.point, b.point))
}

func (s *searcher) byExcess(a, b *trial) int {
	return cmp.Or(cmp.Compare(s.excess(a), s.excess(b)), s.byMerit(a, b))
}

// estimateRivals estimates every point within the budget that could beat best,
// which may be nil, if they are few enough. It reports whether they were.
func (s *searcher) estimateRivals(best *trial) bool {
	var rivals []Point
	point := make(Point, len(s.Costs))
	// Later dimensions stand at their cheapest, so a cost that is too high ends a branch.
	var list func(d int) bool
	list = func(d int) bool {
		if d == len(point) {
			rivals = append(rivals, slices.Clone(point))
			return len(rivals) <= s.Effort
		}
		for point[d] = range s.Costs[d] {
			if cost := s.costOf(point); !s.affordable(cost) || best != nil && !s.Maximize && !cheaper(cost, best.cost) {
				break
			}
			if !list(d + 1) {
				return false
			}
		}
		point[d] = 0
		return true
	}
	if !list(0) {
		return false
	}
	s.tryAll(rivals)
	return true
}
