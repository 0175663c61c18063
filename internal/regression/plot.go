package regression

// A plot sets each total against one measure of load: the work that a straight law
// expects of its rates. A curve through it is a line with one more term, which is
// zero up to a knee in the load or in time. Trying each knee by least squares is
// segmented regression; since the best of many is taken, the test for it is strict.

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// fewestForPattern is one more than a curve's three terms and knee.
	fewestForPattern = 5
	// A long series is thinned to about mostPlotted observations, beside its busiestPlotted.
	mostPlotted, busiestPlotted = 4000, 400
	// A bend has at least fewestBent observations on each side of its knee, and a shift fewestShifted.
	fewestBent, fewestShifted = 2, 3
	// falseAlarm is the chance that noise passes for a pattern at one given knee.
	falseAlarm = 1e-4
	// A pattern matters if it leaves the line by slight of the total, and by clearOfScatter standard deviations.
	// Less than that comes of noise in the rates, which makes the highest of them seem cheap.
	slight, clearOfScatter = 0.05, 1.5
	// roundingNoise is the least error that a pattern is judged against: that of a total in whole percent.
	roundingNoise = 0.005
	// kneesAtOnce is how many knees are tried before the search narrows to the best one's neighbours.
	kneesAtOnce = 24
)

// point is an observation in a plot.
type point struct {
	// time is the observation's index, and total leaves out what is known.
	time, work, known, total float64
	// size is what its error is in proportion to.
	size float64
}

type plot struct {
	Settings
	// weights turn rates into work.
	weights []float64
	// all are in order of time, and kept leaves out the outliers.
	all, kept []point
}

// newPlot returns nil if there is no work to plot.
func newPlot(observations []Observation, line Law, settings Settings) *plot {
	p := &plot{Settings: settings}
	var work, total float64
	for _, o := range observations {
		work, total = work+line.predict(o)-o.Known-line.Background.Value, total+o.Total
	}
	measure := line
	if work < smallTotal*total { // the line is nearly all background, and says little of the rates
		measure = Line(observations, false)
	}
	for _, e := range measure.Coefficients {
		p.weights = append(p.weights, e.Value)
	}
	if floats.Sum(p.weights) == 0 || total == 0 {
		return nil
	}
	works := make([]float64, len(observations))
	for i, o := range observations {
		works[i] = floats.Dot(o.Rates, p.weights)
	}
	stride, busy := 1+len(works)/mostPlotted, slices.Sorted(slices.Values(works))[max(0, len(works)-busiestPlotted)]
	for i, o := range observations {
		if i%stride != 0 && works[i] <= busy {
			continue
		}
		size := max(line.predict(o), o.Total, smallTotal*total/float64(len(observations)))
		p.all = append(p.all, point{float64(i), works[i], o.Known, o.Total - o.Known, size})
		if _, far := slices.BinarySearch(line.Outliers, i); !far {
			p.kept = append(p.kept, p.all[len(p.all)-1])
		}
	}
	return p
}

func (p *plot) with(kept []point) *plot {
	return &plot{Settings: p.Settings, weights: p.weights, all: p.all, kept: kept}
}

// shape is that of a curve's extra term beyond its knee.
type shape int

const (
	// level has none.
	level shape = iota
	// A hinge changes the slope, a parabola changes it by degrees, and a step changes the cost of all the work.
	hinge
	parabola
	step
	// From some time on, laterCost changes the cost of the work, and laterLoad the background.
	laterCost
	laterLoad
)

func (s shape) inTime() bool { return s >= laterCost }

func (s shape) fewest() int {
	if s.inTime() {
		return fewestShifted
	}
	return fewestBent
}

// place is a point's position on the axis of the shape's knee.
func (s shape) place(p point) float64 {
	if s.inTime() {
		return p.time
	}
	return p.work
}

func (s shape) term(p point, knee float64) float64 {
	beyond := s.place(p) - knee
	switch {
	case s == level || beyond <= 0:
		return 0
	case s == hinge:
		return beyond
	case s == parabola:
		return beyond * beyond
	case s == laterLoad:
		return 1
	}
	return p.work
}

