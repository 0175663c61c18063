package fieldpath

import (
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/units"
)

func spec() *v1alpha1.LayeredModelSpec {
	return &v1alpha1.LayeredModelSpec{Tasks: []v1alpha1.Task{
		{Name: "db", Entries: []v1alpha1.Entry{{Name: "query"}}},
		{Name: "db.eu", Entries: []v1alpha1.Entry{{Name: "sync", Work: v1alpha1.Work{Calls: []v1alpha1.Call{{To: "query"}}}}}},
	}}
}

func TestSetThenGet(t *testing.T) {
	for path, want := range map[string]Field{
		"tasks.db.threads":              {Value: "8", Numeric: true, Whole: true},
		"spec.tasks.db.eu.replicas":     {Value: "3", Numeric: true, Whole: true},
		"tasks.1.entries.0.delay":       {Value: "3ms", Numeric: true, Dimension: units.Time},
		"entries.query.arrivalRate":     {Value: "4/s", Numeric: true, Dimension: units.Rate},
		"entries.sync.calls.query.mean": {Value: "0.5", Numeric: true},
		"source.variables.a.b":          {Value: "2", Numeric: true},
		"solver.noDiagnosis":            {Value: "true"},
	} {
		s := spec()
		if err := Set(s, path, want.Value); err != nil {
			t.Errorf("%s: %v", path, err)
		}
		get := NewGetter(s)
		for range 2 { // The second time, it has indexed the lists.
			got, err := get(path)
			if want.at, want.declared = got.at, got.declared; err != nil || got != want {
				t.Errorf("%s: got %+v and %v, want %+v", path, got, err, want)
			}
		}
	}
}

func TestAFieldIsTheSameByAnyPath(t *testing.T) {
	get := NewGetter(spec())
	groups := [][]string{
		{"tasks.db.entries.query.delay", "entries.query.delay", "spec.tasks.0.entries.0.delay"},
		{"entries.query.demand"}, {"entries.sync.delay", "tasks.db.eu.entries.sync.delay"}, {"tasks.db.priority"}, {"entries.query.priority"},
	}
	for i, group := range groups {
		for j, other := range groups {
			for _, path := range other {
				a, errA := get(group[0])
				if b, errB := get(path); errA != nil || errB != nil || a.Is(b) != (i == j) {
					t.Errorf("%s is %s: %t, with %v and %v", group[0], path, a.Is(b), errA, errB)
				}
			}
		}
	}
}

func TestTheLongestNameWins(t *testing.T) {
	s := spec()
	if err := Set(s, "tasks.db.eu.threads", "2"); err != nil || s.Tasks[0].Threads != "" || s.Tasks[1].Threads != "2" {
		t.Errorf("got %+v and %v, want only db.eu changed", s.Tasks, err)
	}
}

func TestFaults(t *testing.T) {
	for assignment, want := range map[string]string{
		"entries.qeury.demand=1ms": `did you mean "entries.query.demand"?`,
		"task.db.threads=1":        `did you mean "tasks.db.threads"?`,
		"tasks.db.replicas=1.5":    "whole",
		"tasks.db.threads.max=1":   "a single value",
		"tasks.db=1":               "a set of fields",
		"objectives.0.task=db":     "has 0 elements",
		"=1":                       "empty",
	} {
		path, value, _ := strings.Cut(assignment, "=")
		if err := Set(spec(), path, value); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", assignment, err, want)
		}
	}
}
