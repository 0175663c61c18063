package deadlock

// What a finding means to the user: the chain of calls, and the way out.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

const (
	// MaxEntries is the longest chain that a risk lists. A longer one loses its middle.
	MaxEntries = 16
	// maxSize is the most threads that a valid model can give a task.
	maxSize = 1_000_000_000
	// namesShown is how many other tasks a message names.
	namesShown = 3
)

// units names what each kind of task has a number of.
var units = []string{model.Server: "thread", model.Semaphore: "token", model.ReadWriteLock: "reader"}

func (g *graph) describe(c circle, f finding) Risk {
	holders := g.stuckHolders(g.stuck(c, f.knot), f.task)
	entries := g.chain(holders, func(n int) bool {
		_, inKnot := slices.BinarySearch(f.knot, g.nodes[n].asks)
		return inKnot
	})
	calls := strings.Join(entries, " -> ")
	others := slices.DeleteFunc(slices.Clone(f.knot), func(t int) bool { return t == f.task })
	if g.locks[f.task].written {
		how := "asks for it again (" + calls + "), which it cannot have while a writer holds the lock or waits for it"
		if len(others) > 0 {
			how = fmt.Sprintf("waits (%s) for requests at %s, which wait in turn", calls, g.list(others))
		}
		return Risk{Task: f.task, Entries: entries, Message: fmt.Sprintf(
			"lock %q can deadlock: a request that holds it %s; no number of readers is safe, so take each lock once, and all in one order", g.tasks[f.task].Name, how)}
	}
	how := "another (" + calls + ")"
	if len(others) > 0 {
		how = fmt.Sprintf("requests at %s (%s), which wait in turn", g.list(others), calls)
	}
	return g.describeSize(f.task, holders, f.most, entries, how)
}

// describeShutOut is for a pool whose waiters can keep out one party to a meeting.
func (p *partners) describeShutOut(task int, waiters []int, most int64, m meeting, party int) Risk {
	entries := p.chain(waiters, func(n int) bool { return p.nodes[n].task == m.task })
	how := fmt.Sprintf("a request to %q (%s), which needs one too", m.parties[party][0].Name, strings.Join(entries, " -> "))
	return p.describeSize(task, waiters, most, entries, how)
}

// describeSize is for a task whose holders, up to most of them, can all be waiting for something.
func (g *graph) describeSize(t int, holders []int, most int64, entries []string, awaited string) Risk {
	task, r := &g.tasks[t], Risk{Task: t, Entries: entries}
	var cure string
	if most < maxSize {
		r.LeastSafe = int(most) + 1
		cure = fmt.Sprintf("the least safe size is %d", r.LeastSafe)
		if task.Replicas > 1 {
			cure += " for each replica"
		}
	} else {
		cure = "no size is safe, since " + g.newCensus(holders, t, true).unbounded()
	}
	size := strconv.Itoa(task.Threads) + " " + units[task.Kind]
	if task.Threads > 1 {
		size += "s"
	}
	r.Message = fmt.Sprintf("task %q can deadlock with %s: a request holds one while it waits for %s; %s", task.Name, size, awaited, cure)
	return r
}

// describeAbsent is for a meeting with a side that no workload reaches.
func (g *graph) describeAbsent(m meeting) Risk {
	present := m.parties[slices.IndexFunc(m.parties, func(party []*request) bool { return party != nil })][0]
	missing := "its other entry"
	if g.tasks[m.task].Kind == model.Server {
		missing = "another branch of its join"
	}
	return Risk{Task: m.task, Entries: []string{present.Name}, Message: fmt.Sprintf(
		"task %q deadlocks: requests to %q come to wait for ever, since no workload reaches %s; no size is safe, so add the missing call",
		g.tasks[m.task].Name, present.Name, missing)}
}

func (g *graph) describeUndecided(tasks []int) fault.Fault {
	return fault.Fault{At: g.tasks[tasks[0]].At, Message: fmt.Sprintf(
		"a deadlock at %s is not ruled out: requests there wait for others, and the calls alone do not show that those always come; "+
			"a simulation reports one only if it runs into it", g.list(tasks))}
}

func (n *names) list(tasks []int) string {
	var names []string
	for _, t := range tasks[:min(len(tasks), namesShown)] {
		names = append(names, strconv.Quote(n.tasks[t].Name))
	}
	if more := len(tasks) - len(names); more > 0 {
		names = append(names, strconv.Itoa(more)+" more")
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return names[0]
}

// chain names the entries on the way down from one of the holders that passes the most wanted nodes.
func (g *graph) chain(holders []int, wanted func(n int) bool) (entries []string) {
	passes := map[int]int{none: 0}
	var deepest func(nodes []int) int
	deepest = func(nodes []int) int {
		best := none
		for _, n := range nodes {
			if _, known := passes[n]; !known {
				if passes[n] = passes[deepest(g.nodes[n].children)]; wanted(n) {
					passes[n]++
				}
			}
			if passes[n] > passes[best] {
				best = n
			}
		}
		return best
	}
	for n := deepest(holders); n != none; n = deepest(g.nodes[n].children) {
		entries = append(entries, g.nodes[n].entry.Name)
	}
	if entries = slices.Compact(entries); len(entries) > MaxEntries {
		entries = slices.Delete(entries, MaxEntries/2, len(entries)-MaxEntries/2)
	}
	return entries
}

// unbounded says why any number of requests can be at the counted nodes, and what would bound them.
func (c *census) unbounded() string {
	// way has the next member down, on a way to a counted one that no task limits.
	way := map[*member]*member{}
	for _, m := range c.members {
		open := slices.IndexFunc(m.below, func(child *member) bool { return way[child] != nil })
		switch {
		case c.limits(m):
			continue
		case m.counted:
			way[m] = m
		case open >= 0:
			way[m] = m.below[open]
		default:
			continue
		}
		if m.origin == called {
			continue
		}
		cause := fmt.Sprintf(map[origin]string{
			arrivals:   "any number of open arrivals at %q can be under way",
			messages:   "any number of asynchronous calls to %q can be under way",
			afterReply: "any number of requests to %q can be at work after their reply",
		}[m.origin], m.entry.Name)
		for ; !m.counted; m = way[m] {
			if m.holds != none && c.tasks[m.holds].Kind == model.Server {
				return fmt.Sprintf("%s; limit the threads of task %q", cause, c.tasks[m.holds].Name)
			}
		}
		return cause + "; pass that work through a task with few threads first, or give the inner call a pool of its own"
	}
	return "more requests can be under way than a task can have threads; give its callers fewer threads or clients"
}
