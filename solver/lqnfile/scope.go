package lqnfile

import (
	"cmp"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"lqn.dev/operator/internal/suggest"
)

// scope gives variables their values. SPEX lets a definition use later ones, so
// each is evaluated when it is first needed.
type scope struct {
	doc            *document
	secondsPerUnit float64
	given          map[string]float64
	definitions    map[string]*definition
	values         map[string]float64
	lists          map[string][]float64
	// indexes has those of each list that names its own.
	indexes       map[string][]float64
	texts         map[string]string
	pending       map[string]bool
	depth, listed int
	// infinities counts the infinite constants and variables that have been read.
	infinities int
	random     *rand.Rand
	// behindZero marks the variables that a multiplicity of 0 depends on.
	behindZero map[string]bool
}

func newScope(doc *document, settings Settings) *scope {
	s := &scope{
		doc: doc, secondsPerUnit: cmp.Or(settings.SecondsPerUnit, 1),
		given: map[string]float64{}, definitions: map[string]*definition{},
		values: map[string]float64{}, lists: map[string][]float64{}, indexes: map[string][]float64{}, texts: map[string]string{},
		pending: map[string]bool{}, behindZero: map[string]bool{},
	}
	for name, value := range settings.Variables {
		s.given[strings.TrimPrefix(name, "$")] = value
	}
	for i := range doc.definitions {
		d := &doc.definitions[i]
		if first := s.definitions[d.name]; first != nil {
			doc.faultf(d.line, "$%s is already defined on line %d", d.name, first.line)
			continue
		}
		s.definitions[d.name] = d
	}
	return s
}

// evaluateAll gives every variable its value, and reports those that have none.
func (s *scope) evaluateAll() []Variable {
	names, known := s.names()
	tables := s.tables()
	for _, name := range slices.Sorted(maps.Keys(s.given)) {
		if !known[name] {
			s.doc.faultf(0, "the file has no variable $%s%s", name, suggest.AmongKeys(name, known))
		} else if d := s.definitions[name]; d != nil && tables[name] {
			s.doc.faultf(d.line, "$%s is a list that is used by index, so it cannot be set; set the index", name)
		}
	}
	if len(s.doc.faults) > 0 {
		return nil
	}
	var variables []Variable
	for _, name := range names {
		v := Variable{Name: name, Value: s.lookUp(name)}
		if !s.isGiven(name) {
			v.Values = s.lists[name]
		}
		if !tables[name] {
			variables = append(variables, v)
		}
	}
	if d := s.definitions["coefficient_of_variation"]; d != nil && !slices.ContainsFunc(s.doc.mentioned, func(r *expr) bool { return r.name == d.name }) {
		s.doc.warnf(d.line, "$%s was a control variable of the first SPEX, and has no effect; give each entry its own", d.name)
	}
	// The report may take values by index from a list whose variable has been set.
	for _, d := range slices.Concat(s.doc.report, s.doc.convergence) {
		d.value.references(func(r *expr) {
			if r.kind == listReference {
				s.listOf(r.name)
			}
		})
	}
	if s.doc.programLine > 0 {
		s.doc.warnf(s.doc.programLine, "the LQX program is not run; the model is solved once, with the values that its variables have")
	}
	return variables
}

func (s *scope) isGiven(name string) bool {
	_, given := s.given[name]
	return given
}

func (d *document) findMentions() []*expr {
	used := slices.Clone(d.used)
	for _, definition := range d.definitions {
		for _, e := range definition.expressions() {
			e.references(func(r *expr) { used = append(used, r) })
		}
	}
	for _, name := range slices.Sorted(maps.Keys(d.texts)) {
		d.texts[name].references(func(r *expr) { used = append(used, r) })
	}
	return used
}

func (s *scope) markBehindZero(e *expr) {
	for pending := []*expr{e}; len(pending) > 0; pending = pending[1:] {
		pending[0].references(func(r *expr) {
			if d := s.definitions[r.name]; d != nil && !s.behindZero[r.name] && !s.isGiven(r.name) {
				pending = append(pending, d.expressions()...)
			} else if !s.behindZero[r.name] && s.holdsText(r) {
				pending = append(pending, s.doc.texts[r.name])
			}
			s.behindZero[r.name] = true
		})
	}
}

