// Package xmlscan goes through a model file's XML within fixed limits, for the readers of LQNS's and JMVA's formats.
package xmlscan

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"iter"
	"strconv"
	"strings"

	"lqn.dev/operator/solver/fault"
)

// Limits on a file, which bound the tree that a reader builds from it.
const (
	MaxElements = 1_000_000
	MaxNesting  = 100
)

// IsXML reports whether text begins as XML does.
func IsXML(text []byte) bool { return bytes.HasPrefix(bytes.TrimSpace(text), []byte("<")) }

// Tokens yields the tokens of UTF-8 text, each with its line. It leaves out the elements with the name
// skipped, in any letter case, and all that is in them. It stops at a fault in the syntax or at a limit, which it adds to faults.
func Tokens(text []byte, skipped string, faults *fault.List) iter.Seq2[xml.Token, int] {
	return func(yield func(xml.Token, int) bool) {
		decoder := xml.NewDecoder(bytes.NewReader(text))
		decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
		var open []opening
		for count := 0; ; {
			line, _ := decoder.InputPos()
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				return
			} else if err != nil {
				line, _ = decoder.InputPos()
				faults.Addf(fault.Place{Line: line}, "this is not well-formed XML: %s", describe(err, open))
				return
			}
			hidden := len(open) > 0 && open[len(open)-1].hidden
			switch token := token.(type) {
			case xml.StartElement:
				if hidden = hidden || strings.EqualFold(token.Name.Local, skipped); !hidden {
					count++
				}
				if open = append(open, opening{token.Name.Local, line, hidden}); count > MaxElements || len(open) > MaxNesting {
					faults.Addf(fault.Place{Line: line}, "the XML is beyond the limits of %d elements and %d levels", MaxElements, MaxNesting)
					return
				}
			case xml.EndElement:
				open = open[:len(open)-1]
			}
			if !hidden && !yield(token, line) {
				return
			}
		}
	}
}

// opening is an element that has not ended yet.
type opening struct {
	name   string
	line   int
	hidden bool
}

func describe(err error, open []opening) string {
	switch syntax, ok := errors.AsType[*xml.SyntaxError](err); {
	case !ok:
		return strings.TrimPrefix(err.Error(), "xml: ")
	case syntax.Msg == "unexpected EOF" && len(open) > 0:
		within := open[len(open)-1]
		return "the file ends inside the <" + within.name + "> of line " + strconv.Itoa(within.line)
	default:
		return syntax.Msg
	}
}
