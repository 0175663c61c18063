//go:build e2e

package operator

// Solves that make no progress: each names its cause, and goes on when the cause goes.

import (
	"net/http"
	"testing"
	"time"

	admissionv1 "k8s.io/api/admission/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"lqn.dev/operator/hack/internal/standin"
)

func TestCreateIsTriedAgain(t *testing.T) {
	startManager(t, "--max-attempts=1")
	contention := metav1.Status{Code: http.StatusConflict, Reason: metav1.StatusReasonConflict, Message: "the quota has been modified"}
	all := map[string]func(*space, subject){
		"a broken webhook": createFails("jobs", metav1.Status{Code: http.StatusInternalServerError, Reason: metav1.StatusReasonInternalError, Message: "no endpoints"}),
	}
	for _, resource := range []string{"solverruns", "jobs", "serviceaccounts", "roles", "rolebindings"} {
		all["a conflict on "+resource] = createFails(resource, contention)
	}
	cases(t, forBoth(all))
}

func createFails(resource string, status metav1.Status) func(*space, subject) {
	return func(s *space, kind subject) {
		lift := s.admit(resource, func() admissionv1.AdmissionResponse { return admissionv1.AdmissionResponse{Result: &status} })
		object := kind.apply(s)
		s.await(object, "Reconciling", "CreateRefused", status.Message)
		// The first few tries could follow from watches, with no retry.
		eventually(s, func() error {
			all, err := cluster.Writes()
			must(s, err)
			refused := 0
			for _, write := range all {
				if write.Namespace == s.namespace && write.Resource == resource && write.Code == int(status.Code) {
					refused++
				}
			}
			return expect(refused >= 4, "the API server answered %d only %d times", status.Code, refused)
		})
		lift()
		kind.awaitResult(s, object)
	}
}

func TestStuckPods(t *testing.T) {
	startManager(t, "--max-attempts=1", "--stuck-after=2s")
	cases(t, forBoth(map[string]func(*space, subject){
		"a container that is never created": func(s *space, kind subject) {
			lift := s.inject(standin.NoSandbox)
			object := kind.apply(s)
			s.await(object, "Reconciling", "NotStarting", "ContainerCreating", "no IP addresses available")
			lift()
			kind.awaitResult(s, object)
			s.wantJobsMade(1)
		},
		"a scheduling gate": func(s *space, kind subject) {
			lift := s.gatePods()
			object := kind.apply(s)
			s.await(object, "Reconciling", "SchedulingGated", "test.lqn.dev/quota")
			lift()
			s.patch(&s.pods()[0], `{"spec": {"schedulingGates": null}}`)
			kind.awaitResult(s, object)
			s.wantJobsMade(1)
		},
		"a suspended Job": func(s *space, kind subject) {
			s.suspendJobs()
			object := kind.apply(s)
			s.await(object, "Reconciling", "JobSuspended")
			s.patch(&s.jobs()[0], `{"spec": {"suspend": false}}`)
			kind.awaitResult(s, object)
			s.wantJobsMade(1)
		},
		"a pull secret that comes late": func(s *space, kind subject) {
			s.inject(standin.PrivateImage)
			object := kind.apply(s)
			s.await(object, "Reconciling", "ImagePullFailed")
			for _, account := range listOf[corev1.ServiceAccountList](s).Items {
				s.patch(&account, `{"imagePullSecrets": [{"name": "registry"}]}`)
			}
			kind.awaitResult(s, object)
		},
		"a pod that stays Terminating while its Job says nothing": func(s *space, kind subject) {
			s.mutate("jobs", "/spec/podReplacementPolicy", `"Failed"`)
			s.Cleanup(cluster.Node.InjectOnce(s.namespace, standin.Lost))
			kind.awaitResult(s, kind.apply(s))
			s.wantInterruption("NodeLost", "Terminating")
		},
	}))
}

// Kubernetes enforces no deadline in these cases. A busy machine may miss this one, so attempts are to spare.
func TestStuckJobsExpire(t *testing.T) {
	startManager(t, "--stuck-after=2s", "--solve-timeout=6s")
	forgotten := func(hold func(*space) func(), reason string) func(*space, subject) {
		return func(s *space, kind subject) {
			lift := hold(s)
			object := kind.apply(s)
			s.await(object, "Reconciling", reason)
			lift()
			kind.awaitResult(s, object)
		}
	}
	cases(t, forBoth(map[string]func(*space, subject){
		"a Job that nothing resumes": forgotten((*space).suspendJobs, "JobSuspended"),
		"a gate that nothing opens":  forgotten((*space).gatePods, "SchedulingGated"),
		"a pod that tolerates a lost node": func(s *space, kind subject) {
			s.Cleanup(cluster.Node.InjectOnce(s.namespace, standin.Silent))
			kind.awaitResult(s, kind.apply(s))
			s.wantInterruption("NodeLost", "past its deadline")
		},
	}))
}

func TestBlockedSolvesYieldSlowly(t *testing.T) {
	const stuckAfter, retryDelay, rounding = 4 * time.Second, 2 * time.Second, time.Second
	startManager(t, "--max-concurrent-solves=2", "--max-attempts=1", "--stuck-after="+stuckAfter.String(), "--retry-delay="+retryDelay.String())
	overQuota := func(s *space) func() {
		quota := s.forbid("pods")
		return func() { s.delete(quota) }
	}
	struckBy := func(fault standin.Fault) func(*space) func() {
		return func(s *space) func() { return s.inject(fault) }
	}
	// Each group has one namespace more than there are slots.
	for name, obstacles := range map[string][3]func(*space) (lift func()){
		"refused": {overQuota, struckBy(standin.Unschedulable), overQuota},
		"held up": {(*space).suspendJobs, (*space).gatePods, struckBy(standin.NoSandbox)},
	} {
		t.Run(name, func(t *testing.T) {
			blocked, kinds := []*space{newSpace(t), newSpace(t), newSpace(t)}, []subject{aModel, aSweep, aModel}
			var lifts []func()
			for i, s := range blocked {
				lifts = append(lifts, obstacles[i](s))
				kinds[i].apply(s)
			}
			for _, s := range blocked[:2] {
				eventually(t, func() error {
					return expect(len(s.writes("create", "jobs/")) >= 2, "a blocked solve has not had a second turn")
				})
				made, deleted := s.writes("create", "jobs/"), s.writes("delete", "jobs/")
				kept, period := deleted[0].Time.Sub(made[0].Time), made[1].Time.Sub(made[0].Time)
				if kept < stuckAfter-2*rounding || period < stuckAfter+retryDelay-2*rounding {
					t.Errorf("a Job was kept for %v, and the next came %v after it", kept, period)
				}
			}
			newSpace(t).solved("calls", 35)
			lifts[2]()
			aModel.awaitResult(blocked[2], aModel.apply(blocked[2]))
		})
	}
}
