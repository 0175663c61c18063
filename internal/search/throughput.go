package search

import (
	"math"
	"slices"
)

// maximizeThroughput finds the cheapest point for each of a series of
// throughputs, closing in on the highest that the budget buys. Unlike climbing
// on throughput, that is not stopped by two resources that limit it at once.
func (s *searcher) maximizeThroughput() {
	const halvings = 10
	rich := s.climb(s.foothold(), math.Inf(1))
	reached := s.construct(rich)
	if reached == nil {
		return
	}
	low, high := reached.PerSecond.Value, rich.PerSecond.Value
	for s.leastPerSecond = high; low < high && high-low > rich.PerSecond.Value/(1<<halvings) && !s.spent(); s.leastPerSecond = (low + high) / 2 {
		if t := s.construct(rich); t != nil && s.affordable(t.cost) {
			low = t.PerSecond.Value
		} else {
			high = s.leastPerSecond
		}
	}
	s.leastPerSecond, s.allowance = 0, len(s.trials)+s.Effort/2
	if s.leader() == nil {
		s.minimizeCost()
	}
	if leader := s.leader(); leader != nil {
		s.climb(leader, s.Budget)
	}
}

// climb moves from a point that meets the objectives to better and better ones that do, within a budget.
func (s *searcher) climb(t *trial, budget float64) *trial {
	for s.excess(t) == 0 && !s.spent() {
		better := func(points []Point) *trial {
			points = slices.DeleteFunc(points, func(point Point) bool { return cheaper(budget, s.costOf(point)) })
			return first(slices.DeleteFunc(s.tryAll(points), func(next *trial) bool {
				return s.excess(next) > 0 || next.PerSecond.Value <= t.PerSecond.Value
			}), s.byMerit)
		}
		next := better(s.jumps(t.point))
		if next == nil {
			next = better(s.swaps(t.point))
		}
		if next == nil {
			break
		}
		t = next
	}
	return t
}

// swaps lists the points with one or two steps more in one dimension, and a
// step more or the fewest steps less that pay for them in another.
func (s *searcher) swaps(point Point) []Point {
	var points []Point
	for up := range point {
		for step := 1; step <= 2 && point[up]+step <= s.top(up); step++ {
			raised := s.moved(point, up, point[up]+step)
			for other := range point {
				if other == up {
					continue
				}
				paid := s.moved(raised, other, point[other]-1)
				for paid[other] > 0 && !s.affordable(s.costOf(paid)) {
					paid[other]--
				}
				points = append(points, paid, s.moved(raised, other, point[other]+1))
			}
		}
	}
	return points
}