// curve is slope times work, plus background, plus excess times the shape's term.
type curve struct {
	plot                            *plot
	shape                           shape
	knee, slope, background, excess float64
	// squares is the sum of the squared relative errors.
	squares float64
	normal  *Normal
}

func (c *curve) at(p point) float64 {
	return c.slope*p.work + c.background + c.excess*c.shape.term(p, c.knee)
}

// row has the terms at a point. The extra one comes with both signs, since no unknown may be negative.
func (c *curve) row(p point) [4]float64 {
	term, constant := c.shape.term(p, c.knee), 0.0
	if c.plot.Background {
		constant = 1
	}
	return [4]float64{p.work, constant, term, -term}
}

func (c *curve) miss(p point) float64 { return (p.total - c.at(p)) / p.size }

func (c *curve) errors() []float64 {
	errors := make([]float64, len(c.plot.kept))
	for i, p := range c.plot.kept {
		errors[i] = c.miss(p)
	}
	return errors
}

func (c *curve) freedom() float64 {
	const backgroundExcessAndKnee = 3
	return max(1, float64(len(c.plot.kept)-len(c.plot.weights)-backgroundExcessAndKnee))
}

func (c *curve) deviation() float64 { return math.Sqrt(c.squares / c.freedom()) }

// isFar returns a test for the points that are outliers to the curve, or so many times as far off.
func (c *curve) isFar(times float64) func(point) bool {
	limit := times * outlierLimit(c.errors())
	return func(p point) bool {
		return math.Abs(p.total-c.at(p)) > limit*min(p.size, max(p.known+c.at(p), smallTotal*p.size))
	}
}

func (p *plot) fit(s shape, knee float64) *curve {
	c := &curve{plot: p, shape: s, knee: knee, normal: NewNormal(4)}
	for _, point := range p.kept {
		row := c.row(point)
		c.normal.Add(row[:], point.total, 1/(point.size*point.size))
	}
	solution := c.normal.Solve()
	c.slope, c.background, c.excess = solution[0], solution[1], solution[2]-solution[3]
	for _, point := range p.kept {
		miss := c.miss(point)
		c.squares += miss * miss
	}
	return c
}

// bestOf returns the curve that fits best, or nil if there are none.
func bestOf(curves []*curve) *curve {
	if len(curves) == 0 {
		return nil
	}
	return slices.MinFunc(curves, func(a, b *curve) int { return cmp.Compare(a.squares, b.squares) })
}

// curves returns those of the given shapes that a search for each one's best knee tries.
func (p *plot) curves(shapes ...shape) []*curve {
	var tried []*curve
	for _, s := range shapes {
		for knees := p.knees(s); len(knees) > 0; {
			stride, first := (len(knees)+kneesAtOnce-1)/kneesAtOnce, len(tried)
			for k := 0; k < len(knees); k += stride {
				tried = append(tried, p.fit(s, knees[k]))
			}
			if stride == 1 {
				break
			}
			best := stride * slices.Index(tried[first:], bestOf(tried[first:]))
			knees = knees[max(0, best-stride+1):min(len(knees), best+stride)]
		}
	}
	return tried
}

// knees lists, in order, the places that have enough points on each side.
func (p *plot) knees(s shape) []float64 {
	fewest, places := s.fewest(), make([]float64, len(p.kept))
	for i, point := range p.kept {
		places[i] = s.place(point)
	}
	slices.Sort(places)
	var knees []float64
	if s == parabola {
		knees = append(knees, 0)
	}
	for i := fewest - 1; i+fewest < len(places); i++ {
		from, to := places[i], places[i+1]
		if from < to {
			knees = append(knees, from)
		}
		if from < to && s == hinge { // whose knee may fall between two loads
			knees = append(knees, from+(to-from)/3, from+2*(to-from)/3)
		}
	}
	return knees
}
