package runs

import (
	"bytes"
	"context"
	"fmt"
	"reflect"

	"lqn.dev/operator/internal/naming"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/sweep"
)

// Solve returns a model's result, or that of one shard of a sweep.
func (in Input) Solve(ctx context.Context, shard int) ([]byte, error) {
	if in.Sweep != nil {
		plan, err := sweep.NewPlan(in.Sweep, in.Model)
		if err != nil {
			return nil, err
		}
		if in.sharded() {
			return plan.SolveShard(ctx, shard, resource.Options{})
		}
		if _, err := plan.Solve(ctx, resource.Options{}); err != nil {
			return nil, err
		}
		return packStatus(in.Sweep)
	}
	if err := resource.Solve(ctx, in.Model, resource.Options{}); err != nil {
		return nil, err
	}
	return packStatus(in.Model)
}

// packStatus cuts a status that is too large even for a run.
func packStatus(r resource.Resource) ([]byte, error) {
	for limit := maxJSONBytes / 2; limit > 0; limit /= 2 {
		Cut(r, limit, "The result is too large for a SolverRun; lqn solve on the model's file prints all of it.")
		if packed, err := pack(StatusOf(r)); err != nil || len(packed) <= MaxResultBytes {
			return packed, err
		}
	}
	return nil, fmt.Errorf("the result cannot be cut to %d KiB", MaxResultBytes>>10)
}

// ResultName names the run that receives what Solve returns for a shard of the given run.
func (in Input) ResultName(run string, shard int) string {
	if in.sharded() {
		return naming.Shard(run, shard)
	}
	return run
}

// Restore fills the subject's status from the results of the given run, which
// it asks for one at a time, by the name of the run that holds each.
func (in Input) Restore(run string, result func(name string) ([]byte, error)) error {
	if in.sharded() {
		plan, err := sweep.NewPlan(in.Sweep, in.Model)
		if err != nil {
			return err
		}
		return plan.Merge(func(shard int) ([]byte, error) { return result(naming.Shard(run, shard)) })
	}
	packed, err := result(run)
	if err != nil {
		return err
	}
	if err := unpack(bytes.NewReader(packed), StatusOf(in.Subject())); err != nil {
		return fmt.Errorf("reading the result of SolverRun %s: %w", run, err)
	}
	if in.Subject().Status().Solver == nil {
		return fmt.Errorf("the result of SolverRun %s has no figures", run)
	}
	return nil
}

// StatusOf returns a pointer to the whole status of a resource of any kind.
func StatusOf(r resource.Resource) any { return statusValue(r).Addr().Interface() }

// CopyStatus gives one resource the status of another of its kind. They then share its lists.
func CopyStatus(to, from resource.Resource) { statusValue(to).Set(statusValue(from)) }

func statusValue(r resource.Resource) reflect.Value {
	return reflect.ValueOf(r.Object()).Elem().FieldByName("Status")
}
