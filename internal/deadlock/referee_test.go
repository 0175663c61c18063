package deadlock

// The referee tries every order of events in a small system. Workloads may stop
// at any time, so a deadlock is a state that has work and no way to go on with it.

import (
	"slices"

	"lqn.dev/operator/solver/model"
)

const (
	// refereeRoots is how many separate pieces of work there can be when a workload adds another.
	refereeRoots = 5
	// refereeReplicas and refereeTasks size a state's counters.
	refereeReplicas, refereeTasks = 4, 12
)

type place struct{ task, replica int }

// counters has, for each replica, the threads or tokens that are taken, the writers, and those who wish to write.
type counters [refereeTasks][refereeReplicas]struct{ taken, writers, wishes int8 }

type state struct {
	roots []*term
	counters
}

// move is one step of a term.
type move struct {
	becomes *term
	counters
	// detached is work that nobody waits for, and leftovers are branches that their thread has gone on without.
	detached, leftovers []*term
	replies             bool
}

type referee struct {
	system
	programs map[string]program
	taskOf   map[string]int
	// contested selects the steps that take a thread or a token. All others commute with every step, and so are made first.
	contested bool
}

// explore reports whether a deadlock can be reached, and whether that was decided within a number of states.
func explore(s system, maxStates int) (deadlocks, decided bool) {
	r := referee{system: s, programs: map[string]program{}, taskOf: map[string]int{}}
	for t, v := range s {
		for _, p := range v.programs {
			r.programs[p.name], r.taskOf[p.name] = p, t
		}
	}
	seen := map[string]bool{}
	for pending := []state{{}}; len(pending) > 0; {
		now := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		next := r.successors(now, false)
		if len(next) == 1 {
			pending = append(pending, next...)
			continue
		}
		key := now.key()
		if seen[key] {
			continue
		}
		if seen[key] = true; len(seen) > maxStates {
			return false, false
		}
		if len(next) == 0 {
			if next = r.successors(now, true); len(next) == 0 && len(now.roots) > 0 {
				return true, true
			}
			next = append(next, r.starts(now)...)
		}
		pending = append(pending, next...)
	}
	return false, true
}

func (s state) key() string {
	var keys []string
	for _, root := range s.roots {
		keys = append(keys, string(root.appendKey(nil)))
	}
	slices.Sort(keys)
	var key []byte
	for _, k := range keys {
		key = append(key, k...)
	}
	return string(key)
}

func (t *term) appendKey(key []byte) []byte {
	if t == nil {
		return append(key, 0xff)
	}
	key = append(append(key, byte(t.op), byte(t.needed), byte(t.replica), byte(len(t.parts)), byte(len(t.entry))), t.entry...)
	if t.replied {
		key = append(key, 0xfe)
	}
	for _, part := range t.parts {
		key = part.appendKey(key)
	}
	return key
}

func (r *referee) starts(s state) (next []state) {
	for t, v := range r.system {
		for _, p := range v.programs {
			for replica := range v.replicas {
				if len(s.roots) >= refereeRoots || !p.open && (v.kind != model.Client || int(s.counters[t][replica].taken) == v.size) {
					continue
				}
				request := &term{op: opWaiting, entry: p.name, replica: replica}
				if m := r.acquire(request, s.counters); len(m) > 0 {
					next = append(next, state{append(slices.Clip(s.roots), m[0].becomes), m[0].counters})
				}
			}
		}
	}
	return next
}

func (r *referee) successors(s state, contested bool) (next []state) {
	r.contested = contested
	for _, m := range r.anyPart(&term{parts: s.roots}, place{}, s.counters) {
		next = append(next, state{append(unfinished(m.becomes.parts), m.detached...), m.counters})
	}
	return next
}

func unfinished(parts []*term) []*term {
	return slices.DeleteFunc(slices.Clone(parts), func(t *term) bool { return t == nil })
}

func (t *term) withParts(parts []*term) *term {
	changed := *t
	changed.parts = parts
	return &changed
}

// anyPart moves one of a term's parts.
func (r *referee) anyPart(t *term, at place, c counters) (moves []move) {
	for i, part := range t.parts {
		if part == nil || len(moves) > 0 && !r.contested || t.op == opSequence && i > 0 {
			continue
		}
		for _, m := range r.step(part, at, c) {
			parts := slices.Clone(t.parts)
			parts[i], m.becomes = m.becomes, t.withParts(parts)
			moves = append(moves, m)
		}
	}
	return moves
}

