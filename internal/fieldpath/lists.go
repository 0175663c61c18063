package fieldpath

// Choosing an element of a list by its name.

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"lqn.dev/operator/internal/yamldecode"
)

// list has the elements that one step of a path chooses among.
type list struct {
	elements []reflect.Value
	// names has each element's, or is empty if none has one.
	names []string
	// numbers and lengths index the names. They are made when a second path comes to the list.
	numbers map[string][]int
	lengths map[int]bool
}

// listKey identifies a list of the spec by its address or, if it joins all the nested lists of a name, by that name.
type listKey struct {
	address uintptr
	nested  string
}

// listOf returns the list that joins some slices.
func (w walker) listOf(key listKey, parts func() []reflect.Value) *list {
	l := w.lists[key]
	if l != nil {
		l.index()
		return l
	}
	l = &list{}
	for _, part := range parts() {
		l.add(part)
	}
	if !slices.ContainsFunc(l.names, func(name string) bool { return name != "" }) {
		l.names = nil
	}
	if w.lists != nil && len(l.elements) > 0 {
		w.lists[key] = l
	}
	return l
}

func (l *list) add(slice reflect.Value) {
	var name []int
	if isStructList(slice.Type()) {
		fields := yamldecode.FieldsOf(slice.Type().Elem())
		if name = fields.Index["name"]; name == nil {
			name = fields.Index["to"]
		}
	}
	l.elements = slices.Grow(l.elements, slice.Len())
	for i := range slice.Len() {
		if l.elements = append(l.elements, slice.Index(i)); name != nil {
			l.names = append(l.names, slice.Index(i).FieldByIndex(name).String())
		}
	}
}

func (l *list) index() {
	if l.numbers != nil {
		return
	}
	l.numbers, l.lengths = make(map[string][]int, len(l.names)), map[int]bool{}
	for i, name := range l.names {
		l.numbers[name], l.lengths[len(name)] = append(l.numbers[name], i), true
	}
}

// longest returns the elements with the longest name that begins a path, since names may hold dots.
func (l *list) longest(path string) (name string, numbers []int) {
	if l.numbers != nil {
		for end := len(path); end > 0; end = strings.LastIndexByte(path[:end], '.') {
			if l.lengths[end] && l.numbers[path[:end]] != nil {
				return path[:end], l.numbers[path[:end]]
			}
		}
		return "", nil
	}
	for i, other := range l.names {
		switch after, ok := strings.CutPrefix(path, other); {
		case !ok || other == "" || after != "" && after[0] != '.':
		case other == name:
			numbers = append(numbers, i)
		case len(other) > len(name):
			name, numbers = other, []int{i}
		}
	}
	return name, numbers
}

func (w walker) element(l *list, rest string) error {
	name, numbers := l.longest(rest)
	first, after, _ := strings.Cut(rest, ".")
	i, err := strconv.Atoi(first)
	switch {
	case len(numbers) == 1:
		return w.enter(l.elements[numbers[0]], strings.TrimPrefix(rest[len(name):], "."))
	case len(numbers) > 1:
		return fmt.Errorf("%d of %s are called %q; give the whole path, or an index from 0", len(numbers), w.before(rest), name)
	case err == nil && i >= 0 && i < len(l.elements):
		return w.enter(l.elements[i], after)
	case len(l.names) == 0:
		return fmt.Errorf("%s has %d elements, numbered from 0, and no %q", w.before(rest), len(l.elements), first)
	}
	return &unknownError{w, "name", first, rest, l.names}
}

// eachNestedList visits the sorts of list that are within the root's lists.
func eachNestedList(root reflect.Value, visit func(name string, outer reflect.Value, index []int)) {
	fields := yamldecode.FieldsOf(root.Type())
	for _, outerName := range fields.Names {
		outer := root.FieldByIndex(fields.Index[outerName])
		if !isStructList(outer.Type()) {
			continue
		}
		inner := yamldecode.FieldsOf(outer.Type().Elem())
		for _, name := range inner.Names {
			if index := inner.Index[name]; isStructList(outer.Type().Elem().FieldByIndex(index).Type) {
				visit(name, outer, index)
			}
		}
	}
}

// nestedLists returns every list with a name within the root's lists.
func nestedLists(root reflect.Value, wanted string) (lists []reflect.Value) {
	eachNestedList(root, func(name string, outer reflect.Value, index []int) {
		for i := 0; name == wanted && i < outer.Len(); i++ {
			lists = append(lists, outer.Index(i).FieldByIndex(index))
		}
	})
	return lists
}

func isStructList(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Struct
}
