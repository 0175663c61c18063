// Package measurements reads a table of measurements, one row for each interval,
// from CSV as spreadsheets and dashboards export it.
package measurements

import (
	"math"
	"slices"
	"strings"

	"lqn.dev/operator/internal/textfile"
	"lqn.dev/operator/solver/fault"
)

const (
	// maxCells bounds the values that are kept.
	maxCells = 5_000_000
	// maxFaults bounds the report on a file that is wrong throughout.
	maxFaults = 10
)

// Unit is the sort of a column's values.
type Unit int

// The units. A Share is from 0 to 1, and may be written as a percentage.
// Cores are a Count that may also be written as Kubernetes does, such as 517m.
const (
	Count Unit = iota
	Share
	Seconds
	PerSecond
	Cores
)

// Quantity is something that a column may hold.
type Quantity struct {
	Name string
	Unit Unit
	// Aliases are other names for its column. One that two quantities share names neither.
	Aliases []string
}

// Table is the columns of a file that were recognized.
type Table struct {
	// Header is the line of the columns' names.
	Header int
	// Lines has the line of each row in the file. The rows are in order of time, where the file shows it.
	Lines []int
	// Columns has, by the quantity's name, a value for each row. A gap is NaN.
	Columns map[string][]float64
	// Warnings name each line and column that was left out, or read on a guess.
	Warnings fault.List
}

// reading is a file on its way to a Table.
type reading struct {
	*header
	rows     []row
	warnings fault.List
	// remarks has the lines of which each thing is to be said, and order those things as they came up.
	remarks map[string][]int
	order   []string
}

// Read reads the columns that are named for one of the quantities. An error is a fault.List.
func Read(data []byte, quantities []Quantity) (*Table, error) {
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, err
	}
	h, above, body := findHeader(string(text), newCatalog(quantities))
	r := &reading{header: h, remarks: map[string][]int{}}
	if err := r.recognize(); err != nil {
		return nil, err
	}
	if err := r.readRows(above, body); err != nil {
		return nil, err
	}
	if r.nameOtherColumns(); len(r.columns) == 0 {
		return nil, append(r.warnings, fault.Fault{At: fault.Place{Line: h.line}, Message: noColumns + quantities[0].Name})
	}
	r.dropLabelled()
	if err := r.readNumbers(); err != nil {
		return nil, err
	}
	r.dropSummaries()
	r.dropRepeats()
	r.sortByTime()
	return r.table()
}

// remark says something of a line, in one warning with the other lines of which it is said.
func (r *reading) remark(line int, message string) {
	if r.remarks[message] == nil {
		r.order = append(r.order, message)
	}
	r.remarks[message] = append(r.remarks[message], line)
}

func (r *reading) table() (*Table, error) {
	for _, message := range r.order {
		r.warnings = append(r.warnings, OnLines(r.remarks[message], message))
	}
	at := fault.Place{Line: r.line}
	if len(r.rows) == 0 {
		return nil, append(fault.List{{At: at, Message: "there are no measurements under the header; give one row for each interval"}}, r.warnings...)
	}
	t := &Table{Header: r.line, Columns: map[string][]float64{}}
	for _, row := range r.rows {
		t.Lines = append(t.Lines, row.line)
	}
	var faults fault.List
	for i, c := range r.columns {
		values := r.valuesOf(i)
		if !slices.ContainsFunc(values, isGiven) {
			r.warnings.Addf(at, "the column %q is empty", c.Name)
		} else if t.Columns[c.Name] = values; c.Unit == Share {
			r.checkShares(i, &faults)
		}
	}
	t.Warnings = r.warnings
	return t, faults.Err()
}

func isGiven(value float64) bool { return !math.IsNaN(value) }

func (r *reading) valuesOf(column int) []float64 {
	values := make([]float64, len(r.rows))
	for k, row := range r.rows {
		values[k] = row.values[column]
	}
	return values
}

// checkShares refuses a column that seems to be in percent, and does not say so.
func (r *reading) checkShares(i int, faults *fault.List) {
	const tooLarge = 1.2
	c, given := r.columns[i], 0
	var over []row
	for _, row := range r.rows {
		if row.scales[i] != 1 || strings.Contains(row.cell(c.position), "%") {
			return
		}
		if isGiven(row.values[i]) {
			given++
		}
		if row.values[i] > tooLarge {
			over = append(over, row)
		}
	}
	if 4*len(over) > given {
		faults.Addf(fault.Place{Line: over[0].line}, "%s: %g is not a share from 0 to 1; if the column is in percent, write %[2]g%% or end its name with (%%)", c.Name, over[0].values[i])
	}
}
