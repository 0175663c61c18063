// Package lqnfile reads and writes layered models in the formats of the LQNS
// tools: the text format, with its SPEX variables, and XML. It also reads their JSON.
//
// Reading has two steps. A parser for each format fills in one kind of document,
// whose numbers are still expressions. The builder then evaluates them and
// translates LQNS's conventions into those of package model.
package lqnfile

import (
	"bytes"
	"cmp"
	"errors"
	"maps"
	"regexp"

	"lqn.dev/operator/internal/textfile"
	"lqn.dev/operator/internal/xmlscan"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// Limits on a file, beside those of textfile and model.
const (
	maxNesting    = xmlscan.MaxNesting  // also of JSON, and of brackets in an expression
	maxElements   = xmlscan.MaxElements // also of values in JSON
	maxListValues = 100_000
)

// Settings are what a file leaves open.
type Settings struct {
	// Variables sets SPEX and LQX variables, in place of the file's own values.
	// A name may be given with or without its "$". A value may be +Inf.
	Variables map[string]float64
	// SecondsPerUnit is the length of the file's unit of time. Zero means one second.
	SecondsPerUnit float64
}

// File is a model file at one value of each of its variables.
type File struct {
	// Model is valid. Its rates and call means are totals over replicas.
	Model *model.Model
	// Warnings tell what was passed over or interpreted. They do not repeat the model's own.
	Warnings fault.List
	// Variables lists the variables that Settings can set, in the file's order.
	Variables []Variable

	// parsed is the document as the parser left it, and document a copy that has been evaluated.
	parsed, document *document
	secondsPerUnit   float64
	lists, indexes   map[string][]float64
}

// Variable is a SPEX or LQX variable.
type Variable struct {
	// Name has no "$".
	Name string
	// Value is the one that the Model has. It is +Inf for @infinity.
	Value float64
	// Values is the list or range that the file gives, unless Settings set the
	// variable. Value is then the first of them.
	Values []float64
	// ZeroIsUnlimited is true if a multiplicity that depends on the variable comes
	// to 0, which the Model has as unlimited.
	ZeroIsUnlimited bool
}

// Detect reports whether data looks like an LQNS model, in text, XML or JSON, sound or not.
func Detect(data []byte) bool {
	text, err := textfile.Decode(data)
	if err != nil {
		return false
	}
	if xmlscan.IsXML(text) {
		lower := bytes.ToLower(text)
		return bytes.Contains(lower, []byte("<lqn-model")) || bytes.Contains(lower, []byte(":lqn-model")) || bytes.Contains(text, []byte(eclipseRoot))
	}
	if isJSON(text) {
		// In a resource, a task's processor is a name.
		return !bytes.Contains(text, []byte("apiVersion")) && regexp.MustCompile(`(?i)"(processor|general)"\s*:\s*[\[{]`).Match(text)
	}
	// The first line tells, unless it is at fault itself. Then the headings of the sections do.
	for line := range bytes.Lines(text) {
		if line = bytes.TrimSpace(line); len(line) > 0 && line[0] != '#' {
			return regexp.MustCompile(`^(\$\w+\s*($|[=,#])|[GP]\s*($|["#])|[GPT]\s+[\d$]|P\s+p\s)`).Match(line) || hasSections(text)
		}
	}
	return false
}

func hasSections(text []byte) bool {
	return bytes.Contains(text, []byte("\nP ")) && bytes.Contains(text, []byte("\nT ")) && bytes.Contains(text, []byte("\nE ")) &&
		!bytes.Contains(text, []byte("apiVersion"))
}

func isJSON(text []byte) bool { return bytes.HasPrefix(afterComments(text), []byte("{")) }

// Read parses and validates a model file of any of the formats. An error is a
// fault.List, with the line of each fault.
func Read(data []byte, settings Settings) (*File, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	doc := &document{texts: map[string]*expr{}, controls: map[string]float64{}, calls: map[listedCall]int{}}
	switch {
	case xmlscan.IsXML(text):
		parseXML(doc, text)
	case isJSON(text):
		parseJSON(doc, text)
	default:
		parseText(doc, string(text))
	}
	if len(doc.faults) > 0 {
		return nil, doc.faults.ByLine()
	}
	doc.mentioned = doc.findMentions()
	return doc.evaluate(settings)
}

// With returns what Read would for the same text and other settings, without parsing it again. It leaves f as it is.
func (f *File) With(settings Settings) (*File, error) { return f.parsed.evaluate(settings) }

func (d *document) evaluate(settings Settings) (*File, error) {
	doc := new(*d)
	doc.warnings, doc.controls = d.warnings.Clone(), maps.Clone(d.controls)
	variables := newScope(doc, settings)
	listed := variables.evaluateAll()
	if len(doc.faults) > 0 {
		return nil, doc.faults.ByLine()
	}
	m := build(doc, variables)
	// A line that is already at fault was patched up, so what follows from it is no news.
	faulty := map[int]bool{}
	for _, f := range doc.faults {
		faulty[f.At.Line] = f.Omitted == 0
	}
	var invalid fault.List
	errors.As(m.Validate(), &invalid)
	for _, f := range invalid {
		if !faulty[f.At.Line] {
			f.At = at(cmp.Or(f.At.Line, doc.line))
			doc.faults.Add(f)
		}
	}
	if len(doc.faults) > 0 {
		return nil, doc.faults.ByLine()
	}
	m.Normalize()
	for i := range listed {
		listed[i].ZeroIsUnlimited = variables.behindZero[listed[i].Name]
	}
	return &File{
		Model: m, Warnings: doc.warnings.List().ByLine(), Variables: listed,
		parsed: d, document: doc, secondsPerUnit: variables.secondsPerUnit, lists: variables.lists, indexes: variables.indexes,
	}, nil
}

func joined(first, second fault.List) (all fault.List) {
	all.Add(first...)
	all.Add(second...)
	return all.ByLine()
}
