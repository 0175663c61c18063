package calibration

// What calibration needs to know of a model, whatever its kind: the flows of
// requests, the numbers that may be fitted, and the figures that may be measured.

import (
	"fmt"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/measurements"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
)

// none is the index of nothing.
const none = -1

type system struct {
	flows      []flow
	workloads  []workload
	parameters []parameter
	figures    []figure
	sizes      []size
}

// flow is a stream of requests: a workload, or those to an entry or a station.
type flow struct {
	name string
	// inflows add up to its rate. A workload has none.
	inflows []term
}

// term is the rate of a flow, times a factor, times a parameter if there is one.
type term struct {
	flow, parameter int
	factor          float64
}

// coefficient is what multiplies the flow's rate.
func (t term) coefficient(values []float64) float64 {
	if t.parameter == none {
		return t.factor
	}
	return t.factor * values[t.parameter]
}

func sum(terms []term, rates, values []float64) float64 {
	total := 0.0
	for _, t := range terms {
		total += t.coefficient(values) * rates[t.flow]
	}
	return total
}

// workload is a flow that the measurements drive.
type workload struct {
	name string
	flow int
	// path is that of the workload's spec, where clients and thinkTime may be measured too.
	path string
	// setRate is nil for a closed workload, and setClients for an open one.
	setRate    func(m resource.Model, perSecond float64)
	setClients func(m resource.Model, clients, thinkSeconds float64)
	// clients are for each of the copies.
	clients, copies, thinkSeconds float64
	wholeClients                  bool
}

func (w *workload) responsePath() string { return "workloads." + w.name + ".responseTimeSeconds" }

// sort is what a parameter is.
type sort int

const (
	demand sort = iota
	delay
	count
)

// parameter is a number to fit. Where one entry's work is in several phases or
// activities, which always run together, it is their total.
type parameter struct {
	name     string
	sort     sort
	declared float64
	parts    []part
}

// part is a field that holds a fixed multiple of a parameter.
type part struct {
	// path has keys and indexes, from the spec.
	path  []string
	share float64
	set   func(m resource.Model, value float64)
}

func (p *parameter) set(m resource.Model, value float64) {
	for _, part := range p.parts {
		part.set(m, value*part.share)
	}
}

// format writes a value for a person.
func (p *parameter) format(value float64) string {
	if p.sort == count {
		return units.Number(value)
	}
	return units.Seconds(value)
}

// role is what a measured figure is good for.
type role int

const (
	// compared figures are only set beside their predictions.
	compared role = iota
	// simulated figures are percentiles, which only a simulation predicts.
	simulated
	// rate figures measure a flow.
	rate
	// busy figures obey the utilization law.
	busy
	// congestion figures are times and populations, which only the solver predicts.
	congestion
	// input figures are fields of the spec.
	input
)

// figure is something that a column may measure.
type figure struct {
	measurements.Quantity
	role role
	// read gives the figure of a solved model, or nil.
	read func(m resource.Model) *float64
	// flow is the one that a rate figure measures.
	flow int
	// A busy figure times its capacity is the sum of work, and of any load on the host
	// that the model does not have. Without a host it counts the model's work alone.
	work     []term
	capacity float64
	host     *host
	// pool, for a busy figure or a share of threads, is the servers that it is of.
	pool *pool
	// stays, for a population, are the flows and the times whose products add up to it by
	// Little's law. With atMost, the times include a wait that the population does not.
	stays  []stay
	atMost bool
}

// host is a processor or a station.
type host struct {
	name string
	// addLoad gives a model a workload that keeps so many of the host's servers busy.
	addLoad func(m resource.Model, servers, secondsEach float64)
}

type stay struct {
	flow int
	// time is the path of a figure.
	time string
}

// backgroundName is that of a workload that addLoad adds.
func backgroundName(host string) string { return "(background of " + host + ")" }

func (s *system) addFlow(name string) int {
	s.flows = append(s.flows, flow{name: name})
	return len(s.flows) - 1
}

func (s *system) addParameter(p parameter) int {
	s.parameters = append(s.parameters, p)
	return len(s.parameters) - 1
}

