package sweep

// A model in another tool's format can hold a sweep of its own, as the lists of
// a SPEX file do, and can say which columns it wants for each point.

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/table"
	"lqn.dev/operator/internal/units"
)

// Swept is a model whose source may ask for a sweep.
type Swept interface {
	// OwnSweep returns the parameters or scenarios that the source gives, or nil if it gives none.
	OwnSweep() (*v1alpha1.ModelSweepSpec, error)
}

// reporter is a model whose source may name the columns of a report.
type reporter interface {
	// ReportColumns returns their headings, once the model is validated, and warnings of any that will be empty.
	ReportColumns() (headings, warnings []string)
	// ReportRow returns their values, once the model is solved at the point with the given number.
	ReportRow(point int) map[string]float64
}

// zeroReader is a model whose source takes a multiplicity of 0 for an unlimited one.
type zeroReader interface {
	// UnlimitedByZero names the variables on which such a multiplicity depends.
	UnlimitedByZero() []string
}

// refuseZeros rules out a point that a variable makes unlimited by way of 0, if the sweep
// has costs or a goal. It would pass for the smallest point, and is the largest.
func (p *Plan) refuseZeros(m resource.Model, changes []resource.Change) error {
	r, ok := m.(zeroReader)
	if !ok || len(changes) == 0 || !p.priced && p.goal == "" {
		return nil
	}
	names := r.UnlimitedByZero()
	for _, change := range changes {
		if name, ok := resource.Variable(change.Path); ok && slices.Contains(names, name) {
			return fmt.Errorf("$%s=%s makes a multiplicity 0, which in an LQNS file means unlimited; a sweep with costs or a goal takes that only as Unlimited or @infinity", name, change.Value)
		}
	}
	return nil
}

// unlimitedCell stands for an infinite variable in a point's report, since JSON has no infinity.
const unlimitedCell = math.MaxFloat64

// maxReportColumns bounds what each point holds.
const maxReportColumns = 200

// For returns a sweep of m with m's name.
func For(m resource.Model, spec v1alpha1.ModelSweepSpec) *Sweep {
	object := &v1alpha1.ModelSweep{TypeMeta: resource.TypeMeta(kindName), Spec: spec}
	object.Name, object.Namespace = m.Object().GetName(), m.Object().GetNamespace()
	object.Spec.ModelRef = v1alpha1.ModelRef{Name: object.Name}
	if kind := resource.KindOf(m); kind != Wrap(object).ModelRef().Kind {
		object.Spec.ModelRef.Kind = kind
	}
	return Wrap(object)
}

func editsSource(path string) bool { return path == resource.LoadPath || resource.NamesPart(path) }

// readReport takes the columns from a valid model, if every point of a grid will still have its source.
func (p *Plan) readReport() {
	if p.goal != "" || slices.ContainsFunc(p.axes, func(a axis) bool { return editsSource(a.path) }) {
		return
	}
	for _, s := range p.scenarios {
		if slices.ContainsFunc(s.changes, func(c resource.Change) bool { return editsSource(c.Path) }) {
			return
		}
	}
	columns, warnings := p.subject.report()
	p.reportColumns, p.warnings = columns, append(p.warnings, warnings...)
}

func reportColumns(valid resource.Model) (columns, warnings []string) {
	if r, ok := valid.(reporter); ok {
		columns, warnings = r.ReportColumns()
	}
	if len(columns) > maxReportColumns {
		return nil, []string{"the source's report is left out, since it has more than 200 columns"}
	}
	return columns, warnings
}

// report returns the row of a solved point.
func (p *Plan) report(m resource.Model, number int) map[string]float64 {
	r, ok := m.(reporter)
	if !ok || len(p.reportColumns) == 0 {
		return nil
	}
	row := r.ReportRow(number)
	for heading, value := range row {
		switch {
		case !math.IsInf(value, 1):
			row[heading] = units.Round(value)
		case slices.ContainsFunc(p.axes, func(a axis) bool { return "$"+a.name == heading }):
			delete(row, heading) // The point's parameters have it as a word.
		default:
			row[heading] = unlimitedCell
		}
	}
	return row
}

// HasReport reports whether the points have columns that their model's source chose.
func (s *Sweep) HasReport() bool { return len(s.object.Status.ReportColumns) > 0 }

// Report lays out those columns, with one more for notes if any point needs one.
func (s *Sweep) Report(points []v1alpha1.Point) table.Table {
	t := table.Table{Header: slices.Clone(s.object.Status.ReportColumns)}
	noted := slices.ContainsFunc(points, func(p v1alpha1.Point) bool { return p.Error != "" || p.Saturated })
	for i := range points {
		point := &points[i]
		var row []string
		for _, heading := range t.Header {
			cell := ""
			value, known := point.Report[heading]
			if name, ok := strings.CutPrefix(heading, "$"); value == unlimitedCell || ok && strings.EqualFold(string(point.Parameters[name]), string(v1alpha1.Unlimited)) {
				cell = string(v1alpha1.Unlimited)
			} else if known {
				cell = units.ExactNumber(value)
			}
			row = append(row, cell)
		}
		switch {
		case point.Error != "":
			row = append(row, s.Describe(point)+": "+point.Error)
		case point.Saturated:
			row = append(row, "overloaded")
		case noted:
			row = append(row, "")
		}
		t.Add(row...)
	}
	if noted {
		t.Header = append(t.Header, "note")
	}
	return t
}
