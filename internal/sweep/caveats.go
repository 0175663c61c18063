package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
)

const maxCaveats = 4

// caveats counts the points at which an analytic solver said each of its notes.
// Nothing checks those figures, so the notes are all the warning that a user gets.
type caveats map[string]int

func (c caveats) record(solver *v1alpha1.SolverStatus) {
	if solver.Method == v1alpha1.MethodAnalytic && solver.Verification == nil {
		for _, note := range solver.Notes {
			c[note]++
		}
	}
}

func (c caveats) merge(other caveats) {
	for note, points := range other {
		c[note] += points
	}
}

// commonest leaves out the notes that differ from point to point, such as the size of a chain. A lone note of one point stays.
func (c caveats) commonest(totalPoints int) []string {
	notes := slices.SortedFunc(maps.Keys(c), func(a, b string) int { return cmp.Or(c[b]-c[a], cmp.Compare(a, b)) })
	if once := slices.IndexFunc(notes, func(note string) bool { return c[note] == 1 }); totalPoints > 1 && once >= 0 && len(notes)-once > 1 {
		notes = notes[:once]
	}
	notes = notes[:min(len(notes), maxCaveats)]
	for i, note := range notes {
		if c[note] < totalPoints {
			notes[i] = fmt.Sprintf("At %d of %d points: %s", c[note], totalPoints, note)
		}
	}
	return notes
}
