package exact

// Open arrivals, asynchronous messages, and second phases on unlimited threads
// can pile up without bound, since no caller waits for them. The chain is made
// finite by turning requests away from a replica that has too many of these. The
// limits are raised until so few are turned away that the figures cannot tell.

import (
	"errors"
	"fmt"
	"math"

	"lqn.dev/operator/solver/fault"
)

const (
	firstLimit = 4
	// The relative error of a mean queue is about the share turned away times
	// the limit, as in the M/M/1/K queue. That product is brought below
	// tolerance, and below fineTolerance while the chain is under cheapChain states.
	tolerance     = 1e-5
	fineTolerance = 1e-8
	cheapChain    = 1000
	// maxGrowth is the most that a limit is multiplied by at once.
	maxGrowth = 4
	// longQueue is a limit at which a share that has stopped falling shows overload.
	longQueue = 32
	// veryLongQueue is a limit at which a share that falls only in step with it shows a load of 1.
	veryLongQueue = 1024
)

type cutoffs struct {
	*network
	limits []int
	// trials has each task's latest limit that was tried, and earlier the one before it.
	trials, earlier []trial
}

type trial struct {
	limit int
	// lost is the share of requests turned away.
	lost float64
}

func newCutoffs(n *network) *cutoffs {
	c := &cutoffs{network: n, limits: make([]int, len(n.tasks)), trials: make([]trial, len(n.tasks)), earlier: make([]trial, len(n.tasks))}
	for t := range c.limits {
		c.limits[t] = firstLimit
	}
	return c
}

// raise lifts the limits that turn too many requests away, and reports whether there were any.
func (c *cutoffs) raise(means *averages) (raised bool, err error) {
	goal := tolerance
	if means.states < cheapChain {
		goal = fineTolerance
	}
	for t, lost := range means.lostShares() {
		first, before, now := c.earlier[t], c.trials[t], trial{limit: c.limits[t], lost: lost}
		c.earlier[t], c.trials[t] = before, now
		if lost*float64(now.limit) <= goal {
			continue
		}
		if lost > 1-fineTolerance && before.lost > 1-fineTolerance {
			return false, fault.Refusef("requests to task %q wait for ever, so the Markov chain has no steady state", c.tasks[t].Name)
		}
		if overloaded(before, now) {
			return false, fault.Refusef("task %q is overloaded: %.2g%% of its requests find no room however long its queue, so the Markov chain has no steady state",
				c.tasks[t].Name, 100*lost)
		}
		if fullyLoaded(first, before, now) {
			return false, fault.Refusef("task %q is overloaded: its requests arrive as fast as it can serve them, so the Markov chain has no steady state",
				c.tasks[t].Name)
		}
		c.limits[t], raised = nextLimit(before, now, goal), true
	}
	return raised, nil
}

// overloaded reports whether a much longer queue served next to nothing more.
// At a load of 1 or less, twice the limit at least halves the share lost.
func overloaded(before, now trial) bool {
	change := math.Abs(before.lost - now.lost)
	return before.limit >= longQueue && now.limit >= 2*before.limit && change < 0.1*now.lost && change < 0.01*(1-now.lost)
}

// fullyLoaded reports whether three trials show a load of 1, or a hair more. The
// M/M/1/K queue then loses one request in K+1: a number that grows in a straight
// line with the limit, where at any lower load it bends upwards. A load that
// bends it by less than straight is within about a millionth of 1.
func fullyLoaded(first, before, now trial) bool {
	const straight, near = 1.001, 0.7
	if now.limit < veryLongQueue || first.lost == 0 || before.lost == 0 || first.limit == before.limit || now.limit < 2*before.limit {
		return false
	}
	slope := func(a, b trial) float64 { return (1/b.lost - 1/a.lost) / float64(b.limit-a.limit) }
	bend := slope(before, now) / slope(first, before)
	// Long bursts can straighten the line for a while at a lower load, but then it does not start near zero.
	proportion := slope(before, now) * float64(now.limit) * now.lost
	return bend > near && bend < straight && proportion > near
}

// nextLimit extends the geometric fall of the last two trials to the goal.
func nextLimit(before, now trial, goal float64) int {
	if before.limit == 0 || before.limit == now.limit || now.lost >= before.lost {
		return 2 * now.limit
	}
	decay := math.Log(before.lost/now.lost) / float64(now.limit-before.limit)
	limit := now.limit + 1
	for limit < maxGrowth*now.limit && float64(limit)*now.lost*math.Exp(-decay*float64(limit-now.limit)) > goal/2 {
		limit++
	}
	return limit
}

// worst returns the task that turned the largest share away, or none.
func (c *cutoffs) worst() int {
	worst, most := none, 0.0
	for t, trial := range c.trials {
		if trial.lost > most {
			worst, most = t, trial.lost
		}
	}
	return worst
}

// explain turns an error of size into a refusal, which names the queue that caused it.
func (c *cutoffs) explain(err error) error {
	var size *tooLarge
	if !errors.As(err, &size) {
		return err
	}
	if t := c.worst(); t != none {
		return fault.Refusef("%s, with room for %d requests at task %q (room for %d turns %.2g%% of them away)",
			size.reason, c.limits[t], c.tasks[t].Name, c.trials[t].limit, 100*c.trials[t].lost)
	}
	return &fault.Refusal{Reason: size.reason}
}

func (c *cutoffs) notes() []string {
	t := c.worst()
	if t == none {
		return nil
	}
	return []string{fmt.Sprintf("Unbounded queues were cut off. Task %q loses most by that: a share of %.1e of its requests, with room for %d.",
		c.tasks[t].Name, c.trials[t].lost, c.limits[t])}
}
