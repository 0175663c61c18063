package workflow

// Hybrid simulation (Thomasian, sections 5 and 6). Only the starts and ends of
// steps are events. Between two of them each running copy works off its length at
// the pace that the queueing network gives, as in his equation 13.

import (
	"context"
	"math"
	"slices"

	"lqn.dev/operator/solver/internal/calendar"
	"lqn.dev/operator/solver/internal/variate"
)

// simultaneous is the fraction of the time so far within which two ends count as one instant.
const simultaneous = 1e-12

// hybrid runs rounds, and adds them up in total.
type hybrid struct {
	*plan
	paces   *contention
	random  *variate.Source
	lengths []variate.Distribution
	total   round
	squares []squares
	events  int64

	now float64
	// instant counts the times at which copies have ended, and times has each.
	instant int
	times   []float64
	free    int
	states  []stepState
	// ready has the steps that wait for a slot, by their numbers. One that has begun is apart, in begun.
	ready  calendar.Heap[int]
	begun  int
	crowds []crowd
	// lanes are by profile.
	lanes []lane
	ended []copyRun
	// paced is the number of copies that the paces are for. The network was last
	// solved when endedAtSolve had ended, and admitted says that some have started since.
	paced, endedAtSolve int
	admitted            bool
}

type stepState struct {
	// awaited counts the steps before it that have not finished.
	awaited, unstarted, unfinished int
	readyAt, finishedAt            int // instants
	// awaitedByPath says that its finish let a critical copy start.
	awaitedByPath, critical bool
}

// lane has the running copies of a profile, by the progress at which each ends.
type lane struct {
	progress float64
	copies   calendar.Heap[copyRun]
}

// copyRun is a copy with the instants of its start and end.
type copyRun struct {
	step, start, end int
	workSeconds      float64
}

func newHybrid(p *plan, paces *contention, seed uint64) *hybrid {
	h := &hybrid{
		plan: p, paces: paces, random: variate.NewSource(seed, 0), total: round{steps: make([]StepResult, len(p.steps))},
		states: make([]stepState, len(p.steps)), lanes: make([]lane, len(p.profiles)), squares: make([]squares, len(p.steps)),
	}
	for _, step := range p.steps {
		h.lengths = append(h.lengths, variate.New(step.seconds, step.CV2))
	}
	return h
}

// run simulates one round, and returns its length.
func (h *hybrid) run(ctx context.Context) (float64, error) {
	h.now, h.instant, h.free, h.begun, h.ended = 0, 0, h.slots, finished, h.ended[:0]
	h.times = append(h.times[:0], 0)
	for i, step := range h.steps {
		h.states[i] = stepState{awaited: len(step.before), unstarted: step.Copies, unfinished: step.Copies}
		if len(step.before) == 0 {
			h.ready.Push(float64(i), i)
		}
	}
	work := h.paces.work
	for h.admit(); len(h.crowds) > 0; h.admit() {
		if err := h.setPaces(ctx); err != nil {
			return 0, err
		}
		if h.advance(); h.instant%64 == 1 {
			if err := h.paces.checkWork(ctx, work); err != nil {
				return 0, err
			}
		}
	}
	h.markCriticalPath()
	h.events += int64(len(h.ended))
	h.total.seconds += h.now
	return h.now, nil
}

// setPaces solves the network, unless hundreds of unlike steps run and only a few
// have ended since it last did. Their waiting then shrinks with their number.
func (h *hybrid) setPaces(ctx context.Context) error {
	const crowdsPerEnd = 50
	running, before := h.slots-h.free, h.paced
	h.paced = running
	if h.paces.approximate && !h.admitted && (len(h.ended)-h.endedAtSolve)*crowdsPerEnd < len(h.crowds) {
		shrink := float64(running) / float64(before)
		for c := range h.crowds {
			pace := &h.crowds[c].pace
			*pace /= *pace + (1-*pace)*shrink
		}
		h.paces.work += float64(4 * len(h.crowds))
		return nil
	}
	h.endedAtSolve, h.admitted = len(h.ended), false
	return h.paces.setPaces(ctx, h.crowds)
}

