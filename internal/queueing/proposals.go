package queueing

// The changes worth solving relieve the bottleneck, a station that misses an
// objective, or the places where requests spend the most time.

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/flat"
)

// Proposals implements resource.Explainer.
func (m *Model) Proposals() []resource.Proposal {
	const most, least, cellsInAll, crowdedFew = 8, 2, 4000, 3
	var proposals []resource.Proposal
	if b := m.result.Bottleneck; b != nil && b.Limit {
		proposals = m.relieveLimit(&m.result.Limits[b.Index])
	} else if b != nil {
		proposals = m.relieveStation(b.Index)
	}
	for i, limit := range m.limits {
		if limit.Target.Part == resource.Station && !resource.Or(m.Prediction().Objectives[i].Met, true) {
			proposals = append(proposals, m.relieveStation(m.stationNumber(limit.Target.Name))...)
		}
	}
	for i := range m.result.Limits {
		if limit := &m.result.Limits[i]; !limit.Lock && m.keepsWaiting(limit) {
			proposals = append(proposals, m.relieveLimit(limit)...)
		}
	}
	crowded := m.byCrowd()
	for _, k := range crowded[:min(len(crowded), crowdedFew)] {
		proposals = append(proposals, m.relieveStation(k)...)
	}
	return resource.FirstDistinct(proposals, min(most, max(least, cellsInAll/(len(m.network.Classes)*len(m.network.Stations)))))
}

// urgency weighs a class's time: far more if it misses an objective.
func (m *Model) urgency(r int) float64 {
	const missed = 1000
	target := resource.Target{Part: resource.Workload, Name: m.network.Classes[r].Name}
	for i, limit := range m.limits {
		if limit.Target == target && !resource.Or(m.Prediction().Objectives[i].Met, true) {
			return missed
		}
	}
	return 1
}

// byCrowd orders the stations at which response time is spent, from the most.
func (m *Model) byCrowd() []int {
	var order []int
	crowd := make([]float64, len(m.network.Stations))
	for k, station := range m.result.Stations {
		for _, v := range station.Visitors {
			crowd[k] += v.QueueLength * m.urgency(v.Class)
		}
		if m.network.Stations[k].Scheduling != flat.Think && crowd[k] > 0 {
			order = append(order, k)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(crowd[b], crowd[a]) })
	return order
}

// relieveStation proposes more of a station, and less of the work that loads it most.
func (m *Model) relieveStation(k int) []resource.Proposal {
	var proposals []resource.Proposal
	station, figures := &m.network.Stations[k], &m.result.Stations[k]
	if path := "stations." + resource.PathStep(station.Name, k); figures.Queues && (station.Replicas > 1 || len(station.Speeds) > 0) {
		proposals = append(proposals, resource.Double(path+".replicas", station.Replicas))
	} else if figures.Queues {
		proposals = append(proposals, resource.Double(path+".servers", station.Servers))
	}
	if len(figures.Visitors) == 0 {
		return proposals
	}
	heaviest := slices.MaxFunc(figures.Visitors, func(a, b flat.Visitor) int {
		return cmp.Compare(a.BusyServers*m.urgency(a.Class), b.BusyServers*m.urgency(b.Class))
	})
	return slices.Concat(proposals, []resource.Proposal{m.lessWork(heaviest.Class, station.Name)}, m.holdBack(k, heaviest.Class))
}

// holdBack proposes a limit on a class that keeps a station, which a crowd slows, near
// its best speed. The limit leaves room for the class's requests that are elsewhere.
func (m *Model) holdBack(k, r int) []resource.Proposal {
	station, class := &m.network.Stations[k], &m.network.Classes[r]
	best := 0 // the most requests at which the station is at its best
	for i, speed := range station.Speeds {
		if best == 0 || speed >= station.Speeds[best-1] {
			best = i + 1
		}
	}
	if best == len(station.Speeds) {
		return nil
	}
	elsewhere := 0.0
	for other, figures := range m.result.Stations {
		for _, v := range figures.Visitors {
			if other != k && v.Class == r && m.network.Stations[other].Scheduling != flat.Think {
				elsewhere += v.QueueLength
			}
		}
	}
	limit, from := best*station.Replicas+int(math.Ceil(elsewhere)), "Unlimited"
	if class.MaxConcurrent > 0 {
		if from = strconv.Itoa(class.MaxConcurrent); limit >= class.MaxConcurrent {
			return nil
		}
	}
	return []resource.Proposal{{Path: m.classPath(r) + ".maxConcurrent", From: from, To: strconv.Itoa(limit)}}
}

func (m *Model) classPath(r int) string {
	return "classes." + resource.PathStep(m.network.Classes[r].Name, r)
}

func (m *Model) lessWork(r int, station string) resource.Proposal {
	all := m.network.Classes[r].Work
	work, field := all[slices.IndexFunc(all, func(w flat.Work) bool { return w.Station == station })], ".demands."
	if work.PerVisit {
		field = ".serviceTimes."
	}
	return resource.Halve(m.classPath(r)+field+station, work.Seconds)
}

// keepsWaiting reports whether the wait for admission matters to any of a limit's classes.
func (m *Model) keepsWaiting(limit *flat.LimitResult) bool {
	const noticeable = 0.02
	return slices.ContainsFunc(limit.Classes, func(r int) bool {
		w := &m.result.Workloads[r]
		return w.Saturated || m.result.Classes[r].WaitSeconds > noticeable*w.ResponseSeconds
	})
}

// relieveLimit proposes a larger limit. A lock has no size, so it proposes that the
// class that holds it most should hold it for less long.
func (m *Model) relieveLimit(limit *flat.LimitResult) []resource.Proposal {
	if limit.Own {
		r := limit.Classes[0]
		return []resource.Proposal{resource.Double(m.classPath(r)+".maxConcurrent", m.network.Classes[r].MaxConcurrent)}
	}
	if !limit.Lock {
		i := slices.IndexFunc(m.declared.Limits, func(l v1alpha1.SharedLimit) bool { return l.Name == limit.Name })
		j := slices.IndexFunc(m.network.Limits, func(l flat.Limit) bool { return l.Name == limit.Name })
		return []resource.Proposal{resource.Double("limits."+resource.PathStep(limit.Name, i)+".maxConcurrent", m.network.Limits[j].Size)}
	}
	var proposals []resource.Proposal
	if !m.network.Skipping {
		proposals = append(proposals, resource.Proposal{Path: "admissionOrder", From: "FCFS", To: "Skipping"})
	}
	r := slices.MaxFunc(limit.Classes, func(a, b int) int { return cmp.Compare(m.result.Classes[a].Admitted, m.result.Classes[b].Admitted) })
	if stays := lump(m.stays()[r], 0); len(stays) > 0 {
		proposals = append(proposals, m.lessWork(r, stays[0].Name))
	}
	return proposals
}
