package flat

import (
	"math"
	"slices"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// A measured population is a mean, and rarely whole. An algorithm that needs whole
// ones is run at each of those around it, and the results are interpolated
// linearly (Kienzle and Sevcik, in the 1979 proceedings with Bard and Reiser).

// mostFractional bounds the classes to interpolate, each of which doubles the work.
const mostFractional = 6

// fractional lists the classes, of those that matter, whose populations are not whole.
func (n *network) fractional(matters func(r int) bool) []int {
	var classes []int
	for r, c := range n.classes {
		if c.clients != math.Trunc(c.clients) && matters(r) {
			classes = append(classes, r)
		}
	}
	return classes
}

func everyClass(int) bool { return true }

// interpolate solves a network at the whole populations around those of some classes.
func (n *network) interpolate(classes []int, solve func(*network) (*solution, error)) (*solution, error) {
	if len(classes) == 0 {
		return solve(n)
	}
	if len(classes) > mostFractional {
		return nil, fault.Refusef("%d classes have fractional clients, and this method can interpolate at most %d; round them", len(classes), mostFractional)
	}
	mean := n.newSolution()
	for corner := range 1 << len(classes) {
		weight := 1.0
		whole := n.withClasses(func(all []class) []class {
			for bit, r := range classes {
				clients := math.Floor(all[r].clients) + float64(corner>>bit&1)
				weight *= 1 - math.Abs(clients-all[r].clients)
				all[r].clients = clients
			}
			return all
		})
		s, err := solve(whole)
		if err != nil {
			return nil, err
		}
		whole.fillServed(s)
		mean.add(weight, s)
		addTo(&mean.maxRate, weight, s.maxRate)
		mean.addSamples(s)
		mean.algorithm, mean.notes, mean.iterations = s.algorithm, s.notes, mean.iterations+s.iterations
	}
	mean.note("The figures for fractional clients are interpolated between whole numbers of them.")
	return mean, nil
}

// addSamples keeps the widest interval and the highest percentile of any corner,
// since those of a mixture lie below them.
func (s *solution) addSamples(corner *solution) {
	s.events = max(s.events, corner.events) // each corner has the whole budget
	s.widths.widen(&corner.widths)
	lengthen(&s.sampled, len(corner.sampled))
	for r, sample := range corner.sampled {
		kept := &s.sampled[r]
		kept.ThroughputHalfWidth = max(kept.ThroughputHalfWidth, sample.ThroughputHalfWidth)
		kept.ResponseHalfWidth = max(kept.ResponseHalfWidth, sample.ResponseHalfWidth)
		if kept.Percentiles == nil {
			kept.Percentiles = slices.Clone(sample.Percentiles)
		}
		for i, p := range sample.Percentiles {
			kept.Percentiles[i] = model.Percentile{
				Percent: p.Percent, Seconds: max(p.Seconds, kept.Percentiles[i].Seconds), HalfWidth: max(p.HalfWidth, kept.Percentiles[i].HalfWidth),
			}
		}
	}
}
