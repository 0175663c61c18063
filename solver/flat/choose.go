package flat

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"lqn.dev/operator/solver/fault"
)

// choose tries the algorithms that suit a network, from the most accurate, until one answers.
func (n *network) choose(ctx context.Context, settings *Settings) (*solution, error) {
	var unsettled *solution
	var firstRefusal error
	for _, algorithm := range n.candidates(settings.budget()) {
		if settings.analyticOnly && algorithm.Simulates() {
			continue
		}
		s, err := n.run(ctx, algorithm, settings)
		switch refusal := new(fault.Refusal); {
		case errors.As(err, &refusal):
			if algorithm != MarkovChain {
				firstRefusal = cmp.Or(firstRefusal, err)
			}
		case err != nil:
			return nil, err
		case s.unsettled && !algorithm.Simulates(): // what follows a simulation is cruder
			unsettled = cmp.Or(unsettled, s)
		default:
			if firstRefusal != nil {
				s.note("A more accurate algorithm does not apply: " + firstRefusal.Error() + ".")
			}
			return s, nil
		}
	}
	if unsettled != nil {
		return unsettled, nil
	}
	return nil, firstRefusal
}

func (n *network) candidates(b budget) []Algorithm {
	m := newMeanValues(n)
	best := m.best(b.work)
	if m.form.ProductForm() && m.cost(ExactMVA) <= worthOfExactness*b.work {
		best = ExactMVA
	}
	plain := slices.Compact([]Algorithm{best, Linearizer, Schweitzer})
	switch {
	case plain[0] == Schweitzer:
		plain = plain[:1]
	case plain[0] == ExactMVA && len(n.classes) == 1 && !n.classes[0].open && n.singleServers() && m.cost(Kobayashi) < m.cost(ExactMVA)/2 &&
		slices.ContainsFunc(n.stations, func(s Station) bool { return s.Replicas > 1 }):
		plain[0] = Kobayashi
	}
	// limited are the analytic algorithms that can be trusted here, and crude those that cannot.
	var limited, crude []Algorithm
	switch {
	case !n.blocks() && !m.form.ProductForm() && !slices.ContainsFunc(n.classes, func(c class) bool { return c.rate > 0 }):
		// The approximations are at their worst with few clients, just where the chain is small.
		return append([]Algorithm{MarkovChain}, plain...)
	case len(n.lines) == 0:
		return plain
	case len(n.lines) == 1 && len(n.lines[0].classes) == 1:
		limited = []Algorithm{BirthDeath}
	case slices.ContainsFunc(n.lines, func(l line) bool { return !l.strict }):
		limited, crude = []Algorithm{AdmissionChain}, []Algorithm{AggregatedChain}
	case slices.ContainsFunc(n.lines, func(l line) bool { return len(l.classes) > 1 && n.hasLocks(&l) }):
		limited, crude = []Algorithm{AdmissionChain, AggregatedChain}, []Algorithm{EquilibriumPoint}
	case n.needSingleClasses("") != nil:
		limited = []Algorithm{AdmissionChain, AggregatedChain, EquilibriumPoint}
	case slices.ContainsFunc(n.lines, func(l line) bool { return l.open }):
		limited = []Algorithm{AdmissionChain, BrandwajnElastic, BrandwajnIteration}
	default:
		limited = []Algorithm{AdmissionChain, BrandwajnManifold, BrandwajnElastic, BrandwajnIteration}
	}
	switch {
	case n.blocks():
		if n.mostAdmitted() >= largeLimits {
			crude = append(crude, Bard)
		}
		return slices.Concat(limited, n.simulations(), crude)
	case m.form.ProductForm() && plain[0].Exact():
		// Limits that never fill cost the chain no accuracy, and it adds their distributions.
		return append(limited[:1], plain...)
	}
	return plain
}

// simulations puts the full one first unless requests make so many visits that a
// short one would see too few of them.
func (n *network) simulations() []Algorithm {
	const manyVisits = 30
	requests, visits := 0.0, 0.0
	for r := range n.classes {
		requests, visits = requests+n.freeRate(r), visits+n.freeRate(r)*n.totalVisits(r)
	}
	if visits > manyVisits*requests {
		return []Algorithm{HierarchicalSimulation, FullSimulation}
	}
	return []Algorithm{FullSimulation, HierarchicalSimulation}
}

func (n *network) singleServers() bool {
	return !slices.ContainsFunc(n.stations, func(s Station) bool { return s.queues() && (s.Servers > 1 || len(s.Speeds) > 0) })
}
