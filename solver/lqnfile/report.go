package lqnfile

// A SPEX file can ask for results: observations put them in variables, the R
// section makes a row of a table from those, and the C section feeds them back
// into the model until they settle.

import (
	"cmp"
	"maps"
	"math"
	"strconv"
	"strings"

	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/internal/index"
	"lqn.dev/operator/solver/model"
)

// Columns returns the headings of the file's R section. A file with
// observations and no R section has its lists and its observations.
func (f *File) Columns() []string {
	var headings []string
	taken, uses := map[string]bool{}, map[string]int{}
	for _, c := range f.columns() {
		heading := c.text
		if c.name != "" || c.value.kind == reference {
			heading = "$" + cmp.Or(c.name, c.value.name)
		}
		if uses[heading]++; uses[heading] > 1 {
			heading += "_" + strconv.Itoa(uses[heading])
		}
		headings = append(headings, unusedName(heading, taken))
	}
	return headings
}

func (f *File) columns() []definition {
	doc := f.document
	if len(doc.report) > 0 || len(doc.observations) == 0 {
		return doc.report
	}
	var columns []definition
	add := func(name string, line int) {
		columns = append(columns, definition{line: line, value: &expr{line: line, kind: reference, name: name}})
	}
	variables := map[string]bool{}
	for _, v := range f.Variables {
		variables[v.Name] = true
	}
	for _, d := range doc.definitions {
		if d.value == nil && variables[d.name] {
			add(d.name, d.line)
		}
	}
	for _, o := range doc.observations {
		add(o.variable, o.line)
	}
	return columns
}

// Row gives the Columns' values by their headings, for a result of the file's
// Model. As in LQNS, figures are for one replica and in the file's unit of time,
// and $0 is point plus one. A column with no finite value is left out.
func (f *File) Row(result *model.Result, point int) map[string]float64 {
	return f.row(f.observe(result), point)
}

// ReportWarnings names each observation that results do not hold, or hold only
// as a wider mean, and each column that cannot be evaluated.
func (f *File) ReportWarnings() fault.List {
	s := f.observe(index.NewResult(f.Model))
	f.row(s, 0)
	return joined(s.doc.faults, s.doc.warnings.List())
}

func (f *File) row(s *scope, point int) map[string]float64 {
	s.given["0"] = float64(point + 1)
	row, headings := map[string]float64{}, f.Columns()
	for i, c := range f.columns() {
		value := math.NaN()
		if s.isWords(c.value) {
			s.doc.warnf(c.line, "the column %.60s holds text, so it is empty", headings[i])
		} else {
			value = s.evaluateKnown(c.value)
		}
		if c.name != "" {
			s.given[c.name] = value
		}
		if !math.IsNaN(value) && !math.IsInf(value, 0) {
			row[headings[i]] = value
		}
	}
	return row
}

// evaluateKnown gives NaN for an expression with an unknown in it, which a comparison would hide.
func (s *scope) evaluateKnown(e *expr) float64 {
	known, faults := true, s.doc.faults.Count()
	e.references(func(r *expr) {
		value, declared := s.given[r.name]
		if r.kind == listReference || s.holdsText(r) {
			return
		}
		if known = known && declared && !math.IsNaN(value); !declared {
			s.doc.warnf(r.line, "$%s is neither a parameter nor an observation%s", r.name, suggest.AmongKeys(r.name, s.given))
		}
	})
	if value := s.evaluate(e); known && s.doc.faults.Count() == faults {
		return value
	}
	return math.NaN()
}

// observe returns a scope of its own with the file's variables and observations.
func (f *File) observe(result *model.Result) *scope {
	s := newScope(&document{texts: f.document.texts}, Settings{Variables: f.document.controls, SecondsPerUnit: f.secondsPerUnit})
	s.lists, s.indexes = f.lists, f.indexes
	for _, v := range f.Variables {
		s.given[v.Name] = v.Value
	}
	o := newObserver(f, result, s.doc)
	observed := map[string]int{}
	for _, observation := range f.document.observations {
		if line := observed[observation.variable]; line > 0 {
			s.doc.warnf(observation.line, "this observation replaces the one on line %d, since both are put in $%s", line, observation.variable)
		}
		observed[observation.variable] = observation.line
		s.given[observation.variable] = o.value(observation)
	}
	return s
}

// HasFeedback reports whether the file has a C section, so that its Model is only the first of a series.
func (f *File) HasFeedback() bool { return len(f.document.convergence) > 0 }

// Converge solves a file again and again, with the variables that its C section
// computes from each result, until none moves by more than $spex_convergence. It
// returns the file at the last values, and whether they settled within $spex_iteration_limit.
func Converge(data []byte, settings Settings, solve func(*model.Model) (*model.Result, error)) (last *File, settled bool, err error) {
	const mostIterations = 1000
	variables := map[string]float64{}
	for name, value := range settings.Variables {
		variables[strings.TrimPrefix(name, "$")] = value
	}
	for iteration := 1.0; ; iteration++ {
		file, err := Read(data, Settings{Variables: variables, SecondsPerUnit: settings.SecondsPerUnit})
		if err != nil {
			return nil, false, err
		}
		result, err := solve(file.Model)
		if err != nil {
			return nil, false, err
		}
		s := file.observe(result)
		next, change := s.feedBack(file.document.convergence)
		if len(s.doc.faults) > 0 {
			return nil, false, joined(s.doc.warnings.List(), s.doc.faults)
		}
		settled := change <= cmp.Or(s.given["spex_convergence"], 0.001)
		limit, limited := s.given["spex_iteration_limit"]
		if !limited {
			limit = 50
		}
		// To LQNS, a limit of 0 is none.
		if settled || iteration >= min(cmp.Or(limit, mostIterations), mostIterations) {
			return file, settled, nil
		}
		maps.Copy(variables, next)
	}
}

// feedBack applies the rules in order, and returns their values and the largest change.
func (s *scope) feedBack(rules []definition) (next map[string]float64, change float64) {
	next = map[string]float64{}
	weight := cmp.Or(s.given["spex_underrelaxation"], 1)
	for _, rule := range rules {
		old, declared := s.given[rule.name]
		value := s.evaluateKnown(rule.value)
		switch {
		case !declared:
			s.doc.faultf(rule.line, "each line of the C section must set one of the file's parameters")
		case math.IsNaN(value) || math.IsInf(value, 0):
			s.doc.faultf(rule.line, "the C section gives $%s no finite value", rule.name)
		default:
			change = max(change, math.Abs(value-old))
			next[rule.name] = weight*value + (1-weight)*old
			s.given[rule.name] = next[rule.name]
		}
	}
	return next, change
}
