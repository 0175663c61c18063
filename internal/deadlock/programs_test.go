package deadlock

// Test models are written as small programs. The analysis reads the layered model
// that is compiled from them, and the referee runs the programs themselves.

import (
	"fmt"
	"slices"
	"strings"

	"lqn.dev/operator/solver/model"
)

type op int

const (
	opCall op = iota
	opSend
	opReply
	opSequence
	opChoice
	opParallel
	opLoop
	// The referee makes the rest: a request that waits, a writer that has made its wish known,
	// a thread at work, and a round of a loop, which lasts until all its branches have ended.
	opWaiting
	opWishing
	opThread
	opRound
)

// term is a piece of a program, or what is left of it to run. It is never changed, and nil has nothing to do.
type term struct {
	op    op
	entry string
	parts []*term
	// needed is how many of the parallel parts must end, and replica where a request is.
	needed, replica int
	replied         bool
}

func call(entry string) *term       { return &term{op: opCall, entry: entry} }
func send(entry string) *term       { return &term{op: opSend, entry: entry} }
func reply() *term                  { return &term{op: opReply} }
func seq(parts ...*term) *term      { return &term{op: opSequence, parts: parts} }
func either(parts ...*term) *term   { return &term{op: opChoice, parts: parts} }
func loop(body *term) *term         { return &term{op: opLoop, parts: []*term{body}} }
func together(parts ...*term) *term { return quorum(len(parts), parts...) }

func quorum(needed int, parts ...*term) *term {
	return &term{op: opParallel, parts: parts, needed: needed}
}

// calls is a sequence of calls, to the entries in a list of words.
func calls(entries string) *term {
	t := seq()
	for entry := range strings.FieldsSeq(entries) {
		t.parts = append(t.parts, call(entry))
	}
	return t
}

func (t *term) String() string {
	words := [...]string{opCall: "", opSend: "send ", opReply: "reply", opSequence: "", opChoice: "either", opLoop: "loop", opParallel: fmt.Sprint(t.needed, " of ")}
	if t.op <= opReply {
		return words[t.op] + t.entry
	}
	return words[t.op] + fmt.Sprint(t.parts)
}

type program struct {
	name string
	body *term
	open bool
	// forward takes half of the requests over, or all if always is true.
	forward string
	always  bool
	role    model.LockRole
}

type service struct {
	name           string
	kind           model.TaskKind
	size, replicas int
	// fanOut has the number of replicas in reach, by task.
	fanOut   map[string]int
	programs []program
}

type system []service

func (s system) String() (text string) {
	for _, v := range s {
		text += fmt.Sprintf("\n%s, %d x %d, fan-out %v:", v.name, v.replicas, v.size, v.fanOut)
		for _, p := range v.programs {
			text += fmt.Sprintf(" %s %v open=%t forward=%q;", p.name, p.body, p.open, p.forward)
		}
	}
	return text
}

const many = model.Unlimited

func does(name string, parts ...*term) program { return program{name: name, body: seq(parts...)} }

func open(name string, parts ...*term) program {
	return program{name: name, body: seq(parts...), open: true}
}

func (p program) forwards(to string) program {
	p.forward, p.always = to, true
	return p
}

func pool(name string, size int, programs ...program) service {
	return service{name: name, size: size, replicas: 1, programs: programs}
}

func users(name string, count int, parts ...*term) service {
	return service{name: name, kind: model.Client, size: count, replicas: 1, programs: []program{does(name, parts...)}}
}

// semaphore has the entries +name and -name.
func semaphore(name string, tokens int) service {
	return service{name: name, kind: model.Semaphore, size: tokens, replicas: 1, programs: []program{
		{name: "+" + name, body: seq(), role: model.Wait}, {name: "-" + name, body: seq(), role: model.Signal},
	}}
}

// rwLock has the entries +name and -name for readers, and +name! and -name! for writers.
func rwLock(name string, readers int) service {
	return service{name: name, kind: model.ReadWriteLock, size: readers, replicas: 1, programs: []program{
		{name: "+" + name, body: seq(), role: model.ReadLock}, {name: "-" + name, body: seq(), role: model.ReadUnlock},
		{name: "+" + name + "!", body: seq(), role: model.WriteLock}, {name: "-" + name + "!", body: seq(), role: model.WriteUnlock},
	}}
}

