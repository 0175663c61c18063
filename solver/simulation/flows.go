package simulation

// Where requests can go, and where they can pile up. Clients and pools of threads
// limit how many requests they have out. Messages and open arrivals have no such
// limit, and pass the lack of one on through unlimited pools and through forwarding.

// flows is, by entry, what a model's structure says of its requests.
type flows struct {
	// reached marks the entries that some workload leads to.
	reached []bool
	// unbounded marks those that may have any number of requests at once.
	unbounded []bool
	// loose marks those that get requests whose number nothing upstream limits.
	loose []bool
	// unawaited marks those where work can queue that no workload waits for: they get
	// messages, or go on after their reply with no limit on their threads.
	unawaited []bool
	// untilReply and untilEnd are what a request's reply, and its thread, wait for.
	untilReply, untilEnd []needs
	forwards             [][]int
}

// needs are the things that some activities wait for.
type needs struct {
	core bool
	// replies lists the entries that they call, and messages those that they send to.
	replies, messages []int
}

func traceFlows(l *lane) flows {
	count := len(l.entries)
	f := flows{
		reached: make([]bool, count), unbounded: make([]bool, count), loose: make([]bool, count),
		untilReply: make([]needs, count), untilEnd: make([]needs, count), forwards: make([][]int, count), unawaited: make([]bool, count),
	}
	for e := range l.entries {
		entry := &l.entries[e]
		f.untilReply[e], f.untilEnd[e] = needsOf(entry.activities(true)), needsOf(entry.activities(false))
		for _, forward := range entry.forwards {
			f.forwards[e] = append(f.forwards[e], forward.to.id)
		}
	}
	for e := range l.entries {
		if entry := &l.entries[e]; entry.workload != nil || entry.task.clients != nil {
			f.follow(l, e, entry.workload != nil, true)
		}
	}
	return f
}

func needsOf(activities []*activity) needs {
	var n needs
	for _, a := range activities {
		n.core = n.core || a.demands
		for _, c := range a.calls {
			if c.async {
				n.messages = append(n.messages, c.to.id)
			} else {
				n.replies = append(n.replies, c.to.id)
			}
		}
	}
	return n
}

// follow marks what a request to e leads to. Unchecked requests are those whose
// number nothing limits; a bounded queue drops the excess of those that are messages.
func (f *flows) follow(l *lane, e int, unchecked, message bool) {
	entry := &l.entries[e]
	unlimited := entry.task.threads == plenty
	// Work that goes on after the reply has nobody waiting for it.
	outlasts := entry.task.clients == nil && (entry.graph || entry.first.nextPhase != nil)
	unbounded := unchecked && (!message || entry.task.queueLimit == 0 || unlimited) || unlimited && outlasts
	f.unawaited[e] = f.unawaited[e] || unlimited && outlasts
	if f.reached[e] && (f.unbounded[e] || !unbounded) && (f.loose[e] || !unchecked) {
		return
	}
	f.reached[e], f.unbounded[e], f.loose[e] = true, f.unbounded[e] || unbounded, f.loose[e] || unchecked
	for _, to := range f.untilEnd[e].replies {
		f.follow(l, to, unbounded && unlimited, false)
	}
	for _, to := range f.untilEnd[e].messages {
		f.unawaited[to] = true
		f.follow(l, to, true, true)
	}
	for _, to := range f.forwards[e] {
		f.follow(l, to, unchecked, false)
	}
}
