package fault

import (
	"strings"
	"testing"
	"unicode/utf8"
)

type counted struct{ formatted *int }

func (c counted) String() string {
	*c.formatted++
	return "wrong"
}

func TestAListCountsWhatItLeavesOut(t *testing.T) {
	var l, both List
	formatted := 0
	for line := 250; line > 0; line-- {
		l.Addf(Place{Line: line}, "%s", counted{&formatted})
	}
	if sorted := l.ByLine(); formatted != 100 || l.Count() != 250 || len(sorted) != 101 || sorted[0].At.Line != 151 || sorted[100].String() != "and 150 more, not listed" {
		t.Errorf("%d of %d were formatted:\n%v", formatted, l.Count(), sorted)
	}
	both.Add(l.First(10)...)
	both.Add(l...)
	if len(both) != 11 || both.Count() != 500 || l.Count() != 250 {
		t.Errorf("%d are listed of %d, and the original has %d", len(both), both.Count(), l.Count())
	}
}

func TestALongMessageKeepsItsAdvice(t *testing.T) {
	var l List
	long := strings.Repeat("é", 100_000)
	l.Addf(Place{Path: "spec." + long}, "there is no %q; declare it", long)
	if text := l.Error(); len(text) > 2*maxTextBytes+2 || !utf8.ValidString(text) || !strings.HasSuffix(text, `é"; declare it`) {
		t.Errorf("%d bytes: %s", len(text), text)
	}
}
