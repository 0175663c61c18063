package workflow

// The 95% intervals of a simulation's figures. Rounds are independent, so the textbook ones hold.

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"

	"lqn.dev/operator/solver/internal/batch"
)

// rough is the interval past which a step's times get a note.
const rough = 0.1

// squares has the sums, over the rounds, of the squares of a step's times.
type squares struct {
	start, finish float64
}

// setStepIntervals is for a result that has its means.
func (r *Result) setStepIntervals(sums []squares) {
	runs := float64(r.Runs)
	halfWidth := func(mean, squares float64) float64 {
		if r.Runs < 2 {
			return 1
		}
		return batch.Relative(batch.Student(r.Runs)*math.Sqrt(max(squares/runs-mean*mean, 0)/(runs-1)), mean)
	}
	count, widest := 0, 0.0
	for i, step := range r.Steps {
		start, finish := halfWidth(step.StartSeconds, sums[i].start), halfWidth(step.FinishSeconds, sums[i].finish)
		r.StepHalfWidths = append(r.StepHalfWidths, StepHalfWidth{start, finish})
		if wider := max(start, finish); wider > rough {
			count, widest = count+1, max(widest, wider)
		}
	}
	if count > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("The times of %d of the steps are rough, with intervals of up to ±%.0f%%; a finer precision narrows them.", count, 100*widest))
	}
}

// percentileHalfWidth is for a percentile of the runs themselves, whose rank is a binomial count.
func (s sample) percentileHalfWidth(percent float64) float64 {
	margin := batch.Normal95 * math.Sqrt(percent*(100-percent)/float64(len(s)))
	seconds := s.percentile(percent)
	if s[0] < s[len(s)-1] && (percent+margin >= 100 || percent-margin <= 0) {
		return 1
	}
	return batch.Relative(max(s.percentile(min(percent+margin, 100))-seconds, seconds-s.percentile(max(percent-margin, 0))), seconds)
}

// sumHalfWidth is for a percentile of the sum of several rounds. That lies some standard deviations
// from the mean, so it is as unsure as the mean, and as the standard deviation is of that distance.
func (s sample) sumHalfWidth(r *Result, seconds float64) float64 {
	deviation := batch.Normal95 * math.Sqrt(max(stat.ExKurtosis(s, nil)+2, 0)/float64(4*len(s)))
	return batch.Relative(r.HalfWidth*r.MakespanSeconds+deviation*math.Abs(seconds-r.MakespanSeconds), seconds)
}
