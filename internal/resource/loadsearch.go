package resource

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"lqn.dev/operator/internal/units"
	"lqn.dev/operator/solver/diagnosis"
)

// loadSearch closes in on the load at which a gauge's excess passes zero.
type loadSearch struct {
	prober
	read   gauge
	bounds []diagnosis.Bound
	// within is the highest load found within the limits, and past the lowest found past them.
	within, past *reading
	// readings are those that say how far away the limit is, oldest first.
	readings []reading
	newest   reading
	// grain is the step between loads where only whole clients can be added, and otherwise zero.
	grain float64
	// least and most bound the search, and it ends when past is within a tolerance of within.
	least, most, tolerance float64
	// stride is the largest factor by which the next step may move while one side is unknown.
	stride float64
}

func (p prober) newLoadSearch(read gauge, bounds []diagnosis.Bound) *loadSearch {
	s := &loadSearch{prober: p, read: withLosses(read, allowances(p.base)), bounds: bounds, grain: loadGrain(bounds), tolerance: 0.002, stride: 2}
	if p.large() {
		s.tolerance = 0.01
	}
	s.least = max(s.grain, 1e-4)
	beyondFull := 1e4
	if p.simulates() {
		s.tolerance, beyondFull, s.stride = 0.05, 30, 1.1/max(p.base.Occupancy().Utilization, 0.55)
	}
	s.most = min(beyondFull/max(p.base.Occupancy().Utilization, 1e-9), mostLoad(bounds))
	return s
}

func loadGrain(bounds []diagnosis.Bound) float64 {
	largest := 0
	for _, bound := range bounds {
		if bound.ArrivalsPerSecond > 0 {
			return 0
		}
		largest = max(largest, bound.Clients)
	}
	return 1 / float64(max(largest, 1))
}

// mostLoad keeps every population within what a model may have.
func mostLoad(bounds []diagnosis.Bound) float64 {
	most := 1e9
	for _, bound := range bounds {
		most = min(most, 1e9/float64(max(bound.Clients, 1)))
	}
	return most
}

// run finds the loads on both sides of the limit. One stays nil if there is no such load.
func (s *loadSearch) run(ctx context.Context) error {
	const mostSteps = 40
	// The published figures are the first reading, so that the headroom agrees with the verdicts.
	s.record(s.take(s.base, 1))
	slow, nearest := 0, math.Inf(1) // slow counts the steps in a row that halve neither the gap nor the excess
	for step := range mostSteps {
		factor, found := s.next(slow >= 2)
		if !found {
			break
		}
		s.report("finding the headroom", float64(step)/float64(step+4))
		before := s.width()
		r, err := s.probe(ctx, factor)
		if err != nil {
			return err
		}
		s.record(r)
		if slow++; s.width() <= before/2 {
			slow = 0
		}
		if !r.level && math.Abs(r.excess) < nearest/2 {
			slow, nearest = 0, math.Abs(r.excess)
		}
	}
	if s.simulates() {
		s.interpolate()
	}
	return nil
}

// interpolate moves within to where the line between the two sides passes zero.
// That is as good as further simulations, whose noise would outweigh their steps.
func (s *loadSearch) interpolate() {
	if s.within == nil || s.past == nil || s.past.level || (s.past.sort == saturationLimit) != (s.within.sort == saturationLimit) {
		return
	}
	factor := s.within.factor - s.within.excess*(s.past.factor-s.within.factor)/(s.past.excess-s.within.excess)
	if s.grain > 0 {
		factor = math.Floor(factor/s.grain+1e-9) * s.grain
	}
	s.within.factor = max(s.within.factor, factor)
}

// halfWidth is how far the simulations' noise may have moved the answer, in whole percent: the noise
// over the slope of the excess. The slope is taken to the nearest reading that stands clear of the noise.
func (s *loadSearch) halfWidth() float64 {
	const least, leastIfLevel, clearOfNoise = 0.02, 0.04, 3
	if !s.simulates() || s.within == nil || s.past.sort == deadlockLimit {
		return 0
	}
	if s.past.level { // a slight overload takes long to show
		return leastIfLevel
	}
	noise := max(s.within.noise, s.past.noise)
	distance := func(r reading) float64 { return math.Abs(math.Log(r.factor / s.within.factor)) }
	clearness := func(r reading) float64 { return min(math.Abs(r.excess), clearOfNoise*noise) }
	far := slices.MaxFunc(s.readings, func(a, b reading) int {
		return cmp.Or(cmp.Compare(clearness(a), clearness(b)), cmp.Compare(distance(b), distance(a)))
	})
	return math.Ceil(100*min(1, max(least, noise*distance(far)/max(math.Abs(far.excess), 1e-9)))-1e-9) / 100
}

