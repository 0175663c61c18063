package lqnfile

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// definition is a SPEX parameter, a column of the report, or a convergence rule.
// It has a value, a list, or a span.
type definition struct {
	line int
	// name is empty for a column that is only an expression.
	name  string
	value *expr
	list  []*expr
	// paired is true for a list that has each value after its index.
	paired bool
	// span holds a range's first value, last value and step.
	span []*expr
	// text is how a column without a name is written.
	text string
}

func (d *definition) expressions() []*expr {
	if d.value != nil {
		return []*expr{d.value}
	}
	return slices.Concat(d.list, d.span)
}

// observation asks for a result to be put in a variable.
type observation struct {
	line     int
	variable string
	// key is the text format's: f, u, pu, s, v, fb, pw or w.
	key string
	// phase is 0 for the sum over all phases.
	phase int
	subject
}

// subject is the part of the model that an observation is attached to. The most
// specific of the names that are set counts.
type subject struct {
	processor, group, task, entry, activity string
	// callTo is the target of a call from the entry or the activity.
	callTo string
}

func (s subject) calling(entry string) subject {
	s.callTo = entry
	return s
}

// confidenceInterval is the key of an observation of one, whatever it is of.
const confidenceInterval = "confidence interval"

// readComments takes the pragmas and the notes from text that begins on the given line.
func (d *document) readComments(text string, line int) {
	for content := range strings.Lines(text) {
		for part := range strings.SplitSeq(content, uncountedLineEnd) {
			comment, ok := strings.CutPrefix(strings.TrimSpace(part), "#")
			if !ok {
				continue
			}
			d.readNote(comment, line)
			if end := strings.IndexFunc(comment, unicode.IsSpace); end > 0 && strings.EqualFold(comment[:end], "pragma") {
				d.readPragmas(comment[end:], line)
			}
		}
		line++
	}
}

// readSPEX parses all of a section that XML or JSON holds as text.
func (d *document) readSPEX(text string, line int, parse func(*parser)) {
	d.readComments(text, line)
	p := parser{scanner: newScanner(text, line), doc: d}
	if parse(&p); p.token.kind != endOfFile {
		p.expected("a $variable")
	}
}

// parameters reads "$name = ..." for as long as there is one.
func (p *parser) parameters() {
	for !p.failed && p.token.kind == variable {
		// "$runs, $x = rand()" only says when LQNS should draw $x again.
		if p.peek().text == "," {
			p.take()
			p.take()
			continue
		}
		if p.atSolverCommand() {
			line := p.token.line
			p.warnOfOptions(p.skipLine(), line)
			continue
		}
		name := p.take()
		p.expect("=")
		d := p.parameterValue()
		d.line, d.name = name.line, name.text
		if d.value != nil && d.value.makesText() { // such as $model_comment
			if p.doc.texts[d.name] = d.value; d.name == "solver" {
				p.warnOfOptions(d.value.name, d.line)
			}
		} else {
			p.doc.definitions = append(p.doc.definitions, d)
		}
		p.accept(";")
	}
}

// atSolverCommand reports whether the line gives, with no quotes, the command that runs LQNS.
func (p *parser) atSolverCommand() bool {
	ahead := p.scanner
	if ahead.take().text != "solver" {
		return false
	}
	ahead.accept("=")
	return ahead.token.kind == word || ahead.is("/") || ahead.is(".") || ahead.is("~") || ahead.is("'")
}

// warnOfOptions warns of a command with options, since those can hold pragmas.
func (p *parser) warnOfOptions(command string, line int) {
	if command, _, _ = strings.Cut(command, "#"); strings.Contains(command, " -") {
		p.doc.warnf(line, "the options in $solver are not applied, here or in LQNS; write them as pragmas")
	}
}

func (p *parser) parameterValue() definition {
	bracketed := p.accept("[")
	first := p.expression()
	var d definition
	switch {
	case p.failed:
	case p.accept(":"):
		d.span = []*expr{first, p.expression(), {line: first.line, number: 1}}
		if p.accept(",") {
			d.span[2] = p.expression()
		}
	case bracketed:
		for d.list = []*expr{first}; !p.failed && p.accept(","); {
			d.list = append(d.list, p.expression())
		}
	case first.isArray():
		d.list, d.paired = first.operands, first.isMap()
	case p.token.kind == number || p.atInfinityWord(): // the first version of SPEX had no brackets
		for d.list = []*expr{first}; p.token.kind == number || p.atInfinityWord(); {
			d.list = append(d.list, p.factor())
		}
	case p.is(","):
		p.expected("a list in square brackets")
	default:
		d.value = first
	}
	if bracketed {
		p.expect("]")
	}
	return d
}

func (p *parser) report() { p.doc.report = append(p.doc.report, p.assignments()...) }

func (p *parser) convergence() { p.doc.convergence = append(p.doc.convergence, p.assignments()...) }

// assignments reads the body of a report or convergence section.
func (p *parser) assignments() []definition {
	var list []definition
	for !p.failed && p.token.kind != endOfFile && !p.atSectionEnd() {
		d := definition{line: p.token.line}
		if p.token.kind == variable && p.peek().text == "=" {
			d.name = p.take().text
			p.take()
		}
		start := p.scanner
		d.value = p.expression()
		d.text = start.textUpTo(&p.scanner)
		if d.value.kind == function && (d.value.name == "plot" || d.value.name == "splot") {
			for _, column := range d.value.operands {
				list = append(list, definition{line: d.line, value: column, text: "column " + strconv.Itoa(len(list)+1)})
			}
		} else {
			list = append(list, d)
		}
		if !p.accept(",") {
			p.accept(";")
		}
	}
	return list
}

// observations reads any "%key $variable" that follow a record.
func (p *parser) observations(of subject) {
	for !p.failed && p.accept("%") {
		if p.token.kind != word {
			p.expected("an observation such as %f or %s1")
			return
		}
		key := p.take()
		o := observation{line: key.line, key: strings.TrimRight(key.text, "0123"), subject: of}
		if len(o.key) < len(key.text) {
			o.phase = int(key.text[len(key.text)-1] - '0')
		}
		// The level of a confidence interval is in square brackets in LQNS's manual, and bare in its grammar.
		bracketed := p.accept("[")
		interval := p.token.kind == number
		if interval {
			p.take()
		}
		if bracketed {
			p.expect("]")
		}
		if p.token.kind != variable {
			p.expected("the $variable that takes the observation")
			return
		}
		o.variable = p.take().text
		p.doc.observations = append(p.doc.observations, o)
		if interval && p.token.kind == variable {
			o.variable, o.key = p.take().text, confidenceInterval
			p.doc.observations = append(p.doc.observations, o)
		}
	}
}
