package sweepplot

import (
	"cmp"
	"errors"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/sweep"
	"lqn.dev/operator/internal/units"
)

const (
	// maxMarked is the most points of a line that each get a mark.
	maxMarked = 60
	// logarithmicSpread is the ratio of response times past which a linear scale hides all but the largest.
	logarithmicSpread = 30
	legendWidth       = 36 * vg.Millimeter
)

// measure is a figure of a point or of one of its workloads. It is NaN where there is none.
type measure struct {
	name   string
	format func(float64) string
	of     func(point *v1alpha1.Point, workload *v1alpha1.WorkloadStatus) float64
}

var (
	throughput = measure{"throughput", units.PerSecond, func(point *v1alpha1.Point, workload *v1alpha1.WorkloadStatus) float64 {
		if workload != nil {
			return workload.Throughput
		}
		return resource.Or(point.Throughput, math.NaN())
	}}
	responseTime = measure{"response time", units.Seconds, func(point *v1alpha1.Point, workload *v1alpha1.WorkloadStatus) float64 {
		if workload != nil {
			return resource.Or(workload.ResponseTimeSeconds, math.NaN())
		}
		return resource.Or(point.ResponseTimeSeconds, math.NaN())
	}}
)

// timeOf is the response time, under the name that it has for these points.
func timeOf(points []v1alpha1.Point) measure {
	m := responseTime
	if sweep.OfWorkflow(points) {
		m.name = "makespan"
	}
	return m
}

func missed(point *v1alpha1.Point) bool {
	return sweep.Unfit(point) || !resource.Or(point.ObjectivesMet, true)
}

// sample is one point of a series. Its Y is NaN where the line breaks.
type sample struct {
	plotter.XY
	missed bool
}

type series struct {
	name    string
	samples []sample
}

// linePanels draws throughput and response time along one dimension, with a line
// for each value of another or, if that is nil, for each workload.
func linePanels(s *sweep.Sweep, points []v1alpha1.Point, along, by *dimension) ([]panel, error) {
	var panels []panel
	title := s.Typed().Name
	for _, m := range [...]measure{throughput, timeOf(points)} {
		p := newPlot(title, along.name, m.name)
		if drawn, err := addLines(p, seriesOf(points, m, along, by), m, along.numbers != nil); err != nil {
			return nil, err
		} else if drawn {
			along.setAxis(&p.X)
			panels, title = append(panels, withLegend(p)), ""
		}
	}
	return panels, nil
}

func seriesOf(points []v1alpha1.Point, m measure, along, by *dimension) []series {
	var all []series
	add := func(name string, i int, workload *v1alpha1.WorkloadStatus) {
		at := slices.IndexFunc(all, func(s series) bool { return s.name == name })
		if at < 0 {
			at, all = len(all), append(all, series{name: name})
		}
		all[at].samples = append(all[at].samples, sample{plotter.XY{X: along.position(i), Y: m.of(&points[i], workload)}, missed(&points[i])})
	}
	for i := range points {
		switch point := &points[i]; {
		case point.Error != "":
		case by != nil:
			add(by.labels[by.indexOf[i]], i, nil)
		case len(point.Workloads) == 0 || len(point.Workloads) > len(lineColors):
			add("overall", i, nil)
		default:
			for w := range point.Workloads {
				add(point.Workloads[w].Name, i, &point.Workloads[w])
			}
		}
	}
	for _, s := range all {
		slices.SortStableFunc(s.samples, func(a, b sample) int { return cmp.Compare(a.X, b.X) })
	}
	return all
}

