package queueing

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/diagnosis"
	"lqn.dev/operator/solver/flat"
)

var _ resource.Explainer = (*Model)(nil)

// Variant implements resource.Explainer. A diagnosis solves dozens, so each takes a
// quick algorithm; but a forced one is kept, or the figures could not be compared.
func (m *Model) Variant() resource.Explainer {
	variant := New(*m.declared.DeepCopy())
	variant.quick = true
	return variant
}

// Limits implements resource.Explainer.
func (m *Model) Limits() []resource.Limit { return m.limits }

// Accuracy says how far the figures can be trusted, if they are not a simulation's.
func (m *Model) Accuracy() resource.Accuracy {
	switch m.result.Accuracy {
	case flat.Exact:
		return resource.Exact
	case flat.Rough:
		return resource.Rough
	default:
		return resource.Approximate
	}
}

// Deadlocks returns none, since a request takes all its limits and locks at once.
func (*Model) Deadlocks() []v1alpha1.Deadlock { return nil }

// Occupancy implements resource.Explainer.
func (m *Model) Occupancy() resource.Occupancy {
	occupancy := resource.Occupancy{
		Unbounded: resource.Saturated(m.object.Status.Workloads),
		Throttled: slices.ContainsFunc(m.network.Classes, func(c flat.Class) bool { return c.Clients > 0 }),
	}
	for _, station := range m.result.Stations {
		occupancy.Utilization = max(occupancy.Utilization, station.Utilization)
	}
	if b := m.Prediction().Bottleneck; b != nil {
		occupancy.Utilization = max(occupancy.Utilization, b.Utilization)
	}
	occupancy.OverCapacity = occupancy.Full() && m.overCapacity()
	return occupancy
}

// Bounds implements resource.Explainer.
func (m *Model) Bounds() []diagnosis.Bound {
	var bounds []diagnosis.Bound
	for r, c := range m.network.Classes {
		class := &m.result.Classes[r]
		bounds = append(bounds, diagnosis.Bound{
			Workload: c.Name, Clients: int(math.Ceil(c.Clients)), ThinkSeconds: class.ThinkSeconds, ArrivalsPerSecond: c.ArrivalsPerSecond,
			LeastSeconds: class.LeastSeconds, MostPerSecond: class.CeilingPerSecond,
		})
	}
	return bounds
}

// Breakdown implements resource.Explainer.
func (m *Model) Breakdown(minShare float64) []diagnosis.Part {
	stays := m.stays()
	var roots []diagnosis.Part
	for r, w := range m.result.Workloads {
		if w.Saturated || w.PerSecond == 0 {
			continue
		}
		wait := m.result.Classes[r].WaitSeconds
		shorten(stays[r], w.ResponseSeconds-wait)
		roots = append(roots, diagnosis.Part{
			Name: w.Name, Calls: 1, Own: diagnosis.Times{ThreadWaitSeconds: wait}, Parts: lump(stays[r], minShare*w.ResponseSeconds),
		})
	}
	return roots
}

// stays returns, by class, its time at each station.
func (m *Model) stays() [][]diagnosis.Part {
	stays := make([][]diagnosis.Part, len(m.network.Classes))
	for k, station := range m.result.Stations {
		name := m.network.Stations[k].Name
		for _, v := range station.Visitors {
			if m.network.Stations[k].Scheduling == flat.Think || v.ResidenceSeconds == 0 {
				continue
			}
			// A request runs for as long as it would alone. What a crowd adds to that is queueing.
			running := v.DemandSeconds
			if speeds := m.network.Stations[k].Speeds; len(speeds) > 0 {
				running /= speeds[0]
			}
			running = min(running, v.ResidenceSeconds)
			own := diagnosis.Times{RunningSeconds: running, CoreWaitSeconds: v.ResidenceSeconds - running}
			if !station.Queues {
				own = diagnosis.Times{DelaySeconds: v.ResidenceSeconds}
			}
			stays[v.Class] = append(stays[v.Class], diagnosis.Part{Name: name, Calls: v.Visits, Own: own, Parallel: v.Overlap > 0})
		}
	}
	return stays
}

// shorten scales the stays that overlap, or with none all of them, to add up to a time.
func shorten(stays []diagnosis.Part, seconds float64) {
	overlaps := slices.ContainsFunc(stays, func(p diagnosis.Part) bool { return p.Parallel })
	scaled := 0.0
	for _, stay := range stays {
		if stay.Parallel == overlaps {
			scaled += stay.Own.Seconds()
		} else {
			seconds -= stay.Own.Seconds()
		}
	}
	for i := range stays {
		if own, factor := &stays[i].Own, max(0, seconds)/scaled; stays[i].Parallel == overlaps {
			*own = diagnosis.Times{CoreWaitSeconds: factor * own.CoreWaitSeconds, RunningSeconds: factor * own.RunningSeconds, DelaySeconds: factor * own.DelaySeconds}
		}
	}
}

// lump orders the stays from the longest, and joins the short ones.
func lump(stays []diagnosis.Part, shortSeconds float64) []diagnosis.Part {
	slices.SortStableFunc(stays, func(a, b diagnosis.Part) int { return cmp.Compare(b.Own.Seconds(), a.Own.Seconds()) })
	long := slices.IndexFunc(stays, func(p diagnosis.Part) bool { return p.Own.Seconds() < shortSeconds })
	if long < 0 || len(stays)-long < 2 {
		return stays
	}
	rest := diagnosis.Part{Name: fmt.Sprintf("%d other stations", len(stays)-long)}
	for _, stay := range stays[long:] {
		rest.Own, rest.Calls = rest.Own.Plus(stay.Own), rest.Calls+stay.Calls
	}
	return append(stays[:long], rest)
}
