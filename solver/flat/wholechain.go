package flat

import (
	"context"
	"encoding/binary"
	"fmt"
	"maps"
	"math"
	"slices"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/internal/markov"
)

// The whole chain has no decomposition. Its state says which step of its route each
// request is at, in the order that matters at each replica, and the order of every
// line. Open arrivals are turned away at a total that is raised until it makes no
// difference.

// layout is a list for each replica, of places in the order of service, and then
// one for each line, of classes in the order of arrival. Lists are never changed in place.
type layout [][]int

// place is a step of some class's route.
type place struct {
	class, station int
	// next leads to the places that are not skipped, and leaves out the chance of the end.
	next []branch
}

type wholeChain struct {
	*network
	places []place
	// entries is by class, first by station, and lineOf by class: the list of its line, or -1.
	entries       [][]branch
	first, lineOf []int
	stationOf     []int
	// cut is the most open requests present.
	cut int
	// left is what remains of the numbers that may be handled.
	left float64
}

// longestList bounds the requests present.
const longestList = 4096

var errNearSaturation = fault.Refusef("the open classes are at or too near saturation for a Markov chain")

func (n *network) wholeChain(ctx context.Context, b budget) (*solution, error) {
	const stepsANumber = 20
	w, err := newWholeChain(n)
	if err != nil {
		return nil, err
	}
	if states := w.fewestStates(); states > float64(b.states) {
		return nil, fault.Refusef("the Markov chain has at least %.3g states, over the limit of %d", min(states, math.MaxFloat64), b.states)
	}
	var open []int
	for r, c := range n.classes {
		if c.rate > 0 {
			open = append(open, r)
		}
	}
	if err := n.refuseCollapse(ctx, open); err != nil {
		return nil, err
	}
	for w.cut, w.left = min(firstLength+n.tippingLength(open), longestList), b.work/stepsANumber; ; {
		explored, err := markov.Explore(ctx, w.start().appendTo(nil), b.states, w.successors)
		steady, err := steadyState(ctx, explored, err, b.states)
		if err != nil {
			return nil, err
		}
		s, lengths := w.measure(explored, steady)
		switch cut := longEnough(lengths, w.cut, explored.Len()); {
		case cut == w.cut:
			n.restoreArrivals(s)
			s.note(fmt.Sprintf("The chain has %d states.", explored.Len()))
			return s, nil
		case cut > longestList:
			return nil, errNearSaturation
		case float64(explored.Len())*float64(cut)/float64(w.cut) > float64(b.states):
			return nil, tooManyStates(b.states)
		default:
			w.cut = cut
		}
	}
}

func newWholeChain(n *network) (*wholeChain, error) {
	if n.overloaded() {
		return nil, fault.Refusef("open classes saturate a station, so the Markov chain has no steady state; try the Analytic method")
	}
	w := &wholeChain{network: n, lineOf: slices.Repeat([]int{-1}, len(n.classes))}
	for k, s := range n.stations {
		if s.Scheduling == FairShare {
			return nil, fault.Refusef("the fair share at station %q depends on all past service, which no Markov chain can hold", s.Name)
		}
		w.first, w.stationOf = append(w.first, len(w.stationOf)), append(w.stationOf, slices.Repeat([]int{k}, s.Replicas)...)
	}
	for i, l := range n.lines {
		for _, r := range l.classes {
			w.lineOf[r] = len(w.stationOf) + i
		}
	}
	for r, c := range n.classes {
		if c.overlap != nil || c.clients > longestList {
			return nil, fault.Refusef("a Markov chain takes no overlap and at most %d clients a class, which rules out class %q", longestList, c.name)
		}
		path, err := n.route(r)
		if err != nil {
			return nil, err
		}
		offset := len(w.places)
		w.entries = append(w.entries, path.made(path.first, offset))
		for _, s := range path.steps {
			w.places = append(w.places, place{r, s.station, path.made(s.next, offset)})
		}
	}
	return w, nil
}

// made follows some branches past the steps that are skipped. It adds offset to the steps' numbers.
func (r *route) made(branches []branch, offset int) []branch {
	const negligible = 1e-16
	made, pending := map[int]float64{}, map[int]float64{}
	for _, b := range branches {
		pending[b.step] += b.chance
	}
	for len(pending) > 0 {
		for _, i := range slices.Sorted(maps.Keys(pending)) {
			chance, s := pending[i], &r.steps[i]
			delete(pending, i)
			if s.chance > 0 {
				made[i] += chance * s.chance
			}
			for j := 0; chance*(1-s.chance) > negligible && j < len(s.next); j++ {
				pending[s.next[j].step] += chance * (1 - s.chance) * s.next[j].chance
			}
		}
	}
	var next []branch
	for _, i := range slices.Sorted(maps.Keys(made)) {
		next = append(next, branch{offset + i, made[i]})
	}
	return next
}