func (s *loadSearch) probe(ctx context.Context, factor float64) (reading, error) {
	m, err := s.solve(ctx, Change{Path: LoadPath, Value: units.ExactNumber(factor)})
	if risk, ok := errors.AsType[*deadlockError](err); ok {
		return deadlocked(risk.Deadlock, factor), nil
	} else if err != nil {
		return reading{}, err
	}
	r := s.take(m, factor)
	// Near saturation a simulation cannot settle a response time, but it can still tell how busy things are.
	if !usable(m) && r.excess <= 0 && (r.sort == objectiveLimit || !s.simulates()) {
		r.excess, r.level, r.doubtful = 1, true, true
	}
	return r, nil
}

func (s *loadSearch) record(r reading) {
	if s.newest = r; r.excess > 0 {
		s.past = &r
	} else {
		s.within = &r
	}
	if !r.level && !math.IsInf(r.excess, 0) {
		s.readings = append(s.readings, r)
	}
}

// width is the logarithm of the ratio of the two sides.
func (s *loadSearch) width() float64 {
	if s.within == nil || s.past == nil {
		return math.Inf(1)
	}
	return math.Log(s.past.factor / s.within.factor)
}

// next returns the load to try, or false when there is none left to try.
func (s *loadSearch) next(bisect bool) (float64, bool) {
	guess, stride := s.guess(), s.stride
	overshoot := 1 + s.tolerance*stride/4
	switch {
	case s.past == nil:
		s.stride *= 2
		low, high := s.above(s.within.factor), min(s.most, max(s.within.factor*stride, s.fullAt()))
		if !(guess > s.within.factor) {
			guess = high
		}
		return s.snap(max(min(guess*overshoot, high), low)), low <= s.most
	case s.within == nil:
		s.stride *= 2
		if !(guess < s.past.factor) || guess <= 0 {
			guess = s.past.factor / stride
		}
		return s.snap(max(min(guess/overshoot, s.below(s.past.factor)), s.least)), s.past.factor > s.least*(1+1e-9)
	}
	low, high := s.above(s.within.factor), s.below(s.past.factor)
	if bisect || low > high || !(guess > s.within.factor && guess < s.past.factor) {
		guess, high = math.Sqrt(s.within.factor*s.past.factor), s.past.factor
	}
	return s.snap(min(max(guess, low), high)), low < s.past.factor*(1-1e-9)
}

// guess extends the line through the last two readings. With only one, it takes
// the excess to be -1 at no load, as that of a utilization is. A system that is
// full instead tells how much it can take by how much it serves.
func (s *loadSearch) guess() float64 {
	if s.newest.level || len(s.readings) == 0 {
		return s.newest.served
	}
	older, newer := reading{excess: -1}, s.readings[len(s.readings)-1]
	if len(s.readings) > 1 {
		older = s.readings[len(s.readings)-2]
	}
	return newer.factor - newer.excess*(newer.factor-older.factor)/(newer.excess-older.excess)
}

// take reads a solved model, and works out the load that it serves of that which would come if nothing waited.
func (s *loadSearch) take(m Explainer, factor float64) reading {
	if risks := m.Deadlocks(); len(risks) > 0 {
		return deadlocked(risks[0], factor)
	}
	r, offered := s.read(s.prober, m, factor), 0.0
	for _, bound := range s.bounds {
		bound.MostPerSecond = 0
		perSecond, _ := bound.At(factor)
		offered += perSecond
	}
	if r.served = factor; Or(m.Prediction().Throughput, 0) < offered*(1-1e-5) {
		r.served *= Or(m.Prediction().Throughput, 0) / offered
	}
	return r
}

// fullAt is the load at which the busiest resource would be full, if it kept in step.
func (s *loadSearch) fullAt() float64 { return 1 / max(s.base.Occupancy().Utilization, 1e-9) }

// step is the least move from a load that is worth a solve. Near a level reading there is no line to interpolate on, so it is finer.
func (s *loadSearch) step(factor float64) float64 {
	tolerance := s.tolerance
	if s.past != nil && s.past.level {
		tolerance = min(tolerance, 0.02)
	}
	if s.past != nil && s.past.sort == deadlockLimit { // that limit has no noise
		tolerance = min(tolerance, 0.002)
	}
	if s.grain > 0 {
		return max(1, math.Floor(factor*tolerance/s.grain)) * s.grain
	}
	return factor * tolerance
}

func (s *loadSearch) above(factor float64) float64 { return factor + s.step(factor) }
func (s *loadSearch) below(factor float64) float64 { return factor - s.step(factor-s.step(factor)) }

// snap moves a load to the nearest with a whole number of clients.
func (s *loadSearch) snap(factor float64) float64 {
	if s.grain == 0 {
		return factor
	}
	return math.Round(factor/s.grain) * s.grain
}
