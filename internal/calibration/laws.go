package calibration

// The two laws that are linear in the parameters. Forced flow: an entry's rate is the
// sum of its callers' rates times their calls. Utilization: a processor's busy cores
// are the sum of its entries' rates times their demands, and of any background load.

import (
	"math"
	"slices"

	"lqn.dev/operator/internal/measurements"
	"lqn.dev/operator/internal/regression"
	"lqn.dev/operator/internal/units"
)

// vague is the relative half-width beyond which an estimate replaces only a value that it rules out.
const vague = 0.5

// fit is the state of one calibration, from some of the intervals.
type fit struct {
	*Study
	intervals []int
	grades    []grade
	// values are the parameters as they would be printed.
	values    []float64
	estimates []estimate
	// steady marks the measured flows that keep step with those that feed them.
	steady []bool
	// fixed marks the closed workloads that seem to have their declared number of clients throughout.
	fixed       []bool
	backgrounds []background
	// outliers has, by figure, the intervals that are far from its law.
	outliers map[int][]int
	patterns
	tangles []tangle
	// suspicions are about fitted parameters that may be far from their intervals.
	suspicions []suspicion
	notes      []string
}

// tangle is a set of parameters that some measurements cannot separate.
type tangle struct {
	parameters []int
	from       string
	// factor is their fitted joint effect over their declared one, or zero if that is not known.
	factor float64
}

// estimate is what the measurements say of a parameter.
type estimate struct {
	regression.Estimate
	// from names the measurements. It is empty if none bears on the parameter.
	from string
	// adopted is false if the parameter is left as it was.
	adopted bool
	// atMost marks a demand that includes any background load.
	atMost bool
	// fromTimes marks one that rests on response times.
	fromTimes bool
}

// background is a steady load on a host of the declared size, in the unit of a busy figure. It grows with the host.
type background struct {
	regression.Estimate
	figure int
}

func (s *Study) newFit(intervals []int) *fit {
	return &fit{
		Study: s, intervals: intervals, grades: s.grades(), values: s.declared(), estimates: make([]estimate, len(s.parameters)),
		steady: make([]bool, len(s.flows)), outliers: map[int][]int{},
	}
}

// judge records an estimate, and adopts it if it is sharp enough or rules the declared value out.
// A demand that may be zero is never adopted, since it would make any load seem to fit.
func (f *fit) judge(p int, e regression.Estimate, from string) {
	parameter := &f.parameters[p]
	tooVague := e.HalfWidth > vague*e.Value && math.Abs(parameter.declared-e.Value) <= e.HalfWidth
	mayBeZero := parameter.sort == demand && (e.Value <= 0 || e.HalfWidth >= e.Value)
	f.estimates[p] = estimate{Estimate: e, from: from, adopted: e.Separable && !tooVague && !mayBeZero}
	if f.values[p] = parameter.declared; f.estimates[p].adopted {
		f.values[p] = tidy(parameter, e)
	}
}

// tidy rounds an estimate. A count that may well be whole, or as declared, is taken to be so.
func tidy(p *parameter, e regression.Estimate) float64 {
	const slight = 0.02
	if p.sort == count {
		for _, simple := range []float64{p.declared, math.Round(e.Value)} {
			if math.Abs(simple-e.Value) <= min(1.5*e.HalfWidth, slight*e.Value) {
				return simple
			}
		}
	}
	return units.Significant(e.Value, 4)
}

