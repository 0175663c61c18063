// Package calibration fits a model's demands, delays and call counts to
// measurements, and checks a model against them.
//
// It starts from the operational laws, which hold for any system over any interval
// (Denning and Buzen's, as de Nitto Personè teaches them): forced flow gives the call
// counts, and the utilization law the demands. What only response times can show,
// such as delays, is then fitted through the analytic solver.
package calibration

import (
	"context"
	"errors"
	"math"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/measurements"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/solver/fault"
)

const (
	// One interval in holdOutEvery is held out of a trial fit, if there are at least fewestToHoldOut.
	holdOutEvery    = 5
	fewestToHoldOut = 10
)

// Study is a model together with measurements of its system.
type Study struct {
	*system
	// model is the user's, with any source expanded. plain is a copy that is set up
	// for quick solves, and baseline that copy solved.
	model, plain, baseline resource.Model
	// analytic is false if the model can only be simulated.
	analytic bool
	order    []int
	// lines has each interval's line in the file.
	lines []int
	// columns has the measurements by figure, and measured those of each flow's rate. Either is nil if there are none.
	columns, measured [][]float64
	byPath            map[string][]float64
	// counts has each size in each interval, or nil if no column gives it.
	counts [][]float64
	// overFull marks the utilizations that are too often above 100% to be what their columns say.
	overFull map[int]bool
	// drives has each workload's rate in each interval, or nil if nothing shows it.
	drives [][]float64
	// Warnings are about lines of the measurements.
	Warnings fault.List
}

// Supports reports whether m is of a kind that can be calibrated.
func Supports(m resource.Model) bool {
	return m != nil && (layeredOf(m) != nil || queueingOf(m) != nil)
}

// New prepares to calibrate a model that Supports accepts. Its error is the model's own.
func New(ctx context.Context, m resource.Model) (*Study, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	s := &Study{model: m.Clone()}
	if source, ok := s.model.(interface{ Expand() error }); ok {
		if err := source.Expand(); err != nil {
			return nil, err
		}
	}
	s.plain = s.model.Clone()
	*s.plain.Solver() = v1alpha1.SolverSpec{Seed: m.Solver().Seed, Precision: simulatedPrecision, MaxEvents: simulatedEvents}
	if object := queueingOf(s.plain); object != nil {
		object.Spec.Objectives, object.Spec.Solver.Algorithm = nil, ""
	} else {
		layeredOf(s.plain).Spec.Objectives = nil
	}
	if err := s.solveBaseline(ctx); err != nil {
		return nil, err
	}
	if object := layeredOf(s.baseline); object != nil {
		s.system = describeLayered(object)
	} else {
		s.system = describeQueueing(s.baseline)
	}
	s.order = s.inFlowOrder()
	return s, nil
}

func (s *Study) solveBaseline(ctx context.Context) (err error) {
	for _, method := range []v1alpha1.Method{v1alpha1.MethodAnalytic, v1alpha1.MethodSimulation} {
		s.baseline, s.analytic = s.plain.Clone(), method == v1alpha1.MethodAnalytic
		s.baseline.Solver().Method = method
		if err = s.baseline.Predict(ctx, resource.Options{}); !errors.As(err, new(*fault.Refusal)) {
			break
		}
	}
	return err
}

// Read takes the measurements from a CSV file, and returns how many of its columns it can use. An error is a fault.List.
func (s *Study) Read(data []byte) (int, error) {
	var quantities []measurements.Quantity
	for i := range s.figures {
		quantities = append(quantities, s.figures[i].Quantity)
	}
	table, err := measurements.Read(data, append(quantities, s.sizeQuantities()...))
	if err != nil {
		return 0, err
	}
	s.lines, s.byPath, s.Warnings = table.Lines, table.Columns, table.Warnings
	s.columns, s.measured, s.overFull = make([][]float64, len(s.figures)), make([][]float64, len(s.flows)), map[int]bool{}
	for i, f := range s.figures {
		if s.columns[i] = table.Columns[f.Name]; s.columns[i] == nil {
			continue
		}
		s.nameGaps(f.Name, s.columns[i])
		s.dropImpossible(i)
		if f.role == rate && s.measured[f.flow] == nil {
			s.measured[f.flow] = s.columns[i]
		}
	}
	s.readSizes(table.Header)
	s.findDrives()
	return len(table.Columns), nil
}

// Options are the settings of a fit or a check.
type Options struct {
	resource.Options
	// Simulate makes the predictions that are set beside measurements by simulation.
	Simulate bool
}

// Fit estimates every parameter that the measurements bear on.
func (s *Study) Fit(ctx context.Context, options Options) (*Report, error) {
	var training, heldOut []int
	for _, i := range s.all() {
		if len(s.lines) >= fewestToHoldOut && i%holdOutEvery == holdOutEvery-1 {
			heldOut = append(heldOut, i)
		} else {
			training = append(training, i)
		}
	}
	trial, err := s.fit(ctx, training, options)
	if err != nil {
		return nil, err
	}
	final, judged := trial, training
	if len(heldOut) > 0 {
		judged = heldOut
		if final, err = s.fit(ctx, s.all(), options); err != nil {
			return nil, err
		}
	}
	comparison, err := trial.compare(ctx, final.recent(trial.recent(judged)), options)
	if err != nil {
		return nil, err
	}
	final.checkLaws()
	return final.report(comparison, len(heldOut)), nil
}

func (s *Study) fit(ctx context.Context, intervals []int, options Options) (*fit, error) {
	f := s.fitLaws(intervals)
	err := f.refine(ctx, options.ProgressOf("fitting"))
	return f, err
}

func (s *Study) fitLaws(intervals []int) *fit {
	f := s.newFit(intervals)
	f.fitCounts()
	f.findVariation()
	f.fitDemands()
	return f
}

// Check sets the model's predictions beside the measurements. A figure has drifted if its error is above the tolerance.
func (s *Study) Check(ctx context.Context, tolerance float64, options Options) (*Report, error) {
	f := s.newFit(s.all())
	f.patterns = s.fitLaws(s.all()).patterns
	f.findVariation()
	f.allowBackground(tolerance)
	comparison, err := f.compare(ctx, f.recent(s.all()), options)
	if err != nil {
		return nil, err
	}
	f.checkLaws()
	return f.checkReport(comparison, tolerance)
}

func (s *Study) all() []int {
	intervals := make([]int, len(s.lines))
	for i := range intervals {
		intervals[i] = i
	}
	return intervals
}

// spaced returns at most so many of the intervals, evenly spread.
func spaced(intervals []int, most int) []int {
	if len(intervals) <= most {
		return intervals
	}
	chosen := make([]int, most)
	for i := range chosen {
		chosen[i] = intervals[(2*i+1)*len(intervals)/(2*most)]
	}
	return chosen
}

func isGap(value float64) bool { return math.IsNaN(value) }

// median returns NaN for no values.
func median(values []float64) float64 {
	if len(values) == 0 {
		return math.NaN()
	}
	return slices.Sorted(slices.Values(values))[len(values)/2]
}
