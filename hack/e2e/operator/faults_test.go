//go:build e2e

package operator

// What can go wrong with a solve. Each case starts from a solved model, so the
// referee also sees that the last good figures stay meanwhile.

import (
	"fmt"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/hack/internal/standin"
)

func TestFailedAttempts(t *testing.T) {
	startManager(t, "--max-attempts=2", "--retry-delay=3s")
	cases(t, map[string]func(*space){
		"killed":                             failsForGood(standin.Killed, "WorkerFailed", "code 137"),
		"evicted":                            failsForGood(standin.Evicted, "OutOfMemory", "low on resource: memory"),
		"out of memory":                      failsForGood(standin.OutOfMemory, "OutOfMemory", "out of memory"),
		"a success with no result":           failsForGood(standin.NoResult, "NoResult", "succeeded"),
		"more memory the next time":          outOfMemoryOnce,
		"a larger request after an eviction": evictedForMemory(aModel),
		"a larger request for a sweep":       evictedForMemory(aSweep),
		"a sidecar":                          sidecar,
	})
}

func (s *space) askForRetry(model *unstructured.Unstructured) {
	s.Helper()
	s.patch(model, fmt.Sprintf(`{"metadata": {"annotations": {%q: %q}}}`, v1alpha1.AnnotationRetry, time.Now().String()))
}

func failsForGood(fault standin.Fault, reason, inMessage string) func(*space) {
	return func(s *space) {
		s.solved("calls", 40)
		lift := s.inject(fault)
		model := s.apply(callCentre("calls", 35))
		s.await(model, "Stalled", reason, "Attempt 2 of 2", inMessage)
		must(s, hasFigures(model, 40))
		s.awaitEvent(reason, "Attempt 2 of 2")
		// The time of a failure is kept to the second, so 3 s can be 2.
		if made := s.writes("create", "jobs/"); len(made) != 3 || made[2].Time.Sub(made[1].Time) < 2*time.Second {
			s.Errorf("want two attempts with a pause between them, after the first solve; got %v", made)
		}
		lift()
		s.askForRetry(model)
		s.awaitFigures(model, 35)
	}
}

func outOfMemoryOnce(s *space) {
	cluster.Node.InjectOnce(s.namespace, standin.OutOfMemory)
	s.solved("calls", 35)
	limits := map[corev1.PodPhase]int64{}
	for _, pod := range s.pods() {
		limits[pod.Status.Phase] = pod.Spec.Containers[0].Resources.Limits.Memory().Value()
	}
	if limits[corev1.PodSucceeded] != 2*limits[corev1.PodFailed] {
		s.Errorf("the memory limits were %v; want it doubled after the failure", limits)
	}
}

func evictedForMemory(kind subject) func(*space) {
	return func(s *space) {
		s.spoilAttempt(kind, standin.Evicted)
		kind.awaitResult(s, kind.apply(s))
		requests := map[string]int64{}
		for _, job := range s.jobs() {
			requests[job.Name] = job.Spec.Template.Spec.Containers[0].Resources.Requests.Memory().Value()
		}
		made := s.writes("create", "jobs/")
		if len(made) != 2 || requests[made[1].Name] != 2*requests[made[0].Name] {
			s.Errorf("the memory requests were %v; want two, the second doubled", requests)
		}
	}
}

func sidecar(s *space) {
	s.inject(standin.Sidecar)
	s.awaitFigures(s.apply(callCentre("calls", 35)), 35)
	eventually(s, func() error { return expect(len(s.jobs())+len(s.pods()) == 0, "the Job or its pod lingers") })
	s.wantJobsMade(1)
}

// Elsewhere the node only reports a fault. Here it ends a worker that is at work.
func TestWorkerEndedMidSolve(t *testing.T) {
	for _, test := range []struct {
		name, flag, reason, inMessage string
		// grace, if set, has the test end the worker: by SIGKILL, or first by SIGTERM.
		grace *time.Duration
	}{
		{"by SIGKILL", "--solve-timeout=1h", "WorkerFailed", "code 137", new(time.Duration(0))},
		{"by SIGTERM", "--solve-timeout=1h", "WorkerFailed", "exited with code", new(patience)},
		{"by its memory limit", `--worker-pod={"resources": {"limits": {"memory": "1Mi"}}}`, "OutOfMemory", "out of memory", nil},
		{"by its deadline", "--solve-timeout=2s", "DeadlineExceeded", "2s", nil},
	} {
		t.Run(test.name, func(t *testing.T) {
			startManager(t, "--max-attempts=1", test.flag)
			s := newSpace(t)
			model := s.apply(endless("endless"))
			if test.grace != nil {
				worker, err := cluster.Node.Container(&s.runningPods(1)[0])
				must(t, err)
				time.Sleep(time.Second) // The outcome is the same if it has not begun to simulate by then.
				worker.Stop(*test.grace)
			}
			s.await(model, "Stalled", test.reason, test.inMessage)
			if statusOf(model).Solver != nil {
				t.Error("the figures of an unfinished simulation were published")
			}
		})
	}
}

