package controllers

// How an attempt begins: after any pause, with a slot, and if the API server allows it.

import (
	"context"
	"time"

	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/runs"
)

// The pause after a create that failed. The work queue's own is not enough: a run is also woken
// by its status and by a free slot, so refused runs would pass a slot round without a pause.
const firstRefusalPause, longestRefusalPause = 250 * time.Millisecond, 15 * time.Second

func (r *runReconciler) start(ctx context.Context, run *v1alpha1.SolverRun, shards shardSet) (time.Duration, error) {
	key := client.ObjectKeyFromObject(run)
	if left := r.backOffLeft(run); left > 0 {
		r.release(key)
		return left, nil
	}
	if r.refused.IsInBackOffSinceUpdate(key.String(), r.now()) {
		return r.refused.Get(key.String()), nil
	}
	unsolved := shards.unsolved()
	pods, granted := r.slots.Acquire(key, podsWanted(run, unsolved))
	if !granted {
		r.setState(run, queued(run))
		return 0, nil
	}
	if r.slots.LimitsPods() {
		unsolved = unsolved[:min(pods, len(unsolved))]
	}
	err := shards.create(ctx, r.client, run)
	if err == nil {
		err = r.executor.start(ctx, run, unsolved)
	}
	if err != nil {
		r.release(key)
		r.refused.Next(key.String(), r.now())
		if state, refused := refusal(err); refused {
			r.setState(run, state)
		}
		return 0, err
	}
	r.refused.DeleteEntry(key.String())
	r.setState(run, solving(run))
	return 0, nil
}

// queued keeps in sight what interrupted the run, which may well do so again.
func queued(run *v1alpha1.SolverRun) runs.State {
	const waiting = "Waiting for one of the solves under way to end."
	if past := run.Status.Interruptions; past != nil {
		return runs.Reconciling(runs.ReasonQueued, "%s An earlier attempt ended as %s. %s", waiting, past.Last.Reason, past.Last.Message)
	}
	return runs.Reconciling(runs.ReasonQueued, waiting)
}
