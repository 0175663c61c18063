// Package explain puts a solved model's answers into plain sentences and rows,
// which the terminal and the report both show.
package explain

import (
	"fmt"
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/table"
	"lqn.dev/operator/internal/units"
)

// Tone is whether something is good news.
type Tone string

// The tones.
const (
	Neutral Tone = "neutral"
	Good    Tone = "good"
	Warning Tone = "warning"
	Bad     Tone = "bad"
)

// Verdict says in one sentence whether the system copes.
func Verdict(m resource.Explainer) (string, Tone) {
	prediction, occupancy := m.Prediction(), m.Occupancy()
	missed, met := resource.Missed(prediction.Objectives), resource.AllMet(prediction.Objectives)
	switch deadlocks := Deadlocks(m); {
	case len(deadlocks) > 0:
		return deadlockVerdict(deadlocks), Bad
	case !m.Status().Solver.Converged:
		return "The solver did not converge, so do not rely on these figures.", Bad
	case occupancy.Unbounded:
		return "The system is overloaded: work arrives faster than it is served, and piles up without bound.", Bad
	case len(prediction.Objectives) == 1 && len(missed) == 1:
		return "The objective is missed: " + missed[0] + ".", Bad
	case len(missed) > 0:
		return fmt.Sprintf("%d of %d objectives missed: %s.", len(missed), len(prediction.Objectives), list(missed, 3)), Bad
	case met != nil:
		return "Every objective is met.", Good
	case len(prediction.Objectives) > 0:
		return "No objective is known to be missed, but only a simulation can judge a percentile.", Warning
	case len(m.Bounds()) == 0:
		return "There are no objectives.", Neutral
	case occupancy.Full():
		return "There are no objectives, and the system is at or near saturation.", Warning
	}
	return "There are no objectives, and nothing is saturated.", Good
}

// Answers say how the system can deadlock, how it performs, what limits it, how much more it can take, and what to change.
func Answers(m resource.Explainer) []string {
	answers := append(DeadlockSentences(m), performance(m), limit(m), headroom(m), advice(m))
	return slices.DeleteFunc(answers, func(s string) bool { return s == "" })
}

func performance(m resource.Explainer) string {
	prediction := m.Prediction()
	seconds := table.Optional(prediction.ResponseTimeSeconds, units.Seconds)
	switch {
	case len(prediction.Workloads) == 0 && prediction.ResponseTimeSeconds != nil:
		return "It takes " + seconds + " from start to finish."
	case prediction.Throughput == nil:
		return ""
	case prediction.ResponseTimeSeconds == nil:
		return "It serves " + units.PerSecond(*prediction.Throughput) + "."
	}
	return fmt.Sprintf("It serves %s, with a mean response time of %s.", units.PerSecond(*prediction.Throughput), seconds)
}

func limit(m resource.Explainer) string {
	b := m.Prediction().Bottleneck
	if b == nil {
		return "There is no bottleneck, since nothing that is used has a limited capacity."
	}
	busy := Busy(m)
	text := fmt.Sprintf("The bottleneck is %s, %s.", Resource(b), busy)
	if !m.Occupancy().Full() && len(m.Bounds()) > 0 {
		text = fmt.Sprintf("The first to saturate as load grows would be %s, now %s.", Resource(b), busy)
	}
	if len(b.HoldsUp) > 0 {
		text += fmt.Sprintf(" It holds up the threads of %s, which are kept busy waiting for it.", list(b.HoldsUp, 5))
	}
	return text
}

// Busy says how full the bottleneck of a model that has one is, and names any cap that is its limit.
func Busy(m resource.Model) string {
	b := m.Prediction().Bottleneck
	if explainer, ok := m.(resource.Explainer); ok && b.Kind == v1alpha1.KindProcessor {
		if group := explainer.Occupancy().CappedGroups[b.Name]; group != "" {
			return fmt.Sprintf("at %s of the cap on its group %s", units.Percent(b.Utilization), group)
		}
	}
	return units.Percent(b.Utilization) + " busy"
}

// Resource names a bottleneck within a sentence.
func Resource(b *v1alpha1.Bottleneck) string {
	if b.Kind == v1alpha1.KindTask {
		return "the thread pool of " + b.Name
	}
	return "the " + strings.ToLower(string(b.Kind)) + " " + b.Name
}

func headroom(m resource.Explainer) string {
	if h := m.Prediction().Headroom; h != nil {
		return h.Message
	}
	return ""
}

func advice(m resource.Explainer) string {
	remedies := m.Prediction().Remedies
	switch {
	case m.Solver().NoDiagnosis || !m.Status().Solver.Converged:
		return ""
	case len(remedies) == 0:
		return "None of the single changes that were tried gave a clear gain."
	}
	text := "The change that helps most is " + Remedy(remedies[0]) + "."
	if next := remedies[0].NextBottleneck; next != nil && resource.SameResource(next, m.Prediction().Bottleneck) {
		text += " The bottleneck then stays where it is."
	} else if next != nil {
		text += " The bottleneck then moves to " + Resource(next) + "."
	}
	if cure := resource.Cure(remedies); cure != nil && cure != &remedies[0] {
		text += " For the objectives, change " + Remedy(*cure) + "."
	}
	return text
}

// Remedy names a change and its effects within a sentence.
func Remedy(r v1alpha1.Remedy) string {
	return fmt.Sprintf("%s from %s to %s (%s)", r.Path, r.From, r.To, r.Message)
}

// Label names a bottleneck in a cell.
func Label(b *v1alpha1.Bottleneck) string {
	if b == nil {
		return table.None
	}
	return strings.TrimSuffix(b.Name+" "+Units(b), " ") + " (" + units.Percent(b.Utilization) + ")"
}

// Units says whether a bottleneck is threads or cores. A station is neither.
func Units(b *v1alpha1.Bottleneck) string {
	return map[v1alpha1.ResourceKind]string{v1alpha1.KindTask: "threads", v1alpha1.KindProcessor: "cores"}[b.Kind]
}

// list joins the first few of some texts as a sentence does.
func list(texts []string, few int) string {
	if len(texts) > few {
		texts = append(slices.Clone(texts[:few]), fmt.Sprint(len(texts)-few, " more"))
	}
	last := len(texts) - 1
	if last == 0 {
		return texts[0]
	}
	if slices.ContainsFunc(texts, func(text string) bool { return strings.Contains(text, ",") }) {
		return strings.Join(texts, "; ")
	}
	return strings.Join(texts[:last], ", ") + " and " + texts[last]
}
