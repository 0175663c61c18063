package resource

import (
	"errors"
	"math"
	"slices"
	"strings"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// Reader turns the text of a spec's fields into numbers, collecting the faults.
// Each method takes the place of the enclosing part and the field's name, and
// gives the field's default where its text is empty, and a stand-in where it is wrong.
type Reader struct {
	Faults fault.List
}

// Seconds reads a time.
func (r *Reader) Seconds(text v1alpha1.Duration, at fault.Place, field string) float64 {
	return r.number(string(text), units.ParseSeconds, at, field)
}

// PerSecond reads a rate.
func (r *Reader) PerSecond(text v1alpha1.Rate, at fault.Place, field string) float64 {
	return r.number(string(text), units.ParsePerSecond, at, field)
}

func (r *Reader) number(text string, parse func(string) (float64, error), at fault.Place, field string) float64 {
	if text == "" {
		return 0
	}
	value, err := parse(text)
	if err != nil {
		r.Faults.Addf(at.Field(field), "%v", err)
		return 1 // a zero would lead to faults elsewhere, such as that the model has no workload
	}
	return value
}

// Count reads a count of at least 1, which is its default, or gives model.Unlimited.
func (r *Reader) Count(text v1alpha1.Count, at fault.Place, field string) int {
	if text == "" {
		return 1
	}
	if strings.EqualFold(strings.TrimSpace(string(text)), string(v1alpha1.Unlimited)) {
		return model.Unlimited
	}
	count, err := units.ParseWhole(string(text))
	switch {
	case err != nil:
		r.Faults.Addf(at.Field(field), "%v; write a count from 1 up, or Unlimited", err)
	case count < 1 || count > math.MaxInt32:
		r.Faults.Addf(at.Field(field), "%s is out of range; write a count from 1 up, or Unlimited", text)
	default:
		return int(count)
	}
	return 1
}

// Choice returns the index of text among names, in any letter case, or fallback when it is empty.
func (r *Reader) Choice(text string, names []string, fallback int, at fault.Place, field string) int {
	if text == "" {
		return fallback
	}
	if i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, text) }); i >= 0 {
		return i
	}
	choices := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" })
	r.Faults.Addf(at.Field(field), "unknown %s %q%s", field, text, suggest.Among(text, choices))
	return fallback
}

// Method reads a method.
func (r *Reader) Method(text, fallback v1alpha1.Method, at fault.Place) v1alpha1.Method {
	names := []string{
		string(v1alpha1.MethodAuto), string(v1alpha1.MethodAnalytic), string(v1alpha1.MethodSimulation), string(v1alpha1.MethodExact),
	}
	return v1alpha1.Method(names[r.Choice(string(text), names, slices.Index(names, string(fallback)), at, "method")])
}

// Solver checks spec.solver, and returns it with its method spelled as the API does.
func (r *Reader) Solver(spec v1alpha1.SolverSpec) v1alpha1.SolverSpec {
	at := fault.Place{Path: "spec.solver"}
	spec.Method = r.Method(spec.Method, v1alpha1.MethodAuto, at)
	for _, c := range [...]struct {
		field       string
		value, most float64
	}{
		{"seed", float64(spec.Seed), math.MaxInt32},
		{"maxEvents", float64(spec.MaxEvents), 1e12},
		{"precision", spec.Precision, 0.5},
		{"maxStates", float64(spec.MaxStates), 1e8},
	} {
		if c.value < 0 || c.value > c.most {
			r.Faults.Addf(at.Field(c.field), "%s is out of range; write a number from 0, for the default, to %s",
				units.ExactNumber(c.value), units.ExactNumber(c.most))
		}
	}
	return spec
}

// SecondsPerUnit checks spec.source, and returns the length of its unit of time.
func (r *Reader) SecondsPerUnit(source *v1alpha1.Source) float64 {
	at := fault.Place{Path: "spec.source"}
	switch ref := source.ConfigMapKeyRef; {
	case (ref == nil) == (source.Inline == ""):
		r.Faults.Addf(at, "give either inline or configMapKeyRef, with a model in it")
	case ref != nil:
		r.Faults.Addf(at.Field("configMapKeyRef"), "no ConfigMap %q with the key %q is among the inputs; pass its manifest too", ref.Name, ref.Key)
	}
	if source.TimeUnit == "" {
		return 1
	}
	return r.number(string(source.TimeUnit), units.ParseUnit, at, "timeUnit")
}

// ReadSource parses spec.source, or adds its faults to the reader's and returns nil.
// A fault in the text has the text's line and no path. The source takes the place
// of the fields named by replaces, and alsoGiven says that the spec has those too.
func ReadSource[File any](r *Reader, source *v1alpha1.Source, replaces string, alsoGiven bool,
	parse func(text []byte, secondsPerUnit float64) (*File, error),
) *File {
	at, before := fault.Place{Path: "spec.source"}, r.Faults.Count()
	if alsoGiven {
		r.Faults.Addf(at, "a source takes the place of %s; give one or the other", replaces)
	}
	secondsPerUnit := r.SecondsPerUnit(source)
	if r.Faults.Count() > before {
		return nil
	}
	file, err := parse([]byte(source.Inline), secondsPerUnit)
	if faults, ok := errors.AsType[fault.List](err); ok {
		r.Faults.Add(faults...)
	} else if err != nil {
		r.Faults.Addf(at, "%v", err)
	}
	return file
}

// Or returns what an optional field points to, or its default.
func Or[T any](value *T, fallback T) T {
	if value == nil {
		return fallback
	}
	return *value
}

// AddNewFaults adds those of later that are new.
func AddNewFaults(known, later fault.List) fault.List {
	known.Add(NewFaults(known, nil, later)...)
	return known
}

// NewFaults returns those of later that are not about a field already at fault, or one whose
// value was guessed. Such a field was given a stand-in value, so what follows from it is no news.
func NewFaults(known fault.List, guessed []string, later fault.List) fault.List {
	faulty := make(map[string]bool, len(known))
	for _, f := range known {
		faulty[f.At.Path] = true
	}
	for _, path := range guessed {
		faulty[path] = true
	}
	return slices.DeleteFunc(slices.Clone(later), func(f fault.Fault) bool {
		path := f.At.Path
		for path != "" && !faulty[path] {
			path = path[:max(0, strings.LastIndexAny(path, ".["))]
		}
		return path != ""
	})
}
