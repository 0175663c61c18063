package measurements

// 1.200 and 1,200 can each mean two things. The other numbers of the column decide
// by their marks. Failing that, the other columns' marks and the size of the column's
// other numbers decide, unless they disagree.

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"lqn.dev/operator/solver/fault"
)

// nearSize is the factor within which a number is like the others of its column. Its two readings are a thousand apart.
const nearSize = 10

// marks is what the numbers of a column show.
type marks struct {
	point, comma bool
	// doubtful are the rows whose numbers can be read in two ways.
	doubtful []row
}

// only returns the one decimal mark that is shown, or noMark.
func (m marks) only() byte {
	switch {
	case m.point == m.comma:
		return noMark
	case m.point:
		return '.'
	}
	return ','
}

func (r *reading) marksOf(c column) marks {
	var m marks
	for _, row := range r.rows {
		number, _ := split(row.cell(c.position))
		mark := decimalMark(number)
		if mark == noMark && strings.ContainsAny(number, ".,") {
			m.doubtful = append(m.doubtful, row)
		}
		m.point, m.comma = m.point || mark == '.', m.comma || mark == ','
	}
	return m
}

// readNumbers gives each row its values, and leaves out the rows that have none.
func (r *reading) readNumbers() error {
	var faults fault.List
	var file marks
	own := make([]marks, len(r.columns))
	for i, c := range r.columns {
		own[i] = r.marksOf(c)
		file.point, file.comma = file.point || own[i].point, file.comma || own[i].comma
	}
	decided := make([]byte, len(r.columns))
	for i := range r.columns {
		if len(own[i].doubtful) > 0 && len(faults) < maxFaults {
			decided[i] = r.decideMark(i, own[i], file.only(), &faults)
		}
	}
	if len(faults) > 0 {
		return faults
	}
	for k := range r.rows {
		row := &r.rows[k]
		row.values = make([]float64, len(r.columns))
		for i, c := range r.columns {
			var err error
			if row.values[i], err = c.Unit.parse(row.cell(c.position), row.scales[i], decided[i]); err != nil {
				if faults.Addf(fault.Place{Line: row.line}, "%s: %v", c.Name, err); len(faults) == maxFaults {
					return faults
				}
			}
		}
	}
	r.drop(func(row row) bool { return !slices.ContainsFunc(row.values, isGiven) }, "the row has no measurements, and is left out")
	return faults.Err()
}

// decideMark returns the decimal mark for a column's doubtful numbers.
func (r *reading) decideMark(i int, own marks, inFile byte, faults *fault.List) byte {
	if mark := own.only(); mark != noMark {
		return mark
	}
	c, first := r.columns[i], own.doubtful[0]
	cell := first.cell(c.position)
	written := cell[strings.IndexAny(cell, ".,")]
	name := map[byte]string{'.': "point", ',': "comma"}[written]
	mark, reason := r.markBySize(i, own.doubtful), "the size of the column's other numbers suggests"
	switch {
	case c.Unit == Share: // which is never in the thousands
		return written
	case own.point && own.comma, mark != noMark && inFile != noMark && mark != inFile:
		mark = noMark
	case inFile != noMark:
		return inFile
	case mark == noMark && written == '.' && r.separator == ',': // where commas mark decimals, they do not part cells
		mark, reason = '.', "nothing in the file suggests otherwise"
	}
	if mark == noMark {
		faults.Addf(fault.Place{Line: first.line}, "%s: the %s in %q could mark decimals or thousands; write thousands with nothing, and decimals with a point and other than three digits",
			c.Name, name, cell)
		return noMark
	}
	meaning := "thousands"
	if mark == written {
		meaning = "decimals"
	}
	message := fmt.Sprintf("%s: the %s in %q could mark decimals or thousands, and is read as marking %s, as %s", c.Name, name, cell, meaning, reason)
	for _, row := range own.doubtful {
		r.remark(row.line, message)
	}
	return mark
}

// markBySize returns the one decimal mark that puts a doubtful number near the others of its column, or noMark.
func (r *reading) markBySize(i int, doubtful []row) byte {
	c, least, most := r.columns[i], math.Inf(1), 0.0
	for _, row := range r.rows {
		cell := row.cell(c.position)
		if value, err := c.Unit.parse(cell, row.scales[i], noMark); err == nil && value > 0 && !strings.ContainsAny(cell, ".,") {
			least, most = min(least, value), max(most, value)
		}
	}
	fits := func(mark byte) bool {
		return slices.ContainsFunc(doubtful, func(row row) bool {
			value, err := c.Unit.parse(row.cell(c.position), row.scales[i], mark)
			return err == nil && value > least/nearSize && value < most*nearSize
		})
	}
	return marks{point: fits('.'), comma: fits(',')}.only()
}
