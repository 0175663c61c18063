package controllers

// Under a limit on pods, a sweep is solved in rounds. Each is a Job with one shard for each
// pod that the sweep was granted, and after each the sweep joins the line again. So it holds
// pods no longer than a model may, and it narrows and widens with the demand of others.
//
// A round is not an attempt. The Job of the next takes the name of the last, and status has no record of it.

import (
	"context"
	"strconv"
	"strings"
	"time"

	batchv1 "k8s.io/api/batch/v1"

	"lqn.dev/operator/api/v1alpha1"
)

// roundAnnotation on a Job lists the shards of its round.
const roundAnnotation = "capacity.lqn.dev/round"

func joinShards(shards []int) string {
	numbers := make([]string, len(shards))
	for i, shard := range shards {
		numbers[i] = strconv.Itoa(shard)
	}
	return strings.Join(numbers, ",")
}

// roundOf returns nil for a Job that is to solve all that is left of its run.
func roundOf(job *batchv1.Job) (shards []int) {
	for number := range strings.SplitSeq(job.Annotations[roundAnnotation], ",") {
		if shard, err := strconv.Atoi(number); err == nil {
			shards = append(shards, shard)
		}
	}
	return shards
}

// podsWanted is how many pods the run could keep at work.
func podsWanted(run *v1alpha1.SolverRun, unsolved []int) int {
	return max(1, min(int(run.Spec.Parallelism), len(unsolved)))
}

// endRound makes way for the next round once the pods of this one, which has its results, have stopped.
func (r *runReconciler) endRound(ctx context.Context, run *v1alpha1.SolverRun, shards shardSet, current attempt) (time.Duration, error) {
	if left := shards.lastResult().Add(lingerLimit).Sub(r.now()); left > 0 && !current.isOver() {
		return left, nil
	}
	return 0, r.abandon(ctx, run)
}
