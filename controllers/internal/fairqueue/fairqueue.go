// Package fairqueue shares a fixed number of slots, and perhaps of pods, among
// namespaces. A run needs one slot and at least one pod. What is free goes to
// the namespace that holds the least, then to the one that was served longest
// ago; within a namespace, runs go in order of arrival.
package fairqueue

import (
	"cmp"
	"slices"
	"sync"

	"k8s.io/apimachinery/pkg/types"
)

// Queue is safe for concurrent use.
type Queue struct {
	slotLimit, podLimit int
	wake                func(types.NamespacedName)

	mutex       sync.Mutex
	tenants     map[string]*tenant
	slots, pods int
	turn        uint64
}

// tenant is a namespace that holds a slot or waits for one.
type tenant struct {
	// holding has the pods of each run that has a slot, and pods is their sum.
	holding  map[string]int
	pods     int
	waiting  []claim
	lastTurn uint64
}

// claim is a run in line, and the pods that it would like.
type claim struct {
	name string
	pods int
}

// New returns a queue of so many slots and pods. If pods is zero they have no
// limit, and each run counts as one. The queue calls wake, which must not
// block or use the queue, for a run that had to wait and now has a slot.
func New(slots, pods int, wake func(types.NamespacedName)) *Queue {
	return &Queue{slotLimit: slots, podLimit: pods, wake: wake, tenants: map[string]*tenant{}}
}

// LimitsPods reports whether a run must keep to the pods that Acquire gives it.
func (q *Queue) LimitsPods() bool { return q.podLimit > 0 }

// Acquire reports whether the run has a slot, and how many of the pods that it wants. If it has none, it is in line.
func (q *Queue) Acquire(run types.NamespacedName, want int) (pods int, granted bool) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	owner := q.tenant(run.Namespace)
	if owner.holding[run.Name] == 0 && owner.place(run.Name) < 0 {
		owner.waiting = append(owner.waiting, claim{run.Name, q.counted(want)})
		q.serve(run)
	}
	pods, granted = owner.holding[run.Name]
	return pods, granted
}

// Hold counts a run that is already at work, even beyond the limits.
func (q *Queue) Hold(run types.NamespacedName, pods int) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if owner := q.tenant(run.Namespace); owner.holding[run.Name] == 0 {
		q.grant(owner, run.Name, q.counted(pods))
	}
}

// Release gives up the run's slot or its place in line, if it has either.
func (q *Queue) Release(run types.NamespacedName) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	owner := q.tenant(run.Namespace)
	if pods, held := owner.holding[run.Name]; held {
		delete(owner.holding, run.Name)
		owner.pods -= pods
		q.pods -= pods
		q.slots--
	}
	owner.leaveLine(run.Name)
	if len(owner.holding)+len(owner.waiting) == 0 {
		delete(q.tenants, run.Namespace)
	}
	q.serve(run)
}

// Contested reports whether another namespace waits with a better right to what the run holds:
// it holds nothing, or so much less than the run's namespace that a trade would be fairer.
func (q *Queue) Contested(run types.NamespacedName) bool {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	owner := q.tenants[run.Namespace]
	_, next := q.next()
	return owner != nil && next != nil && next != owner && (next.pods == 0 || next.pods+1 < owner.pods)
}

// Len returns how many runs hold a slot and how many wait for one.
func (q *Queue) Len() (holding, waiting int) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	for _, owner := range q.tenants {
		waiting += len(owner.waiting)
	}
	return q.slots, waiting
}

func (q *Queue) counted(pods int) int {
	if !q.LimitsPods() {
		return 1
	}
	return max(pods, 1)
}

// serve grants what is free, and wakes each run that gets some, but for the caller.
func (q *Queue) serve(caller types.NamespacedName) {
	for q.slots < q.slotLimit {
		namespace, next := q.next()
		if next == nil {
			return
		}
		pods := q.offer(next)
		if pods == 0 {
			return
		}
		run := types.NamespacedName{Namespace: namespace, Name: next.waiting[0].name}
		if q.grant(next, run.Name, pods); run != caller {
			q.wake(run)
		}
	}
}

// offer returns the pods for a namespace's first run, or zero if it must wait. The run waits until
// its namespace's share is free, and none passes it, or runs of one pod would take each as it came
// free. It gets more than that share only if no other namespace waits.
func (q *Queue) offer(owner *tenant) int {
	if !q.LimitsPods() {
		return 1
	}
	want, free := owner.waiting[0].pods, q.podLimit-q.pods
	due := min(want, max(1, q.podLimit/len(q.tenants)-owner.pods))
	if free < due {
		return 0
	}
	for _, other := range q.tenants {
		if other != owner && len(other.waiting) > 0 {
			return due
		}
	}
	return min(want, free)
}

func (q *Queue) tenant(namespace string) *tenant {
	if q.tenants[namespace] == nil {
		q.turn++
		q.tenants[namespace] = &tenant{holding: map[string]int{}, lastTurn: q.turn}
	}
	return q.tenants[namespace]
}

// next returns the waiting namespace with the best claim, or nil.
func (q *Queue) next() (namespace string, best *tenant) {
	for name, candidate := range q.tenants {
		if len(candidate.waiting) == 0 {
			continue
		}
		if best == nil || cmp.Or(cmp.Compare(candidate.pods, best.pods), cmp.Compare(candidate.lastTurn, best.lastTurn)) < 0 {
			namespace, best = name, candidate
		}
	}
	return namespace, best
}

func (q *Queue) grant(owner *tenant, name string, pods int) {
	owner.leaveLine(name)
	owner.holding[name] = pods
	owner.pods += pods
	q.pods += pods
	q.slots++
	q.turn++
	owner.lastTurn = q.turn
}

// place returns where a run is in line, or -1.
func (t *tenant) place(name string) int {
	return slices.IndexFunc(t.waiting, func(c claim) bool { return c.name == name })
}

func (t *tenant) leaveLine(name string) {
	if i := t.place(name); i >= 0 {
		t.waiting = slices.Delete(t.waiting, i, i+1)
	}
}
