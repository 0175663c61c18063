package controllers

import (
	"encoding/json"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/runs"
)

func TestAnUpgradeAloneKeepsSuspendedFigures(t *testing.T) {
	const earlier = "0.0.1"
	for _, test := range []struct {
		name   string
		change func(resource.Model, *v1alpha1.LayeredModelSpec)
		kept   bool
	}{
		{"suspended", func(resource.Model, *v1alpha1.LayeredModelSpec) {}, true},
		{"resumed", func(_ resource.Model, spec *v1alpha1.LayeredModelSpec) { spec.Suspend = false }, false},
		{"edited", func(_ resource.Model, spec *v1alpha1.LayeredModelSpec) { spec.Solver.Seed++ }, false},
		{"outdated before", func(m resource.Model, _ *v1alpha1.LayeredModelSpec) { setUnsolved(m, suspended()) }, false},
	} {
		t.Run(test.name, func(t *testing.T) {
			model := modelWith("", "db", new(true))
			spec, solver := &model.Object().(*v1alpha1.LayeredModel).Spec, model.Status().Solver
			stored, err := resource.HashAt(earlier, model)
			must(t, err)
			spec.Suspend, solver.Version, solver.InputHash = true, earlier, stored
			test.change(model, spec)

			text, err := json.Marshal(spec)
			must(t, err)
			input := rawInput{Documents: []document{documentOf(model, text)}}
			want, err := resource.Hash(model)
			must(t, err)
			if test.kept {
				want = stored
			}
			if got, err := new(solveReconciler).wantedHash(t.Context(), model, input); err != nil || got != want {
				t.Fatalf("got the hash %s (%v), want %s", got, err, want)
			}
			if test.kept {
				setSolved(model)
				if state := runs.StateOf(model.Status().Conditions); !state.IsReady() || !strings.Contains(state.Message, "version "+earlier) {
					t.Errorf("got %+v, want Ready with a word of the figures' version", state)
				}
			}
		})
	}
}
