package lqnfile

// The functions of SPEX are those of LQX, the language that LQNS translates it into.

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"lqn.dev/operator/internal/suggest"
)

// anyNumber of arguments is at least one.
const anyNumber = -1

// builtin is a function. It is either pure or random.
type builtin struct {
	arguments int
	pure      func(x []float64) float64
	// random gives NaN for arguments that its distribution cannot have.
	random func(x []float64, r *rand.Rand) float64
}

func ofOne(f func(float64) float64) builtin {
	return builtin{arguments: 1, pure: func(x []float64) float64 { return f(x[0]) }}
}

var builtins = map[string]builtin{
	"abs": ofOne(math.Abs), "ceil": ofOne(math.Ceil), "floor": ofOne(math.Floor), "round": ofOne(math.Round),
	"exp": ofOne(math.Exp), "log": ofOne(math.Log), "sqrt": ofOne(math.Sqrt),
	"double": ofOne(func(x float64) float64 { return x }),
	"bool":   ofOne(func(x float64) float64 { return truth(x != 0) }),
	"pow":    {arguments: 2, pure: func(x []float64) float64 { return math.Pow(x[0], x[1]) }},
	"min":    {arguments: anyNumber, pure: slices.Min[[]float64]},
	"max":    {arguments: anyNumber, pure: slices.Max[[]float64]},
	"rand":   {random: func(_ []float64, r *rand.Rand) float64 { return r.Float64() }},
	"uniform": {arguments: 2, random: func(x []float64, r *rand.Rand) float64 {
		return drawIf(x[0] <= x[1], distuv.Uniform{Min: x[0], Max: x[1], Src: r})
	}},
	"normal": {arguments: 2, random: func(x []float64, r *rand.Rand) float64 {
		return drawIf(x[1] >= 0, distuv.Normal{Mu: x[0], Sigma: x[1], Src: r})
	}},
	"gamma": {arguments: 2, random: func(x []float64, r *rand.Rand) float64 {
		mean, shape := x[0], x[1]
		return mean * drawIf(mean > 0 && shape > 0, distuv.Gamma{Alpha: shape, Beta: shape, Src: r})
	}},
	"poisson": {arguments: 1, random: func(x []float64, r *rand.Rand) float64 {
		return drawIf(x[0] >= 0, distuv.Poisson{Lambda: x[0], Src: r})
	}},
}

func drawIf(valid bool, distribution distuv.Rander) float64 {
	if !valid {
		return math.NaN()
	}
	return distribution.Rand()
}

// builtinOf returns the function that e calls, and whether it has the right number of arguments.
func builtinOf(e *expr) (f builtin, ok bool) {
	f, ok = builtins[e.name]
	return f, ok && (f.arguments == len(e.operands) || f.arguments == anyNumber && len(e.operands) > 0)
}

func (s *scope) call(e *expr) float64 {
	f, ok := builtinOf(e)
	if !ok {
		s.refuseCall(e)
		return 1
	}
	var x []float64
	if f.arguments == anyNumber && e.operands[0].isArray() && len(e.operands) == 1 {
		_, x = s.array(e.operands[0])
	} else {
		x = s.evaluateEach(e.operands)
	}
	if f.pure != nil {
		return f.pure(x)
	}
	// The samplers draw until one is accepted, which numbers past this may never be.
	const largest = 1e15
	if slices.ContainsFunc(x, func(x float64) bool { return !(math.Abs(x) <= largest) }) {
		return math.NaN()
	}
	return f.random(x, s.generator())
}

func (s *scope) refuseCall(e *expr) {
	switch f, known := builtins[e.name]; {
	case e.isArray():
		s.doc.faultf(e.line, "a list stands where a number belongs; choose one of its values, as in [0]")
	case e.name == "array_create_map":
		s.doc.faultf(e.line, "array_create_map takes pairs of an index and its value")
	case e.name == "str_cmp":
		s.doc.faultf(e.line, "the function str_cmp has %d arguments here, and takes 2", len(e.operands))
	case !known:
		s.doc.faultf(e.line, "there is no function %.60s%s", e.name, suggest.AmongKeys(e.name, builtins))
	case f.arguments == anyNumber:
		s.doc.faultf(e.line, "the function %s needs at least one argument", e.name)
	default:
		s.doc.faultf(e.line, "the function %s has %d arguments here, and takes %d", e.name, len(e.operands), f.arguments)
	}
}

// unpair orders pairs of an index and a value by index. As in LQNS, the last value for an index counts.
func unpair(pairs []float64) (indexes, values []float64) {
	byIndex := map[float64]float64{}
	for pair := range slices.Chunk(pairs, 2) {
		byIndex[tidy(pair[0])] = pair[1]
	}
	indexes = slices.Sorted(maps.Keys(byIndex))
	for _, index := range indexes {
		values = append(values, byIndex[index])
	}
	return indexes, values
}

// array evaluates a list. It has no indexes if they count from 0, and no values if e is no list.
func (s *scope) array(e *expr) (indexes, values []float64) {
	switch {
	case e.kind == listReference:
		values = s.listOf(e.name)
		return s.indexes[e.name], values
	case !e.isArray():
		return nil, nil
	case e.isMap():
		return unpair(s.evaluateEach(e.operands))
	default:
		return nil, s.evaluateEach(e.operands)
	}
}

// element evaluates list[index], or whether there is such a value.
func (s *scope) element(e *expr) float64 {
	index := tidy(s.evaluate(e.operands[1]))
	indexes, values := s.array(e.operands[0])
	position, has := slices.BinarySearch(indexes, index)
	if indexes == nil {
		position, has = int(index), index == math.Trunc(index) && 0 <= index && index < float64(len(values))
	}
	switch {
	case values == nil:
		s.doc.faultf(e.line, "only a list or a range can have an index")
	case e.name == "array_has":
		return truth(has)
	case has:
		return s.noteInfinity(values[position])
	case indexes != nil:
		s.doc.faultf(e.line, "the index is %g, and array_create_map gives it no value", index)
	default:
		s.doc.faultf(e.line, "the index is %g, and the list has values at the whole numbers from 0 to %d", index, len(values)-1)
	}
	return 1
}

// generator is seeded by the values of the lists, so each point of a sweep has
// its own numbers, and the same ones on every run.
func (s *scope) generator() *rand.Rand {
	if s.random == nil {
		var seed uint64
		for _, d := range s.doc.definitions {
			if d.value == nil && !s.pending[d.name] {
				seed = rand.NewPCG(seed, math.Float64bits(s.lookUp(d.name))).Uint64()
			}
		}
		s.random = rand.New(rand.NewPCG(seed, 0))
	}
	return s.random
}
