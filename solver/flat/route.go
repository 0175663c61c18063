package flat

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// The means of a product-form network depend only on the demands. Anything else,
// such as a percentile or the wait for admission, depends on the path as well. A
// route is that path, as a Markov chain of steps: one for each visit when visits
// are counted, and one for each station under a routing matrix.

const (
	// rounding is how far from 1 probabilities may add up, and be taken to make 1.
	rounding = 1e-3
	// mostRouted bounds the stations of a routing matrix, which is solved densely.
	mostRouted = 1000
	// mostSteps bounds a route.
	mostSteps = 100_000
)

type route struct {
	first []branch
	steps []step
	// loops says that a step may lead to an earlier one.
	loops bool
}

// step is a visit to a station, which is made with the given chance and otherwise skipped.
type step struct {
	station int
	chance  float64
	// next leaves out the chance that the request ends.
	next []branch
}

type branch struct {
	step   int
	chance float64
}

// matrixRoute numbers its steps, and its stations, as the class's Work.
func matrixRoute(c *Class) *route {
	r := &route{steps: make([]step, len(c.Work)), loops: true}
	number := map[string]int{}
	for i, w := range c.Work {
		number[w.Station], r.steps[i] = i, step{station: i, chance: 1}
	}
	for _, move := range c.Routing {
		to := branch{number[move.To], move.Probability}
		if from, known := number[move.From]; known && to.chance > 0 {
			r.steps[from].next = append(r.steps[from].next, to)
		} else if move.From == "" && to.chance > 0 {
			r.first = append(r.first, to)
		}
	}
	scaleToOne(r.first)
	for _, s := range r.steps {
		if ending(s.next) == 0 {
			scaleToOne(s.next)
		}
	}
	return r
}

func scaleToOne(branches []branch) {
	total := 0.0
	for _, b := range branches {
		total += b.chance
	}
	for i := range branches {
		branches[i].chance /= total
	}
}

// ending returns the chance that none of the branches is taken.
func ending(branches []branch) float64 {
	const floatRounding = 1e-12
	left := 1.0
	for _, b := range branches {
		left -= b.chance
	}
	if left < floatRounding {
		return 0
	}
	return left
}

// meanVisits returns a request's visits for each Work of a valid class.
func meanVisits(c *Class) (visits []float64) {
	if len(c.Routing) > 0 {
		visits, _ = matrixRoute(c).flow(len(c.Work), func(int) float64 { return 1 })
		return visits
	}
	for _, w := range c.Work {
		visits = append(visits, w.Visits)
	}
	return visits
}

// visited says, for each Work of a class, whether a request can come to it. Unlike meanVisits, it solves no equations.
func (c *Class) visited() []bool {
	if len(c.Routing) > 0 {
		return matrixRoute(c).reached()
	}
	visited := make([]bool, len(c.Work))
	for i, w := range c.Work {
		visited[i] = w.Visits > 0
	}
	return visited
}

// reached marks the steps that a request can come to.
func (r *route) reached() []bool {
	reached := make([]bool, len(r.steps))
	for pending := slices.Clone(r.first); len(pending) > 0; pending = pending[1:] {
		if i := pending[0].step; !reached[i] {
			reached[i], pending = true, append(pending, r.steps[i].next...)
		}
	}
	return reached
}

// trap returns a step that a request can reach and never get away from, or -1.
func (r *route) trap() int {
	// The steps from which a request can end are those that the way back from its end reaches.
	back := route{steps: make([]step, len(r.steps))}
	for i, s := range r.steps {
		if ending(s.next) > 0 {
			back.first = append(back.first, branch{step: i})
		}
		for _, b := range s.next {
			back.steps[b.step].next = append(back.steps[b.step].next, branch{step: i})
		}
	}
	escapes := back.reached()
	for i, reached := range r.reached() {
		if reached && !escapes[i] {
			return i
		}
	}
	return -1
}

// flow follows one request through stations that each let a fraction of their
// visits through. It returns the arrivals at each, and the chance of finishing.
func (r *route) flow(stations int, passes func(station int) float64) (arrivals []float64, finished float64) {
	onward := func(s step) float64 { return 1 - s.chance + s.chance*passes(s.station) }
	reach := make([]float64, len(r.steps))
	for _, b := range r.first {
		reach[b.step] += b.chance
	}
	if r.loops {
		reach = r.solveTraffic(reach, onward)
	}
	arrivals = make([]float64, stations)
	for i, s := range r.steps {
		arrivals[s.station] += reach[i] * s.chance
		leaving := reach[i] * onward(s)
		finished += leaving * ending(s.next)
		for j := 0; !r.loops && j < len(s.next); j++ {
			reach[s.next[j].step] += leaving * s.next[j].chance
		}
	}
	return arrivals, finished
}

// solveTraffic solves the traffic equations, v = entering + vP, on a route with no trap.
func (r *route) solveTraffic(entering []float64, onward func(step) float64) []float64 {
	size, reached := len(r.steps), r.reached()
	equations := mat.NewDense(size, size, nil)
	for i, s := range r.steps {
		equations.Set(i, i, equations.At(i, i)+1)
		for j := 0; reached[i] && j < len(s.next); j++ {
			b := s.next[j]
			equations.Set(b.step, i, equations.At(b.step, i)-onward(s)*b.chance)
		}
	}
	var visits mat.VecDense
	// With no trap the matrix is regular, so an error only warns of lost digits.
	_ = visits.SolveVec(equations, mat.NewVecDense(size, entering))
	reach := visits.RawVector().Data
	for i := range reach {
		if !reached[i] {
			reach[i] = 0
		}
	}
	return reach
}

// countedRoute spreads each station's visits evenly over the request. It is nil
// if there are too many.
func countedRoute(visits []float64) *route {
	type placed struct {
		step
		position float64
	}
	var all []placed
	for k, mean := range visits {
		count := math.Ceil(mean)
		if float64(len(all))+count > mostSteps {
			return nil
		}
		for i := range int(count) {
			all = append(all, placed{step{station: k, chance: min(1, mean-float64(i))}, (float64(i) + 0.5) / count})
		}
	}
	slices.SortStableFunc(all, func(a, b placed) int { return cmp.Compare(a.position, b.position) })
	r := &route{steps: make([]step, len(all))}
	for i, p := range all {
		r.steps[i] = p.step
		if next := []branch{{i, 1}}; i == 0 {
			r.first = next
		} else {
			r.steps[i-1].next = next
		}
	}
	return r
}
