package cli

import (
	"fmt"
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/explain"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/table"
)

// predictionPage lays out a solved model for a person.
func (a *app) predictionPage(m resource.Model, wide bool) string {
	prediction := m.Prediction()
	objectives, tones := explain.Objectives(prediction.Objectives)
	sections := []string{
		a.heading(lines(solverLines(m, wide)...)),
		a.paint(explain.Bad, lines(explain.DeadlockSentences(m)...)),
		a.table(explain.Workloads(m)),
		a.table(objectives, tones...),
		lines(bottleneckLine(m), headroomLine(prediction.Headroom)),
		a.table(explain.Remedies(m)),
	}
	for _, t := range m.Tables(wide) {
		sections = append(sections, a.table(t))
	}
	return joinSections(sections...)
}

// joinSections puts a blank line between those that are not empty.
func joinSections(sections ...string) string {
	return strings.Join(slices.DeleteFunc(sections, func(section string) bool { return section == "" }), "\n")
}

// lines makes each text that is not empty one safe line.
func lines(texts ...string) string {
	var all strings.Builder
	for _, text := range texts {
		if text != "" {
			all.WriteString(table.Printable(text) + "\n")
		}
	}
	return all.String()
}

// solverLines say what was solved, how, and how far to trust it.
func solverLines(r resource.Resource, wide bool) []string {
	solver := r.Status().Solver
	method := string(solver.Method)
	if solver.Algorithm != "" {
		method += ", " + solver.Algorithm
	}
	texts := []string{fmt.Sprintf("%s %s (%s)", resource.KindOf(r), r.Object().GetName(), method)}
	if !solver.Converged {
		texts = append(texts, "NOT CONVERGED: do not rely on these figures.")
	}
	if solver.Verification != nil {
		texts = append(texts, solver.Verification.Message)
	}
	if wide || !solver.Converged || solver.Verification == nil || unchecked(solver) {
		texts = append(texts, solver.Notes...)
	}
	return texts
}

// unchecked reports whether Auto published analytic figures that its simulation could not vouch for. Their notes are then the only warning.
func unchecked(solver *v1alpha1.SolverStatus) bool {
	return solver.Method == v1alpha1.MethodAnalytic && solver.Verification.Verdict == v1alpha1.VerdictUnchecked
}

func headroomLine(headroom *v1alpha1.Headroom) string {
	if headroom == nil || headroom.Message == "" {
		return ""
	}
	return "Headroom: " + strings.ToLower(headroom.Message[:1]) + headroom.Message[1:]
}

func bottleneckLine(m resource.Model) string {
	b := m.Prediction().Bottleneck
	if b == nil {
		return ""
	}
	line := fmt.Sprintf("Bottleneck: %s %s, %s", strings.ToLower(string(b.Kind)), b.Name, explain.Busy(m))
	const most = 5
	if n := len(b.HoldsUp); n > most {
		line += fmt.Sprintf("; it holds up %s and %d more", strings.Join(b.HoldsUp[:most], ", "), n-most)
	} else if n > 0 {
		line += "; it holds up " + strings.Join(b.HoldsUp, ", ")
	}
	return line + "."
}
