package flat

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"

	"lqn.dev/operator/solver/fault"
)

// Algorithm is a way to solve a model.
type Algorithm string

// The algorithms for a network in which no request waits for admission. The first
// three are exact, and need a product form. Bard also takes limits on clients.
const (
	ExactMVA    Algorithm = "ExactMVA"
	Convolution Algorithm = "Convolution"
	Kobayashi   Algorithm = "Kobayashi"
	Linearizer  Algorithm = "Linearizer"
	Schweitzer  Algorithm = "Schweitzer"
	Reiser      Algorithm = "Reiser"
	Bard        Algorithm = "Bard"
)

// The algorithms for limits and locks, which all replace the network by its flow-equivalent rates.
const (
	BirthDeath             Algorithm = "BirthDeath"
	AdmissionChain         Algorithm = "AdmissionChain"
	BrandwajnManifold      Algorithm = "BrandwajnManifold"
	BrandwajnIteration     Algorithm = "BrandwajnIteration"
	BrandwajnElastic       Algorithm = "BrandwajnElastic"
	AggregatedChain        Algorithm = "AggregatedChain"
	EquilibriumPoint       Algorithm = "EquilibriumPoint"
	HierarchicalSimulation Algorithm = "HierarchicalSimulation"
)

// The algorithms that follow the whole model, with no decomposition.
const (
	FullSimulation Algorithm = "FullSimulation"
	MarkovChain    Algorithm = "MarkovChain"
)

// Algorithms lists them all.
func Algorithms() []Algorithm {
	return []Algorithm{
		ExactMVA, Convolution, Kobayashi, Linearizer, Schweitzer, Reiser, Bard, BirthDeath, AdmissionChain, BrandwajnManifold,
		BrandwajnIteration, BrandwajnElastic, AggregatedChain, EquilibriumPoint, HierarchicalSimulation, FullSimulation, MarkovChain,
	}
}

// Exact reports whether an algorithm makes no approximation.
func (a Algorithm) Exact() bool {
	return a == ExactMVA || a == Convolution || a == Kobayashi || a == MarkovChain
}

// Simulates reports whether an algorithm draws random numbers.
func (a Algorithm) Simulates() bool { return a == HierarchicalSimulation || a == FullSimulation }

// Settings choose how to solve a model. The zero value takes the most accurate
// analytic algorithm that needs less than a second or so or, for limits and locks
// that none can be trusted with, a short simulation.
type Settings struct {
	// Algorithm, if given, is used or refuses.
	Algorithm Algorithm
	// Exact chooses among the exact algorithms only.
	Exact bool
	// Quick chooses among those that need milliseconds.
	Quick bool
	// MaxStates bounds the Markov chain of an algorithm that is asked for. The default is 2 million.
	MaxStates int

	// Seed starts a simulation's random numbers.
	Seed uint64
	// MaxEvents bounds a simulation. The default is 50 million.
	MaxEvents int64
	// Precision is the relative half-width at which a simulation stops. The default is 0.01.
	Precision float64
	// Percentiles are wanted of a simulation, beside the 95th and the 99th.
	Percentiles []float64
	// MaxRates asks FullSimulation for the highest sustainable rates too, which takes a short run for each line.
	MaxRates bool
	// Progress, if set, is told now and then what share of its events a simulation has used.
	Progress func(share float64)

	// analyticOnly leaves the simulations out of the choice.
	analyticOnly bool
}

// budget is what an algorithm may spend before it refuses.
type budget struct {
	// work counts multiplications, of a nanosecond or two each.
	work   float64
	states int
	// events is the most that a simulation runs.
	events int64
}

const (
	defaultMaxStates = 2_000_000
	// quickWork is the multiplications that take some milliseconds.
	quickWork = 1e7
	// smallChain is the size of whole chain that costs no more than an analytic answer should.
	smallChain = 4000
	// worthOfExactness is how many times the usual work may go into an exact answer.
	worthOfExactness = 3
	// largeLimits is the fewest admitted requests at which Bard's large-population form is within 1% on throughput.
	largeLimits = 100
)

func (s *Settings) budget() budget {
	const askedWorkPerState = 1e4
	switch states, events := cmp.Or(s.MaxStates, defaultMaxStates), cmp.Or(s.MaxEvents, defaultEvents); {
	case s.Algorithm != "" || s.Exact:
		return budget{work: askedWorkPerState * float64(max(states, defaultMaxStates)), states: states, events: events}
	case s.Quick:
		return budget{work: quickWork, states: min(states, 12_000), events: min(events, 500_000)}
	default:
		return budget{work: 3e8, states: min(states, 40_000), events: min(events, 3_000_000)}
	}
}

// Solve returns a model's figures. Its error is a fault.List for an invalid model,
// or a *fault.Refusal for one that the algorithm cannot solve.
func Solve(ctx context.Context, m *Model, settings Settings) (*Result, error) {
	if err := m.Validate(); err != nil {
		return nil, err
	}
	if settings.Algorithm != "" && !slices.Contains(Algorithms(), settings.Algorithm) {
		return nil, fault.Refusef("there is no algorithm %q", settings.Algorithm)
	}
	n := compile(m)
	// The quicker algorithms can miss whether a station has slowed down, which changes every figure.
	settings.Quick = settings.Quick && !n.slows()
	s, err := n.solve(ctx, &settings)
	if overloaded := new(overloadError); errors.As(err, &overloaded) {
		return nil, fault.Refusef("%v in a way that only the Simulation method can follow", err)
	} else if err != nil {
		return nil, err
	}
	return n.report(ctx, s)
}

