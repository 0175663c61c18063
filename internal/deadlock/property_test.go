package deadlock

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
	"lqn.dev/operator/solver/simulation"
)

var (
	randomModels = flag.Int("models", 30, "random models of each family")
	maxStates    = flag.Int("states", 500, "states that the referee explores in one model")
)

// family says what random systems may have beyond calls between pools.
type family struct{ detached, graphs, replicas, locks bool }

var families = map[string]family{
	"calls": {}, "detached work": {detached: true}, "activity graphs": {graphs: true}, "replicas": {replicas: true}, "locks": {locks: true},
	"everything": {true, true, true, true},
}

type generator struct {
	*rand.Rand
	family
	entries int
}

func (g generator) chance(allowed bool, p float64) bool { return allowed && g.Float64() < p }

// randomSystem deals numbered entries to two or three pools. An entry calls only later ones, so tasks form cycles and entries do not.
func randomSystem(seed int, f family) system {
	g := generator{Rand: rand.New(rand.NewPCG(uint64(seed), 1)), family: f}
	g.entries = 3 + g.IntN(3)
	s := system{pool("p", 1+g.IntN(3)), pool("q", 1+g.IntN(3)), pool("r", []int{1, 2, many}[g.IntN(3)])}
	if g.locks {
		for t := range s {
			s[t].size = []int{s[t].size, many}[g.IntN(2)]
		}
	}
	for e := range g.entries {
		p := g.program(e)
		t := g.IntN(len(s))
		s[t].programs = append(s[t].programs, p)
	}
	s = append(s, users("u", 1+g.IntN(3), g.work(-1, 1)))
	if g.chance(true, 0.4) {
		s = append(s, users("v", 1, g.work(-1, 1)))
	}
	for t := range s {
		if len(s[t].programs) == 0 {
			s[t].programs = []program{does("idle-" + s[t].name)}
		}
		if g.chance(g.replicas, 0.6) {
			s[t].replicas, s[t].fanOut = 2, map[string]int{}
		}
	}
	for _, caller := range s {
		for _, server := range s[:3] {
			if g.chance(caller.replicas == 2, 0.6) {
				caller.fanOut[server.name] = 1
			}
		}
	}
	if g.locks {
		a, b := g.IntN(3), g.IntN(3)
		s[a].programs = append(s[a].programs, does("acquire", call("+s")))
		s[b].programs = append(s[b].programs, does("release", call("-s")))
		s = append(s, semaphore("s", 1+g.IntN(2)), semaphore("t", 1+g.IntN(2)), rwLock("w", 2))
	}
	return s
}

func (g generator) later(e int) string { return fmt.Sprint("e", e+1+g.IntN(min(g.entries-e-1, 2))) }

func (g generator) program(e int) program {
	p := does(fmt.Sprint("e", e))
	p.open = g.chance(g.detached && e < 2, 0.15)
	if e == g.entries-1 {
		return p
	}
	if g.chance(g.detached, 0.2) {
		p.forward, p.always = g.later(e), g.chance(true, 0.5)
	}
	switch first := g.work(e, 2); {
	case g.chance(g.locks, 0.1):
		p.body = seq(call("+s"), first, reply(), g.work(e, 0), call("-s"))
	case g.chance(g.detached, 0.1):
		p.body = seq(reply(), first)
	case g.chance(g.detached || g.graphs, 0.1):
		p.body = seq(first, reply(), g.work(e, 1))
	case g.chance(g.graphs, 0.1):
		p.body = together(seq(first, reply()), g.work(e, 0))
	case g.chance(g.graphs, 0.4):
		p.body = seq(first, reply())
	case g.chance(true, 0.85):
		p.body = first
	}
	return p
}

func (g generator) work(e, depth int) *term {
	part := func() *term { return g.work(e, depth-1) }
	switch {
	case g.chance(g.detached, 0.1):
		return send(g.later(e))
	case g.chance(g.locks && depth > 0, 0.4):
		return g.locked(part())
	case g.chance(g.graphs && depth > 0, 0.4):
		a, b := part(), part()
		return []*term{together(a, b), together(a, b), quorum(1, a, b), either(a, b), loop(a)}[g.IntN(5)]
	case g.chance(depth > 0, 0.15):
		return seq(part(), part())
	}
	return call(g.later(e))
}

func (g generator) locked(body *term) *term {
	return []*term{
		seq(call("+s"), body, call("-s")), seq(call("+t"), body, send("-t")), seq(call("+t"), body, call("-t")),
		seq(calls("+s +s"), body, calls("-s -s")), seq(calls("+t +s -t"), body, call("-s")),
		seq(call("acquire"), body, call("release")), seq(call("+s"), body, send("release")),
		seq(call("+w"), body, call("-w")), seq(call("+w!"), body, call("-w!")),
	}[g.IntN(9)]
}

