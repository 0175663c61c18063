package lqnfile

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// expr is a number of the model, or a SPEX expression.
type expr struct {
	line int
	kind exprKind
	// name is a variable's, a function's or an operator's.
	name     string
	number   float64
	operands []*expr
}

type exprKind int

const (
	constant exprKind = iota
	// duration is a constant that came with a unit, in seconds.
	duration
	// quotation is text, which is held in name.
	quotation
	reference
	// listReference is a variable that stands for its whole list, before an index.
	listReference
	operation
	function
	// indexing has a list and an index, and the name array_get or array_has.
	indexing
)

func infinity(line int) *expr { return &expr{line: line, number: math.Inf(1)} }

func (e *expr) isZero() bool { return e.kind == constant && e.number == 0 }

// isArray reports whether e is a list that is written as a function.
func (e *expr) isArray() bool {
	return e.kind == function && (e.name == "array_create" && len(e.operands) > 0 || e.isMap())
}

// isMap reports whether e is a list of pairs, each an index and its value.
func (e *expr) isMap() bool {
	return e.name == "array_create_map" && len(e.operands) > 0 && len(e.operands)%2 == 0
}

// parser reads tokens, and remembers that it has met a fault so that its callers
// need not check every step. Once failed, it takes no more tokens until it is reset.
type parser struct {
	scanner
	doc     *document
	failed  bool
	nesting int
	// inSection is true where a "-1" may end the section instead of subtracting.
	inSection bool
	// inProgram is true in LQX, where a word may be a variable.
	inProgram bool
	// bareVariables is true where a variable may lack its "$".
	bareVariables bool
}

func (p *parser) failf(line int, format string, args ...any) {
	if !p.failed {
		p.doc.faultf(line, format, args...)
	}
	p.failed = true
}

// expected reports that the current token is not what the grammar needs.
func (p *parser) expected(what string) {
	if p.is(",") && p.token.glued && p.last.kind == number && p.peek().glued && numberLength(p.peek().text) > 0 {
		p.failf(p.token.line, "%s", commaAdvice(p.last.text+","+p.peek().text))
	}
	found := p.token.String()
	if p.atListEnd() {
		found = "-1"
	}
	p.failf(p.token.line, "expected %s, but found %s", what, found)
}

func commaAdvice(text string) string {
	return strconv.Quote(text) + " has a comma, which could mark decimals or thousands; write a decimal point and no separators"
}

func (p *parser) expect(text string) {
	if p.failed || !p.accept(text) {
		p.expected(strconv.Quote(text))
	}
}

// binaryOperators lists the left-associative operators, loosest first.
var binaryOperators = [][]string{{"|", "||"}, {"&", "&&"}, {"==", "!=", "<", "<=", ">", ">="}, {"+", "-"}, {"*", "/", "%"}}

func (p *parser) expression() *expr {
	test := p.binary(0)
	if p.failed || !p.accept("?") {
		return test
	}
	then := p.nested(p.expression)
	p.expect(":")
	return operate("?", test, then, p.nested(p.expression))
}

func (p *parser) nested(parse func() *expr) *expr {
	if p.nesting >= maxNesting {
		p.failf(p.token.line, "the expression is nested deeper than the limit of %d", maxNesting)
	}
	if p.failed {
		return &expr{line: p.token.line}
	}
	p.nesting++
	defer func() { p.nesting-- }()
	return parse()
}

func (p *parser) binary(level int) *expr {
	if level == len(binaryOperators) {
		return p.unary()
	}
	left := p.binary(level + 1)
	for !p.failed && p.token.kind == symbol && slices.Contains(binaryOperators[level], p.token.text) && !p.atSectionEnd() {
		left = operate(p.take().text, left, p.binary(level+1))
	}
	return left
}

// atSectionEnd tells the "-1" that ends a report or convergence section from a subtraction.
func (p *parser) atSectionEnd() bool {
	ahead := p.scanner
	return p.inSection && p.nesting == 0 && ahead.acceptListEnd() &&
		(ahead.token.kind == endOfFile || ahead.is("C") || ahead.is("R"))
}

