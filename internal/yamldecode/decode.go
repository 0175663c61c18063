// Package yamldecode fills API types from YAML nodes, by their JSON field
// names. Unlike a library decoder it goes on after a fault, so that all of a
// file's faults are reported at once, each with its path and line.
package yamldecode

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/fault"
)

const (
	// maxValues bounds the values decoded, which aliases can multiply far beyond a file's size.
	maxValues = 3_000_000
	// maxFaults bounds the report on a file that is wrong throughout.
	maxFaults = 200
	// maxMergeDepth bounds mappings that merge others, which can form a cycle.
	maxMergeDepth = 20
)

// Report is what went wrong in decoding. A field at fault gets a stand-in where
// one is to be had, so that what is checked next does not trip over its absence.
type Report struct {
	Faults fault.List
	// Guessed are the paths of the fields that took the value of a misspelt one.
	Guessed []string
	// Partial is true if whole parts are missing, so that no further check can be trusted.
	Partial bool
}

// Decode fills target, a pointer, from node, whose own path is given.
func Decode(node *yaml.Node, target any, path string) fault.List {
	return DecodeWithReport(node, target, path).Faults
}

// DecodeWithReport is Decode for a caller that goes on to check a target with faults.
func DecodeWithReport(node *yaml.Node, target any, path string) Report {
	var d decoder
	d.value(node, reflect.ValueOf(target).Elem(), path)
	at := fault.Place{Path: path, Line: node.Line}
	switch {
	case d.values > maxValues:
		d.faults = nil // aliases would repeat each of them
		d.faults.Addf(at, "the document expands to more than the limit of %d values; write fewer, or use fewer aliases (*name)", maxValues)
	case d.stopped && len(d.faults) >= maxFaults:
		d.faults.Addf(fault.Place{Path: path, Line: d.faults[len(d.faults)-1].At.Line}, "reading stops here, at the limit of %d faults", maxFaults)
	}
	return Report{Faults: d.faults, Guessed: d.guessed, Partial: d.partial || d.stopped}
}

type decoder struct {
	faults           fault.List
	guessed          []string
	values           int
	stopped, partial bool
	// trying is true in a trial, which makes no guesses of its own.
	trying bool
}

func (d *decoder) exhausted() bool {
	d.values++
	d.stopped = d.stopped || d.values > maxValues || len(d.faults) >= maxFaults
	return d.stopped
}

func (d *decoder) value(node *yaml.Node, target reflect.Value, path string) {
	if d.exhausted() {
		return
	}
	node = resolve(node)
	at := fault.Place{Path: path, Line: node.Line}
	if node.Kind == yaml.ScalarNode && node.Tag == "!!null" {
		target.SetZero()
		return
	}
	switch target.Kind() {
	case reflect.Pointer:
		fresh, before := reflect.New(target.Type().Elem()), len(d.faults)
		d.value(node, fresh.Elem(), path)
		if number := fresh.Elem(); len(d.faults) > before && (number.CanInt() || number.CanFloat()) {
			number.Set(reflect.ValueOf(1).Convert(number.Type())) // a stand-in that every count, share and factor allows
		}
		target.Set(fresh)
	case reflect.Struct:
		if custom, ok := target.Addr().Interface().(json.Unmarshaler); ok {
			d.viaJSON(node, custom, at)
		} else if d.expect(node, yaml.MappingNode, at) {
			d.fields(node, target, path)
		}
	case reflect.Map:
		if d.expect(node, yaml.MappingNode, at) {
			target.Set(reflect.MakeMap(target.Type()))
			d.entries(node, target, path)
		}
	case reflect.Slice:
		d.items(node, target, at)
	default:
		if d.expect(node, yaml.ScalarNode, at) {
			d.scalar(node.Value, target, at)
		}
	}
}

func (d *decoder) items(node *yaml.Node, target reflect.Value, at fault.Place) {
	if !d.expect(node, yaml.SequenceNode, at) {
		// Most often the dash before a single item is missing.
		if target.Set(reflect.MakeSlice(target.Type(), 1, 1)); !d.try(node, target.Index(0)) {
			target.SetZero()
			d.partial = true
		}
		return
	}
	target.Set(reflect.MakeSlice(target.Type(), len(node.Content), len(node.Content)))
	for i, item := range node.Content {
		d.value(item, target.Index(i), at.Item(i).Path)
	}
}

// try fills target from node if that has no fault, and reports whether it did.
func (d *decoder) try(node *yaml.Node, target reflect.Value) bool {
	if d.trying {
		return false
	}
	trial, fresh := decoder{values: d.values, trying: true}, reflect.New(target.Type()).Elem()
	trial.value(node, fresh, "")
	if d.values = trial.values; len(trial.faults) > 0 {
		return false
	}
	target.Set(fresh)
	return true
}

func (d *decoder) expect(node *yaml.Node, kind yaml.Kind, at fault.Place) bool {
	if node.Kind != kind {
		d.faults.Addf(at, "found %s where %s belongs", describe(node.Kind), describe(kind))
	}
	return node.Kind == kind
}

