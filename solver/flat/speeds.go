package flat

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// A station that slows down as its queue grows cannot keep up its highest speed: a
// burst lengthens the queue, and the queue lowers the speed. Its utilization is
// therefore measured against the rate that it sustains with a long queue. That is its
// last speed, unless the model keeps the queue from growing so far. Few clients do
// that, and so does a limit, behind which the long queue waits outside.

// slows reports whether a station is slower with a long queue than with some shorter one.
func (s *Station) slows() bool { return s.peak() > s.capacity() }

// slows reports whether any station does.
func (n *network) slows() bool {
	return slices.ContainsFunc(n.stations, func(s Station) bool { return s.slows() })
}

// bestFrom returns the most work that a station can do in a second, unless its queue gets shorter.
func (s *Station) bestFrom(queueLength float64) float64 {
	if len(s.Speeds) == 0 {
		return s.capacity()
	}
	present := max(1, min(queueLength/float64(s.Replicas), float64(len(s.Speeds))))
	return float64(s.Replicas) * slices.Max(s.Speeds[int(present)-1:])
}

// longestQueue bounds the requests that can be at a station at once.
func (n *network) longestQueue(k int) int {
	most := func(r int) int {
		if n.work(k, r) == 0 || !n.classes[r].active() {
			return 0
		}
		return n.most(r)
	}
	all := 0
	for r := range n.classes {
		all += most(r)
	}
	longest := all
	for _, p := range n.pools {
		others, fewestUnits := all, p.size
		for _, m := range p.members {
			if count := most(m.class); count > 0 {
				others, fewestUnits = others-count, min(fewestUnits, m.units)
			}
		}
		longest = min(longest, others+p.size/fewestUnits)
	}
	return longest
}

// sustainedRates returns, by station, the work that it does in a second with a long queue.
func (n *network) sustainedRates(ctx context.Context, s *solution, limits []LimitResult) ([]float64, error) {
	full, err := n.withLimitsFull(ctx, s, limits)
	if err != nil {
		return nil, err
	}
	rates := make([]float64, len(n.stations))
	for k := range n.stations {
		station := &n.stations[k]
		if rates[k] = station.capacity(); !station.slows() {
			continue
		}
		rates[k] = max(rates[k], float64(station.Replicas)*station.speed(max(1, n.longestQueue(k))))
		if full != nil {
			rates[k] = max(rates[k], n.totalBusy(full, k))
		}
		// No limit holds back a free stream, which must fit the last speed by itself.
		if free := n.freeWork(s, k); free > 0 {
			rates[k] = min(rates[k], station.capacity()*n.totalBusy(s, k)/free)
		}
	}
	return rates, nil
}

// withLimitsFull returns the throughputs with a long line behind every limit, or nil if no station's rate depends on them.
func (n *network) withLimitsFull(ctx context.Context, s *solution, limits []LimitResult) (*solution, error) {
	if !n.slows() || !n.blocks() {
		return nil, nil
	}
	full, err := n.withAdmitted(ctx, func(r int) float64 { return n.admittedWhenFull(s, limits, r) })
	if full == nil || len(n.lines) != 1 || n.lines[0].closed || len(n.lines[0].classes) == 1 {
		return full, err
	}
	// The number admitted from a line of several classes swings about its mean, which the line's own chain follows.
	if s.maxRate == nil {
		if s, err = n.solve(ctx, &Settings{analyticOnly: true}); err != nil {
			return full, ctx.Err()
		}
	}
	for _, r := range n.lines[0].classes {
		full.throughput[r] = cmp.Or(element(s.maxRate, r), full.throughput[r])
	}
	return full, nil
}

// admittedWhenFull returns how many of a class are admitted once it has grown to fill its fullest limit.
func (n *network) admittedWhenFull(s *solution, limits []LimitResult, r int) float64 {
	used := 0.0
	for _, h := range n.classes[r].holds {
		if n.canFill(&n.pools[h.pool]) {
			used = max(used, limits[h.pool].Utilization)
		}
	}
	return min(float64(n.most(r)), max(finite(s.admitted[r]), ratio(finite(s.admitted[r]), used)))
}

// freeWork returns the work that a station does in a second for the open classes that need no admission.
func (n *network) freeWork(s *solution, k int) float64 {
	work := 0.0
	for r := range n.classes {
		if n.flowsFreely(r) {
			work += n.busy(s, k, r)
		}
	}
	return work
}

// markOverdrawn finds the stations that work faster than they could with a long queue.
func (n *network) markOverdrawn(s *solution, result *Result, sustained []float64) {
	const clearly = 1.05 // beyond the noise of a simulation, and the error of an approximation
	for k := range n.stations {
		if station, load := &n.stations[k], n.totalBusy(s, k)/sustained[k]; station.slows() && load > clearly {
			result.Stations[k].Overdrawn = load
			s.note(fmt.Sprintf("Station %q counts as full, since it does more work than it can sustain with a long queue.", station.Name))
		}
	}
}

// tippingLength returns how many requests of some classes a chain must allow, however
// rare that many seem: enough to take each station that they visit to the end of its
// speeds, and every client, since a slowed station may gather them all.
func (n *network) tippingLength(classes []int) int {
	clients, speeds := 0.0, 0
	for k := range n.stations {
		if s := &n.stations[k]; s.slows() && slices.ContainsFunc(classes, func(r int) bool { return n.work(k, r) > 0 }) {
			speeds = max(speeds, min(len(s.Speeds), n.longestQueue(k)))
		}
	}
	if speeds == 0 {
		return 0
	}
	for _, r := range classes {
		clients += n.classes[r].clients
	}
	if slices.ContainsFunc(classes, func(r int) bool { return n.classes[r].open }) {
		return int(clients) + speeds
	}
	return int(clients)
}

// refuseCollapse refuses a model in which a line of some open classes cannot clear a
// backlog. A chain that is cut short of that backlog would seem stable.
func (n *network) refuseCollapse(ctx context.Context, open []int) error {
	if !n.slows() || !slices.ContainsFunc(open, n.limited) {
		return nil
	}
	s, err := n.solve(ctx, &Settings{analyticOnly: true})
	if err == nil && n.backlogs(s) > 0 {
		return errNearSaturation
	}
	return err
}
