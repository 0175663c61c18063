// Package jmva reads the XML files of JMVA, the mean value analyser of the Java
// Modelling Tools (JMT), as a QueueingModel and a sweep. It takes what JMT's schema
// allows and what LQNS adds to it, and warns of whatever it does not apply.
package jmva

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/internal/textfile"
	"lqn.dev/operator/internal/warnings"
	"lqn.dev/operator/internal/xmlscan"
	"lqn.dev/operator/solver/fault"
)

// maxCells is the solver's limit on classes times stations. The reader's work grows with that too.
const maxCells = 2_000_000

// Settings are what a file cannot say for itself.
type Settings struct {
	// SecondsPerUnit is the length of the file's unit of time.
	SecondsPerUnit float64
	// Variables give values to numbers that are written as $name.
	Variables map[string]float64
	// OtherLimits are declared beside the file. Its own follow them, under other names.
	OtherLimits []v1alpha1.SharedLimit
}

// File is what a JMVA file declares.
type File struct {
	Stations []v1alpha1.QueueingStation
	Classes  []v1alpha1.Class
	// Limits come from its blocking regions.
	Limits   []v1alpha1.SharedLimit
	Warnings fault.List

	// lines gives the line of each path in the spec.
	lines map[string]int
	// alone are the what-if sections that have a field to themselves, and joint the others.
	alone, joint []*whatIf
}

// Detect reports whether a file looks like one of JMT's. That includes the files of
// its simulator, so that Read can say what they are.
func Detect(data []byte) bool {
	text, err := textfile.Decode(data)
	if err != nil || !xmlscan.IsXML(text) {
		return false
	}
	if root := rootOf(text); root != nil {
		return root.is("model") || isFromSimulator(root)
	}
	return bytes.Contains(text, []byte("JMTmodel")) || bytes.Contains(text, []byte("<parameters"))
}

// isFromSimulator recognizes JSIM's files: an archive that one of its editors saved, a bare model, or results.
func isFromSimulator(root *element) bool { return root.is("archive", "sim", "jmodel", "solutions") }

// Read parses a file. An error is a fault.List, with the line of each fault.
func Read(data []byte, settings Settings) (*File, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	r := &reader{
		Settings: settings, File: &File{lines: map[string]int{}},
		classNamed: map[string]*class{}, stationNamed: map[string]*station{}, variables: map[string]*number{},
	}
	switch root := rootOf(text); {
	case !xmlscan.IsXML(text) || root != nil && root.is("lqn-model"):
		r.faults.Addf(fault.Place{Line: 1}, "this is not a JMVA file, which is XML with a <model>; an LQNS file is the source of a LayeredModel")
	case root != nil && isFromSimulator(root):
		r.faultf(root.line, "this is a file of JMT's simulator (JSIM), which is not read; "+
			"export the model to JMVA in JMT and give that .jmva file, or write it as a QueueingModel")
	default:
		if root = r.parse(text); root != nil {
			r.model(root)
		}
	}
	if len(r.faults) > 0 {
		return nil, r.faults.ByLine()
	}
	r.Warnings = r.warnings.List().ByLine()
	return r.File, nil
}

// Locate moves faults in what the file declares from their paths to its lines.
func (f *File) Locate(faults fault.List) fault.List {
	located := slices.Clone(faults)
	for i := range located {
		for path := located[i].At.Path; path != ""; path = path[:max(0, strings.LastIndexAny(path, ".["))] {
			if line, ok := f.lines[path]; ok {
				located[i].At = fault.Place{Line: line}
				break
			}
		}
	}
	return located
}

// reader takes a file in two steps: first into classes and stations in the file's
// own terms, whose numbers a what-if can change, and from those into the spec's.
type reader struct {
	Settings
	*File
	faults   fault.List
	warnings warnings.Log

	classes      []*class
	stations     []*station
	classNamed   map[string]*class
	stationNamed map[string]*station
	variables    map[string]*number
	// unset are the uses of variables that have no value, unless a what-if gives them one.
	unset []use
}

func (r *reader) faultf(line int, format string, args ...any) {
	r.faults.Addf(fault.Place{Line: line}, format, args...)
}

func (r *reader) warnf(line int, format string, args ...any) {
	r.warnings.Addf(fault.Place{Line: line}, format, args...)
}

// optional reads a part that the model can do without. If the part has faults, they
// become warnings that end with what follows from that, and the result is false.
func (r *reader) optional(e *element, consequence string, read func()) bool {
	return r.forgiving(e, consequence, func() {
		uses := len(r.unset)
		read()
		r.requireValues(uses)
	})
}

// forgiving is optional for a part whose variables a what-if section may yet give values.
func (r *reader) forgiving(e *element, consequence string, read func()) bool {
	others, uses := r.faults, len(r.unset)
	r.faults = nil
	read()
	found := r.faults
	for _, f := range found {
		if f.Omitted == 0 {
			f.Message += "; " + consequence
		}
		r.warnings.For(consequence).Add(f)
		e.passOver()
		r.unset = r.unset[:uses]
	}
	r.faults = others
	return len(found) == 0
}

// maxSections bounds the what-if sections and the blocking regions that are read. Each costs a pass over the classes, or over all their work.
const maxSections = 200

// sections takes the root's children of a name, up to maxSections.
func (r *reader) sections(root *element, name string) []*element {
	all := root.all(name)
	if len(all) <= maxSections {
		return all
	}
	r.warnings.For(name).Addf(fault.Place{Line: all[maxSections].line},
		"only the first %d of the %d <%s> elements are read, so the figures are those without this one and any after it", maxSections, len(all), name)
	for _, e := range all[maxSections:] {
		e.passOver()
	}
	return all[:maxSections]
}

func (r *reader) model(root *element) {
	var classes, stations, references []*element
	for _, parameters := range root.all("parameters") {
		classes = append(classes, parameters.all("classes")...)
		stations = append(stations, parameters.all("stations")...)
		references = append(references, parameters.all("ReferenceStation")...)
	}
	r.declare(classes, r.readClass)
	r.declare(stations, r.readStation)
	if len(r.faults) == 0 && (!root.is("model") || len(r.classes) == 0 || len(r.stations) == 0) {
		r.faultf(root.line, "a JMVA file is a <model> whose <parameters> have <classes> and <stations>")
	}
	if len(r.classes)*len(r.stations) > maxCells {
		r.faultf(root.line, "%d classes at %d stations are too many; their product may be at most %d", len(r.classes), len(r.stations), maxCells)
	}
	if len(r.faults) > 0 {
		return
	}
	for _, e := range references {
		r.readReferences(e)
	}
	whatIfs := r.readWhatIfs(r.sections(root, "whatIf"))
	if r.requireValues(0); len(r.faults) > 0 {
		return
	}
	r.checkReferences()
	for _, s := range r.stations {
		r.setSpeeds(s)
	}
	r.findThinking()
	for _, e := range r.sections(root, "blockingRegion") {
		r.readRegion(e)
	}
	r.writeSpec()
	r.chooseWhatIfs(whatIfs)
	r.readOptions(root)
	r.reportUnread(root)
	for _, name := range slices.Sorted(maps.Keys(r.Variables)) {
		if r.variables[name] == nil {
			r.warnings.Addf(fault.Place{Path: "spec.source.variables"}.Field(name), "this has no effect, since no number in the text is $%s%s",
				name, suggest.AmongKeys(name, r.variables))
		}
	}
}
