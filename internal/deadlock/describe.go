package deadlock

// What a finding means to the user: the chain of calls, and the way out.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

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

func (g *graph) describe(c circle, f finding) Risk {
	task, stuck := &g.tasks[f.task], g.stuck(c, f.knot)
	r := Risk{Task: f.task, Entries: g.chain(c, f, stuck)}
	how := fmt.Sprintf("a request holds one while it waits for another (%s)", strings.Join(r.Entries, " -> "))
	if len(f.knot) > 1 {
		how = fmt.Sprintf("a request holds one while it waits for another task (%s), and requests at %s wait in turn",
			strings.Join(r.Entries, " -> "), g.list(slices.DeleteFunc(slices.Clone(f.knot), func(t int) bool { return t == f.task })))
	}
	var cure string
	if f.most < maxSize {
		r.LeastSafe = int(f.most) + 1
		cure = fmt.Sprintf("the least safe size is %d", r.LeastSafe)
		if task.Replicas > 1 {
			cure += " for each replica"
		}
	} else {
		cure = "no size is safe, since " + g.newCensus(g.stuckHolders(stuck, f.task), f.task, true).unbounded()
	}
	r.Message = fmt.Sprintf("task %q can deadlock with %s: %s; %s", task.Name, size(task), how, cure)
	return r
}

func size(task *model.Task) string {
	if task.Threads == 1 {
		return "1 thread"
	}
	return strconv.Itoa(task.Threads) + " threads"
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

// chain names the entries on the way down from a holder of the task that asks most often for tasks of the knot.
func (g *graph) chain(c circle, f finding, stuck map[int]bool) (entries []string) {
	asks := map[int]int{}
	deepest := func(nodes []int) int {
		best := none
		for _, n := range nodes {
			if asks[n] > asks[best] {
				best = n
			}
		}
		return best
	}
	for _, n := range c.nodes {
		if asks[n] = asks[deepest(g.nodes[n].children)]; slices.Contains(f.knot, g.nodes[n].asks) {
			asks[n]++
		}
	}
	for n := deepest(g.stuckHolders(stuck, f.task)); n != none; n = deepest(g.nodes[n].children) {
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
