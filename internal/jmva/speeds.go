package jmva

// A load-dependent station lists each class's service time with 1, 2, ... requests
// present. A QueueingModel has one list of speeds for all classes, so the lists must
// be in one proportion, as nearly as their digits can show.

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"lqn.dev/operator/internal/units"
)

const (
	// sameSpeed is a relative difference that counts as none, however many digits the times have.
	sameSpeed = 1e-3
	// notableRounding is the relative difference worth a warning. It is above that of 0.033 for a thirtieth.
	notableRounding = 0.02
	// maxListedServers bounds the list of speeds that a station's servers can make.
	maxListedServers = 100_000
)

// curve is the speeds that one list of times gives, each with the relative error that rounding may have put in it.
type curve struct {
	speeds, errors []float64
	line           int
}

// lastHolds returns element n of a list whose last element holds for any more.
func lastHolds(list []float64, n int) float64 { return list[min(n, len(list)-1)] }

// newCurve takes the times to be rounded alike, either to a decimal place or to a number of digits.
func newCurve(w *work) curve {
	exponents, finestPlace, mostDigits := make([]int, len(w.times)), math.MaxInt, 0
	for n, time := range w.times {
		mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(time.value, 'e', -1, 64), "e")
		count := len(strings.Replace(mantissa, ".", "", 1))
		exponents[n], _ = strconv.Atoi(exponent) // cannot fail on a formatted number
		finestPlace, mostDigits = min(finestPlace, exponents[n]-count+1), max(mostDigits, count)
	}
	errorOf := func(n int) float64 {
		return math.Pow10(max(finestPlace, exponents[n]-mostDigits+1)) / 2 / w.times[n].value
	}
	c := curve{line: w.timeLine}
	for n, time := range w.times {
		c.speeds = append(c.speeds, units.Significant(w.time().value/time.value, digits))
		c.errors = append(c.errors, errorOf(0)+errorOf(n))
	}
	if slices.Min(c.speeds) == slices.Max(c.speeds) {
		clear(c.errors) // a constant time is not the rounding of one that varies
	}
	return c
}

// compare returns the largest relative difference from another curve, and whether rounding explains them all.
func (c curve) compare(other curve) (largest float64, explained bool) {
	explained = true
	for n := range max(len(c.speeds), len(other.speeds)) {
		difference := math.Abs(lastHolds(c.speeds, n)/lastHolds(other.speeds, n) - 1)
		largest = max(largest, difference)
		explained = explained && difference <= sameSpeed+lastHolds(c.errors, n)+lastHolds(other.errors, n)
	}
	return largest, explained
}

// servers returns the number of like servers whose speeds these are, or 0 if there is none.
func (c curve) servers() float64 {
	servers := math.Round(c.speeds[len(c.speeds)-1])
	like := curve{errors: []float64{0}}
	for n := range c.speeds {
		like.speeds = append(like.speeds, min(float64(n+1), servers))
	}
	if difference, explained := c.compare(like); servers < 2 || !explained || difference > notableRounding {
		return 0
	}
	return servers
}

func (r *reader) curves(s *station) []curve {
	var curves []curve
	for _, c := range r.classes {
		switch w := c.work[s]; {
		case w == nil || w.visits.value == 0 || !slices.ContainsFunc(w.times, func(time *number) bool { return time.value > 0 }):
		case slices.ContainsFunc(w.times, func(time *number) bool { return time.value <= 0 }):
			r.faultf(w.timeLine, "the service times at %q must all be above zero, or all zero", s.name)
		default:
			curves = append(curves, newCurve(w))
		}
	}
	return curves
}

// setSpeeds takes a station's speeds from the list that rounding has changed least.
func (r *reader) setSpeeds(s *station) {
	curves := r.curves(s)
	if len(curves) == 0 {
		return
	}
	best := curves[0]
	for _, c := range curves {
		if slices.Max(c.errors) < slices.Max(best.errors) {
			best = c
		}
	}
	for _, c := range curves {
		if difference, explained := c.compare(best); !explained {
			r.faultf(max(c.line, best.line), "the service times at %q must change with the load in the same proportion for every class, "+
				"since a station has one speed for all; give each class a station of its own, or scale one list", s.name)
			return
		} else if difference > notableRounding {
			r.warnf(c.line, "these times are up to %.0f%% out of proportion with those on line %d, which is put down to rounding; "+
				"station %q takes its speeds from that line", 100*difference, best.line, s.name)
		}
	}
	s.speeds = best.speeds
	for last := len(s.speeds) - 1; last > 0 && s.speeds[last] == s.speeds[last-1]; last-- {
		s.speeds = s.speeds[:last]
	}
	if len(s.speeds) == 1 {
		s.speeds = nil
	} else if s.servers.value != 1 || s.servers.varied {
		r.combineWithServers(s, best)
	}
}

// combineWithServers settles what it means that a station has both. LQNS writes c servers
// with times that fall as 1/min(n, c), and to count them again would make c² servers.
// Times that fall much less than that can only be those of each server.
func (r *reader) combineWithServers(s *station, times curve) {
	given, busy := s.servers.value, min(s.servers.value, float64(len(times.speeds)))
	switch shown := times.servers(); {
	case shown > 0:
		if s.speeds = nil; s.servers.variable == "" {
			s.servers.value = max(given, shown)
		}
		if given > 1 && shown != busy {
			r.warnf(s.line, "station %q has %s servers, and its times are those of %s; it is solved with %s",
				s.name, plain(given), plain(shown), plain(s.servers.value))
		}
	case given < 1 || given != math.Trunc(given) || max(given, s.servers.highest) > maxListedServers:
		r.warnf(s.line, "the servers of station %q are ignored, since with times that vary they must be a whole number from 1 to %d", s.name, maxListedServers)
	case given > 1 && times.speeds[int(busy)-1] > math.Sqrt(busy):
		r.warnf(s.line, "the times at %q fall as if they allowed for its %s servers already, so they alone set its speed", s.name, plain(given))
	default:
		if s.eachServer = true; given > 1 {
			r.warnf(s.line, "the times at %q are taken to be those of each of its %s servers; if they are the whole station's, write servers=\"1\"",
				s.name, plain(given))
		}
	}
}

// speed returns the work that the whole station does in a second with n+1 requests present.
func (s *station) speed(n int) float64 {
	if !s.eachServer {
		return s.speeds[n]
	}
	return units.Significant(lastHolds(s.speeds, n)*min(float64(n+1), s.servers.value), digits)
}