func TestDeadline(t *testing.T) {
	hasty := startManager(t, "--solve-timeout=1s", "--max-attempts=1")
	slow, unpulled := newSpace(t), newSpace(t)
	lift, liftPull := slow.inject(standin.Stall), unpulled.inject(standin.ImagePull)
	model, patient := slow.apply(callCentre("calls", 35)), unpulled.apply(callCentre("calls", 35))
	slow.await(model, "Stalled", "DeadlineExceeded", "1s")
	// A pull that outlasts the deadline is not a failed attempt.
	eventually(t, func() error {
		return expect(len(unpulled.writes("create", "jobs/")) > 1, "the pull is not tried again")
	})

	hasty.Kill()
	lift()
	liftPull()
	startManager(t)
	slow.askForRetry(model)
	slow.awaitFigures(model, 35)
	unpulled.awaitFigures(patient, 35)
}

func TestObstacles(t *testing.T) {
	startManager(t, "--max-attempts=1")
	cases(t, map[string]func(*space){
		"a quota on pods":     quota("pods", "PodRefused"),
		"a quota on Jobs":     quota("count/jobs.batch", "CreateRefused"),
		"a quota on accounts": quota("count/serviceaccounts", "CreateRefused"),
		"a bad image":         heldUp(standin.ImagePull, "ImagePullFailed", "lqn-operator"),
		"no node":             heldUp(standin.Unschedulable, "Unschedulable", "Insufficient cpu"),
	})
}

// forbid sets a quota of none, and waits until it is in force.
func (s *space) forbid(resource string) *unstructured.Unstructured {
	s.Helper()
	quota := s.apply(fmt.Sprintf(`{"apiVersion": "v1", "kind": "ResourceQuota", "metadata": {"name": "none"}, "spec": {"hard": {%q: "0"}}}`, resource))
	eventually(s, func() error {
		return expect(len(listOf[corev1.ResourceQuotaList](s).Items[0].Status.Used) > 0, "the quota has no status")
	})
	return quota
}

func quota(resource, reason string) func(*space) {
	return func(s *space) {
		s.solved("calls", 40)
		quota := s.forbid(resource)
		start := time.Now()
		model := s.apply(callCentre("calls", 35))
		s.await(model, "Reconciling", reason, "exceeded quota")
		s.Logf("The refusal showed after %.1f s.", time.Since(start).Seconds())
		s.delete(quota)
		s.awaitFigures(model, 35)
	}
}

func heldUp(fault standin.Fault, reason, inMessage string) func(*space) {
	return func(s *space) {
		lift := s.inject(fault)
		model := s.apply(callCentre("calls", 35))
		s.await(model, "Reconciling", reason, inMessage)
		lift()
		s.awaitFigures(model, 35)
		s.wantJobsMade(1)
	}
}

// Our pods pass every Pod Security level, so here the administrator's own setting breaks them.
func TestNewSettingsFreeABlockedSolve(t *testing.T) {
	s := newSpace(t)
	model := s.apply(callCentre("calls", 35))
	unconfined := startManager(t, `--worker-pod={"annotations": {"container.apparmor.security.beta.kubernetes.io/worker": "unconfined"}}`)
	s.await(model, "Reconciling", "PodRefused", "PodSecurity")
	unconfined.Kill()
	misspelt := startManager(t, "--worker-image=lqn-opreator:0.2.0")
	s.await(model, "Reconciling", "ImagePullFailed", "lqn-opreator")
	misspelt.Kill()
	startManager(t)
	s.awaitFigures(model, 35)
}

