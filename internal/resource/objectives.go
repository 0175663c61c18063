package resource

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/fault"
)

// Part is a sort of thing that an objective can name, spelled as its field.
type Part string

// The parts.
const (
	Workload  Part = "workload"
	Entry     Part = "entry"
	Task      Part = "task"
	Processor Part = "processor"
	Station   Part = "station"
	// Makespan is a whole workflow, which has no name. Its deadline limits it as a response time.
	Makespan Part = "makespan"
)

// Target is the thing that an objective names.
type Target struct {
	Part Part
	Name string
}

// Metric is a figure that an objective can limit.
type Metric int

// The metrics. Throughput has a lower limit, and the others an upper one.
const (
	ResponseTime Metric = iota
	Throughput
	Utilization
)

// Limit is one checked limit of an objective.
type Limit struct {
	Target Target
	Metric Metric
	// Percentile is zero for a limit on the mean response time.
	Percentile float64
	// Value is in seconds, a second, or a share of capacity.
	Value float64
}

// Names are those that a model has for each part. Leave a resource of unlimited
// capacity out, since it has no utilization.
type Names struct {
	lists map[Part][]string
	known map[Target]bool
}

// NewNames indexes the names of each part.
func NewNames(lists map[Part][]string) Names {
	names := Names{lists, map[Target]bool{}}
	for part, list := range lists {
		for _, name := range list {
			names.known[Target{part, name}] = true
		}
	}
	return names
}

// ParseObjectives checks spec.objectives against the names that a model has for
// each part, and returns their limits in order.
func ParseObjectives(objectives []v1alpha1.Objective, lists map[Part][]string, faults *fault.List) []Limit {
	if len(objectives) == 0 {
		return nil
	}
	names := NewNames(lists)
	var limits []Limit
	for i, objective := range objectives {
		limits = append(limits, ParseObjective(objective, fault.Place{Path: "spec.objectives"}.Item(i), names, faults)...)
	}
	return limits
}

// ParseObjective is ParseObjectives for one objective.
func ParseObjective(objective v1alpha1.Objective, at fault.Place, names Names, faults *fault.List) []Limit {
	if target, ok := parseTarget(objective, at, names, faults); ok {
		return parseLimits(objective, target, at, faults)
	}
	return nil
}

// ParseDeadline checks a workflow's deadline, and returns its limit.
func ParseDeadline(deadline v1alpha1.Duration, percentile float64, at fault.Place, faults *fault.List) Limit {
	seconds, err := units.ParseSeconds(string(deadline))
	if err != nil {
		faults.Addf(at.Field("deadline"), "%v", err)
	} else if seconds <= 0 {
		faults.Addf(at.Field("deadline"), "the deadline must be above zero")
	}
	checkPercentile(percentile, at, faults)
	return Limit{Target: Target{Part: Makespan}, Metric: ResponseTime, Percentile: percentile, Value: seconds}
}

func checkPercentile(percentile float64, at fault.Place, faults *fault.List) {
	if percentile != 0 && (percentile < 1 || percentile >= 100) {
		faults.Addf(at.Field("percentile"), "a percentile is from 1 to below 100, such as 95 or 99.9, not %v", percentile)
	}
}

func parseTarget(o v1alpha1.Objective, at fault.Place, names Names, faults *fault.List) (Target, bool) {
	targets := slices.DeleteFunc(
		[]Target{{Workload, o.Workload}, {Entry, o.Entry}, {Task, o.Task}, {Processor, o.Processor}, {Station, o.Station}},
		func(t Target) bool { return t.Name == "" })
	if len(targets) == 1 {
		target := targets[0]
		if known, ok := names.lists[target.Part]; ok {
			if !names.known[target] {
				qualifier := ""
				if !target.hasRequests() {
					qualifier = " with a limited capacity"
				}
				faults.Addf(at.Field(string(target.Part)), "there is no %s %q%s%s", target.Part, target.Name, qualifier, suggest.Among(target.Name, known))
			}
			return target, true
		}
	}
	var parts []string
	for _, part := range slices.Sorted(maps.Keys(names.lists)) {
		parts = append(parts, string(part))
	}
	faults.Addf(at, "an objective names exactly one of: %s", strings.Join(parts, ", "))
	return Target{}, false
}

func (t Target) hasRequests() bool { return t.Part == Workload || t.Part == Entry }

func parseLimits(o v1alpha1.Objective, target Target, at fault.Place, faults *fault.List) []Limit {
	var limits []Limit
	add := func(field string, metric Metric, value float64, err error) {
		switch {
		case target.hasRequests() && metric == Utilization:
			faults.Addf(at.Field(field), "a %s has no utilization; limit its maxResponseTime or minThroughput", target.Part)
		case !target.hasRequests() && metric != Utilization:
			faults.Addf(at.Field(field), "%s does not apply to a %s; limit its maxUtilization", field, target.Part)
		case err != nil:
			faults.Addf(at.Field(field), "%v", err)
		case value <= 0:
			faults.Addf(at.Field(field), "the limit must be above zero")
		case metric == Utilization && value > 1:
			faults.Addf(at.Field(field), "utilization is a share from 0 to 1; write 70%% as 0.7")
		}
		limits = append(limits, Limit{Target: target, Metric: metric, Value: value})
	}
	if o.MaxResponseTime != "" {
		seconds, err := units.ParseSeconds(string(o.MaxResponseTime))
		add("maxResponseTime", ResponseTime, seconds, err)
		limits[0].Percentile = o.Percentile
	}
	if o.MinThroughput != "" {
		perSecond, err := units.ParsePerSecond(string(o.MinThroughput))
		add("minThroughput", Throughput, perSecond, err)
	}
	if o.MaxUtilization != nil {
		add("maxUtilization", Utilization, *o.MaxUtilization, nil)
	}
	switch {
	case len(limits) == 0:
		faults.Addf(at, "the objective has no limit; give maxResponseTime, minThroughput or maxUtilization")
	case o.Percentile != 0 && o.MaxResponseTime == "":
		faults.Addf(at.Field("percentile"), "a percentile needs a maxResponseTime")
	default:
		checkPercentile(o.Percentile, at, faults)
	}
	return limits
}

// Percentiles returns those that the limits need from a simulation, in order.
func Percentiles(limits []Limit) []float64 {
	var percents []float64
	for _, limit := range limits {
		if limit.Percentile != 0 {
			percents = append(percents, limit.Percentile)
		}
	}
	slices.Sort(percents)
	return slices.Compact(percents)
}

// Name says what is limited, as status does.
func (l Limit) Name() string {
	switch {
	case l.Metric == Throughput:
		return l.Target.Name + " throughput"
	case l.Metric == Utilization && l.Target.Part == Task:
		return l.Target.Name + " thread utilization"
	case l.Metric == Utilization:
		return l.Target.Name + " utilization"
	case l.Target.Part == Makespan && l.Percentile != 0:
		return fmt.Sprintf("p%s makespan", units.ExactNumber(l.Percentile))
	case l.Target.Part == Makespan:
		return "mean makespan"
	case l.Percentile != 0:
		return fmt.Sprintf("%s p%s response time", l.Target.Name, units.ExactNumber(l.Percentile))
	}
	return l.Target.Name + " response time"
}
