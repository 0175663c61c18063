package workflow

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"lqn.dev/operator/solver/model"
)

// Two exponential steps in a row take an Erlang time, and so do several rounds of them.
func TestIntervalsCoverTheTruth(t *testing.T) {
	const runs, fewest = 100, 87 // of 100 honest intervals, fewer cover once in 2,000 tries
	for _, rounds := range []int{1, 3} {
		m := &Model{MaxConcurrent: model.Unlimited, Rounds: rounds, Steps: []Step{
			{Name: "a", Copies: 1, DelaySeconds: 1, CV2: 1}, {Name: "b", After: []string{"a"}, Copies: 1, DelaySeconds: 1, CV2: 1},
		}}
		p95, covered := distuv.Gamma{Alpha: float64(2 * rounds), Beta: 1}.Quantile(0.95), [3]int{}
		for seed := range uint64(runs) {
			r, err := Simulate(t.Context(), m, Settings{Seed: seed, Precision: 0.07, Percents: []float64{95}})
			if err != nil {
				t.Fatal(err)
			}
			step, sure, tail := r.Steps[1], r.StepHalfWidths[1], r.Percentiles[0]
			for i, f := range [][3]float64{{step.StartSeconds, sure.Start, 1}, {step.FinishSeconds, sure.Finish, 2}, {tail.Seconds, tail.HalfWidth, p95}} {
				if math.Abs(f[0]-f[2]) <= f[0]*f[1] && f[1] < 0.4 {
					covered[i]++
				}
			}
		}
		if min(covered[0], covered[1], covered[2]) < fewest {
			t.Errorf("%d rounds: of %d narrow intervals, %v cover the start, the finish and p95; want about 95", rounds, runs, covered)
		}
	}
}
