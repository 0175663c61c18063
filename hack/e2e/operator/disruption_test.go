//go:build e2e

package operator

// What the cluster does to a solve through no fault of the solve's. With one
// attempt allowed, whatever is counted as a failure shows as Stalled.

import (
	"bytes"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	admissionv1 "k8s.io/api/admission/v1"
	registrationv1 "k8s.io/api/admissionregistration/v1"
	corev1 "k8s.io/api/core/v1"
	policyv1 "k8s.io/api/policy/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/hack/internal/localcluster"
	"lqn.dev/operator/hack/internal/standin"
)

func TestDisruptions(t *testing.T) {
	manager := startManager(t, "--max-attempts=1", "--retry-delay=2s", "--stuck-after=1h")
	cases(t, forBoth(map[string]func(*space, subject){
		"a lost node": func(s *space, kind subject) {
			s.spoilAttempt(kind, standin.Lost)
			kind.awaitResult(s, kind.apply(s))
			s.wantInterruption("NodeLost", "Taint manager")
			s.wantJobsMade(2)
			s.awaitIdle()
		},
		"a Job that may not be deleted": func(s *space, kind subject) {
			lift := s.admitOn(registrationv1.Delete, "jobs", func() admissionv1.AdmissionResponse {
				return admissionv1.AdmissionResponse{Result: &metav1.Status{Code: http.StatusForbidden, Message: "Jobs are kept"}}
			})
			s.spoilAttempt(kind, standin.Preempted)
			object := kind.apply(s)
			s.await(object, "Reconciling", "DeleteRefused", "Jobs are kept")
			lift()
			kind.awaitResult(s, object)
			s.wantJobsMade(2)
		},
		"a quota on accounts that has filled up": func(s *space, kind subject) {
			s.spoilAttempt(kind, standin.Stall)
			object := kind.apply(s)
			s.runningPods(1)
			s.forbid("count/serviceaccounts")
			for range kind.tries {
				s.drain()
			}
			kind.awaitResult(s, object)
		},
		"a drain":            drained,
		"endless preemption": preemptedWithoutEnd,
	}))
	eventually(t, func() error { return expect(scrape(t, manager)["lqn_solves_running"] == 0, "a slot is still held") })
}

// wantInterruption reads the run's record, since a short pause may be over before its model shows it.
func (s *space) wantInterruption(reason, inMessage string) {
	s.Helper()
	var found []v1alpha1.Failure
	for _, run := range s.runs() {
		if past := run.Status.Interruptions; past != nil {
			found = append(found, past.Last)
		}
	}
	if len(found) != 1 || found[0].Reason != reason || !strings.Contains(found[0].Message, inMessage) {
		s.Errorf("the last interruptions are %+v; want %s, %q", found, reason, inMessage)
	}
}

// drain evicts the one running pod as kubectl drain does, and waits until it has stopped.
func (s *space) drain() {
	s.Helper()
	pod := &s.runningPods(1)[0]
	must(s, s.api.SubResource("eviction").Create(s.Context(), pod, &policyv1.Eviction{}))
	eventually(s, func() error {
		for _, other := range s.pods() {
			if other.UID == pod.UID {
				return expect(other.Status.Phase == corev1.PodFailed, "the evicted pod is still running")
			}
		}
		return nil
	})
}

func drained(s *space, kind subject) {
	s.spoilAttempt(kind, standin.Stall)
	object := kind.apply(s)
	for range kind.tries {
		s.drain()
	}
	kind.awaitResult(s, object)
	s.wantJobsMade(2)
}

func preemptedWithoutEnd(s *space, kind subject) {
	lift := s.inject(standin.Preempted)
	object := kind.apply(s)
	s.await(object, "Reconciling", "Disrupted", "does not count")
	eventually(s, func() error { return expect(len(s.writes("delete", "jobs/")) >= 2, "the second attempt has not ended") })
	lift()
	kind.awaitResult(s, object)
	// The second pause is 4 s, from a time that is kept to the second.
	if made := s.writes("create", "jobs/"); made[2].Time.Sub(made[1].Time) < 3*time.Second {
		s.Errorf("want a pause that doubles; got %v", made)
	}
}

// The pod is gone before any manager sees why, and each manager dies after one write.
func TestDisruptionWhileTheManagerIsAway(t *testing.T) {
	first := startManager(t)
	s := newSpace(t)
	s.spoilAttempt(aModel, standin.Stall)
	model := aModel.apply(s)
	s.runningPods(1)
	first.Kill()
	s.drain()
	s.awaitIdle()
	eventually(t, func() error { return expect(len(s.pods()) == 0, "the pod is still there") })

	for len(s.writes("create", "jobs/")) < 2 {
		var proxy oneWrite
		manager := startManagerWith(t, localcluster.ManagerOptions{Args: []string{"--max-attempts=1"}, Proxy: proxy.wrap})
		eventually(t, func() error {
			return expect(proxy.spent.Load(), "the manager writes nothing: %v", s.is(model, "Ready", "Solved"))
		})
		manager.Kill()
	}
	startManager(t, "--max-attempts=1")
	s.awaitFigures(model, 35)
	s.wantJobsMade(2)
	if jobs := s.jobs(); len(jobs) != 1 {
		t.Errorf("%d Jobs are left, want the second alone", len(jobs))
	}
}

// A CRD that is older than the manager prunes status.interruptions, as any CRD does the field that the proxy puts in its place.
func TestDisruptionUnderAnOlderCRD(t *testing.T) {
	startManagerWith(t, localcluster.ManagerOptions{Args: []string{"--max-attempts=1"}, Proxy: func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
			if request.Method == http.MethodPatch {
				patch, _ := io.ReadAll(request.Body) // The API server refuses one that is cut short.
				request.Body = io.NopCloser(bytes.NewReader(bytes.ReplaceAll(patch, []byte(`"interruptions"`), []byte(`"interruptionz"`))))
			}
			next.ServeHTTP(w, request)
		})
	}})
	s := newSpace(t)
	s.spoilAttempt(aModel, standin.Preempted)
	s.awaitFigures(aModel.apply(s), 35)
	if stored := s.runs()[0].Status.Interruptions; stored != nil {
		t.Errorf("the run has %+v, which should have been pruned", stored)
	}
}
