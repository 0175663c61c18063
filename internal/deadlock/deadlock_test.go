package deadlock

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"lqn.dev/operator/solver/model"
)

// noSize stands for a risk that no size removes.
const noSize = 0

func leastSafe(m *model.Model, report Report) map[string]int {
	sizes := map[string]int{}
	for _, risk := range report.Risks {
		sizes[m.Tasks[risk.Task].Name] = risk.LeastSafe
	}
	return sizes
}

// twice is a pool whose entry "outer" takes a second thread, and "outermost" a third.
func twice(size int) service {
	return pool("pool", size, does("outermost", call("outer")), does("outer", call("inner")), does("inner"))
}

func web(name string, threads int, parts ...*term) service {
	return pool(name, threads, open(name, parts...))
}

func relay(name string, threads int, to string) service {
	return pool(name, threads, does(name, call(to)))
}

func crossed(a, b int) system {
	return system{pool("a", a, does("a1", call("b2")), does("a2")), pool("b", b, does("b1", call("a2")), does("b2"))}
}

// The sizes come from counting the requests that can each hold all but the last thread that they need.
func TestLeastSafeSizes(t *testing.T) {
	type sizes = map[string]int
	outer := call("outer")
	for name, c := range map[string]struct {
		system system
		want   sizes
	}{
		"two at once":          {system{web("web", 50, outer), twice(10)}, sizes{"pool": 51}},
		"one short":            {system{web("web", 50, outer), twice(50)}, sizes{"pool": 51}},
		"just enough":          {system{web("web", 50, outer), twice(51)}, nil},
		"three at once":        {system{web("web", 50, call("outermost")), twice(10)}, sizes{"pool": 101}},
		"one after another":    {system{web("web", 50, calls("outer outer inner")), twice(10)}, sizes{"pool": 51}},
		"an unlimited pool":    {system{web("web", many, outer), twice(many)}, nil},
		"an unreached entry":   {system{web("web", 50, call("inner")), twice(1)}, nil},
		"no clients":           {system{users("u", 0, outer), twice(1)}, nil},
		"fewer clients":        {system{users("u", 7, call("web")), relay("web", 50, "outer"), twice(2)}, sizes{"pool": 8}},
		"callers of two kinds": {system{web("a", 50, outer), web("b", 10, call("outermost")), twice(10)}, sizes{"pool": 71}},
		"two kinds behind one gateway": {
			system{web("gateway", 55, either(call("a"), call("b"))), relay("a", 50, "outer"), relay("b", 10, "outermost"), twice(10)}, sizes{"pool": 66},
		},
		"two ways from one caller": {system{web("web", 50, calls("a b")), relay("a", many, "outer"), relay("b", 40, "outer"), twice(10)}, sizes{"pool": 51}},
		"two narrow ways":          {system{web("web", 50, calls("a b")), relay("a", 5, "outer"), relay("b", 7, "outer"), twice(10)}, sizes{"pool": 13}},
		"a narrow way back": {
			system{web("web", 50, call("first")), pool("pool", 9, does("first", call("narrow")), does("outer", call("inner")), does("inner")), relay("narrow", 2, "outer")},
			sizes{"pool": 53},
		},
		"parallel callers":     {system{web("web", 50, together(outer, outer, outer), outer), twice(10)}, sizes{"pool": 151}},
		"parallel inner calls": {system{web("web", 5, outer), pool("pool", 2, does("outer", together(call("inner"), call("inner"))), does("inner"))}, sizes{"pool": 6}},
		"a quorum's leftovers": {system{users("u", 1, call("web")), pool("web", 9, does("web", quorum(1, outer, outer), reply())), twice(10)}, sizes{"pool": 19}},

		"replicated callers": {system{web("web", 50, outer).copies(4), twice(10).copies(2)}, sizes{"pool": 201}},
		"a pool for each replica": {
			system{web("web", 50, calls("a outer")).copies(4, "a", "pool"), relay("a", many, "outer").copies(4, "pool"), twice(10).copies(4)}, sizes{"pool": 51},
		},
		"a pool for two replicas": {system{web("web", 50, outer).copies(4, "pool"), twice(10).copies(2)}, sizes{"pool": 101}},

		"unlimited threads": {system{web("web", many, outer), twice(1000)}, sizes{"pool": noSize}},
		"direct arrivals":   {system{pool("pool", 1000, open("outer", call("inner")), does("inner"))}, sizes{"pool": noSize}},
		"messages":          {system{users("u", 1, send("outer")), twice(1000)}, sizes{"pool": noSize}},
		"messages to a few workers": {
			system{users("u", 1, send("workers")), relay("workers", 4, "outer"), twice(3)}, sizes{"pool": 5},
		},
		"a message back":          {system{pool("pool", 1, open("outer", send("inner")), does("inner"))}, nil},
		"a forward back":          {system{pool("pool", 1, open("outer").forwards("inner"), does("inner"))}, nil},
		"a callee forwards back":  {system{web("web", 5, outer), pool("pool", 2, does("outer", call("f")), does("inner")), pool("f", 1, does("f").forwards("inner"))}, sizes{"pool": 6}},
		"a forwarder limits none": {system{users("u", 9, call("f")), pool("f", 1, does("f").forwards("outer")), twice(2)}, sizes{"pool": 10}},
		"the pool's second phase": {system{users("u", 1, outer), pool("pool", 9, does("outer", reply(), call("inner")), does("inner"))}, sizes{"pool": noSize}},
		"a caller's second phase": {system{users("u", 1, call("web")), pool("web", 6, does("web", reply(), outer)), twice(2)}, sizes{"pool": 7}},
		"a call back after the reply": {
			system{pool("pool", many, open("outer", call("b")), does("inner")), pool("b", 1, does("b", reply(), call("inner")))}, nil,
		},
		"a call back after the reply, between pools": {
			system{users("u", 3, outer), pool("pool", 2, does("outer", call("b")), does("inner")), pool("b", 1, does("b", reply(), call("inner")))},
			sizes{"pool": 4, "b": noSize},
		},

		"opposite orders":           {append(crossed(3, 4), users("u", 10, calls("a1 b1"))), sizes{"a": 7, "b": 8}},
		"too few to fill both":      {append(crossed(3, 4), users("u", 6, calls("a1 b1"))), nil},
		"a workload for each order": {append(crossed(3, 4), users("u", 10, call("a1")), users("v", 5, call("b1"))), sizes{"a": 11, "b": 6}},
		"one order is rare":         {append(crossed(3, 4), users("u", 10, call("a1")), users("v", 3, call("b1"))), nil},

		"two tokens":       {system{users("u", 5, calls("+s +s -s -s")), semaphore("s", 3)}, sizes{"s": 6}},
		"three tokens":     {system{users("u", 5, calls("+s +s +s -s -s -s")), semaphore("s", 3)}, sizes{"s": 11}},
		"a token at times": {system{users("u", 5, calls("+s -s +s -s")), semaphore("s", 1)}, nil},
		"locks in order":   {system{users("u", 5, calls("+s +t -s -t")), semaphore("s", 1), semaphore("t", 1)}, nil},
		"locks in opposite orders": {
			system{users("u", 2, calls("+s +t -s -t")), users("v", 3, calls("+t +s -s -t")), semaphore("s", 1), semaphore("t", 1)}, sizes{"s": 3, "t": 4},
		},
		"a lock guards the pool": {system{web("web", many, calls("+s outer -s")), semaphore("s", 2), twice(2)}, sizes{"pool": 3}},
		"a thread to return a token": {
			system{users("u", 5, calls("take give")), pool("pool", 2, does("take", call("+s")), does("give", call("-s"))), semaphore("s", 1)}, sizes{"pool": 5, "s": 4},
		},
		"reading twice":             {system{users("u", 3, calls("+w +w -w -w")), rwLock("w", 2)}, sizes{"w": 4}},
		"reading twice, and writes": {system{users("u", 1, calls("+w +w -w -w")), users("v", 1, calls("+w! -w!")), rwLock("w", many)}, sizes{"w": noSize}},
		"a token is never returned": {system{users("u", 1, call("+s")), semaphore("s", 100)}, sizes{"s": noSize}},
	} {
		t.Run(name, func(t *testing.T) {
			report := find(t, c.system)
			if got := leastSafe(c.system.compile(), report); !maps.Equal(got, c.want) || report.Undecided != nil {
				t.Errorf("least safe sizes %v, want %v: %+v", got, c.want, report)
			}
		})
	}
}