func describe(kind yaml.Kind) string {
	switch kind {
	case yaml.MappingNode:
		return "a set of fields ({name: a})"
	case yaml.SequenceNode:
		return "a list ([a, b])"
	default:
		return "a single value"
	}
}

func (d *decoder) scalar(text string, target reflect.Value, at fault.Place) {
	switch {
	case target.Kind() == reflect.String:
		target.SetString(text)
	case target.Kind() == reflect.Bool:
		switch strings.ToLower(text) {
		case "true", "yes", "on":
			target.SetBool(true)
		case "false", "no", "off":
			target.SetBool(false)
		default:
			d.faults.Addf(at, "%q is neither true nor false", text)
		}
	case target.CanInt():
		whole, err := units.ParseWhole(text)
		switch {
		case err != nil:
			d.faults.Addf(at, "%v", err)
		case target.OverflowInt(whole):
			d.faults.Addf(at, "%s is too large", text)
		default:
			target.SetInt(whole)
		}
	case target.CanFloat():
		number, err := units.ParseNumber(text)
		if err != nil {
			d.faults.Addf(at, "%v", err)
			return
		}
		target.SetFloat(number)
	default:
		d.faults.Addf(at, "this field cannot be set from a file")
	}
}

// viaJSON decodes the few types, such as timestamps, that know only JSON.
func (d *decoder) viaJSON(node *yaml.Node, target json.Unmarshaler, at fault.Place) {
	if err := JSON(node, target); err != nil {
		d.faults.Addf(at, "%v", err)
	}
}

// JSON fills target from node as encoding/json would, passing over unknown fields.
func JSON(node *yaml.Node, target any) error {
	var plain any
	if err := node.Decode(&plain); err != nil {
		return err
	}
	data, err := json.Marshal(plain)
	if err != nil {
		return err
	}
	return json.Unmarshal(data, target)
}

func (d *decoder) fields(node *yaml.Node, target reflect.Value, path string) {
	known := FieldsOf(target.Type())
	d.pairs(node, path, 0, func(key, value *yaml.Node, at fault.Place) {
		if index, ok := known.Index[key.Value]; ok {
			d.value(value, target.FieldByIndex(index), at.Path)
			return
		}
		if key.Value != "" && key.Value[0] >= '0' && key.Value[0] <= '9' && value.Tag == "!!null" {
			d.faults.Addf(at, "a comma before %q splits a number in two; write decimals with a point, and thousands with nothing", key.Value)
			return
		}
		d.faults.Addf(at, "unknown field %q%s", key.Value, suggest.Hint(key.Value, known.Names))
		meant := suggest.Nearest(key.Value, known.Names)
		if meant == "" || Child(node, meant) != nil {
			return
		}
		if d.try(value, target.FieldByIndex(known.Index[meant])) {
			d.guessed = append(d.guessed, strings.TrimPrefix(path+"."+meant, "."))
		} else if resolve(value).Kind == yaml.SequenceNode && target.FieldByIndex(known.Index[meant]).Kind() == reflect.Slice {
			d.partial = true
		}
	})
}

func (d *decoder) entries(node *yaml.Node, target reflect.Value, path string) {
	d.pairs(node, path, 0, func(key, value *yaml.Node, at fault.Place) {
		element := reflect.New(target.Type().Elem()).Elem()
		d.value(value, element, at.Path)
		target.SetMapIndex(reflect.ValueOf(key.Value).Convert(target.Type().Key()), element)
	})
}

// pairs visits a mapping's pairs, those merged in with << first so that its own override them.
func (d *decoder) pairs(node *yaml.Node, path string, depth int, visit func(key, value *yaml.Node, at fault.Place)) {
	for pair := range slices.Chunk(node.Content, 2) {
		if pair[0].Tag == "!!merge" {
			d.merge(resolve(pair[1]), path, depth+1, visit)
		}
	}
	firstLine := make(map[string]int, len(node.Content)/2)
	for pair := range slices.Chunk(node.Content, 2) {
		key := resolve(pair[0])
		if key.Tag == "!!merge" || d.exhausted() {
			continue
		}
		at := fault.Place{Path: strings.TrimPrefix(path+"."+key.Value, "."), Line: key.Line}
		if line, seen := firstLine[key.Value]; seen {
			d.faults.Addf(at, "the field is given twice, first on line %d; keep one", line)
			continue
		}
		firstLine[key.Value] = key.Line
		visit(key, pair[1], at)
	}
}

func (d *decoder) merge(node *yaml.Node, path string, depth int, visit func(key, value *yaml.Node, at fault.Place)) {
	at := fault.Place{Path: path, Line: node.Line}
	switch {
	case d.exhausted():
	case depth > maxMergeDepth:
		d.faults.Addf(at, "merges with << are nested deeper than the limit of %d", maxMergeDepth)
		d.stopped = true
	case node.Kind == yaml.SequenceNode:
		for _, item := range slices.Backward(node.Content) {
			d.merge(resolve(item), path, depth+1, visit)
		}
	case d.expect(node, yaml.MappingNode, at):
		d.pairs(node, path, depth, visit)
	}
}

func resolve(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode && node.Alias != nil {
		return node.Alias
	}
	return node
}
