package measurements

// The lines of a file: which are rows of measurements, and which are titles, remarks,
// units or the header again. Each that is left out is named, unless it is blank.

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"lqn.dev/operator/solver/fault"
)

// row is one record of the file, with its cells trimmed.
type row struct {
	line  int
	cells []string
	// scales and values are by recognized column. A scale converts a number that has no unit of its own.
	scales, values []float64
}

func (r row) cell(position int) string {
	if position < len(r.cells) {
		return r.cells[position]
	}
	return ""
}

func newReader(text string, separator rune) *csv.Reader {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, true, separator != '\t'
	return reader
}

func trimCells(cells []string) []string {
	for i := range cells {
		cells[i] = strings.Trim(cells[i], " \t\n\u00a0\u200b\ufeff\"'\x1a")
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// readRows keeps the records under the header that may be intervals.
func (r *reading) readRows(above, body string) error {
	var faults fault.List
	scales := make([]float64, len(r.columns))
	for i, c := range r.columns {
		scales[i] = c.scale
	}
	scales = r.readTitles(above, scales, &faults)
	idleUnits := 0 // the line of a row of units that has changed the scales, and that no row has followed
	for reader := newReader(body, r.separator); len(faults) == 0; {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return fault.List{{Message: "this is not CSV: " + err.Error()}}
		}
		line, _ := reader.FieldPos(0)
		width, next := len(cells), row{line: r.line + line, cells: trimCells(cells), scales: scales}
		at, units := fault.Place{Line: next.line}, r.unitsIn(next, len(r.rows) == 0)
		switch {
		case len(next.cells) == 0:
		case r.spansRows(next.cells):
			faults.Addf(at, "a quote opens here and does not close on the line, so that rows run together; close it")
		case r.isHeader(next, &faults):
			r.remark(next.line, "the header is repeated here, and is left out")
		case units != nil:
			before := scales
			if scales = r.applyUnits(at, units, scales, &faults); len(r.rows) > 0 && !slices.Equal(before, scales) {
				idleUnits = next.line
			}
		case isRemark(next.cells):
			r.remark(next.line, "this line is taken for a comment, and is left out")
		case len(next.cells) > r.width:
			faults.Addf(at, "the row has %d cells, and the header %d; if numbers have commas in them, quote them or separate the cells with semicolons", len(next.cells), r.width)
		case (len(r.rows)+1)*max(len(r.columns), 1) > maxCells:
			faults.Addf(at, "the file has more than the limit of %d values; use longer intervals", maxCells)
		default:
			if width < len(r.cells) {
				r.remark(next.line, fmt.Sprintf("the row has fewer cells than the header's %d, and the missing ones are taken to be the last", len(r.cells)))
			}
			r.rows, idleUnits = append(r.rows, next), 0
		}
	}
	if idleUnits > 0 && len(faults) == 0 {
		faults.Addf(fault.Place{Line: idleUnits}, "a row of units applies to the rows below it, and there are none; move it to just under the header")
	}
	return faults.Err()
}

// readTitles names the lines above the header, and returns the scales with any units that they give.
func (r *reading) readTitles(above string, scales []float64, faults *fault.List) []float64 {
	for i, line := range strings.Split(above, "\n") {
		cells, err := newReader(line, r.separator).Read()
		if cells = trimCells(cells); err != nil || len(cells) == 0 || declaredSeparator(line) != "" {
			continue
		}
		if units := r.unitsIn(row{cells: cells}, false); units != nil && len(cells) > 1 {
			scales = r.applyUnits(fault.Place{Line: i + 1}, units, scales, faults)
		} else {
			r.remark(i+1, "this line is above the header, and is left out as a title")
		}
	}
	return scales
}

// applyUnits returns the scales of the rows that follow a row of units.
func (r *reading) applyUnits(at fault.Place, units []string, scales []float64, faults *fault.List) []float64 {
	scales = slices.Clone(scales)
	for i, c := range r.columns {
		switch scale, err := c.Unit.scale(units[i]); {
		case units[i] == "" || len(*faults) == maxFaults:
		case err != nil:
			faults.Addf(at, "%s: in this row of units, %v", c.Name, err)
		case c.hasUnit && scale != c.scale:
			faults.Addf(at, "the unit %q contradicts the column's name, %q; keep one", units[i], r.cells[c.position])
		default:
			scales[i] = scale
		}
	}
	return scales
}

// isHeader recognizes the header of a file that was joined on. It must have the same columns, in the same units.
func (r *reading) isHeader(next row, faults *fault.List) bool {
	var named, same int
	for position, cell := range next.cells {
		if number, _ := split(cell); number != "" {
			continue
		}
		if q, unit, ok := r.catalog.find(strings.TrimLeft(cell, "# ")); ok && strings.Contains(cell, ".") {
			named++
			if first, firstUnit, _ := r.catalog.find(row{cells: r.cells}.cell(position)); first.Name == q.Name && firstUnit == unit {
				same++
			}
		}
	}
	if same < named && !isRemark(next.cells) {
		faults.Addf(fault.Place{Line: next.line}, "this header differs from that on line %d; give all the rows the same columns and units", r.line)
	}
	return same > 0 || slices.Equal(next.cells, r.cells)
}

// spansRows says whether a cell has swallowed what looks like a whole row.
func (h *header) spansRows(cells []string) bool {
	return slices.ContainsFunc(cells, func(cell string) bool {
		_, rest, found := strings.Cut(cell, "\n")
		return found && strings.Count(rest, string(h.separator)) >= len(h.cells)-1
	})
}

// isRemark recognizes a comment, or a line of prose such as a footer.
func isRemark(cells []string) bool {
	first := cells[0]
	if isGap(first) {
		return false
	}
	comment := strings.HasPrefix(first, "#") || strings.HasPrefix(first, "//")
	return comment || len(cells) == 1 && !strings.ContainsAny(first[:1], "0123456789.,+-")
}

// OnLines is a warning at the first of some lines, which the message describes, that names the others too.
func OnLines(lines []int, message string) fault.Fault {
	if len(lines) > 1 {
		message += "; likewise on " + NameLines(lines[1:])
	}
	return fault.Fault{At: fault.Place{Line: lines[0]}, Message: message}
}

// NameLines names at least one line, as in "lines 2 to 9, 12 and 15".
func NameLines(lines []int) string {
	const mostNamed = 50 // beyond which nobody reads on
	lines = slices.Sorted(slices.Values(lines))
	var names []string
	for first := 0; first < len(lines); first++ {
		if len(names) == mostNamed {
			names = append(names, fmt.Sprint(len(lines)-first, " more"))
			break
		}
		name, last := strconv.Itoa(lines[first]), first
		for last+1 < len(lines) && lines[last+1] == lines[last]+1 {
			last++
		}
		if last > first+1 {
			name, first = fmt.Sprint(name, " to ", lines[last]), last
		}
		names = append(names, name)
	}
	switch last := len(names) - 1; {
	case len(lines) == 1:
		return "line " + names[0]
	case last == 0:
		return "lines " + names[0]
	default:
		return "lines " + strings.Join(names[:last], ", ") + " and " + names[last]
	}
}
