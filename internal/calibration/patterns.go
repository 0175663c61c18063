package calibration

// What the laws found besides their parameters: costs that change with the load or at
// some time, intervals at 100%, and columns that cannot give a demand. A fit and a
// check both heed them, so that a model passes the check on the data it was fitted to.

import (
	"fmt"
	"slices"

	"lqn.dev/operator/internal/measurements"
	"lqn.dev/operator/internal/regression"
	"lqn.dev/operator/internal/units"
)

type patterns struct {
	bends  []bend
	shifts []shift
	doubts []doubt
	// since is the first interval after the last shift.
	since int
	// pinned has the intervals whose load is more than a busy figure's host can serve, and pinnedAt marks them all.
	pinned   []pinned
	pinnedAt map[int]bool
}

type bend struct {
	equation
	*regression.Bend
	// relative has the parameters' values in each interval, as a multiple of those in the model.
	relative []float64
}

// shift has the interval, and not the observation, in At.
type shift struct {
	equation
	regression.Shift
}

type doubt struct {
	equation
	// reason follows the figure's name in a sentence.
	reason string
}

type pinned struct {
	figure    int
	intervals []int
}

// full is the most that a law's total can be, or zero. Busy cores beyond it show that the model's size was not the system's.
func (f *fit) full(figure int, observations []regression.Observation) float64 {
	p := f.figures[figure].pool
	if p == nil || p.hasSpeeds && f.figures[figure].Unit != measurements.Share {
		return 0
	}
	if p.servers > 0 && slices.ContainsFunc(observations, func(o regression.Observation) bool { return o.Total > regression.OverFull*p.servers }) {
		f.notef("%s is at times more than the model has; if the replicas varied, add a column of them.", f.figures[figure].Name)
		return 0
	}
	return p.servers
}

// record keeps a law's patterns. Used has the interval of each of its observations.
func (f *fit) record(e equation, law regression.Law, used []int) {
	if law.Doubt != regression.NoDoubt {
		f.doubts = append(f.doubts, doubt{e, f.explain(e.figure, law.Doubt)})
		return
	}
	if law.StrayPeak != nil {
		f.notef("The interval on line %d is among the busiest, and costs more than the others allow. One row is not a trend, but if the cost rises with load, "+
			"the capacity is overstated: measure more intervals at that load.", f.lines[used[*law.StrayPeak]])
	}
	if len(law.Pinned) > 0 {
		if f.pinnedAt == nil {
			f.pinnedAt = map[int]bool{}
		}
		p := pinned{figure: e.figure}
		for _, k := range law.Pinned {
			p.intervals, f.pinnedAt[used[k]] = append(p.intervals, used[k]), true
		}
		f.pinned = append(f.pinned, p)
	}
	if law.Shift != nil {
		s := shift{e, *law.Shift}
		s.At = used[s.At]
		f.shifts, f.since = append(f.shifts, s), max(f.since, s.At)
	}
	if law.Bend != nil {
		b := bend{e, law.Bend, make([]float64, len(f.lines))}
		for i := range b.relative {
			o, _ := f.observe(e, i, f.rates(i, f.values)) // a gap in the total does not matter
			if b.relative[i] = b.Relative(o); isGap(b.relative[i]) {
				b.relative[i] = 1
			}
		}
		f.bends = append(f.bends, b)
	}
}

// valuesIn returns the parameters as they are under an interval's load.
func (p *patterns) valuesIn(interval int, values []float64) []float64 {
	if len(p.bends) > 0 {
		values = slices.Clone(values)
	}
	for _, b := range p.bends {
		for _, parameter := range b.free {
			values[parameter] *= b.relative[interval]
		}
	}
	return values
}

func (p *patterns) isBent(parameter int) bool {
	return slices.ContainsFunc(p.bends, func(b bend) bool { return slices.Contains(b.free, parameter) })
}

// recent leaves out the intervals from before the system last changed.
func (p *patterns) recent(intervals []int) []int {
	return slices.DeleteFunc(slices.Clone(intervals), func(i int) bool { return i < p.since })
}

// misnamed returns the reason, if there is one, to think that a busy figure is not what its column says.
func (f *fit) misnamed(i int, observations []regression.Observation, used []int) string {
	const fewest, clearlyBetter, noise = 5, 3, 0.05
	figure := &f.figures[i]
	if f.overFull[i] {
		return "is often above 100%. If it is a sum over cores or replicas, name the column " + f.figures[i+1].Name + "; if it is a share of a CPU request, turn it into cores"
	}
	if !f.isCounted(figure.pool) || len(observations) < fewest {
		return ""
	}
	other := slices.Clone(observations)
	for k := range other {
		if scale := f.scale(figure.pool, used[k]); figure.Unit == measurements.Share {
			other[k].Total /= scale
		} else {
			other[k].Total *= scale
		}
	}
	// A load that the host has once, whatever its size, falls with the count as well, so the law must fit badly too.
	if scatter := regression.Line(observations, true).Scatter; scatter < noise || scatter < clearlyBetter*regression.Line(other, false).Scatter {
		return ""
	}
	return "does not suit its count of replicas. " + totalsAndMeans
}