func (p *parser) unary() *expr {
	if p.is("-") || p.is("+") || p.is("!") {
		return operate(p.take().text, p.nested(p.unary))
	}
	base := p.operand()
	if !p.failed && (p.accept("**") || p.accept("^")) {
		return operate("**", base, p.nested(p.unary))
	}
	return base
}

// operand reads a factor, and any index after it.
func (p *parser) operand() *expr {
	e := p.factor()
	if !p.failed && (e.kind == reference || e.isArray()) && p.accept("[") {
		e = indexed("array_get", e, p.nested(p.expression))
		p.expect("]")
	}
	return e
}

func indexed(name string, list, position *expr) *expr {
	if list.kind == reference {
		list.kind = listReference
	}
	return &expr{line: list.line, kind: indexing, name: name, operands: []*expr{list, position}}
}

// atInfinityWord reports whether the current token is infinity as C or Perl writes it.
func (p *parser) atInfinityWord() bool {
	return p.token.kind == word && (strings.EqualFold(p.token.text, "inf") || strings.EqualFold(p.token.text, "infinity"))
}

func (p *parser) factor() *expr {
	line := p.token.line
	switch {
	case p.failed:
	case p.token.kind == number:
		return p.constant()
	case p.token.kind == variable:
		return &expr{line: line, kind: reference, name: p.take().text}
	case p.token.kind == quoted && !p.inProgram:
		text := p.take().text
		return &expr{line: line, kind: quotation, name: text[1 : len(text)-1]}
	case p.is("true"), p.is("false"):
		return &expr{line: line, number: truth(p.take().text == "true")}
	case p.accept("@"), p.atInfinityWord() && !p.inProgram:
		if !p.atInfinityWord() {
			p.expected(`"infinity" after the "@"`)
			break
		}
		return infinity(p.take().line)
	case p.token.kind == word && p.peek().text == "(":
		name := strings.ToLower(p.take().text)
		p.take()
		arguments := p.arguments(")")
		if (name == "array_get" || name == "array_has") && len(arguments) == 2 {
			// LQNS writes $list[i] as array_get($_list, i).
			if arguments[0].kind == reference {
				arguments[0].name = strings.TrimPrefix(arguments[0].name, "_")
			}
			return indexed(name, arguments[0], arguments[1])
		}
		return &expr{line: line, kind: function, name: name, operands: arguments}
	case p.token.kind == word && p.bareVariables:
		return &expr{line: line, kind: reference, name: p.take().text}
	case p.accept("("):
		inner := p.nested(p.expression)
		p.expect(")")
		return inner
	case p.accept("{"):
		inner := p.nested(p.expression)
		p.expect("}")
		return inner
	default:
		p.expected("a number, a $variable or an expression")
	}
	return &expr{line: line}
}

func (p *parser) constant() *expr {
	t := p.take()
	value, err := strconv.ParseFloat(t.text, 64)
	if err != nil {
		p.doc.faultf(t.line, "the number %s is out of range", t)
	}
	return &expr{line: t.line, number: value}
}

// arguments reads expressions with commas between them, through the closing bracket.
func (p *parser) arguments(closing string) []*expr {
	var list []*expr
	if p.accept(closing) {
		return nil
	}
	for more := true; more; more = !p.failed && p.accept(",") {
		list = append(list, p.nested(p.expression))
	}
	p.expect(closing)
	return list
}

func operate(operator string, operands ...*expr) *expr {
	return &expr{line: operands[0].line, kind: operation, name: operator, operands: operands}
}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// references calls visit with each variable that e mentions, from left to right.
func (e *expr) references(visit func(*expr)) {
	// A long sum is a deep tree, so this does not recurse.
	for pending := []*expr{e}; len(pending) > 0; {
		e, pending = pending[len(pending)-1], pending[:len(pending)-1]
		if e.kind == reference || e.kind == listReference {
			visit(e)
		}
		for _, operand := range slices.Backward(e.operands) {
			pending = append(pending, operand)
		}
	}
}

// use records the variables in a number of the model, and returns it.
func (d *document) use(e *expr) *expr {
	if e.kind != constant {
		e.references(func(r *expr) { d.used = append(d.used, r) })
	}
	return e
}
