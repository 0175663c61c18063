// Package regression fits coefficients that cannot be negative, such as service
// demands, and says how well the data determine each of them.
package regression

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// ridge keeps the equations solvable when two columns are proportional. It is
// relative to a column's own size, and far below anything that data could show.
const ridge = 1e-10

// Normal is the normal equations of a weighted least-squares problem.
type Normal struct {
	gram   *mat.SymDense
	moment []float64
}

// NewNormal returns equations in at least one unknown, with no observations yet.
func NewNormal(unknowns int) *Normal {
	return &Normal{gram: mat.NewSymDense(unknowns, nil), moment: make([]float64, unknowns)}
}

// Add includes the observation that row times the unknowns is target, with the inverse of its variance as the weight.
func (n *Normal) Add(row []float64, target, weight float64) {
	upper := n.gram.RawSymmetric()
	for i, x := range row {
		n.moment[i] += weight * x * target
		for j := i; j < len(row); j++ {
			upper.Data[i*upper.Stride+j] += weight * x * row[j]
		}
	}
}

// Pull includes the observation that one unknown is value.
func (n *Normal) Pull(unknown int, value, weight float64) {
	n.gram.SetSym(unknown, unknown, n.gram.At(unknown, unknown)+weight)
	n.moment[unknown] += weight * value
}

// Information is the weighted sum of the squares in an unknown's column.
func (n *Normal) Information(unknown int) float64 { return n.gram.At(unknown, unknown) }

// factor decomposes the equations for some of the unknowns, each scaled to unit information.
func (n *Normal) factor(unknowns []int) (*mat.Cholesky, []float64, bool) {
	scales, scaled := make([]float64, len(unknowns)), mat.NewSymDense(len(unknowns), nil)
	for a, i := range unknowns {
		scales[a] = 1 / math.Sqrt(n.gram.At(i, i))
		for b, j := range unknowns[:a] {
			scaled.SetSym(a, b, n.gram.At(i, j)*scales[a]*scales[b])
		}
		scaled.SetSym(a, a, 1+ridge)
	}
	var factors mat.Cholesky
	return &factors, scales, factors.Factorize(scaled)
}

// solveFor returns the least-squares solution with all but some unknowns at zero.
func (n *Normal) solveFor(unknowns []int) ([]float64, bool) {
	solution := make([]float64, len(n.moment))
	if len(unknowns) == 0 {
		return solution, true
	}
	factors, scales, ok := n.factor(unknowns)
	if !ok {
		return nil, false
	}
	right := mat.NewVecDense(len(unknowns), nil)
	for a, i := range unknowns {
		right.SetVec(a, n.moment[i]*scales[a])
	}
	_ = factors.SolveVecTo(right, right) // its only error warns of a poor condition, which Variances reports
	for a, i := range unknowns {
		solution[i] = right.AtVec(a) * scales[a]
	}
	return solution, true
}

// Solve returns the best fit with no unknown below zero, by the active-set method of
// Lawson and Hanson, "Solving Least Squares Problems".
func (n *Normal) Solve() []float64 {
	solution := make([]float64, len(n.moment))
	for range 3 * len(solution) {
		next := n.steepest(solution)
		if next < 0 {
			break
		}
		solution[next] = math.SmallestNonzeroFloat64
		if !n.descend(solution) || solution[next] == 0 {
			break
		}
	}
	return solution
}

// steepest returns the unknown at zero whose growth would improve the fit most, or -1.
func (n *Normal) steepest(solution []float64) int {
	best, steepest := -1, 0.0
	for i, value := range solution {
		if value > 0 || n.gram.At(i, i) <= 0 {
			continue
		}
		slope := n.moment[i]
		for j, other := range solution {
			slope -= n.gram.At(i, j) * other
		}
		if slope > 10*ridge*math.Abs(n.moment[i]) && slope/math.Sqrt(n.gram.At(i, i)) > steepest {
			best, steepest = i, slope/math.Sqrt(n.gram.At(i, i))
		}
	}
	return best
}

// descend moves the positive unknowns to their best fit, dropping each that reaches zero on the way.
func (n *Normal) descend(solution []float64) bool {
	for {
		var positive []int
		for i, value := range solution {
			if value > 0 {
				positive = append(positive, i)
			}
		}
		goal, ok := n.solveFor(positive)
		if !ok {
			return false
		}
		step, blocker := 1.0, -1
		for _, i := range positive {
			if reach := solution[i] / (solution[i] - goal[i]); goal[i] < 0 && reach <= step {
				step, blocker = reach, i
			}
		}
		for _, i := range positive {
			solution[i] = max(0, solution[i]+step*(goal[i]-solution[i]))
		}
		if blocker < 0 {
			return true
		}
		solution[blocker] = 0
	}
}

// Variances returns the variance of each unknown's estimate, which is infinite if nothing bears on it.
func (n *Normal) Variances() []float64 {
	variances := make([]float64, len(n.moment))
	var informed []int
	for i := range variances {
		if variances[i] = math.Inf(1); n.gram.At(i, i) > 0 {
			informed = append(informed, i)
		}
	}
	if len(informed) == 0 {
		return variances
	}
	if factors, scales, ok := n.factor(informed); ok {
		var inverse mat.SymDense
		_ = factors.InverseTo(&inverse) // a poor condition is just what is being measured
		for a, i := range informed {
			variances[i] = inverse.At(a, a) * scales[a] * scales[a]
		}
	}
	return variances
}

// varianceOf returns the variance of the estimate of row times the unknowns.
func (n *Normal) varianceOf(row []float64) float64 {
	var informed []int
	for i := range row {
		if n.gram.At(i, i) > 0 {
			informed = append(informed, i)
		}
	}
	solution, ok := (&Normal{gram: n.gram, moment: row}).solveFor(informed)
	if !ok {
		return math.Inf(1)
	}
	return floats.Dot(row, solution)
}

// Independence returns, for each unknown, the fraction of its column's size that no
// combination of the other columns accounts for: 1 if it stands alone, 0 if it is one of them.
func (n *Normal) Independence() []float64 {
	fractions := n.Variances()
	for i, variance := range fractions {
		if fractions[i] = 0; !math.IsInf(variance, 1) {
			fractions[i] = 1 / math.Sqrt(variance*n.gram.At(i, i))
		}
	}
	return fractions
}
