// Package histogram estimates percentiles of any number of times in bounded memory.
package histogram

import "math"

// Times are sorted into buckets between these bounds, in seconds; others go into the first or last.
const (
	shortest = 0x1p-40
	longest  = 0x1p60
)

// Histogram counts times in buckets whose width is a fixed fraction of their
// position. It stores only the range of buckets that it has seen.
type Histogram struct {
	counts   []uint64
	total    uint64
	first    int
	shift    uint8
	min, max float64
}

// New returns a histogram with 2^bits buckets to each doubling. A percentile is
// within 2^-bits of the sample's, and far closer where the density is smooth.
func New(bits uint8) Histogram { return Histogram{shift: 52 - bits, min: math.Inf(1)} }

// Add counts one time.
func (h *Histogram) Add(seconds float64) {
	if seconds < h.min {
		h.min = seconds
	}
	if seconds > h.max {
		h.max = seconds
	}
	bucket := h.bucket(seconds)
	if uint(bucket-h.first) >= uint(len(h.counts)) {
		bucket = h.bucket(min(max(seconds, shortest), longest))
		h.cover(bucket)
	}
	h.counts[bucket-h.first]++
	h.total++
}

// Count is how many times have been added.
func (h *Histogram) Count() float64 { return float64(h.total) }

// bucket is the exponent and the leading bits of the fraction, which order as the times do.
func (h *Histogram) bucket(seconds float64) int {
	return int(math.Float64bits(seconds) >> (h.shift & 63))
}

func (h *Histogram) start(bucket int) float64 { return math.Float64frombits(uint64(bucket) << h.shift) }

// cover widens the stored range, by whole doublings, to include a bucket.
func (h *Histogram) cover(bucket int) {
	doubling := 1 << (52 - h.shift)
	first := bucket &^ (doubling - 1)
	if len(h.counts) == 0 {
		h.first = first
	}
	end := max(first+doubling, h.first+len(h.counts))
	first = min(first, h.first)
	if end-first > len(h.counts) {
		counts := make([]uint64, end-first)
		copy(counts[h.first-first:], h.counts)
		h.counts, h.first = counts, first
	}
}

// Merge adds the times of another histogram that was made with the same bits.
func (h *Histogram) Merge(other *Histogram) {
	if len(other.counts) == 0 {
		return
	}
	h.cover(other.first)
	h.cover(other.first + len(other.counts) - 1)
	for i, count := range other.counts {
		h.counts[other.first-h.first+i] += count
	}
	h.total += other.total
	h.min, h.max = min(h.min, other.min), max(h.max, other.max)
}

// Reset forgets every time.
func (h *Histogram) Reset() {
	clear(h.counts)
	h.total, h.min, h.max = 0, math.Inf(1), 0
}

// Percentile returns the time that percent of the times do not exceed, or 0 when there are none.
func (h *Histogram) Percentile(percent float64) float64 {
	rank := percent / 100 * float64(h.total)
	for i, count := range h.counts {
		if count > 0 && rank <= float64(count) {
			low, high := max(h.start(h.first+i), h.min), min(h.start(h.first+i+1), h.max)
			switch start := h.start(h.first + i); {
			case start <= shortest:
				return h.min
			case start >= longest:
				return h.max
			}
			return min(low+(high-low)*rank/float64(count), h.max)
		}
		rank -= float64(count)
	}
	return h.max
}
