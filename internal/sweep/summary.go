package sweep

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"strings"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/naming"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
)

// Bounds on a status.
const (
	maxStatusPoints = 1000
	maxPointsBytes  = 180 << 10
	maxWorkloads    = 100
	maxWarnings     = 20
	maxSummaryRunes = 200
)

// summarize fills in the whole status from the outcomes of the shards, in order.
func (p *Plan) summarize(shards int, outcomeOf func(shard int) (*outcome, error)) error {
	t := tally{budget: resource.Or(p.sweep.object.Spec.Budget, math.Inf(1)), byMethod: map[v1alpha1.Method]int{}, caveats: caveats{}}
	var status *v1alpha1.ModelSweepStatus
	for shard := range shards {
		result, err := outcomeOf(shard)
		if err != nil {
			return err
		}
		for _, point := range result.Points {
			t.add(point)
		}
		t.caveats.merge(result.Caveats)
		status, t.hasObjectives = result.Search, t.hasObjectives || result.HasObjectives
	}
	objectives := metav1.Condition{Type: v1alpha1.ConditionObjectivesMet, Status: metav1.ConditionTrue, Reason: resource.ReasonObjectivesMet}
	if status == nil {
		status = p.gridStatus(&t, &objectives)
	} else if objectives.Message = status.Search.Message; status.Best == nil {
		objectives.Status, objectives.Reason = metav1.ConditionFalse, resource.ReasonObjectivesMissed
	} else if !resource.Or(status.Search.Confirmed, true) {
		objectives.Status, objectives.Reason = metav1.ConditionUnknown, resource.ReasonObjectivesUnknown
	}
	if status.Warnings = p.warnings; len(p.warnings) > maxWarnings {
		status.Warnings = append(p.warnings[:maxWarnings-1:maxWarnings-1], "there are more warnings, which lqn validate lists")
	}
	if status.Best != nil {
		summary := []rune(p.sweep.Describe(status.Best))
		status.Summary = string(summary[:min(len(summary), maxSummaryRunes)])
	} else if objectives.Status == metav1.ConditionFalse {
		status.Summary = "none"
	}
	dropLongWorkloads(status)
	hash, err := resource.Hash(p.sweep, p.subject.model)
	if err != nil {
		return err
	}
	p.sweep.object.Status = *status
	resource.Finish(p.sweep, hash, objectives)
	return nil
}

// dropLongWorkloads bounds the points that a status always has, for a model with hundreds of workloads.
func dropLongWorkloads(status *v1alpha1.ModelSweepStatus) {
	points, dropped := []*v1alpha1.Point{status.Best, status.Nearest}, false
	for i := range status.Frontier {
		points = append(points, &status.Frontier[i])
	}
	for i := range status.Undecided {
		points = append(points, &status.Undecided[i])
	}
	for _, point := range points {
		if point != nil && len(point.Workloads) > maxWorkloads {
			point.Workloads, dropped = nil, true
		}
	}
	if dropped {
		status.Truncated = strings.TrimSpace(status.Truncated + " best, nearest and frontier leave out their workloads, which are too many; lqn solve --set gives them.")
	}
}

// tally sums up a grid's points as they go by, in bounded memory.
type tally struct {
	budget                   float64
	hasObjectives            bool
	kept                     []v1alpha1.Point
	keptBytes                int
	total, failed, saturated int
	deadlocking, dropping    int
	met, missed              int
	byMethod                 map[v1alpha1.Method]int
	caveats                  caveats
	// best is among the points that meet the objectives, and unjudged among those that may.
	best, unjudged, nearest *v1alpha1.Point
	frontier                frontier
}

func (t *tally) add(point v1alpha1.Point) {
	if len(t.kept) == t.total && t.total < maxStatusPoints {
		if t.keptBytes += sizeOf(&point); t.keptBytes <= maxPointsBytes {
			t.kept = append(t.kept, point)
		}
	}
	if t.total++; point.Error != "" {
		t.failed++
		return
	}
	t.byMethod[point.Method]++
	t.frontier.add(point)
	if point.Saturated {
		t.saturated++
	}
	if point.CanDeadlock {
		t.deadlocking++
	}
	if point.DropsTooMany {
		t.dropping++
	}
	choice, compare := &t.unjudged, byMerit
	switch {
	case Unfit(&point) || !resource.Or(point.ObjectivesMet, true):
		t.missed++
		choice, compare = &t.nearest, byNearness
	case point.ObjectivesMet != nil:
		t.met++
		choice = &t.best
	}
	if resource.Or(point.Cost, 0) <= t.budget && (*choice == nil || compare(&point, *choice) < 0) {
		*choice = &point
	}
}

func sizeOf(point *v1alpha1.Point) int {
	data, _ := json.Marshal(point) // A point holds only finite numbers and text.
	return len(data)
}

