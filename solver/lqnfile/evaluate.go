package lqnfile

import (
	"math"
	"strconv"
	"strings"
)

// maxEvaluationDepth bounds the operations and variables that one value can wait for.
const maxEvaluationDepth = 10_000

// tidy rounds away the error of a multiplication, so that 0.1*3 is 0.3 again.
func tidy(x float64) float64 {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	if err != nil {
		return x
	}
	return rounded
}

func (s *scope) evaluate(e *expr) float64 {
	if e.kind == constant {
		return s.noteInfinity(e.number)
	}
	if s.depth >= maxEvaluationDepth {
		s.doc.faultf(e.line, "the value depends on a chain of more than %d operations and variables", maxEvaluationDepth)
		return 1
	}
	s.depth++
	defer func() { s.depth-- }()
	switch {
	case e.kind == duration:
		return e.number / s.secondsPerUnit
	case e.makesText() || s.holdsText(e):
		return s.spelt(e)
	case e.kind == reference:
		return s.noteInfinity(s.lookUp(e.name))
	case e.kind == indexing:
		return s.element(e)
	case e.kind == function && e.name == "str_cmp" && len(e.operands) == 2:
		return float64(strings.Compare(s.text(e.operands[0]), s.text(e.operands[1])))
	case e.kind == function:
		return s.call(e)
	case len(e.operands) == 1 && e.name == "!":
		return truth(s.evaluate(e.operands[0]) == 0)
	case len(e.operands) == 1:
		return arithmetic(e.name, 0, s.evaluate(e.operands[0]))
	case len(e.operands) == 2:
		return arithmetic(e.name, s.evaluate(e.operands[0]), s.evaluate(e.operands[1]))
	case s.evaluate(e.operands[0]) != 0:
		return s.evaluate(e.operands[1])
	default:
		return s.evaluate(e.operands[2])
	}
}

func (s *scope) evaluateEach(list []*expr) []float64 {
	values := make([]float64, len(list))
	for i, e := range list {
		values[i] = s.evaluate(e)
	}
	return values
}

func arithmetic(operator string, a, b float64) float64 {
	switch operator {
	case "+":
		return a + b
	case "-":
		return a - b
	case "*":
		return a * b
	case "/":
		return a / b
	case "%":
		return math.Mod(a, b)
	case "**":
		return math.Pow(a, b)
	case "==":
		return truth(a == b)
	case "!=":
		return truth(a != b)
	case "<":
		return truth(a < b)
	case "<=":
		return truth(a <= b)
	case ">":
		return truth(a > b)
	case ">=":
		return truth(a >= b)
	case "&", "&&":
		return truth(a != 0 && b != 0)
	default:
		return truth(a != 0 || b != 0)
	}
}
