package lqnfile

// An XML file and a JSON file are both read into a tree of elements. The tree
// records what its reader takes, and afterwards reports all the rest, so that
// nothing in a file is ignored unless the reader says that it has no effect.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/solver/fault"
)

// tree is what the elements of one file share.
type tree struct {
	doc    *document
	isJSON bool
	// attributesAsked and childrenAsked list what the reader looks for in each kind of element, for hints.
	attributesAsked, childrenAsked map[string][]string
}

func newTree(doc *document, isJSON bool) *tree {
	return &tree{doc: doc, isJSON: isJSON, attributesAsked: map[string][]string{}, childrenAsked: map[string][]string{}}
}

// element is an XML element, or an object or an item of a list in JSON.
type element struct {
	*tree
	line int
	// name is in lower case, since LQNS takes names in any.
	name       string
	attributes []attribute
	children   []*element
	// text is the element's character data, which begins on textLine.
	text     []byte
	textLine int

	taken, textTaken bool
	// passedOver marks an element that cannot change the answer, with all that is in it.
	passedOver bool
	// Where these are set, what the reader does not take is a fault, since a
	// misspelt name would leave a default in the model. Elsewhere it is a warning.
	strictAttributes, strictChildren bool
}

type attribute struct {
	line int
	// spelt is the name as it was written.
	spelt, value string
	taken        bool
}

// String describes the element in a message.
func (e *element) String() string {
	if e.isJSON {
		return fmt.Sprintf("the %.60q object", e.name)
	}
	return fmt.Sprintf("<%.60s>", e.name)
}

func (t *tree) attributeWord() string {
	if t.isJSON {
		return "key"
	}
	return "attribute"
}

func remember(asked map[string][]string, element, name string) {
	if !slices.Contains(asked[element], name) {
		asked[element] = append(asked[element], name)
	}
}

// attribute takes an attribute, and gives it without surrounding space. One
// that is absent has no value. Of several spellings of one name, the first counts.
func (e *element) attribute(name string) attribute {
	remember(e.attributesAsked, e.name, name)
	found := attribute{line: e.line}
	for i := range e.attributes {
		a := &e.attributes[i]
		switch {
		case !strings.EqualFold(a.spelt, name):
			continue
		case found.spelt == "":
			found = *a
		case a.taken:
		case a.spelt == found.spelt && a.value != found.value && e.strictAttributes:
			e.doc.faultf(a.line, "%s has the %s %s twice", e, e.attributeWord(), name)
		default:
			e.doc.warnf(a.line, "%s has the %s %s twice; the first counts", e, e.attributeWord(), name)
		}
		a.taken = true
	}
	found.value = strings.TrimSpace(found.value)
	return found
}

func (e *element) get(name string) string { return e.attribute(name).value }

func (e *element) require(name string) string {
	text := e.get(name)
	if text == "" {
		e.doc.faultf(e.line, "%s needs the %s %s", e, e.attributeWord(), name)
	}
	return text
}

// all takes the children with any of the names, in the file's order.
func (e *element) all(names ...string) []*element {
	for _, name := range names {
		remember(e.childrenAsked, e.name, name)
	}
	var found []*element
	for _, child := range e.children {
		if slices.Contains(names, child.name) {
			child.taken, found = true, append(found, child)
		}
	}
	return found
}

// parts is all, for an element in which any other child is a fault.
func (e *element) parts(names ...string) []*element {
	e.strictChildren = true
	return e.all(names...)
}

// passOver takes attributes and children that cannot change the answer.
func (e *element) passOver(names ...string) {
	for i := range e.attributes {
		if slices.Contains(names, strings.ToLower(e.attributes[i].spelt)) {
			e.attributes[i].taken = true
		}
	}
	for _, child := range e.children {
		child.passedOver = child.passedOver || slices.Contains(names, child.name)
	}
}

func (e *element) takeText() string {
	e.textTaken = true
	return string(e.text)
}

// isRemark reports whether a name holds only comments, results, or a request for a histogram of them.
func (t *tree) isRemark(name string) bool {
	switch name {
	case "comment", "description":
		return true
	case "#", "results", "histogram":
		return t.isJSON
	default:
		return !t.isJSON && (strings.HasPrefix(name, "result-") || name == "service-time-distribution" || name == "queue-length-distribution")
	}
}

// reportRest reports what the reader has not taken from e and from the children that it took.
func (e *element) reportRest() {
	for _, a := range e.attributes {
		if name := strings.ToLower(a.spelt); !a.taken && !e.isRemark(name) && (a.value != "" || !e.isJSON) {
			e.report(a.line, e.strictAttributes, name, true)
		}
	}
	if e.text != nil && !e.textTaken {
		e.doc.warnf(e.textLine, "the text %.40q in %s has no effect", strings.TrimSpace(string(e.text)), e)
	}
	for _, child := range e.children {
		switch {
		case child.passedOver:
		case child.taken:
			child.reportRest()
		case !e.isRemark(child.name):
			e.report(child.line, e.strictChildren, child.name, false)
		}
	}
}

