package flat

import (
	"math"
	"slices"

	"lqn.dev/operator/solver/model"
)

// unbounded is the mean length of a queue that grows for ever, or of a wait in it.
// It never leaves the package.
var unbounded = math.Inf(1)

// solution holds rates and mean numbers, from which Little's law gives the times.
// Unlike times, they can be averaged over the states of a chain.
type solution struct {
	// throughput, admitted and waiting are by class.
	throughput, admitted, waiting []float64
	// queue is by cell. served, the visits a second, is too, or is nil where it
	// follows from the throughputs.
	queue, served []float64
	// held is by pool: the distribution of its number of holders, or nil if unknown.
	held [][]float64
	// maxRate is by class, and 0 if unknown.
	maxRate []float64
	// sampled is by class, from a simulation: the percentiles and the half-widths.
	sampled []model.WorkloadResult
	widths  halfWidths
	events  int64

	algorithm Algorithm
	unsettled bool
	// twoRegimes says that this is why: a simulation saw two, and not how the time divides between them.
	twoRegimes bool
	// roughRates and roughWait say that an approximation was used where it is known to
	// be poor: for the network of stations, and for the wait for admission.
	roughRates, roughWait bool
	iterations            int
	notes                 []string
}

func (n *network) newSolution() *solution {
	classes := len(n.classes)
	numbers := make([]float64, (3+len(n.stations))*classes)
	return &solution{
		throughput: numbers[:classes], admitted: numbers[classes : 2*classes],
		waiting: numbers[2*classes : 3*classes], queue: numbers[3*classes:],
	}
}

// add adds a part of an average.
func (s *solution) add(weight float64, part *solution) {
	if weight == 0 {
		return
	}
	addTo(&s.throughput, weight, part.throughput)
	addTo(&s.admitted, weight, part.admitted)
	addTo(&s.waiting, weight, part.waiting)
	addTo(&s.queue, weight, part.queue)
	addTo(&s.served, weight, part.served)
	for p, distribution := range part.held {
		if distribution != nil {
			addTo(s.heldBy(p), weight, distribution)
		}
	}
	s.unsettled, s.twoRegimes = s.unsettled || part.unsettled, s.twoRegimes || part.twoRegimes
	s.roughRates, s.roughWait = s.roughRates || part.roughRates, s.roughWait || part.roughWait
}

// addTo adds weight × part to a sum, which it lengthens if need be.
func addTo(sum *[]float64, weight float64, part []float64) {
	lengthen(sum, len(part))
	for i, value := range part {
		(*sum)[i] += weight * value
	}
}

func lengthen[T any](list *[]T, length int) {
	if missing := length - len(*list); missing > 0 {
		*list = append(slices.Clip(*list), make([]T, missing)...)
	}
}

func (s *solution) heldBy(p int) *[]float64 {
	lengthen(&s.held, p+1)
	return &s.held[p]
}

// countHolders adds to the chance that a pool has some number of holders.
func (s *solution) countHolders(p, holders int, chance float64) {
	distribution := s.heldBy(p)
	for len(*distribution) <= holders {
		*distribution = append(*distribution, 0)
	}
	(*distribution)[holders] += chance
}

func (s *solution) note(text string) {
	if !slices.Contains(s.notes, text) {
		s.notes = append(s.notes, text)
	}
}

// visitRate returns the visits that a station serves to a class, a second.
func (n *network) visitRate(s *solution, k, r int) float64 {
	if s.served != nil && n.stations[k].Scheduling != Think {
		return s.served[n.cell(k, r)]
	}
	return s.throughput[r] * n.classes[r].visits[k]
}

// busy returns the work that a station does for a class, a second.
func (n *network) busy(s *solution, k, r int) float64 {
	return n.visitRate(s, k, r) * n.classes[r].serviceTime(k)
}

func (n *network) totalBusy(s *solution, k int) float64 {
	total := 0.0
	for r := range n.classes {
		total += n.busy(s, k, r)
	}
	return total
}

// fillServed makes the rates of visits explicit.
func (n *network) fillServed(s *solution) {
	served := make([]float64, len(s.queue))
	for k := range n.stations {
		for r := range n.classes {
			served[n.cell(k, r)] = n.visitRate(s, k, r)
		}
	}
	s.served = served
}

// setThroughput changes a class's throughput, and keeps its times.
func (n *network) setThroughput(s *solution, r int, perSecond float64) {
	factor := perSecond / s.throughput[r]
	s.throughput[r] = perSecond
	s.waiting[r] *= factor
	s.admitted[r] *= factor
	for k := range n.stations {
		s.queue[n.cell(k, r)] *= factor
		if s.served != nil {
			s.served[n.cell(k, r)] *= factor
		}
	}
}

// setMaxRate records the highest rate of a line, which its open classes divide as they do now.
func (n *network) setMaxRate(s *solution, l *line, total float64) {
	lengthen(&s.maxRate, len(n.classes))
	offered := n.arrivalRate(l)
	for _, r := range l.classes {
		s.maxRate[r] = total * ratio(n.classes[r].rate, offered)
	}
}

func sumOver(values []float64, classes []int) float64 {
	total := 0.0
	for _, r := range classes {
		total += values[r]
	}
	return total
}
