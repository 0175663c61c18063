package flat

import (
	"fmt"

	"lqn.dev/operator/solver/model"
)

// The workloads' figures, from the batches of an experiment.

// halfWidths returns a class's intervals. They are zero for figures that are not estimates.
func (x *experiment) halfWidths(r int) (throughput, response float64) {
	switch rec := &x.records[r]; {
	case x.starved(r):
		return 0, 0
	case rec.finished < fewestResponses:
		return 1, 1
	case x.saturated[r]:
		return rec.throughput.HalfWidth(), 0
	case x.classes[r].open:
		return 0, rec.response.HalfWidth()
	default:
		_, halfWidth := x.clientThroughput(r)
		return halfWidth, rec.response.HalfWidth()
	}
}

// clientThroughput returns the more precise of two estimates, and its interval: the
// count, or Little's law with the true mean think time, which has none of its noise.
func (x *experiment) clientThroughput(r int) (perSecond, halfWidth float64) {
	c, rec := &x.classes[r], &x.records[r]
	cycle := c.think + rec.response.Mean()
	if byLaw := rec.response.HalfWidth() * rec.response.Mean() / cycle; byLaw < rec.throughput.HalfWidth() {
		return c.clients / cycle, byLaw
	}
	return rec.throughput.Mean(), rec.throughput.HalfWidth()
}

// sharpen scales each class's figures to the best estimate of its throughput.
func (x *experiment) sharpen(s *solution) {
	for r, c := range x.classes {
		if x.sources[r].followed && !c.open && !x.saturated[r] && x.records[r].finished >= fewestResponses {
			perSecond, _ := x.clientThroughput(r)
			x.setThroughput(s, r, perSecond)
		}
	}
	x.restoreArrivals(s)
}

// measure returns the figures of the classes that were followed, but for those at the stations.
func (x *experiment) measure() *solution {
	s := x.newSolution()
	s.unsettled, s.sampled = !x.settled || x.widest > max(reliable, x.precision), make([]model.WorkloadResult, len(x.classes))
	x.countAllHeld()
	s.add(ratio(1, x.seconds), x.held)
	for r := range x.classes {
		source, sample := &x.sources[r], &s.sampled[r]
		if !source.followed {
			continue
		}
		s.throughput[r], s.waiting[r] = ratio(source.finished, x.seconds), ratio(source.waitSum, x.seconds)
		s.admitted[r] = ratio(source.responseSum-source.waitSum, x.seconds)
		sample.ThroughputHalfWidth, sample.ResponseHalfWidth = x.halfWidths(r)
		for i := 0; source.finished > 0 && i < len(x.percents); i++ {
			sample.Percentiles = append(sample.Percentiles, model.Percentile{
				Percent: x.percents[i], Seconds: source.responses.Percentile(x.percents[i]), HalfWidth: x.records[r].tails[i].HalfWidth(&source.responses),
			})
		}
		if x.saturated[r] {
			s.waiting[r] = unbounded
		}
		if x.starved(r) {
			s.throughput[r], s.admitted[r] = 0, float64(x.admitted[r])
		}
	}
	s.events = x.spent
	s.note(x.outcome())
	return s
}

func (x *experiment) outcome() string {
	text := fmt.Sprintf("The simulation ran %d events, %d of them to warm up", x.spent, x.warmUp)
	switch {
	case !x.settled:
		return text + ", and its figures were still changing; raise solver.maxEvents."
	case x.widest > x.precision:
		return text + fmt.Sprintf(", and stopped with intervals of up to ±%.2g%%; raise solver.maxEvents for narrower ones.", 100*x.widest)
	}
	return text + "."
}
