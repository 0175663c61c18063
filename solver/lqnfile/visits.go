package lqnfile

// In XML and JSON, the entries of a client task may have probabilities. A
// model's clients choose among their entries evenly, so uneven ones become a
// single entry whose activity graph makes the choice.

import (
	"fmt"
	"math"
	"slices"

	"lqn.dev/operator/solver/model"
)

func (b builder) applyVisits(m *model.Model) {
	var entryNames map[string]bool
	for i, t := range b.doc.tasks {
		first := slices.IndexFunc(t.entries, func(e *entry) bool { return e.visits != nil })
		if first < 0 {
			continue
		}
		line, built := t.entries[first].line, &m.Tasks[i]
		if t.kind != model.Client {
			b.doc.warnf(line, "prob has no effect on an entry of %q, which is not a client (reference) task", t.name)
			continue
		}
		probabilities, even := b.visitProbabilities(t, line)
		// Validation refuses these on a client's entry, and must still find them.
		invalid := slices.ContainsFunc(built.Entries, func(e model.Entry) bool {
			return e.ArrivalsPerSecond != 0 || len(e.Forwards) > 0 || e.Role != model.NoRole || e.Start != "" && len(e.Phases) > 0
		})
		if even || invalid {
			continue
		}
		if entryNames == nil {
			entryNames = map[string]bool{}
			for name := range owners(m) {
				entryNames[name] = true
			}
		}
		mergeEntries(built, probabilities, unusedName(t.name, entryNames))
		b.doc.warnf(line, "the entries of %q have different probabilities, so they are solved and reported as one entry, %q, that chooses among them", t.name, built.Entries[0].Name)
	}
}

// visitProbabilities gives an entry that has none an even share, as LQNS does.
func (b builder) visitProbabilities(t *task, line int) (probabilities []float64, even bool) {
	const slack = 1e-3 // lets three entries have 0.333 each
	total := 0.0
	for _, e := range t.entries {
		probabilities = append(probabilities, b.number(e.visits, 1/float64(len(t.entries))))
		total += probabilities[len(probabilities)-1]
	}
	if !(tidy(math.Abs(total-1)) <= slack+1e-12) || slices.Min(probabilities) < 0 {
		b.doc.faultf(line, "the probabilities of the entries of %q add up to %.6g; they must add up to 1, and none can be negative", t.name, total)
		return nil, true
	}
	for i := range probabilities {
		probabilities[i] = tidy(probabilities[i] / total)
	}
	return probabilities, slices.Min(probabilities) == slices.Max(probabilities)
}

func mergeEntries(t *model.Task, probabilities []float64, name string) {
	w := newWalk(t)
	add := func(a model.Activity, name string) string {
		a.Name = unusedName(name, w.taken)
		t.Activities = append(t.Activities, a)
		return a.Name
	}
	choice := model.Precedence{At: t.At, From: []string{add(model.Activity{At: t.At, CV2: 1}, "choose")}}
	for i, e := range t.Entries {
		previous := ""
		for p, phase := range e.Phases {
			next := add(phase, fmt.Sprintf("%s_phase%d", e.Name, p+1))
			if p == 0 {
				e.Start = next
			} else {
				t.Precedences = append(t.Precedences, model.Precedence{At: phase.At, From: []string{previous}, To: []model.Branch{{Activity: next, Weight: 1}}})
			}
			previous = next
		}
		choice.To = append(choice.To, model.Branch{Activity: e.Start, Weight: probabilities[i]})
	}
	t.Precedences = append(t.Precedences, choice)
	t.Entries = []model.Entry{{At: t.At, Name: name, Start: choice.From[0]}}
}
