package diff

import (
	"slices"
	"strconv"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/explain"
	"lqn.dev/operator/internal/table"
)

// compareDeadlocks adds a row for each task that can deadlock in either version, and a note on each that newly can.
func (d *Diff) compareDeadlocks(old, current []v1alpha1.Deadlock) {
	at := func(task string) func(v1alpha1.Deadlock) bool {
		return func(other v1alpha1.Deadlock) bool { return other.Task == task }
	}
	for _, now := range current {
		row := Row{Name: now.Task, Old: table.None, New: need(now), Change: "NEWLY POSSIBLE", Tone: explain.Bad}
		if i := slices.IndexFunc(old, at(now.Task)); i >= 0 {
			row.Old, row.Change, row.Tone = need(old[i]), "still possible", explain.Warning
		} else {
			d.NewDeadlocks++
			d.Notes = append(d.Notes, explain.DeadlockSentence(now))
		}
		d.Deadlocks = append(d.Deadlocks, row)
	}
	for _, before := range old {
		if !slices.ContainsFunc(current, at(before.Task)) {
			d.Deadlocks = append(d.Deadlocks, Row{Name: before.Task, Old: need(before), New: table.None, Change: "gone", Tone: explain.Good})
		}
	}
}

func need(d v1alpha1.Deadlock) string {
	if d.LeastSafeSize == nil {
		return "no size is safe"
	}
	return "has " + strconv.FormatInt(d.Size, 10) + ", needs " + strconv.FormatInt(*d.LeastSafeSize, 10)
}
