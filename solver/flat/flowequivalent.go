package flat

import (
	"context"
	"encoding/binary"
	"math"
	"slices"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/internal/mva"
)

// Seen from outside, the network is one flow-equivalent server: with a given mix of
// requests admitted, each class finishes at the throughput that it would have if
// that mix circulated for ever (Thomasian, "Hierarchical Analyses Applied to Computer
// System Performance"). Classes that need no admission stay inside, with their
// think times and arrivals. This is exact for a product form whose limits never
// bind. Otherwise it takes what is left of a request to be exponential, which suits
// one that loops between stations until chance ends it, and not one with a set path.

// flowEquivalent finds the network's solution at each mix of admitted requests.
type flowEquivalent struct {
	*meanValues
	algorithm Algorithm
	// work is what is left of the multiplications allowed.
	work  float64
	known map[string]*solution
	// others is by class, and stands in for those of other lines in every mix.
	others []standIn
	key    []byte
}

// standIn is a closed class that takes the place of one whose line is solved apart.
type standIn struct{ population, think float64 }

const (
	// mostStored bounds the numbers in the solutions that are kept.
	mostStored = 2e7
	// solutionWords is about what a solution takes beside its numbers.
	solutionWords = 40
)

// newFlowEquivalent picks the algorithm that can solve about so many mixes within some work.
func newFlowEquivalent(n *network, mixes, work float64) *flowEquivalent {
	const usualMost = 200 // an open class with no limit but a shared lock rarely has more admitted
	f := &flowEquivalent{meanValues: newMeanValues(n), work: work, known: map[string]*solution{}, others: make([]standIn, len(n.classes))}
	for r := range n.classes {
		if n.limited(r) {
			c := &f.form.Classes[r]
			c.ThinkTime, c.ArrivalRate, c.Population = 0, 0, float64(n.most(r))
			if c.Population >= countless {
				c.Population = usualMost
			}
		}
	}
	f.algorithm = f.best(work / mixes)
	return f
}

// mixes bounds the number of mixes that can be admitted.
func (n *network) mixes() float64 {
	mixes := 1.0
	for r := range n.classes {
		if n.limited(r) {
			mixes *= float64(n.most(r) + 1)
		}
	}
	return mixes
}

// tabulate solves every mix in one exact recursion, if that is cheap, and reports whether it did.
func (f *flowEquivalent) tabulate(ctx context.Context) (bool, error) {
	const mostMixes = 1e5
	mixes := f.mixes()
	if !f.form.ProductForm() || mixes > mostMixes || mixes*f.words() > mostStored || f.cost(ExactMVA) > f.work ||
		len(f.fractional(func(r int) bool { return !f.limited(r) })) > 0 {
		return false, nil
	}
	mix := make([]int, len(f.classes))
	err := f.solver.EachPopulation(ctx, &f.form, func(population []int, found *mva.Solution) {
		for r, c := range f.classes {
			if f.limited(r) {
				mix[r] = population[r]
			} else if population[r] != int(c.clients) {
				return
			}
		}
		f.known[string(f.keyOf(mix))] = f.gather(found)
	})
	if err != nil {
		return false, f.explain(err, ExactMVA)
	}
	f.algorithm = ExactMVA
	return true, nil
}

func (f *flowEquivalent) words() float64 {
	return float64((3+len(f.stations))*len(f.classes) + solutionWords)
}

func (f *flowEquivalent) keyOf(mix []int) []byte {
	f.key = appendNumbers(f.key[:0], mix)
	return f.key
}

// at returns the solution for the number admitted of each class. The caller must not change it.
func (f *flowEquivalent) at(ctx context.Context, mix []int) (*solution, error) {
	if s, ok := f.known[string(f.keyOf(mix))]; ok {
		return s, nil
	}
	for r, admitted := range mix {
		if f.limited(r) {
			f.form.Classes[r].Population, f.form.Classes[r].ThinkTime = float64(admitted)+f.others[r].population, f.others[r].think
		}
	}
	algorithm := f.algorithm
	if f.form.ProductForm() && f.cost(ExactMVA) < f.cost(Linearizer) && algorithm != Schweitzer {
		algorithm = ExactMVA
	}
	if f.work -= f.cost(algorithm); f.work < 0 || float64(len(f.known))*f.words() > mostStored {
		return nil, fault.Refusef("there are too many mixes of admitted requests to solve the network at each")
	}
	s, err := f.solve(ctx, algorithm)
	if err != nil {
		return nil, err
	}
	f.known[string(f.key)] = s
	return s, nil
}