func TestCallsThatAreNeverMade(t *testing.T) {
	m := system{web("web", 5, call("outer")), twice(1)}.compile()
	m.Tasks[1].Entries[1].Phases[0].Calls[0].Mean = 0
	if report := Find(m); !report.safe() {
		t.Errorf("a call with a mean of 0 gives %+v", report)
	}
	m.Tasks[1].Entries[1].Phases[0].Calls[0].Mean = 1e-9
	if report := Find(m); report.safe() {
		t.Error("a rare call is called safe")
	}
}

func TestMessages(t *testing.T) {
	for want, s := range map[string]system{
		"with 10 threads: a request holds one while it waits for another (outermost -> outer -> inner); the least safe size is 101 for each replica": {
			web("web", 50, call("outermost")), twice(10).copies(2),
		},
		`any number of open arrivals at "web" can be under way; limit the threads of task "web"`: {web("web", many, call("outer")), twice(5)},
		`any number of asynchronous calls to "outer" can be under way; pass that work through`:   {users("u", 1, send("outer")), twice(5)},
		`waits for requests at "b" (a1 -> b2), which wait in turn`:                               append(crossed(1, 1), users("u", 2, calls("a1 b1"))),
		`lock "w" can deadlock: a request that holds it asks for it again (u -> +w!)`:            {users("u", 1, calls("+w +w! -w! -w")), rwLock("w", 2)},
	} {
		if report := find(t, s); !strings.Contains(report.Risks[0].Message, want) {
			t.Errorf("the message is %q, want %q", report.Risks[0].Message, want)
		}
	}
}