// admit starts copies while there are slots.
func (h *hybrid) admit() {
	for h.free > 0 && (h.begun != finished || h.ready.Len() > 0) {
		if h.begun == finished {
			h.begun = h.ready.Pop()
			h.total.steps[h.begun].StartSeconds += h.now
			h.squares[h.begun].start += h.now * h.now
		}
		i, profile := h.begun, h.steps[h.begun].profile
		lane := &h.lanes[profile]
		c, found := findCrowd(h.crowds, profile)
		if !found {
			h.crowds, lane.progress = slices.Insert(h.crowds, c, crowd{profile: profile}), 0
		}
		h.crowds[c].count++
		length := h.lengths[i].Draw(h.random)
		lane.copies.Push(lane.progress+length, copyRun{step: i, start: h.instant, workSeconds: length})
		h.free, h.admitted = h.free-1, true
		if h.states[i].unstarted--; h.states[i].unstarted == 0 {
			h.begun = finished
		}
	}
}

// advance moves on to the next instant at which copies end.
func (h *hybrid) advance() {
	seconds, first := math.Inf(1), 0
	for c, crowd := range h.crowds {
		lane := &h.lanes[crowd.profile]
		if left := lane.copies.Least() - lane.progress; left < seconds*crowd.pace {
			seconds, first = left/crowd.pace, c
		}
	}
	h.now += seconds
	h.instant, h.times = h.instant+1, append(h.times, h.now)
	h.total.runningSeconds += seconds * float64(h.slots-h.free)
	for c := range h.crowds {
		crowd, lane := &h.crowds[c], &h.lanes[h.crowds[c].profile]
		if lane.progress += seconds * crowd.pace; c == first {
			lane.progress = lane.copies.Least()
		}
		for reach := lane.progress + simultaneous*h.now*crowd.pace; crowd.count > 0 && lane.copies.Least() <= reach; crowd.count-- {
			h.end(lane.copies.Pop())
		}
	}
	h.crowds = slices.DeleteFunc(h.crowds, func(c crowd) bool { return c.count == 0 })
}

func (h *hybrid) end(run copyRun) {
	run.end = h.instant
	h.ended = append(h.ended, run)
	h.free++
	state := &h.states[run.step]
	if state.unfinished--; state.unfinished > 0 {
		return
	}
	state.finishedAt = h.instant
	h.total.steps[run.step].FinishSeconds += h.now
	h.squares[run.step].finish += h.now * h.now
	for _, next := range h.steps[run.step].next {
		if h.states[next].awaited--; h.states[next].awaited == 0 {
			h.states[next].readyAt = h.instant
			h.total.steps[next].ReadySeconds += h.now
			h.ready.Push(float64(next), next)
		}
	}
}

// markCriticalPath goes back from the end. Where fixed lengths tie, all that tie are critical.
func (h *hybrid) markCriticalPath() {
	// freesSlot marks the instants at which any copy that ends is critical.
	freesSlot := make([]bool, h.instant+1)
	freesSlot[h.instant] = true
	// Of paths that tie, one is timed. It has been followed back to this instant.
	timed := h.instant
	for _, run := range slices.Backward(h.ended) {
		state := &h.states[run.step]
		if !freesSlot[run.end] && (!state.awaitedByPath || state.finishedAt != run.end) {
			continue
		}
		total := &h.total.steps[run.step]
		if !state.critical {
			state.critical = true
			total.Critical++
		}
		if run.end == timed {
			total.PathSeconds += h.times[run.end] - h.times[run.start]
			total.PathWorkSeconds += run.workSeconds
			timed = run.start
		}
		if run.start != state.readyAt {
			freesSlot[run.start] = true
			continue
		}
		for _, before := range h.steps[run.step].before {
			if h.states[before].finishedAt == run.start {
				h.states[before].awaitedByPath = true
			}
		}
	}
}

// mean divides the total by the number of runs.
func (h *hybrid) mean(runs int) *round {
	n := float64(runs)
	one := &round{seconds: h.total.seconds / n, runningSeconds: h.total.runningSeconds / n}
	for _, sum := range h.total.steps {
		one.steps = append(one.steps, StepResult{
			ReadySeconds: sum.ReadySeconds / n, StartSeconds: sum.StartSeconds / n, FinishSeconds: sum.FinishSeconds / n,
			Critical: sum.Critical / n, PathSeconds: sum.PathSeconds / n, PathWorkSeconds: sum.PathWorkSeconds / n,
		})
	}
	return one
}
