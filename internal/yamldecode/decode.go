// Package yamldecode fills API types from YAML nodes, by their JSON field
// names. Unlike a library decoder it goes on after a fault, so that all of a
// file's faults are reported at once, each with its path and line.
package yamldecode

import (
	"encoding/json"
	"reflect"
	"strings"

	"go.yaml.in/yaml/v3"

	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/fault"
)

const (
	// maxValues bounds the values of a document, which aliases can multiply far beyond a file's size.
	maxValues = 3_000_000
	// maxFileValues and maxFileBytes bound all the documents of a file. None reaches them without aliases.
	maxFileValues = 20_000_000
	maxFileBytes  = 1 << 30
	// maxEmptyItems bounds those such as {}, which take the most memory for their text. Only the phases
	// after a reply can be empty in a valid model, and it has at most 200,000 of those.
	maxEmptyItems = 250_000
	// maxMergeDepth bounds mappings that merge others, which can form a cycle.
	maxMergeDepth = 20
)

// Budget counts what the documents of one file expand to.
type Budget struct{ values, bytes int }

// Spent reports whether the file is over its limits, which the document that passed them has said.
func (b *Budget) Spent() bool { return b.values > maxFileValues || b.bytes > maxFileBytes }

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
	return DecodeWithReport(node, target, path, new(Budget)).Faults
}

// DecodeWithReport is Decode for a caller that goes on to check a target with faults.
func DecodeWithReport(node *yaml.Node, target any, path string, budget *Budget) Report {
	d := decoder{budget: budget}
	if path != "" {
		d.path = []step{{key: path}}
	}
	d.value(node, reflect.ValueOf(target).Elem())
	at := fault.Place{Path: path, Line: node.Line}
	switch {
	case d.values > maxValues:
		d.faults = nil // aliases would repeat each of them
		d.faults.Addf(at, "the document expands to more than the limit of %d values; write fewer, or use fewer aliases (*name)", maxValues)
	case budget.Spent():
		d.faults = nil
		d.faults.Addf(at, "reading stops here, since the file expands to more than the limit of %d values or %d MiB; use fewer aliases (*name)", maxFileValues, maxFileBytes>>20)
	}
	return Report{Faults: d.faults, Guessed: d.guessed, Partial: d.partial || d.stopped || d.faults.Full()}
}

type decoder struct {
	faults  fault.List
	guessed []string
	// path leads to the value that is being decoded.
	path               []step
	values, emptyItems int
	budget             *Budget
	stopped, partial   bool
	// trying is true in a trial, which makes no guesses of its own.
	trying bool
}

// step is a key, or the index of an item.
type step struct {
	key    string
	index  int
	isItem bool
}

func (d *decoder) here() string {
	var at fault.Place
	for _, s := range d.path {
		if s.isItem {
			at = at.Item(s.index)
		} else {
			at.Path = strings.TrimPrefix(at.Path+"."+s.key, ".")
		}
	}
	return at.Path
}

func (d *decoder) faultf(node *yaml.Node, format string, args ...any) {
	at := fault.Place{Line: node.Line}
	if !d.faults.Full() {
		at.Path = d.here()
	}
	d.faults.Addf(at, format, args...)
}

// exhausted counts a node, and reports whether decoding has stopped.
func (d *decoder) exhausted(node *yaml.Node) bool {
	d.values++
	d.budget.values++
	d.budget.bytes += len(node.Value)
	d.stopped = d.stopped || d.values > maxValues || d.budget.Spent() || d.trying && len(d.faults) > 0
	return d.stopped
}

func (d *decoder) value(node *yaml.Node, target reflect.Value) {
	if node = resolve(node); d.exhausted(node) {
		return
	}
	if node.Kind == yaml.ScalarNode && node.Tag == "!!null" {
		target.SetZero()
		return
	}
	switch target.Kind() {
	case reflect.Pointer:
		fresh, before := reflect.New(target.Type().Elem()), d.faults.Count()
		d.value(node, fresh.Elem())
		if number := fresh.Elem(); d.faults.Count() > before && (number.CanInt() || number.CanFloat()) {
			number.Set(reflect.ValueOf(1).Convert(number.Type())) // a stand-in that every count, share and factor allows
		}
		target.Set(fresh)
	case reflect.Struct:
		if custom, ok := target.Addr().Interface().(json.Unmarshaler); ok {
			d.viaJSON(node, custom)
		} else if d.expect(node, yaml.MappingNode) {
			d.fields(node, target)
		}
	case reflect.Map:
		if d.expect(node, yaml.MappingNode) {
			target.Set(reflect.MakeMap(target.Type()))
			d.entries(node, target)
		}
	case reflect.Slice:
		d.items(node, target)
	default:
		if d.expect(node, yaml.ScalarNode) {
			d.scalar(node, target)
		}
	}
}

