package queueing

// A station with no scheduling is time-sliced. Someone who has a first-come queue in
// mind often gets the right means from that, but never the right percentiles.

import (
	"fmt"
	"math"

	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/flat"
	"lqn.dev/operator/solver/model"
)

// leftToDefault lists the stations that have no scheduling in the spec, at which
// the order of service changes the percentiles of some chosen classes.
func (m *Model) leftToDefault(chosen func(r int) bool) []int {
	// By station, most bounds the requests present, and visited says that a chosen class is among them.
	most, visited := map[string]float64{}, map[string]bool{}
	for r, c := range m.network.Classes {
		present := math.Ceil(c.Clients)
		if c.Open {
			present = math.Inf(1)
		}
		if c.MaxConcurrent > 0 {
			present = min(present, float64(c.MaxConcurrent))
		}
		isChosen := chosen(r)
		for _, w := range c.Work {
			if w.Seconds > 0 {
				most[w.Station] += present
				visited[w.Station] = visited[w.Station] || isChosen
			}
		}
	}
	var stations []int
	for k, s := range m.network.Stations {
		hasChoice := m.declared.Stations[k].Scheduling == "" && len(s.Speeds) == 0 && s.Servers != model.Unlimited
		if hasChoice && visited[s.Name] && most[s.Name] > float64(s.Servers) {
			stations = append(stations, k)
		}
	}
	return stations
}

// judgedByPercentile chooses the classes of which an objective limits a percentile.
func (m *Model) judgedByPercentile() func(r int) bool {
	judged := map[string]bool{}
	for _, l := range m.limits {
		if l.Percentile != 0 && l.Target.Part == resource.Workload {
			judged[l.Target.Name] = true
		}
	}
	return func(r int) bool { return judged[m.network.Classes[r].Name] }
}

// schedulingWarnings warns where the default decides an objective.
func (m *Model) schedulingWarnings() (warnings fault.List) {
	if stations := m.leftToDefault(m.judgedByPercentile()); len(stations) > 0 {
		warnings.Addf(m.network.Stations[stations[0]].At.Field("scheduling"),
			"an objective limits a percentile, and scheduling is left to its default, ProcessorSharing, at %s; FCFS gives other percentiles even where the means are the same, so write the one that is meant",
			nameStations(m.network.Stations, stations))
	}
	return warnings
}

// schedulingNotes says where the default shapes the published percentiles, unless a warning has.
func (m *Model) schedulingNotes() []string {
	stations := m.leftToDefault(func(r int) bool { return len(m.result.Workloads[r].Percentiles) > 0 })
	if len(stations) == len(m.leftToDefault(m.judgedByPercentile())) || len(stations) == 0 {
		return nil
	}
	return []string{"The percentiles are those of ProcessorSharing at " + nameStations(m.network.Stations, stations) +
		", where scheduling is left to its default. FCFS gives others, even where the means are the same."}
}

// nameStations names the first of some stations, and counts the rest.
func nameStations(all []flat.Station, some []int) string {
	switch first := all[some[0]].Name; len(some) {
	case 1:
		return fmt.Sprintf("station %q", first)
	case 2:
		return fmt.Sprintf("stations %q and %q", first, all[some[1]].Name)
	default:
		return fmt.Sprintf("station %q and %d others", first, len(some)-1)
	}
}
