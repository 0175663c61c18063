package sweep

import (
	"slices"
	"strconv"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/table"
	"lqn.dev/operator/internal/units"
)

// OfWorkflow reports whether the points' times are makespans, which come with no throughput.
func OfWorkflow(points []v1alpha1.Point) bool {
	return slices.ContainsFunc(points, func(p v1alpha1.Point) bool { return p.ResponseTimeSeconds != nil && p.Throughput == nil })
}

// Table lays out points for a person. A wide table has each workload's figures.
func (s *Sweep) Table(points []v1alpha1.Point, wide bool) table.Table {
	t := table.Table{Header: slices.Concat(s.labelHeader("SCENARIO"), []string{"COST", "THROUGHPUT", "RESPONSE"})}
	if OfWorkflow(points) {
		t.Header[len(t.Header)-1] = "MAKESPAN"
	}
	var workloads []string
	if wide {
		workloads = workloadNames(points)
	}
	for _, name := range workloads {
		t.Header = append(t.Header, name+" THROUGHPUT", name+" RESPONSE", name+" P95")
	}
	t.Header = append(t.Header, "BOTTLENECK", "OBJECTIVES", "NOTE")
	response := func(seconds *float64, saturated bool) string {
		if saturated {
			return "saturated"
		}
		return table.Optional(seconds, units.Seconds)
	}
	for i := range points {
		point := &points[i]
		row := append(s.labels(point), table.Optional(point.Cost, units.ExactNumber),
			table.Optional(point.Throughput, units.PerSecond), response(point.ResponseTimeSeconds, point.Saturated))
		for _, name := range workloads {
			w, perSecond := workloadOf(point, name)
			row = append(row, table.Optional(perSecond, units.PerSecond), response(w.ResponseTimeSeconds, w.Saturated), table.Optional(w.P95Seconds, units.Seconds))
		}
		bottleneck, objectives, note := table.None, table.None, point.Error
		if b := point.Bottleneck; b != nil {
			bottleneck = b.Name + " (" + units.Percent(b.Utilization) + ")"
		}
		if point.ObjectivesMet != nil {
			objectives = map[bool]string{true: "met", false: "missed"}[*point.ObjectivesMet]
		} else if s.among(s.object.Status.Undecided, point) {
			objectives = "undecided"
		}
		if note == "" && (point.CanDeadlock || point.DropsTooMany) {
			note = flaw(point)
		}
		if wide && note == "" {
			note = strings.Join(point.Missed, "; ")
		}
		t.Add(append(row, bottleneck, objectives, note)...)
	}
	return t
}

// Records lays out points for a program: times in seconds, rates a second, and columns named as in status.
// The last two columns are there only if some point needs them.
func (s *Sweep) Records(points []v1alpha1.Point) table.Table {
	workloads := workloadNames(points)
	t := table.Table{Header: append(s.labelHeader("scenario"), "cost", "throughput", "responseTimeSeconds")}
	for _, name := range workloads {
		for _, field := range [...]string{"throughput", "responseTimeSeconds", "p95Seconds", "p99Seconds"} {
			t.Header = append(t.Header, "workloads."+name+"."+field)
		}
	}
	t.Header = append(t.Header, "bottleneck.kind", "bottleneck.name", "bottleneck.utilization", "saturated", "objectivesMet", "method", "error")
	flagged := slices.ContainsFunc(points, func(p v1alpha1.Point) bool { return p.CanDeadlock || p.DropsTooMany })
	if flagged {
		t.Header = append(t.Header, "canDeadlock", "dropsTooMany")
	}
	number := func(value *float64) string {
		if value == nil {
			return ""
		}
		return units.ExactNumber(*value)
	}
	for i := range points {
		point := &points[i]
		row := append(s.labels(point), number(point.Cost), number(point.Throughput), number(point.ResponseTimeSeconds))
		for _, name := range workloads {
			w, perSecond := workloadOf(point, name)
			row = append(row, number(perSecond), number(w.ResponseTimeSeconds), number(w.P95Seconds), number(w.P99Seconds))
		}
		bottleneck, met := make([]string, 3), ""
		if b := point.Bottleneck; b != nil {
			bottleneck = []string{string(b.Kind), b.Name, number(&b.Utilization)}
		}
		if point.ObjectivesMet != nil {
			met = strconv.FormatBool(*point.ObjectivesMet)
		}
		row = slices.Concat(row, bottleneck, []string{strconv.FormatBool(point.Saturated), met, string(point.Method), point.Error})
		if flagged {
			row = append(row, strconv.FormatBool(point.CanDeadlock), strconv.FormatBool(point.DropsTooMany))
		}
		t.Add(row...)
	}
	return t
}

func (s *Sweep) labelHeader(scenario string) []string {
	if len(s.object.Spec.Scenarios) == 0 {
		return s.ParameterNames()
	}
	return append([]string{scenario}, s.ParameterNames()...)
}

func (s *Sweep) labels(point *v1alpha1.Point) []string {
	var cells []string
	if len(s.object.Spec.Scenarios) > 0 {
		cells = append(cells, point.Scenario)
	}
	for _, name := range s.ParameterNames() {
		cells = append(cells, string(point.Parameters[name]))
	}
	return cells
}

// workloadNames lists every workload of any point, as they first appear.
func workloadNames(points []v1alpha1.Point) []string {
	var names []string
	seen := map[string]bool{}
	for i := range points {
		for _, w := range points[i].Workloads {
			if !seen[w.Name] {
				names, seen[w.Name] = append(names, w.Name), true
			}
		}
	}
	return names
}

// workloadOf returns a workload of a point and its throughput, which is nil if the point lacks it.
func workloadOf(point *v1alpha1.Point, name string) (v1alpha1.WorkloadStatus, *float64) {
	for _, w := range point.Workloads {
		if w.Name == name {
			return w, &w.Throughput
		}
	}
	return v1alpha1.WorkloadStatus{}, nil
}

func (s *Sweep) among(points []v1alpha1.Point, point *v1alpha1.Point) bool {
	return slices.ContainsFunc(points, func(p v1alpha1.Point) bool { return s.Describe(&p) == s.Describe(point) })
}

// Shown returns the points to list for a search: its frontier, with the best or the nearest point in its place.
func (s *Sweep) Shown() []v1alpha1.Point {
	status := &s.object.Status
	points := slices.Clone(status.Frontier)
	for _, point := range [...]*v1alpha1.Point{status.Best, status.Nearest} {
		if point != nil && !s.among(points, point) {
			dearer := slices.IndexFunc(points, func(p v1alpha1.Point) bool { return *p.Cost > resource.Or(point.Cost, 0) })
			if dearer < 0 {
				dearer = len(points)
			}
			points = slices.Insert(points, dearer, *point)
		}
	}
	return points
}
