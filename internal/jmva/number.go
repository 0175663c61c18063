package jmva

import (
	"math"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/units"
)

// digits hides the rounding in products and quotients of the file's numbers.
const digits = 14

// number is one that the file gives, in its own unit. All the uses of a variable share one.
type number struct {
	value float64
	// variable is the name that the file writes in its place, if any. With unset, that has no value yet.
	variable string
	unset    bool
	// varied is true if a what-if changes it, and highest is the most that one lists for it.
	// fields are then those of the spec that follow from it.
	varied  bool
	highest float64
	fields  []*field
}

// use is a place where a variable stands.
type use struct {
	*number
	line int
	what string
	// otherwise, if set, is what follows from its having no value, which is then no fault.
	otherwise string
}

// signed reads any number, or a variable.
func (r *reader) signed(e *element, what, text string) *number {
	text = strings.TrimSpace(text)
	if name, isVariable := strings.CutPrefix(text, "$"); isVariable {
		if r.variables[name] == nil {
			value, ok := r.Variables[name]
			r.variables[name] = &number{value: value, variable: name, unset: !ok}
		}
		n := r.variables[name]
		if n.unset {
			r.unset = append(r.unset, use{number: n, line: e.line, what: what})
		}
		return n
	}
	value, err := units.ParseNumber(text)
	switch {
	case text == "":
		r.faultf(e.line, "<%s> needs a %s", e.name, what)
	case err != nil:
		r.faultf(e.line, "the %s: %v", what, err)
	}
	return &number{value: value}
}

// number reads a number that is not negative, or a variable.
func (r *reader) number(e *element, what, text string) *number {
	n := r.signed(e, what, text)
	if n.value < 0 && n.variable == "" {
		r.faultf(e.line, "the %s cannot be negative", what)
	}
	return n
}

// count is number, and also takes infinity as Java or C writes it.
func (r *reader) count(e *element, what, text string) *number {
	if isInfinity(text) {
		return &number{value: math.Inf(1)}
	}
	return r.number(e, what, text)
}

func isInfinity(text string) bool {
	text = strings.TrimSpace(text)
	return strings.EqualFold(text, "inf") || strings.EqualFold(text, "infinity")
}

// list reads at least one number with read. They have semicolons between them.
func (r *reader) list(e *element, what, text string, read func(e *element, what, text string) *number) []*number {
	var numbers []*number
	for part := range strings.SplitSeq(text, ";") {
		if before := r.faults.Count(); strings.TrimSpace(part) != "" {
			if numbers = append(numbers, read(e, what, part)); r.faults.Count() > before {
				break
			}
		}
	}
	if len(numbers) == 0 {
		return []*number{read(e, what, "")}
	}
	return numbers
}

// requireValues reports the uses of variables, from the given one on, that still have no value.
func (r *reader) requireValues(from int) {
	for _, u := range r.unset[from:] {
		const message = "the %s is the variable $%s, which has no value; give it one with --set %[2]s=VALUE, or in source.variables"
		switch {
		case !u.unset:
		case u.otherwise == "":
			r.faultf(u.line, message, u.what, u.variable)
		default:
			r.warnf(u.line, message+"; %[3]s", u.what, u.variable, u.otherwise)
		}
	}
	r.unset = r.unset[:from]
}

func (r *reader) rate(perUnit float64) v1alpha1.Rate {
	return v1alpha1.Rate(units.ExactPerSecond(units.Significant(perUnit/r.SecondsPerUnit, digits)))
}

func (r *reader) duration(time float64) v1alpha1.Duration {
	return v1alpha1.Duration(units.ExactSeconds(units.Significant(time*r.SecondsPerUnit, digits)))
}

func plain(value float64) string {
	if math.IsInf(value, 1) {
		return string(v1alpha1.Unlimited)
	}
	return units.ExactNumber(units.Significant(value, digits))
}
