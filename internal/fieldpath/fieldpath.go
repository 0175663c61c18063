// Package fieldpath reads and changes a field of a spec by its path of names,
// such as tasks.db.threads or entries.visit.calls.browse.mean.
//
// A list's element is chosen by its name, by its to field, or by its index. A
// list nested in a top-level one, such as entries, may begin a path.
package fieldpath

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/internal/yamldecode"
)

// Set gives the field at path in spec, a pointer to a struct, a value written as in YAML.
func Set(spec any, path, value string) error {
	node, err := parseValue(value)
	if err != nil {
		return err
	}
	return walker{writing: true, leaf: func(field reflect.Value, _ location) error { return assign(field, node) }}.visit(spec, path)
}

func parseValue(value string) (*yaml.Node, error) {
	node := &yaml.Node{Kind: yaml.ScalarNode, Value: strings.TrimSpace(value)}
	if node.Value == "" || node.Value == "null" {
		node.Tag = "!!null"
	} else if strings.ContainsAny(node.Value[:1], `[{"'`) {
		if err := yaml.Unmarshal([]byte(value), node); err != nil {
			return nil, fmt.Errorf("%q is not a YAML value: %w", value, err)
		}
		node = node.Content[0]
	}
	return node, nil
}

func assign(field reflect.Value, node *yaml.Node) error {
	fresh := reflect.New(field.Type())
	if faults := yamldecode.Decode(node, fresh.Interface(), ""); len(faults) > 0 {
		return errors.New(faults[0].Message)
	}
	field.Set(fresh.Elem())
	return nil
}

// Field is a single-valued field of a spec.
type Field struct {
	// Value is the field's text, which is empty when it is left to its default.
	Value string
	// Numeric is true for a number, a count, a time or a rate, and Dimension then says which.
	Numeric   bool
	Dimension units.Dimension
	// Whole is true for a field that takes only whole numbers.
	Whole bool
	// MayBeUnlimited is true for a variable of a source, which takes Unlimited beside any number.
	MayBeUnlimited bool

	at       location
	declared reflect.Type
}

// location tells the fields of a spec apart: it is an element of a list, or the spec itself, and the path from there.
type location struct {
	address uintptr
	sort    reflect.Type
	path    string
}

// Is reports whether two fields of one spec are the same, by whatever paths they were found.
func (f Field) Is(other Field) bool { return f.declared != nil && f.at == other.at }

// ChangedBy reports whether a field of a spec would take a value, and then have another text.
func (f Field) ChangedBy(value string) bool {
	field := reflect.New(f.declared).Elem()
	node, err := parseValue(value)
	if err != nil || assign(field, node) != nil {
		return false
	}
	after, err := describe(field)
	return err == nil && after.Value != f.Value
}

// Getter returns the field at a path.
type Getter func(path string) (Field, error)

// NewGetter returns a Getter for spec, a pointer to a struct, which must not change while that is in use.
// It indexes the spec's lists, so a path costs the same however long they are.
func NewGetter(spec any) Getter {
	lists := map[listKey]*list{}
	return func(path string) (found Field, err error) {
		err = walker{lists: lists, leaf: func(field reflect.Value, at location) (err error) {
			found, err = describe(field)
			found.at, found.declared = at, field.Type()
			return err
		}}.visit(spec, path)
		if err != nil {
			return Field{}, err
		}
		return found, nil
	}
}

func describe(field reflect.Value) (Field, error) {
	found, unset := Field{Numeric: true}, field.IsZero()
	field = through(field, false)
	switch name := field.Type().Name(); {
	case field.CanInt():
		found.Value, found.Whole = strconv.FormatInt(field.Int(), 10), true
	case field.CanFloat():
		found.Value = units.ExactNumber(field.Float())
	case field.Kind() == reflect.Bool:
		found.Value, found.Numeric = strconv.FormatBool(field.Bool()), false
	case field.Kind() != reflect.String:
		return Field{}, errors.New("this is not a single value; go on to one of its fields")
	case name == "Duration":
		found.Value, found.Dimension = field.String(), units.Time
	case name == "Rate":
		found.Value, found.Dimension = field.String(), units.Rate
	default:
		found.Value, found.Whole, found.Numeric = field.String(), name == "Count", name == "Count"
	}
	if unset {
		found.Value = ""
	}
	return found, nil
}