func TestInterference(t *testing.T) {
	startManager(t)
	cases(t, map[string]func(*space){
		"the pod is deleted":           deletedMidSolve(func(s *space) client.Object { return &s.pods()[0] }),
		"the Job is deleted":           deletedMidSolve(func(s *space) client.Object { return &s.jobs()[0] }),
		"the run is deleted":           deletedMidSolve(func(s *space) client.Object { return &s.runs()[0] }),
		"the namespace is deleted":     namespaceDeleted,
		"a finished Job and run go":    finishedWorkGoes,
		"twenty quick edits":           twentyEdits,
		"a late result":                lateResult,
		"a result that makes no sense": senselessResult,
	})
}

func deletedMidSolve(victim func(*space) client.Object) func(*space) {
	return func(s *space) {
		cluster.Node.InjectOnce(s.namespace, standin.Stall)
		model := s.apply(callCentre("calls", 35))
		s.runningPods(1)
		s.delete(victim(s))
		s.awaitFigures(model, 35)
		s.runningPods(0)
		s.wantJobsMade(2)
	}
}

func namespaceDeleted(s *space) {
	s.inject(standin.Stall)
	s.apply(callCentre("calls", 35))
	s.runningPods(1)
	namespace := &corev1.Namespace{ObjectMeta: metav1.ObjectMeta{Name: s.namespace}}
	must(s, cluster.Client.Delete(s.Context(), namespace))
	eventually(s, func() error {
		err := cluster.Client.Get(s.Context(), client.ObjectKeyFromObject(namespace), namespace)
		return expect(apierrors.IsNotFound(err), "the namespace is still there: %v", namespace.Status.Conditions)
	})
}

// settle returns once the manager has dealt with all that came before: it
// answers a change to the spec that needs no solve.
func (s *space) settle(model *unstructured.Unstructured) {
	s.Helper()
	for _, require := range []bool{true, false} {
		s.patch(model, fmt.Sprintf(`{"spec": {"requireObjectives": %t}}`, require))
		s.await(model, "Ready", "Solved")
	}
}

func finishedWorkGoes(s *space) {
	model := s.solved("calls", 35)
	s.patch(&s.jobs()[0], `{"spec": {"ttlSecondsAfterFinished": 0}}`)
	eventually(s, func() error { return expect(len(s.jobs())+len(s.pods()) == 0, "the Job outlives its TTL") })
	s.settle(model)
	s.delete(&s.runs()[0])
	s.settle(model)
	must(s, hasFigures(model, 35))
	s.wantJobsMade(1)
	if made := len(s.writes("create", "solverruns/")); made != 1 {
		s.Errorf("%d runs were made, want 1", made)
	}
}

func twentyEdits(s *space) {
	model := s.solved("calls", 60)
	for operators := 54; operators >= 35; operators-- {
		s.apply(callCentre("calls", operators))
	}
	s.awaitFigures(model, 35)
	eventually(s, func() error {
		return expect(len(s.runs()) == 1 && len(s.jobs()) == 1 && len(s.pods()) == 1, "superseded runs, Jobs or pods remain")
	})
}

// lateResult keeps an old run alive past its deletion, and lets its worker finish after the new one.
func lateResult(s *space) {
	lift := cluster.Node.InjectOnce(s.namespace, standin.Stall)
	s.apply(callCentre("calls", 40))
	s.runningPods(1)
	old := &s.runs()[0]
	s.patch(old, `{"metadata": {"finalizers": ["`+testFinalizer+`"]}}`)
	defer s.patch(old, `{"metadata": {"finalizers": null}}`)

	model := s.apply(callCentre("calls", 35))
	s.awaitFigures(model, 35)
	lift()
	eventually(s, func() error {
		must(s, s.api.Get(s.Context(), client.ObjectKeyFromObject(old), old))
		return expect(len(old.Status.Result) > 0, "the old run has no result")
	})
	s.settle(model)
	must(s, hasFigures(model, 35))
}

func senselessResult(s *space) {
	cluster.Node.InjectOnce(s.namespace, standin.Stall)
	model := s.apply(callCentre("calls", 35))
	s.runningPods(1)
	run := &s.runs()[0]
	s.kubectl("", "patch", "solverrun", run.Name, "--subresource=status", "--type=merge", "--patch", `{"status": {"result": "AAAA", "observedGeneration": 1,
		"conditions": [{"type": "Ready", "status": "True", "reason": "Solved", "message": "", "lastTransitionTime": "2020-01-01T00:00:00Z"}]}}`)
	s.await(model, "Stalled", "UnusableResult", "delete the SolverRun")
	s.delete(run)
	s.awaitFigures(model, 35)
}
