package sweep

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/fieldpath"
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
	sweep   *Sweep
	subject *Subject
	goal    v1alpha1.Goal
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
func NewPlan(s *Sweep, m resource.Model) (*Plan, error) { return NewSubject(m).Plan(s) }

// Plan is NewPlan for one of several sweeps of a model.
func (s *Subject) Plan(sweep *Sweep) (*Plan, error) {
	p, spec := &Plan{sweep: sweep}, &sweep.object.Spec
	var err error
	if p.subject, err = s.validWith(p.firstValues()); err != nil {
		return nil, err
	}
	var reader resource.Reader
	at := fault.Place{Path: "spec"}
	p.readMethod(&reader, at)
	goals := []string{"", string(v1alpha1.MinimizeCost), string(v1alpha1.MaximizeThroughput)}
	p.goal = v1alpha1.Goal(goals[reader.Choice(string(spec.Goal), goals, 0, at, "goal")])
	p.readParameters(at.Field("parameters"), &reader)
	p.readScenarios(at.Field("scenarios"), &reader.Faults)
	if len(reader.Faults) == 0 {
		p.checkWhole(at, &reader.Faults)
	}
	if len(reader.Faults) > 0 {
		return nil, reader.Faults
	}
	const own = maxWarnings / 4 // many scenarios can repeat one, and must leave room for the model's
	p.warnings = append(p.ineffectiveFields(at).First(own).Strings(), p.modelWarnings()...)
	p.readReport()
	return p, nil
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
	own := new(resource.Reader).Solver(*p.subject.model.Solver()).Method
	declared := p.sweep.object.Spec.Method
	if p.fallback = declared == "" && own == v1alpha1.MethodAuto; p.fallback {
		own = v1alpha1.MethodAnalytic
	}
	p.method = reader.Method(declared, own, at)
}

func (p *Plan) readParameters(at fault.Place, reader *resource.Reader) {
	parameters := p.sweep.object.Spec.Parameters
	if len(parameters) > maxParameters {
		reader.Faults.Addf(at, "%d parameters are over the limit of %d", len(parameters), maxParameters)
		return
	}
	for i, parameter := range parameters {
		a := newAxis(parameter, p.subject, at.Item(i), reader)
		if j := slices.IndexFunc(p.axes, func(other axis) bool { return other.name == a.name || other.path == a.path }); j >= 0 {
			reader.Faults.Addf(at.Item(i), "this has the same name or path as %s; keep one", at.Item(j).Path)
		}
		p.axes, p.priced = append(p.axes, a), p.priced || a.unitCost != 0
	}
	for i := range p.axes {
		for j := range p.axes {
			if p.axes[j].path != p.axes[i].path && p.subject.clashes(&p.axes[i], p.axes[j].field) {
				reader.Faults.Addf(at.Item(j), "this is the same field as %s; keep one", at.Item(i).Path)
				return
			}
		}
	}
}

func (p *Plan) readScenarios(at fault.Place, faults *fault.List) {
	named := map[string]bool{}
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
			if field, err := p.subject.field(path); err != nil {
				faults.Addf(at.Item(i).Field("set"), "%v", err)
			} else if p.varies(path, field) {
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

// varies reports whether a parameter has the field at a path.
func (p *Plan) varies(path string, field fieldpath.Field) bool {
	for i := range p.axes {
		if p.axes[i].path == path || p.subject.clashes(&p.axes[i], field) {
			return true
		}
	}
	return false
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
		size *= float64(a.count())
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
