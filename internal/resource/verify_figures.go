package resource

// What an adapter hands to Auto's check: every mean that its status shows, by name.

import (
	"fmt"
	"math"

	"lqn.dev/operator/solver/model"
)

// Sort is a sort of figure. Each has its own tolerance.
type Sort int

// The sorts.
const (
	// SortThroughput is requests a second.
	SortThroughput Sort = iota
	// SortResponse is a response time, in seconds.
	SortResponse
	// SortWait is the part of a response time that is spent in a queue, in seconds.
	SortWait
	// SortUtilization is the busy share of a limited capacity.
	SortUtilization
	// SortBusy is a mean count of busy threads, cores or servers, or of requests.
	SortBusy
	// SortLoss is the share of requests that are dropped.
	SortLoss
	// SortStart and SortFinish are the times of a workflow's step, in seconds.
	SortStart
	SortFinish
)

var sortNames = [...]string{
	SortThroughput: "throughput", SortResponse: "response time", SortWait: "wait",
	SortUtilization: "utilization", SortBusy: "occupancy", SortLoss: "dropped share",
	SortStart: "start", SortFinish: "finish",
}

// Figure is one mean. Of and Sort together are its name, which no other figure of an answer has.
type Figure struct {
	Of    Target
	Sort  Sort
	Value float64
	// Margin is half a simulation's 95% interval, in the unit of Value. It is infinite if there is too little data to say.
	Margin float64
	// Floor is the least size that a gap is measured against. Under half of it, the figure does not matter.
	Floor float64
	// Saturated marks a figure that grows without bound, and so has no value.
	Saturated bool
	// Percentiles are a simulation's, of a response time.
	Percentiles []model.Percentile
}

// name is the figure in words, such as "the wait of entry query".
func (f Figure) name() string {
	return fmt.Sprintf("the %s of %s", sortNames[f.Sort], f.owner())
}

func (f Figure) owner() string {
	if f.Of.Part == Workload {
		return f.Of.Name
	}
	return fmt.Sprintf("%s %s", f.Of.Part, f.Of.Name)
}

// NewFigure takes a half-width as the engines give it: a fraction of the value, with 1 for too little data.
func NewFigure(of Target, sort Sort, value, halfWidth float64) Figure {
	if halfWidth >= 1 {
		return Figure{Of: of, Sort: sort, Value: value, Margin: math.Inf(1)}
	}
	return Figure{Of: of, Sort: sort, Value: value, Margin: value * halfWidth}
}

// RequestFigures returns the throughput and the response time of a workload, or of the requests to some part.
func RequestFigures(of Target, requests model.WorkloadResult) []Figure {
	response := NewFigure(of, SortResponse, requests.ResponseSeconds, requests.ResponseHalfWidth)
	response.Saturated, response.Percentiles = requests.Saturated, requests.Percentiles
	return []Figure{NewFigure(of, SortThroughput, requests.PerSecond, requests.ThroughputHalfWidth), response}
}

const (
	// waitFloor is a share of the response time.
	waitFloor = 0.02
	// lossFloor is a dropped share. A far smaller one matters only to an objective, which is compared by itself.
	lossFloor = 0.001
	// unseen is how many of an event a run may well have been due, with 95% confidence, and yet seen none.
	unseen = 3
)

// WaitFigure returns the wait within a response time. Samples counts a simulation's requests, and is
// zero for another method. Waits that are seldom seen are no surer than a few more of them would make them.
func WaitFigure(response Figure, seconds, halfWidth float64, samples int64) Figure {
	f := Figure{
		Of: response.Of, Sort: SortWait, Value: seconds, Margin: seconds * halfWidth,
		Floor: waitFloor * response.Value, Saturated: response.Saturated,
	}
	if samples > 0 {
		f.Margin = max(f.Margin, unseen*response.Value/float64(samples))
	}
	switch {
	case math.IsInf(response.Margin, 1):
		f.Margin = response.Margin
	case halfWidth >= 1:
		f.Margin = max(f.Margin, unseen*seconds) // all of it came from about one busy spell
	}
	return f
}

// LossFigure returns a dropped share, with the interval of a simulation's count if there is one.
func LossFigure(of Target, share float64, counted model.Loss) Figure {
	f := Figure{Of: of, Sort: SortLoss, Value: share, Floor: lossFloor}
	if counted.High > 0 {
		f.Margin = max(counted.High-share, share-counted.Low)
	}
	return f
}

// figures lists all of an answer's.
func (a Answer) figures() []Figure {
	all := make([]Figure, 0, 2*len(a.Workloads)+len(a.Figures))
	for _, w := range a.Workloads {
		all = append(all, RequestFigures(Target{Workload, w.Name}, w)...)
	}
	return append(all, a.Figures...)
}
