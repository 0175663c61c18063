package calibration

// A QueueingModel as a system. A class's visits to a station are a flow. Its
// parameters are the demands or service times, and the visits that it declares.

import (
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/measurements"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
)

func queueingOf(m resource.Model) *v1alpha1.QueueingModel {
	object, _ := m.Object().(*v1alpha1.QueueingModel)
	return object
}

type queueingSystem struct {
	system
	// solved has a status, which gives the visits of a class that has a routing.
	solved resource.Model
	spec   *v1alpha1.QueueingModelSpec
}

func describeQueueing(solved resource.Model) *system {
	s := &queueingSystem{solved: solved, spec: &queueingOf(solved).Spec}
	for c, class := range s.spec.Classes {
		w := workload{name: class.Name, path: "classes." + class.Name, copies: 1}
		if class.Clients == nil {
			w.setRate = func(m resource.Model, perSecond float64) {
				queueingOf(m).Spec.Classes[c].ArrivalRate = v1alpha1.Rate(units.ExactPerSecond(perSecond))
			}
		} else {
			elsewhere := s.thinkStations(class.Name)
			w.clients, w.thinkSeconds = *class.Clients, seconds(class.ThinkTime)+elsewhere
			w.setClients = func(m resource.Model, clients, thinkSeconds float64) {
				class := &queueingOf(m).Spec.Classes[c]
				class.Clients, class.ThinkTime = &clients, duration(max(0, thinkSeconds-elsewhere))
			}
		}
		s.addWorkload(w)
	}
	for k := range s.spec.Stations {
		s.addStation(k)
	}
	return &s.system
}

func (s *queueingSystem) addStation(k int) {
	station := &s.spec.Stations[k]
	path, all := "stations."+station.Name, s.addFlow(station.Name)
	status := func(m resource.Model) *v1alpha1.QueueingStationStatus { return &queueingOf(m).Status.Stations[k] }
	pool := s.addStationSizes(k)
	whole := figure{capacity: pool.servers, pool: pool, host: &host{station.Name, func(m resource.Model, servers, secondsEach float64) {
		addClass(&queueingOf(m).Spec, v1alpha1.Class{
			Name: backgroundName(station.Name), ArrivalRate: v1alpha1.Rate(units.ExactPerSecond(servers / secondsEach)),
			Demands: map[string]v1alpha1.Duration{station.Name: duration(secondsEach)},
		})
	}}}
	var stays []stay
	for c, class := range s.spec.Classes {
		if class.Demands[station.Name] == "" && class.ServiceTimes[station.Name] == "" {
			continue
		}
		visits, work := s.addVisits(k, c)
		own := stay{s.workloads[c].flow, path + ".classes." + class.Name + ".residenceTimeSeconds"}
		s.flows[all].inflows = append(s.flows[all].inflows, s.flows[visits].inflows...)
		whole.work, stays = append(whole.work, work), append(stays, own)
		part := func(m resource.Model) *v1alpha1.StationClassStatus { return classAt(status(m), class.Name) }
		s.addLoadFigures(path+".classes."+class.Name, visits, figure{work: []term{work}, capacity: pool.servers, pool: pool}, []stay{own},
			func(m resource.Model) v1alpha1.StationLoad { return part(m).StationLoad })
		s.addFigure(own.time, measurements.Seconds, figure{role: congestion, read: func(m resource.Model) *float64 { return part(m).ResidenceTimeSeconds }})
	}
	s.addLoadFigures(path, all, whole, stays, func(m resource.Model) v1alpha1.StationLoad {
		load := status(m).StationLoad
		load.Throughput -= classAt(status(m), backgroundName(station.Name)).Throughput
		return load
	})
}

func (s *queueingSystem) addLoadFigures(path string, flow int, law figure, stays []stay, load func(resource.Model) v1alpha1.StationLoad) {
	s.addFigure(path+".throughput", measurements.PerSecond, figure{role: rate, flow: flow, read: func(m resource.Model) *float64 { return new(load(m).Throughput) }})
	s.addFigure(path+".queueLength", measurements.Count, figure{role: congestion, stays: stays, read: func(m resource.Model) *float64 { return load(m).QueueLength }})
	s.addBusy(path, "busyServers", law, func(m resource.Model) (float64, *float64) { return load(m).BusyServers, load(m).Utilization })
}

