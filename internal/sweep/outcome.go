package sweep

// The status of a search, and the words for what it has and has not shown.

import (
	"fmt"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/search"
	"lqn.dev/operator/internal/units"
)

func (s *searcher) status(result search.Result) *v1alpha1.ModelSweepStatus {
	status := &v1alpha1.ModelSweepStatus{
		TotalPoints: int64(len(result.Estimated)), CompletedPoints: int64(len(result.Estimated)),
		Search: &v1alpha1.SearchStatus{Proven: result.Proven, SimulatedPoints: int64(result.Checked)},
	}
	status.Solver = &v1alpha1.SolverStatus{Method: s.guide, Converged: true}
	var front frontier
	for _, point := range result.Estimated {
		front.add(s.finding(point).point)
	}
	status.Frontier = front.thinned()
	for _, point := range result.Undecided[:min(len(result.Undecided), maxListed)] {
		status.Undecided = append(status.Undecided, s.finding(point).point)
	}
	if result.Best == nil {
		s.describeFailure(result, status)
		return status
	}
	best := s.finding(result.Best)
	status.Best, status.Solver.Method, status.Search.Confirmed = &best.point, best.point.Method, &result.Confirmed
	result.Proven = result.Proven && !best.deadlockUndecided
	status.Search.Proven, status.Search.Message = result.Proven, s.sweep.Describe(status.Best)+" is "+s.claim(result, best.basis)
	if result.Confirmed && best.point.ObjectivesMet == nil {
		status.Solver.Notes = []string{"The model has no objectives, so any point will do that " + s.fitness() + "."}
	}
	return status
}

func (s *searcher) fitness() string {
	if s.goal == v1alpha1.MaximizeThroughput {
		return "cannot deadlock"
	}
	return "is not overloaded, cannot deadlock, and drops at most " + units.Percent(resource.MaxDroppedShare) + " of any entry's requests"
}

// claim says what the winner is, and how far that is shown.
func (s *searcher) claim(result search.Result, basis string) string {
	found := fmt.Sprintf("the best found in %d solves. %s ", len(result.Estimated), basis)
	switch {
	case result.Proven && s.goal == v1alpha1.MaximizeThroughput:
		return "the point with the most throughput" + s.withinBudget() + " that meets the objectives. Proven: no other that meets them has over " +
			units.Percent(search.ThroughputTolerance) + " more. " + basis
	case result.Proven:
		return "the cheapest point that meets the objectives. Proven: every cheaper point was solved, and clearly will not do. " + basis
	case s.finding(result.Best).deadlockUndecided:
		return found + "Not proven: a deadlock at one of its locks or barriers could not be ruled out."
	case !result.Exhausted:
		return found + "Not proven: too many points that could beat it are left to solve or to simulate."
	case len(result.Undecided) > 0:
		return found + "Not proven: " + s.describeUndecided(result) + "."
	}
	return found + "Not proven."
}

func (s *searcher) describeUndecided(result search.Result) string {
	text := "the simulations could not tell whether " + s.sweep.Describe(&s.finding(result.Undecided[0]).point)
	if others := len(result.Undecided) - 1; others > 0 {
		text += fmt.Sprintf(", or %d more,", others)
	}
	if result.Best == nil {
		return text + " would do"
	}
	return text + " would beat it"
}

func (s *searcher) describeFailure(result search.Result, status *v1alpha1.ModelSweepStatus) {
	message := "No point" + s.withinBudget() + " meets the objectives."
	if !result.Proven {
		message = fmt.Sprintf("No point%s was found that meets the objectives, in %d solves; that is no proof that there is none.", s.withinBudget(), len(result.Estimated))
	}
	if len(result.Undecided) > 0 {
		message += " In particular, " + s.describeUndecided(result) + "."
	}
	if result.Nearest != nil {
		status.Nearest = &s.finding(result.Nearest).point
		message += s.describeNearest(status.Nearest)
	} else if len(result.Estimated) > 0 && s.finding(result.Estimated[0]).point.Error != "" {
		message += " The first point has no figures: " + s.finding(result.Estimated[0]).point.Error
	}
	status.Search.Message = message
}
