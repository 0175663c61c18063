package queueing

// From a spec to the plain model. Only what the plain model cannot hold is checked
// here; flat.Model.Validate checks the rest.

import (
	"cmp"
	"maps"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/flat"
	"lqn.dev/operator/solver/model"
)

var schedulings = []string{
	flat.ProcessorSharing: "ProcessorSharing", flat.FCFS: "FCFS", flat.Priority: "Priority",
	flat.PreemptivePriority: "PreemptivePriority", flat.FairShare: "FairShare", flat.Delay: "Delay", flat.Think: "Think",
}

// maxHolders bounds the classes of all limits together, since a limit that names none holds every class.
const maxHolders = 10_000_000

type builder struct{ *resource.Reader }

func build(spec *v1alpha1.QueueingModelSpec, reader *resource.Reader) *flat.Model {
	b, at := builder{reader}, fault.Place{Path: "spec"}
	network := &flat.Model{Skipping: b.Choice(spec.AdmissionOrder, []string{"FCFS", "Skipping"}, 0, at, "admissionOrder") == 1}
	network.Stations, network.Classes = make([]flat.Station, 0, len(spec.Stations)), make([]flat.Class, 0, len(spec.Classes))
	for k := range spec.Stations {
		network.Stations = append(network.Stations, b.station(&spec.Stations[k], at.Field("stations").Item(k)))
	}
	for r := range spec.Classes {
		network.Classes = append(network.Classes, b.class(&spec.Classes[r], at.Field("classes").Item(r)))
	}
	network.Limits = b.limits(spec, at.Field("limits"))
	return network
}

func (b builder) station(s *v1alpha1.QueueingStation, at fault.Place) flat.Station {
	return flat.Station{
		At: at, Name: s.Name, Servers: b.Count(s.Servers, at, "servers"), Replicas: int(resource.Or(s.Replicas, 1)), Speeds: s.Speeds,
		Scheduling: flat.Scheduling(b.Choice(s.Scheduling, schedulings, 0, at, "scheduling")),
	}
}

func (b builder) class(c *v1alpha1.Class, at fault.Place) flat.Class {
	class := flat.Class{
		At: at, Name: c.Name, Open: c.ArrivalRate != "", Clients: resource.Or(c.Clients, 0),
		ThinkSeconds: b.Seconds(c.ThinkTime, at, "thinkTime"), ArrivalsPerSecond: b.PerSecond(c.ArrivalRate, at, "arrivalRate"),
		Priority: int(c.Priority), Share: resource.Or(c.Share, 1), Work: b.work(c, at),
	}
	if c.Clients == nil && !class.Open {
		b.Faults.Addf(at, "class %q has no load; give it clients or an arrivalRate", c.Name)
	}
	if c.MaxConcurrent != "" {
		class.MaxConcurrent = max(0, b.Count(c.MaxConcurrent, at, "maxConcurrent")) // Unlimited is negative
	}
	for i, move := range c.Routing {
		class.Routing = append(class.Routing, flat.Move{
			At: at.Field("routing").Item(i), From: move.From, To: move.To, Probability: resource.Or(move.Probability, 1),
		})
	}
	if len(c.Routing) > 0 && len(c.Visits) > 0 {
		b.Faults.Addf(at.Field("visits"), "routing takes the place of visits; give one or the other")
	}
	for _, name := range slices.Sorted(maps.Keys(c.Locks)) {
		mode := b.Choice(string(c.Locks[name]), []string{"Exclusive", "Shared"}, 0, at.Field("locks"), name)
		class.Locks = append(class.Locks, flat.Lock{Name: name, Exclusive: mode == 0})
	}
	return class
}

