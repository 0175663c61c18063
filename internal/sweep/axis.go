package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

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
	// probe is the model with only this axis changed, or nil.
	probe      resource.Model
	name, path string
	field      fieldpath.Field
	unitCost   float64
	// numbers are in seconds, a second, or plain. Unlimited is infinite.
	numbers []float64
	// listed has the values as the user wrote them. It is nil for a range.
	listed []v1alpha1.Value
}

func (a *axis) value(i int) v1alpha1.Value {
	if a.listed != nil {
		return a.listed[i]
	}
	return v1alpha1.Value(units.Quantity{Value: a.numbers[i], Dimension: a.field.Dimension}.String())
}

func (a *axis) cost(i int) float64 {
	if a.unitCost == 0 {
		return 0
	}
	return a.unitCost * a.numbers[i]
}

// fieldAt returns the field that a path leads to.
func fieldAt(m resource.Model, path string) (fieldpath.Field, error) {
	if path == resource.LoadPath {
		return fieldpath.Field{Numeric: true}, nil
	}
	return m.Get(path)
}

func newAxis(parameter v1alpha1.Parameter, m resource.Model, at fault.Place, reader *resource.Reader) axis {
	a := axis{name: cmp.Or(parameter.Name, parameter.Path), path: cmp.Or(parameter.Path, parameter.Name), unitCost: parameter.UnitCost}
	var err error
	if a.field, err = fieldAt(m, a.path); err != nil {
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
	a.listed, a.numbers = values, make([]float64, len(values))
	for i, value := range values {
		var err error
		switch {
		case !a.field.Numeric:
			a.numbers[i] = float64(i)
		case (a.field.Whole || a.field.MayBeUnlimited) && strings.EqualFold(string(value), string(v1alpha1.Unlimited)):
			if a.numbers[i] = math.Inf(1); a.unitCost != 0 {
				err = errors.New("an Unlimited value has no cost; leave it out, or the unitCost")
			}
		default:
			a.numbers[i], err = a.parse(value)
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
	before := len(reader.Faults)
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
	if len(reader.Faults) > before {
		return
	}
	var err error
	if a.numbers, err = span.values(); err != nil {
		reader.Faults.Addf(at, "%v", err)
	}
	for i := 0; a.field.Whole && i < len(a.numbers); i++ {
		a.numbers[i] = math.Round(a.numbers[i])
	}
	a.numbers = slices.Compact(a.numbers)
}

// spacing is a range with either a step or a number of points. It may run downwards.
type spacing struct {
	from, to, step float64
	points         int
	logarithmic    bool
}

func (s spacing) values() ([]float64, error) {
	forth, back := func(x float64) float64 { return x }, func(x float64) float64 { return x }
	if s.logarithmic {
		if s.from <= 0 || s.to <= 0 {
			return nil, errors.New("both ends of a logarithmic range must be above zero")
		}
		forth, back = math.Log, math.Exp
	}
	length, count := forth(s.to)-forth(s.from), float64(s.points)
	stride := length / max(count-1, 1)
	switch {
	case s.points != 0 && s.step != 0:
		return nil, errors.New("give either step or points, not both")
	case s.points < 0 || s.points == 1 && length != 0:
		return nil, errors.New("a range has at least 2 points, its ends")
	case s.points == 0 && !(forth(s.step) > 0):
		return nil, errors.New("a step is above zero or, on a logarithmic scale, above 1")
	case s.points == 0:
		stride = math.Copysign(forth(s.step), length)
		count = math.Floor(length/stride+1e-9) + 1
	}
	if count > MaxPoints {
		return nil, fmt.Errorf("the range has %s values, over the limit of %d; take a larger step", units.Number(count), MaxPoints)
	}
	values := make([]float64, int(count))
	for i := range values {
		if value := back(forth(s.from) + float64(i)*stride); s.logarithmic || math.Abs(value) > 1e-9*math.Abs(stride) {
			values[i] = units.Significant(value, rangeDigits)
		}
	}
	return values, nil
}
