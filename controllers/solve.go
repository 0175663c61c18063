package controllers

// The reconciler of models and sweeps. It resolves the input and hashes it. If
// status has that hash it stops; otherwise it follows the one run whose name
// comes from the hash, so a late result of an older input is never even read.

import (
	"context"
	"errors"
	"time"

	"k8s.io/client-go/tools/events"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/controllers/internal/sandbox"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/runs"
	"lqn.dev/operator/internal/version"
)

type solveReconciler struct {
	kind   resource.Kind
	client client.Client
	// live and objects read what the cache leaves out.
	live      client.Reader
	objects   objects
	inspector *inspector
	events    events.EventRecorder
	counts    *counters
	now       func() time.Time
}

func setupKind(ctx context.Context, manager ctrl.Manager, kind resource.Kind, inspector *inspector, counts *counters) error {
	objects, err := newObjects(manager)
	if err != nil {
		return err
	}
	builder := ctrl.NewControllerManagedBy(manager).WithOptions(controllerOptions()).
		For(kind.New().Object()).Owns(&v1alpha1.SolverRun{})
	if err := watchInputs(ctx, manager, builder, kind); err != nil {
		return err
	}
	return builder.Complete(&solveReconciler{
		kind: kind, client: manager.GetClient(), live: manager.GetAPIReader(), objects: objects, inspector: inspector,
		events: manager.GetEventRecorder("lqn-operator"), counts: counts, now: time.Now,
	})
}

// Reconcile writes the status at most once, and only if it differs.
func (r *solveReconciler) Reconcile(ctx context.Context, request ctrl.Request) (ctrl.Result, error) {
	before, read, err := r.objects.read(ctx, r.kind, request.NamespacedName)
	if err != nil || before.Object().GetDeletionTimestamp() != nil {
		return ctrl.Result{}, client.IgnoreNotFound(err)
	}
	subject := r.copyOf(before)
	published, err := r.reconcile(ctx, subject, read.Spec)
	written, writeErr := r.writeStatus(ctx, read, before, subject)
	if written {
		r.announce(ctx, before, subject, published)
	}
	return ctrl.Result{}, errors.Join(ignoreStale(err), ignoreStale(writeErr))
}

func (r *solveReconciler) copyOf(subject resource.Resource) resource.Resource {
	return r.kind.Wrap(subject.Object().DeepCopyObject().(resource.Object))
}

// reconcile brings the subject's runs, and its status in memory, up to date.
// It returns the run whose result it put there, if any.
func (r *solveReconciler) reconcile(ctx context.Context, subject resource.Resource, spec []byte) (published *v1alpha1.SolverRun, err error) {
	var hash string
	input, err := r.resolve(ctx, subject, spec)
	if err == nil {
		hash, err = r.wantedHash(ctx, subject, input)
	}
	if missing, ok := errors.AsType[*inputError](err); ok {
		setUnsolved(subject, missing.State)
		_, err := r.pruneRuns(ctx, subject, "")
		return nil, errors.Join(err, missing.retry)
	} else if err != nil {
		// With no hash, only an edit shows that the status is out of date.
		if errors.Is(err, sandbox.ErrFailed) && subject.Status().ObservedGeneration != subject.Object().GetGeneration() {
			setUnsolved(subject, inspectorFailed())
		}
		return nil, err
	}
	run, err := r.pruneRuns(ctx, subject, hash)
	switch {
	case err != nil:
		return nil, err
	case hasFiguresFor(subject, hash):
		setSolved(subject)
		if run == nil && subject.Status().Truncated != "" && !subject.Control().Suspend {
			_, err = r.createRun(ctx, subject, input, hash) // Status says that the rest is in the run.
		}
	case run != nil && runs.StateOf(run.Status.Conditions).IsReady():
		return run, r.publish(ctx, subject, input, run)
	case subject.Control().Suspend:
		setUnsolved(subject, suspended())
	case run == nil:
		var state runs.State
		if state, err = r.createRun(ctx, subject, input, hash); state != (runs.State{}) {
			setUnsolved(subject, state)
		}
	default:
		follow(subject, run)
	}
	return nil, err
}

