package queueing

// Open arrivals bring work whether or not it gets done, so the utilization law
// shows some overloads however rough the algorithm is.

import (
	"slices"

	"lqn.dev/operator/solver/flat"
)

// overCapacity reports whether the open classes bring some station or limit at least as much work as it could do if nothing ever waited.
func (m *Model) overCapacity() bool {
	const full = 1 - 1e-12 // a load of exactly 100% has no steady state either
	classes := m.network.Classes
	for k, station := range m.network.Stations {
		work, most := 0.0, float64(station.Servers)
		for _, v := range m.result.Stations[k].Visitors {
			work += classes[v.Class].ArrivalsPerSecond * v.DemandSeconds
		}
		if len(station.Speeds) > 0 {
			most = slices.Max(station.Speeds)
		}
		if m.result.Stations[k].Queues && work >= full*most*float64(station.Replicas) {
			return true
		}
	}
	for r, class := range classes {
		if ceiling := m.result.Classes[r].CeilingPerSecond; ceiling > 0 && class.ArrivalsPerSecond >= full*ceiling {
			return true
		}
	}
	for _, limit := range m.network.Limits {
		held := 0.0
		for _, holder := range limit.Holders {
			r := slices.IndexFunc(classes, func(c flat.Class) bool { return c.Name == holder.Class })
			held += float64(holder.Units) * classes[r].ArrivalsPerSecond * m.result.Classes[r].LeastSeconds
		}
		if limit.Size > 0 && held >= full*float64(limit.Size) {
			return true
		}
	}
	return false
}