// regress fits the law of a figure, in those of its parameters that are not yet fitted and whose flows are known well enough.
func (f *fit) regress(figure int, terms []term, least grade, rates [][]float64) regression.Law {
	var free []int
	for _, t := range terms {
		known := !slices.ContainsFunc(terms, func(u term) bool { return u.parameter == t.parameter && f.grades[u.flow] < least })
		flowing := slices.ContainsFunc(rates, func(rates []float64) bool { return rates[t.flow] > 0 })
		if t.parameter != none && known && flowing && !f.estimates[t.parameter].adopted && !slices.Contains(free, t.parameter) {
			free = append(free, t.parameter)
		}
	}
	law, sound := f.fitLaw(equation{figure, terms, free}, rates)
	if !sound {
		for _, p := range free {
			f.estimates[p] = estimate{from: f.figures[figure].Name}
		}
		return regression.Law{}
	}
	tangled := tangle{from: f.figures[figure].Name}
	for k, e := range law.Coefficients {
		if f.judge(free[k], e, tangled.from); !e.Separable {
			tangled.parameters = append(tangled.parameters, free[k])
		}
	}
	if len(tangled.parameters) > 0 {
		tangled.factor = f.jointFactor(tangled.parameters, terms, rates)
		f.tangles = append(f.tangles, tangled)
	}
	return law
}

// jointFactor compares the fitted and the declared effect of some parameters together, which is known even if they are not.
func (f *fit) jointFactor(parameters []int, terms []term, rates [][]float64) float64 {
	var fitted, declared float64
	for _, rates := range rates {
		if slices.ContainsFunc(terms, func(t term) bool { return isGap(rates[t.flow]) }) {
			continue
		}
		for _, t := range terms {
			if slices.Contains(parameters, t.parameter) {
				fitted += t.factor * rates[t.flow] * f.estimates[t.parameter].Value
				declared += t.factor * rates[t.flow] * f.parameters[t.parameter].declared
			}
		}
	}
	if declared == 0 {
		return 0
	}
	return fitted / declared
}

// equation is the law of a figure, with the parameters to fit.
type equation struct {
	figure int
	terms  []term
	free   []int
}

// total is a law's measured side: a rate, or the busy servers of a host brought to its declared size.
func (f *fit) total(i, interval int) float64 {
	figure, value := &f.figures[i], f.columns[i][interval]
	if figure.Unit == measurements.Share {
		return value * figure.capacity
	}
	return value / f.scale(figure.pool, interval)
}

// observe returns an interval's observation, or false if it has a gap.
func (f *fit) observe(e equation, interval int, rates []float64) (regression.Observation, bool) {
	o := regression.Observation{Rates: make([]float64, len(e.free)), Total: f.total(e.figure, interval)}
	scale := f.scale(f.figures[e.figure].pool, interval)
	for _, t := range e.terms {
		if position := slices.Index(e.free, t.parameter); position >= 0 {
			o.Rates[position] += t.factor * rates[t.flow] / scale
		} else {
			o.Known += t.coefficient(f.values) * rates[t.flow] / scale
		}
	}
	return o, !isGap(o.Total+o.Known) && !slices.ContainsFunc(o.Rates, isGap)
}

// fitLaw reports false if the measurements contradict the law.
func (f *fit) fitLaw(e equation, rates [][]float64) (law regression.Law, sound bool) {
	figure := &f.figures[e.figure]
	var observations []regression.Observation
	var used []int
	for k, i := range f.intervals {
		if o, ok := f.observe(e, i, rates[k]); ok {
			observations, used = append(observations, o), append(used, i)
		}
	}
	if reason := f.misnamed(e.figure, observations, used); reason != "" {
		f.doubts = append(f.doubts, doubt{e, reason})
		return law, false
	}
	if len(observations) == 0 {
		f.notef("No interval has both %s and the throughputs that go with it.", figure.Name)
		return law, true
	}
	settings := regression.Settings{Background: figure.host != nil, Full: f.full(e.figure, observations), KnownSize: f.countHint(e.figure) == ""}
	law = regression.Fit(observations, settings)
	if figure.role == busy && figure.host == nil && law.Doubt == regression.NoDoubt {
		// One class's utilization has no background, but only a law with room for some can show that it is flat.
		settings.Background, settings.Full = true, figure.pool.servers
		law.Doubt = regression.Fit(observations, settings).Doubt
	}
	for _, k := range law.Outliers {
		f.outliers[e.figure] = append(f.outliers[e.figure], used[k])
	}
	f.record(e, law, used)
	f.suspectReplicas(e, law, observations)
	return law, law.Doubt == regression.NoDoubt
}

