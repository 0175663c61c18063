package yamldecode

// Mappings, which fill structs and maps, and may merge others in with <<.

import (
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"lqn.dev/operator/internal/suggest"
)

func (d *decoder) fields(node *yaml.Node, target reflect.Value) {
	known := FieldsOf(target.Type())
	d.pairs(node, 0, func(key, value *yaml.Node) {
		if index, ok := known.Index[key.Value]; ok {
			d.value(value, target.FieldByIndex(index))
			return
		}
		if key.Value != "" && key.Value[0] >= '0' && key.Value[0] <= '9' && value.Tag == "!!null" {
			d.faultf(key, "a comma before %q splits a number in two; write decimals with a point, and thousands with nothing", key.Value)
			return
		}
		if d.faultf(key, "unknown field %q%s", key.Value, suggest.Among(key.Value, known.Names)); d.faults.Full() {
			return
		}
		meant := suggest.Nearest(key.Value, known.Names)
		if meant == "" || Child(node, meant) != nil {
			return
		}
		if d.try(value, target.FieldByIndex(known.Index[meant])) {
			d.guessed = append(d.guessed, strings.TrimSuffix(d.here(), key.Value)+meant)
		} else if resolve(value).Kind == yaml.SequenceNode && target.FieldByIndex(known.Index[meant]).Kind() == reflect.Slice {
			d.partial = true
		}
	})
}

func (d *decoder) entries(node *yaml.Node, target reflect.Value) {
	d.pairs(node, 0, func(key, value *yaml.Node) {
		element := reflect.New(target.Type().Elem()).Elem()
		d.value(value, element)
		target.SetMapIndex(reflect.ValueOf(key.Value).Convert(target.Type().Key()), element)
	})
}

// pairs visits a mapping's pairs, those merged in with << first so that its own override them.
func (d *decoder) pairs(node *yaml.Node, depth int, visit func(key, value *yaml.Node)) {
	for pair := range slices.Chunk(node.Content, 2) {
		if pair[0].Tag == "!!merge" {
			d.merge(resolve(pair[1]), depth+1, visit)
		}
	}
	firstLine := map[string]int{}
	for pair := range slices.Chunk(node.Content, 2) {
		key := resolve(pair[0])
		if key.Tag == "!!merge" || d.exhausted(key) {
			continue
		}
		d.path = append(d.path, step{key: key.Value})
		if line, seen := firstLine[key.Value]; seen {
			d.faultf(key, "the field is given twice, first on line %d; keep one", line)
		} else {
			firstLine[key.Value] = key.Line
			visit(key, pair[1])
		}
		d.path = d.path[:len(d.path)-1]
	}
}

func (d *decoder) merge(node *yaml.Node, depth int, visit func(key, value *yaml.Node)) {
	switch {
	case d.exhausted(node):
	case depth > maxMergeDepth:
		d.faultf(node, "merges with << are nested deeper than the limit of %d", maxMergeDepth)
		d.stopped = true
	case node.Kind == yaml.SequenceNode:
		for _, item := range slices.Backward(node.Content) {
			d.merge(resolve(item), depth+1, visit)
		}
	case d.expect(node, yaml.MappingNode):
		d.pairs(node, depth, visit)
	}
}
