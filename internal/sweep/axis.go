package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/fieldpath"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/fault"
)

const (
	// defaultRangePoints divides a range into tenths.
	defaultRangePoints = 11
	// rangeDigits hides the rounding in sums of steps.
	rangeDigits = 10
)

// axis is a parameter with its values.
type axis struct {
	name, path string
	field      fieldpath.Field
	unitCost   float64
	// numbers are in seconds, a second, or plain. Unlimited is infinite. A range takes
	// a few bytes and can have 100,000, so they are worked out only when they are needed.
	numbers func() []float64
	// known is how many there are, or 0 if that takes working them out.
	known int
	// listed has the values as the user wrote them. It is nil for a range.
	listed []v1alpha1.Value
}

func (a *axis) count() int {
	if a.known > 0 {
		return a.known
	}
	return len(a.numbers())
}

func (a *axis) value(i int) v1alpha1.Value {
	if a.listed != nil {
		return a.listed[i]
	}
	return v1alpha1.Value(units.Quantity{Value: a.numbers()[i], Dimension: a.field.Dimension}.String())
}

func (a *axis) cost(i int) float64 {
	if a.unitCost == 0 {
		return 0
	}
	return a.unitCost * a.numbers()[i]
}

func newAxis(parameter v1alpha1.Parameter, subject *Subject, at fault.Place, reader *resource.Reader) axis {
	a := axis{name: cmp.Or(parameter.Name, parameter.Path), path: cmp.Or(parameter.Path, parameter.Name), unitCost: parameter.UnitCost}
	a.numbers = func() []float64 { return nil }
	var err error
	if a.field, err = subject.field(a.path); err != nil {
		reader.Faults.Addf(at.Field("path"), "%v", err)
		return a
	}
	switch {
	case (parameter.Range == nil) == (len(parameter.Values) == 0):
		reader.Faults.Addf(at, "give either values or a range")
	case !a.field.Numeric && (parameter.Range != nil || a.unitCost != 0):
		reader.Faults.Addf(at.Field("path"), "%s is not a number, so it takes values only, with no range or unitCost", a.path)
	case parameter.Range != nil:
		a.readRange(parameter.Range, at.Field("range"), reader)
	default:
		a.readValues(parameter.Values, at.Field("values"), &reader.Faults)
	}
	if math.Abs(a.unitCost) > maxCost {
		reader.Faults.Addf(at.Field("unitCost"), "a cost is at most %g", maxCost)
	}
	return a
}

func (a *axis) readValues(values []v1alpha1.Value, at fault.Place, faults *fault.List) {
	numbers := make([]float64, len(values))
	a.listed, a.numbers = values, func() []float64 { return numbers }
	for i, value := range values {
		var err error
		switch {
		case !a.field.Numeric:
			numbers[i] = float64(i)
		case (a.field.Whole || a.field.MayBeUnlimited) && strings.EqualFold(string(value), string(v1alpha1.Unlimited)):
			if numbers[i] = math.Inf(1); a.unitCost != 0 {
				err = errors.New("an Unlimited value has no cost; leave it out, or the unitCost")
			}
		default:
			numbers[i], err = a.parse(value)
		}
		if err != nil {
			faults.Addf(at.Item(i), "%v", err)
			return
		}
	}
}

func (a *axis) parse(value v1alpha1.Value) (number float64, err error) {
	switch text := string(value); {
	case a.field.Dimension == units.Time:
		number, err = units.ParseSeconds(text)
	case a.field.Dimension == units.Rate:
		number, err = units.ParsePerSecond(text)
	case a.field.Whole:
		var whole int64
		whole, err = units.ParseWhole(text)
		number = float64(whole)
	default:
		number, err = units.ParseNumber(text)
	}
	if err == nil && math.Abs(number) > maxValue {
		err = fmt.Errorf("%s is beyond the limit of %g", value, maxValue)
	}
	return number, err
}

