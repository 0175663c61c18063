package flat

import (
	"context"
	"errors"
	"slices"

	"lqn.dev/operator/solver/fault"
)

// No simulation at one load can tell how much more a line would take. So each line of
// open classes is simulated again with more arrivals than it can serve. Where requests
// are admitted in order, the classes keep their mix, and what gets through is the line's
// highest sustainable rate.

// simulateMaxRates adds those rates to a simulation's solution, for the first few lines.
func (n *network) simulateMaxRates(ctx context.Context, settings *Settings, s *solution) error {
	// Most of a run's events may be arrivals that stay in line, and each takes memory.
	const mostLines, events = 8, 600_000
	short := Settings{Seed: settings.Seed, MaxEvents: min(events, settings.budget().events)}
	lines := slices.DeleteFunc(slices.Clone(n.lines), func(l line) bool { return l.closed || !l.strict })
	for _, l := range lines[:min(len(lines), mostLines)] {
		overloaded := n.flooded(&l)
		if len(overloaded.fragileStations()) > 0 { // a short run may see only one of its regimes
			continue
		}
		flooded, err := overloaded.simulateRegimes(ctx, &short, (*network).simulate)
		if errors.As(err, new(*fault.Refusal)) {
			continue
		} else if err != nil {
			return err
		}
		total, margin := sumOver(flooded.throughput, l.classes), 0.0
		for _, r := range l.classes {
			margin += flooded.throughput[r] * flooded.sampled[r].ThroughputHalfWidth
		}
		if sumOver(flooded.waiting, l.classes) != unbounded || margin >= reliable*total {
			continue
		}
		n.setMaxRate(s, &l, total)
		lengthen(&s.widths.maxRate, len(n.classes))
		for _, r := range l.classes {
			s.widths.maxRate[r] = margin / total
		}
	}
	return nil
}

// flooded returns the network with a line's arrivals raised past what a station or a limit could take at best.
func (n *network) flooded(l *line) *network {
	const excess = 1.3 // enough for a short run to see the line grow
	fullest := 0.0
	for k := range n.stations {
		load := 0.0
		for _, r := range l.classes {
			load += n.classes[r].rate * n.work(k, r)
		}
		fullest = max(fullest, load/n.stations[k].peak())
	}
	taken := make([]float64, len(n.pools))
	for _, r := range l.classes {
		admitted := n.classes[r].rate * n.demandsOf(r).shortest
		for _, h := range n.classes[r].holds {
			taken[h.pool] += admitted * float64(h.units) / float64(n.pools[h.pool].size)
		}
	}
	factor := excess / max(fullest, slices.Max(taken))
	return n.withClasses(func(classes []class) []class {
		for _, r := range l.classes {
			classes[r].rate *= factor
		}
		return classes
	})
}
