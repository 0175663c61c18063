package flat

import (
	"context"
	"math"
	"slices"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// Result is the answer for a model. Its lists follow the model's order, a station's
// figures are totals over its replicas, and every number is finite.
//
// A half-width is half a simulation's 95% interval, as a fraction of its figure. It
// is 0 for a figure that is not an estimate, and 1 if there is too little data to say.
type Result struct {
	Algorithm Algorithm
	// Converged is false when the figures should not be relied on.
	Converged bool
	// TwoRegimes says that a simulation did not converge because a station that slows down can
	// keep either a short queue or a long one, for longer than the run.
	TwoRegimes bool
	Iterations int
	// Events is how many a simulation ran for these figures.
	Events   int64
	Accuracy Accuracy
	// Notes are sentences for the user, such as what was approximated.
	Notes []string
	// Workloads and Classes are both by class. Clients are Saturated when they are starved.
	Workloads []model.WorkloadResult
	Classes   []ClassResult
	Stations  []StationResult
	// Limits has the classes' own limits, then the shared ones, then the locks.
	Limits []LimitResult
	// Bottleneck is nil if no request can ever queue.
	Bottleneck *Bottleneck
}

// ClassResult is what is known of a class beside its workload's figures.
type ClassResult struct {
	// Limited says that the class needs admission.
	Limited bool
	// WaitSeconds is the wait for admission, which is part of the response time.
	WaitSeconds float64
	// Admitted is the mean number past admission, or 0 if that is unbounded.
	Admitted float64
	// MaxPerSecond is the highest arrival rate that an open class can sustain, while
	// those in its line grow with it and the others stay as they are. It is 0 if unknown.
	MaxPerSecond float64
	// ThinkSeconds includes the time at Think stations. LeastSeconds is the response
	// time when nothing waits, and CeilingPerSecond the throughput that would fill a
	// station or a limit, or 0 if none would.
	ThinkSeconds, LeastSeconds, CeilingPerSecond float64
	// Asymptotic and Balanced bounds are zero where there are none.
	Asymptotic, Balanced Bounds

	WaitHalfWidth, AdmittedHalfWidth, MaxRateHalfWidth float64
}

// Load is what one class, or all, put on a station.
type Load struct {
	VisitsPerSecond float64
	// BusyServers is the work done in a second, and Utilization its share of the work
	// that the station can sustain with a long queue: at most 1, and 0 at a delay.
	BusyServers, Utilization float64
	// Saturated says that the queue grows without bound, and has no QueueLength.
	Saturated   bool
	QueueLength float64

	// BusyHalfWidth is that of BusyServers and of Utilization.
	VisitsHalfWidth, BusyHalfWidth, QueueHalfWidth float64
}

// StationResult is the load on a station.
type StationResult struct {
	Load
	// Queues is false for a delay.
	Queues bool
	// Overdrawn is the work that the station does, as a multiple of what it can sustain
	// with a long queue. It is 0 unless that is clearly over 1.
	Overdrawn float64
	// Visitors has the classes with work here.
	Visitors []Visitor
}

// Visitor is one class at one station.
type Visitor struct {
	Class int
	Load
	// Visits are those of one request, and Overlap the fraction of its work that is done in parallel.
	Visits, Overlap float64
	// DemandSeconds is a request's service here, and ResidenceSeconds that with its
	// waiting, which is 0 if unknown or unbounded.
	DemandSeconds, ResidenceSeconds float64
	ResidenceHalfWidth              float64
}

// LimitResult is the use of a limit or a lock.
type LimitResult struct {
	// Name is the class's, for its own limit.
	Name      string
	Own, Lock bool
	// Size is 0 for a lock, and Classes are those that hold it.
	Size    int
	Classes []int
	// Utilization is the taken share of a limit, or the share of time that a lock is held.
	Utilization float64
	// Admitted is the mean number of holders, and Distribution the chance of each
	// number from 0, if the algorithm finds it.
	Admitted     float64
	Distribution []float64

	UtilizationHalfWidth, AdmittedHalfWidth float64
	// DistributionHalfWidths is as long as Distribution, or nil.
	DistributionHalfWidths []float64
}

func (n *network) report(ctx context.Context, s *solution) (*Result, error) {
	for _, figures := range [...][]float64{s.throughput, s.admitted, s.waiting, s.queue, s.served, s.maxRate} {
		if slices.ContainsFunc(figures, math.IsNaN) {
			return nil, fault.Refusef("%s lost its precision on this model; try another algorithm", s.algorithm)
		}
	}
	result := &Result{Algorithm: s.algorithm, Converged: !s.unsettled, TwoRegimes: s.twoRegimes, Iterations: s.iterations, Events: s.events, Accuracy: n.accuracy(s)}
	n.markStarved(s)
	for r := range n.classes {
		result.Workloads = append(result.Workloads, n.workload(s, r))
		result.Classes = append(result.Classes, n.classResult(s, r, &result.Workloads[r]))
	}
	for p := range n.pools {
		result.Limits = append(result.Limits, n.limitResult(s, p))
	}
	sustained, err := n.sustainedRates(ctx, s, result.Limits)
	if err != nil {
		return nil, err
	}
	for k := range n.stations {
		result.Stations = append(result.Stations, n.stationResult(s, k, sustained[k]))
	}
	n.markOverdrawn(s, result, sustained)
	n.addBounds(result)
	result.Notes = s.notes
	result.Bottleneck, err = n.bottleneck(ctx, s, result, sustained)
	return result, err
}

// markStarved finds clients to whom higher priorities leave nothing. The approximate
// algorithms leave them a billionth of a station, which would pass for a figure.
func (n *network) markStarved(s *solution) {
	const nothing = 1e-7
	for r, c := range n.classes {
		if c.clients > 0 && !s.algorithm.Simulates() && s.throughput[r]*(c.think+n.totalWork(r)) < nothing*min(1, c.clients) &&
			(s.throughput[r] == 0 || n.outranked(r)) {
			s.throughput[r], s.waiting[r] = 0, unbounded
		}
	}
}

func (n *network) workload(s *solution, r int) model.WorkloadResult {
	var w model.WorkloadResult
	present := s.admitted[r] + s.waiting[r]
	if r < len(s.sampled) {
		w = s.sampled[r]
	}
	w.Name, w.Closed, w.PerSecond = n.classes[r].name, !n.classes[r].open, s.throughput[r]
	if w.Saturated = present == unbounded; w.Saturated {
		w.Percentiles, w.ResponseHalfWidth = nil, 0
	} else {
		w.ResponseSeconds = ratio(present, w.PerSecond)
	}
	return w
}

func (n *network) classResult(s *solution, r int, w *model.WorkloadResult) ClassResult {
	c := ClassResult{Limited: len(n.classes[r].holds) > 0, Admitted: finite(s.admitted[r])}
	if c.AdmittedHalfWidth = element(s.widths.admitted, r); !w.Saturated {
		c.WaitSeconds, c.WaitHalfWidth = ratio(s.waiting[r], w.PerSecond), element(s.widths.wait, r)
	}
	if c.Limited && r < len(s.maxRate) {
		c.MaxPerSecond, c.MaxRateHalfWidth = s.maxRate[r], element(s.widths.maxRate, r)
	} else if !c.Limited && n.classes[r].open {
		c.MaxPerSecond = n.roomFor(r)
	}
	return c
}

func (n *network) stationResult(s *solution, k int, sustained float64) StationResult {
	station := &n.stations[k]
	result, h := StationResult{Queues: station.queues()}, &s.widths
	result.VisitsHalfWidth, result.BusyHalfWidth, result.QueueHalfWidth = element(h.allVisits, k), element(h.allBusy, k), element(h.allQueue, k)
	// The noise of a simulation, or an approximation, can pass the capacity by a little.
	scale := min(1, ratio(station.peak(), n.totalBusy(s, k)))
	// Above the sustained rate the station counts as full, and its classes divide that.
	full := max(sustained, scale*n.totalBusy(s, k))
	for r, c := range n.classes {
		if c.demand[k] == 0 {
			continue
		}
		cell := n.cell(k, r)
		queue := s.queue[cell]
		v := Visitor{Class: r, Visits: c.visits[k], DemandSeconds: c.demand[k], Load: Load{VisitsPerSecond: n.visitRate(s, k, r), BusyServers: n.busy(s, k, r) * scale}}
		if c.overlap != nil {
			v.Overlap = c.overlap[k]
		}
		if station.Scheduling == Think {
			queue = v.BusyServers
		}
		v.Utilization, v.Saturated, v.QueueLength = v.BusyServers/full, queue == unbounded, finite(queue)
		v.ResidenceSeconds = finite(ratio(v.QueueLength*c.visits[k], v.VisitsPerSecond))
		v.VisitsHalfWidth, v.BusyHalfWidth = element(h.visits, cell), element(h.visits, cell)
		v.QueueHalfWidth, v.ResidenceHalfWidth = element(h.queue, cell), element(h.residence, cell)
		if v.Saturated {
			v.QueueHalfWidth, v.ResidenceHalfWidth, result.QueueHalfWidth = 0, 0, 0
		}
		result.VisitsPerSecond += v.VisitsPerSecond
		result.BusyServers += v.BusyServers
		result.QueueLength += queue
		result.Visitors = append(result.Visitors, v)
	}
	result.Utilization = min(1, result.BusyServers/full)
	result.Saturated, result.QueueLength = result.QueueLength == unbounded, finite(result.QueueLength)
	return result
}

func (n *network) limitResult(s *solution, i int) LimitResult {
	p := &n.pools[i]
	result := LimitResult{Name: p.name, Own: p.kind == ownPool, Lock: p.kind == lockPool, Distribution: *s.heldBy(i)}
	result.UtilizationHalfWidth, result.AdmittedHalfWidth = element(s.widths.use, i), element(s.widths.holders, i)
	if result.DistributionHalfWidths = element(s.widths.held, i); result.DistributionHalfWidths != nil {
		lengthen(&result.DistributionHalfWidths, len(result.Distribution))
	}
	if !result.Lock {
		result.Size = p.size
	}
	sharers := 0.0
	for _, m := range p.members {
		result.Classes = append(result.Classes, m.class)
		admitted := min(s.admitted[m.class], float64(n.most(m.class)))
		result.Admitted += admitted
		result.Utilization += admitted * float64(m.units) / float64(p.size)
		if m.units < p.size {
			sharers += admitted
		}
	}
	known := 0.0
	for _, chance := range result.Distribution {
		known += chance
	}
	if known > 0 && known < 1-atCapacity { // the rest is from interpolating with no clients at all
		result.Distribution[0] += 1 - known
	}
	switch {
	case result.Lock && known > 0:
		result.Utilization = 1 - result.Distribution[0]
	case result.Lock && result.Utilization < 1:
		// While no one holds it exclusively, the number who share it is taken to be Poisson.
		free := 1 - result.Utilization
		result.Utilization -= free * math.Expm1(-sharers/free)
	}
	result.Utilization = max(0, min(1, result.Utilization))
	return result
}

// finite turns what is unbounded into 0.
func finite(value float64) float64 {
	if value == unbounded {
		return 0
	}
	return value
}