// wantedHash identifies the figures that the subject should have. They are this
// version's, but an upgrade alone does not outdate those of a suspended subject:
// it could not be solved again, and GitOps tools would read that as a failure.
func (r *solveReconciler) wantedHash(ctx context.Context, subject resource.Resource, input rawInput) (string, error) {
	hashAt := func(solverVersion string) (string, error) {
		found, err := r.inspector.ask(ctx, inquiry{Question: hashing, Input: input, Version: solverVersion}, nil)
		return found.Hash, unreadable(err)
	}
	if solver := subject.Status().Solver; solver != nil && subject.Control().Suspend {
		if hash, err := hashAt(solver.Version); err != nil || hasFiguresFor(subject, hash) {
			return hash, err
		}
	}
	return hashAt(version.Version)
}

// pruneRuns returns the subject's run for a hash, or nil. It deletes the others,
// but for the one that holds the rest of the figures in status.
func (r *solveReconciler) pruneRuns(ctx context.Context, subject resource.Resource, hash string) (*v1alpha1.SolverRun, error) {
	var owned v1alpha1.SolverRunList
	if err := listChildren(ctx, r.client, subject.Object(), &owned); err != nil {
		return nil, err
	}
	var current *v1alpha1.SolverRun
	for i := range owned.Items {
		run := &owned.Items[i]
		solved := runs.StateOf(run.Status.Conditions).IsReady()
		retried := run.Annotations[v1alpha1.AnnotationRetry] != subject.Object().GetAnnotations()[v1alpha1.AnnotationRetry]
		switch {
		case run.DeletionTimestamp != nil:
		case run.Spec.InputHash == hash && (solved || !retried && !subject.Control().Suspend):
			current = run
		case solved && run.Spec.InputHash == publishedHash(subject):
		default:
			if err := remove(ctx, r.client, run); err != nil {
				return nil, err
			}
		}
	}
	return current, nil
}

// createRun returns the state that the subject is then in, or none after an error that says nothing of it.
func (r *solveReconciler) createRun(ctx context.Context, subject resource.Resource, input rawInput, hash string) (runs.State, error) {
	run, err := r.newRun(ctx, subject, input, hash)
	if invalid, ok := errors.AsType[*inputError](err); ok {
		return invalid.State, nil
	} else if errors.Is(err, sandbox.ErrFailed) {
		return inspectorFailed(), err
	} else if err != nil {
		return runs.State{}, err
	}
	if err := create(ctx, r.client, run); err != nil {
		if failed, _ := errors.AsType[createError](err); lacksKind(failed.cause) {
			return runs.Reconciling(runs.ReasonCreateRefused, "The cluster lacks the CRD of SolverRun."), err
		}
		if state, refused := refusal(err); refused {
			return state, err
		}
		return runs.State{}, err
	}
	showProgress(subject, run)
	return solving(run), nil
}

// follow shows the state of a run that has no result.
func follow(subject resource.Resource, run *v1alpha1.SolverRun) {
	state := runs.StateOf(run.Status.Conditions)
	if state == (runs.State{}) {
		state = solving(run)
	}
	setUnsolved(subject, state)
	showProgress(subject, run)
}

func showProgress(subject resource.Resource, run *v1alpha1.SolverRun) {
	if sweep, ok := subject.Object().(*v1alpha1.ModelSweep); ok && !hasFiguresFor(subject, run.Spec.InputHash) {
		sweep.Status.CompletedPoints, sweep.Status.TotalPoints = run.Status.CompletedPoints, 0
		for _, points := range run.Spec.ShardPoints {
			sweep.Status.TotalPoints += int64(points)
		}
	}
}

func solving(run *v1alpha1.SolverRun) runs.State {
	return runs.Reconciling(runs.ReasonSolving, "SolverRun %s is being solved.", run.Name)
}

func suspended() runs.State {
	return runs.Stalled(runs.ReasonSuspended, "The spec is not solved while spec.suspend is true.")
}
