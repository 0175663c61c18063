package controllers

// A sweep's result may be many times the size of one object, so each shard
// writes to a SolverRun of its own, which the sweep's run owns. A shard that is
// stored is never solved again, whatever happens to the Job or the manager.

import (
	"context"
	"fmt"
	"slices"
	"time"

	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/naming"
	"lqn.dev/operator/internal/runs"
)

type shard struct {
	exists bool
	points int32
	state  runs.State
	// solved is when its result was stored.
	solved time.Time
}

// shardSet is a run's shards by number. A model's run has none.
type shardSet []shard

func readShards(ctx context.Context, reader client.Reader, run *v1alpha1.SolverRun) (shardSet, error) {
	shards := make(shardSet, len(run.Spec.ShardPoints))
	for i, points := range run.Spec.ShardPoints {
		var holder v1alpha1.SolverRun
		err := reader.Get(ctx, shardKey(run, i), &holder)
		if client.IgnoreNotFound(err) != nil {
			return nil, err
		}
		shards[i].points = points
		if err == nil && metav1.IsControlledBy(&holder, run) {
			shards[i].exists, shards[i].state = true, runs.StateOf(holder.Status.Conditions)
		}
		if shards[i].state.IsReady() {
			shards[i].solved = meta.FindStatusCondition(holder.Status.Conditions, v1alpha1.ConditionReady).LastTransitionTime.Time
		}
	}
	return shards, nil
}

func shardKey(run *v1alpha1.SolverRun, shard int) client.ObjectKey {
	return client.ObjectKey{Namespace: run.Namespace, Name: naming.Shard(run.Name, shard)}
}

// state is final once all shards are solved, or one cannot be.
func (s shardSet) state() runs.State {
	for _, shard := range s {
		if shard.state.IsStalled() {
			return shard.state
		}
	}
	if len(s.unsolved()) == 0 {
		return runs.Solved()
	}
	return runs.State{}
}

func (s shardSet) unsolved() []int {
	var numbers []int
	for i, shard := range s {
		if !shard.state.IsReady() {
			numbers = append(numbers, i)
		}
	}
	return numbers
}

// leftTo returns the unsolved shards that an attempt is to solve.
func (s shardSet) leftTo(current attempt) []int {
	return slices.DeleteFunc(s.unsolved(), func(i int) bool { return current.round != nil && !slices.Contains(current.round, i) })
}

func (s shardSet) lastResult() (last time.Time) {
	for _, shard := range s {
		if shard.solved.After(last) {
			last = shard.solved
		}
	}
	return last
}

func (s shardSet) completedPoints() (points int64) {
	for _, shard := range s {
		if shard.state.IsReady() {
			points += int64(shard.points)
		}
	}
	return points
}

// create makes the missing shards. It deletes one that is left from a deleted
// run of the same name, which the garbage collector would take with its new result.
func (s shardSet) create(ctx context.Context, c client.Client, run *v1alpha1.SolverRun) error {
	for i, shard := range s {
		if shard.exists {
			continue
		}
		var left v1alpha1.SolverRun
		if c.Get(ctx, shardKey(run, i), &left) == nil && !metav1.IsControlledBy(&left, run) {
			if err := remove(ctx, c, &left); err != nil {
				return err
			}
		}
		err := create(ctx, c, &v1alpha1.SolverRun{
			ObjectMeta: childOf(run, naming.Shard(run.Name, i)),
			Spec:       v1alpha1.SolverRunSpec{Kind: run.Spec.Kind, InputHash: run.Spec.InputHash},
		})
		if err != nil {
			return fmt.Errorf("creating shard %d: %w", i, err)
		}
	}
	return nil
}

// solvedMeanwhile asks the API server, because the end of a Job can reach the cache before its last result.
func (s shardSet) solvedMeanwhile(ctx context.Context, live client.Reader, run *v1alpha1.SolverRun, current attempt) (bool, error) {
	for _, i := range s.leftTo(current) {
		var holder v1alpha1.SolverRun
		err := live.Get(ctx, shardKey(run, i), &holder)
		if err != nil || !metav1.IsControlledBy(&holder, run) || !runs.StateOf(holder.Status.Conditions).IsFinal() {
			return false, client.IgnoreNotFound(err)
		}
	}
	return len(s) > 0, nil
}