// addLines draws the series and scales the vertical axis. It reports whether there was anything to draw.
func addLines(p *plot.Plot, all []series, m measure, joined bool) (bool, error) {
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = gridColor, gridColor
	p.Add(grid)
	low, high := math.Inf(1), 0.0
	var misses plotter.XYs
	var failure error
	for i, s := range all {
		var marks, run plotter.XYs
		ink := lineColors[i%len(lineColors)]
		for _, at := range append(s.samples, sample{XY: plotter.XY{Y: math.NaN()}}) {
			if !math.IsNaN(at.Y) {
				run, marks, low, high = append(run, at.XY), append(marks, at.XY), min(low, at.Y), max(high, at.Y)
				if at.missed {
					misses = append(misses, at.XY)
				}
			} else if len(run) > 0 && joined {
				line, err := plotter.NewLine(run)
				if failure = errors.Join(failure, err); err == nil {
					line.Color, line.Width = ink, 1.5
					p.Add(line)
				}
				run = nil
			}
		}
		failure = errors.Join(failure, addMarks(p, s.name, marks, glyph(ink, draw.CircleGlyph{}, 2), len(marks) <= maxMarked || !joined))
	}
	if len(misses) > 0 {
		const mostMisses = 2 * maxMarked
		var shown plotter.XYs
		for i := 0; i < len(misses); i += 1 + len(misses)/mostMisses {
			shown = append(shown, misses[i])
		}
		failure = errors.Join(failure, addMarks(p, "misses objectives", shown, glyph(missedColor, draw.RingGlyph{}, 3.5), true))
	}
	logarithmic := m.name != throughput.name && low > 0 && high > logarithmicSpread*low
	if p.Y.Min, p.Y.Max = 0, cmp.Or(1.05*high, 1); logarithmic {
		p.Y.Min, p.Y.Max = low/1.2, high*1.2
	}
	setScale(&p.Y, logarithmic, m.format)
	return low <= high, failure
}

func glyph(ink color.Color, shape draw.GlyphDrawer, radius vg.Length) draw.GlyphStyle {
	return draw.GlyphStyle{Color: ink, Shape: shape, Radius: radius}
}

// addMarks names a set of points in the legend, and marks them if shown.
func addMarks(p *plot.Plot, name string, at plotter.XYs, style draw.GlyphStyle, shown bool) error {
	scatter, err := plotter.NewScatter(at)
	if err != nil {
		return err
	}
	scatter.GlyphStyle = style
	if p.Legend.Add(shorten(name, 20), scatter); shown {
		p.Add(scatter)
	}
	return nil
}

// withLegend draws a plot with its legend beside it, where it hides nothing.
func withLegend(p *plot.Plot) panel {
	legend := p.Legend
	legend.Top, legend.Left, legend.YOffs, legend.Padding, legend.ThumbnailWidth = true, true, -7*vg.Millimeter, 5, 10
	p.Legend = plot.NewLegend()
	return func(c draw.Canvas) {
		p.Draw(draw.Crop(c, 0, -legendWidth, 0, 0))
		legend.Draw(draw.Crop(c, c.Size().X-legendWidth+2*vg.Millimeter, 0, 0, 0))
	}
}

// frontierPanels draws response time against cost, and for a search of throughput that too.
func frontierPanels(s *sweep.Sweep, points []v1alpha1.Point) ([]panel, error) {
	points = slices.DeleteFunc(points, func(p v1alpha1.Point) bool { return p.Cost == nil || p.Error != "" })
	if len(points) == 0 {
		return nil, errors.New("there is no frontier to plot, since no point has both a cost and a response time")
	}
	measures := []measure{timeOf(points)}
	if s.Typed().Spec.Goal == v1alpha1.MaximizeThroughput {
		measures = append(measures, throughput)
	}
	var panels []panel
	title, best := s.Typed().Name, s.Typed().Status.Best
	if best != nil {
		title += ": " + s.Describe(best)
	}
	for _, m := range measures {
		p, frontier := newPlot(title, "cost", m.name), series{name: "frontier"}
		for i := range points {
			frontier.samples = append(frontier.samples, sample{plotter.XY{X: *points[i].Cost, Y: m.of(&points[i], nil)}, missed(&points[i])})
		}
		drawn, err := addLines(p, []series{frontier}, m, true)
		if best != nil && err == nil && !math.IsNaN(m.of(best, nil)) {
			err = addMarks(p, "best", plotter.XYs{{X: *best.Cost, Y: m.of(best, nil)}}, glyph(lineColors[2], draw.PyramidGlyph{}, 6), true)
		}
		if err != nil {
			return nil, err
		}
		if setScale(&p.X, false, units.Number); drawn {
			panels, title = append(panels, withLegend(p)), ""
		}
	}
	if len(panels) == 0 {
		return nil, errors.New("there is no frontier to plot, since every point is overloaded")
	}
	return panels, nil
}