func (r *referee) step(t *term, at place, c counters) (moves []move) {
	switch t.op {
	case opWaiting, opWishing:
		return r.acquire(t, c)
	case opThread:
		return r.runThread(t, c)
	case opSequence, opRound:
		if len(t.parts) == 0 {
			return []move{{counters: c}}
		}
		moves = r.anyPart(t, at, c)
		for i, m := range moves {
			if m.becomes.parts = unfinished(m.becomes.parts); t.op == opRound {
				m.becomes.parts, moves[i].leftovers = append(m.becomes.parts, m.leftovers...), nil
			}
		}
		return moves
	case opParallel:
		if running := unfinished(t.parts); len(t.parts)-len(running) >= t.needed {
			return []move{{counters: c, leftovers: running}}
		}
		return r.anyPart(t, at, c)
	case opReply:
		return []move{{counters: c, replies: true}}
	case opLoop:
		round := &term{op: opRound, parts: t.parts}
		return r.step(either(seq(), round, seq(round, round)), at, c)
	case opChoice:
		for _, part := range t.parts {
			moves = append(moves, move{becomes: part, counters: c})
		}
	case opCall:
		for _, request := range r.requests(t.entry, at) {
			moves = append(moves, move{becomes: request, counters: c})
		}
	case opSend:
		for _, request := range r.requests(t.entry, at) {
			moves = append(moves, move{detached: []*term{request}, counters: c})
		}
	}
	return moves
}

// requests has a request for each replica in reach.
func (r *referee) requests(entry string, from place) (requests []*term) {
	server := r.system[r.taskOf[entry]]
	reach := r.system[from.task].fanOut[server.name]
	if r.taskOf[entry] == from.task {
		reach = 1
	} else if reach == 0 {
		reach = server.replicas
	}
	for k := range reach {
		requests = append(requests, &term{op: opWaiting, entry: entry, replica: (from.replica*reach + k) % server.replicas})
	}
	return requests
}

func (r *referee) acquire(t *term, c counters) []move {
	p, size := r.programs[t.entry], r.system[r.taskOf[t.entry]].size
	own := &c[r.taskOf[t.entry]][t.replica]
	var becomes *term
	switch {
	case p.role == model.Signal || p.role == model.ReadUnlock:
		own.taken--
	case p.role == model.WriteUnlock:
		own.writers--
	case !r.contested && size != many:
		return nil
	case p.role == model.WriteLock && t.op == opWaiting:
		own.wishes, becomes = own.wishes+1, &term{op: opWishing, entry: t.entry, replica: t.replica}
	case p.role == model.WriteLock && own.taken+own.writers == 0:
		own.wishes, own.writers = own.wishes-1, 1
	case p.role == model.WriteLock || int(own.taken) == size || own.writers+own.wishes > 0:
		return nil
	default:
		if own.taken++; p.role == model.NoRole {
			becomes = &term{op: opThread, entry: t.entry, replica: t.replica, parts: []*term{p.body}}
		}
	}
	return []move{{becomes: becomes, counters: c}}
}

func (r *referee) runThread(t *term, c counters) (moves []move) {
	at := place{r.taskOf[t.entry], t.replica}
	var steps []move
	if len(t.parts) == 0 {
		c[at.task][at.replica].taken--
		steps = []move{{counters: c, replies: !t.replied}}
	} else {
		steps = r.anyPart(t, at, c)
	}
	for _, m := range steps {
		if m.becomes != nil {
			m.becomes.parts, m.becomes.replied = append(unfinished(m.becomes.parts), m.leftovers...), t.replied || m.replies
		}
		if m.leftovers = nil; !m.replies {
			moves = append(moves, m)
			continue
		}
		// The thread goes on alone, and the caller waits for nothing or for the forwarded request.
		m.detached, m.replies = unfinished(append(m.detached, m.becomes)), false
		p, outcomes := r.programs[t.entry], []*term{}
		if p.forward != "" {
			outcomes = r.requests(p.forward, at)
		}
		if !p.always {
			outcomes = append(outcomes, nil)
		}
		for _, m.becomes = range outcomes {
			moves = append(moves, m)
		}
	}
	return moves
}
