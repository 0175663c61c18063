package histogram

// A percentile's interval follows from that of the share of the times that exceed it
// (Woodruff, "Confidence intervals for medians and other position measures"). The
// percentile is not known until the run ends, and a histogram for every batch would
// take too much memory. So each batch is counted against the estimate before it.

import (
	"math"

	"lqn.dev/operator/solver/internal/batch"
)

// fewestBeyond is the fewest times on either side of a percentile that give it an interval.
const fewestBeyond = 5

// Tail follows one percentile of some times, batch by batch. The times may be spread over several histograms.
type Tail struct {
	percent float64
	// exceeding is the share of each batch's times that were over the threshold.
	exceeding batch.Series
	// The threshold lies in a bucket, with the share inside of that bucket above it. aimed says that there is one.
	bucket int
	inside float64
	aimed  bool
	// before is the count over the threshold, and that of all times, as the batch began.
	before batch.Batch
}

// NewTails returns a tail for each percentile, such as 95 and 99.
func NewTails(percents []float64) []Tail {
	tails := make([]Tail, len(percents))
	for i, percent := range percents {
		tails[i].percent = percent
	}
	return tails
}

// Restart forgets the batches. Call it just before the histograms are reset.
func (t *Tail) Restart(parts ...*Histogram) {
	t.aim(parts)
	t.exceeding, t.before = t.exceeding[:0], batch.Batch{}
}

// Mark ends a batch.
func (t *Tail) Mark(parts ...*Histogram) {
	var latest batch.Batch
	if t.aimed {
		for _, h := range parts {
			latest.Sum += h.over(t.bucket, t.inside)
			latest.Weight += float64(h.total)
		}
		latest = batch.Batch{Sum: latest.Sum - t.before.Sum, Weight: latest.Weight - t.before.Weight}
	}
	t.exceeding = append(t.exceeding, latest)
	t.aim(parts)
}

// Halve merges neighbouring batches.
func (t *Tail) Halve() { t.exceeding = t.exceeding.Halve() }

// aim moves the threshold to the percentile of the times so far.
func (t *Tail) aim(parts []*Histogram) {
	total, top, bottom := 0.0, 0, math.MaxInt
	for _, h := range parts {
		if h.total > 0 {
			total += float64(h.total)
			top, bottom = max(top, h.first+len(h.counts)-1), min(bottom, h.first)
		}
	}
	t.before = batch.Batch{Sum: total * t.share(), Weight: total}
	left := t.before.Sum
	for bucket := top; bucket >= bottom; bucket-- {
		count := 0.0
		for _, h := range parts {
			if i := bucket - h.first; uint(i) < uint(len(h.counts)) {
				count += float64(h.counts[i])
			}
		}
		if count > 0 && left <= count {
			t.bucket, t.inside, t.aimed = bucket, left/count, true
			return
		}
		left -= count
	}
}

// share is that of the times that exceed the percentile.
func (t *Tail) share() float64 { return 1 - t.percent/100 }

// over counts the times in later buckets, and a share of those in the given one.
func (h *Histogram) over(bucket int, inside float64) float64 {
	var count uint64
	i := bucket - h.first
	for _, later := range h.counts[min(max(i+1, 0), len(h.counts)):] {
		count += later
	}
	if uint(i) < uint(len(h.counts)) {
		return float64(count) + inside*float64(h.counts[i])
	}
	return float64(count)
}

// HalfWidth is half the 95% interval of the percentile of all the times, as a fraction of it, or 1 if there are too few.
func (t *Tail) HalfWidth(all *Histogram) float64 {
	share, count := t.share(), float64(all.total)
	if min(share, 1-share)*count < fewestBeyond {
		return 1
	}
	margin := max(t.exceeding.Margin(), batch.Normal95*math.Sqrt(share*(1-share)/count))
	// On the scale of odds, the interval stays between 0 and 1, and leans as a count of rare events does.
	odds, factor := share/(1-share), math.Exp(margin/(share*(1-share)))
	low, high := all.Percentile(100/(1+odds*factor)), all.Percentile(100/(1+odds/factor))
	seconds := all.Percentile(t.percent)
	return batch.Relative(max(high-seconds, seconds-low), seconds)
}