const totalsAndMeans = "Throughputs and busy cores must be totals over the replicas, and a utilization their mean"

// countHint is advice for a utilization whose replicas may have changed unseen, or nothing.
func (f *fit) countHint(i int) string {
	figure := &f.figures[i]
	if figure.role != busy || figure.Unit != measurements.Share || len(figure.pool.sizes) == 0 || f.counts[figure.pool.sizes[0]] != nil {
		return ""
	}
	return "If the number of replicas changed, as under an autoscaler, add a column " + f.sizes[figure.pool.sizes[0]].Name
}

func (f *fit) explain(i int, d regression.Doubt) string {
	reason := map[regression.Doubt]string{
		regression.Flat:             "is flat: it hardly rises with the throughput",
		regression.LevelsOff:        "rises with the throughput and then is flat, as under a CPU limit",
		regression.MostlyBackground: "is mostly flat: too much of it would be background load to believe",
		regression.Saturated:        "is flat at 100%, where it cannot show how much work was asked for. Measure at lighter loads too",
		regression.Scattered:        "varies widely, and not with the throughput. Some other load, or a missing column, may explain it",
	}[d]
	if hint := f.countHint(i); hint != "" && d != regression.Saturated {
		return reason + ". " + hint
	} else if f.figures[i].role == busy && d != regression.Saturated {
		return reason + ". " + totalsAndMeans
	}
	return reason
}

// nameLeftOut warns of the intervals that the patterns set aside.
func (f *fit) nameLeftOut() {
	for _, p := range f.pinned {
		f.warn(p.intervals, "%s is at its limit, under more load than can be served, so the row is left out", f.figures[p.figure].Name)
	}
	for _, s := range f.shifts {
		f.warn(f.all()[:s.At], "the row is from before the change in %s on line %d, and is left out", f.figures[s.figure].Name, f.lines[s.At])
	}
}

// patternNotes describes the patterns, for a fit or else for a check.
func (f *fit) patternNotes(fitted bool) []string {
	var notes []string
	for _, d := range f.doubts {
		note := f.figures[d.figure].Name + " " + d.reason + "."
		if fitted && len(d.free) > 0 {
			note += " The data cannot give " + f.parameterNames(d.free) + ", so the model keeps its own."
		}
		notes = append(notes, note)
	}
	for _, s := range f.shifts {
		note := fmt.Sprintf("From line %d on, %s is %s times what it was at the same throughput, as after a deploy. Only the intervals since then are used.",
			f.lines[s.At], f.figures[s.figure].Name, units.Number(units.Significant(s.Factor, 3)))
		if s.Busier {
			note += " They are also the busiest, so it may be that the cost " + direction(s.Factor > 1) + " with load."
		}
		if hint := f.countHint(s.figure); hint != "" && !f.isSuspect(s.free...) {
			note += " " + hint + "."
		}
		notes = append(notes, note)
	}
	for _, b := range f.bends {
		notes = append(notes, f.bendNote(b, fitted))
	}
	return notes
}

func direction(rises bool) string {
	if rises {
		return "rises"
	}
	return "falls"
}

func (f *fit) bendNote(b bend, fitted bool) string {
	figure := &f.figures[b.figure]
	write := func(total float64) string {
		if figure.Unit == measurements.Share {
			total /= figure.capacity
		}
		return format(figure.Unit, total)
	}
	what, where := "The cost of a request", "the busiest intervals, at "+write(b.Highest)
	if figure.role == rate {
		what = "The number of calls for a request"
	}
	if b.AtFull {
		where = "full load, which decides the capacity, by following the bend on from " + write(b.Highest)
	}
	note := fmt.Sprintf("%s %s with load: %s bends from about %s. ", what, direction(b.Rises), figure.Name, write(b.Knee))
	if fitted {
		note += "The fit of " + f.parameterNames(b.free) + " is for " + where + "."
	} else {
		note += "The model's " + f.parameterNames(b.free) + " must hold for " + where + "."
	}
	note += " At the lightest load it is " + units.Percent(b.Lightest) + " of that; the predictions above allow for this, and lqn solve does not."
	if hint := f.countHint(b.figure); hint != "" && !b.Rises && !f.isSuspect(b.free...) {
		note += " " + hint + "."
	}
	return note
}
