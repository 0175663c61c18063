package search

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// tandem is a line of stations, each an M/M/1 queue whose speed is its
// position plus one. With thrashing, too much of a station slows it again.
type tandem struct {
	loads, prices []float64
	size          int
	thrashing     float64
	limitSeconds  float64
	// tail is how many times the estimate the checked figure is.
	tail    float64
	guessed bool
	// leeway is the factor by which an estimate admits that it may be off, and noise the share by which a check may be.
	leeway, noise float64
}

func randomTandem(random *rand.Rand, stations, size int) tandem {
	line := tandem{size: size, tail: 1, thrashing: random.Float64() * 0.3 / float64(size) * float64(random.IntN(2))}
	for range stations {
		line.loads = append(line.loads, (0.05+0.4*random.Float64())*float64(size))
		line.prices = append(line.prices, float64(1+random.IntN(9)))
	}
	line.limitSeconds = float64(stations) * (4 + 8*random.Float64()) / float64(size)
	return line
}

// truth is the model itself, before tail is applied.
func (l tandem) truth(point Point) (perSecond, seconds float64, bottleneck int) {
	perSecond = math.Inf(1)
	for d, position := range point {
		n := float64(position + 1)
		speed := n / (1 + l.thrashing*n*n/float64(l.size)*4)
		if capacity := speed / l.loads[d]; capacity < perSecond {
			perSecond, bottleneck = capacity, d
		}
		seconds += 1 / (speed - l.loads[d])
	}
	if perSecond <= 1 {
		seconds = math.Inf(1)
	}
	return perSecond, seconds, bottleneck
}

func around(value, factor float64) Figure { return Figure{value / factor, value, value * factor} }

func (l tandem) estimate(_ context.Context, point Point) Estimate {
	perSecond, seconds, bottleneck := l.truth(point)
	e := Estimate{
		Unfit: perSecond <= 1, Certain: perSecond <= 1, PerSecond: around(perSecond, 1), ResponseSeconds: seconds,
		Strains: []Figure{around(seconds/l.limitSeconds, max(1, l.leeway))}, Relieving: []int{bottleneck},
	}
	if l.guessed {
		e.Strains[0].Least, e.Strains[0].Most = 0, math.Inf(1)
	}
	return e
}

func (l tandem) meets(point Point) bool {
	_, seconds, _ := l.truth(point)
	return seconds*l.tail <= l.limitSeconds
}

func (l tandem) check(_ context.Context, request Request) Verdict {
	perSecond, seconds, _ := l.truth(request.Point)
	strain := around(seconds*l.tail/l.limitSeconds, 1+l.noise)
	verdict := Verdict{Outcome: Unlikely, Strains: []Figure{strain}, PerSecond: around(perSecond, 1), Spent: 1}
	switch {
	case strain.Least > 1:
		verdict.Outcome = Lost
	case strain.Most <= 1:
		verdict.Outcome = Passed
	case strain.Value <= 1:
		verdict.Outcome = Likely
	}
	return verdict
}

func (l tandem) problem(effort int) Problem {
	problem := Problem{Budget: math.Inf(1), Effort: effort, CheckEffort: 2000, Estimate: l.estimate, Check: l.check}
	for _, price := range l.prices {
		costs := make([]float64, l.size)
		for i := range costs {
			costs[i] = price * float64(i+1)
		}
		problem.Costs = append(problem.Costs, costs)
	}
	return problem
}

// merit is the cost of a point or, negated, its throughput: less is better.
func merit(problem Problem, point Point) float64 {
	if point == nil {
		return math.Inf(1)
	}
	if problem.Maximize {
		return -problem.Estimate(context.Background(), point).PerSecond.Value
	}
	return (&searcher{Problem: problem}).costOf(point)
}

func (l tandem) bruteForce(problem Problem) float64 {
	best, point := math.Inf(1), make(Point, len(problem.Costs))
	for {
		if (&searcher{Problem: problem}).costOf(point) <= problem.Budget && l.meets(point) {
			best = min(best, merit(problem, point))
		}
		d := slices.IndexFunc(point, func(position int) bool { return position < len(problem.Costs[0])-1 })
		if d < 0 {
			return best
		}
		clear(point[:d])
		point[d]++
	}
}

// isOptimal fails the test unless a merit is the best there is or, if not proven, within 3% of it.
func isOptimal(t *testing.T, run int, got, want float64, proven bool) bool {
	t.Helper()
	if got != want && (proven || got < want || got > want+0.03*math.Abs(want)) {
		t.Errorf("run %d: found %v (proven: %v), brute force %v", run, got, proven, want)
	}
	return got == want
}