// walker follows a path, and remembers it to propose a corrected one.
type walker struct {
	path    string
	writing bool
	leaf    func(reflect.Value, location) error
	at      location
	// lists keeps those that earlier paths have come to, unless it is nil.
	lists map[listKey]*list
}

func (w walker) visit(spec any, path string) error {
	if w.path = strings.TrimPrefix(strings.TrimSpace(path), "spec."); w.path == "" {
		return errors.New("the path is empty; write one such as tasks.db.threads")
	}
	root := reflect.ValueOf(spec).Elem()
	first, rest, _ := strings.Cut(w.path, ".")
	fields := yamldecode.FieldsOf(root.Type())
	if _, ok := fields.Index[first]; ok {
		return w.enter(root, w.path)
	}
	var names []string
	eachNestedList(root, func(name string, _ reflect.Value, _ []int) { names = append(names, name) })
	if !slices.Contains(names, first) {
		return &unknownError{w, "field", first, w.path, slices.Concat(fields.Names, names)}
	}
	if rest == "" {
		return fmt.Errorf("name one of the %s", first)
	}
	return w.element(w.listOf(listKey{nested: first}, func() []reflect.Value { return nestedLists(root, first) }), rest)
}

// enter is walk from the spec, or from an element of a list.
func (w walker) enter(value reflect.Value, rest string) error {
	w.at = location{value.Addr().Pointer(), value.Type(), strings.TrimSuffix(rest, ".")}
	return w.walk(value, rest)
}

// through follows a pointer. A nil one gets a zero value, which stays if create is true.
func through(value reflect.Value, create bool) reflect.Value {
	if value.Kind() != reflect.Pointer {
		return value
	}
	if !value.IsNil() {
		return value.Elem()
	}
	fresh := reflect.New(value.Type().Elem())
	if create {
		value.Set(fresh)
	}
	return fresh.Elem()
}

func (w walker) walk(value reflect.Value, rest string) error {
	if rest == "" {
		return w.leaf(value, w.at)
	}
	switch value = through(value, w.writing); value.Kind() {
	case reflect.Struct:
		name, after, _ := strings.Cut(rest, ".")
		fields := yamldecode.FieldsOf(value.Type())
		index, ok := fields.Index[name]
		if !ok {
			return &unknownError{w, "field", name, rest, fields.Names}
		}
		return w.walk(value.FieldByIndex(index), after)
	case reflect.Slice:
		return w.element(w.listOf(listKey{address: value.Addr().Pointer()}, func() []reflect.Value { return []reflect.Value{value} }), rest)
	case reflect.Map:
		return w.mapValue(value, rest)
	default:
		return fmt.Errorf("%s is a single value, with no field %q", w.before(rest), rest)
	}
}

// mapValue takes the rest of the path as the key, since maps hold single values.
func (w walker) mapValue(values reflect.Value, rest string) error {
	key := reflect.ValueOf(rest).Convert(values.Type().Key())
	element := reflect.New(values.Type().Elem()).Elem()
	if old := values.MapIndex(key); old.IsValid() {
		element.Set(old)
	}
	if err := w.leaf(element, w.at); err != nil || !w.writing {
		return err
	}
	if values.IsNil() {
		values.Set(reflect.MakeMap(values.Type()))
	}
	values.SetMapIndex(key, element)
	return nil
}

// before returns the part of the path that precedes rest.
func (w walker) before(rest string) string {
	return strings.TrimSuffix(w.path[:len(w.path)-len(rest)], ".")
}

// unknownError says that name, which begins rest, is not among the candidates. It looks for a hint only when it is shown.
type unknownError struct {
	walker
	what, name, rest string
	candidates       []string
}

func (e *unknownError) Error() string {
	hint := suggest.Hint(e.name, slices.DeleteFunc(slices.Clone(e.candidates), func(name string) bool { return name == "" }))
	if nearest := suggest.Nearest(e.name, e.candidates); nearest != "" {
		hint = fmt.Sprintf("; did you mean %q?", e.path[:len(e.path)-len(e.rest)]+nearest+e.rest[len(e.name):])
	}
	return fmt.Sprintf("%s has no %s %q%s", cmp.Or(e.before(e.rest), "the spec"), e.what, e.name, hint)
}
