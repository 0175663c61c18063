package jmva

// The file as a tree that remembers what was asked of it. Whatever is left at the end,
// be it unknown, repeated or out of place, is reported, so nothing is ignored in silence.

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"lqn.dev/operator/internal/xmlscan"
	"lqn.dev/operator/solver/fault"
)

// element is a node of the file. Its names are compared in any letter case.
type element struct {
	name       string
	line       int
	attributes []attribute
	children   []*element
	characters []byte
	// read and textRead say what the reader has taken, and passed that none of it matters.
	read, textRead, passed bool
}

type attribute struct {
	name, value string
	read        bool
}

func (e *element) is(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(e.name, name) })
}

// all takes the children that have one of the names or, with none given, every child.
func (e *element) all(names ...string) []*element {
	var found []*element
	for _, child := range e.children {
		if len(names) == 0 || child.is(names...) {
			child.read, found = true, append(found, child)
		}
	}
	return found
}

// attribute takes the first attribute of a name, and is empty if there is none.
func (e *element) attribute(name string) string {
	for i := range e.attributes {
		if a := &e.attributes[i]; strings.EqualFold(a.name, name) {
			a.read = true
			return a.value
		}
	}
	return ""
}

// text takes what stands between the element's tags.
func (e *element) text() string {
	e.textRead = true
	return string(bytes.TrimSpace(e.characters))
}

// passOver takes all that is in the element, which either cannot change the answer or has its own warning.
func (e *element) passOver() { e.passed = true }

// rootOf returns the first element without its content, or nil if the text is at fault before that.
func rootOf(text []byte) *element {
	for token, line := range xmlscan.Tokens(text, "", new(fault.List)) {
		if start, ok := token.(xml.StartElement); ok {
			return newElement(start, line)
		}
	}
	return nil
}

func newElement(start xml.StartElement, line int) *element {
	e := &element{name: start.Name.Local, line: line}
	for _, a := range start.Attr {
		isAboutXML := a.Name.Space == "xmlns" || a.Name.Local == "xmlns" || strings.HasSuffix(strings.ToLower(a.Name.Local), "schemalocation")
		e.attributes = append(e.attributes, attribute{name: a.Name.Local, value: strings.TrimSpace(a.Value), read: isAboutXML})
	}
	return e
}

// parse returns the root, or nil after a fault. It leaves out results, which can be most of a file.
func (r *reader) parse(text []byte) *element {
	document := &element{}
	open := []*element{document}
	for token, line := range xmlscan.Tokens(text, "solutions", &r.faults) {
		switch parent := open[len(open)-1]; token := token.(type) {
		case xml.StartElement:
			e := newElement(token, line)
			if parent == document && len(document.children) > 0 {
				r.faultf(line, "<%s> comes after the end of the model; a file holds one <model>", e.name)
				return nil
			}
			parent.children, open = append(parent.children, e), append(open, e)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			parent.characters = append(parent.characters, token...)
		}
	}
	if len(r.faults) == 0 && len(document.children) == 0 {
		r.faultf(1, "this is not well-formed XML: it has no element")
	}
	if len(r.faults) > 0 {
		return nil
	}
	return document.children[0]
}

// reportUnread warns of all in e that the reader has not taken.
func (r *reader) reportUnread(e *element) {
	if e.passed {
		return
	}
	first := map[string]string{}
	for _, a := range e.attributes {
		key := strings.ToLower(a.name)
		switch kept, repeated := first[key]; {
		case a.read:
			first[key] = a.value
		case repeated && kept != a.value:
			r.warnf(e.line, "<%s> has %s twice; %q is used, and %q is ignored", e.name, a.name, kept, a.value)
		case !repeated && a.value != "":
			r.warnings.For(key).Addf(fault.Place{Line: e.line}, "%s=%.40q means nothing in this <%s>, and is ignored", a.name, a.value, e.name)
		}
	}
	if !e.textRead && e.text() != "" {
		r.warnf(e.line, "the text %.40q means nothing in <%s>, and is ignored", e.text(), e.name)
	}
	for _, child := range e.children {
		if child.read {
			r.reportUnread(child)
		} else {
			r.warnings.For("<"+child.name).Addf(fault.Place{Line: child.line}, "<%s> means nothing in <%s>, and is ignored%s", child.name, e.name, whereItBelongs(child))
		}
	}
}

func whereItBelongs(e *element) string {
	for _, place := range [...][]string{
		{"model", "parameters", "whatIf", "blockingRegion", "algParams", "pragma"},
		{"parameters", "classes", "stations", "ReferenceStation"},
		{"classes", "closedclass", "openclass"},
		{"stations", "listation", "ldstation", "delaystation", "prsstation", "holstation"},
		{"servicetimes", "servicetime"},
		{"visits", "visit"},
	} {
		if e.is(place[1:]...) {
			return fmt.Sprintf("; it belongs directly in <%s>", place[0])
		}
	}
	return ""
}
