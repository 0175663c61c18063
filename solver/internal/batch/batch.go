// Package batch turns a simulation's correlated output into means with
// confidence intervals, and tells whether the output has settled.
//
// A run is cut into batches of equal effort. To keep memory bounded, and batches
// long enough to be nearly independent, call Halve when a series has Most batches
// and make later batches twice as long. To drop a warm-up, throw the series away
// for as long as it is Trending.
package batch

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Fewest is how many batches a series needs before it is judged, and Most is when to halve it.
const (
	Fewest = 16
	Most   = 2 * Fewest
)

// Batch is one stretch's part of a ratio: response times over their count, or
// completions over the time that they took.
type Batch struct {
	Sum, Weight float64
}

// Series is a run's batches, in order.
type Series []Batch

// Halve merges neighbouring batches of a series of even length, in place.
func (s Series) Halve() Series {
	for i := range len(s) / 2 {
		s[i] = Batch{s[2*i].Sum + s[2*i+1].Sum, s[2*i].Weight + s[2*i+1].Weight}
	}
	return s[:len(s)/2]
}

// Total adds the batches up.
func (s Series) Total() Batch {
	var total Batch
	for _, b := range s {
		total.Sum += b.Sum
		total.Weight += b.Weight
	}
	return total
}

// Mean is the ratio over the whole series, or 0 if it has no weight.
func (s Series) Mean() float64 {
	total := s.Total()
	if total.Weight == 0 {
		return 0
	}
	return total.Sum / total.Weight
}

// HalfWidth is half the 95% confidence interval of the mean, as a fraction of the
// mean. It is at most 1, which also stands for too little data to say.
func (s Series) HalfWidth() float64 { return Relative(s.Margin(), s.Mean()) }

// IndependentHalfWidth is HalfWidth for batches that come from separate runs.
func (s Series) IndependentHalfWidth() float64 { return Relative(s.IndependentMargin(), s.Mean()) }

// Relative turns a margin into a half-width.
func Relative(margin, mean float64) float64 {
	if margin == 0 {
		return 0
	}
	return min(1, margin/math.Abs(mean))
}

// Margin is half the 95% confidence interval of the mean, in the mean's own unit. It is
// infinite if there is too little data to say.
//
// Where neighbouring batches are still correlated, the interval is widened as for
// a first-order autoregression.
func (s Series) Margin() float64 { return s.margin(0.9) }

// IndependentMargin is Margin for batches that come from separate runs.
func (s Series) IndependentMargin() float64 { return s.margin(0) }

func (s Series) margin(mostCorrelation float64) float64 {
	if len(s) < 2 || s.Total().Weight == 0 {
		return math.Inf(1)
	}
	variance, correlation := s.spread()
	correlation = min(max(correlation, 0), mostCorrelation)
	variance *= (1 + correlation) / (1 - correlation)
	return Student(len(s)) * math.Sqrt(variance)
}

// Normal95 is the half-width of a normal variable's 95% interval, in standard deviations.
const Normal95 = 1.96

// Student is the half-width of a 95% interval, in standard errors, that is estimated from a number of batches.
func Student(batches int) float64 {
	if batches <= Most {
		return students()[batches]
	}
	return studentQuantile(batches)
}

// students is kept because a quantile costs far more than the rest of an interval.
var students = sync.OnceValue(func() (table [Most + 1]float64) {
	for batches := 2; batches <= Most; batches++ {
		table[batches] = studentQuantile(batches)
	}
	return table
})

func studentQuantile(batches int) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(batches - 1)}.Quantile(0.975)
}

// Dispersion is for a series whose sums are counts. It returns the variance of their
// total over its mean: 1 for events that come independently, and more for bursts.
func (s Series) Dispersion() float64 {
	total, margin := s.Total(), s.Margin()
	if total.Sum == 0 || math.IsInf(margin, 1) {
		return 1
	}
	deviation := margin * total.Weight / Normal95
	return deviation * deviation / total.Sum
}

// ShareInterval is for a series that counts events, such as losses, among trials. It returns
// the 95% interval of their share: the score interval of a Poisson count, after both counts
// are divided by the dispersion.
//
// A few events say little of their own dispersion, and none say nothing. So the one that
// the caller expects counts for as much as one burst of that size would.
func (s Series) ShareInterval(expectedDispersion float64) (low, high float64) {
	total := s.Total()
	if total.Weight == 0 {
		return 0, 1
	}
	share := s.Mean()
	dispersion := (s.Dispersion()*total.Sum + expectedDispersion*expectedDispersion) / (total.Sum + expectedDispersion)
	k := Normal95 * Normal95 * max(dispersion, 1) / total.Weight
	centre, reach := share+k/2, math.Sqrt(k*share+k*k/4)
	return max(centre-reach, 0), min(centre+reach, 1)
}

// spread returns the variance of the ratio estimator if the batches are
// independent, and the correlation between neighbours.
func (s Series) spread() (variance, correlation float64) {
	mean, weight := s.Mean(), s.Total().Weight
	var squares, products, previous float64
	for _, b := range s {
		residual := b.Sum - mean*b.Weight
		squares += residual * residual
		products += residual * previous
		previous = residual
	}
	if squares == 0 {
		return 0, 0
	}
	count := float64(len(s))
	return squares * count / (count - 1) / (weight * weight), products / squares
}

// Trending says whether the two halves of the series differ by more than the
// given fraction of the mean, and by more than four standard errors.
func (s Series) Trending(fraction float64) bool {
	if len(s) < 4 {
		return false
	}
	early, late := s[:len(s)/2], s[len(s)/2:]
	earlyVariance, _ := early.spread()
	lateVariance, _ := late.spread()
	change := math.Abs(late.Mean() - early.Mean())
	return change > fraction*math.Abs(s.Mean()) && change > 4*math.Sqrt(earlyVariance+lateVariance)
}

// Drift is for a series whose sums are the changes in a level, such as the
// length of a queue. It returns 1 if the level rises steadily, -1 if it falls
// steadily, and otherwise 0. A stable level's changes cancel out, and those of a
// queue at exactly its capacity add up to one standard error or so; steady means six.
func (s Series) Drift() int {
	change := s.Total().Sum
	if len(s) < 4 || change == 0 {
		return 0
	}
	changes := make([]float64, len(s))
	for i, b := range s {
		changes[i] = b.Sum
	}
	if math.Abs(change) <= 6*stat.StdDev(changes, nil)*math.Sqrt(float64(len(s))) {
		return 0
	}
	return int(math.Copysign(1, change))
}
