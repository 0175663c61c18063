package measurements

// The header is found by its content: it is the first line that names the most
// quantities, whatever the separator, and whatever titles come before it.

import (
	"slices"
	"strings"
	"unicode"

	"lqn.dev/operator/solver/fault"
)

const (
	// headerWithin is how many lines may precede the header.
	headerWithin = 100
	// maxNamed bounds the unknown columns that are named, each after a search for its nearest match.
	maxNamed  = 20
	noColumns = "no column is named for a figure of the model; the header needs paths of the status, such as "
)

// column is a recognized column.
type column struct {
	Quantity
	position int
	// scale converts a number that has no unit of its own.
	scale   float64
	hasUnit bool
}

type header struct {
	catalog   catalog
	line      int
	separator rune
	// cells leaves out empty ones at the end, and width counts them.
	cells   []string
	width   int
	columns []column
	// labels are the positions of the columns that give a row's time or name.
	labels []int
}

// findHeader returns the header, and the text before and after it.
func findHeader(text string, quantities catalog) (best *header, above, body string) {
	separators := []rune{',', ';', '\t', '|'}
	best, bestScore := &header{catalog: quantities, line: 1, separator: ','}, 0
	for line, rest := 1, text; line <= headerWithin && rest != ""; line++ {
		var content string
		before := text[:len(text)-len(rest)]
		content, rest, _ = strings.Cut(rest, "\n")
		if declared := declaredSeparator(content); declared != "" {
			if separator := []rune(declared)[0]; strings.ContainsRune(",;\t|:~^", separator) {
				separators = []rune{separator}
			}
			continue
		}
		for _, separator := range separators {
			cells, err := newReader(strings.TrimLeft(content, "#"), separator).Read()
			if err != nil {
				continue
			}
			h := &header{catalog: quantities, line: line, separator: separator, width: len(cells), cells: trimCells(cells)}
			if score := h.score(); score > bestScore {
				best, above, body, bestScore = h, before, rest, score
			}
		}
	}
	return best, above, body
}

// declaredSeparator returns what follows sep= on a line, as Excel reads it, or nothing.
func declaredSeparator(line string) string {
	if declared, ok := strings.CutPrefix(strings.ToLower(strings.Trim(line, `" `)), "sep="); ok {
		return declared
	}
	return ""
}

// score says how much a line looks like the header. Where no name is right, paths with a slip in them count.
func (h *header) score() int {
	score := 0
	for _, cell := range h.cells {
		if _, _, ok := h.catalog.find(cell); ok {
			score += 1 << 20
		} else if !strings.ContainsAny(cell, ",;\t|") && strings.IndexFunc(cell, unicode.IsLetter) == 0 {
			score += 1 + strings.Count(cell, ".")
		}
	}
	return score
}

// recognize finds the columns of the quantities.
func (r *reading) recognize() error {
	var faults fault.List
	at, seen := fault.Place{Line: r.line}, map[string]int{}
	for position, cell := range r.cells {
		q, unit, ok := r.catalog.find(cell)
		if !ok || len(faults) == maxFaults {
			continue
		}
		scale, err := q.Unit.scale(unit)
		c := column{Quantity: q, position: position, scale: scale, hasUnit: unit != ""}
		i, again := seen[q.Name]
		switch {
		case err != nil:
			faults.Addf(at, "the column %q: %v", cell, err)
		case !again:
			seen[q.Name], r.columns = len(r.columns), append(r.columns, c)
		case !r.isAlias(c) && !r.isAlias(r.columns[i]):
			faults.Addf(at, "two columns are named %q; keep one", q.Name)
		default:
			if !r.isAlias(c) {
				c, r.columns[i] = r.columns[i], c
			}
			r.warnings.Addf(at, "the column %q is left out, since %q gives %s", r.cells[c.position], r.cells[r.columns[i].position], q.Name)
		}
	}
	return faults.Err()
}

func (h *header) isAlias(c column) bool {
	name, _ := splitName(h.cells[c.position])
	return loose(name) != loose(c.Name)
}

// nameOtherColumns finds those that label the rows, and warns of those that are nothing at all.
func (r *reading) nameOtherColumns() {
	at, unknown := fault.Place{Line: r.line}, 0
	for position := range r.width {
		name := row{cells: r.cells}.cell(position)
		if _, _, known := r.catalog.find(name); known {
			continue
		}
		empty := !slices.ContainsFunc(r.rows, func(row row) bool { return row.cell(position) != "" })
		if empty && name == "" {
			continue
		}
		if r.isLabel(position, name) {
			r.labels = append(r.labels, position)
			continue
		}
		if unknown++; unknown > maxNamed {
			continue
		}
		if name == "" {
			r.warnings.Addf(at, "column %d has values and no name, and is left out", position+1)
			continue
		}
		hint := ""
		if nearest := r.catalog.nearest(name); nearest != "" {
			hint = "; the nearest is " + nearest
		}
		r.warnings.Addf(at, "the column %q matches nothing in the model, and is left out%s", name, hint)
	}
	if unknown > maxNamed {
		r.warnings.Addf(at, "%d more columns match nothing in the model", unknown-maxNamed)
	}
}