// addVisits adds the flow of a class's visits to a station, and returns it with the term of its busy servers.
func (s *queueingSystem) addVisits(k, c int) (visits int, work term) {
	station, class, requests := s.spec.Stations[k].Name, &s.spec.Classes[c], s.workloads[c].flow
	field := func(key string, sort sort, declared float64, set func(*v1alpha1.Class, float64)) int {
		return s.addParameter(parameter{name: "classes." + class.Name + "." + key + "." + station, sort: sort, declared: declared, parts: []part{{
			pathOf(nil, "classes", c, key, station), 1, func(m resource.Model, value float64) { set(&queueingOf(m).Spec.Classes[c], value) },
		}}})
	}
	inflow := term{requests, none, 1}
	if declared, ok := class.Visits[station]; ok {
		inflow.parameter = field("visits", count, declared, func(class *v1alpha1.Class, value float64) { class.Visits[station] = value })
	} else if perSecond := workloadStatus(s.solved, class.Name).Throughput; len(class.Routing) > 0 && perSecond > 0 {
		inflow.factor = classAt(&queueingOf(s.solved).Status.Stations[k], class.Name).Throughput / perSecond
	}
	visits = s.addFlow(class.Name + " at " + station)
	s.flows[visits].inflows = []term{inflow}
	if text := class.Demands[station]; text != "" {
		return visits, term{requests, field("demands", demand, seconds(text), func(class *v1alpha1.Class, value float64) { class.Demands[station] = duration(value) }), 1}
	}
	set := func(class *v1alpha1.Class, value float64) { class.ServiceTimes[station] = duration(value) }
	return visits, term{visits, field("serviceTimes", demand, seconds(class.ServiceTimes[station]), set), 1}
}

func classAt(station *v1alpha1.QueueingStationStatus, class string) *v1alpha1.StationClassStatus {
	for i := range station.Classes {
		if station.Classes[i].Name == class {
			return &station.Classes[i]
		}
	}
	return &v1alpha1.StationClassStatus{}
}

func (s *queueingSystem) addStationSizes(k int) *pool {
	station := &s.spec.Stations[k]
	in := func(m resource.Model) *v1alpha1.QueueingStation { return &queueingOf(m).Spec.Stations[k] }
	p := &pool{servers: stationCapacity(station), hasSpeeds: len(station.Speeds) > 0}
	// Few clients or a limit may keep a station from its last speed, and its utilization is then a share of more.
	if load := queueingOf(s.solved).Status.Stations[k]; p.hasSpeeds && load.Utilization != nil && *load.Utilization > 0 && *load.Utilization < 1 {
		p.servers = load.BusyServers / *load.Utilization
	}
	if p.servers > 0 {
		p.sizes = []int{s.addReplicas("stations", station.Name, station.Replicas, func(m resource.Model, n *int32) { in(m).Replicas = n })}
	}
	if p.servers > 0 && !p.hasSpeeds {
		p.sizes = append(p.sizes, s.addServers("stations."+station.Name+".servers", station.Servers, func(m resource.Model, n v1alpha1.Count) { in(m).Servers = n }))
	}
	return p
}

// stationCapacity is the work that a station can sustain with a long queue, or zero if it has no queue.
func stationCapacity(station *v1alpha1.QueueingStation) float64 {
	switch {
	case strings.EqualFold(station.Scheduling, "Delay"), strings.EqualFold(station.Scheduling, "Think"):
		return 0
	case len(station.Speeds) > 0:
		return station.Speeds[len(station.Speeds)-1] * float64(resource.Or(station.Replicas, 1))
	}
	return capacity(station.Servers, station.Replicas)
}

// addClass adds a class that draws on no shared limit.
func addClass(spec *v1alpha1.QueueingModelSpec, class v1alpha1.Class) {
	for i := range spec.Limits {
		if limit := &spec.Limits[i]; len(limit.Classes) == 0 {
			for _, other := range spec.Classes {
				limit.Classes = append(limit.Classes, other.Name)
			}
		}
	}
	spec.Classes = append(spec.Classes, class)
}

// thinkStations returns a closed class's time at stations that count as think time.
func (s *queueingSystem) thinkStations(class string) float64 {
	total := 0.0
	for k, station := range s.spec.Stations {
		if strings.EqualFold(station.Scheduling, "Think") {
			total += resource.Or(classAt(&queueingOf(s.solved).Status.Stations[k], class).ResidenceTimeSeconds, 0)
		}
	}
	return total
}
