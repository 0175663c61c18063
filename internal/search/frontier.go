package search

// traceFrontier estimates the points that more money would buy beyond best,
// each time where response time falls most for the cost. The search itself has
// already estimated many that are cheaper.
func (s *searcher) traceFrontier(best *trial) {
	const moves, leastGain = 16, 0.002
	for move := 0; move < moves && best != nil; move++ {
		var points []Point
		for d, position := range best.point {
			points = append(points, s.moved(best.point, d, position+1+position/4))
		}
		from, bestWorth := best, 0.0
		best = nil
		for _, t := range s.tryAll(points) {
			gain := from.ResponseSeconds - t.ResponseSeconds
			if worth := gain / max(t.cost-from.cost, 1e-100); !t.Failed && !t.Unfit && gain > leastGain*from.ResponseSeconds && worth > bestWorth {
				best, bestWorth = t, worth
			}
		}
	}
}
