package release

import (
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
)

// Facts are statements of one line each, such as "flag: lqn solve --output".
// A release's facts must all be facts of every later one.
type Facts map[string]bool

// Addf adds a fact.
func (f Facts) Addf(format string, args ...any) { f[fmt.Sprintf(format, args...)] = true }

// AddKeys adds a fact for the path of every key in decoded JSON.
func (f Facts) AddKeys(prefix string, value any) {
	switch value := value.(type) {
	case map[string]any:
		for key, child := range value {
			f.Addf("%s.%s", prefix, key)
			f.AddKeys(prefix+"."+key, child)
		}
	case []any:
		for _, item := range value {
			f.AddKeys(prefix+"[]", item)
		}
	}
}

// Sorted lists the facts.
func (f Facts) Sorted() []string { return slices.Sorted(maps.Keys(f)) }

// Text is the form in which a record keeps the facts.
func (f Facts) Text() []byte { return []byte(strings.Join(f.Sorted(), "\n") + "\n") }

// Without lists the facts that others lacks.
func (f Facts) Without(others Facts) []string {
	return slices.DeleteFunc(f.Sorted(), func(fact string) bool { return others[fact] })
}

// Facts reads SurfaceFile or MetricsFile.
func (r Record) Facts(file string) (Facts, error) {
	facts, err := ReadFacts(r.Path(file))
	if err == nil && len(facts) == 0 {
		err = fmt.Errorf("%s is empty", r.Path(file))
	}
	return facts, err
}

// ReadFacts passes over empty lines, and comments that begin with #.
func ReadFacts(path string) (Facts, error) {
	text, err := os.ReadFile(path)
	facts := Facts{}
	for line := range strings.Lines(string(text)) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			facts[line] = true
		}
	}
	return facts, err
}
