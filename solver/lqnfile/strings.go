package lqnfile

// A SPEX variable may hold text. It reaches the model only as a number: through
// str_cmp, or because the text spells one.

import (
	"strconv"
	"strings"
)

// maxTextBytes stops a chain of variables that each double the text.
const maxTextBytes = 4096

// makesText reports whether e is text, or a function that gives it.
func (e *expr) makesText() bool {
	return e.kind == quotation || e.kind == function && (e.name == "str" || e.name == "str_concat")
}

func (s *scope) holdsText(e *expr) bool {
	return e.kind == reference && s.doc.texts[e.name] != nil && !s.isGiven(e.name)
}

// text evaluates e as text. A number has six digits, as in LQNS.
func (s *scope) text(e *expr) string {
	switch {
	case e.kind == quotation:
		return e.name
	case s.holdsText(e):
		return s.textOf(e)
	case !e.makesText():
		return strconv.FormatFloat(s.evaluate(e), 'g', 6, 64)
	}
	var joined strings.Builder
	for _, operand := range e.operands {
		if joined.WriteString(s.text(operand)); joined.Len() > maxTextBytes {
			s.doc.faultf(e.line, "the text is longer than the limit of %d bytes", maxTextBytes)
			return ""
		}
	}
	return joined.String()
}

func (s *scope) textOf(variable *expr) string {
	name := variable.name
	if text, known := s.texts[name]; known {
		return text
	}
	if s.pending[name] || s.depth >= maxEvaluationDepth {
		s.doc.faultf(variable.line, "$%s is defined in terms of itself, or by a chain of more than %d variables", name, maxEvaluationDepth)
		return ""
	}
	s.pending[name] = true
	s.depth++
	s.texts[name] = s.text(s.doc.texts[name])
	s.depth--
	delete(s.pending, name)
	return s.texts[name]
}

// isWords reports whether e is text that spells no number.
func (s *scope) isWords(e *expr) bool {
	if !e.makesText() && !s.holdsText(e) {
		return false
	}
	_, err := strconv.ParseFloat(strings.TrimSpace(s.text(e)), 64)
	return err != nil
}

// spelt evaluates text that stands where a number belongs.
func (s *scope) spelt(e *expr) float64 {
	x, err := strconv.ParseFloat(strings.TrimSpace(s.text(e)), 64)
	switch {
	case err == nil:
		return x
	case e.kind == reference:
		s.doc.faultf(e.line, "$%s holds text, and a number belongs here", e.name)
	default:
		s.doc.faultf(e.line, "this gives text, and a number belongs here")
	}
	return 1
}
