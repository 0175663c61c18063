package lqnfile

import (
	"strings"
	"testing"
)

func TestWithKeepsNothingOfAnEarlierReading(t *testing.T) {
	const text = "$n = [2, 0]\n$s = 1 / ($n + 1)\nG \"\" 1e-5 50 1 0.9 -1\nP 0\np p f\n-1\nT 0\nt u r u -1 p\nt t n e -1 p m $n\n-1\nE 0\ny u e 1 -1\ns e $s -1\n-1\n"
	first, err := Read([]byte(text), Settings{})
	if err != nil {
		t.Fatal(err)
	}
	zero, err := first.With(Settings{Variables: map[string]float64{"n": 0}})
	if err != nil || !strings.Contains(zero.Warnings.Error(), "means unlimited") {
		t.Fatal(zero, err)
	}
	if _, err := zero.With(Settings{Variables: map[string]float64{"n": 1.5}}); err == nil {
		t.Error("1.5 threads were taken")
	}
	three, err := zero.With(Settings{Variables: map[string]float64{"n": 3}})
	if err != nil {
		t.Fatal(err)
	}
	if server := three.Model.Tasks[1]; server.Threads != 3 || server.Entries[0].Phases[0].DemandSeconds != 0.25 || len(three.Warnings) > 0 || first.Model.Tasks[1].Threads != 2 {
		t.Errorf("got %+v with %v, after %+v", server, three.Warnings, first.Model.Tasks[1])
	}
}