func (d *decoder) items(node *yaml.Node, target reflect.Value) {
	if !d.expect(node, yaml.SequenceNode) {
		// Most often the dash before a single item is missing.
		if target.Set(reflect.MakeSlice(target.Type(), 1, 1)); !d.try(node, target.Index(0)) {
			target.SetZero()
			d.partial = true
		}
		return
	}
	// An item can take a hundred times its text, so a long list gets its room only once its first items are sound.
	const trusted = 1000
	count := len(node.Content)
	for _, item := range node.Content {
		if item = resolve(item); target.Type().Elem().Kind() == reflect.Struct && len(item.Content) == 0 && (item.Kind == yaml.MappingNode || item.Tag == "!!null") {
			d.emptyItems++
		}
	}
	if d.emptyItems > maxEmptyItems {
		d.faultf(node, "reading stops here, since the lists have more than the limit of %d empty items; give each item its fields", maxEmptyItems)
		d.stopped = true
		return
	}
	target.Set(reflect.MakeSlice(target.Type(), min(count, trusted), min(count, trusted)))
	for i := 0; i < count && !d.stopped; i++ {
		if i == trusted && !d.faults.Full() {
			target.Grow(count - trusted)
			target.SetLen(count)
		}
		d.path = append(d.path, step{index: i, isItem: true})
		d.value(node.Content[i], target.Index(min(i, target.Len()-1))) // past the end, only its faults are counted
		d.path = d.path[:len(d.path)-1]
	}
}

// try fills target from node if that has no fault, and reports whether it did.
func (d *decoder) try(node *yaml.Node, target reflect.Value) bool {
	if d.trying || d.faults.Full() {
		return false
	}
	trial, fresh := decoder{values: d.values, budget: d.budget, trying: true}, reflect.New(target.Type()).Elem()
	trial.value(node, fresh)
	if d.values = trial.values; len(trial.faults) > 0 {
		return false
	}
	target.Set(fresh)
	return true
}

func (d *decoder) expect(node *yaml.Node, kind yaml.Kind) bool {
	if node.Kind != kind {
		d.faultf(node, "found %s where %s belongs", shape(node.Kind), shape(kind))
	}
	return node.Kind == kind
}

// shape names a kind of node in a message.
type shape yaml.Kind

func (s shape) String() string {
	switch yaml.Kind(s) {
	case yaml.MappingNode:
		return "a set of fields ({name: a})"
	case yaml.SequenceNode:
		return "a list ([a, b])"
	default:
		return "a single value"
	}
}

func (d *decoder) scalar(node *yaml.Node, target reflect.Value) {
	switch text := node.Value; {
	case target.Kind() == reflect.String:
		target.SetString(text)
	case target.Kind() == reflect.Bool:
		switch strings.ToLower(text) {
		case "true", "yes", "on":
			target.SetBool(true)
		case "false", "no", "off":
			target.SetBool(false)
		default:
			d.faultf(node, "%q is neither true nor false", text)
		}
	case target.CanInt():
		whole, err := units.ParseWhole(text)
		switch {
		case err != nil:
			d.faultf(node, "%v", err)
		case target.OverflowInt(whole):
			d.faultf(node, "%s is too large", text)
		default:
			target.SetInt(whole)
		}
	case target.CanFloat():
		number, err := units.ParseNumber(text)
		if err != nil {
			d.faultf(node, "%v", err)
			return
		}
		target.SetFloat(number)
	default:
		d.faultf(node, "this field cannot be set from a file")
	}
}

// viaJSON decodes the few types, such as timestamps, that know only JSON.
func (d *decoder) viaJSON(node *yaml.Node, target json.Unmarshaler) {
	if err := JSON(node, target); err != nil {
		d.faultf(node, "%v", err)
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

func resolve(node *yaml.Node) *yaml.Node {
	if node.Kind == yaml.AliasNode && node.Alias != nil {
		return node.Alias
	}
	return node
}