// fewestStates counts the ways to place each class's requests, whatever their order.
// Of the classes in one line only the one with the most ways counts.
func (w *wholeChain) fewestStates() float64 {
	spots := make([]float64, len(w.classes))
	for _, p := range w.places {
		if w.work(p.station, p.class) > 0 {
			spots[p.class] += float64(w.stations[p.station].Replicas)
		}
	}
	states, byLine := 1.0, map[int]float64{}
	for r, c := range w.classes {
		count, ways := min(w.most(r), firstLength/2), 1.0
		if !c.open {
			count = w.most(r)
		}
		if c.open || c.think > 0 {
			spots[r]++
		}
		for i := 1; c.active() && i <= count; i++ {
			ways *= (spots[r] - 1 + float64(i)) / float64(i)
		}
		if line := w.lineOf[r]; line >= 0 || c.open { // open classes with no line count as one, since they share the cut
			byLine[line] = max(byLine[line], ways)
		} else {
			states *= ways
		}
	}
	for _, i := range slices.Sorted(maps.Keys(byLine)) {
		states *= byLine[i]
	}
	return states
}

// appendTo writes each list as runs of one value, and a zero.
func (l layout) appendTo(key []byte) []byte {
	for _, list := range l {
		for len(list) > 0 {
			run := 1
			for run < len(list) && list[run] == list[0] {
				run++
			}
			key, list = binary.AppendUvarint(binary.AppendUvarint(key, uint64(run)), uint64(max(list[0], 0))), list[run:]
		}
		key = append(key, 0)
	}
	return key
}

func readLayout(key []byte) layout {
	var l layout
	var list []int
	for numbers := readNumbers(nil, key); len(numbers) > 0; {
		if numbers[0] == 0 {
			l, list, numbers = append(l, list), nil, numbers[1:]
		} else {
			list, numbers = append(list, slices.Repeat(numbers[1:2], numbers[0])...), numbers[2:]
		}
	}
	return l
}

// census counts a layout's requests by class.
func (w *wholeChain) census(l layout) (admitted, waiting []int, open int) {
	admitted, waiting = make([]int, len(w.classes)), make([]int, len(w.classes))
	for i, list := range l {
		for _, r := range list {
			if i < len(w.stationOf) {
				r = w.places[r].class
				admitted[r]++
			} else {
				waiting[r]++
			}
			if w.classes[r].open {
				open++
			}
		}
	}
	return admitted, waiting, open
}

// eachInService calls do with each request that a replica serves, and the rate at which its visit ends.
// Like requests are taken together.
func (w *wholeChain) eachInService(l layout, do func(replica, position int, rate float64)) {
	for i, k := range w.stationOf {
		s, list := &w.stations[k], l[i]
		if !s.shares() {
			list = list[:min(len(list), s.Servers)]
		}
		for position := 0; position < len(list); {
			run := 1
			for position+run < len(list) && list[position+run] == list[position] {
				run++
			}
			speed := float64(run) * s.speed(len(list)) / float64(len(list))
			do(i, position, speed/w.classes[w.places[list[position]].class].serviceTime(k))
			position += run
		}
	}
}

func (w *wholeChain) measure(explored *markov.Chain, steady *markov.Solution) (s *solution, lengths []float64) {
	s = w.newSolution()
	s.unsettled, s.iterations = !steady.Converged, steady.Iterations
	for j, chance := range steady.Probabilities {
		l := readLayout(explored.State(j))
		admitted, waiting, open := w.census(l)
		lengthen(&lengths, open+1)
		lengths[open] += chance
		for r := range w.classes {
			s.admitted[r] += chance * float64(admitted[r])
			s.waiting[r] += chance * float64(waiting[r])
		}
		for p := range w.pools {
			s.countHolders(p, w.pools[p].holders(admitted), chance)
		}
		for i, k := range w.stationOf {
			for _, p := range l[i] {
				s.queue[w.cell(k, w.places[p].class)] += chance
			}
		}
		// The throughput is the work done for a class, over what a request needs.
		w.eachInService(l, func(i, position int, rate float64) {
			r := w.places[l[i][position]].class
			s.throughput[r] += chance * rate * w.classes[r].serviceTime(w.stationOf[i]) / w.totalWork(r)
		})
	}
	return s, lengths
}
