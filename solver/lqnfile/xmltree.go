package lqnfile

import (
	"bytes"
	"encoding/xml"
	"strings"
	"unicode"

	"lqn.dev/operator/internal/xmlscan"
)

// readXMLTree returns the root element, or nil after a fault. Comments go to the document's notes.
func readXMLTree(doc *document, text []byte) *element {
	top := &element{tree: newTree(doc, false)}
	open := []*element{top}
	spell := func(name string) string { return name }
	for next, line := range xmlscan.Tokens(text, "", &doc.faults) {
		switch parent := open[len(open)-1]; next := next.(type) {
		case xml.StartElement:
			if len(top.children) == 0 && next.Name.Local == eclipseRoot {
				spell, next.Name.Local = hyphenated, "lqn-model"
			}
			child := newXMLElement(top.tree, next, line, spell)
			parent.children, open = append(parent.children, child), append(open, child)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if parent.text != nil || len(bytes.TrimSpace(next)) > 0 {
				if parent.text == nil {
					parent.textLine = line
				}
				parent.text = append(parent.text, next...)
			}
		case xml.Comment:
			doc.readNote(string(next), line)
		case xml.Directive:
			if bytes.Contains(next, []byte("<!ATTLIST")) {
				doc.warnf(line, "the defaults that <!ATTLIST> gives to attributes are not applied; write them on the elements")
			}
		}
	}
	if len(doc.faults) > 0 {
		return nil
	}
	if len(top.children) == 0 {
		doc.faultf(1, "the XML has no <lqn-model>")
		return nil
	}
	if len(top.children) > 1 {
		doc.faultf(top.children[1].line, "%s comes after the end of the model; a file holds one <lqn-model>", top.children[1])
	}
	return top.children[0]
}

func newXMLElement(t *tree, start xml.StartElement, line int, spell func(name string) string) *element {
	e := &element{tree: t, line: line, name: strings.ToLower(spell(start.Name.Local))}
	for _, a := range start.Attr {
		if a.Name.Space == "" && a.Name.Local != "xmlns" {
			e.attributes = append(e.attributes, attribute{line: line, spelt: spell(a.Name.Local), value: a.Value})
		} else if !describesXML(a.Name) {
			t.doc.warnf(line, "the attribute %.60q of %s has a prefix, so it has no effect", a.Name.Local, e)
		}
	}
	return e
}

// describesXML reports whether an attribute belongs to XML itself, its schemas or XMI, declared or not.
func describesXML(name xml.Name) bool {
	switch name.Space {
	case "", "xmlns", "xsi", "xmi":
		return true
	default:
		return strings.Contains(name.Space, "www.w3.org/") || strings.Contains(name.Space, "www.omg.org/")
	}
}

// eclipseRoot is the root element of a model that the Eclipse Modeling Framework
// saved, as Palladio does. Its names are the schema's, in camel case.
const eclipseRoot = "LqnModelType"

// hyphenated turns names such as hostDemandMean and preOR into host-demand-mean and pre-or.
func hyphenated(name string) string {
	var words strings.Builder
	afterLower := false
	for _, r := range name {
		if afterLower && unicode.IsUpper(r) {
			words.WriteByte('-')
		}
		words.WriteRune(unicode.ToLower(r))
		afterLower = unicode.IsLower(r) || unicode.IsDigit(r)
	}
	return words.String()
}
