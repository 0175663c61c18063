package jmva

// From the file's terms to the spec's. Each field notes the numbers that it follows
// from, so that a what-if on a number finds every field to set.

import (
	"cmp"
	"math"
	"strconv"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/fault"
)

// field is one of the spec's, as a sweep names it.
type field struct {
	path string
	// value follows the present values of the file's numbers.
	value func() string
}

func follow(path string, value func() string, from ...*number) {
	f := &field{path, value}
	for _, n := range from {
		if n.varied {
			n.fields = append(n.fields, f)
		}
	}
}

func (r *reader) writeSpec() {
	for k, s := range r.stations {
		r.Stations = append(r.Stations, stationSpec(s, "stations."+resource.PathStep(s.name, k)))
		r.lines[fault.Place{Path: "spec.stations"}.Item(k).Path] = s.line
	}
	for i, c := range r.classes {
		at := fault.Place{Path: "spec.classes"}.Item(i)
		r.Classes = append(r.Classes, r.classSpec(c, "classes."+resource.PathStep(c.name, i), at))
		r.lines[at.Path] = c.line
	}
}

func stationSpec(s *station, path string) v1alpha1.QueueingStation {
	spec, speeds := v1alpha1.QueueingStation{Name: s.name, Scheduling: s.scheduling}, len(s.speeds)
	if s.eachServer {
		speeds = max(speeds, int(max(s.servers.value, s.servers.highest)))
	} else {
		follow(path+".servers", func() string { return plain(s.servers.value) }, s.servers)
	}
	if speeds == 0 && s.servers.value != 1 {
		spec.Servers = v1alpha1.Count(plain(s.servers.value))
	}
	for n := range speeds {
		if spec.Speeds = append(spec.Speeds, s.speed(n)); s.eachServer {
			follow(path+".speeds."+strconv.Itoa(n), func() string { return plain(s.speed(n)) }, s.servers)
		}
	}
	return spec
}

func (r *reader) classSpec(c *class, path string, at fault.Place) v1alpha1.Class {
	priority := func() float64 { return min(max(math.Trunc(c.priority.value), math.MinInt32), math.MaxInt32) }
	spec := v1alpha1.Class{Name: c.name, Priority: int32(priority())}
	follow(path+".priority", func() string { return plain(priority()) }, c.priority)
	if priority() != c.priority.value {
		r.warnf(c.line, "the priority of class %q is taken as %d, since a priority is a whole number", c.name, spec.Priority)
	}
	if c.open {
		spec.ArrivalRate = r.rate(c.load.value)
		follow(path+".arrivalRate", func() string { return string(r.rate(c.load.value)) }, c.load)
	} else {
		spec.Clients = new(c.load.value)
		follow(path+".clients", func() string { return plain(c.load.value) }, c.load)
	}
	if c.thinkTime.value != 0 || c.thinkTime.varied {
		thinkTime := func() string { return string(r.duration(c.thinkTime.value / c.requests().value)) }
		spec.ThinkTime = v1alpha1.Duration(thinkTime())
		follow(path+".thinkTime", thinkTime, c.thinkTime, c.requests())
	}
	if c.maxConcurrent > 0 {
		spec.MaxConcurrent = v1alpha1.Count(plain(c.maxConcurrent))
	}
	for _, s := range r.stations {
		if c.work[s].happens() {
			r.writeWork(c, s, &spec, path, at)
		}
	}
	return spec
}

// writeWork gives a single visit as a demand, and any other as a service time and visits.
func (r *reader) writeWork(c *class, s *station, spec *v1alpha1.Class, path string, at fault.Place) {
	w, requests := c.work[s], c.requests()
	visits := func() float64 { return units.Significant(w.visits.value/requests.value, digits) }
	name, times := "demands", &spec.Demands
	if w.visits != requests && (visits() != 1 || w.visits.varied || requests.varied) {
		name, times = "serviceTimes", &spec.ServiceTimes
		put(&spec.Visits, s.name, visits())
		follow(path+".visits."+s.name, func() string { return plain(visits()) }, w.visits, requests)
	}
	put(times, s.name, r.duration(w.time().value))
	follow(path+"."+name+"."+s.name, func() string { return string(r.duration(w.time().value)) }, w.time())
	r.lines[at.Field(name).Field(s.name).Path] = cmp.Or(w.timeLine, w.visitsLine)
}

func put[T any](values *map[string]T, key string, value T) {
	if *values == nil {
		*values = map[string]T{}
	}
	(*values)[key] = value
}
