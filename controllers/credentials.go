package controllers

// Each run has a service account of its own, whose role names that run alone.
// So a worker can read its input and write its result and nothing else, and a
// namespace needs nothing set up. All three objects go with the run.

import (
	"context"
	"errors"

	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/naming"
)

func accountName(run *v1alpha1.SolverRun) string { return naming.Child(run.Name, run.UID, "worker") }

// createCredentials ignores a refusal once the run has had a Job, and so has its credentials.
// A quota that is full refuses even an object that exists, and the manager may not read these to see.
func createCredentials(ctx context.Context, writer client.Writer, run *v1alpha1.SolverRun) error {
	for _, object := range credentials(run) {
		err := create(ctx, writer, object)
		if failed, _ := errors.AsType[createError](err); err != nil && (run.Status.JobName == "" || !apierrors.IsForbidden(failed.cause)) {
			return err
		}
	}
	return nil
}

func credentials(run *v1alpha1.SolverRun) []client.Object {
	name, group := accountName(run), []string{v1alpha1.GroupVersion.Group}
	results := []string{run.Name}
	if len(run.Spec.ShardPoints) > 0 {
		results = nil
		for shard := range run.Spec.ShardPoints {
			results = append(results, naming.Shard(run.Name, shard))
		}
	}
	return []client.Object{
		&corev1.ServiceAccount{ObjectMeta: childOf(run, name)},
		&rbacv1.Role{ObjectMeta: childOf(run, name), Rules: []rbacv1.PolicyRule{
			{APIGroups: group, Resources: []string{"solverruns"}, ResourceNames: []string{run.Name}, Verbs: []string{"get"}},
			{APIGroups: group, Resources: []string{"solverruns/status"}, ResourceNames: results, Verbs: []string{"patch"}},
		}},
		&rbacv1.RoleBinding{
			ObjectMeta: childOf(run, name),
			RoleRef:    rbacv1.RoleRef{APIGroup: rbacv1.GroupName, Kind: "Role", Name: name},
			Subjects:   []rbacv1.Subject{{Kind: rbacv1.ServiceAccountKind, Namespace: run.Namespace, Name: name}},
		},
	}
}
