package calibration

// What a fit or a check tells the user.

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"lqn.dev/operator/internal/measurements"
	"lqn.dev/operator/internal/regression"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/table"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/internal/yamledit"
)

// Report is the outcome of a fit or a check.
type Report struct {
	Sections []Section
	// Model is the fitted model, and Edits turn the user's document into it.
	Model resource.Model
	Edits []yamledit.Edit
	// Drifted says that a check found an error above its tolerance, or a utilization that no model could give.
	Drifted bool
	// Warnings say where a fitted model is not to be trusted: what the data could not give, and what they leave in doubt.
	Warnings []string
}

// Section is some sentences, and then a table if it has rows.
type Section struct {
	Lines []string
	Table table.Table
}

func (f *fit) notef(format string, args ...any) {
	f.notes = append(f.notes, fmt.Sprintf(format, args...))
}

func (f *fit) title() string { return resource.KindOf(f.model) + " " + f.model.Object().GetName() }

func (f *fit) report(c comparison, heldOut int) *Report {
	f.suspectTimes(c)
	report := &Report{Model: f.model.Clone(), Warnings: f.fitWarnings()}
	estimates := table.Table{Header: []string{"PARAMETER", "WAS", "NOW", "95% INTERVAL", "FROM"}}
	notes := slices.Concat(f.sizeNotes(), f.patternNotes(true), f.tangleNotes())
	var unmeasured, faint, totals, unsure []int
	for p := range f.parameters {
		parameter, e := &f.parameters[p], f.estimates[p]
		switch {
		case e.adopted:
			span := e.interval(parameter.format)
			if f.isSuspect(p) {
				span = "in doubt"
			}
			estimates.Add(parameter.name, parameter.format(parameter.declared), parameter.format(f.values[p]), span, e.from)
			if isGap(e.HalfWidth) {
				unsure = append(unsure, p)
			}
			if report.change(parameter, f.values[p]); len(parameter.parts) > 1 {
				totals = append(totals, p)
			}
		case e.from != "":
			estimates.Add(parameter.name, parameter.format(parameter.declared), "unchanged", e.interval(parameter.format), e.from)
			if e.Separable {
				faint = append(faint, p)
			}
		case parameter.declared > 0:
			unmeasured = append(unmeasured, p)
		}
	}
	for _, b := range f.backgrounds {
		figure := &f.figures[b.figure]
		write := func(value float64) string { return format(figure.Unit, value) }
		estimates.Add("background load on "+figure.host.name, table.None, write(b.Value), interval(b.Estimate, write), figure.Name)
	}
	if len(f.backgrounds) > 0 {
		notes = append(notes, "Background load is counted in the predictions above, and is not written into the model, whose headroom leaves it out; add a workload for it if it matters.")
	}
	if len(totals) > 0 {
		notes = append(notes, "Work in several phases or activities is fitted as a total, and keeps its proportions: "+f.parameterNames(totals)+".")
	}
	if len(unsure) > 0 {
		notes = append(notes, "There are too few intervals to say how far off "+f.parameterNames(unsure)+" may be.")
	}
	if len(faint) > 0 {
		notes = append(notes, "Left unchanged, for having too little effect to measure beside the noise: "+f.parameterNames(faint)+".")
	}
	if len(unmeasured) > 0 {
		notes = append(notes, "No measurement shows "+f.parameterNames(unmeasured)+".")
	}
	headline := fmt.Sprintf("%s, fitted to %s:", f.title(), intervalCount(len(f.recent(f.all()))))
	if len(estimates.Rows) == 0 {
		headline = f.title() + " is unchanged: a fit needs throughputs, with the utilizations or response times that they cause."
	}
	caption := "Predictions for " + intervalCount(c.intervals) + " that a trial fit did not see:"
	if heldOut == 0 {
		caption = "Predictions for the same intervals, which are too few to hold any out:"
	}
	report.Sections = []Section{{[]string{headline}, estimates}}
	if len(c.matches) > 0 {
		report.Sections = append(report.Sections, Section{[]string{caption}, f.matchTable(c)})
	}
	report.Sections = append(report.Sections, Section{Lines: slices.Concat(notes, f.notes, c.notes, f.advice(c))})
	return report
}

func (f *fit) tangleNotes() []string {
	var notes []string
	for _, t := range f.tangles {
		left := slices.DeleteFunc(slices.Clone(t.parameters), func(p int) bool { return f.estimates[p].Separable })
		if len(left) == 0 {
			continue
		}
		note := "The data cannot separate " + f.parameterNames(left) + " in " + t.from + ", so they are left as they were."
		if len(left) == 1 {
			note = "The data cannot separate " + f.parameterNames(left) + " from the rest in " + t.from + ", so it is left as it was."
		} else if t.factor > 0 && len(left) == len(t.parameters) {
			note += " Together they come to " + units.Percent(t.factor) + " of what is declared."
		}
		notes = append(notes, note)
	}
	if len(notes) > 0 {
		notes = append(notes, "To separate them, measure intervals with a different mix of requests, or more of the figures.")
	}
	return notes
}