func (n *network) solve(ctx context.Context, settings *Settings) (*solution, error) {
	algorithm := settings.Algorithm
	if algorithm == "" && settings.Exact {
		algorithm = MarkovChain
		if !n.blocks() && newMeanValues(n).form.ProductForm() {
			algorithm = ExactMVA
		}
	}
	if algorithm == FullSimulation || algorithm == MarkovChain {
		return n.run(ctx, algorithm, settings)
	}
	return n.withOverload(ctx, func(stable *network) (*solution, error) {
		switch {
		case algorithm == "":
			return stable.choose(ctx, settings)
		case len(stable.lines) == 0 && len(n.lines) > 0 && meanValueMethods[algorithm] == nil:
			return stable.choose(ctx, &Settings{}) // every limited class is starved
		}
		return stable.run(ctx, algorithm, settings)
	})
}

// run applies one algorithm.
func (n *network) run(ctx context.Context, algorithm Algorithm, settings *Settings) (s *solution, err error) {
	b := settings.budget()
	switch {
	case algorithm == FullSimulation:
		s, err = n.interpolate(n.fractional(everyClass), func(whole *network) (*solution, error) {
			s, err := whole.simulateRegimes(ctx, settings, (*network).simulate)
			if err == nil && settings.MaxRates {
				err = whole.simulateMaxRates(ctx, settings, s)
			}
			return s, err
		})
	case algorithm == MarkovChain:
		if settings.Algorithm == "" && !settings.Exact {
			b.states = min(b.states, smallChain) >> len(n.fractional(everyClass))
		}
		s, err = n.interpolate(n.fractional(everyClass), func(whole *network) (*solution, error) { return whole.wholeChain(ctx, b) })
	case algorithm == Bard && n.blocks():
		s, err = n.blocking(ctx)
	case meanValueMethods[algorithm] != nil:
		s, err = n.runUnlimited(ctx, algorithm, b)
	case len(n.lines) == 0:
		err = fault.Refusef("%s is for a model with limits or locks, and no request here needs admission; try %s", algorithm, ExactMVA)
	default:
		if s, err = n.runLimited(ctx, algorithm, settings); err == nil {
			n.warnOfSteadyRequests(s)
			n.warnOfErraticRequests(s)
			s.roughWait = s.roughWait || n.roughDecomposition(algorithm)
		}
	}
	if err != nil {
		return nil, err
	}
	s.algorithm = algorithm
	return s, nil
}

func (n *network) runUnlimited(ctx context.Context, algorithm Algorithm, b budget) (*solution, error) {
	if p := slices.IndexFunc(n.pools, func(p pool) bool { return n.canFill(&p) }); p >= 0 {
		return nil, fault.Refusef("%s cannot model the wait for the limit or lock %q; try %s", algorithm, n.pools[p].name, AdmissionChain)
	}
	m := newMeanValues(n)
	if algorithm.Exact() && m.form.ProductForm() && m.cost(algorithm) > worthOfExactness*b.work {
		return nil, fault.Refusef("the populations are too large for %s, which would take %.2g steps, over the limit of %.2g; try %s",
			algorithm, m.cost(algorithm), worthOfExactness*b.work, Linearizer)
	}
	if algorithm == Convolution || algorithm == Kobayashi {
		return n.interpolate(n.fractional(everyClass), func(whole *network) (*solution, error) {
			if whole.idle() {
				return whole.newSolution(), nil
			}
			return newMeanValues(whole).solve(ctx, algorithm)
		})
	}
	s, err := m.solve(ctx, algorithm)
	if err == nil && !m.form.ProductForm() {
		s.note("The figures are approximate, since " + m.obstacle() + " rules out a product form.")
	}
	if err == nil && !algorithm.Exact() && len(n.fragileStations()) > 0 {
		s.note(string(algorithm) + " can be many times out where a station slows down as its queue grows; an exact algorithm or a simulation can tell.")
	}
	return s, err
}

func (n *network) idle() bool {
	return !slices.ContainsFunc(n.classes, func(c class) bool { return c.active() })
}

func (n *network) runLimited(ctx context.Context, algorithm Algorithm, settings *Settings) (*solution, error) {
	b := settings.budget()
	switch algorithm {
	case AdmissionChain, HierarchicalSimulation:
		fractional := n.fractional(n.limited)
		if settings.Algorithm == "" && algorithm == AdmissionChain {
			b.states >>= max(0, len(fractional)-2)
		}
		return n.interpolate(fractional, func(whole *network) (*solution, error) {
			switch {
			case len(whole.lines) == 0:
				return whole.choose(ctx, &Settings{})
			case algorithm == AdmissionChain:
				return whole.admissionChain(ctx, b)
			}
			return whole.simulateRegimes(ctx, settings, (*network).simulateAdmission)
		})
	case BrandwajnManifold:
		return n.manifold(ctx, b)
	case AggregatedChain, EquilibriumPoint:
		if n.needSingleClasses(algorithm) == nil {
			return nil, fault.Refusef("%s is for classes that share a limit or a lock, and none here do; try %s", algorithm, AdmissionChain)
		}
		return n.iterateLines(ctx, b, true, map[Algorithm]lineSolver{AggregatedChain: aggregatedLine, EquilibriumPoint: equilibriumLine}[algorithm])
	}
	if err := n.needSingleClasses(algorithm); err != nil {
		return nil, err
	}
	if algorithm == BirthDeath && len(n.lines) > 1 {
		return nil, fault.Refusef("%s is for one class with a limit, and there are %d; try %s", BirthDeath, len(n.lines), AdmissionChain)
	}
	return n.iterateLines(ctx, b, algorithm == BrandwajnElastic, nil)
}

func quote(name string) string { return strconv.Quote(name) }