// copies gives a service replicas, each of which reaches one replica of the named tasks.
func (s service) copies(replicas int, pinned ...string) service {
	s.replicas, s.fanOut = replicas, map[string]int{}
	for _, task := range pinned {
		s.fanOut[task] = 1
	}
	return s
}

func (s system) resized(task, size int) system {
	s = slices.Clone(s)
	s[task].size = size
	return s
}

func (s system) compile() *model.Model {
	m := &model.Model{}
	for _, v := range s {
		c := compiler{Task: model.Task{Name: v.name, Kind: v.kind, Threads: v.size, Replicas: v.replicas}}
		for _, other := range s {
			if reach := v.fanOut[other.name]; reach > 0 {
				c.FanOuts = append(c.FanOuts, model.FanOut{Task: other.name, Replicas: reach})
			}
		}
		for _, p := range v.programs {
			c.addEntry(p)
		}
		m.Tasks = append(m.Tasks, c.Task)
	}
	return m
}

type compiler struct {
	model.Task
	entry string
}

func pause() model.Activity {
	return model.Activity{DelaySeconds: 1, CV2: 1, Order: model.Deterministic}
}

func (c *compiler) addEntry(p program) {
	entry := model.Entry{Name: p.name, Role: p.role, Phases: []model.Activity{pause()}}
	if p.open {
		entry.ArrivalsPerSecond = 0.2
	}
	if p.forward != "" {
		entry.Forwards = []model.Forward{{To: p.forward, Probability: map[bool]float64{true: 1, false: 0.5}[p.always]}}
	}
	if !addToPhases(&entry, p.body) {
		c.entry = p.name
		entry.Phases, entry.Start = nil, c.newActivity()
		c.add(p.body, entry.Start)
	}
	c.Entries = append(c.Entries, entry)
}

// addToPhases reports whether the term needs no activity graph.
func addToPhases(e *model.Entry, t *term) bool {
	switch t.op {
	case opCall, opSend:
		addCall(&e.Phases[len(e.Phases)-1], t)
	case opReply:
		e.Phases = append(e.Phases, pause())
	default:
		return t.op == opSequence && !slices.ContainsFunc(t.parts, func(part *term) bool { return !addToPhases(e, part) })
	}
	return true
}

func addCall(a *model.Activity, t *term) {
	if last := len(a.Calls) - 1; last >= 0 && a.Calls[last].To == t.entry && a.Calls[last].Async == (t.op == opSend) {
		a.Calls[last].Mean++
	} else {
		a.Calls = append(a.Calls, model.Call{To: t.entry, Mean: 1, Async: t.op == opSend})
	}
}

func (c *compiler) newActivity() string {
	a := pause()
	a.Name = fmt.Sprint("a", len(c.Activities))
	c.Activities = append(c.Activities, a)
	return a.Name
}

// add compiles a term that begins in an activity, and returns the activity in which it ends.
func (c *compiler) add(t *term, in string) string {
	activity := &c.Activities[slices.IndexFunc(c.Activities, func(a model.Activity) bool { return a.Name == in })]
	switch t.op {
	case opCall, opSend:
		addCall(activity, t)
		return in
	case opSequence:
		for _, part := range t.parts {
			in = c.add(part, in)
		}
		return in
	case opReply:
		activity.RepliesTo = []string{c.entry}
	default:
	}
	out := c.newActivity()
	split := model.Precedence{From: []string{in}}
	join := model.Precedence{To: []model.Branch{{Activity: out, Weight: 1}}}
	for _, part := range t.parts {
		first := c.newActivity()
		split.To = append(split.To, model.Branch{Activity: first, Weight: 1 / float64(len(t.parts))})
		join.From = append(join.From, c.add(part, first))
	}
	switch t.op {
	case opReply:
		split.To = join.To
	case opLoop:
		split.Split, split.Exit = model.SplitLoop, out
	case opParallel:
		split.Split, join.Join, join.Quorum = model.SplitAll, model.JoinAll, t.needed
		fallthrough
	default:
		c.Precedences = append(c.Precedences, join)
	}
	c.Precedences = append(c.Precedences, split)
	return out
}
