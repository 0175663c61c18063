package search

// Which points get the slow check, and how much of it. First come the leaders,
// until one passes. Then come the winner's cheaper neighbours, and every other
// point that could beat it and that its estimate does not rule out. Last come a
// few that only an approximation rules out.

import (
	"cmp"
	"math"
	"slices"
)

const (
	// maxLeaders bounds the rounds of exploring, each of which may take Effort estimates.
	maxLeaders = 40
	// patience is how many checks in a row may fail to decide a leader or, when
	// there are too many doubtful points to check all, to find a better point.
	patience = 4
	// mostSpotChecks is how many points that an approximation rules out are checked all the same, before a proof rests on it.
	mostSpotChecks = 8
	// withoutProof divides CheckEffort once no proof is possible, since what is
	// left to gain is a margin of a percent or two.
	withoutProof = 40
	// One check gets a third of the effort that is left. With none left, a leader
	// or a neighbour still gets this much of the whole.
	shareOfOneCheck, leastShare = 3, 256
)

func (s *searcher) checkLeaders() {
	for round, undecided := 0, 0; round < maxLeaders && undecided < patience && s.ctx.Err() == nil; round++ {
		s.explore()
		leader := s.leader()
		if leader == nil || leader.verdict != nil || s.effortLeft(leader) <= 0 && s.winner() != nil {
			return
		}
		if s.check(leader, leader); leader.undecided() {
			undecided++
		} else {
			undecided = 0
		}
	}
}

// settleDoubts checks the points that could beat the winner, likeliest first.
func (s *searcher) settleDoubts() {
	best := s.winner()
	s.listed = s.estimateRivals(best)
	for fruitless := 0; s.ctx.Err() == nil; fruitless++ {
		candidates := s.neighbours(best)
		if doubtful, left := s.doubtful(best), s.effortLeft(best); left > 0 && (fruitless < patience || int64(len(doubtful))*s.leastSpent <= left) {
			candidates = append(candidates, doubtful...)
		} else if left <= -s.CheckEffort/withoutProof { // even the neighbours must end
			return
		}
		if len(candidates) == 0 {
			candidates = s.spotChecks(best)
		}
		if len(candidates) == 0 {
			return
		}
		s.check(slices.MinFunc(candidates, s.byExcess), best)
		if winner := s.winner(); winner != best {
			best, fruitless, s.listed = winner, -1, s.estimateRivals(winner)
		}
	}
}

// neighbours lists the unchecked points that are one step cheaper than best and
// would beat it. They are checked however far their estimates are from the
// limits, since they show how good the estimates are where it matters most.
func (s *searcher) neighbours(best *trial) []*trial {
	if best == nil {
		return nil
	}
	var points []Point
	for d, position := range best.point {
		points = append(points, s.moved(best.point, d, position-1))
	}
	return slices.DeleteFunc(s.tryAll(points), func(t *trial) bool { return t.verdict != nil || t.Certain || !s.beats(t, best) })
}

// spotChecks lists the unchecked ones among the nearest misses that would beat best, and that only an
// approximation rules out. Neighbours alone may not show its error, as where scenarios have nothing in common.
func (s *searcher) spotChecks(best *trial) []*trial {
	if !s.provable(best) || len(s.doubtful(best)) > 0 {
		return nil
	}
	missing := s.where(func(t *trial) bool {
		return t.Approximate && !t.Unfit && s.affordable(t.cost) && s.ruledOut(t) && (best == nil || s.beats(t, best))
	})
	slices.SortStableFunc(missing, func(a, b *trial) int { return cmp.Compare(a.worstStrain(), b.worstStrain()) })
	return slices.DeleteFunc(missing[:min(len(missing), mostSpotChecks)], func(t *trial) bool { return t.verdict != nil })
}

