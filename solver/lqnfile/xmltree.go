package lqnfile

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode"
)

// readXMLTree returns the root element, or nil after a fault. Comments go to the document's notes.
func readXMLTree(doc *document, text []byte) *element {
	decoder := xml.NewDecoder(bytes.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	top := &element{tree: newTree(doc, false)}
	open := []*element{top}
	spell := func(name string) string { return name }
	for count := 0; ; {
		line, _ := decoder.InputPos()
		next, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		parent := open[len(open)-1]
		if err != nil {
			line, _ = decoder.InputPos()
			doc.faultf(line, "this is not well-formed XML: %s", describeXMLError(err, parent))
			return nil
		}
		switch next := next.(type) {
		case xml.StartElement:
			if count++; count > maxElements || len(open) > maxNesting {
				doc.faultf(line, "the XML is beyond the limits of %d elements and %d levels", maxElements, maxNesting)
				return nil
			}
			if count == 1 && next.Name.Local == eclipseRoot {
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

func describeXMLError(err error, within *element) string {
	var syntax *xml.SyntaxError
	switch {
	case !errors.As(err, &syntax):
		return strings.TrimPrefix(err.Error(), "xml: ")
	case syntax.Msg == "unexpected EOF" && within.name != "":
		return "the file ends inside the <" + within.name + "> of line " + strconv.Itoa(within.line)
	default:
		return syntax.Msg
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
