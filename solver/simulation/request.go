package simulation

// The life of a request: it arrives at a replica, waits for a thread, runs slices
// of demand with calls between them, replies or forwards, and gives the thread up.
// Most functions here return the job that should run next, or nil.

import "lqn.dev/operator/solver/internal/histogram"

// tally adds up what an entry's requests experienced. Times are in seconds.
type tally struct {
	started, replied, finished, dropped int64
	wait, service, hold                 float64
	// work is the demand that the requests asked for, and coreWait what they lost to others before replying.
	work, coreWait float64
}

// responses are the response times of an entry or a workload.
type responses struct {
	seconds   float64
	histogram histogram.Histogram
}

func (r *responses) add(seconds float64) {
	r.seconds += seconds
	r.histogram.Add(seconds)
}

func (r *responses) reset() {
	r.seconds = 0
	r.histogram.Reset()
}

// step takes a job as far as its next wait, call or activity.
func (l *lane) step(j *job) *job {
	a := j.activity
	switch j.state {
	case looping:
		return l.loop(j)
	case starting:
		j.call, j.repeats = -1, 0
		if a.delay > 0 {
			j.state = slicing
			l.sleep(j, a.delay*l.random.ExpFloat64())
			return nil
		}
		fallthrough
	case slicing:
		if a.demands {
			j.state = calling
			l.compute(j, a.slice.Draw(l.random))
			return nil
		}
	}
	c := l.nextCall(j, a)
	if c != nil && c.async {
		l.wake(l.send(c.to, l.pick(&c.route, j), false))
		j.state = slicing
		return j
	}
	if j.onCore {
		l.leaveCore(j)
	}
	if c == nil {
		return l.endActivity(j, a)
	}
	j.state = blocked
	return l.inTurn(l.arrive(l.newRequest(c.to, l.pick(&c.route, j), j)))
}

// nextCall returns the call that follows a slice, or nil if the activity is over.
func (l *lane) nextCall(j *job, a *activity) *call {
	if a.stochastic {
		u := l.random.Float64()
		for i := range a.calls {
			if u < a.calls[i].threshold {
				return &a.calls[i]
			}
		}
		return nil
	}
	for j.repeats == 0 {
		if j.call++; int(j.call) == len(a.calls) {
			return nil
		}
		c := &a.calls[j.call]
		j.repeats = c.whole
		if c.threshold > 0 && l.random.Float64() < c.threshold {
			j.repeats++
		}
	}
	j.repeats--
	return &a.calls[j.call]
}

// pick returns the replica that takes a job's request. One to the job's own task stays at its replica.
func (l *lane) pick(r *route, from *job) *replica {
	if len(r.replicas) == 1 {
		return &r.replicas[0]
	}
	if r.replicas[0].task == from.replica.task {
		return from.replica
	}
	k := r.reach - 1 - from.repeats%r.reach
	if !r.inTurn {
		k = l.random.IntN(r.reach)
	}
	return &r.replicas[(from.replica.number*r.reach+k)%len(r.replicas)]
}

func (l *lane) newRequest(e *entry, r *replica, caller *job) *job {
	j := l.jobs.get()
	j.entry, j.replica, j.request, j.caller = e, r, j, caller
	j.replied, j.open, j.arrived = false, false, l.now
	return j
}

// start gives a request the thread that its replica has set aside for it.
func (l *lane) start(j *job) *job {
	e := j.entry
	e.started++
	e.wait += l.now - j.arrived
	e.busy.add(l.now, 1)
	j.replica.admitted = true
	j.started, j.activity, j.state = l.now, e.first, starting
	if e.graph {
		j.beginGraph()
	}
	return j
}

func (l *lane) endActivity(j *job, a *activity) *job {
	if j.entry.graph {
		return l.endGraphActivity(j, a)
	}
	if a.nextPhase == nil {
		return l.endRequest(j)
	}
	var caller *job
	if !j.replied && j.entry.task.clients == nil {
		caller = l.reply(j)
	}
	j.activity, j.state = a.nextPhase, starting
	return l.either(caller, j)
}

// endRequest finishes a request and frees its thread. The caller goes on before the next request starts.
func (l *lane) endRequest(j *job) *job {
	caller := l.finish(j)
	next := l.release(j)
	if caller == nil {
		return l.inTurn(next)
	}
	caller = l.inTurn(caller)
	l.wake(next)
	return caller
}

// reply answers a request, or forwards it.
func (l *lane) reply(j *job) *job {
	e, caller := j.entry, j.caller
	j.replied, j.caller = true, nil
	e.replied++
	e.service += l.now - j.started
	if len(e.forwards) > 0 {
		u := l.random.Float64()
		for i := range e.forwards {
			if f := &e.forwards[i]; u < f.threshold {
				relay := l.newRequest(e, j.replica, caller)
				relay.state, relay.arrived, relay.open = relaying, j.arrived, j.open
				return l.arrive(l.newRequest(f.to, l.pick(&f.route, j), relay))
			}
		}
	}
	l.recordResponse(j)
	for caller != nil && caller.state == relaying {
		relay := caller
		l.recordResponse(relay)
		caller = relay.caller
		l.jobs.put(relay)
	}
	if caller != nil {
		caller.state = slicing
	}
	return caller
}

func (l *lane) recordResponse(j *job) {
	e, seconds := j.entry, l.now-j.arrived
	e.responses.add(seconds)
	if j.open {
		e.workload.responses.add(seconds)
	}
}

// finish ends a request's work, and answers it if nothing has.
func (l *lane) finish(j *job) *job {
	e := j.entry
	e.finished++
	e.hold += l.now - j.started
	e.busy.add(l.now, -1)
	if j.replied {
		return nil
	}
	return l.reply(j)
}
