package sweep

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/fault"
)

const (
	// MaxPoints bounds a grid, and each parameter of a search.
	MaxPoints     = 100_000
	maxParameters = 64
	// maxCost and maxValue keep every sum of costs finite.
	maxCost  = 1e15
	maxValue = 1e15
)

// Plan is a valid sweep of a valid model.
type Plan struct {
	sweep *Sweep
	model resource.Model
	hash  string
	goal  v1alpha1.Goal
	// method solves each point. With fallback, one that it refuses is simulated.
	method   v1alpha1.Method
	fallback bool
	// scenarios has one with no name if the spec has none.
	scenarios []scenario
	axes      []axis
	priced    bool
	warnings  []string
	// reportColumns are those that the model's source asks for.
	reportColumns []string
}

type scenario struct {
	name    string
	cost    float64
	changes []resource.Change
}

// NewPlan checks a sweep against its model, whose source must be resolved. It
// solves nothing. An error is a fault.List, whose paths are the sweep's.
func NewPlan(s *Sweep, m resource.Model) (*Plan, error) {
	p, spec := &Plan{sweep: s, model: m}, &s.object.Spec
	probe, err := p.validModel()
	if err != nil {
		return nil, err
	}
	var reader resource.Reader
	at := fault.Place{Path: "spec"}
	p.readMethod(&reader, at)
	goals := []string{"", string(v1alpha1.MinimizeCost), string(v1alpha1.MaximizeThroughput)}
	p.goal = v1alpha1.Goal(goals[reader.Choice(string(spec.Goal), goals, 0, at, "goal")])
	p.readParameters(probe, at.Field("parameters"), &reader)
	p.readScenarios(probe, at.Field("scenarios"), &reader.Faults)
	if len(reader.Faults) == 0 {
		p.checkWhole(at, &reader.Faults)
	}
	if len(reader.Faults) > 0 {
		return nil, reader.Faults
	}
	p.warnings = append(p.ineffectiveFields(at).Strings(), p.modelWarnings(probe)...)
	p.readReport(probe)
	p.hash, err = resource.Hash(s, m)
	return p, err
}

// validModel returns a copy of the model that has passed validation. A source
// may lack values for the variables that the sweep sets.
func (p *Plan) validModel() (resource.Model, error) {
	probe := p.model.Clone()
	err := probe.Validate()
	if err != nil && probe.Source() != nil {
		for path, value := range p.firstValues() {
			if _, ok := resource.Variable(path); ok && path != resource.LoadPath {
				_ = probe.Set(path, string(value)) // Validation reports a variable that stays unset.
			}
		}
		err = probe.Validate()
	}
	if invalid, ok := errors.AsType[fault.List](err); ok {
		var faults fault.List
		for _, f := range invalid {
			faults.Addf(fault.Place{Path: "spec.modelRef"}, "%s %q is invalid: %s", resource.KindOf(probe), probe.Object().GetName(), f)
		}
		return nil, faults
	}
	return probe, err
}

func (p *Plan) firstValues() map[string]v1alpha1.Value {
	spec, values := &p.sweep.object.Spec, map[string]v1alpha1.Value{}
	if len(spec.Scenarios) > 0 {
		maps.Copy(values, spec.Scenarios[0].Set)
	}
	for _, parameter := range spec.Parameters {
		if path := cmp.Or(parameter.Path, parameter.Name); len(parameter.Values) > 0 {
			values[path] = parameter.Values[0]
		} else if parameter.Range != nil {
			values[path] = parameter.Range.From
		}
	}
	return values
}

func (p *Plan) readMethod(reader *resource.Reader, at fault.Place) {
	own := new(resource.Reader).Solver(*p.model.Solver()).Method
	declared := p.sweep.object.Spec.Method
	if p.fallback = declared == "" && own == v1alpha1.MethodAuto; p.fallback {
		own = v1alpha1.MethodAnalytic
	}
	p.method = reader.Method(declared, own, at)
}

