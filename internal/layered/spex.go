package layered

// What a SPEX source gives a sweep: its lists as parameters, and its R section as columns.

import (
	"errors"
	"math"
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/lqnfile"
)

// storedInfinity stands for an infinite value in spec.source.variables, since JSON has none.
const storedInfinity = math.MaxFloat64

// variableText writes the value of a variable as Set takes it.
func variableText(value float64) string {
	if value >= storedInfinity {
		return string(v1alpha1.Unlimited)
	}
	return units.ExactNumber(value)
}

// storableText is the text of a variable's value, with storedInfinity in place of any word for infinity.
func storableText(value string) string {
	word := strings.ToLower(strings.TrimLeft(strings.TrimSpace(value), "@+"))
	if strings.EqualFold(word, string(v1alpha1.Unlimited)) || word == "inf" || word == "infinity" {
		return units.ExactNumber(storedInfinity)
	}
	return value
}

// listsOf returns the variables of a file that have several values.
func listsOf(file *lqnfile.File) []lqnfile.Variable {
	return slices.DeleteFunc(slices.Clone(file.Variables), func(v lqnfile.Variable) bool { return len(v.Values) < 2 })
}

// variableParameters gives the sweep's parameters that set the lists' variables.
func variableParameters(lists []lqnfile.Variable) []v1alpha1.Parameter {
	var parameters []v1alpha1.Parameter
	for _, list := range lists {
		parameter := v1alpha1.Parameter{Name: list.Name, Path: "$" + list.Name}
		for _, value := range list.Values {
			parameter.Values = append(parameter.Values, v1alpha1.Value(variableText(value)))
		}
		parameters = append(parameters, parameter)
	}
	return parameters
}

// OwnSweep implements sweep.Swept. A file with a report and no lists is a sweep of one point.
func (m *Model) OwnSweep() (*v1alpha1.ModelSweepSpec, error) {
	if slices.ContainsFunc(m.expandedWarnings, func(f fault.Fault) bool { return resource.IsFirstPointWarning(f.Message) }) {
		return nil, errors.New("the file's lists cannot be swept once a field or the load is set; set only its variables, or convert it to YAML first")
	}
	if m.Source() == nil {
		return nil, nil
	}
	switch file, err := m.SourceFile(); {
	case err != nil:
		return nil, err
	case len(listsOf(file)) > 0:
		return &v1alpha1.ModelSweepSpec{Parameters: variableParameters(listsOf(file))}, nil
	case len(file.Columns()) > 0:
		return &v1alpha1.ModelSweepSpec{Scenarios: []v1alpha1.Scenario{{Name: m.object.Name}}}, nil
	default:
		return nil, nil
	}
}

// UnlimitedByZero names the variables of the source on which a multiplicity of 0, and so an unlimited one, depends.
func (m *Model) UnlimitedByZero() []string {
	if m.Source() == nil {
		return nil
	}
	file, err := m.SourceFile()
	if err != nil {
		return nil // Validation reports it.
	}
	var names []string
	for _, v := range file.Variables {
		if v.ZeroIsUnlimited {
			names = append(names, v.Name)
		}
	}
	return names
}

// ReportColumns returns the headings of the R section of a validated model's source.
func (m *Model) ReportColumns() (headings, warnings []string) {
	if m.source == nil {
		return nil, nil
	}
	return m.source.Columns(), m.source.ReportWarnings().Strings()
}

// ReportRow returns the values of those columns for a solved model. Only a variable can be infinite.
func (m *Model) ReportRow(point int) map[string]float64 {
	if m.source == nil {
		return nil
	}
	row, headings := m.source.Row(m.result, point), m.source.Columns()
	for _, v := range m.source.Variables {
		if math.IsInf(v.Value, 1) && slices.Contains(headings, "$"+v.Name) {
			row["$"+v.Name] = v.Value
		}
	}
	return row
}