// assume stands in for each class outside a line, as it is now. A rigid stand-in is
// the mean number admitted. An elastic one is the most that can be, with the think time
// that gives the same mean.
func (f *flowEquivalent) assume(now *solution, l *line, elastic bool) {
	const asGoodAsOpen = 1000
	others := make([]standIn, len(f.classes))
	for r, admitted := range now.admitted {
		switch {
		case !f.limited(r) || slices.Contains(l.classes, r):
		case elastic && now.throughput[r] > 0:
			most := float64(f.most(r))
			if c := &f.classes[r]; !c.open {
				most = min(most, c.clients)
			}
			most = max(admitted, min(most, asGoodAsOpen*(1+admitted)))
			others[r] = standIn{most, (most - admitted) / now.throughput[r]}
		default:
			others[r].population = admitted
		}
	}
	if !slices.Equal(others, f.others) {
		f.others = others
		clear(f.known)
	}
}

// describe notes that the figures rest on decomposition.
func (f *flowEquivalent) describe(s *solution) {
	if f.blocks() || !f.form.ProductForm() {
		s.note("The network is replaced by its throughput at each mix of admitted requests, which is an approximation.")
	}
	if !f.form.ProductForm() {
		s.note("Those throughputs come from " + string(f.algorithm) + ", and can be far out, since " + f.obstacle() + " rules out a product form.")
	} else if f.algorithm != ExactMVA {
		s.note("The throughputs at large mixes come from " + string(f.algorithm) + ".")
	}
}

// waitThatMatters is a share of the response time.
const waitThatMatters = 0.2

// warnOfSteadyRequests notes the first class whose wait matters, and whose time varies
// so much less than an exponential one that the wait may be well overstated.
func (n *network) warnOfSteadyRequests(s *solution) {
	const steady = 0.6 // a squared coefficient of variation
	for r, c := range n.classes {
		if c.matrix != nil || s.waiting[r] == unbounded || s.waiting[r] <= waitThatMatters*(s.waiting[r]+s.admitted[r]) {
			continue
		}
		variance := 0.0
		for k, visits := range c.visits {
			_, chance := math.Modf(visits)
			variance += (visits + chance*(1-chance)) * math.Pow(ratio(n.work(k, r), visits), 2)
		}
		if variance < steady*math.Pow(n.totalWork(r), 2) {
			s.note("Requests of class " + quote(c.name) + " are steadier than that supposes, so their wait for admission may be up to twice too long; a full simulation can tell.")
			s.roughWait = true
			return
		}
	}
}

// warnOfErraticRequests notes the first class whose time varies so much more than an
// exponential one that its wait may be well understated, as when a rare visit is long.
func (n *network) warnOfErraticRequests(s *solution) {
	const erratic = 1.25 // the factor on the wait, by Pollaczek and Khinchine's formula
	for r, c := range n.classes {
		// The squares of the visits' times add up to no more than the square of the request's.
		factor := 0.0
		for k, visits := range c.visits {
			factor += ratio(math.Pow(n.work(k, r)/n.totalWork(r), 2), visits)
		}
		if wait := factor * s.waiting[r]; factor > erratic && wait != unbounded && wait > waitThatMatters*(wait+s.admitted[r]) {
			s.note("Requests of class " + quote(c.name) + " vary more than that supposes, so their wait for admission may be far too short; a full simulation can tell.")
			s.roughWait = true
			return
		}
	}
}

// appendNumbers writes small numbers that are not negative as a key, and readNumbers reads one.
func appendNumbers(key []byte, numbers []int) []byte {
	for _, number := range numbers {
		key = binary.AppendUvarint(key, uint64(max(number, 0)))
	}
	return key
}

func readNumbers(numbers []int, key []byte) []int {
	for len(key) > 0 {
		number, size := binary.Uvarint(key)
		numbers, key = append(numbers, int(number&math.MaxInt32)), key[size:]
	}
	return numbers
}