// change gives a parameter a value in the report's model and edits.
func (r *Report) change(p *parameter, value float64) {
	if value == p.declared {
		return
	}
	for _, part := range p.parts {
		rounded := units.Significant(value*part.share, 4)
		text := units.ExactSeconds(rounded)
		if p.sort == count {
			text = units.ExactNumber(rounded)
		}
		part.set(r.Model, rounded)
		r.Edits = append(r.Edits, yamledit.Edit{Path: append([]string{"spec"}, part.path...), Value: text})
	}
}

func (f *fit) advice(c comparison) []string {
	poor := f.unexplained(c)
	if len(poor) == 0 {
		return nil
	}
	return []string{"The model does not explain " + list(poor, func(i int) string { return f.figures[i].Name }) +
		". Check its threads and cores; if time is spent outside the model, declare a delay there, even 0s, to have it fitted."}
}

func (f *fit) checkReport(c comparison, tolerance float64) (*Report, error) {
	if len(c.matches) == 0 {
		return nil, errors.New(strings.Join(slices.Concat([]string{"no measurement could be set beside a prediction."}, f.patternNotes(false), c.notes), " "))
	}
	t := f.matchTable(c)
	t.Header = append(t.Header, "VERDICT")
	var drifted []int
	for k, m := range c.matches {
		verdict := "ok"
		if m.error > tolerance {
			verdict, drifted = "DRIFTED", append(drifted, m.figure)
		}
		t.Rows[k] = append(t.Rows[k], verdict)
	}
	for _, b := range f.backgrounds {
		figure := &f.figures[b.figure]
		f.notef("%s has a steady background of %s, which is counted in the predictions.", figure.Name, format(figure.Unit, b.Value))
	}
	verdict := "Every figure is within the tolerance of " + units.Percent(tolerance) + "."
	if len(drifted) > 0 {
		verdict = "Beyond the tolerance of " + units.Percent(tolerance) + ": " + list(drifted, func(i int) string { return f.figures[i].Name }) + "."
	}
	unchecked := slices.Sorted(maps.Keys(f.overFull))
	if len(unchecked) > 0 && len(drifted) == 0 {
		verdict = "Too often above 100% to be checked: " + list(unchecked, func(i int) string { return f.figures[i].Name }) + "."
	}
	return &Report{Drifted: len(drifted)+len(unchecked) > 0, Sections: []Section{
		{[]string{fmt.Sprintf("%s, against %s:", f.title(), intervalCount(c.intervals))}, t},
		{Lines: slices.Concat(f.sizeNotes(), f.patternNotes(false), f.notes, c.notes, []string{verdict})},
	}}, nil
}

func (f *fit) matchTable(c comparison) table.Table {
	t := table.Table{Header: []string{"FIGURE", "MEASURED", "PREDICTED", "ERROR"}}
	for _, m := range c.matches {
		figure := &f.figures[m.figure]
		predicted := format(figure.Unit, m.predicted)
		if m.saturated == m.intervals {
			predicted = "saturated"
		} else if m.saturated > 0 {
			predicted += fmt.Sprintf(" (saturated in %d)", m.saturated)
		}
		t.Add(figure.Name, format(figure.Unit, m.measured), predicted, units.Percent(m.error))
	}
	return t
}

func (e estimate) interval(format func(float64) string) string {
	if e.atMost && e.Separable && e.HalfWidth >= 0 {
		return "at most " + format(e.Value+e.HalfWidth)
	}
	return interval(e.Estimate, format)
}

func interval(e regression.Estimate, format func(float64) string) string {
	if !e.Separable || math.IsNaN(e.HalfWidth) || math.IsInf(e.HalfWidth, 0) {
		return table.None
	}
	return format(max(0, e.Value-e.HalfWidth)) + " to " + format(e.Value+e.HalfWidth)
}

func format(unit measurements.Unit, value float64) string {
	switch unit {
	case measurements.Share:
		return units.Percent(value)
	case measurements.Seconds:
		return units.Seconds(value)
	case measurements.PerSecond:
		return units.PerSecond(value)
	default:
		return units.Number(value)
	}
}

func intervalCount(n int) string {
	if n == 1 {
		return "1 interval"
	}
	return fmt.Sprint(n, " intervals")
}

func (f *fit) parameterNames(parameters []int) string {
	return list(parameters, func(p int) string { return f.parameters[p].name })
}

// list names the first few of some things, at least one, as a sentence does.
func list(things []int, name func(int) string) string {
	const most = 5
	var words []string
	for _, thing := range things[:min(len(things), most)] {
		words = append(words, name(thing))
	}
	if len(things) > most {
		words = append(words, fmt.Sprint(len(things)-most, " more"))
	}
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}