func find(t testing.TB, s system) Report {
	t.Helper()
	m := s.compile()
	if err := m.Validate(); err != nil {
		t.Fatalf("%v\nin %v", err, s)
	}
	return Find(m)
}

func (r Report) safe() bool { return len(r.Risks)+len(r.Undecided) == 0 }

// tally counts how often the referee bears the analysis out.
type tally struct{ safe, alarms, trueAlarms, sizes, tightSizes int }

func (n *tally) check(t *testing.T, seed int, s system) Report {
	report := find(t, s)
	deadlocks, decided := explore(s, *maxStates)
	switch {
	case report.safe() && deadlocks:
		t.Errorf("seed %d is called safe, and deadlocks: %v", seed, s)
	case !decided:
	case report.safe():
		n.safe++
	case len(report.Risks) > 0:
		if n.alarms++; deadlocks {
			n.trueAlarms++
		}
	}
	return report
}

func (n *tally) checkSize(t *testing.T, seed int, s system, risk Risk) {
	enlarged := s.resized(risk.Task, risk.LeastSafe)
	after := find(t, enlarged)
	for _, left := range after.Risks {
		if left.Task == risk.Task {
			t.Errorf("seed %d: after %q, still %q", seed, risk.Message, left.Message)
		}
	}
	if !after.safe() {
		return
	}
	if deadlocks, _ := explore(enlarged, *maxStates); deadlocks {
		t.Errorf("seed %d deadlocks at the size of %q: %v", seed, risk.Message, s)
	}
	if deadlocks, decided := explore(s.resized(risk.Task, risk.LeastSafe-1), *maxStates); decided && risk.LeastSafe <= refereeRoots {
		if n.sizes++; deadlocks {
			n.tightSizes++
		}
	}
}

func TestAgainstEveryOrderOfEvents(t *testing.T) {
	for name, f := range families {
		t.Run(name, func(t *testing.T) {
			var n tally
			for seed := range *randomModels {
				s := randomSystem(seed, f)
				for _, risk := range n.check(t, seed, s).Risks {
					if risk.LeastSafe > 0 {
						n.checkSize(t, seed, s, risk)
					}
				}
			}
			t.Logf("%d safe; %d of %d alarms are true; one less than the least safe size deadlocks in %d of %d", n.safe, n.trueAlarms, n.alarms, n.tightSizes, n.sizes)
			if n.safe == 0 || 4*n.trueAlarms <= 3*n.alarms || 2*n.tightSizes < n.sizes {
				t.Error("too few models are safe, or too many alarms are false")
			}
		})
	}
}

// simulationDeadlocks reports whether a short run deadlocks.
func simulationDeadlocks(t *testing.T, m *model.Model) bool {
	_, err := simulation.Solve(t.Context(), m, simulation.Settings{Seed: 1, MaxEvents: 20_000})
	return errors.As(err, new(fault.List))
}

// The simulator reads the same model as the analysis, so this also checks what the referee takes the model to mean.
func TestAgainstSimulation(t *testing.T) {
	found := 0
	for seed := range *randomModels {
		s := randomSystem(seed, families["everything"])
		if simulationDeadlocks(t, s.compile()) {
			if found++; find(t, s).safe() {
				t.Errorf("seed %d is called safe, and its simulation deadlocks: %v", seed, s)
			}
		}
	}
	if found < *randomModels/10 {
		t.Errorf("only %d simulations deadlocked", found)
	}
}

// A circle of more than maxSubsetTasks is pruned first. Single threads and few clients keep its states few.
func TestLargeCircles(t *testing.T) {
	var n tally
	for seed := range *randomModels {
		random := rand.New(rand.NewPCG(uint64(seed), 2))
		const count = maxSubsetTasks + 2
		s := services(count, 1, func(int) (int, bool) { return random.IntN(count), random.IntN(4) > 0 })
		for i := range s {
			s[i].size = 1 + random.IntN(3)
		}
		s[0] = users("u", 1+random.IntN(3), either(call("e0"), call("e1"), call("e2")))
		s[count].programs[0].body = calls("back0 back2")
		s[count-1].programs[0].body = calls("back0 back1")
		for _, leaf := range s[count/2+1 : count-1] {
			leaf.programs[0].body = seq(leaf.programs[0].body, call("back0"))
		}
		for _, risk := range n.check(t, seed, s).Risks {
			n.checkSize(t, seed, s, risk)
		}
	}
	t.Logf("%+v", n)
	if n.safe == 0 || n.trueAlarms == 0 {
		t.Errorf("the models are all of one kind: %+v", n)
	}
}
