package regression

// Measurements do not always lie along a line. Fit asks, in turn, whether the total went
// unrecorded or is pinned at its limit, whether the coefficients changed at some time or change
// with the load, and whether the total follows the rates at all.

import (
	"math"
	"slices"
)

const (
	// pinnedAbove is the share of its limit from which a total may have had no room to rise, since an
	// overloaded host seldom reads a full 100%. From fullAbove it is taken to have had none.
	pinnedAbove, fullAbove = 0.95, 0.99
	// clearBelow is the share under which it surely had room.
	clearBelow = 0.9
	// OverFull is the most that noise is taken to put on a total at its limit.
	OverFull = 1.05
)

// Observation is one interval: Total is Known, plus Rates times the coefficients, plus any background.
type Observation struct {
	Rates        []float64
	Known, Total float64
}

// Settings say what is known of a total.
type Settings struct {
	// Background allows a constant term.
	Background bool
	// Full is the most that the total can be, or zero if it has no known limit.
	Full float64
	// KnownSize says that the total cannot have been divided by a count that changed unseen, as a mean over replicas may.
	KnownSize bool
}

// Estimate is a fitted value.
type Estimate struct {
	Value float64
	// HalfWidth is that of the 95% interval. It is NaN if there are only just enough observations.
	HalfWidth float64
	// Separable is false if the data cannot tell this coefficient from others.
	Separable bool
}

// Law is the fit of an operational law. It refers to observations by their indexes.
type Law struct {
	// Coefficients are those after any Shift, and at the far end of any Bend.
	Coefficients []Estimate
	// Background is the constant term. It is zero unless it is separable and clearly above zero.
	Background Estimate
	// Scatter is the usual relative error of an observation.
	Scatter float64
	// Outliers were left out for being far off, each on its own.
	Outliers []int
	// StrayPeak, if set, is alone far above the others at the highest load, where a bend would begin.
	StrayPeak *int
	// Pinned were left out for being at the limit, with rates that would have taken them past it.
	Pinned []int
	Shift  *Shift
	Bend   *Bend
	// Doubt, if there is one, says why the coefficients mean nothing.
	Doubt Doubt
}

// Shift is a lasting change in the coefficients. The observations before it were left out.
type Shift struct {
	// At is the first observation after the change.
	At int
	// Factor is the total after the change over that before it, at the same rates.
	Factor float64
	// Busier says that the later observations all have more load, which may be the cause instead.
	Busier bool
}

// Fit fits a law to at least one observation. They are in order of time.
func Fit(observations []Observation, settings Settings) Law {
	law := fitRecorded(observations, settings)
	law.StrayPeak = law.findStrayPeak(observations, settings)
	return law
}

// fitRecorded takes a total of zero, where the others show that there was much work, for
// a gap in the recording. However many there are in a row, they are outliers and no shift.
func fitRecorded(observations []Observation, settings Settings) Law {
	isZero := func(o Observation) bool { return o.Total == 0 }
	if !settings.Background || !slices.ContainsFunc(observations, isZero) {
		return fitBelowLimit(observations, settings)
	}
	positive := slices.DeleteFunc(slices.Clone(observations), isZero)
	if len(positive) < fewestForPattern {
		return fitBelowLimit(observations, settings)
	}
	others, mean := Line(positive, false), 0.0
	for _, o := range positive {
		mean += o.Total / float64(len(positive))
	}
	kept, gaps := partition(observations, func(o Observation) bool { return isZero(o) && others.predict(o) > smallTotal*mean })
	law := fitSome(observations, kept, settings, fitBelowLimit)
	law.Outliers = slices.Sorted(slices.Values(append(law.Outliers, gaps...)))
	return law
}

// partition divides the observations' indexes.
func partition(observations []Observation, leaveOut func(Observation) bool) (kept, left []int) {
	for i, o := range observations {
		if leaveOut(o) {
			left = append(left, i)
		} else {
			kept = append(kept, i)
		}
	}
	return kept, left
}

