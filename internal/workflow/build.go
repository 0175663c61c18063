package workflow

// From the spec, with its units and defaults, to the plain model and its limits.

import (
	"maps"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
	"lqn.dev/operator/solver/workflow"
)

func build(reader *resource.Reader, spec *v1alpha1.WorkflowModelSpec) *workflow.Model {
	at := fault.Place{Path: "spec"}
	plain := &workflow.Model{MaxConcurrent: model.Unlimited, Rounds: int(resource.Or(spec.Rounds, 1))}
	if spec.MaxConcurrent != "" {
		plain.MaxConcurrent = reader.Count(spec.MaxConcurrent, at, "maxConcurrent")
	}
	for k, station := range spec.Stations {
		at := at.Field("stations").Item(k)
		plain.Stations = append(plain.Stations, workflow.Station{At: at, Name: station.Name, Servers: reader.Count(station.Servers, at, "servers")})
	}
	cv2 := variability(reader, spec, at)
	for i, declared := range spec.Steps {
		at := at.Field("steps").Item(i)
		step := workflow.Step{
			At: at, Name: declared.Name, After: declared.After, Copies: int(resource.Or(declared.Copies, 1)),
			DelaySeconds: reader.Seconds(declared.Delay, at, "delay"), CV2: resource.Or(declared.Variability, cv2),
		}
		demands := at.Field("demands")
		for _, station := range slices.Sorted(maps.Keys(declared.Demands)) {
			seconds := reader.Seconds(declared.Demands[station], demands, station)
			step.Demands = append(step.Demands, workflow.Demand{At: demands.Field(station), Station: station, Seconds: seconds})
		}
		plain.Steps = append(plain.Steps, step)
	}
	return plain
}

// variability returns that of the steps which give none.
func variability(reader *resource.Reader, spec *v1alpha1.WorkflowModelSpec, at fault.Place) float64 {
	const exponential, fixed, erlang, hyperexponential = 0, 1, 2, 3
	names := []string{exponential: "Exponential", fixed: "Fixed", erlang: "Erlang", hyperexponential: "Hyperexponential"}
	shape := reader.Choice(spec.StepLengths, names, exponential, at, "stepLengths")
	usual := [...]float64{exponential: 1, fixed: 0, erlang: 0.5, hyperexponential: 2}[shape]
	cv2 := resource.Or(spec.Variability, usual)
	fits := [...]bool{exponential: cv2 == 1, fixed: cv2 == 0, erlang: cv2 > 0 && cv2 <= 1, hyperexponential: cv2 > 1}[shape]
	switch {
	case cv2 < 0 || cv2 > workflow.MaxCV2:
		reader.Faults.Addf(at.Field("variability"), "%g is out of range; write a squared coefficient of variation from 0 to %d", cv2, workflow.MaxCV2)
	case spec.StepLengths != "" && !fits:
		reader.Faults.Addf(at.Field("variability"), "%s step lengths cannot have a variability of %g; leave out stepLengths or variability", names[shape], cv2)
	default:
		return cv2
	}
	return usual
}

func parseObjectives(reader *resource.Reader, objectives []v1alpha1.WorkflowObjective, plain *workflow.Model) []resource.Limit {
	var stations []string
	for _, station := range plain.Stations {
		if station.Servers != model.Unlimited {
			stations = append(stations, station.Name)
		}
	}
	names := resource.NewNames(map[resource.Part][]string{resource.Station: stations})
	var limits []resource.Limit
	for i, o := range objectives {
		at := fault.Place{Path: "spec.objectives"}.Item(i)
		switch {
		case o.Deadline != "" && o.Station == "" && o.MaxUtilization == nil:
			limits = append(limits, resource.ParseDeadline(o.Deadline, o.Percentile, at, &reader.Faults))
		case o.Deadline == "" && o.Percentile == 0 && o.Station != "" && o.MaxUtilization != nil:
			shared := v1alpha1.Objective{Station: o.Station, MaxUtilization: o.MaxUtilization}
			limits = append(limits, resource.ParseObjective(shared, at, names, &reader.Faults)...)
		default:
			reader.Faults.Addf(at, "an objective is a deadline, with or without a percentile, or a station with its maxUtilization")
		}
	}
	return limits
}
