package jmva

// Several what-if sections make a grid of every combination of their values, as in LQNS.
// One that has a field to itself becomes a parameter. The others become scenarios.

import (
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
)

// maxSettings bounds the fields that the scenarios of combined sections set in all, which every reading of the file builds.
const maxSettings = 200_000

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

func (r *reader) writeSweep(whatIfs []*whatIf) {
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
	var sweep v1alpha1.ModelSweepSpec
	var joint []*whatIf
	combinations, settings := 1, 0
	for _, w := range whatIfs {
		switch fields := w.fields(); {
		case len(fields) == 0:
			r.warnf(w.line, "this what-if section is left out, since no class has work where it makes its change")
		case w.absolute && len(fields) == 1 && setters[fields[0]] == 1 && !scales:
			sweep.Parameters = append(sweep.Parameters, parameter(w, fields[0]))
		case len(joint) > 0 && combinations*len(w.values)*(settings+len(fields)) > maxSettings:
			r.warnf(w.line, "this what-if section is left out, since with those before it the scenarios would set over %d fields in all", maxSettings)
		default:
			joint, combinations, settings = append(joint, w), combinations*len(w.values), settings+len(fields)
		}
	}
	if len(joint) > 0 {
		sweep.Scenarios = scenarios(joint)
	}
	if len(sweep.Parameters)+len(sweep.Scenarios) > 0 {
		r.WhatIf = &sweep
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
		scenario := v1alpha1.Scenario{Name: strings.Join(names, " and "), Set: map[string]v1alpha1.Value{}}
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
