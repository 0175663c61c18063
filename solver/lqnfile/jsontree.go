package lqnfile

// JSON becomes the same tree as XML. A key with a single value is an attribute.
// An object is a child with the name of its key, and so is each item of a list.
// An empty list is an attribute with no value, as null is.

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// maxKeyBytes holds the longest name. Each item of a list has a copy of its key, so a key must be short.
const maxKeyBytes = 1024

type jsonReader struct {
	*tree
	decoder *json.Decoder
	text    []byte
	// line is that of the byte at offset, where the last token ended.
	line, offset int
	values       int
}

// readJSONTree returns the outermost object, or nil after a fault.
func readJSONTree(doc *document, text []byte) *element {
	heading := text[:len(text)-len(afterComments(text))]
	doc.readComments(string(heading), 1)
	text = slices.Concat(bytes.Repeat([]byte("\n"), bytes.Count(heading, []byte("\n"))), text[len(heading):])
	if !json.Valid(text) {
		text = mendCommas(text)
	}
	// This finds a fault in the syntax with its exact place, which the decoder's tokens do not.
	if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(json.RawMessage))); ok {
		before := bytes.TrimRight(text[:syntax.Offset], " \t\n")
		doc.faultf(1+bytes.Count(before, []byte("\n")), "this is not valid JSON: %v", syntax)
		return nil
	}
	r := jsonReader{tree: newTree(doc, true), decoder: json.NewDecoder(bytes.NewReader(text)), text: text, line: 1}
	r.decoder.UseNumber()
	top := &element{}
	if !r.value(top, "model", r.next(), 1) {
		doc.faultf(r.line, "the JSON is beyond the limits of %d values, %d levels and %d bytes in a key", maxElements, maxNesting, maxKeyBytes)
		return nil
	}
	return top.children[0]
}

// afterComments passes over the space and the comments that people put before JSON, which has none of its own.
func afterComments(text []byte) []byte {
	for {
		switch text = bytes.TrimLeftFunc(text, unicode.IsSpace); {
		case bytes.HasPrefix(text, []byte("#")), bytes.HasPrefix(text, []byte("//")):
			_, text, _ = bytes.Cut(text, []byte("\n"))
		case bytes.HasPrefix(text, []byte("/*")):
			_, text, _ = bytes.Cut(text[2:], []byte("*/"))
		default:
			return text
		}
	}
}

// mendCommas moves the comma that LQNS 5.32 writes after the parameters, and should write before them.
func mendCommas(text []byte) []byte {
	text = regexp.MustCompile(`\}(\n\s*"parameters":)`).ReplaceAll(text, []byte("},$1"))
	return bytes.Replace(text, []byte("],,\n"), []byte("],\n"), 1)
}

func (r *jsonReader) next() json.Token {
	token, _ := r.decoder.Token() // the syntax is sound
	end := int(r.decoder.InputOffset())
	r.line, r.offset = r.line+bytes.Count(r.text[r.offset:end], []byte("\n")), end
	return token
}

// value adds to parent the value that begins with first. It reports false at a limit.
func (r *jsonReader) value(parent *element, key string, first json.Token, depth int) bool {
	if r.values++; r.values > maxElements || depth > maxNesting || len(key) > maxKeyBytes {
		return false
	}
	if first == json.Delim('[') {
		for item := r.next(); item != json.Delim(']'); item = r.next() {
			if !r.value(parent, key, item, depth+1) {
				return false
			}
		}
		return true
	}
	child := &element{tree: r.tree, line: r.line, name: strings.ToLower(key), strictAttributes: true, strictChildren: true}
	parent.children = append(parent.children, child)
	if first == json.Delim('{') {
		return r.object(child, depth)
	}
	if first != nil {
		child.text, child.textLine = []byte(fmt.Sprint(first)), r.line
	}
	return true
}

// object reads the members of e. As in LQNS, the last of two with one key counts.
func (r *jsonReader) object(e *element, depth int) bool {
	type member struct {
		line     int
		replaced bool
		content  element
	}
	var members []*member
	latest := map[string]*member{}
	for token := r.next(); token != json.Delim('}'); token = r.next() {
		key, m := fmt.Sprint(token), &member{line: r.line}
		if earlier := latest[key]; earlier != nil && !r.isRemark(key) {
			earlier.replaced = true
			r.doc.warnf(m.line, "this %.60q replaces the one on line %d", key, earlier.line)
		}
		members, latest[key] = append(members, m), m
		first := r.next()
		if !r.value(&m.content, key, first, depth+1) {
			return false
		}
		if _, nested := first.(json.Delim); !nested {
			m.content = element{attributes: []attribute{{line: m.line, spelt: key, value: string(m.content.children[0].text)}}}
		} else if len(m.content.children) == 0 {
			m.content.attributes = []attribute{{line: m.line, spelt: key}}
		}
	}
	for _, m := range slices.DeleteFunc(members, func(m *member) bool { return m.replaced }) {
		e.attributes, e.children = append(e.attributes, m.content.attributes...), append(e.children, m.content.children...)
	}
	return true
}

// items takes a list, or a single value that stands for a list of one.
func (e *element) items(name string) []*element {
	items := e.all(name)
	if a := e.attribute(name); a.value != "" {
		items = append(items, &element{tree: e.tree, line: a.line, name: name, text: []byte(a.value), textLine: a.line})
	}
	return items
}

// pairs takes all the attributes of an object whose keys the user chooses.
func (e *element) pairs() []attribute {
	var pairs []attribute
	for i, a := range e.attributes {
		if e.attributes[i].taken = true; !a.taken {
			a.value = strings.TrimSpace(a.value)
			pairs = append(pairs, a)
		}
	}
	return pairs
}
