package diagnosis_test

import (
	"math"
	"slices"
	"testing"

	"lqn.dev/operator/solver/diagnosis"
	"lqn.dev/operator/solver/model"
)

// reentered has four clients of a pool whose entry takes a second thread, which calls a database.
func reentered(threads int, delay, dbDemand float64) *model.Model {
	m := system(4, 0.1,
		service{name: "pool", threads: threads, delay: delay, calls: []string{"inner"}},
		service{name: "db", threads: model.Unlimited, cores: 1, demand: dbDemand})
	m.Tasks[1].Entries = append(m.Tasks[1].Entries, model.Entry{Name: "inner", Phases: []model.Activity{activity("", 0, delay, "db")}})
	return m
}

func TestBottleneckBeneathAPoolThatCallsItself(t *testing.T) {
	m := reentered(20, 0.01, 1)
	finding := diagnosis.Bottleneck(m, solveExactly(t, m))
	if finding.Name != "db" || !slices.Contains(finding.HoldsUp, "pool") {
		t.Errorf("a slow database gives %+v", finding)
	}
	m = reentered(5, 1, 0.01)
	if finding = diagnosis.Bottleneck(m, solveExactly(t, m)); finding.Name != "pool" {
		t.Errorf("a small pool gives %+v", finding)
	}
}

func TestBoundsAndBreakdownOfAPoolThatCallsItself(t *testing.T) {
	m := reentered(5, 1, 0.01)
	// A request holds one thread for 2.01 s, and another for 1.01 s of those.
	if b := diagnosis.Bounds(m)[0]; math.Abs(b.LeastSeconds-2.01) > 1e-9 || math.Abs(b.MostPerSecond-5/3.02) > 1e-9 {
		t.Errorf("the bounds are %+v", b)
	}
	result := solveExactly(t, m)
	total := diagnosis.Breakdown(m, result, 0)[0].Total()
	waits := result.Entries[1].WaitSeconds + result.Entries[2].WaitSeconds
	if math.Abs(total.DelaySeconds-2) > 1e-6 || math.Abs(total.ThreadWaitSeconds-waits) > 1e-6 {
		t.Errorf("the time goes to %+v, want delays of 2 s and waits of %g s", total, waits)
	}
}
