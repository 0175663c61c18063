package workflow

import (
	"math"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/model"
	"lqn.dev/operator/solver/workflow"
)

// setFigures copies the result into the status, rounded, and judges the objectives.
func (m *Model) setFigures() {
	status, result := &m.object.Status, m.result
	status.MakespanSeconds, status.ResponseTimeSeconds = units.RoundOptional(result.MakespanSeconds), units.RoundOptional(result.MakespanSeconds)
	status.ResponseTimeHalfWidth = units.Round(result.HalfWidth)
	status.P50Seconds = resource.PercentileSeconds(result.Percentiles, 50)
	status.P95Seconds = resource.PercentileSeconds(result.Percentiles, 95)
	status.P99Seconds = resource.PercentileSeconds(result.Percentiles, 99)
	for k, figures := range result.Stations {
		station := v1alpha1.WorkflowStationStatus{Name: figures.Name, BusyServers: units.Round(figures.BusyServers)}
		if servers := m.plain.Stations[k].Servers; servers != model.Unlimited {
			station.Utilization = units.RoundOptional(figures.BusyServers / float64(servers))
		}
		status.Stations = append(status.Stations, station)
	}
	for _, step := range result.Steps {
		status.Steps = append(status.Steps, v1alpha1.StepStatus{
			Name: step.Name, WaitSeconds: units.Round(waitSeconds(step)), StartSeconds: units.Round(step.StartSeconds),
			FinishSeconds: units.Round(step.FinishSeconds), CriticalPathProbability: units.Round(step.Critical),
		})
	}
	status.Bottleneck = m.bottleneck()
	m.judge()
}

// waitSeconds takes a difference within rounding for none.
func waitSeconds(step workflow.StepResult) float64 {
	if wait := step.StartSeconds - step.ReadySeconds; wait > 1e-9*step.StartSeconds {
		return wait
	}
	return 0
}

// bottleneck is the busiest station or, if its slots are fuller, maxConcurrent.
func (m *Model) bottleneck() *v1alpha1.Bottleneck {
	var busiest *v1alpha1.Bottleneck
	consider := func(kind v1alpha1.ResourceKind, name string, utilization float64) {
		if utilization > 0 && (busiest == nil || utilization > busiest.Utilization) {
			busiest = &v1alpha1.Bottleneck{Kind: kind, Name: name, Utilization: utilization}
		}
	}
	for _, station := range m.object.Status.Stations {
		consider(v1alpha1.KindStation, station.Name, resource.Or(station.Utilization, 0))
	}
	// Slots that are full of steps queueing at a saturated station are not the cause.
	const saturated = 0.9
	if m.plain.MaxConcurrent != model.Unlimited && (busiest == nil || busiest.Utilization < saturated) {
		consider(v1alpha1.KindLimit, limitName, m.slotUtilization())
	}
	return busiest
}

const limitName = "maxConcurrent"

func (m *Model) slotUtilization() float64 {
	return units.Round(m.result.Running / float64(m.plain.MaxConcurrent))
}

// judge adds to each deadline's verdict how often it is met.
func (m *Model) judge() {
	status, result := &m.object.Status, m.result
	status.Objectives = resource.Judge(m.limits, m.Figures())
	onTime := result.OnTime
	for i, limit := range m.limits {
		if limit.Target.Part != resource.Makespan || !result.Converged {
			continue
		}
		if verdict := &status.Objectives[i]; verdict.Predicted == nil {
			verdict.Message = "unknown, since the simulation had too few runs for this percentile"
		} else if result.Runs != 1 {
			verdict.Message += "; " + shareOfRuns(onTime[0]) + " of runs end in time"
		}
		onTime = onTime[1:]
	}
}

// shareOfRuns never rounds up, and never promises all.
func shareOfRuns(probability float64) string {
	if probability > 0.999 {
		return "over 99.9%"
	}
	return units.Percent(math.Floor(1000*probability) / 1000)
}