func byMerit(a, b *v1alpha1.Point) int {
	return cmp.Or(
		cmp.Compare(resource.Or(a.Cost, 0), resource.Or(b.Cost, 0)),
		cmp.Compare(resource.Or(b.Throughput, 0), resource.Or(a.Throughput, 0)),
		cmp.Compare(responseSeconds(a), responseSeconds(b)))
}

func byNearness(a, b *v1alpha1.Point) int {
	return cmp.Or(cmp.Compare(len(a.Missed), len(b.Missed)), cmp.Compare(responseSeconds(a), responseSeconds(b)), byMerit(a, b))
}

// responseSeconds is infinite for a point that has no response time to go by.
func responseSeconds(point *v1alpha1.Point) float64 {
	if Unfit(point) || point.Error != "" {
		return math.Inf(1)
	}
	return resource.Or(point.ResponseTimeSeconds, math.Inf(1))
}

func (p *Plan) gridStatus(t *tally, objectives *metav1.Condition) *v1alpha1.ModelSweepStatus {
	status := &v1alpha1.ModelSweepStatus{
		TotalPoints: int64(t.total), CompletedPoints: int64(t.total), Points: t.kept, Best: t.best, Frontier: t.frontier.thinned(),
	}
	status.Solver, status.ReportColumns = t.solver(p.method), p.reportColumns
	if len(t.kept) < t.total {
		status.Truncated = fmt.Sprintf("points has the first %d of %d. lqn sweep prints all with -o csv, or with -o json --all-points; in a cluster: "+
			"%s | lqn sweep - -o csv", len(t.kept), t.total, naming.ListRuns(p.sweep.object))
	}
	switch {
	case t.failed == t.total:
		objectives.Status, objectives.Reason = metav1.ConditionUnknown, resource.ReasonObjectivesUnknown
		objectives.Message = "No point could be solved; each has an error that says why."
	case !t.hasObjectives:
		status.Best, *objectives = t.unjudged, resource.ObjectivesCondition(nil)
	case t.best != nil:
		objectives.Message = fmt.Sprintf("%d of %d points meet the objectives.", t.met, t.total)
	case t.unjudged != nil:
		objectives.Status, objectives.Reason = metav1.ConditionUnknown, resource.ReasonObjectivesUnknown
		objectives.Message = fmt.Sprintf("%d of %d points miss no objective that this method can judge. For percentiles, set method to Auto or Simulation.",
			t.total-t.failed-t.missed, t.total)
	default:
		status.Nearest = t.nearest
		objectives.Status, objectives.Reason = metav1.ConditionFalse, resource.ReasonObjectivesMissed
		objectives.Message = "No point" + p.withinBudget() + " meets the objectives." + p.describeNearest(t.nearest)
	}
	return status
}

// solver names the method that gave most of the figures. Each point names its own.
func (t *tally) solver(asked v1alpha1.Method) *v1alpha1.SolverStatus {
	solver := &v1alpha1.SolverStatus{Method: asked, Converged: t.failed < t.total}
	if asked == v1alpha1.MethodAuto {
		solver.Method = v1alpha1.MethodAnalytic
	}
	note := func(count int, what string) {
		if count > 0 {
			solver.Notes = append(solver.Notes, fmt.Sprintf("%s: %d of %d points.", what, count, t.total))
		}
	}
	if simulated := t.byMethod[v1alpha1.MethodSimulation]; solver.Method == v1alpha1.MethodAnalytic {
		note(simulated, "Simulated, since the analytic method could not answer or was too far off")
		if simulated > t.byMethod[v1alpha1.MethodAnalytic] {
			solver.Method = v1alpha1.MethodSimulation
		}
	}
	note(t.saturated, "Overloaded")
	note(t.deadlocking, "Can deadlock, so never the best")
	note(t.dropping, "Drop over "+units.Percent(resource.MaxDroppedShare)+" of some requests, so never the best")
	note(t.failed, "Invalid or unsolved")
	if asked == v1alpha1.MethodAnalytic && t.byMethod[asked] > 0 {
		solver.Notes = append(solver.Notes, "Not checked by simulation; method Auto checks each point.")
	}
	solver.Notes = append(solver.Notes, t.caveats.commonest(t.total)...)
	return solver
}

func (p *Plan) withinBudget() string {
	if budget := p.sweep.object.Spec.Budget; budget != nil {
		return " within the budget of " + units.ExactNumber(*budget)
	}
	return ""
}

// describeNearest is a sentence, after a space, on the point that comes closest and what limits it.
func (p *Plan) describeNearest(point *v1alpha1.Point) string {
	if point == nil {
		return ""
	}
	text := " The nearest is " + p.sweep.Describe(point)
	if len(point.Missed) > 0 {
		text += ", where " + point.Missed[0]
	} else if Unfit(point) {
		text += ", which " + flaw(point)
	}
	if b := point.Bottleneck; b != nil {
		text += fmt.Sprintf("; its bottleneck is %s, %s busy", b.Name, units.Percent(b.Utilization))
	}
	return text + "."
}
