package queueing

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/table"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/flat"
)

// shown is how many stations, and how many limits, the short tables list.
const shown = 8

// Tables implements resource.Model.
func (m *Model) Tables(wide bool) []table.Table {
	status := &m.object.Status
	if wide {
		return []table.Table{
			m.admissionTable(), limitTable(status.Limits), m.distributionTable(),
			m.stationTable("STATION", status.Stations), m.visitorTable(), m.boundsTable(),
		}
	}
	stations := slices.SortedStableFunc(slices.Values(status.Stations), func(a, b v1alpha1.QueueingStationStatus) int {
		return cmp.Compare(resource.Or(b.Utilization, -1), resource.Or(a.Utilization, -1))
	})
	limits := slices.SortedStableFunc(slices.Values(status.Limits), func(a, b v1alpha1.LimitStatus) int {
		return cmp.Compare(b.Utilization, a.Utilization)
	})
	return []table.Table{m.admissionTable(), limitTable(limits[:min(len(limits), shown)]), m.stationTable("BUSIEST", stations[:min(len(stations), shown)])}
}

func (m *Model) admissionTable() table.Table {
	t := table.Table{Header: []string{"CLASS", "ADMISSION WAIT", "ADMITTED", "CAN SUSTAIN"}}
	for _, c := range m.object.Status.Classes {
		if c.Admitted != nil || c.MaxArrivalRate != nil {
			t.Add(c.Name, table.Optional(c.AdmissionWaitSeconds, units.Seconds), table.Optional(c.Admitted, units.Number), table.Optional(c.MaxArrivalRate, units.PerSecond))
		}
	}
	return t
}

func limitTable(limits []v1alpha1.LimitStatus) table.Table {
	t := table.Table{Header: []string{"LIMIT OR LOCK", "KIND", "UTILIZATION", "HOLDERS"}}
	for _, l := range limits {
		t.Add(l.Name, string(l.Kind), units.Percent(l.Utilization), units.Number(l.Admitted))
	}
	return t
}

func (m *Model) distributionTable() table.Table {
	const visible = 0.0005
	t := table.Table{Header: []string{"LIMIT OR LOCK", "HOLDERS", "SHARE OF TIME", ""}}
	for _, l := range m.object.Status.Limits {
		for _, point := range l.Distribution {
			if point.Probability >= visible {
				t.Add(l.Name, strconv.Itoa(int(point.Admitted)), units.Percent(point.Probability), strings.Repeat("#", int(40*point.Probability+0.5)))
			}
		}
	}
	return t
}

func loadCells(load v1alpha1.StationLoad) []string {
	queue := "unbounded"
	if load.QueueLength != nil {
		queue = units.Number(*load.QueueLength)
	}
	return []string{table.Optional(load.Utilization, units.Percent), units.Number(load.BusyServers), queue, units.PerSecond(load.Throughput)}
}

// loadHeader calls busyServers what it is at a station with speeds, which can do little work and never be idle.
func (m *Model) loadHeader() []string {
	busy := "BUSY SERVERS"
	if slices.ContainsFunc(m.network.Stations, func(s flat.Station) bool { return len(s.Speeds) > 0 }) {
		busy = "WORK A SECOND"
	}
	return []string{"UTILIZATION", busy, "QUEUE LENGTH", "VISITS"}
}

func (m *Model) stationTable(title string, stations []v1alpha1.QueueingStationStatus) table.Table {
	t := table.Table{Header: append([]string{title}, m.loadHeader()...)}
	for _, s := range stations {
		t.Add(append([]string{s.Name}, loadCells(s.StationLoad)...)...)
	}
	return t
}

func (m *Model) visitorTable() table.Table {
	t := table.Table{Header: slices.Concat([]string{"STATION", "CLASS"}, m.loadHeader(), []string{"RESIDENCE"})}
	for _, s := range m.object.Status.Stations {
		for _, c := range s.Classes {
			t.Add(slices.Concat([]string{s.Name, c.Name}, loadCells(c.StationLoad), []string{table.Optional(c.ResidenceTimeSeconds, units.Seconds)})...)
		}
	}
	return t
}

func (m *Model) boundsTable() table.Table {
	t := table.Table{Header: []string{"CLASS", "BOUNDS", "MIN THROUGHPUT", "MAX THROUGHPUT", "MIN RESPONSE", "MAX RESPONSE"}}
	add := func(class, sort string, b *v1alpha1.Bounds) {
		if b != nil {
			t.Add(class, sort, table.Optional(b.MinThroughput, units.PerSecond), table.Optional(b.MaxThroughput, units.PerSecond),
				table.Optional(b.MinResponseTimeSeconds, units.Seconds), table.Optional(b.MaxResponseTimeSeconds, units.Seconds))
		}
	}
	for _, c := range m.object.Status.Classes {
		add(c.Name, "asymptotic", c.AsymptoticBounds)
		add(c.Name, "balanced", c.BalancedBounds)
	}
	return t
}
