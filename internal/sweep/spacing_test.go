package sweep

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestARangeCalledDistinctLosesNoValueToRounding(t *testing.T) {
	random, distinct := rand.New(rand.NewPCG(1, 2)), 0
	for range 3000 {
		from := math.Round(math.Pow(10, 12*random.Float64()))
		s := spacing{from: from, to: from + math.Round(math.Pow(10, 6*random.Float64())), logarithmic: random.IntN(2) == 0, whole: random.IntN(2) == 0, points: 2 + random.IntN(30)}
		if random.IntN(2) == 0 {
			s.from, s.to = s.to, s.from
		}
		if err := s.divide(); err != nil {
			t.Fatal(err)
		}
		if s.distinct() {
			if distinct++; len(s.values()) != s.points {
				t.Errorf("%+v has %d values", s, len(s.values()))
			}
		}
	}
	if distinct < 500 {
		t.Errorf("only %d ranges were called distinct", distinct)
	}
}
