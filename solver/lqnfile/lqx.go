package lqnfile

import (
	"regexp"
	"slices"
	"strings"
)

// readProgram takes from an LQX program the variables whose value does not
// depend on running it: those that are assigned once, outside any block and
// before the first solve, from numbers and other such variables.
func readProgram(doc *document, program string, line int) {
	doc.programLine = line
	noise := regexp.MustCompile(`(?s)/\*.*?\*/|//[^\n]*|"(\\.|[^"\\])*"`)
	program = noise.ReplaceAllStringFunc(program, func(text string) string {
		return " " + strings.Repeat("\n", strings.Count(text, "\n"))
	})
	writes := map[string]int{}
	var candidates []definition
	s := newScanner(program, line)
	for depth, solved := 0, false; s.token.kind != endOfFile; {
		startsStatement := s.last.kind == endOfFile || s.last.text == ";" || s.last.text == "}"
		switch t := s.take(); {
		case t.text == "{" || t.text == "(":
			depth++
		case t.text == "}" || t.text == ")":
			depth--
		case t.kind == word && t.text == "solve":
			solved = true
		case t.kind != variable:
		case s.is("in") || s.token.kind == symbol && slices.Contains([]string{"+", "-", "*", "**", "/"}, s.token.text) && s.peek().text == "=":
			writes[t.text]++
		case s.accept("="):
			writes[t.text]++
			if depth == 0 && startsStatement && !solved {
				p := parser{scanner: s, doc: &document{}, inProgram: true}
				if value := p.expression(); len(p.doc.faults) == 0 && p.is(";") {
					candidates = append(candidates, definition{line: t.line, name: t.text, value: value})
				}
			}
		}
	}
	known := map[string]bool{}
	for _, d := range candidates {
		fixed := writes[d.name] == 1 && isArithmetic(d.value, 0)
		d.value.references(func(r *expr) { fixed = fixed && known[r.name] })
		if known[d.name] = fixed; fixed {
			doc.definitions = append(doc.definitions, d)
		}
	}
}

// isArithmetic reports whether e calls only functions that give the same value on every run.
func isArithmetic(e *expr, depth int) bool {
	if f, ok := builtinOf(e); depth > maxNesting || e.kind == indexing || e.kind == function && (!ok || f.pure == nil) {
		return false
	}
	for _, operand := range e.operands {
		if !isArithmetic(operand, depth+1) {
			return false
		}
	}
	return true
}