func fitBelowLimit(observations []Observation, settings Settings) Law {
	pinned := func(o Observation) bool { return o.Total >= pinnedAbove*settings.Full }
	if settings.Full == 0 || !slices.ContainsFunc(observations, pinned) {
		return fitPattern(observations, settings)
	}
	if !slices.ContainsFunc(observations, func(o Observation) bool { return o.Total < fullAbove*settings.Full }) {
		law := Line(observations, false)
		law.Doubt, law.Outliers = Saturated, nil
		return law
	}
	free := slices.DeleteFunc(slices.Clone(observations), pinned)
	if !slices.ContainsFunc(free, func(o Observation) bool { return o.Total < clearBelow*settings.Full }) {
		return fitPattern(observations, settings)
	}
	// A total that reaches its limit sooner than the others foretell is evidence, and stays.
	others := fitPattern(free, settings)
	kept, beyond := partition(observations, func(o Observation) bool { return pinned(o) && others.predict(o) > OverFull*settings.Full })
	law := fitSome(observations, kept, settings, fitPattern)
	law.Pinned = beyond
	return law
}

// fitSome fits the observations with the given indexes.
func fitSome(observations []Observation, indexes []int, settings Settings, method func([]Observation, Settings) Law) Law {
	some := make([]Observation, len(indexes))
	for k, i := range indexes {
		some[k] = observations[i]
	}
	law := method(some, settings)
	for k, i := range law.Pinned {
		law.Pinned[k] = indexes[i]
	}
	for k, i := range law.Outliers {
		law.Outliers[k] = indexes[i]
	}
	if law.Shift != nil {
		law.Shift.At = indexes[law.Shift.At]
	}
	return law
}

// fitPattern fits a line or, where one clearly does better, a shift or a bend.
func fitPattern(observations []Observation, settings Settings) Law {
	law := Line(observations, settings.Background)
	plot := newPlot(observations, law, settings)
	if plot == nil {
		return law
	}
	straight := plot.fit(level, 0)
	found := plot.findPattern()
	switch {
	case found == nil && plot.isSteady(straight):
		// Noise in a rate that hardly varies flattens the line, and passes for background.
		law = Line(observations, false)
		law.Doubt = plot.doubtOfSteady(law)
	case found == nil:
		law.Doubt = plot.doubt(straight)
	case found.shape.inTime():
		if law.Doubt = found.plot.doubt(found); law.Doubt == NoDoubt {
			law = fitLater(observations, found, settings)
		}
	case found.excess < 0 && plot.doubt(straight) == Flat:
		law.Doubt = Flat
	default:
		law = fitBend(observations, found, settings)
	}
	if law.Doubt == NoDoubt && law.Shift == nil && len(law.Outliers) > max(2, int(mostOutliers*float64(len(observations)))) {
		law.Doubt = Scattered
	}
	if law.Doubt != NoDoubt {
		law.Outliers, law.Background.Value = nil, 0
	}
	return law
}

// fitLater fits the observations after a shift, among which there may be another.
func fitLater(observations []Observation, shift *curve, settings Settings) Law {
	var later []int
	for i := int(shift.knee) + 1; i < len(observations); i++ {
		later = append(later, i)
	}
	law := fitSome(observations, later, settings, fitPattern)
	if law.Shift != nil {
		return law
	}
	var before, after float64
	mostEarlier, leastLater := 0.0, math.Inf(1)
	for _, p := range shift.plot.kept {
		if p.time <= shift.knee {
			mostEarlier = max(mostEarlier, p.work)
			continue
		}
		leastLater, after = min(leastLater, p.work), after+p.known+shift.at(p)
		p.time = shift.knee
		before += p.known + shift.at(p)
	}
	law.Shift = &Shift{At: later[0], Factor: after / before, Busier: leastLater >= mostEarlier}
	return law
}

func (l *Law) predict(o Observation) float64 {
	work := 0.0
	for i, rate := range o.Rates {
		work += rate * l.Coefficients[i].Value
	}
	if l.Bend != nil {
		work *= l.Bend.Relative(o)
	}
	return o.Known + work + l.Background.Value
}
