package manifest

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/table"
	"lqn.dev/operator/internal/yamldecode"
	"lqn.dev/operator/solver/fault"
)

// Document is one resource of a file.
type Document struct {
	File string
	// Resource has no status, unless LoadStatus was called.
	Resource resource.Resource
	// Node is the resource's YAML. It is nil for a file in another tool's format.
	Node *yaml.Node
	// Subject is set for a sweep that comes from the source of that document's model.
	Subject *Document
	// decoding has the faults that were found before validation.
	decoding yamldecode.Report
}

func decode(file string, node *yaml.Node, kind resource.Kind, budget *yamldecode.Budget) *Document {
	d := &Document{File: file, Resource: kind.New(), Node: node}
	declared := *node
	declared.Content = nil
	for pair := range slices.Chunk(node.Content, 2) {
		if key := pair[0].Value; key != "status" && key != "kind" {
			declared.Content = append(declared.Content, pair...)
		}
	}
	object := d.Resource.Object()
	d.decoding = yamldecode.DecodeWithReport(&declared, object, "", budget)
	if object.GetName() == "" {
		object.SetName(nameFromFile(file))
	}
	return d
}

// Model returns the resource if it is a model, and otherwise nil.
func (d *Document) Model() resource.Model {
	m, _ := d.Resource.(resource.Model)
	return m
}

// LoadStatus gives the resource the status that the file has, and reports whether it has one.
func (d *Document) LoadStatus() (bool, error) {
	status := yamldecode.Child(d.Node, "status")
	if status == nil {
		return false, nil
	}
	only := yaml.Node{Kind: yaml.MappingNode, Content: []*yaml.Node{{Kind: yaml.ScalarNode, Value: "status"}, status}}
	if err := yamldecode.JSON(&only, d.Resource.Object()); err != nil {
		return true, d.Locate(fault.List{{At: fault.Place{Path: "status"}, Message: err.Error()}})
	}
	return true, nil
}

// Check returns an *Error if the document did not decode, with whatever else
// validation finds in the rest of it.
func (d *Document) Check() error {
	if len(d.decoding.Faults) == 0 {
		return nil
	}
	faults := slices.Clone(d.decoding.Faults)
	var invalid fault.List
	if m := d.Model(); m != nil && !d.decoding.Partial && errors.As(m.Validate(), &invalid) {
		faults.Add(d.inSource(resource.NewFaults(faults, d.decoding.Guessed, invalid))...)
	}
	return d.place(faults, faults)
}

// Locate returns err, which came from the document's resource, as an *Error with a line for each fault.
func (d *Document) Locate(err error) error {
	var faults fault.List
	switch {
	case err == nil || d.Node == nil:
		return fileError(d.File, err)
	case !errors.As(err, &faults):
		faults.Addf(fault.Place{}, "%s: %v", d.Resource.Object().GetName(), err)
	}
	return d.place(d.inSource(faults), err)
}

// place gives each fault its line, and puts them in that order.
func (d *Document) place(faults fault.List, cause error) error {
	located := &Error{File: d.File, cause: cause}
	for _, f := range faults {
		if f.At.Line == 0 && f.Omitted == 0 {
			f.At.Line = yamldecode.Line(d.Node, f.At.Path)
		}
		located.Faults = append(located.Faults, f)
	}
	located.Faults = located.Faults.ByLine()
	return located
}

// inSource places the faults of validation that have a line and no path, which are in
// spec.source's text. Only the lines of a literal block are the file's own.
func (d *Document) inSource(faults fault.List) fault.List {
	inline := yamldecode.Child(yamldecode.Child(yamldecode.Child(d.Node, "spec"), "source"), "inline")
	placed := slices.Clone(faults)
	for i, f := range faults {
		switch {
		case f.At.Path != "" || f.At.Line == 0:
		case inline != nil && inline.Style&yaml.LiteralStyle != 0:
			placed[i].At = fault.Place{Path: "spec.source.inline", Line: inline.Line + f.At.Line}
		default:
			placed[i] = fault.Fault{At: fault.Place{Path: "spec.source"}, Message: fmt.Sprintf("line %d of the text: %s", f.At.Line, f.Message)}
		}
	}
	return placed
}

// Error is what is wrong with a file.
type Error struct {
	File   string
	Faults fault.List
	cause  error
}

func fileError(file string, err error) error {
	if err == nil {
		return nil
	}
	located := &Error{File: file, cause: err}
	if !errors.As(err, &located.Faults) {
		located.Faults.Addf(fault.Place{}, "%v", err)
	}
	return located
}

// Error gives one fault a line, as file:line: path: message.
func (e *Error) Error() string {
	lines := make([]string, len(e.Faults))
	for i, f := range e.Faults {
		where := e.File
		if f.At.Line > 0 {
			where += ":" + strconv.Itoa(f.At.Line)
		}
		f.At.Line = 0
		lines[i] = table.Printable(where + ": " + f.String())
	}
	return strings.Join(lines, "\n")
}

// Unwrap returns the error that was given a place.
func (e *Error) Unwrap() error { return e.cause }
