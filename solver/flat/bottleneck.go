package flat

import (
	"context"
	"errors"
	"slices"

	"lqn.dev/operator/solver/internal/mva"
)

// A full limit may only be the sign of a saturated station behind it. A limit is a
// bottleneck in its own right if the stations would still have room with the limit
// always full. It then competes with them by how near its classes are to that ceiling.

// Bottleneck is what limits the model, or would saturate first as the load grows.
type Bottleneck struct {
	// Limit says that Index is into the result's Limits, and not its Stations.
	Limit bool
	Index int
}

const (
	// nearlyFull is the utilization at which a station has no room to speak of.
	nearlyFull = 0.9
	// tieBreak is the weight of what decides between resources that are equally busy.
	tieBreak = 1e-6
)

func (n *network) bottleneck(ctx context.Context, s *solution, result *Result, sustained []float64) (*Bottleneck, error) {
	var found *Bottleneck
	highest := 0.0
	for k := range result.Stations {
		station := &result.Stations[k]
		if pressure := n.pressureAt(s, station, k, sustained[k]); station.Queues && station.Utilization > 0 && pressure > highest {
			found, highest = &Bottleneck{Index: k}, pressure
		}
	}
	// Only the fullest few limits are worth a solve each.
	const mostTried = 8
	order := make([]int, 0, len(n.pools))
	for p := range n.pools {
		if n.canFill(&n.pools[p]) && result.Limits[p].Utilization > 0 {
			order = append(order, p)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int {
		return int(1e9 * (result.Limits[b].Utilization - result.Limits[a].Utilization))
	})
	for _, p := range order[:min(len(order), mostTried)] {
		pressure, err := n.pressureOn(ctx, s, result, p)
		if err != nil {
			return nil, err
		}
		// A limit draws with a station whose sustained rate it sets, and is then the cause.
		if pressure > 0 && pressure+tieBreak > highest {
			found, highest = &Bottleneck{Limit: true, Index: p}, pressure+tieBreak
		}
	}
	return found, nil
}

// pressureAt ranks a station: by its utilization and, among equals, by its queue.
func (n *network) pressureAt(s *solution, figures *StationResult, k int, sustained float64) float64 {
	// A station that slows can reach its sustained rate with a short queue, and delay no one.
	// It would be the first to saturate, but yields to a resource that is this busy already.
	const heldUpElsewhere = 0.95
	station, pressure, tie := &n.stations[k], figures.Utilization, figures.QueueLength
	if figures.Saturated {
		return 1 + pressure
	}
	if station.slows() {
		inUse := max(figures.BusyServers/station.bestFrom(figures.QueueLength), n.freeWork(s, k)/station.capacity())
		if pressure = min(pressure, max(heldUpElsewhere, inUse)); pressure == heldUpElsewhere {
			tie = figures.BusyServers / sustained
		}
	}
	return pressure + tieBreak*tie/(1+tie)
}

// pressureOn returns the throughput of a pool's classes as a share of what they would
// have with it always full, or 0 if a station would then saturate or thrash.
func (n *network) pressureOn(ctx context.Context, s *solution, result *Result, p int) (float64, error) {
	used := result.Limits[p].Utilization
	var holders []int
	for _, m := range n.pools[p].members {
		holders = append(holders, m.class)
	}
	grown := func(growth float64) (*solution, error) {
		return n.withAdmitted(ctx, func(r int) float64 {
			if slices.Contains(holders, r) {
				return finite(s.admitted[r]) * growth
			}
			return finite(s.admitted[r])
		})
	}
	full, err := grown(1 / used)
	if full == nil || n.fillsAStation(full, holders) {
		return 0, err
	}
	most := sumOver(full.throughput, holders)
	if n.slows() {
		// A limit that keeps a station from slowing further is a cure, and no cause.
		oneMore, err := grown(1/used + ratio(1, result.Limits[p].Admitted))
		if oneMore == nil || sumOver(oneMore.throughput, holders) <= most {
			return 0, err
		}
	}
	return min(1, max(used, ratio(sumOver(s.throughput, holders), most))), nil
}

// fillsAStation reports whether a station that some classes visit has no room to speak of.
func (n *network) fillsAStation(s *solution, classes []int) bool {
	for k := range n.stations {
		queueLength := 0.0
		for r := range n.classes {
			queueLength += s.queue[n.cell(k, r)]
		}
		if slices.ContainsFunc(classes, func(r int) bool { return n.work(k, r) > 0 }) && n.totalBusy(s, k) > nearlyFull*n.stations[k].bestFrom(queueLength) {
			return true
		}
	}
	return false
}

// withAdmitted solves the network with so many of each limited class always admitted.
// The solution is nil if open classes then saturate a station.
func (n *network) withAdmitted(ctx context.Context, admitted func(r int) float64) (*solution, error) {
	m := newMeanValues(n)
	for r := range n.classes {
		if n.limited(r) {
			m.form.Classes[r] = mva.Class{Population: admitted(r), Priority: n.classes[r].priority, Share: n.classes[r].share}
		}
	}
	algorithm := Schweitzer
	if n.slows() { // which Schweitzer follows poorly
		algorithm = m.best(quickWork)
	}
	s, err := m.solve(ctx, algorithm)
	if overloaded := new(overloadError); errors.As(err, &overloaded) {
		return nil, nil
	}
	return s, err
}
