package lqnfile

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind int

const (
	endOfFile tokenKind = iota
	word
	number
	variable // its text has no "$"
	quoted
	symbol
)

type token struct {
	kind tokenKind
	text string
	line int
	// glued is true when no space comes before the token.
	glued bool
}

// String describes the token in a message.
func (t token) String() string {
	switch t.kind {
	case endOfFile:
		return "the end of the file"
	case variable:
		return fmt.Sprintf("%.60q", "$"+t.text)
	default:
		return fmt.Sprintf("%.60q", t.text)
	}
}

// scanner splits the text format, and SPEX within XML, into tokens. Copying a
// scanner is the way to look further ahead.
type scanner struct {
	rest string
	line int
	// token is the next one to be taken, and last the one before it.
	token, last token
}

func newScanner(text string, line int) scanner {
	s := scanner{rest: text, line: line}
	s.take()
	return s
}

// take returns the current token and moves on.
func (s *scanner) take() token {
	before := len(s.rest)
	s.skipSpace()
	next := token{line: s.line, glued: len(s.rest) == before}
	var size int
	next.kind, size = measure(s.rest)
	next.text, s.rest = s.rest[:size], s.rest[size:]
	switch next.kind {
	case variable:
		next.text = next.text[1:]
	case quoted:
		s.line += strings.Count(next.text, "\n")
	case endOfFile:
		next.line = max(s.token.line, 1)
	default:
	}
	s.last, s.token = s.token, next
	return s.last
}

// peek returns the token after the current one.
func (s *scanner) peek() token {
	ahead := *s
	ahead.take()
	return ahead.token
}

// textUpTo returns the tokens from the current one to that of a later scanner, on one line.
func (s *scanner) textUpTo(later *scanner) string {
	var text strings.Builder
	for ahead := *s; ahead.token.kind != endOfFile && (len(ahead.rest) > len(later.rest) || later.token.kind == endOfFile); {
		t := ahead.take()
		if !t.glued && text.Len() > 0 {
			text.WriteByte(' ')
		}
		if t.kind == variable {
			text.WriteByte('$')
		}
		text.WriteString(t.text)
	}
	return text.String()
}

// is reports whether the current token is the given word or symbol.
func (s *scanner) is(text string) bool {
	return s.token.text == text && (s.token.kind == word || s.token.kind == symbol)
}

// accept takes the current token if it is the given word or symbol.
func (s *scanner) accept(text string) bool {
	if !s.is(text) {
		return false
	}
	s.take()
	return true
}

// atListEnd reports whether the scanner is at the "-1" that ends a list.
func (s *scanner) atListEnd() bool {
	if !s.is("-") {
		return false
	}
	next := s.peek()
	return next.kind == number && next.text == "1" && next.glued
}

// acceptListEnd takes the "-1" that ends a list, if it is next.
func (s *scanner) acceptListEnd() bool {
	if !s.atListEnd() {
		return false
	}
	s.take()
	s.take()
	return true
}

// skipLine passes over the current token and the rest of its line, and returns that rest.
func (s *scanner) skipLine() string {
	skipped := s.rest[:lineLength(s.rest)]
	s.rest = s.rest[len(skipped):]
	s.take()
	return skipped
}

// uncountedLineEnd ends a line of SPEX that does not end a line of the file, as in JSON.
const uncountedLineEnd = "\r"

func lineLength(text string) int {
	if end := strings.IndexAny(text, "\n"+uncountedLineEnd); end >= 0 {
		return end
	}
	return len(text)
}

func (s *scanner) skipSpace() {
	for s.rest != "" {
		r, size := utf8.DecodeRuneInString(s.rest)
		switch {
		case r == '\n':
			s.line++
		case r == '#':
			size = lineLength(s.rest)
		case !unicode.IsSpace(r) && r != '\\' && r != '\u200b':
			// The backslash continued a line in the first version of SPEX.
			return
		}
		s.rest = s.rest[size:]
	}
}

// measure returns the kind and the length of the token that text begins with.
func measure(text string) (tokenKind, int) {
	if text == "" {
		return endOfFile, 0
	}
	digits, letters := numberLength(text), wordLength(text, true)
	switch {
	case digits > 0 && wordLength(text[digits:], false) == 0:
		return number, digits
	case digits > 0:
		return word, digits + wordLength(text[digits:], true)
	case letters > 0:
		return word, letters
	case text[0] == '$' && wordLength(text[1:], false) > 0:
		return variable, 1 + wordLength(text[1:], false)
	case text[0] == '"':
		if size := quotedLength(text); size > 0 {
			return quoted, size
		}
	}
	for _, pair := range [...]string{"->", "**", "==", "!=", "<=", ">=", "&&", "||"} {
		if strings.HasPrefix(text, pair) {
			return symbol, 2
		}
	}
	_, size := utf8.DecodeRuneInString(text)
	return symbol, size
}

func numberLength(text string) int {
	digitsFrom := func(i int) int {
		for i < len(text) && '0' <= text[i] && text[i] <= '9' {
			i++
		}
		return i
	}
	end := digitsFrom(0)
	if end < len(text) && text[end] == '.' && digitsFrom(end+1) > 1 {
		end = digitsFrom(end + 1)
	}
	if end > 0 && end+1 < len(text) && (text[end] == 'e' || text[end] == 'E') {
		exponent := end + 1
		if text[exponent] == '+' || text[exponent] == '-' {
			exponent++
		}
		if digitsFrom(exponent) > exponent {
			end = digitsFrom(exponent)
		}
	}
	return end
}

// wordLength measures letters of any script, digits and underscores. A name may
// also have a dot or a hyphen before a letter.
func wordLength(text string, name bool) int {
	for i, r := range text {
		if r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) || unicode.IsMark(r) {
			continue
		}
		if name && i > 0 && (r == '.' || r == '-') {
			if next, _ := utf8.DecodeRuneInString(text[i+1:]); unicode.IsLetter(next) {
				continue
			}
		}
		return i
	}
	return len(text)
}

// quotedLength measures a string with its quotes, or gives 0 if it never ends.
func quotedLength(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return 0
}
