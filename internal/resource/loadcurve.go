package resource

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/units"
)

// Curve is a model's predictions against its load.
type Curve struct {
	Method v1alpha1.Method
	// Points are in order of load. A load at which the method gave no usable figures, or that can deadlock, is left out.
	Points []CurvePoint
}

// CurvePoint is the prediction with every workload multiplied by a factor.
type CurvePoint struct {
	LoadFactor float64
	*v1alpha1.Prediction
}

// LoadCurve solves a solved model from little load to well past its limit. It has no points if there is no load to scale.
func LoadCurve(ctx context.Context, m Explainer, options Options) (Curve, error) {
	if len(m.Bounds()) == 0 {
		return Curve{}, nil
	}
	ways := probers(m, options, judgesPercentile)
	if headroom := m.Prediction().Headroom; headroom != nil { // so that the curve meets its limit at the headroom
		ways = slices.Insert(ways, 0, ways[0].by(headroom.Method))
	}
	return firstAnswer(ctx, ways, prober.curve)
}

func (p prober) curve(ctx context.Context) (Curve, error) {
	factors := p.curveFactors()
	points := make([]CurvePoint, len(factors))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), 4))
	for i, factor := range factors {
		group.Go(func() error {
			p.report("solving at other loads", float64(i)/float64(len(factors)))
			m, err := p.solve(ctx, Change{Path: LoadPath, Value: units.ExactNumber(factor)})
			if err == nil && usable(m) {
				points[i] = CurvePoint{LoadFactor: factor, Prediction: new(*m.Prediction())}
			}
			if errors.As(err, new(*deadlockError)) {
				return nil
			}
			return err
		})
	}
	err := group.Wait()
	return Curve{Method: p.method, Points: slices.DeleteFunc(points, func(point CurvePoint) bool { return point.Prediction == nil })}, err
}

// curveFactors are evenly spaced, with more just under the headroom, where the curves bend.
func (p prober) curveFactors() []float64 {
	const pastLimit = 1.5
	count, limit := 30, 1.0
	if p.simulates() || p.large() {
		count = 10
	}
	if utilization := p.base.Occupancy().Utilization; utilization > 0 {
		limit = 1 / utilization
	}
	factors := []float64{1}
	if headroom := p.base.Prediction().Headroom; headroom != nil && headroom.LoadFactor > 0 {
		limit = headroom.LoadFactor
		factors = append(factors, 0.9*limit, 0.96*limit, limit)
	}
	bounds := p.base.Bounds()
	grain := loadGrain(bounds)
	most := min(max(pastLimit*limit, 1.2, 4*grain), mostLoad(bounds))
	for i := range count {
		factors = append(factors, most*float64(i+1)/float64(count))
	}
	factors = append(factors, min(limit, most)/50)
	for i, factor := range factors {
		if grain > 0 {
			factors[i] = max(1, math.Round(factor/grain)) * grain
		}
		factors[i] = units.Significant(factors[i], 9)
	}
	slices.Sort(factors)
	return slices.Compact(factors)
}
