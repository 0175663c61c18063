package flat

import (
	"context"
	"fmt"
	"math"
	"slices"

	"lqn.dev/operator/solver/fault"
)

// An open line has no last state, so its chain is cut where the rest is negligible.
// That needs the line to be stable, which it is if, with a backlog that never runs
// out, it finishes requests faster than they arrive. That throughput is its highest
// sustainable rate.

// admissionChain solves all the lines in one chain.
func (n *network) admissionChain(ctx context.Context, b budget) (*solution, error) {
	const usualMixes = 1000
	j := &jointLines{network: n, budget: b, rates: newFlowEquivalent(n, min(n.mixes(), usualMixes), b.work), solved: map[string]*chainSolution{}, left: b.outcomes()}
	if n.fewestStates() > float64(b.states) {
		return nil, tooManyStates(b.states)
	}
	if _, err := j.rates.tabulate(ctx); err != nil {
		return nil, err
	}
	maxRates := make([]float64, len(n.lines))
	if err := j.checkPassingLines(ctx, maxRates); err != nil {
		return nil, err
	}
	found, err := j.settle(ctx, -1)
	if err != nil {
		return nil, err
	}
	s := found.solution
	for i := range n.lines {
		l := &n.lines[i]
		if l.open && l.strict {
			full, err := j.settle(ctx, i)
			if err != nil {
				return nil, err
			}
			maxRates[i] = sumOver(full.throughput, l.classes)
		}
		n.setMaxRate(s, l, maxRates[i])
	}
	n.restoreArrivals(s)
	j.rates.describe(s)
	if slices.ContainsFunc(n.lines, func(l line) bool { return len(l.classes) > 1 && (l.closed || !l.strict) }) {
		s.note(noteRandomOrder)
	}
	s.note(fmt.Sprintf("The chain has %d states.", found.states))
	return s, nil
}

const noteRandomOrder = "Of the requests that wait, a random one is tried next in place of the oldest."

// firstLength is the length at which a line is cut to begin with.
const firstLength = 8

// fewestStates counts the ways to divide the first length of each line among its slots.
func (n *network) fewestStates() float64 {
	states := 1.0
	for _, l := range n.lines {
		// ways[k] is the number that add up to at most k.
		ways := slices.Repeat([]float64{1}, firstLength+1)
		for _, r := range l.classes {
			c, most := &n.classes[r], firstLength
			if !c.open {
				most = min(most, int(c.clients))
			}
			for k := firstLength; l.slot[r] == r && (c.open || c.think > 0) && k > 0; k-- {
				for own := 1; own <= min(most, k); own++ {
					ways[k] += ways[k-own]
				}
			}
		}
		states *= max(ways[firstLength], n.fullMixes(&l))
	}
	return states
}

// fullMixes counts the ways in which a backlog of open classes can fill their shared
// limits. It is 1 for a line in which anything else may hold a request back.
func (n *network) fullMixes(l *line) float64 {
	if l.closed || !l.strict || n.hasLocks(l) {
		return 1
	}
	room := countless
	for _, r := range l.classes {
		room = min(room, n.most(r))
	}
	ways := 1.0
	for others := 1; others < len(l.classes); others++ {
		ways *= float64(room+others) / float64(others)
	}
	return ways
}

// restoreArrivals undoes the slight loss at the cut, for the open classes that keep up.
func (n *network) restoreArrivals(s *solution) {
	for r, c := range n.classes {
		if c.open && s.waiting[r] != unbounded && s.throughput[r] > 0 {
			n.setThroughput(s, r, c.rate)
		}
	}
}

// jointLines solves the admission chain with various lines backlogged.
type jointLines struct {
	*network
	budget budget
	rates  *flowEquivalent
	solved map[string]*chainSolution
	left   *int
}

// checkPassingLines deals with an open line in which requests pass each other. With
// a backlog its order matters too much for a chain, but where it is the only line,
// the aggregated chain tells how much it can take.
func (j *jointLines) checkPassingLines(ctx context.Context, maxRates []float64) error {
	if l := &j.lines[0]; len(j.lines) == 1 && !l.strict && !l.closed {
		c, err := j.aggregatedCurve(ctx, j.rates, l, j.budget)
		if err != nil {
			return err
		}
		maxRates[0] = c.maxRate()
	}
	return nil
}

// settle starts with every strict open line backlogged, and frees those that then
// keep up, but for one that is pinned. Freeing a line only helps the others.
func (j *jointLines) settle(ctx context.Context, pinned int) (*chainSolution, error) {
	feeds := make([]int, len(j.lines))
	for i, l := range j.lines {
		if l.open && l.strict {
			feeds[i] = int(backlogged)
		}
	}
	for {
		s, err := j.solveWith(ctx, feeds)
		if err != nil {
			return nil, err
		}
		freed := false
		for i := range j.lines {
			if l := &j.lines[i]; feeds[i] == int(backlogged) && i != pinned && sumOver(s.throughput, l.classes) > j.arrivalRate(l)*(1+atCapacity) {
				feeds[i], freed = int(arriving), true
			}
		}
		if !freed {
			return s, nil
		}
	}
}

// solveWith lengthens the lines until their cuts make no difference.
func (j *jointLines) solveWith(ctx context.Context, feeds []int) (*chainSolution, error) {
	key := string(appendNumbers(nil, feeds))
	if s, ok := j.solved[key]; ok {
		return s, nil
	}
	c := &chain{network: j.network, rates: j.rates, left: j.left}
	for i := range j.lines {
		l := &j.lines[i]
		c.lines = append(c.lines, chainLine{l, feed(feeds[i]), firstLength + max(j.restless(l), j.tippingLength(l.classes))})
		if c.lines[i].length > j.budget.states {
			return nil, tooManyStates(j.budget.states)
		}
	}
	for {
		s, err := c.solve(ctx, j.budget.states)
		if err != nil {
			return nil, err
		}
		grown := 1.0
		for i := range c.lines {
			l := &c.lines[i]
			length := longEnough(s.lengths[i], l.length, s.states)
			if !l.open {
				length = min(length, max(l.length, int(j.clients(l.line))))
			}
			grown *= float64(length) / float64(l.length)
			l.length = length
		}
		if grown == 1 {
			j.solved[key] = s
			return s, nil
		}
		if float64(s.states)*grown > float64(j.budget.states) {
			return nil, tooManyStates(j.budget.states)
		}
	}
}

// restless counts a line's clients who never think, and so are always present.
func (n *network) restless(l *line) int {
	count := 0
	for _, r := range l.classes {
		if c := &n.classes[r]; c.think == 0 {
			count += int(c.clients)
		}
	}
	return count
}

// longEnough returns a length to cut a queue at, given its distribution when cut at
// another: that one, if what it leaves out is negligible.
func longEnough(chances []float64, cut, states int) int {
	const margin, mostGrowth, cheapChain = 10, 4, 2000
	negligible := 1e-7 // about the error in the mean length
	if states > cheapChain {
		negligible = 1e-4
	}
	if len(chances) <= cut || chances[cut]*float64(cut) < negligible {
		return cut
	}
	decay := chances[cut] / chances[cut-1]
	if !(decay < 1) {
		return mostGrowth * cut
	}
	more := math.Log(negligible/margin/(chances[cut]*float64(cut))) / math.Log(decay)
	return int(min(float64(cut)+math.Ceil(more), float64(mostGrowth*cut)))
}

// errPassingOverload is for a line whose backlog no chain here can follow.
var errPassingOverload = fault.Refusef("requests that pass each other in line arrive nearly as fast as they can be served, or faster; try %s", HierarchicalSimulation)