// withBarrier adds a task that joins requests to its entries "left" and "right".
func withBarrier(s system) *model.Model {
	m := s.compile()
	m.Tasks = append(m.Tasks, model.Task{
		Name: "barrier", Threads: 1, Replicas: 1, Entries: []model.Entry{{Name: "left", Start: "l"}, {Name: "right", Start: "r"}},
		Activities:  []model.Activity{{Name: "l"}, {Name: "r"}, {Name: "both", DelaySeconds: 1, RepliesTo: []string{"left", "right"}}},
		Precedences: []model.Precedence{{Join: model.JoinAll, From: []string{"l", "r"}, To: []model.Branch{{Activity: "both", Weight: 1}}}},
	})
	return m
}

func TestMeetings(t *testing.T) {
	shared := func(threads int, left, right string) service {
		return pool("pool", threads, does("a", call(left)), does("b", call(right)))
	}
	through := func(threads int, left, right string) system {
		return system{users("u", 3, call("a")), users("v", 2, call("b")), shared(threads, left, right)}
	}
	byChance := system{users("u", 2, either(call("+s"), call("-s"))), semaphore("s", 1)}
	dropping := system{users("u", 5, call("+s"), send("give")), relay("give", 1, "-s"), semaphore("s", 5)}.compile()
	dropping.Tasks[1].QueueLimit = 1
	for name, c := range map[string]struct {
		model                *model.Model
		want                 map[string]int
		undecided, deadlocks bool
	}{
		"a workload for each side":     {model: withBarrier(system{users("u", 3, call("left")), users("v", 2, call("right"))})},
		"a side with no workload":      {model: withBarrier(system{users("u", 3, call("left"))}), want: map[string]int{"barrier": noSize}, deadlocks: true},
		"both sides through one pool":  {model: withBarrier(through(3, "left", "right")), want: map[string]int{"pool": 4}, deadlocks: true},
		"through a pool that suffices": {model: withBarrier(through(4, "left", "right"))},
		"branches through one pool": {
			model: withBarrier(system{users("u", 2, together(call("a"), call("b"))), shared(1, "left", "right")}), want: map[string]int{"pool": 3}, deadlocks: true,
		},
		"one side after the other":  {model: withBarrier(system{users("u", 2, calls("left right"))}), undecided: true, deadlocks: true},
		"a producer and a consumer": {model: system{users("u", 3, call("+s")), users("v", 2, call("-s")), semaphore("s", 2)}.compile()},
		"both through one pool":     {model: append(through(2, "+s", "-s"), semaphore("s", 1)).compile(), want: map[string]int{"pool": 4}, deadlocks: true},
		"tokens by chance":          {model: byChance.compile(), undecided: true, deadlocks: true},
		"a return can be dropped":   {model: dropping, undecided: true},
		"any replica of a lock":     {model: system{users("u", 1, calls("+s -s")), semaphore("s", 1).copies(2)}.compile(), undecided: true, deadlocks: true},
		"a lock for each replica":   {model: system{users("u", 3, calls("+s -s")).copies(2, "s"), semaphore("s", 1).copies(2)}.compile()},
	} {
		t.Run(name, func(t *testing.T) {
			if err := c.model.Validate(); err != nil {
				t.Fatal(err)
			}
			report := Find(c.model)
			if got := leastSafe(c.model, report); !maps.Equal(got, c.want) || c.undecided != (report.Undecided != nil) {
				t.Errorf("got %+v, want the sizes %v and undecided %t", report, c.want, c.undecided)
			}
			if got := simulationDeadlocks(t, c.model); got != c.deadlocks {
				t.Errorf("a simulation deadlocks: %t, want %t", got, c.deadlocks)
			}
		})
	}
}

