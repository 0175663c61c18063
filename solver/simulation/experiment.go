package simulation

// The experiment decides how long to run. It runs batches of equal effort, and
// throws them all away, doubling their length, for as long as they show a trend:
// that is the warm-up. Then it goes on until the intervals are narrow enough.
//
// It starts with one lane. When it can see that the run will be many times longer
// than the warm-up, it adds independent lanes, which run in parallel. A batch is
// then the sum of one stretch of every lane.

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/internal/batch"
	"lqn.dev/operator/solver/internal/index"
	"lqn.dev/operator/solver/internal/variate"
	"lqn.dev/operator/solver/model"
)

const (
	maxLanes = 32
	// worthALane is how many times longer than its warm-up a new lane must be expected to run.
	worthALane = 8
	// longestStretch is the most events that a lane runs between two reports of progress.
	longestStretch = 1 << 21
)

type experiment struct {
	Settings
	model   *model.Model
	index   *index.Index
	origins []origin
	// absent lists client tasks that are left out.
	absent   []int
	jobLimit int
	lanes    []*lane
	flows    flows
	record   record
	// batchEvents is each lane's part of a batch.
	batchEvents int64
	// spent counts the events of all lanes, and warmUp those of them that were thrown away.
	spent, warmUp int64
	// warmUpSeconds is the simulated time that the youngest lane had run before the record began.
	warmUpSeconds float64
	// expected is how many events the whole run seems to need, and reported the last share of it shown.
	expected, reported float64
	// starvation remembers, by set of client tasks, whether they are starved for good.
	starvation map[string]bool
}

func newExperiment(m *model.Model, settings Settings, jobLimit int, absent []int) *experiment {
	x := &experiment{Settings: settings, model: m, index: index.New(m), absent: absent, jobLimit: jobLimit}
	x.origins, x.expected, x.starvation = originsOf(m, x.index), float64(x.MaxEvents), map[string]bool{}
	x.addLanes(1)
	x.flows, x.record = traceFlows(x.lanes[0]), newRecord(x.lanes[0], x.index, x.Percentiles)
	x.batchEvents = max(1, min(int64(4096+32*len(x.index.Entries)), x.MaxEvents/(2*batch.Fewest)))
	return x
}

func (x *experiment) run(ctx context.Context) (verdict, error) {
	x.advance(ctx, min(batch.Fewest*x.batchEvents, x.MaxEvents/2))
	x.restart()
	x.runBatch(ctx)
	return x.resume(ctx)
}

// resume judges the record, and adds batches to it until the run is over.
func (x *experiment) resume(ctx context.Context) (verdict, error) {
	for ; ctx.Err() == nil; x.runBatch(ctx) {
		halted := x.any(func(l *lane) bool { return l.halted })
		last := halted || x.any((*lane).full) || x.remaining() < x.batchEvents
		if !last && x.record.batches < batch.Fewest {
			continue
		}
		if err := x.checkDeadlock(last); err != nil {
			return verdict{}, err
		}
		v := x.judge(ctx, last)
		if last || v.settled && v.precise {
			return v, x.checkEnd(ctx, v)
		}
		x.plan(ctx, v)
	}
	return verdict{}, ctx.Err()
}

func (x *experiment) runBatch(ctx context.Context) {
	x.advance(ctx, x.batchEvents)
	x.record.add(x.lanes)
}

// checkEnd returns an error if the run has ended with nothing to report.
func (x *experiment) checkEnd(ctx context.Context, v verdict) error {
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case x.any((*lane).full) && !v.overload.found():
		return tooManyRequests(x.lanes[0].jobLimit)
	case x.record.seconds == 0 && x.spent > int64(x.jobLimit):
		return fault.Refusef("no time passes in the simulation: a workload repeats with no demand, delay or think time")
	}
	return nil
}

// plan prepares for the next batch of a run that must go on.
func (x *experiment) plan(ctx context.Context, v verdict) {
	measured := x.spent - x.warmUp
	needed := min(float64(measured)*v.shortfall*v.shortfall, float64(x.MaxEvents-x.warmUp))
	x.expected = float64(x.warmUp) + max(needed, 1.1*float64(measured))
	roomy := !x.any(func(l *lane) bool { return l.jobs.live > l.jobLimit/2 })
	switch {
	case !v.settled && roomy && x.MaxEvents-x.spent >= measured:
		x.expected = float64(x.MaxEvents)
		x.batchEvents = max(1, min(2*x.batchEvents, x.remaining()/batch.Fewest))
		x.restart()
	case x.record.batches < batch.Most:
	case v.settled && !v.overload.found() && x.lanesFor(needed) > len(x.lanes):
		x.widen(ctx, needed)
	default:
		x.record.halve()
		x.batchEvents *= 2
	}
}

// lanesFor returns how many lanes to share a number of further events among.
func (x *experiment) lanesFor(events float64) int {
	if events < worthALane*float64(x.spent) {
		return len(x.lanes)
	}
	first, lanes := x.lanes[0], 1
	// Each lane must have room to grow, and their copies of the model must fit too.
	footprint := 16*slabJobs*len(first.jobs.slabs) + 64*len(first.entries) + 4*first.replicas
	for lanes < maxLanes && float64(2*lanes*worthALane)*float64(first.events) <= events && 2*lanes*footprint <= x.jobLimit {
		lanes *= 2
	}
	return lanes
}

// widen adds lanes, and warms them up for at least as long as the first has run.
func (x *experiment) widen(ctx context.Context, events float64) {
	count := x.lanesFor(events)
	each := int64(events) / int64(count)
	x.addLanes(count)
	x.advance(ctx, x.lanes[0].events)
	x.batchEvents = max(1, min(max(x.batchEvents, each/(8*batch.Fewest)), x.remaining()/batch.Fewest))
	x.restart()
}

func (x *experiment) addLanes(count int) {
	x.lanes = append(x.lanes, make([]*lane, count-len(x.lanes))...)
	inParallel(count, func(i int) {
		if x.lanes[i] == nil {
			x.lanes[i] = newLane(x.model, x.index, variate.NewSource(x.Seed, uint64(i)), x.absent)
		}
		x.lanes[i].jobLimit = x.jobLimit / count
	})
}

// remaining returns each lane's part of what is left of the budget.
func (x *experiment) remaining() int64 { return (x.MaxEvents - x.spent) / int64(len(x.lanes)) }

func (x *experiment) any(is func(*lane) bool) bool {
	for _, l := range x.lanes {
		if is(l) {
			return true
		}
	}
	return false
}

// advance runs every lane for a number of events.
func (x *experiment) advance(ctx context.Context, events int64) {
	for ; events > 0 && ctx.Err() == nil; events -= longestStretch {
		inParallel(len(x.lanes), func(i int) { x.lanes[i].advance(ctx, min(events, longestStretch)) })
		x.spent = 0
		for _, l := range x.lanes {
			x.spent += l.events
		}
		if x.Progress != nil {
			x.reported = max(x.reported, min(float64(x.spent)/x.expected, 0.99))
			x.Progress(x.reported)
		}
	}
}

// restart counts everything so far as warm-up.
func (x *experiment) restart() {
	x.warmUp, x.warmUpSeconds = x.spent, x.lanes[len(x.lanes)-1].age
	x.record.begin(x.lanes)
}

// inParallel calls do for each number below count, on every core.
func inParallel(count int, do func(i int)) {
	var next atomic.Int64
	work := func() {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			do(i)
		}
	}
	var others sync.WaitGroup
	for range min(count, runtime.GOMAXPROCS(0)) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
}