func (s *system) addFigure(path string, unit measurements.Unit, f figure) {
	f.Quantity = measurements.Quantity{Name: path, Unit: unit}
	s.figures = append(s.figures, f)
}

// addWorkload adds a workload with its flow and its figures, and returns the flow.
func (s *system) addWorkload(w workload) int {
	w.flow = s.addFlow(w.name)
	s.workloads = append(s.workloads, w)
	status := func(m resource.Model) *v1alpha1.WorkloadStatus { return workloadStatus(m, w.name) }
	throughput := figure{role: rate, flow: w.flow, read: func(m resource.Model) *float64 { return &status(m).Throughput }}
	s.addFigure("workloads."+w.name+".throughput", measurements.PerSecond, throughput)
	s.addResponseTimes("workloads."+w.name, func(m resource.Model) *v1alpha1.ResponseTimes { return &status(m).ResponseTimes })
	if w.setRate != nil {
		s.addFigure(w.path+".arrivalRate", measurements.PerSecond, throughput)
	} else {
		s.addFigure(w.path+".clients", measurements.Count, figure{role: input})
		s.addFigure(w.path+".thinkTime", measurements.Seconds, figure{role: input})
	}
	return w.flow
}

func workloadStatus(m resource.Model, name string) *v1alpha1.WorkloadStatus {
	workloads := m.Prediction().Workloads
	for i := range workloads {
		if workloads[i].Name == name {
			return &workloads[i]
		}
	}
	return &v1alpha1.WorkloadStatus{}
}

func (s *system) addResponseTimes(path string, times func(resource.Model) *v1alpha1.ResponseTimes) {
	s.addFigure(path+".responseTimeSeconds", measurements.Seconds,
		figure{role: congestion, read: func(m resource.Model) *float64 { return times(m).ResponseTimeSeconds }})
	s.addFigure(path+".p95Seconds", measurements.Seconds, figure{role: simulated, read: func(m resource.Model) *float64 { return times(m).P95Seconds }})
	s.addFigure(path+".p99Seconds", measurements.Seconds, figure{role: simulated, read: func(m resource.Model) *float64 { return times(m).P99Seconds }})
}

// addBusy adds the figures of the utilization law: the busy servers under the given
// name, and their share if the capacity is above zero.
func (s *system) addBusy(path, name string, f figure, read func(resource.Model) (servers float64, share *float64)) {
	f.role = busy
	if f.capacity > 0 {
		f.read = func(m resource.Model) *float64 { _, share := read(m); return share }
		s.addFigure(path+".utilization", measurements.Share, f)
	}
	f.capacity, f.read = 1, func(m resource.Model) *float64 { servers, _ := read(m); return &servers }
	s.addFigure(path+"."+name, measurements.Cores, f)
}

// inFlowOrder lists the flows so that each comes after all that feed it.
func (s *system) inFlowOrder() []int {
	var order []int
	seen := make([]bool, len(s.flows))
	var visit func(f int)
	visit = func(f int) {
		if !seen[f] {
			seen[f] = true
			for _, t := range s.flows[f].inflows {
				visit(t.flow)
			}
			order = append(order, f)
		}
	}
	for f := range s.flows {
		visit(f)
	}
	return order
}

// pathOf joins keys and indexes.
func pathOf(base []string, steps ...any) []string {
	path := base[:len(base):len(base)]
	for _, step := range steps {
		path = append(path, fmt.Sprint(step))
	}
	return path
}

func duration(seconds float64) v1alpha1.Duration {
	return v1alpha1.Duration(units.ExactSeconds(seconds))
}

// seconds reads a time of a valid model.
func seconds(text v1alpha1.Duration) float64 {
	value, _ := units.ParseSeconds(string(text)) // an empty one is zero
	return value
}

// capacity is the number of servers of all replicas of a valid model's part, or zero if they are unlimited.
func capacity(each v1alpha1.Count, replicas *int32) float64 {
	servers := 1.0
	if each != "" {
		servers, _ = units.ParseNumber(string(each)) // Unlimited is zero
	}
	return servers * float64(resource.Or(replicas, 1))
}