func (e *element) report(line int, isFault bool, name string, isAttribute bool) {
	list := &e.doc.faults
	if !isFault {
		list = e.doc.warnings.For(name)
	}
	if list.Full() {
		list.Add(fault.Fault{Omitted: 1})
		return
	}
	attributes, children := e.attributesAsked[e.name], e.childrenAsked[e.name]
	var problem string
	var known []string
	switch {
	case e.isJSON && isAttribute && slices.Contains(children, name):
		problem = fmt.Sprintf("in %s, %q must be an object or a list of objects", e, name)
	case e.isJSON && !isAttribute && slices.Contains(attributes, name):
		problem = fmt.Sprintf("in %s, %q must be a single value", e, name)
	case e.isJSON:
		problem, known = fmt.Sprintf("%s has no key %.60q", e, name), slices.Compact(slices.Sorted(slices.Values(slices.Concat(attributes, children))))
	case isAttribute:
		problem, known = fmt.Sprintf("%s has no attribute %.60q", e, name), attributes
	default:
		problem, known = fmt.Sprintf("%s cannot hold <%.60s>", e, name), children
	}
	// Elements of one name take different things in different places.
	known = slices.DeleteFunc(slices.Clone(known), func(other string) bool { return other == name })
	if isFault {
		list.Addf(at(line), "%s%s", problem, suggest.Hint(name, known))
	} else {
		list.Addf(at(line), "%s, so it has no effect%s", problem, suggest.Hint(name, known))
	}
}

// value parses an attribute that is a number, a variable or an expression.
func (e *element) value(name string) *expr {
	a := e.given(name)
	return e.doc.parseValue(name, a.value, a.line)
}

// given is attribute, with a warning for one that is there and has no value.
func (e *element) given(name string) attribute {
	a := e.attribute(name)
	if a.spelt != "" && a.value == "" {
		e.doc.warnf(a.line, "%s has no value, so its default counts", name)
	}
	return a
}

func (e *element) requireValue(name string) *expr {
	e.require(name)
	return e.value(name)
}

// copies reads a multiplicity, which older files give as 0 when it is infinite.
func (e *element) copies() *expr {
	if a := e.attribute("multiplicity"); a.value == "0" {
		return infinity(a.line)
	}
	return e.value("multiplicity")
}

// parseValue parses what stands under a name. It gives nil for no text.
func (d *document) parseValue(name, text string, line int) *expr {
	if text == "" {
		return nil
	}
	if numberLength(text) == len(text) {
		if n, err := strconv.ParseFloat(text, 64); err == nil {
			return &expr{line: line, number: n}
		}
	}
	if seconds, ok := parseDuration(text); ok {
		return &expr{line: line, kind: duration, number: seconds}
	}
	trial := &document{}
	p := parser{scanner: newScanner(text, line), doc: trial}
	parsed := p.expression()
	if p.token.kind != endOfFile {
		p.expected("the end of the value")
	}
	for _, f := range trial.faults {
		d.faultf(line, "%.60s=%.60q: %s", name, text, f.Message)
	}
	return d.use(parsed)
}

// choose returns the meaning of a keyword attribute in any letter case, or the zero meaning if it is absent.
func choose[T comparable](e *element, name string, keywords []keyword[T]) (meaning T) {
	a := e.attribute(name)
	meaning, ok := lookUpKeyword(keywords, a.value)
	if !ok && a.value != "" {
		e.doc.faultf(a.line, "%s=%.60q is not supported on %s; choose from %s", name, a.value, e, spellings(keywords))
	}
	return meaning
}

// scheduling is choose for a processor or a task. LQNS takes the words of
// either on both, and serves in order of arrival where one does not apply.
func scheduling[T comparable](e *element, keywords []keyword[T]) (meaning T) {
	a := e.attribute("scheduling")
	_, applies := lookUpKeyword(keywords, a.value)
	_, ofProcessors := lookUpKeyword(processorKeywords, a.value)
	_, ofTasks := lookUpKeyword(taskKeywords, a.value)
	if !applies && (ofProcessors || ofTasks || strings.EqualFold(a.value, "lcfs")) {
		e.doc.warnf(a.line, "scheduling=%q is not supported on %s, so it serves in order of arrival (fcfs)", a.value, e)
		return meaning
	}
	return choose(e, "scheduling", keywords)
}
