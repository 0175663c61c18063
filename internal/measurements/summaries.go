package measurements

// A spreadsheet's totals and averages look like intervals. They are known by their
// labels, by lacking the time that the other rows have, or by their values.

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

const (
	// sameSum is how far rounding may take a total from the sum of the rounded numbers.
	sameSum = 0.01
	// fewestSummed is the fewest rows whose sum a row with no label is taken for: 10, 20, 30 is a common load test.
	fewestSummed = 3
)

var summaryLabel = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(?i)^[^\pL\d]*(grand |sub-?|sous-)?(` + strings.Join([]string{
		`totals?|sums?|summary|overall|mean|averages?|avg|median|min(imum)?|max(imum)?|std\.? ?dev|stdev|std|count|Σ|∑|Ø|⌀`,
		`(zwischen|gesamt)?(summe|ergebnis)|(ins)?gesamt|mittel(wert)?|durchschnitt|somme|moyenne|médiane`,
		`suma|soma|somma|totale|totales|promedio|m[eé]dia|m[aá]ximo|m[ií]nimo|massimo|totaal|som|gemiddelde?|summa|totalt|medel|razem|średnia|celkem|průměr`,
		`toplam|ortalama|yhteensä|итого|всего|сумма|среднее|合计|总计|合計|総計|總計|平均值?|最大值?|最小值?|합계|평균`,
	}, "|") + `)($|[^\pL])`)
})

// drop leaves out some rows, with a remark.
func (r *reading) drop(is func(row) bool, message string) {
	r.rows = slices.DeleteFunc(r.rows, func(row row) bool {
		if !is(row) {
			return false
		}
		r.remark(row.line, message)
		return true
	})
}

// summaryIn returns the label that makes a row a summary, or nothing.
func (r *reading) summaryIn(row row) string {
	for position, cell := range row.cells {
		// Beside a time, a note such as "max load" names a stage of a test.
		if number, _ := split(cell); number == "" && summaryLabel().MatchString(cell) && (position == 0 || slices.Contains(r.labels, position) || !r.hasTime(row)) {
			return cell
		}
	}
	return ""
}

// dropLabelled leaves out the rows whose labels show that they are not intervals.
func (r *reading) dropLabelled() {
	labels, words := make(map[int]string), map[string]int{}
	word := func(label string) string { return strings.TrimRight(label, "0123456789 ") }
	for _, row := range r.rows {
		if label := r.summaryIn(row); label != "" {
			labels[row.line] = label
			words[word(label)]++
		}
	}
	all, timed := len(r.rows), r.isTimed()
	r.rows = slices.DeleteFunc(r.rows, func(row row) bool {
		switch label := labels[row.line]; {
		case label != "" && (2*words[word(label)] <= all || all == 1): // most rows may be "min 1", "min 2", or of a service named media
			r.remark(row.line, fmt.Sprintf("the row %q is taken for a summary of the intervals, and is left out", word(label)))
		case timed && !r.hasTime(row) && strings.ContainsFunc(r.label(row), unicode.IsLetter) && !isGap(r.label(row)):
			r.remark(row.line, "the row has words where the others have a time, and is left out; give it a time if it is an interval")
		default:
			return false
		}
		return true
	})
}

// dropSummaries leaves out the rows whose values show that they are not intervals.
func (r *reading) dropSummaries() {
	const message = "the row has no time, and its values are the %s of the other rows', so it is left out"
	timed := r.isTimed()
	for _, last := range []bool{true, false} {
		if len(r.rows) <= fewestSummed {
			break
		}
		end, others := 0, r.rows[1:]
		if last {
			end, others = len(others), r.rows[:len(others)]
		}
		summary, line := r.summarize(others), r.rows[end].line
		switch kind := summary.kindOf(r.rows[end]); {
		case kind == sums && !timed:
			r.drop(func(row row) bool { return row.line == line }, fmt.Sprintf(message, sums))
		case kind == sums && r.hasTime(r.rows[end]):
			r.remark(line, "the row's values are the sums of the other rows', but it has a time, so it is taken for an interval; delete it if it is a total")
		case kind == means && !timed && summary.vary():
			r.remark(line, "the row's values are the means of the other rows', and it is taken for an interval; delete it if it is an average")
		}
	}
	if !timed || !slices.ContainsFunc(r.rows, func(row row) bool { return !r.hasTime(row) }) {
		return
	}
	whole := r.summarize(slices.DeleteFunc(slices.Clone(r.rows), func(row row) bool { return !r.hasTime(row) }))
	var kept, block []row
	for _, row := range r.rows {
		if r.hasTime(row) {
			kept, block = append(kept, row), append(block, row)
			continue
		}
		kind := whole.kindOf(row)
		if kind == "" && len(block) > 1 && r.summarize(block).kindOf(row) == sums {
			kind = "subtotals"
		}
		if block = nil; kind != "" {
			r.remark(row.line, fmt.Sprintf(message, kind))
		} else {
			r.remark(row.line, "the row has no time, unlike the others, and is taken for an interval")
			kept = append(kept, row)
		}
	}
	r.rows = kept
}

// statistics has, by column, each kind of summary of some rows.
type statistics []map[string]float64

const sums, means, maxima, minima = "sums", "means", "maxima", "minima"

func (r *reading) summarize(rows []row) statistics {
	all := make(statistics, len(r.columns))
	for i := range all {
		count, sum, least, most := 0.0, 0.0, math.Inf(1), math.Inf(-1)
		for _, row := range rows {
			if value := row.values[i]; isGiven(value) {
				count, sum, least, most = count+1, sum+value, min(least, value), max(most, value)
			}
		}
		all[i] = map[string]float64{sums: sum, means: sum / count, maxima: most, minima: least}
	}
	return all
}

// vary says whether the rows differ so much that one would seldom be their mean by chance.
func (s statistics) vary() bool {
	return slices.ContainsFunc(s, func(column map[string]float64) bool { return column[maxima] > 2*column[minima] })
}

// kindOf returns the kind of summary that a row is, or nothing. A row of sums may have the means of what does not add up.
func (s statistics) kindOf(row row) string {
	for _, kind := range []string{sums, means, maxima, minima} {
		matched, all := false, true
		for i, value := range row.values {
			is := func(kind string) bool { return math.Abs(value-s[i][kind]) <= sameSum*math.Abs(value) }
			matched = matched || is(kind) && value != 0 && s[i][maxima] > 0 && (kind != sums || !is(maxima))
			all = all && (!isGiven(value) || is(kind) || kind == sums && value >= s[i][minima] && value <= s[i][maxima])
		}
		if matched && all {
			return kind
		}
	}
	return ""
}
