// Package deadlock finds where a layered model can deadlock, from its calls and
// its sizes alone. It solves nothing, and takes no account of times: whatever
// some order of events allows is reported, however unlikely that order is.
//
// It builds a graph of what each request holds while it waits (graph.go), finds
// the tasks that wait for each other (cycles.go), and asks whether enough
// requests can be waiting at once (count.go) to exhaust them (knots.go). Each
// count is an upper bound, so a size that it calls safe is safe.
package deadlock

import "lqn.dev/operator/solver/model"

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

// Find returns the risks of a valid model.
func Find(m *model.Model) []Risk {
	n := newNames(m)
	if n.layered() {
		return nil
	}
	g := newGraph(n)
	var risks []Risk
	for _, c := range g.circles() {
		for _, f := range g.findings(c, MaxRisks-len(risks)) {
			if risks = append(risks, g.describe(c, f)); len(risks) == MaxRisks {
				return risks
			}
		}
	}
	return risks
}