func TestAgainstBruteForce(t *testing.T) {
	tests := []struct {
		name           string
		stations, size int
		effort         int
		tail, leeway   float64
		guessed        bool
		maximize       bool
		allProven      bool
	}{
		{name: "small", stations: 3, size: 8, effort: 600, tail: 1, allProven: true},
		{name: "small, most throughput", stations: 3, size: 8, effort: 600, tail: 1, maximize: true, allProven: true},
		{name: "too large to list", stations: 4, size: 14, effort: 500, tail: 1},
		{name: "too large to list, most throughput", stations: 4, size: 14, effort: 500, tail: 1, maximize: true},
		{name: "hopeful estimates", stations: 3, size: 16, effort: 500, tail: 1.3},
		{name: "gloomy estimates", stations: 3, size: 8, effort: 600, tail: 0.8, leeway: 1.5, allProven: true},
		{name: "estimates that are gloomier than they admit", stations: 3, size: 8, effort: 600, tail: 0.4, leeway: 1.5, allProven: true},
		{name: "a percentile", stations: 3, size: 16, effort: 500, tail: 1.5, guessed: true},
		{name: "a median", stations: 3, size: 16, effort: 500, tail: 0.7, guessed: true},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			const runs = 40
			random, optimal, answered := rand.New(rand.NewPCG(1, 2)), 0, 0
			for run := range runs {
				line := randomTandem(random, test.stations, test.size)
				line.tail, line.guessed, line.leeway = test.tail, test.guessed, test.leeway
				problem := line.problem(test.effort)
				if problem.Maximize = test.maximize; test.maximize {
					problem.Budget = 0.6 * floats.Sum(line.prices) * float64(test.size)
				}
				result, err := Solve(t.Context(), problem)
				if err != nil {
					t.Fatal(err)
				}
				if isOptimal(t, run, merit(problem, result.Best), line.bruteForce(problem), result.Proven) {
					optimal++
				}
				if result.Best != nil {
					answered++
				} else if result.Nearest == nil {
					t.Errorf("run %d: neither a best nor a nearest point", run)
				}
				if test.allProven && !result.Proven {
					t.Errorf("run %d: not proven", run)
				}
			}
			if optimal < runs*9/10 || answered < runs/4 {
				t.Errorf("of %d runs, %d were optimal and %d had an answer", runs, optimal, answered)
			}
		})
	}
}

// A check that cannot tell within 3% of the limit must never lead to a false proof, or to a confirmed point that misses.
func TestCloseCallsAreNeverProofs(t *testing.T) {
	random, proven, undecided := rand.New(rand.NewPCG(7, 8)), 0, 0
	for run := range 100 {
		line := randomTandem(random, 2, 16)
		line.leeway, line.noise = 1.5, 0.03
		problem := line.problem(600)
		result, err := Solve(t.Context(), problem)
		if err != nil {
			t.Fatal(err)
		}
		got, want := merit(problem, result.Best), line.bruteForce(problem)
		if result.Confirmed && !line.meets(result.Best) || result.Proven && got != want || got > want && len(result.Undecided) == 0 {
			t.Errorf("run %d: %+v costs %v, and brute force finds %v", run, result, got, want)
		}
		if result.Proven {
			proven++
		} else {
			undecided++
		}
	}
	if proven < 20 || undecided < 20 {
		t.Errorf("%d runs were proven and %d were not, which is too few of one to show anything", proven, undecided)
	}
}

// With speeds free to be fractions, the least cost is the square-root
// assignment, by Lagrange multipliers, which bounds the grid's from below.
func TestLargeSpaceComesNearTheSquareRootAssignment(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for run := range 10 {
		line := randomTandem(random, 10, 64)
		line.thrashing = 0
		base, roots := 0.0, 0.0
		for d, price := range line.prices {
			base, roots = base+price*line.loads[d], roots+math.Sqrt(price)
		}
		bound, problem := base+roots*roots/line.limitSeconds, line.problem(2000)
		result, err := Solve(t.Context(), problem)
		if got := merit(problem, result.Best); err != nil || got < bound || got > 1.005*bound || result.Proven || len(result.Estimated) > 2*problem.Effort {
			t.Errorf("run %d: cost %v after %d estimates (proven: %v, error: %v), bound %v", run, got, len(result.Estimated), result.Proven, err, bound)
		}
	}
}

func TestStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, randomTandem(rand.New(rand.NewPCG(5, 6)), 10, 64).problem(2000)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

// The cheapest of three points passes, though its estimate is four times too high. The other two are estimated rightly.
func TestSpotChecksFindWhatAnApproximationRulesOut(t *testing.T) {
	estimated, truly := []float64{3.2, 2, 0.5}, []float64{0.8, 2, 0.5}
	result, err := Solve(t.Context(), Problem{
		Costs: [][]float64{{1, 2, 3}}, Budget: math.Inf(1), Effort: 10, CheckEffort: 2000,
		Estimate: func(_ context.Context, point Point) Estimate {
			return Estimate{Approximate: true, Strains: []Figure{around(estimated[point[0]], 1.5)}}
		},
		Check: func(_ context.Context, request Request) Verdict {
			verdict := Verdict{Outcome: Lost, Strains: []Figure{around(truly[request.Point[0]], 1)}, Spent: 1}
			if truly[request.Point[0]] <= 1 {
				verdict.Outcome = Passed
			}
			return verdict
		},
	})
	if err != nil || !slices.Equal(result.Best, Point{0}) || !result.Proven {
		t.Errorf("got %+v and %v, want the cheapest point, proven", result, err)
	}
}
