package regression

// An operational law says that a measured total is a sum of measured rates, each
// times a coefficient. Errors grow with the total, so intervals are weighted by it.
//
// The rates may be noisy too, and that does two kinds of harm. It biases least
// squares towards equal parts; and rates that really move in step seem to differ
// by their noise, so that their coefficients seem to be determined. Since the data
// do not say where the noise is, an estimate here lies midway between those for
// exact rates and for rates as noisy as the total, and its interval covers both.

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	// mostNoise is the largest relative error that a rate is taken to have.
	mostNoise = 0.05
	// leastNoise is the smallest, for data that are exact but for rounding.
	leastNoise = 1e-4
	// leastBackground is the share of the mean total under which a constant term is taken for rounding.
	leastBackground = 0.002
	// clearOfNoise is how many times its noise a rate must vary, apart from the others, to be told from them.
	clearOfNoise = 2.5
	// An outlier is off by more than outlierDeviations standard deviations, and by more than outlierGap of the total.
	outlierDeviations = 5
	outlierGap        = 0.15
	// smallTotal is the fraction of the mean total under which errors are taken to shrink no further.
	smallTotal = 0.25
)

// Line fits a straight law to at least one observation, with a constant term if background is set.
// It leaves out whatever is far off; Fit first asks whether such observations have a cause in common.
func Line(observations []Observation, background bool) Law {
	count := len(observations[0].Rates)
	f := newFit(observations, count, background)
	var law Law
	for range 3 {
		if !f.rejectOutliers() {
			break
		}
	}
	for i, rejected := range f.rejected {
		if rejected {
			law.Outliers = append(law.Outliers, i)
		}
	}
	law.Coefficients, law.Scatter = f.estimates(), Spread(f.errors())
	if !background {
		return law
	}
	law.Coefficients, law.Background = law.Coefficients[:count], law.Coefficients[count]
	if b := law.Background; b.Separable && b.Value > max(b.HalfWidth, leastBackground*f.meanTotal) {
		return law
	}
	// Without the constant the estimates are sharper, but no surer if it could have been there.
	withBackground := law.Coefficients
	f.unknowns--
	f.solve()
	law.Background.Value, law.Coefficients = 0, f.estimates()
	for i := range law.Coefficients {
		if c := &law.Coefficients[i]; law.Background.Separable && withBackground[i].Separable && withBackground[i].HalfWidth > c.HalfWidth {
			c.HalfWidth = withBackground[i].HalfWidth
		}
	}
	return law
}

type fit struct {
	observations []Observation
	// rates counts the columns of rates, and unknowns those and any constant.
	rates, unknowns int
	meanTotal       float64
	rejected        []bool
	// sizes has the total that each observation's error is in proportion to.
	sizes        []float64
	normal       *Normal
	coefficients []float64
	// terms is the storage of row.
	terms []float64
}

func newFit(observations []Observation, rates int, background bool) *fit {
	f := &fit{observations: observations, rates: rates, unknowns: rates, rejected: make([]bool, len(observations))}
	if background {
		f.unknowns++
	}
	for _, o := range observations {
		f.sizes = append(f.sizes, o.Total)
	}
	if f.meanTotal = stat.Mean(f.sizes, nil); f.meanTotal == 0 {
		f.meanTotal = 1
	}
	for i := range f.sizes {
		f.sizes[i] = max(f.sizes[i], f.meanTotal)
	}
	f.solve()
	return f
}

// row has an observation's terms, until the next call.
func (f *fit) row(o Observation) []float64 {
	f.terms = append(append(f.terms[:0], o.Rates...), 1)
	return f.terms[:f.unknowns]
}

func (f *fit) predict(o Observation) float64 { return o.Known + floats.Dot(f.row(o), f.coefficients) }

// solve fits, and fits again with weights from the fitted totals, which unlike the measured ones carry no noise.
func (f *fit) solve() {
	for range 3 {
		if f.coefficients = nil; f.unknowns > 0 {
			f.normal = f.equations()
			f.coefficients = f.normal.Solve()
		}
		for i, o := range f.observations {
			f.sizes[i] = max(f.predict(o), smallTotal*f.meanTotal)
		}
	}
}