func (p *Plan) readParameters(m resource.Model, at fault.Place, reader *resource.Reader) {
	parameters := p.sweep.object.Spec.Parameters
	if len(parameters) > maxParameters {
		reader.Faults.Addf(at, "%d parameters are over the limit of %d", len(parameters), maxParameters)
		return
	}
	for i, parameter := range parameters {
		a := newAxis(parameter, m, at.Item(i), reader)
		if j := slices.IndexFunc(p.axes, func(other axis) bool { return other.name == a.name || other.path == a.path }); j >= 0 {
			reader.Faults.Addf(at.Item(i), "this has the same name or path as %s; keep one", at.Item(j).Path)
		}
		p.axes, p.priced = append(p.axes, a), p.priced || a.unitCost != 0
	}
	for i := range p.axes {
		p.axes[i].probe = newProbe(m, &p.axes[i])
		for j := range p.axes {
			if p.axes[j].path != p.axes[i].path && p.axes[i].sets(m, p.axes[j].path) {
				reader.Faults.Addf(at.Item(j), "this is the same field as %s; keep one", at.Item(i).Path)
				return
			}
		}
	}
}

func (p *Plan) readScenarios(m resource.Model, at fault.Place, faults *fault.List) {
	named, pathErrors := map[string]bool{}, map[string]error{}
	for i, declared := range p.sweep.object.Spec.Scenarios {
		switch {
		case declared.Name == "" || named[declared.Name]:
			faults.Addf(at.Item(i).Field("name"), "each scenario needs a name of its own")
		case math.Abs(declared.Cost) > maxCost:
			faults.Addf(at.Item(i).Field("cost"), "a cost is at most %g", maxCost)
		}
		named[declared.Name] = true
		s := scenario{name: declared.Name, cost: declared.Cost}
		for _, path := range slices.Sorted(maps.Keys(declared.Set)) {
			if _, known := pathErrors[path]; !known {
				_, pathErrors[path] = fieldAt(m, path)
			}
			if err := pathErrors[path]; err != nil {
				faults.Addf(at.Item(i).Field("set"), "%v", err)
			} else if slices.ContainsFunc(p.axes, func(a axis) bool { return a.path == path || a.sets(m, path) }) {
				faults.Addf(at.Item(i).Field("set"), "%s is also a parameter; set it in one place", path)
			}
			s.changes = append(s.changes, resource.Change{Path: path, Value: string(declared.Set[path])})
		}
		p.scenarios, p.priced = append(p.scenarios, s), p.priced || s.cost != 0
	}
	if len(p.scenarios) == 0 {
		p.scenarios = []scenario{{}}
	}
}

func (p *Plan) checkWhole(at fault.Place, faults *fault.List) {
	spec := &p.sweep.object.Spec
	switch {
	case len(spec.Parameters)+len(spec.Scenarios) == 0:
		faults.Addf(at.Field("parameters"), "there is nothing to vary; give parameters or scenarios")
	case p.goal == "" && p.size() > MaxPoints:
		faults.Addf(at.Field("parameters"), "the grid has %s points, over the limit of %d; take fewer values, or give a goal to search it",
			units.Number(min(p.size(), math.MaxFloat64)), MaxPoints)
	case p.goal == v1alpha1.MinimizeCost && !p.priced:
		faults.Addf(at.Field("goal"), "nothing has a cost to minimize; give the parameters a unitCost")
	case spec.Budget != nil && !p.priced:
		faults.Addf(at.Field("budget"), "nothing has a cost to count against the budget; give the parameters a unitCost")
	case p.goal == v1alpha1.MaximizeThroughput && p.priced && spec.Budget == nil:
		faults.Addf(at.Field("goal"), "MaximizeThroughput needs a budget, the highest cost that it may choose")
	case p.goal != "" && spec.Method != "" && p.method != v1alpha1.MethodAnalytic && p.method != v1alpha1.MethodAuto:
		faults.Addf(at.Field("method"), "a search is led by Analytic and checked by Simulation; leave method out")
	}
}

// size is the number of points, which for a search may be beyond any integer.
func (p *Plan) size() float64 {
	size := float64(len(p.scenarios))
	for _, a := range p.axes {
		size *= float64(len(a.numbers))
	}
	return size
}

// TotalPoints is the size of a grid, and zero for a search.
func (p *Plan) TotalPoints() int {
	if p.goal != "" {
		return 0
	}
	return int(p.size())
}
