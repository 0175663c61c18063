package diagnosis

// Open arrivals bring work whether or not it gets done. By the utilization law, a
// resource that they bring as much work as it has servers, with no time lost
// to waiting, has a queue that grows without bound. That needs no solve.

import (
	"slices"

	"lqn.dev/operator/solver/internal/index"
	"lqn.dev/operator/solver/model"
)

// OverCapacity reports whether the open workloads together bring some pool or
// processor at least as much work as it could do if nothing ever waited.
func OverCapacity(m *model.Model) bool {
	// Each pass follows the messages of the one before. Those left out can only add to the load.
	const mostPasses = 32
	b := newBounder(m)
	pending, perSecond := make([]float64, len(b.Entries)), make([]float64, len(b.Entries))
	send := func(e int, rate float64) {
		if m.Tasks[b.TaskOf[e]].QueueLimit == 0 { // a bounded queue drops what it cannot take
			pending[e] += rate
		}
	}
	for e, entry := range b.Entries {
		send(e, entry.ArrivalsPerSecond)
	}
	for pass := 0; pass < mostPasses && slices.Max(pending) > 0; pass++ {
		for _, e := range slices.Backward(b.calleesFirst) {
			rate := pending[e]
			pending[e], perSecond[e] = 0, perSecond[e]+rate
			b.whole[e].each(func(part *work) {
				for _, c := range part.calls {
					pending[c.to] += rate * c.mean
				}
				for _, c := range part.sends {
					send(c.to, rate*c.mean)
				}
			})
			for _, forward := range b.Entries[e].Forwards {
				pending[b.Entry[forward.To]] += rate * forward.Probability
			}
		}
	}
	return b.fills(perSecond)
}

// fills reports whether requests at these rates, by entry, fill any pool or processor.
func (b *bounder) fills(perSecond []float64) bool {
	const full = 1 - 1e-12 // a load of exactly 100% has no steady state either
	threads, cores := make([]float64, len(b.model.Tasks)), make([]float64, len(b.model.Processors))
	for e, rate := range perSecond {
		t := b.TaskOf[e]
		threads[t] += rate * b.whole[e].seconds(1, b.leastSeconds)
		if b.model.Tasks[t].Kind == model.Server && ratio(threads[t], b.threads(t), 0) >= full {
			return true
		}
		if p := b.ProcessorOf[t]; p != index.NoProcessor {
			if cores[p] += rate * b.whole[e].totalDemand(); ratio(cores[p], b.cores(p), 0) >= full {
				return true
			}
		}
	}
	return false
}

// newBounder has each entry's time when nothing waits.
func newBounder(m *model.Model) *bounder {
	b := &bounder{network: newNetwork(m, index.NewResult(m))}
	b.least, b.started = make([]float64, len(b.Entries)), make([]bool, len(b.Entries))
	for e := range b.Entries {
		b.leastSeconds(e)
	}
	return b
}
