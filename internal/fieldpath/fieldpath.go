// Package fieldpath reads and changes a field of a spec by its path of names,
// such as tasks.db.threads or entries.visit.calls.browse.mean.
//
// A list's element is chosen by its name, by its to field, or by its index. A
// list nested in a top-level one, such as entries, may begin a path.
package fieldpath

import (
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
	node := &yaml.Node{Kind: yaml.ScalarNode, Value: strings.TrimSpace(value)}
	if node.Value == "" || node.Value == "null" {
		node.Tag = "!!null"
	} else if strings.ContainsAny(node.Value[:1], `[{"'`) {
		if err := yaml.Unmarshal([]byte(value), node); err != nil {
			return fmt.Errorf("%q is not a YAML value: %w", value, err)
		}
		node = node.Content[0]
	}
	return visit(spec, path, true, func(field reflect.Value) error {
		fresh := reflect.New(field.Type())
		if faults := yamldecode.Decode(node, fresh.Interface(), ""); len(faults) > 0 {
			return errors.New(faults[0].Message)
		}
		field.Set(fresh.Elem())
		return nil
	})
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
}

// Get returns the field at path in spec, a pointer to a struct.
func Get(spec any, path string) (Field, error) {
	var found Field
	err := visit(spec, path, false, func(field reflect.Value) error {
		unset := field.IsZero()
		field = through(field, false)
		found.Numeric = true
		switch name := field.Type().Name(); {
		case field.CanInt():
			found.Value, found.Whole = strconv.FormatInt(field.Int(), 10), true
		case field.CanFloat():
			found.Value = units.ExactNumber(field.Float())
		case field.Kind() == reflect.Bool:
			found.Value, found.Numeric = strconv.FormatBool(field.Bool()), false
		case field.Kind() != reflect.String:
			return errors.New("this is not a single value; go on to one of its fields")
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
		return nil
	})
	return found, err
}

// walker follows a path, and remembers it to propose a corrected one.
type walker struct {
	path    string
	writing bool
	leaf    func(reflect.Value) error
}

func visit(spec any, path string, writing bool, leaf func(reflect.Value) error) error {
	w := walker{path: strings.TrimPrefix(strings.TrimSpace(path), "spec."), writing: writing, leaf: leaf}
	if w.path == "" {
		return errors.New("the path is empty; write one such as tasks.db.threads")
	}
	root := reflect.ValueOf(spec).Elem()
	first, rest, _ := strings.Cut(w.path, ".")
	fields := yamldecode.FieldsOf(root.Type())
	if _, ok := fields.Index[first]; ok {
		return w.walk(root, w.path)
	}
	elements, names := nestedLists(root, first)
	if !slices.Contains(names, first) {
		return w.unknown("field", first, w.path, slices.Concat(fields.Names, names))
	}
	if rest == "" {
		return fmt.Errorf("name one of the %s", first)
	}
	return w.element(elements, rest)
}

// nestedLists returns the elements of every list called name within the root's
// lists, and the names that such lists have.
func nestedLists(root reflect.Value, name string) (elements []reflect.Value, names []string) {
	fields := yamldecode.FieldsOf(root.Type())
	for _, outerName := range fields.Names {
		outer := root.FieldByIndex(fields.Index[outerName])
		if !isStructList(outer.Type()) {
			continue
		}
		inner := yamldecode.FieldsOf(outer.Type().Elem())
		for _, innerName := range inner.Names {
			index := inner.Index[innerName]
			if !isStructList(outer.Type().Elem().FieldByIndex(index).Type) {
				continue
			}
			names = append(names, innerName)
			for i := 0; innerName == name && i < outer.Len(); i++ {
				elements = appendElements(elements, outer.Index(i).FieldByIndex(index))
			}
		}
	}
	return elements, names
}

func isStructList(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Struct
}

func appendElements(elements []reflect.Value, list reflect.Value) []reflect.Value {
	for i := range list.Len() {
		elements = append(elements, list.Index(i))
	}
	return elements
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
		return w.leaf(value)
	}
	switch value = through(value, w.writing); value.Kind() {
	case reflect.Struct:
		name, after, _ := strings.Cut(rest, ".")
		fields := yamldecode.FieldsOf(value.Type())
		index, ok := fields.Index[name]
		if !ok {
			return w.unknown("field", name, rest, fields.Names)
		}
		return w.walk(value.FieldByIndex(index), after)
	case reflect.Slice:
		return w.element(appendElements(nil, value), rest)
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
	if err := w.leaf(element); err != nil || !w.writing {
		return err
	}
	if values.IsNil() {
		values.Set(reflect.MakeMap(values.Type()))
	}
	values.SetMapIndex(key, element)
	return nil
}

// element takes the longest name that begins the path, since names may hold dots.
func (w walker) element(elements []reflect.Value, rest string) error {
	var names []string
	var match reflect.Value
	matched, matches := "", 0
	for _, element := range elements {
		name := nameOf(element)
		if name == "" {
			continue
		}
		names = append(names, name)
		if after, ok := strings.CutPrefix(rest, name); !ok || after != "" && after[0] != '.' || len(name) < len(matched) {
			continue
		}
		if name != matched {
			matches = 0
		}
		match, matched, matches = element, name, matches+1
	}
	first, after, _ := strings.Cut(rest, ".")
	i, err := strconv.Atoi(first)
	switch {
	case matches == 1:
		return w.walk(match, strings.TrimPrefix(rest[len(matched):], "."))
	case matches > 1:
		return fmt.Errorf("%d of %s are called %q; give the whole path, or an index from 0", matches, w.before(rest), matched)
	case err == nil && i >= 0 && i < len(elements):
		return w.walk(elements[i], after)
	case len(names) == 0:
		return fmt.Errorf("%s has %d elements, numbered from 0, and no %q", w.before(rest), len(elements), first)
	}
	return w.unknown("name", first, rest, names)
}

func nameOf(element reflect.Value) string {
	if element.Kind() != reflect.Struct {
		return ""
	}
	fields := yamldecode.FieldsOf(element.Type())
	for _, key := range [...]string{"name", "to"} {
		if index, ok := fields.Index[key]; ok {
			return element.FieldByIndex(index).String()
		}
	}
	return ""
}

// before returns the part of the path that precedes rest.
func (w walker) before(rest string) string {
	return strings.TrimSuffix(w.path[:len(w.path)-len(rest)], ".")
}

// unknown reports that name, which begins rest, is not among the candidates.
func (w walker) unknown(what, name, rest string, candidates []string) error {
	where := w.before(rest)
	if where == "" {
		where = "the spec"
	}
	hint := suggest.Hint(name, candidates)
	if nearest := suggest.Nearest(name, candidates); nearest != "" {
		hint = fmt.Sprintf("; did you mean %q?", w.path[:len(w.path)-len(rest)]+nearest+rest[len(name):])
	}
	return fmt.Errorf("%s has no %s %q%s", where, what, name, hint)
}
