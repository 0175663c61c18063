package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/fault"
)

// Bounds on what one point holds, since a sweep may have 100,000.
const (
	maxErrorRunes = 300
	maxListed     = 5
)

// maxFallbackPoints is the largest grid that is simulated unasked.
const maxFallbackPoints = 200

// setting is a place in the grid: the index of the scenario, then that of each axis's value.
type setting []int

// settingAt numbers the settings with the last axis varying fastest.
func (p *Plan) settingAt(number int) setting {
	s := make(setting, 1+len(p.axes))
	for i, a := range slices.Backward(p.axes) {
		s[i+1], number = number%a.count(), number/a.count()
	}
	s[0] = number
	return s
}

// label returns the point of a setting, with no figures yet.
func (p *Plan) label(s setting) v1alpha1.Point {
	point, cost := v1alpha1.Point{Scenario: p.scenarios[s[0]].name}, p.scenarios[s[0]].cost
	if len(p.axes) > 0 {
		point.Parameters = make(map[string]v1alpha1.Value, len(p.axes))
	}
	for i := range p.axes {
		point.Parameters[p.axes[i].name] = p.axes[i].value(s[i+1])
		cost += p.axes[i].cost(s[i+1])
	}
	if p.priced {
		point.Cost = new(units.Significant(cost, rangeDigits))
	}
	return point
}

// predict solves the model at a setting.
func (p *Plan) predict(ctx context.Context, s setting, method v1alpha1.Method) (resource.Explainer, error) {
	m, err := p.modelAt(s, method)
	if err != nil {
		return nil, err
	}
	return m, m.Predict(ctx, resource.Options{})
}

// modelAt returns the model at a setting, not yet validated.
func (p *Plan) modelAt(s setting, method v1alpha1.Method) (resource.Explainer, error) {
	changes := slices.Clone(p.scenarios[s[0]].changes)
	for i := range p.axes {
		changes = append(changes, resource.Change{Path: p.axes[i].path, Value: string(p.axes[i].value(s[i+1]))})
	}
	// A change to a part or to the load spells the source out, and its variables are then gone.
	changes = resource.InOrder(changes)
	first := slices.IndexFunc(changes, func(c resource.Change) bool { return editsSource(c.Path) })
	if first < 0 {
		first = len(changes)
	}
	base := p.subject.model
	if first < len(changes) && !slices.ContainsFunc(changes[:first], changesReading) {
		base = cmp.Or(p.subject.expanded(), base) // every such point would read the source alike
	}
	m, _ := base.Clone().(resource.Explainer) // every kind of model is one
	if err := apply(changes[:first], m); err != nil {
		return nil, err
	}
	if err := cmp.Or(p.refuseZeros(m, changes[:first]), apply(changes[first:], m)); err != nil {
		return nil, err
	}
	m.Solver().Method = method
	return m, nil
}

// changesReading reports whether a change can alter what a source declares.
func changesReading(c resource.Change) bool {
	_, variable := resource.Variable(c.Path)
	return variable || strings.HasPrefix(strings.TrimPrefix(strings.TrimSpace(c.Path), "spec."), "source")
}

func apply(changes []resource.Change, m resource.Model) error {
	for _, change := range changes {
		if err := change.Apply(m); err != nil {
			return fmt.Errorf("%s: %w", change.Path, err)
		}
	}
	return nil
}

// PredictPoint solves the model at one point of a grid, counted from 0.
func (p *Plan) PredictPoint(ctx context.Context, number int) (resource.Explainer, error) {
	s := p.settingAt(number)
	m, err := p.predict(ctx, s, p.method)
	if p.fallback && isRefusal(err) {
		if p.TotalPoints() > maxFallbackPoints {
			return nil, fmt.Errorf("set method to Simulation, which may take seconds a point: %w", err)
		}
		return p.predict(ctx, s, v1alpha1.MethodSimulation)
	}
	return m, err
}

func isRefusal(err error) bool {
	_, refused := errors.AsType[*fault.Refusal](err)
	return refused
}

// record returns the point of a setting, with what predict gave.
func (p *Plan) record(s setting, m resource.Explainer, err error) v1alpha1.Point {
	point := p.label(s)
	point.CanDeadlock = m != nil && len(m.Deadlocks()) > 0
	if err != nil {
		text := []rune(strings.ReplaceAll(err.Error(), "\n", "; "))
		if len(text) > maxErrorRunes {
			text = append(text[:maxErrorRunes], '…')
		}
		point.Error = string(text)
		return point
	}
	solver, prediction := m.Status().Solver, m.Prediction()
	if !solver.Converged {
		point.Error = fmt.Sprintf("the %s method did not converge; do not rely on the figures", solver.Method)
	}
	point.Method, point.Saturated = solver.Method, resource.Overloaded(m)
	point.DropsTooMany = resource.DropsTooMany(m)
	point.Throughput, point.ResponseTimeSeconds = prediction.Throughput, prediction.ResponseTimeSeconds
	point.Workloads, point.Bottleneck = prediction.Workloads, prediction.Bottleneck
	if b := point.Bottleneck; b != nil {
		b.HoldsUp = b.HoldsUp[:min(len(b.HoldsUp), maxListed)]
	}
	point.ObjectivesMet, point.Missed = resource.AllMet(prediction.Objectives), resource.Missed(prediction.Objectives)
	if more := len(point.Missed) - maxListed; more > 0 {
		point.Missed = append(point.Missed[:maxListed], fmt.Sprintf("and %d more", more))
	}
	return point
}

// flaw says, after "which", what rules a point out whatever its objectives. It is empty if nothing does.
func flaw(point *v1alpha1.Point) string {
	switch {
	case point.CanDeadlock:
		return "can deadlock"
	case point.Saturated:
		return "is overloaded"
	case point.DropsTooMany:
		return "drops over " + units.Percent(resource.MaxDroppedShare) + " of some requests"
	}
	return ""
}

// Unfit reports whether a point will not do, whatever its objectives say.
func Unfit(point *v1alpha1.Point) bool { return flaw(point) != "" }

// Describe names a point by its scenario and its parameters.
func (s *Sweep) Describe(point *v1alpha1.Point) string {
	var parts []string
	if point.Scenario != "" {
		parts = append(parts, point.Scenario)
	}
	for _, name := range s.ParameterNames() {
		parts = append(parts, name+"="+string(point.Parameters[name]))
	}
	return strings.Join(parts, ", ")
}
