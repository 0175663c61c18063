package jmva

// Several what-if sections make a grid of every combination of their values, as in LQNS.
// One that has a field to itself becomes a parameter. The others become scenarios.

import (
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/solver/fault"
)

const (
	// maxSettings bounds the fields that the scenarios of combined sections set in all.
	maxSettings = 200_000
	// maxSectionSettings bounds those of a single section. Each takes about 100 bytes.
	maxSectionSettings = 20_000_000
)

// HasWhatIf reports whether the file has a what-if section that can be swept.
func (f *File) HasWhatIf() bool { return len(f.alone)+len(f.joint) > 0 }

// WhatIf returns the parameters and scenarios of the what-if sections, or nil if there are none.
// They can be far larger than the file, so Read leaves them to this. An error is a fault.List.
func (f *File) WhatIf() (*v1alpha1.ModelSweepSpec, error) {
	if !f.HasWhatIf() {
		return nil, nil
	}
	var sweep v1alpha1.ModelSweepSpec
	for _, w := range f.alone {
		sweep.Parameters = append(sweep.Parameters, parameter(w, w.fields()[0]))
	}
	if len(f.joint) == 0 {
		return &sweep, nil
	}
	if w := f.joint[0]; len(w.values)*len(w.fields()) > maxSectionSettings {
		var faults fault.List
		faults.Addf(fault.Place{Line: w.line}, "the what-if section gives %d values to each of %d fields, over the limit of %d in all; list fewer values",
			len(w.values), len(w.fields()), maxSectionSettings)
		return nil, faults
	}
	sweep.Scenarios = scenarios(f.joint)
	return &sweep, nil
}

func (w *whatIf) fields() []*field {
	var fields []*field
	for _, n := range w.numbers {
		fields = append(fields, n.fields...)
	}
	return slices.Compact(fields)
}

// keep returns a function that gives the sections' numbers back their present values.
func keep(whatIfs ...*whatIf) (restore func()) {
	kept := map[*number]float64{}
	for _, w := range whatIfs {
		for _, n := range w.numbers {
			kept[n] = n.value
		}
	}
	return func() {
		for n, value := range kept {
			n.value = value
		}
	}
}

// chooseWhatIfs sorts the sections into those that become parameters and those that become scenarios.
func (r *reader) chooseWhatIfs(whatIfs []*whatIf) {
	if slices.ContainsFunc(whatIfs, func(w *whatIf) bool { return !w.settles }) {
		whatIfs = slices.DeleteFunc(whatIfs, func(w *whatIf) bool { return w.settles })
	}
	// A demand is turned into a time by the visits, so sections on those two cannot be set apart.
	setters, scales := map[*field]int{}, false
	for _, w := range whatIfs {
		for _, f := range w.fields() {
			setters[f]++
		}
		scales = scales || w.scale != nil && w.scale.varied
	}
	combinations, settings := 1, 0
	for _, w := range whatIfs {
		switch fields := w.fields(); {
		case len(fields) == 0:
			r.warnf(w.line, "this what-if section is left out, since no class has work where it makes its change")
		case w.absolute && len(fields) == 1 && setters[fields[0]] == 1 && !scales:
			r.alone = append(r.alone, w)
		case len(r.joint) > 0 && combinations*len(w.values)*(settings+len(fields)) > maxSettings:
			r.warnf(w.line, "this what-if section is left out, since with those before it the scenarios would set over %d fields in all", maxSettings)
		default:
			r.joint, combinations, settings = append(r.joint, w), combinations*len(w.values), settings+len(fields)
		}
	}
}

func parameter(w *whatIf, f *field) v1alpha1.Parameter {
	defer keep(w)()
	p := v1alpha1.Parameter{Path: f.path}
	for _, value := range w.values {
		w.set(value)
		p.Values = append(p.Values, v1alpha1.Value(f.value()))
	}
	return p
}

// scenarios makes one for each combination of the sections' values, and names it after them.
func scenarios(whatIfs []*whatIf) []v1alpha1.Scenario {
	restore := keep(whatIfs...)
	var order []int // that in which the sections make their changes
	var fields []*field
	for i, w := range whatIfs {
		order, fields = append(order, i), append(fields, w.fields()...)
	}
	slices.SortStableFunc(order, func(i, j int) int { return whatIfs[i].stage() - whatIfs[j].stage() })

	var all []v1alpha1.Scenario
	seen, values := map[string]bool{}, make([]float64, len(whatIfs))
	var combine func(names []string)
	combine = func(names []string) {
		if next := len(names); next < len(whatIfs) {
			for _, values[next] = range whatIfs[next].values {
				combine(append(names, plain(values[next])))
			}
			return
		}
		defer restore()
		for _, i := range order {
			whatIfs[i].set(values[i])
		}
		scenario := v1alpha1.Scenario{Name: strings.Join(names, " and "), Set: make(map[string]v1alpha1.Value, len(fields))}
		for _, f := range fields {
			scenario.Set[f.path] = v1alpha1.Value(f.value())
		}
		if !seen[scenario.Name] {
			seen[scenario.Name], all = true, append(all, scenario)
		}
	}
	combine(nil)
	return all
}

// stage ranks a section by what it needs to come after: a demand follows the visits, and a factor or a mix any value that it works on.
func (w *whatIf) stage() int {
	switch {
	case !w.absolute:
		return 2
	case w.scale != nil:
		return 1
	}
	return 0
}