// services is a tree of pools under one of 50 threads. Each has a second entry that makes no call, and back says whose the first calls.
func services(count, threads int, back func(i int) (to int, ok bool)) system {
	s := system{web("web", 50, call("e0"))}
	for i := range count {
		work := seq()
		for _, child := range []int{2*i + 1, 2*i + 2} {
			if child < count {
				work.parts = append(work.parts, call(fmt.Sprint("e", child)))
			}
		}
		if to, ok := back(i); ok {
			work.parts = append(work.parts, call(fmt.Sprint("back", to)))
		}
		s = append(s, pool(fmt.Sprint("s", i), threads, does(fmt.Sprint("e", i), work), does(fmt.Sprint("back", i))))
	}
	return s
}

func noCycle(int) (int, bool)      { return 0, false }
func eachItself(i int) (int, bool) { return i, true }
func allTheRoot(int) (int, bool)   { return 0, true }

func TestManyTasks(t *testing.T) {
	report := find(t, services(100, 10, eachItself))
	if len(report.Risks) != MaxRisks || report.Risks[0].LeastSafe != 51 {
		t.Errorf("%d risks, beginning with %+v", len(report.Risks), report.Risks[0])
	}
	for _, count := range []int{5, 100, 1000} {
		s := services(count, 10, allTheRoot)
		if sizes := leastSafe(s.compile(), find(t, s)); sizes["s0"] != 51 || len(sizes) > 1 {
			t.Errorf("with %d services that call the first, the least safe sizes are %v", count, sizes)
		}
		if report := find(t, s.resized(1, 51)); !report.safe() {
			t.Errorf("with %d services and the first at its least safe size: %+v", count, report.Risks[0])
		}
	}
	long := system{users("u", 1, call("e0")), pool("pool", 3, does("e100"))}
	for i := range 100 {
		long[1].programs = append(long[1].programs, does(fmt.Sprint("e", i), call(fmt.Sprint("e", i+1))))
	}
	if risk := find(t, long).Risks[0]; risk.LeastSafe != 101 || len(risk.Entries) != MaxEntries || !slices.Contains(risk.Entries, "e100") {
		t.Errorf("a chain of 101 gives %+v", risk)
	}
}

func TestTooMuchToCheckIsNotCalledSafe(t *testing.T) {
	s, locks := system{users("u", 1)}, seq()
	for i := range maxTokens + 1 {
		name := fmt.Sprint("s", i)
		s, locks = append(s, semaphore(name, 1)), seq(call("+"+name), locks, call("-"+name))
	}
	s[0].programs[0].body = locks
	if report := find(t, s); report.Undecided == nil {
		t.Errorf("too many locks give %+v", report)
	}
	g := newGraph(newNames(system{web("web", 5, call("outer")), twice(5)}.compile()))
	g.steps = maxSteps
	if report := g.report(); report.Undecided == nil {
		t.Errorf("no steps left give %+v", report)
	}
}

func BenchmarkFind(b *testing.B) {
	for name, s := range map[string]system{
		"no cycle": services(1000, 10, noCycle), "1000 safe cycles": services(1000, 60, eachItself),
		"one safe circle": services(1000, 60, allTheRoot), "one circle at risk": services(1000, 10, allTheRoot),
		"one pool": {web("web", 50, call("outer")), twice(10)},
	} {
		m := s.compile()
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				Find(m)
			}
		})
	}
}
