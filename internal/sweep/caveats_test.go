package sweep

import (
	"slices"
	"testing"
)

func TestCommonestCaveats(t *testing.T) {
	for _, c := range []struct {
		counts caveats
		want   []string
	}{
		{caveats{"Approximate.": 3, "Far out.": 1}, []string{"Approximate.", "At 1 of 3 points: Far out."}},
		{caveats{"Approximate.": 2, "5 states.": 1, "9 states.": 1}, []string{"At 2 of 3 points: Approximate."}},
	} {
		if got := c.counts.commonest(3); !slices.Equal(got, c.want) {
			t.Errorf("%v gives %q, want %q", c.counts, got, c.want)
		}
	}
}
