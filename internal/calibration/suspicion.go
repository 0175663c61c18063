package calibration

// An interval says how far noise may have moved an estimate, if the model is of the
// right form. Where the data hint that it is not, the estimate is written all the same,
// but with a warning in place of its interval.

import (
	"fmt"
	"slices"

	"lqn.dev/operator/internal/regression"
	"lqn.dev/operator/internal/units"
)

const (
	// poorFit is the error of a response time, after a fit, beyond which the model does not explain it.
	poorFit = 0.2
	// Background is suspect from suspectBackground of a host, which is more than agents and sidecars
	// usually take, or from suspectShare of the utilization that was measured.
	suspectBackground, suspectShare = 0.15, 0.5
	// suspectFall is the least fall in a cost that one more replica beside nine would give.
	suspectFall = 0.9
)

// suspicion is a reason why some parameters may be far from their estimates.
type suspicion struct {
	parameters []int
	// reason is one or more sentences.
	reason string
}

func (f *fit) isSuspect(parameters ...int) bool {
	return slices.ContainsFunc(f.suspicions, func(s suspicion) bool {
		return slices.ContainsFunc(parameters, func(p int) bool { return slices.Contains(s.parameters, p) })
	})
}

// suspectReplicas looks for what replicas that grow unseen would pass for: background load, or a cost that falls.
func (f *fit) suspectReplicas(e equation, law regression.Law, observations []regression.Observation) {
	hint, figure := f.countHint(e.figure), &f.figures[e.figure]
	if hint == "" || law.Doubt != regression.NoDoubt {
		return
	}
	mean := 0.0
	for _, o := range observations {
		mean += o.Total / float64(len(observations))
	}
	var sign string
	switch background := law.Background.Value; {
	case background > min(suspectBackground*figure.capacity, suspectShare*mean):
		sign = fmt.Sprintf("Of the %s that %s averages, %s does not follow the throughput, and is taken for background load",
			units.Percent(mean/figure.capacity), figure.Name, units.Percent(background/figure.capacity))
	case law.Bend != nil && !law.Bend.Rises && suspectFall*law.Bend.Lightest > 1:
		sign = "By " + figure.Name + ", a request costs less as the load rises"
	case law.Shift != nil && law.Shift.Factor < suspectFall:
		sign = "By " + figure.Name + ", a request costs less than it did"
	default:
		return
	}
	f.suspicions = append(f.suspicions, suspicion{e.free, sign + ". Added replicas look the same, and then the data cannot give a demand. " +
		hint + "; if it did not, a column with the same count in every row says so."})
}

// unexplained lists the response times, and the like, that the fitted model does not give.
func (f *fit) unexplained(c comparison) []int {
	var poor []int
	for _, m := range c.matches {
		if f.figures[m.figure].role == congestion && m.error > poorFit {
			poor = append(poor, m.figure)
		}
	}
	return poor
}

// suspectTimes doubts what was fitted to response times, if the model does not explain them.
func (f *fit) suspectTimes(c comparison) {
	if len(f.unexplained(c)) == 0 {
		return
	}
	s := suspicion{reason: "The fit rests on response times that the model does not explain."}
	for p, e := range f.estimates {
		if e.fromTimes {
			s.parameters = append(s.parameters, p)
		}
	}
	f.suspicions = append(f.suspicions, s)
}

func (f *fit) fitWarnings() []string {
	var warnings []string
	for _, s := range f.suspicions {
		if adopted := slices.DeleteFunc(slices.Clone(s.parameters), func(p int) bool { return !f.estimates[p].adopted }); len(adopted) > 0 {
			warnings = append(warnings, f.parameterNames(adopted)+" may be far off. "+s.reason)
		}
	}
	if missing := f.missingDemands(); len(missing) > 0 {
		warnings = append(warnings, "the model is not fully calibrated: the data cannot give "+f.parameterNames(missing))
	} else if !slices.ContainsFunc(f.estimates, func(e estimate) bool { return e.adopted }) {
		warnings = append(warnings, "the model is not calibrated: nothing could be fitted")
	}
	return warnings
}

// missingDemands lists those that a utilization was measured for, and did not give. One
// that is declared as nothing, and is too small to show beside others, is taken to be so.
func (f *fit) missingDemands() []int {
	var missing []int
	for _, figure := range f.busyFigures {
		gaveSome := slices.ContainsFunc(figure.work, func(t term) bool { return f.estimates[t.parameter].adopted })
		for _, t := range figure.work {
			e := f.estimates[t.parameter]
			if nothing := gaveSome && e.Separable && f.parameters[t.parameter].declared == 0; e.from != "" && !e.adopted && !nothing {
				missing = append(missing, t.parameter)
			}
		}
	}
	slices.Sort(missing)
	return slices.Compact(missing)
}
