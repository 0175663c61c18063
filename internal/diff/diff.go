// Package diff compares two solved versions of a model: what was edited, and
// what that does to the predictions.
//
// A simulated figure is a sample, so two of them differ even for one model. A
// difference counts as a change only when it is well outside both figures'
// intervals, and an objective only as newly missed when its figure has changed.
package diff

import (
	"fmt"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/explain"
	"lqn.dev/operator/internal/resource"
)

// Diff is the comparison of one model's two versions.
type Diff struct {
	// Title names the model, and Summary gives the outcome in a sentence.
	Title, Summary string
	Edits          []Edit
	Figures        []Row
	Objectives     []Row
	Deadlocks      []Row
	// Notes say what the comparison rests on, and what would help.
	Notes []string
	// NewlyMissed counts the objectives that the new version misses and the old did not.
	NewlyMissed int
	// NewDeadlocks counts the tasks that can deadlock in the new version and could not in the old.
	NewDeadlocks int
}

// Alarming reports whether the summary is bad news.
func (d Diff) Alarming() bool { return d.NewlyMissed+d.NewDeadlocks > 0 }

// Row is one thing in both versions.
type Row struct {
	Name, Old, New, Change string
	Tone                   explain.Tone
}

// The words for a figure that has not changed.
const (
	unchanged   = "none"
	withinNoise = "within noise"
)

// Compare compares two solved models of one kind. Either may be nil, for a model that is added or removed.
func Compare(old, current resource.Explainer) (Diff, error) {
	if current == nil {
		return Diff{Title: title(old), Summary: "The model is removed."}, nil
	}
	d := Diff{Title: title(current)}
	c := comparison{old: side{Prediction: &v1alpha1.Prediction{}}, current: newSide(current)}
	var oldDeadlocks []v1alpha1.Deadlock
	if old != nil {
		var err error
		if d.Edits, err = edits(old, current); err != nil {
			return d, err
		}
		c.old, oldDeadlocks = newSide(old), explain.Deadlocks(old)
		d.Notes = c.allowForMethods()
	}
	d.Figures = c.figures()
	d.Objectives, d.NewlyMissed = c.objectives()
	d.compareDeadlocks(oldDeadlocks, explain.Deadlocks(current))
	if d.Summary = d.summarize(old == nil); d.NewDeadlocks > 0 {
		d.Summary = "A deadlock is newly possible. " + d.Summary
	}
	if remedies := current.Prediction().Remedies; d.NewlyMissed > 0 && len(remedies) > 0 {
		d.Notes = append(d.Notes, "The change that would help most is "+explain.Remedy(resource.Or(resource.Cure(remedies), remedies[0]))+".")
	}
	return d, nil
}

func title(m resource.Model) string { return resource.KindOf(m) + " " + m.Object().GetName() }

func (r Row) changed() bool { return r.Change != unchanged && r.Change != withinNoise }

func (d Diff) summarize(added bool) string {
	switch {
	case d.NewlyMissed == 1:
		return "1 objective is newly missed."
	case d.NewlyMissed > 1:
		return fmt.Sprintf("%d objectives are newly missed.", d.NewlyMissed)
	case added:
		return "The model is new."
	case !slices.ContainsFunc(d.Figures, Row.changed) && len(d.Edits) == 0:
		return "The system and its predictions are unchanged."
	case !slices.ContainsFunc(d.Figures, Row.changed):
		return "The predictions show no change."
	case len(d.Objectives) > 0:
		return "The predictions change, and no objective is newly missed."
	}
	return "The predictions change."
}