// tables marks the lists that are used only by index. As in LQNS, they are not swept.
func (s *scope) tables() map[string]bool {
	tables := map[string]bool{}
	mark := func(r *expr) {
		if d := s.definitions[r.name]; r.kind == listReference && d != nil && d.value == nil {
			tables[r.name] = true
		}
	}
	mentions := s.doc.mentioned
	for _, r := range mentions {
		mark(r)
	}
	for _, d := range slices.Concat(s.doc.report, s.doc.convergence) {
		d.value.references(mark)
	}
	for _, r := range mentions {
		if r.kind == reference {
			delete(tables, r.name)
		}
	}
	return tables
}

// names lists the variables that are defined or used, and reports those that
// are used and have no value.
func (s *scope) names() (names []string, known map[string]bool) {
	known = map[string]bool{}
	for _, d := range s.doc.definitions {
		names, known[d.name] = append(names, d.name), true
	}
	defined := maps.Clone(known)
	var unset []string
	firstLine := 0
	for _, r := range s.doc.mentioned {
		if known[r.name] || s.holdsText(r) {
			continue
		}
		names, known[r.name] = append(names, r.name), true
		if s.isGiven(r.name) {
			continue
		}
		unset, firstLine = append(unset, r.name), cmp.Or(firstLine, r.line)
		if s.doc.programLine == 0 {
			s.doc.faultf(r.line, "$%s has no value: define it, or set it as in --set %[1]s=1%s", r.name, suggest.AmongKeys(r.name, defined))
		}
	}
	if len(unset) > 0 && s.doc.programLine > 0 {
		s.doc.faultf(firstLine, "the LQX program is not run, so these variables need values: $%s; set each as in --set %s=1",
			strings.Join(unset, ", $"), unset[0])
	}
	return names, known
}

func (s *scope) lookUp(name string) float64 {
	if value, ok := s.given[name]; ok {
		return value
	}
	return s.define(name)
}

// listOf returns the list or the range that the file gives a variable, or nil if it has none.
func (s *scope) listOf(name string) []float64 {
	if d := s.definitions[name]; d != nil && d.value == nil {
		s.define(name)
	}
	return s.lists[name]
}

// define returns the value that the file gives a variable, which is the first of a list.
func (s *scope) define(name string) float64 {
	if value, ok := s.values[name]; ok {
		return value
	}
	d := s.definitions[name]
	if d == nil {
		return math.NaN()
	}
	if s.pending[name] {
		s.doc.faultf(d.line, "$%s is defined in terms of itself", name)
		return 1
	}
	s.pending[name] = true
	defer delete(s.pending, name)
	if d.value != nil {
		s.values[name] = s.value(d.value)
	} else {
		s.lists[name] = s.list(d)
		s.values[name] = s.lists[name][0]
	}
	if math.IsNaN(s.values[name]) || slices.ContainsFunc(s.lists[name], math.IsNaN) {
		s.doc.faultf(d.line, "$%s is not a finite number; look for a division by zero, or an argument that its function cannot take", name)
		s.values[name] = 1
	}
	return s.values[name]
}

// value evaluates e. It gives NaN in place of an infinity that is not meant, such as that of 1/0.
func (s *scope) value(e *expr) float64 {
	before := s.infinities
	x := s.evaluate(e)
	if math.IsInf(x, -1) || math.IsInf(x, 1) && s.infinities == before {
		return math.NaN()
	}
	return x
}

func (s *scope) noteInfinity(x float64) float64 {
	if math.IsInf(x, 1) {
		s.infinities++
	}
	return x
}

// list returns the values of a list or a range, at least one.
func (s *scope) list(d *definition) []float64 {
	var values []float64
	for _, e := range d.expressions() {
		values = append(values, s.value(e))
	}
	if d.paired {
		s.indexes[d.name], values = unpair(values)
	}
	if d.span == nil {
		return values
	}
	first, last, step := values[0], values[1], values[2]
	const slack = 1e-9 // keeps the last value of [0.1:0.3,0.1]
	steps := math.Floor((last-first)/step + slack)
	switch {
	case step == 0 || !(steps >= 0):
		s.doc.faultf(d.line, "the range of $%s never gets from %g to %g in steps of %g", d.name, first, last, step)
	case steps >= float64(maxListValues-s.listed):
		s.doc.faultf(d.line, "with $%s, the file's ranges have more values than the limit of %d", d.name, maxListValues)
	default:
		values = values[:0]
		for i := range int(steps) + 1 {
			values = append(values, tidy(first+float64(i)*step))
		}
		s.listed += len(values)
	}
	return values
}