func (a *axis) readRange(r *v1alpha1.Range, at fault.Place, reader *resource.Reader) {
	before := reader.Faults.Count()
	read := func(field string, value v1alpha1.Value, parse func(v1alpha1.Value) (float64, error)) float64 {
		number, err := parse(value)
		if err != nil {
			reader.Faults.Addf(at.Field(field), "%v", err)
		}
		return number
	}
	span := spacing{from: read("from", r.From, a.parse), to: read("to", r.To, a.parse), points: int(r.Points)}
	span.logarithmic = reader.Choice(r.Scale, []string{"Linear", "Logarithmic"}, 0, at, "scale") == 1
	whole := a.field.Dimension == units.Plain && a.path != resource.LoadPath && span.from == math.Trunc(span.from) && span.to == math.Trunc(span.to)
	switch {
	case r.Step != "" && span.logarithmic:
		span.step = read("step", r.Step, new(axis).parse)
	case r.Step != "":
		span.step = read("step", r.Step, a.parse)
	case span.points != 0:
	case !whole:
		span.points = defaultRangePoints
	case span.logarithmic:
		span.step = 2
	default:
		span.step = 1
	}
	if reader.Faults.Count() > before {
		return
	}
	if err := span.divide(); err != nil {
		reader.Faults.Addf(at, "%v", err)
		return
	}
	span.whole = a.field.Whole
	if a.numbers = sync.OnceValue(span.values); span.distinct() {
		a.known = span.points
	}
}

// spacing is a range with either a step or a number of points. It may run downwards.
type spacing struct {
	from, to, step float64
	points         int
	// whole rounds the values.
	logarithmic, whole bool
	// stride is what divide finds between two values, or between their logarithms.
	stride float64
}

func (s *spacing) scale() (forth, back func(float64) float64) {
	if s.logarithmic {
		return math.Log, math.Exp
	}
	same := func(x float64) float64 { return x }
	return same, same
}

// divide works out the points and the stride.
func (s *spacing) divide() error {
	if s.logarithmic && (s.from <= 0 || s.to <= 0) {
		return errors.New("both ends of a logarithmic range must be above zero")
	}
	forth, _ := s.scale()
	length, count := forth(s.to)-forth(s.from), float64(s.points)
	stride := length / max(count-1, 1)
	switch {
	case s.points != 0 && s.step != 0:
		return errors.New("give either step or points, not both")
	case s.points < 0 || s.points == 1 && length != 0:
		return errors.New("a range has at least 2 points, its ends")
	case s.points == 0 && !(forth(s.step) > 0):
		return errors.New("a step is above zero or, on a logarithmic scale, above 1")
	case s.points == 0:
		stride = math.Copysign(forth(s.step), length)
		count = math.Floor(length/stride+1e-9) + 1
	}
	if count > MaxPoints {
		return fmt.Errorf("the range has %s values, over the limit of %d; take a larger step", units.Number(count), MaxPoints)
	}
	s.points, s.stride = int(count), stride
	return nil
}

// distinct reports whether the values are so far apart that rounding cannot make two of them one.
func (s *spacing) distinct() bool {
	const clear = 1e-8 // of a value, which keeps rangeDigits digits
	gap, size := math.Abs(s.stride), max(math.Abs(s.from), math.Abs(s.to))
	if s.logarithmic {
		size = min(s.from, s.to)
		gap = size * math.Expm1(gap)
	}
	return gap > clear*size && (!s.whole || gap > 2 || !s.logarithmic && gap == math.Trunc(gap))
}

func (s *spacing) values() []float64 {
	forth, back := s.scale()
	values := make([]float64, s.points)
	for i := range values {
		if value := back(forth(s.from) + float64(i)*s.stride); s.logarithmic || math.Abs(value) > 1e-9*math.Abs(s.stride) {
			values[i] = units.Significant(value, rangeDigits)
		}
		if s.whole {
			values[i] = math.Round(values[i])
		}
	}
	return slices.Compact(values)
}