func (b builder) work(c *v1alpha1.Class, at fault.Place) []flat.Work {
	var work []flat.Work
	var stations []string
	add := func(field string, times map[string]v1alpha1.Duration, perVisit bool) {
		for _, station := range slices.Sorted(maps.Keys(times)) {
			w := flat.Work{
				At: at.Field(field).Field(station), Station: station, Seconds: b.Seconds(times[station], at.Field(field), station),
				PerVisit: perVisit, Visits: 1, Overlap: c.Overlap[station],
			}
			if visits, ok := c.Visits[station]; ok {
				w.Visits = visits
			}
			work, stations = append(work, w), append(stations, station)
		}
	}
	add("demands", c.Demands, false)
	add("serviceTimes", c.ServiceTimes, true)
	check := func(field string, numbers map[string]float64) {
		for _, station := range slices.Sorted(maps.Keys(numbers)) {
			_, hasDemand := c.Demands[station]
			if _, hasTime := c.ServiceTimes[station]; !hasDemand && !hasTime {
				b.Faults.Addf(at.Field(field).Field(station), "class %q has no demand or service time at %q%s", c.Name, station, suggest.Among(station, stations))
			}
		}
	}
	check("visits", c.Visits)
	check("overlap", c.Overlap)
	return work
}

// limits leaves out those that are Unlimited.
func (b builder) limits(spec *v1alpha1.QueueingModelSpec, at fault.Place) (limits []flat.Limit) {
	holders := 0
	for i := range spec.Limits {
		holders += cmp.Or(len(spec.Limits[i].Classes), len(spec.Classes))
	}
	if holders > maxHolders {
		b.Faults.Addf(at, "the limits hold %d classes in all, and may hold at most %d; give each limit only its own classes", holders, maxHolders)
		return nil
	}
	var everyClass []flat.Holder // one list serves all the limits that name no classes and no units
	for i := range spec.Limits {
		l := &spec.Limits[i]
		limit := flat.Limit{At: at.Item(i), Name: l.Name}
		if l.MaxConcurrent != "" {
			limit.Size = b.Count(l.MaxConcurrent, limit.At, "maxConcurrent")
		}
		for j, name := range l.Classes {
			limit.Holders = append(limit.Holders, flat.Holder{At: limit.At.Field("classes").Item(j), Class: name, Units: 1})
		}
		if len(l.Classes) == 0 {
			for r := len(everyClass); r < len(spec.Classes); r++ {
				everyClass = append(everyClass, flat.Holder{At: fault.Place{Path: "spec.classes"}.Item(r).Field("name"), Class: spec.Classes[r].Name, Units: 1})
			}
			limit.Holders = everyClass
		}
		if len(l.Units) > 0 {
			limit.Holders = b.withUnits(limit.Holders, l.Units, limit.At.Field("units"))
		}
		if limit.Size != model.Unlimited {
			limits = append(limits, limit)
		}
	}
	return limits
}

// withUnits returns a copy of the holders in which some take other than one unit.
func (b builder) withUnits(holders []flat.Holder, units map[string]int32, at fault.Place) []flat.Holder {
	holders = slices.Clone(holders)
	names, others := make([]string, len(holders)), maps.Clone(units)
	for i := range holders {
		names[i] = holders[i].Class
		if count, ok := units[names[i]]; ok {
			holders[i].Units = int(count)
			delete(others, names[i])
		}
	}
	for _, name := range slices.Sorted(maps.Keys(others)) {
		b.Faults.Addf(at.Field(name), "%q is not one of the limit's classes%s", name, suggest.Among(name, names))
	}
	return holders
}

// objectiveNames lists what objectives may name.
func objectiveNames(network *flat.Model) map[resource.Part][]string {
	var workloads, stations []string
	for r := range network.Classes {
		workloads = append(workloads, network.Classes[r].Name)
	}
	for _, s := range network.Stations {
		if s.Servers != model.Unlimited && s.Scheduling < flat.Delay {
			stations = append(stations, s.Name)
		}
	}
	return map[resource.Part][]string{resource.Workload: workloads, resource.Station: stations}
}
