package controllers

import (
	"context"
	"errors"
	"testing"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
)

// failingWriter answers every create with one error.
type failingWriter struct {
	client.Writer
	err error
}

func (w failingWriter) Create(context.Context, client.Object, ...client.CreateOption) error {
	return w.err
}

func TestErrorsOfACreate(t *testing.T) {
	quotas := corev1.Resource("resourcequotas")
	terminating := apierrors.NewForbidden(quotas, "a", errors.New("going"))
	terminating.ErrStatus.Details.Causes = []metav1.StatusCause{{Type: corev1.NamespaceTerminatingCause}}
	for _, test := range []struct {
		err            error
		retried, shown bool
	}{
		{apierrors.NewConflict(quotas, "a", errors.New("modified")), true, true},
		{apierrors.NewNotFound(quotas, "a"), true, true},
		{apierrors.NewInternalError(errors.New("failed calling webhook")), true, true},
		{errors.New("connection refused"), true, false},
		{apierrors.NewAlreadyExists(quotas, "a"), false, false},
		{terminating, false, false},
	} {
		err := create(t.Context(), failingWriter{err: test.err}, &batchv1.Job{})
		if _, shown := refusal(err); shown != test.shown || (ignoreStale(err) != nil) != test.retried {
			t.Errorf("%v: shown is %t, and the reconciler returns %v", test.err, shown, ignoreStale(err))
		}
	}
}

func TestAFullQuotaStopsOnlyARunsFirstJob(t *testing.T) {
	full := failingWriter{err: apierrors.NewForbidden(corev1.Resource("serviceaccounts"), "a", errors.New("exceeded quota"))}
	fresh, resumed := &v1alpha1.SolverRun{}, &v1alpha1.SolverRun{Status: v1alpha1.SolverRunStatus{JobName: "a"}}
	if createCredentials(t.Context(), full, fresh) == nil {
		t.Error("a run went on with no account")
	}
	must(t, createCredentials(t.Context(), full, resumed))
	if createCredentials(t.Context(), failingWriter{err: errors.New("connection refused")}, resumed) == nil {
		t.Error("an error that is no refusal was dropped")
	}
}

func TestBrokenConnectionsReadAlike(t *testing.T) {
	message := func(port string) string {
		state, _ := refusal(createError{apierrors.NewInternalError(errors.New("read tcp 127.0.0.1:" + port + "->127.0.0.1:443: reset"))})
		return state.Message
	}
	if a, b := message("40001"), message("40002"); a != b || a == "" {
		t.Errorf("got %q and %q", a, b)
	}
}
