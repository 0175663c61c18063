package sweep

// A sweep's warnings: those of its model, and of its own fields that have no effect where they stand.

import (
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
)

// modelWarnings are those of a valid model under the methods that the sweep will use, which decide what its solver's settings do.
func (p *Plan) modelWarnings() []string {
	var used methods
	if p.goal != "" {
		used = methods{v1alpha1.MethodAuto, true}
	} else if p.sweep.object.Spec.Method != "" {
		used.method = p.method
	}
	s := p.subject
	if _, known := s.warnings[used]; !known {
		valid := s.checked
		if used.method != "" {
			valid = valid.Clone()
			if valid.Solver().Method = used.method; used.search {
				valid.Solver().MaxStates = 0 // a search uses every setting
			}
			_ = valid.Validate() // A method makes no model invalid.
		}
		s.warnings[used] = slices.DeleteFunc(slices.Clone(valid.Status().Warnings), resource.IsFirstPointWarning)
	}
	return s.warnings[used]
}

func (p *Plan) ineffectiveFields(at fault.Place) (warnings fault.List) {
	spec := &p.sweep.object.Spec
	if p.goal != "" && spec.Parallelism != nil {
		warnings.Addf(at.Field("parallelism"), "parallelism has no effect on a search, which runs in one pod; it is for a grid")
	}
	if p.goal != "" && spec.Method != "" {
		warnings.Addf(at.Field("method"), "method has no effect on a search, which is led by Analytic and checked by Simulation; it is for a grid")
	}
	varied := func(place fault.Place, path string) {
		switch field := strings.TrimPrefix(path, "spec."); {
		case field == "solver.method":
			warnings.Addf(place, "%s has no effect, since every point is solved by the sweep's method; write one sweep for each spec.method", path)
		case field == "solver.seed" && p.goal == "" && !p.fallback && (p.method == v1alpha1.MethodAnalytic || p.method == v1alpha1.MethodExact):
			warnings.Addf(place, "%s has no effect on the %s method; set the sweep's method to Simulation", path, p.method)
		case field == "solver.seed" && p.goal == "" && p.fallback:
			warnings.Addf(place, "%s has no effect at the points that the Analytic method solves; set the sweep's method to Simulation", path)
		}
	}
	for i, a := range p.axes {
		varied(at.Field("parameters").Item(i).Field("path"), a.path)
	}
	for i, s := range p.scenarios {
		set := at.Field("scenarios").Item(i).Field("set")
		for _, change := range s.changes {
			varied(set, change.Path)
		}
	}
	return warnings
}
