package layered

// To find the field that a SPEX list sets, the source is read at each of its
// values and the models compared. Every point of the grid then checks the guess.

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"strconv"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/lqnfile"
	"lqn.dev/operator/solver/model"
)

// maxTracedBytes bounds the size of the source times the points of its grid.
const maxTracedBytes = 16 << 20

// fieldParameters gives parameters that set one field each, and reports whether
// they make the same grid of models as the lists do.
func (m *Model) fieldParameters(lists []lqnfile.Variable) (parameters []v1alpha1.Parameter, ok bool) {
	work := len(m.Source().Inline)
	for _, list := range lists {
		if work *= len(list.Values); work > maxTracedBytes {
			return nil, false
		}
		parameter, ok := m.trace(list)
		if !ok {
			return nil, false
		}
		parameters = append(parameters, parameter)
	}
	return parameters, len(lists) == 0 || sameGrid(m, m, variableParameters(lists), parameters)
}

// trace finds the one field that differs between the values of a list.
func (m *Model) trace(list lqnfile.Variable) (parameter v1alpha1.Parameter, ok bool) {
	var points []map[string]string
	changed := map[string]bool{}
	for _, value := range list.Values {
		point := m.with("$"+list.Name, units.ExactNumber(value))
		if point == nil || point.Validate() != nil {
			return parameter, false
		}
		points = append(points, numericFields(point.network))
		for path, text := range points[len(points)-1] {
			if text != points[0][path] {
				changed[path] = true
			}
		}
	}
	if len(changed) != 1 {
		return parameter, false
	}
	parameter = v1alpha1.Parameter{Name: list.Name, Path: slices.Collect(maps.Keys(changed))[0]}
	for _, fields := range points {
		parameter.Values = append(parameter.Values, v1alpha1.Value(fields[parameter.Path]))
	}
	return parameter, true
}

// with returns a copy of the model with one change, or nil if that cannot be made.
func (m *Model) with(path, value string) *Model {
	changed := New(*m.object.Spec.DeepCopy())
	if changed.Set(path, value) != nil {
		return nil
	}
	return changed
}

// sameGrid reports whether a and b, each under its own parameters, are the same model at every point.
func sameGrid(a, b *Model, ofA, ofB []v1alpha1.Parameter) bool {
	if a == nil || b == nil {
		return false
	}
	if len(ofA) == 0 {
		if a.Validate() != nil || b.Validate() != nil {
			return false
		}
		processorsOfA, tasksOfA := describe(a.network)
		processorsOfB, tasksOfB := describe(b.network)
		return reflect.DeepEqual(processorsOfA, processorsOfB) && reflect.DeepEqual(tasksOfA, tasksOfB)
	}
	for i, value := range ofA[0].Values {
		if !sameGrid(a.with(ofA[0].Path, string(value)), b.with(ofB[0].Path, string(ofB[0].Values[i])), ofA[1:], ofB[1:]) {
			return false
		}
	}
	return true
}

// numericFields gives the text of the fields that a sweep commonly varies, by their paths.
func numericFields(network *model.Model) map[string]string {
	fields := map[string]string{}
	work := func(path string, a *model.Activity) {
		fields[path+".demand"], fields[path+".delay"] = units.ExactSeconds(a.DemandSeconds), units.ExactSeconds(a.DelaySeconds)
		fields[path+".variability"] = units.ExactNumber(a.CV2)
		for _, c := range a.Calls {
			fields[path+".calls."+c.To+".mean"] = units.ExactNumber(c.Mean)
		}
	}
	for _, p := range network.Processors {
		path := "processors." + p.Name
		fields[path+".cores"], fields[path+".speed"] = string(cmp.Or(count(p.Cores), "1")), units.ExactNumber(p.Speed)
	}
	for _, t := range network.Tasks {
		path := "tasks." + t.Name
		fields[path+"."+sizeFields[t.Kind]], fields[path+".thinkTime"] = string(cmp.Or(count(t.Threads), "1")), units.ExactSeconds(t.ThinkSeconds)
		fields[path+".queueLimit"] = strconv.Itoa(t.QueueLimit)
		for a := range t.Activities {
			work(path+".activities."+t.Activities[a].Name, &t.Activities[a])
		}
		for _, e := range t.Entries {
			path := "entries." + e.Name
			fields[path+".arrivalRate"] = units.ExactPerSecond(e.ArrivalsPerSecond)
			for _, f := range e.Forwards {
				fields[path+".forward."+f.To+".probability"] = units.ExactNumber(f.Probability)
			}
			for p := range e.Phases {
				work([...]string{path, path + ".afterReply.0", path + ".afterReply.1"}[p], &e.Phases[p])
			}
		}
	}
	return fields
}
