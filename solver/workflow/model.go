// Package workflow finds how long a graph of steps takes when the steps share devices.
//
// It has two levels, after Thomasian, "Hierarchical Analyses Applied to Computer
// System Performance". A step visits its stations many times, so the steps that
// are running form a closed queueing network, whose solution gives the pace of
// each (contention.go). Above that, steps start and finish: in a Markov chain
// over the sets of running steps (chain.go), or in a simulation (hybrid.go).
package workflow

import (
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// Model is a workflow. It has no defaults, and its parts refer to each other by name.
type Model struct {
	Stations []Station
	Steps    []Step
	// MaxConcurrent is the most copies of steps that run at once, or model.Unlimited.
	// Of those that wait, the rest of a step that has begun goes first, and then the earliest in Steps.
	MaxConcurrent int
	// Rounds is how often the whole graph runs. A round starts when the one before it has ended.
	Rounds int
}

// Station is a device whose servers are shared evenly among the steps that are at it.
type Station struct {
	At   fault.Place
	Name string
	// Servers may be model.Unlimited.
	Servers int
}

// Step is a piece of work. One with no demand and no delay takes no time.
type Step struct {
	At   fault.Place
	Name string
	// After names the steps of which every copy must have finished before this one starts.
	After []string
	// Copies run in parallel, and each has all the demands.
	Copies  int
	Demands []Demand
	// DelaySeconds is time that needs no station.
	DelaySeconds float64
	// CV2 is the squared coefficient of variation of a copy's length, the random
	// factor on all its demands and its delay: 0 fixed, below 1 gamma, 1
	// exponential, above 1 two-stage hyperexponential.
	CV2 float64
}

// Demand is the mean service that a step needs from a station, over all its visits.
type Demand struct {
	At      fault.Place
	Station string
	Seconds float64
}

// Seconds is the mean time that one copy of the step takes when it runs alone.
func (s *Step) Seconds() float64 {
	total := s.DelaySeconds
	for _, demand := range s.Demands {
		total += demand.Seconds
	}
	return total
}

// Settings tune an engine. The zero value gives the defaults.
type Settings struct {
	// Percents are the percentiles of the makespan to find.
	Percents []float64
	// Needed is the highest of them that a simulation should go on running for.
	Needed float64
	// Deadlines are the times, in seconds, for which to find the chance of having finished.
	Deadlines []float64
	// MaxStates is the largest Markov chain: by default 2,000,000 for SolveExact, and 100,000 for Solve.
	MaxStates int
	// Seed starts a simulation's random numbers.
	Seed uint64
	// Precision is the half-width of the 95% interval, as a fraction of the
	// makespan, at which a simulation stops; by default 0.01.
	Precision float64
	// MaxEvents, if above zero, is the number of finished copies after which a simulation starts no further run.
	MaxEvents int64
}

// Result is an engine's answer. Stations and Steps follow the model's order.
type Result struct {
	// Converged is false when the figures should not be relied on.
	Converged bool
	// Approximate says that too many unlike steps ran together for their paces to be found exactly.
	Approximate bool
	// States is the size of the Markov chain, and Runs the number of rounds simulated. One of them is zero.
	States, Runs int
	// Notes are sentences for the user.
	Notes []string
	// MakespanSeconds is the mean time from the start of the first round to the end of the last.
	MakespanSeconds float64
	// HalfWidth is a simulation's 95% interval, as a fraction of the makespan.
	HalfWidth float64
	// Percentiles has those of Settings.Percents that a simulation had enough runs for.
	Percentiles []model.Percentile
	// OnTime has a probability for each of Settings.Deadlines.
	OnTime []float64
	// Running is the mean number of copies that run.
	Running  float64
	Stations []StationResult
	Steps    []StepResult
	// StepHalfWidths follows Steps, and only a simulation has it.
	StepHalfWidths []StepHalfWidth
}

// StepHalfWidth has the 95% intervals of a step's times, as fractions of them.
type StepHalfWidth struct {
	Start, Finish float64
}

// StationResult is the load on a station, over the makespan.
type StationResult struct {
	Name        string
	BusyServers float64
}

// StepResult has a step's mean times from the start of its round.
type StepResult struct {
	Name string
	// ReadySeconds is when the steps before it have finished, StartSeconds when
	// its first copy starts, and FinishSeconds when its last one ends.
	ReadySeconds, StartSeconds, FinishSeconds float64
	// Critical is the probability that a copy is on the critical path. That leads
	// back from the last copy to finish, from each to the one whose end let it start.
	Critical float64
	// PathSeconds is the step's mean part of that path, so that all parts add up to
	// a round. PathWorkSeconds is what the same work would take with no contention.
	PathSeconds, PathWorkSeconds float64
}