// fitCounts fits the calls to each measured flow from callers that are measured too.
func (f *fit) fitCounts() {
	rates := f.allRates()
	for _, n := range f.order {
		inflows := f.flows[n].inflows
		figure := f.figureOf(n)
		if figure == none || !slices.ContainsFunc(inflows, func(t term) bool { return t.parameter != none && f.grades[t.flow] == direct }) ||
			slices.ContainsFunc(inflows, func(t term) bool { return f.grades[t.flow] == assumed }) {
			continue
		}
		f.regress(figure, inflows, direct, rates)
		if slices.ContainsFunc(inflows, func(t term) bool {
			return t.parameter != none && f.values[t.parameter] != f.parameters[t.parameter].declared
		}) {
			rates = f.allRates()
		}
	}
}

// figureOf returns the figure that measures a flow, or none.
func (f *fit) figureOf(flow int) int {
	if f.measured[flow] != nil {
		for i := range f.figures {
			if f.columns[i] != nil && f.figures[i].role == rate && f.figures[i].flow == flow {
				return i
			}
		}
	}
	return none
}

// busyFigures yields the measured figures of the utilization law, one for each host.
func (f *fit) busyFigures(yield func(int, *figure) bool) {
	done := map[*host]bool{}
	for i := range f.figures {
		if figure := &f.figures[i]; figure.role == busy && f.columns[i] != nil && !done[figure.host] && !f.givesWay(i) {
			if done[figure.host] = figure.host != nil; !yield(i, figure) {
				return
			}
		}
	}
}

// givesWay says whether a host's utilization is measured as busy servers too, which need no count of replicas, and no less often.
func (f *fit) givesWay(i int) bool {
	busyServers := i + 1 // as addBusy puts them
	return f.figures[i].Unit == measurements.Share && f.figures[i].host != nil && f.columns[busyServers] != nil &&
		len(f.gapsIn(f.columns[busyServers])) <= len(f.gapsIn(f.columns[i]))
}

func (f *fit) fitDemands() {
	rates := f.allRates()
	for i, figure := range f.busyFigures {
		law := f.regress(i, figure.work, derived, rates)
		unmeasured := slices.IndexFunc(figure.work, func(t term) bool { return f.grades[t.flow] == assumed })
		switch b := law.Background; {
		case unmeasured >= 0:
			f.notef("Nothing measures the throughput of %s, so %s does not show its demand; it is taken to be as declared.",
				f.flows[figure.work[unmeasured].flow].name, figure.Name)
		case figure.host != nil && len(law.Coefficients) > 0 && !b.Separable && law.Bend == nil:
			f.notef("The load on each server varies too little to tell background work in %s from the requests' own, "+
				"so there is taken to be none, and its demands are upper bounds.", figure.Name)
			for _, t := range figure.work {
				f.estimates[t.parameter].atMost = true
			}
		}
		f.addBackground(i, law.Background)
	}
}

func (f *fit) addBackground(figure int, servers regression.Estimate) {
	if capacity := f.figures[figure].capacity; servers.Value > 0 {
		servers.Value, servers.HalfWidth = servers.Value/capacity, servers.HalfWidth/capacity
		f.backgrounds = append(f.backgrounds, background{servers, figure})
	}
}

// allowBackground finds the steady loads that a check should not count as drift:
// those that are clearly there, and at most the given share of their host.
func (f *fit) allowBackground(most float64) {
	rates := f.allRates()
	for i, figure := range f.busyFigures {
		var observations []regression.Observation
		for k, interval := range f.intervals {
			work := sum(figure.work, rates[k], f.valuesIn(interval, f.values)) / f.scale(figure.pool, interval)
			if o := (regression.Observation{Rates: []float64{work}, Total: f.total(i, interval)}); interval >= f.since && !isGap(work+o.Total) {
				observations = append(observations, o)
			}
		}
		if figure.host != nil && len(observations) > 0 {
			if b := regression.Line(observations, true).Background; b.Value <= most*max(figure.pool.servers, 1) {
				f.addBackground(i, b)
			}
		}
	}
}
