package lqnfile

// The XML schema requires a loop to end at an activity, and so does the text
// format if the loop has several branches. So the writer adds an empty one where
// there is none, and the reader takes it out again.

import (
	"slices"

	"lqn.dev/operator/solver/model"
)

func (d *draft) endLoops(leastBranches int) {
	for t := range d.Tasks {
		task := &d.Tasks[t]
		w := newWalk(task)
		for i := range task.Precedences {
			if p := &task.Precedences[i]; p.Split == model.SplitLoop && p.Exit == "" && len(p.To) >= leastBranches {
				p.Exit = w.newActivity()
				d.notef(noteLoopEnd, task.Name, p.Exit)
			}
		}
	}
}

// removeLoopEnd undoes endLoops for one activity, unless it has been given something to do.
func removeLoopEnd(task *model.Task, name string) bool {
	empty := slices.IndexFunc(task.Activities, func(a model.Activity) bool {
		return a.Name == name && a.DemandSeconds == 0 && a.DelaySeconds == 0 && len(a.Calls)+len(a.RepliesTo) == 0
	})
	loop := slices.IndexFunc(task.Precedences, func(p model.Precedence) bool { return p.Exit == name })
	if empty < 0 || loop < 0 || slices.ContainsFunc(task.Precedences, func(p model.Precedence) bool { return slices.Contains(p.From, name) }) {
		return false
	}
	task.Activities, task.Precedences[loop].Exit = slices.Delete(task.Activities, empty, empty+1), ""
	return true
}