func (f *fit) equations() *Normal {
	normal := NewNormal(f.unknowns)
	for i, o := range f.observations {
		if !f.rejected[i] {
			normal.Add(f.row(o), o.Total-o.Known, 1/(f.sizes[i]*f.sizes[i]))
		}
	}
	return normal
}

// errors returns the relative errors of the observations that are kept.
func (f *fit) errors() []float64 {
	var errors []float64
	for i, o := range f.observations {
		if !f.rejected[i] {
			errors = append(errors, (o.Total-f.predict(o))/f.sizes[i])
		}
	}
	return errors
}

// Spread estimates a standard deviation from the median size of some errors, which outliers do not move.
func Spread(errors []float64) float64 {
	const medianDeviations = 0.6745
	if len(errors) == 0 {
		return 0
	}
	sizes := make([]float64, len(errors))
	for i, e := range errors {
		sizes[i] = math.Abs(e)
	}
	slices.Sort(sizes)
	return sizes[len(sizes)/2] / medianDeviations
}

// outlierLimit is the relative error beyond which an observation is far off, among others with the given errors.
func outlierLimit(errors []float64) float64 { return max(outlierDeviations*Spread(errors), outlierGap) }

// fewestToReject is the least number of observations whose scatter is known well enough to leave one out.
func fewestToReject(unknowns int) int { return 2*unknowns + 5 }

// rejectOutliers judges every observation afresh, and refits if that changes anything.
func (f *fit) rejectOutliers() (changed bool) {
	errors := f.errors()
	if len(errors) < fewestToReject(f.unknowns) {
		return false
	}
	limit := outlierLimit(errors)
	for i, o := range f.observations {
		far := math.Abs(o.Total-f.predict(o)) > limit*f.sizes[i]
		changed, f.rejected[i] = changed || far != f.rejected[i], far
	}
	if changed {
		f.solve()
	}
	return changed
}

func (f *fit) estimates() []Estimate {
	if f.unknowns == 0 {
		return nil
	}
	errors, deviation, margin := f.errors(), mostNoise, math.NaN()
	if freedom := float64(len(errors) - f.unknowns); freedom > 0 {
		deviation = floats.Norm(errors, 2) / math.Sqrt(freedom)
		margin = deviation * studentsT(freedom, 0.05) * persistence(errors)
	}
	noise := min(max(deviation, leastNoise), mostNoise)
	variances, estimates := f.normal.Variances(), make([]Estimate, f.unknowns)
	for i, independence := range f.normal.Independence() {
		estimates[i] = Estimate{Value: f.coefficients[i], HalfWidth: margin * math.Sqrt(variances[i]), Separable: independence > clearOfNoise*noise}
	}
	if !math.IsNaN(margin) {
		for i, corrected := range f.correctForNoise(noise, estimates) {
			shift := (corrected - estimates[i].Value) / 2
			estimates[i].Value += shift
			estimates[i].HalfWidth += math.Abs(shift)
		}
	}
	return estimates
}

// studentsT is the number of standard errors that chance exceeds, one way or the other, with the given probability.
func studentsT(freedom, probability float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(1 - probability/2)
}

// persistence is the factor by which intervals widen when neighbouring errors are alike, as in a first-order autoregression.
func persistence(errors []float64) float64 {
	squares := floats.Dot(errors, errors)
	if squares == 0 {
		return 1
	}
	correlation := min(max(floats.Dot(errors[1:], errors[:len(errors)-1])/squares, 0), 0.9)
	return math.Sqrt((1 + correlation) / (1 - correlation))
}

// correctForNoise returns the coefficients if the separable rates are as noisy as the
// total. Noise adds its variance to a rate's sum of squares, so that is taken off again.
func (f *fit) correctForNoise(noise float64, estimates []Estimate) []float64 {
	normal, sources := f.equations(), 1.0
	for i := range f.rates {
		sources += f.coefficients[i] * f.coefficients[i] * normal.Information(i) / float64(len(f.observations))
	}
	for i := range f.rates {
		if estimates[i].Separable {
			normal.Pull(i, 0, -noise*noise/sources*normal.Information(i))
		}
	}
	if math.IsInf(slices.Min(normal.Variances()), 1) {
		return f.coefficients
	}
	return normal.Solve()
}
