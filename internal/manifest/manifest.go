// Package manifest reads users' files into resources: YAML or JSON with any
// number of documents and Lists, and models in other tools' formats. It finds
// the format from the content, and keeps what it needs to give each fault a line.
package manifest

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/internal/textfile"
	"lqn.dev/operator/internal/yamldecode"
	"lqn.dev/operator/solver/fault"
)

// StandardInput is the name of the file that is read from standard input.
const StandardInput = "<stdin>"

// Set gathers the resources of several files.
type Set struct {
	// Kinds are the kinds to decode.
	Kinds []resource.Kind
	// Documents are the resources of those kinds, in order.
	Documents []*Document
	// others are the objects of any other kind.
	others []*yaml.Node
}

// Add reads one file. An error is an *Error, and means that the file or some of
// its documents could not be made out; faults within a resource wait for Document.Check.
func (s *Set) Add(file string, data []byte) error {
	text, err := textfile.Decode(data)
	if err != nil {
		return fileError(file, err)
	}
	for _, kind := range s.Kinds {
		if kind.FromFile == nil {
			continue
		}
		if m := kind.FromFile(text); m != nil {
			m.Object().SetName(nameFromFile(file))
			s.Documents = append(s.Documents, &Document{File: file, Resource: m})
			return nil
		}
	}
	roots, faults := parse(text)
	f := fileReader{Set: s, file: file, faults: faults, listed: map[*yaml.Node]bool{}}
	for _, root := range roots {
		f.addObject(root)
	}
	return fileError(file, f.faults.Err())
}

// fileReader adds the objects of one file to a set.
type fileReader struct {
	*Set
	file   string
	faults fault.List
	budget yamldecode.Budget
	// listed has the lists and the items that have been read. Aliases could repeat them without end.
	listed map[*yaml.Node]bool
}

func (s *fileReader) addList(items *yaml.Node) {
	if s.listed[items] {
		return
	}
	s.listed[items] = true
	for _, item := range items.Content {
		if item = cmp.Or(item.Alias, item); item.Kind != yaml.MappingNode || s.listed[item] {
			continue // such as null
		}
		if s.listed[item] = true; yamldecode.Child(item, "items") == nil || isList(item) {
			s.addObject(item)
		}
	}
}

func isList(node *yaml.Node) bool {
	return yamldecode.Child(node, "items") != nil && strings.HasSuffix(yamldecode.Text(node, "kind"), "List")
}

func (s *fileReader) addObject(node *yaml.Node) {
	if s.budget.Spent() {
		return
	}
	faults, at, kindName := &s.faults, fault.Place{Line: node.Line}, yamldecode.Text(node, "kind")
	if isList(node) {
		s.addList(yamldecode.Child(node, "items"))
		return
	}
	apiVersion, ours := yamldecode.Text(node, "apiVersion"), v1alpha1.GroupVersion.String()
	var names []string
	for _, kind := range s.Kinds {
		names = append(names, kind.Name)
	}
	i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, kindName) })
	switch {
	case node.Kind != yaml.MappingNode:
		faults.Addf(at, "this is not a model; write a Kubernetes resource in YAML or JSON, an LQNS text, XML or JSON file, or a JMVA file")
	case kindName == "":
		faults.Addf(at, "the document has no kind; begin it with apiVersion: %s and kind: %s", ours, names[0])
	case i >= 0 && apiVersion != ours:
		faults.Addf(fault.Place{Line: yamldecode.Line(node, "apiVersion")}, "the apiVersion of a %s is %s, not %q", names[i], ours, apiVersion)
	case i >= 0:
		s.Documents = append(s.Documents, decode(s.file, node, s.Kinds[i], &s.budget))
	case strings.HasPrefix(apiVersion, v1alpha1.GroupVersion.Group+"/") && kindName != "SolverRun":
		faults.Addf(fault.Place{Line: yamldecode.Line(node, "kind")}, "unknown kind %q%s", kindName, suggest.Among(kindName, names))
	default:
		s.others = append(s.others, node)
	}
}

// Others returns the objects of a kind that is not among Kinds.
func (s *Set) Others(kind string) []*yaml.Node {
	return slices.DeleteFunc(slices.Clone(s.others), func(node *yaml.Node) bool { return yamldecode.Text(node, "kind") != kind })
}

// nameFromFile makes a name that a cluster would take.
func nameFromFile(file string) string {
	if file == StandardInput {
		return "model"
	}
	base := strings.ToLower(strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)))
	words := strings.FieldsFunc(base, func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
	name := strings.Join(words, "-")
	return cmp.Or(strings.TrimSuffix(name[:min(len(name), 200)], "-"), "model")
}
