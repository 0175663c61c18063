package controllers

// Namespaces take turns in every queue of work, so that one namespace's backlog
// delays another by one item, however long it is.

import (
	"k8s.io/client-go/util/workqueue"
	ctrl "sigs.k8s.io/controller-runtime"
)

// turns is the order of a work queue, which guards it.
type turns[T comparable] struct {
	namespaceOf func(T) string
	waiting     map[string][]T
	// order has the namespaces with items that wait. If served, the first has had its turn.
	order  []string
	served bool
	length int
}

func newTurnQueue[T comparable](name string, namespaceOf func(T) string) *workqueue.Typed[T] {
	return workqueue.NewTypedWithConfig(workqueue.TypedQueueConfig[T]{
		Name: name, Queue: &turns[T]{namespaceOf: namespaceOf, waiting: map[string][]T{}},
	})
}

func newReconcileQueue(name string, limiter workqueue.TypedRateLimiter[ctrl.Request]) workqueue.TypedRateLimitingInterface[ctrl.Request] {
	delaying := workqueue.NewTypedDelayingQueueWithConfig(workqueue.TypedDelayingQueueConfig[ctrl.Request]{
		Name: name, Queue: newTurnQueue(name, func(request ctrl.Request) string { return request.Namespace }),
	})
	return workqueue.NewTypedRateLimitingQueueWithConfig(limiter, workqueue.TypedRateLimitingQueueConfig[ctrl.Request]{DelayingQueue: delaying})
}

// Touch implements workqueue.Queue. An item that is added again keeps its place.
func (*turns[T]) Touch(T) {}

// Len implements workqueue.Queue.
func (q *turns[T]) Len() int { return q.length }

// Push implements workqueue.Queue.
func (q *turns[T]) Push(item T) {
	namespace := q.namespaceOf(item)
	if len(q.waiting[namespace]) == 0 {
		q.order = append(q.order, namespace)
	}
	q.waiting[namespace] = append(q.waiting[namespace], item)
	q.length++
}

// Pop implements workqueue.Queue.
func (q *turns[T]) Pop() T {
	if q.served {
		q.order = append(q.order[1:], q.order[0])
	}
	namespace := q.order[0]
	items := q.waiting[namespace]
	item := items[0]
	clear(items[:1])
	q.waiting[namespace], q.served = items[1:], len(items) > 1
	if !q.served {
		delete(q.waiting, namespace)
		q.order = q.order[1:]
	}
	q.length--
	return item
}
