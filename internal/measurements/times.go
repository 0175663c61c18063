package measurements

// A row's label, which is usually its time, is no measurement. It shows which rows
// are intervals, which are given twice, and which came last.

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

var (
	timeName = sync.OnceValue(func() *regexp.Regexp {
		const word = `(time(stamp)?|date|day|hour|minute|interval|period|epoch|unix|utc|ms|s|start|end|from|to|t|ts|when|(uhr)?zeit(punkt|stempel)?|datum|heure|fecha|hora)`
		return regexp.MustCompile(`(?i)^[\W_]*(` + word + `[\W_]*)+$`)
	})
	timeValue = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^\d{1,4}([-/.]\d{1,4}){2}|\d:\d\d`) })
)

// firstEpoch is a number of seconds since 1970 that no count of minutes or rows reaches.
const firstEpoch = 1e9

// isLabel says whether a column gives the rows' times or names, and is no measurement under a wrong name.
func (r *reading) isLabel(position int, name string) bool {
	bare, _ := splitName(name)
	if timeName().MatchString(bare) {
		return true
	}
	var given, times, words int
	for _, row := range r.rows {
		cell := row.cell(position)
		if isGap(cell) {
			continue
		}
		given++
		number, _ := split(cell)
		if value, _ := strconv.ParseFloat(cell, 64); value >= firstEpoch || timeValue().MatchString(cell) {
			times++
		} else if number == "" {
			words++
		}
	}
	counts := slices.Contains([]string{"", "#", "no", "nr", "id", "index", "row", "run", "step", "sample", "test"}, fold(bare))
	return 2*times > given || position == 0 && !strings.Contains(name, ".") && (2*words > given || counts)
}

// label joins a row's date and time, or whatever else labels it.
func (r *reading) label(row row) string {
	var parts []string
	for _, position := range r.labels {
		parts = append(parts, row.cell(position))
	}
	return strings.TrimSpace(strings.Join(parts, " "))
}

func (r *reading) hasTime(row row) bool {
	return slices.ContainsFunc(r.labels, func(position int) bool {
		cell := row.cell(position)
		_, err := strconv.ParseFloat(cell, 64)
		return err == nil || timeValue().MatchString(cell)
	})
}

// isTimed says whether it is the rule for a row to have a time.
func (r *reading) isTimed() bool {
	timed := 0
	for _, row := range r.rows {
		if r.hasTime(row) {
			timed++
		}
	}
	return 2*timed > len(r.rows) && timed > 1
}

// dropRepeats leaves out the rows that overlapping exports give twice, and warns of other rows that share a time.
func (r *reading) dropRepeats() {
	seen := make(map[string][]string, len(r.rows))
	r.rows = slices.DeleteFunc(r.rows, func(row row) bool {
		label := r.label(row)
		earlier, again := seen[label]
		switch seen[label] = row.cells; {
		case !again || !r.hasTime(row):
		case slices.Equal(earlier, row.cells):
			r.remark(row.line, "the row repeats an earlier one, with the same time and values, and is left out")
			return true
		default:
			r.remark(row.line, "the row has the time of an earlier one, and is taken for an interval of its own; if such rows are for single replicas, add them up")
		}
		return false
	})
}

// instant is a label as a number that grows with time. Unless it is dated, it may wrap round, as the time of day does.
type instant struct {
	value float64
	dated bool
}

// sortByTime puts dated rows in order, and turns round any others that run from the newest to the oldest.
func (r *reading) sortByTime() {
	instants := r.instants()
	if instants == nil {
		return
	}
	earlier := func(a, b row) int { return cmp.Compare(instants[a.line].value, instants[b.line].value) }
	if instants[r.rows[0].line].dated || slices.IsSortedFunc(r.rows, func(a, b row) int { return earlier(b, a) }) {
		slices.SortStableFunc(r.rows, earlier)
	}
}

// instants returns the rows' times by line, or nil unless one form reads them all.
func (r *reading) instants() map[int]instant {
	if len(r.rows) == 0 || len(r.labels) == 0 {
		return nil
	}
	forms := []func(string) (instant, error){func(label string) (instant, error) {
		value, err := strconv.ParseFloat(label, 64)
		return instant{value, value >= firstEpoch}, err
	}}
	for _, date := range []string{"2006-01-02", "2006/1/2", "2.1.2006", "1/2/2006", "2/1/2006", "Jan 2, 2006", "2 Jan 2006", ""} {
		for _, clock := range []string{"T15:04:05Z07:00", "T15:04:05", "T15:04", " 15:04:05Z07:00", " 15:04:05", " 15:04", " 3:04:05 PM", " 3:04 PM", ""} {
			forms = append(forms, func(label string) (instant, error) {
				t, err := time.Parse(strings.TrimSpace(date+clock), label)
				// Which of 1/2 is the month is not known, so such dates count only if they are in order already.
				return instant{float64(t.UnixMilli()), date != "" && !strings.HasSuffix(date, "/2006")}, err
			})
		}
	}
	for _, form := range forms {
		instants := map[int]instant{}
		if !slices.ContainsFunc(r.rows, func(row row) (unread bool) {
			var err error
			instants[row.line], err = form(r.label(row))
			return err != nil
		}) {
			return instants
		}
	}
	return nil
}
