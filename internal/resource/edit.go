package resource

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/units"
)

// LoadPath is the path of the factor that scales every workload.
const LoadPath = "load"

// Change is a new value for the field at a path of names, for a variable of the
// source, or for LoadPath.
type Change struct {
	Path, Value string
}

// Apply makes one change.
func (c Change) Apply(m Model) error {
	if c.Path != LoadPath {
		return m.Set(c.Path, c.Value)
	}
	factor, err := units.ParseNumber(c.Value)
	if err != nil {
		return err
	}
	if factor <= 0 {
		return fmt.Errorf("load is a factor above zero, not %s", c.Value)
	}
	return m.ScaleLoad(factor)
}

// InOrder sorts changes into the order in which to apply them: those to a
// source before those to the model that it declares, and the load last.
func InOrder(changes []Change) []Change {
	rank := func(c Change) int {
		switch {
		case c.Path == LoadPath:
			return 2
		case NamesPart(c.Path):
			return 1
		}
		return 0
	}
	return slices.SortedStableFunc(slices.Values(changes), func(a, b Change) int { return rank(a) - rank(b) })
}

// Variable returns the name in a path that, for a model with a source, means one of its variables: $name, or a bare name.
func Variable(path string) (name string, ok bool) {
	if name, ok := strings.CutPrefix(path, "$"); ok {
		return name, true
	}
	return path, !strings.Contains(path, ".") && !isSetting(path)
}

// NamesPart reports whether a path leads into what a source would declare.
func NamesPart(path string) bool {
	first, _, _ := strings.Cut(strings.TrimPrefix(path, "spec."), ".")
	_, variable := Variable(path)
	return !variable && !isSetting(first)
}

func isSetting(field string) bool {
	return slices.Contains([]string{"source", "solver", "objectives", "suspend", "requireObjectives"}, field)
}

// ScaleClients multiplies a population, to the nearest whole client and no fewer than one.
func ScaleClients(clients int32, factor float64) int32 {
	if clients <= 0 {
		return clients
	}
	return int32(min(max(1, math.Round(float64(clients)*factor)), math.MaxInt32))
}

// ScaleRate multiplies a rate. One that is empty or wrong stays as it is, for validation to report.
func ScaleRate(rate v1alpha1.Rate, factor float64) v1alpha1.Rate {
	if rate == "" {
		return rate
	}
	perSecond, err := units.ParsePerSecond(string(rate))
	if err != nil {
		return rate
	}
	return v1alpha1.Rate(units.ExactPerSecond(units.Significant(perSecond*factor, 12)))
}

const firstPointAdvice = " is solved here; lqn sweep solves all"

// FirstPointWarning says that a source gives several values for each of the named variables.
func FirstPointWarning(names []string) string {
	const shown = 10
	if more := len(names) - shown; more > 1 {
		names = append(names[:shown:shown], fmt.Sprintf("and %d more", more))
	}
	return "only the first value of " + strings.Join(names, ", ") + firstPointAdvice
}

// WhatIfWarning says that a source has a what-if section.
const WhatIfWarning = "only the model without its what-if section" + firstPointAdvice

// IsFirstPointWarning recognizes those two warnings, which do not hold for a sweep.
func IsFirstPointWarning(warning string) bool { return strings.HasSuffix(warning, firstPointAdvice) }
