package measurements

// The names by which a column may be known.

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/cases"

	"lqn.dev/operator/internal/suggest"
)

// catalog finds quantities by name: exactly, or else loosely, or else by an alias.
type catalog struct {
	names                   []string
	exact, loosely, aliases map[string]Quantity
}

func fold(name string) string { return cases.Fold().String(name) }

// loose leaves out letter case and what parts the words of a name, so that "DB Host" is "db-host".
func loose(name string) string {
	return strings.Map(func(r rune) rune {
		if r == '-' || r == '_' || unicode.IsSpace(r) {
			return -1
		}
		return r
	}, fold(name))
}

// looser leaves out the dots too, so that the alias app.pods is also app_pods.
func looser(name string) string { return strings.ReplaceAll(loose(name), ".", "") }

func newCatalog(quantities []Quantity) catalog {
	c := catalog{exact: map[string]Quantity{}, loosely: map[string]Quantity{}, aliases: map[string]Quantity{}}
	add := func(to map[string]Quantity, key string, q Quantity) {
		if other, taken := to[key]; taken && other.Name != q.Name {
			q = Quantity{}
		}
		to[key] = q
	}
	for _, q := range quantities {
		c.names, c.exact[q.Name] = append(c.names, q.Name), q
		add(c.loosely, loose(q.Name), q)
		for _, alias := range q.Aliases {
			add(c.aliases, looser(alias), q)
		}
	}
	return c
}

// splitName divides a cell of the header into a name and any unit that follows it.
func splitName(cell string) (name, unit string) {
	name = cell
	if i := strings.LastIndexAny(cell, "(["); i > 0 && strings.ContainsAny(cell[len(cell)-1:], ")]") {
		name, unit = cell[:i], cell[i+1:len(cell)-1]
	} else if before, found := strings.CutSuffix(cell, "%"); found {
		name, unit = before, "%"
	}
	name = strings.TrimSpace(name)
	if first, rest, _ := strings.Cut(strings.TrimPrefix(name, "."), "."); strings.EqualFold(first, "status") || strings.EqualFold(first, "spec") {
		name = rest
	}
	return name, strings.TrimSpace(unit)
}

// find returns the quantity that a cell of the header names, and any unit that follows the name.
func (c catalog) find(cell string) (q Quantity, unit string, ok bool) {
	name, unit := splitName(cell)
	if q, ok = c.exact[name]; !ok {
		if q, ok = c.loosely[loose(name)]; !ok {
			q = c.aliases[looser(name)]
		}
	}
	return q, unit, q.Name != ""
}

// nearest returns the name that a slip most likely meant, or else the one that shares the most words with it.
func (c catalog) nearest(cell string) string {
	if name := suggest.Nearest(cell, c.names); name != "" {
		return name
	}
	words := strings.FieldsFunc(fold(cell), func(r rune) bool { return strings.ContainsRune(". _-", r) })
	best, most := "", 0
	for _, name := range c.names {
		folded, shared := fold(name), 0
		for _, word := range words[:min(len(words), 8)] {
			if strings.Contains(folded, word) || slices.ContainsFunc(c.exact[name].Aliases, func(alias string) bool { return strings.HasSuffix(alias, "."+word) }) {
				shared += len(word)
			}
		}
		if shared > most {
			best, most = name, shared
		}
	}
	return best
}