// doubtful lists the unchecked points that could beat best, and that their estimates do not rule out.
func (s *searcher) doubtful(best *trial) []*trial {
	return s.where(func(t *trial) bool {
		return t.verdict == nil && s.affordable(t.cost) && !s.ruledOut(t) && (best == nil || s.beats(t, best) || s.mayOutrun(t, best))
	})
}

// undecided lists the checked points that could still beat best.
func (s *searcher) undecided(best *trial) []*trial {
	return s.where(func(t *trial) bool {
		return t != best && (t.undecided() && (best == nil || s.beats(t, best)) || (t.undecided() || t.ended(Passed)) && s.mayOutrun(t, best))
	})
}

// mayOutrun reports whether t could have clearly more throughput than a checked point, where that is the goal.
func (s *searcher) mayOutrun(t, best *trial) bool {
	if !s.Maximize || best == nil || best.verdict == nil {
		return false
	}
	most := t.PerSecond.Most
	if t.verdict != nil {
		most = t.verdict.PerSecond.Most
	}
	return most > toBeat(best)
}

func toBeat(best *trial) float64 { return best.verdict.PerSecond.Least * (1 + ThroughputTolerance) }

// ruledOut reports whether an estimate misses an objective by more than it can
// be wrong, and by more than twice the most that a check has found one too high.
func (s *searcher) ruledOut(t *trial) bool {
	if t.Failed || t.Unfit {
		return t.Certain
	}
	for j, strain := range t.Strains {
		if over := max(1, s.overestimates[j]); strain.Least > 1 && strain.Value > over*over {
			return true
		}
	}
	return false
}

// provable reports whether best, the answer so far, may yet be proven.
func (s *searcher) provable(best *trial) bool { return s.listed && len(s.undecided(best)) == 0 }

// effortLeft is what further checks may spend, with best as the answer so far.
func (s *searcher) effortLeft(best *trial) int64 {
	if s.provable(best) {
		return s.CheckEffort - s.spentOnProof
	}
	return s.CheckEffort/withoutProof - s.spentWithoutProof
}

// check runs the slow check on t, with best as the answer so far.
func (s *searcher) check(t, best *trial) {
	spent := &s.spentWithoutProof
	if s.provable(best) {
		spent = &s.spentOnProof
	}
	request := Request{Point: t.point, Effort: max(s.effortLeft(best)/shareOfOneCheck, s.CheckEffort/leastShare)}
	if s.mayOutrun(t, best) && !s.beats(t, best) {
		request.ToBeatPerSecond = toBeat(best)
	}
	verdict := s.Check(s.ctx, request)
	t.verdict = &verdict
	if s.checked++; s.checked == 1 || verdict.Spent < s.leastSpent {
		s.leastSpent = verdict.Spent
	}
	*spent += max(verdict.Spent, 1)
	s.learn(t)
}

// learn corrects the estimates by how far off a check found them. Where the point
// did not lose, it goes by the worst that the figure can be, so that the next
// leader is one that a check can tell from the limit.
func (s *searcher) learn(t *trial) {
	for j, estimated := range t.Strains {
		checked := Figure{Value: math.Inf(1), Most: math.Inf(1)}
		if j < len(t.verdict.Strains) {
			checked = t.verdict.Strains[j]
		}
		if over := estimated.Value / checked.Most; usableRatio(over) {
			s.overestimates[j] = max(s.overestimates[j], over)
		}
		ratio := checked.Most / estimated.Value
		if t.ended(Lost) {
			ratio = checked.Value / estimated.Value
		}
		switch {
		case usableRatio(ratio):
			s.scales[j] = ratio
		case !t.ended(Passed) && math.IsInf(ratio, 1) && estimated.Value > 0:
			// The check found the point overloaded, or could not tell: ask for a margin.
			s.scales[j] = max(s.scale(j), min(1.05/estimated.Value, 1.25*s.scale(j)))
		}
	}
}

func usableRatio(ratio float64) bool { return ratio > 0 && ratio < math.Inf(1) }
