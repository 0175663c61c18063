// Package deadlock finds where a layered model can deadlock, from its calls and
// its sizes alone. It solves nothing, and takes no account of times: whatever
// some order of events allows is reported, however unlikely that order is.
//
// It builds a graph of what each request holds while it waits (graph.go), finds
// the tasks that wait for each other (cycles.go), and asks whether enough
// requests can be waiting at once (count.go) to exhaust them (knots.go). Each
// count is an upper bound, so a size that it calls safe is safe. Locks take part
// through the tokens that a request holds (tokens.go). Waits for another request,
// as at a barrier, are examined apart (meetings.go).
package deadlock

import (
	"slices"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// MaxRisks is the most risks that Find returns.
const MaxRisks = 20

// Risk is a task at which requests can wait for ever.
type Risk struct {
	// Task is the task's index in the model.
	Task int
	// LeastSafe is the size, for each replica, from which the risk is gone. It is zero if no size is enough.
	LeastSafe int
	// Entries is a chain of calls, from one that holds the task to the one that it waits for.
	Entries []string
	// Message says how the deadlock comes about, and what prevents it.
	Message string
}

// Report is what can be said of a model's deadlocks. An empty one proves that it has none.
type Report struct {
	// Risks has at most one for a task, and MaxRisks in all.
	Risks []Risk
	// Undecided names the tasks at which a deadlock is neither shown nor ruled out.
	Undecided fault.List
}

// Find examines a valid model.
func Find(m *model.Model) Report {
	n := newNames(m)
	if n.layered() && !n.outOfRoom() {
		return Report{}
	}
	return newGraph(n).report()
}

func (g *graph) report() (report Report) {
	if g.outOfRoom() {
		report.Undecided.Addf(g.tasks[g.crowded].At,
			"a deadlock is not ruled out: the model has too many ways through its activities to check them all, as in task %s", g.list([]int{g.crowded}))
		return report
	}
	g.findCrowds()
	circles := g.circles(g.everything())
	for i := 0; i < len(circles) && len(report.Risks) < MaxRisks; i++ {
		if len(g.exhaustible(circles[i])) == 0 {
			continue
		}
		found := g.findings(circles[i], MaxRisks-len(report.Risks))
		if g.overBudget() {
			report.Undecided.Addf(g.tasks[circles[i].tasks[0]].At,
				"a deadlock is not ruled out: the model has too many cycles of calls to check them all, beginning with that at %s", g.list(circles[i].tasks))
			break
		}
		for _, f := range found {
			report.add(g.describe(circles[i], f))
		}
	}
	risks, undecided := g.checkMeetings(len(circles) > 0)
	for _, r := range risks {
		report.add(r)
	}
	if len(undecided) > 0 {
		report.Undecided = append(report.Undecided, g.describeUndecided(undecided))
	}
	return report
}

// add keeps, of two risks at one task, the one that needs the larger size.
func (r *Report) add(risk Risk) {
	i := slices.IndexFunc(r.Risks, func(known Risk) bool { return known.Task == risk.Task })
	switch {
	case i < 0 && len(r.Risks) < MaxRisks:
		r.Risks = append(r.Risks, risk)
	case i >= 0 && r.Risks[i].LeastSafe > 0 && (risk.LeastSafe == 0 || risk.LeastSafe > r.Risks[i].LeastSafe):
		r.Risks[i] = risk
	}
}
