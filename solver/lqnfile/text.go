package lqnfile

import (
	"strings"

	"lqn.dev/operator/internal/suggest"
)

// textParser reads the text format. Line ends mean nothing in it, and any name
// may be a key letter or a number, so a token's meaning comes from its position.
type textParser struct {
	parser
	processors map[string]*processor
	tasks      map[string]*task
	entries    map[string]*entry
	owners     map[*entry]*task
	activities map[*task]map[string]*activity
}

func parseText(doc *document, text string) {
	doc.readComments(text, 1)
	p := textParser{
		parser:     parser{scanner: newScanner(text, 1), doc: doc},
		processors: map[string]*processor{}, tasks: map[string]*task{}, entries: map[string]*entry{},
		owners: map[*entry]*task{}, activities: map[*task]map[string]*activity{},
	}
	doc.line = p.token.line
	p.parameters()
	if !p.failed && p.accept("G") {
		p.general()
	}
	p.parameters()
	p.section("P", "processors", p.processorRecord)
	if p.is("U") {
		p.section("U", "groups", p.groupRecord)
	}
	doc.line = p.token.line
	p.section("T", "tasks", p.taskRecord)
	p.section("E", "entries", p.entryRecord)
	for !p.failed && p.accept("A") {
		p.activitySection()
	}
	if !p.failed && p.accept("R") {
		p.spexSection((*parser).report)
	}
	if !p.failed && p.accept("C") {
		p.spexSection((*parser).convergence)
	}
	if p.token.kind != endOfFile && !p.atMailBoundary() {
		p.expected("an A, R or C section, or the end of the file")
	}
}

// atMailBoundary reports whether all that is left is the last line of a MIME message.
func (p *textParser) atMailBoundary() bool {
	rest := strings.TrimSpace(p.token.text + p.rest)
	return strings.HasPrefix(rest, "--") && strings.HasSuffix(rest, "--") && !strings.ContainsAny(rest, " \t\n")
}

// general passes over the title and the settings of LQNS's own solver.
func (p *textParser) general() {
	if p.token.kind == quoted {
		title := p.take().text
		p.doc.name = strings.TrimSpace(title[1 : len(title)-1])
	} else if p.is(`"`) {
		p.failf(p.token.line, "the model's title has no closing quotation mark")
	}
	for !p.failed && !p.acceptListEnd() {
		if !p.atValue() {
			p.expected(`a number, or the -1 that ends the G section`)
		}
		p.operand()
	}
	p.observations(subject{})
}

// section reads a key letter, a count that nothing relies on, and records up to -1.
func (p *textParser) section(key, what string, record func()) {
	if p.failed || !p.accept(key) {
		p.expected("the " + key + " section, which declares the " + what)
		return
	}
	if p.token.kind == number {
		p.take()
	}
	p.records(record, p.acceptListEnd)
}

// records reads until done. After a faulty record it goes on at the next line,
// unless the fault may have cost it the end of the section.
func (p *textParser) records(record func(), done func() bool) {
	for !p.failed && !done() {
		start := p.scanner
		record()
		if !p.failed {
			continue
		}
		if p.token.kind == endOfFile || p.token == start.token && p.token.line != p.last.line {
			return
		}
		for p.scanner = start; p.token.line == start.token.line && p.token.kind != endOfFile; {
			p.take()
		}
		p.failed = false
	}
}

func (p *textParser) spexSection(parse func(*parser)) {
	if p.token.kind == number {
		p.take()
	}
	p.inSection = true
	parse(&p.parser)
	p.acceptListEnd()
}

func (p *textParser) atName() bool { return p.token.kind == word || p.token.kind == number }

func (p *textParser) name(what string) string {
	if p.failed || !p.atName() {
		p.expected(what)
		return ""
	}
	return p.take().text
}

// lookUp reads the name of something that is already declared, and returns nil if it is not.
func lookUp[T any](p *textParser, kind string, declared map[string]*T) *T {
	line := p.token.line
	name := p.name("the name of the " + kind)
	found := declared[name]
	if found == nil && !p.failed {
		p.failf(line, "%s %q is not declared%s", kind, name, suggest.AmongKeys(name, declared))
	}
	return found
}

func (p *textParser) atValue() bool {
	if p.token.kind == word {
		_, ok := parseDuration(p.token.text)
		return ok
	}
	return p.token.kind == number || p.token.kind == variable || p.is("{") || p.is("@") || p.is("+") || p.is("-") && !p.atListEnd()
}

// value reads a number, a time with its unit, a $variable or an {expression}.
func (p *textParser) value(what string) *expr {
	line := p.token.line
	if p.failed || !p.atValue() && !p.atListEnd() {
		p.expected(what)
		return nil
	}
	if p.is("-") || p.is("+") {
		return p.doc.use(operate(p.take().text, p.operand()))
	}
	text, tokens := p.token.text, 1
	// A lone "s", "m" or "h" after a number is the next key letter.
	if unit := p.peek(); p.token.kind == number && unit.kind == word && unit.line == line && len(unit.text) > 1 && numberLength(unit.text) == 0 {
		text, tokens = text+unit.text, 2
	}
	if seconds, ok := parseDuration(text); ok && p.token.kind != variable {
		for range tokens {
			p.take()
		}
		return &expr{line: line, kind: duration, number: seconds}
	}
	return p.doc.use(p.operand())
}

// option reads the value of a property, which may have been given before.
func (p *textParser) option(property **expr, what string) {
	p.doc.set(property, p.value("the "+what), what)
}

// letter reads a keyword of the text format. It tries the other letter case too,
// where that has no meaning of its own.
func letter[T comparable](p *textParser, what string, keywords []keyword[T]) (meaning T) {
	var letters []string
	for _, exact := range []bool{true, false} {
		for _, k := range keywords {
			if k.text == "" || p.failed || p.token.kind != word {
				continue
			}
			if k.text == p.token.text || !exact && strings.EqualFold(k.text, p.token.text) {
				p.take()
				return k.meaning
			}
		}
	}
	for _, k := range keywords {
		if k.text != "" {
			letters = append(letters, k.text+" ("+k.xml+")")
		}
	}
	p.expected(what + ", one of " + strings.Join(letters, ", "))
	return meaning
}
