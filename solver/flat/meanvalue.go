package flat

import (
	"context"
	"errors"
	"math"
	"slices"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/internal/mva"
)

// meanValues is a network with no limits, in the form that mean value analysis
// takes: a station for each replica, with the simplest scheduling that has the same means.
type meanValues struct {
	*network
	form mva.Network
	// declared gives, for each station of the form, the one that it is a replica of.
	declared []int
	solver   mva.Solver
}

func newMeanValues(n *network) *meanValues {
	m := &meanValues{network: n}
	for _, c := range n.classes {
		m.form.Classes = append(m.form.Classes, mva.Class{
			Population: c.clients, ThinkTime: c.think, ArrivalRate: c.rate, Priority: c.priority, Share: c.share,
		})
	}
	for k := range n.stations {
		if n.stations[k].Scheduling == Think {
			continue
		}
		replica, count := n.replica(k)
		for range count {
			m.form.Stations, m.declared = append(m.form.Stations, replica), append(m.declared, k)
		}
	}
	return m
}

// replica returns one of a station's replicas, and their number.
func (n *network) replica(k int) (mva.Station, int) {
	s := &n.stations[k]
	replica, count := mva.Station{Scheduling: n.simplestScheduling(k), Servers: s.Servers, Speeds: s.Speeds}, s.Replicas
	if !s.queues() {
		replica.Servers, count = mva.Unlimited, 1
	}
	for r, c := range n.classes {
		replica.Demands = append(replica.Demands, c.demand[k]/float64(count))
		replica.Visits = append(replica.Visits, c.visits[k]/float64(count))
		if c.overlap != nil && c.overlap[k] > 0 {
			lengthen(&replica.Overlap, len(n.classes))
			replica.Overlap[r] = c.overlap[k]
		}
	}
	return replica, count
}

// simplestScheduling keeps the product form wherever the order of service cannot
// change the means: among visits of one priority and one mean length.
func (n *network) simplestScheduling(k int) mva.Scheduling {
	const sameTime = 1e-9
	s := &n.stations[k]
	first, visitors, clients := -1, 0, 0.0
	sameRank, sameLength := true, true
	for r, c := range n.classes {
		if c.demand[k] == 0 || !c.active() {
			continue
		}
		if visitors++; first < 0 {
			first = r
		}
		if clients += math.Ceil(c.clients); c.open {
			clients = unbounded
		}
		sameRank = sameRank && n.rank(k, r) == n.rank(k, first)
		sameLength = sameLength && math.Abs(c.serviceTime(k)/n.classes[first].serviceTime(k)-1) < sameTime
	}
	switch {
	case !s.queues() || s.Scheduling == ProcessorSharing || visitors <= 1 || clients <= float64(s.Servers):
		return mva.Sharing
	case s.Scheduling == FairShare:
		return mva.FairShare
	case !sameRank && s.Scheduling == Priority:
		return mva.Priority
	case !sameRank:
		return mva.Preemptive
	case !sameLength:
		return mva.FCFS
	}
	return mva.Sharing
}

// best returns the most accurate algorithm that takes at most some multiplications.
func (m *meanValues) best(work float64) Algorithm {
	if m.form.ProductForm() && m.cost(ExactMVA) <= work {
		return ExactMVA
	}
	if m.cost(Linearizer) <= work {
		return Linearizer
	}
	return Schweitzer
}

// cost estimates the multiplications that an algorithm makes.
func (m *meanValues) cost(algorithm Algorithm) float64 {
	const passes, perCell, perServer = 12, 20, 100
	classes, pass := float64(len(m.form.Classes)), 0.0
	for _, s := range m.form.Stations {
		pass += classes * (perCell + classes)
		if servers := float64(max(s.Servers, len(s.Speeds))); servers > 1 {
			pass += perServer * servers
		}
		if s.Scheduling != mva.Sharing {
			pass += perCell * classes * classes
		}
	}
	switch algorithm {
	case ExactMVA, Convolution:
		return mva.ExactWork(&m.form)
	case Kobayashi:
		clients := 0.0
		for _, c := range m.form.Classes {
			clients += c.Population
		}
		return clients*(clients+4*float64(len(m.stations))) + float64(len(m.form.Stations))
	case Linearizer:
		return 3 * (classes + 1) * passes * pass
	default:
		return passes * pass
	}
}

var meanValueMethods = map[Algorithm]func(*mva.Solver, context.Context, *mva.Network) (*mva.Solution, error){
	ExactMVA:    (*mva.Solver).Exact,
	Convolution: (*mva.Solver).Convolution,
	Kobayashi:   (*mva.Solver).Polya,
	Linearizer:  (*mva.Solver).Linearizer,
	Schweitzer:  (*mva.Solver).Schweitzer,
	Reiser:      (*mva.Solver).Reiser,
	Bard:        (*mva.Solver).Bard,
}

// solve runs one algorithm at the form's present populations.
func (m *meanValues) solve(ctx context.Context, algorithm Algorithm) (*solution, error) {
	found, err := meanValueMethods[algorithm](&m.solver, ctx, &m.form)
	if err != nil {
		return nil, m.explain(err, algorithm)
	}
	s := m.gather(found)
	s.algorithm, s.roughRates = algorithm, m.roughBy(algorithm)
	return s, nil
}

func (m *meanValues) gather(found *mva.Solution) *solution {
	s := m.newSolution()
	s.unsettled, s.iterations = !found.Converged, found.Iterations
	for r, throughput := range found.Throughput {
		if throughput == 0 {
			continue
		}
		s.throughput[r], s.admitted[r] = throughput, throughput*found.Response(r)
		for i, k := range m.declared {
			s.queue[m.cell(k, r)] += found.Queue(i, r)
		}
	}
	return s
}

// overloadError says that open classes bring a station more work than it has room for.
type overloadError struct {
	station int
	name    string
}

func (e *overloadError) Error() string { return "open classes saturate station " + e.name }

func (m *meanValues) explain(err error, algorithm Algorithm) error {
	var saturated *mva.SaturatedError
	switch {
	case errors.As(err, &saturated):
		k := m.declared[saturated.Station]
		return &overloadError{k, m.stations[k].Name}
	case errors.Is(err, mva.ErrTooLarge):
		return fault.Refusef("the populations are too large for %s; try Schweitzer", algorithm)
	case errors.Is(err, mva.ErrUnsupported) && !m.form.ProductForm():
		return fault.Refusef("%s needs a product form, which %s rules out; try Linearizer", algorithm, m.obstacle())
	case errors.Is(err, mva.ErrUnsupported):
		return fault.Refusef("%s needs one closed class, and single servers or delays; try ExactMVA", algorithm)
	}
	return err
}

// obstacle names the first thing that spoils the product form.
func (m *meanValues) obstacle() string {
	i := slices.IndexFunc(m.form.Stations, func(s mva.Station) bool { return s.Scheduling != mva.Sharing || s.Overlap != nil })
	what := map[mva.Scheduling]string{
		mva.Sharing: "the overlap", mva.FCFS: "FCFS with unequal service times", mva.FairShare: "fair share",
		mva.Priority: "priority", mva.Preemptive: "priority",
	}[m.form.Stations[i].Scheduling]
	return what + " at station " + quote(m.stations[m.declared[i]].Name)
}
