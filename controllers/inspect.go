package controllers

// All that the manager needs to know of a spec or a result. These functions
// take time and memory that an author decides, so the inspector runs them.

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/controllers/internal/sandbox"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/runs"
	"lqn.dev/operator/internal/sweep"
)

// document is a model or a sweep, with its spec in JSON.
type document struct {
	Kind, Namespace, Name string
	Generation            int64
	Spec                  []byte
}

// rawInput is a runs.Input that has not been decoded.
type rawInput struct {
	// Documents are the subject and, for a sweep, its model.
	Documents []document
	// Source is the text of the model's ConfigMap, if it has one.
	Source []byte
}

func (in rawInput) bytes() int {
	size := len(in.Source)
	for _, d := range in.Documents {
		size += len(d.Spec)
	}
	return size
}

func (in rawInput) decode() (input runs.Input, err error) {
	kinds := runs.Kinds()
	for _, d := range in.Documents {
		r := kinds[slices.IndexFunc(kinds, func(kind resource.Kind) bool { return kind.Name == d.Kind })].New()
		r.Object().SetNamespace(d.Namespace)
		r.Object().SetName(d.Name)
		r.Object().SetGeneration(d.Generation)
		if err := json.Unmarshal(d.Spec, r.Spec()); err != nil {
			return input, fmt.Errorf("the spec of %s %q cannot be read: %w", d.Kind, d.Name, err)
		}
		switch r := r.(type) {
		case *sweep.Sweep:
			input.Sweep = r
		case resource.Model:
			input.Model = r
		}
	}
	if len(in.Source) > 0 {
		resource.Inline(input.Model.Source(), in.Source)
	}
	return input, nil
}

type question int

const (
	// hashing gives Hash.
	hashing question = iota
	// packing gives the Input and the MemoryMiB of Run.
	packing
	// validating gives, for a sweep, the ShardPoints and the Parallelism of Run.
	validating
	// restoring gives Status, from the results that it fetches.
	restoring
)

// inquiry is a request to the inspector.
type inquiry struct {
	Question question
	Input    rawInput
	// Version is that of the solver, for hashing.
	Version string
	// Run and Hash name the run to restore, and Status is the JSON of the subject's status before.
	Run, Hash string
	Status    []byte
	Whole     bool
}

// finding is the inspector's reply.
type finding struct {
	// Fault, if set, is the subject's state, and nothing else was found.
	Fault  runs.State
	Hash   string
	Run    v1alpha1.SolverRunSpec
	Status []byte
}

func inspect(q inquiry, fetch sandbox.Fetch) (found finding) {
	input, err := q.Input.decode()
	if err != nil {
		return finding{Fault: runs.Stalled(runs.ReasonInvalidSpec, "%v", err)}
	}
	switch q.Question {
	case hashing:
		found.Hash, err = resource.HashAt(q.Version, input.Resources()...)
	case packing:
		if found.Run.Input, err = input.Pack(); err == nil {
			found.Run.MemoryMiB, err = expectedMemoryMiB(input)
		}
	case validating:
		err = validate(input, &found.Run)
	case restoring:
		if found.Status, err = restore(input, q, fetch); err != nil {
			return finding{Fault: unusable(err)}
		}
	}
	if err != nil {
		return finding{Fault: runs.Rejected(err)}
	}
	return found
}

// restore returns the JSON of the status that a run's results give.
func restore(input runs.Input, q inquiry, fetch sandbox.Fetch) ([]byte, error) {
	const mostBytes = 1 << 20 // With more, little of an object would be left for its spec.
	input.Whole = q.Whole
	if err := input.Restore(q.Run, fetch); err != nil {
		return nil, err
	}
	solved, limit := input.Subject(), mostBytes // A sweep bounds its own points.
	if publishedHash(solved) != q.Hash || objectivesOf(solved) == nil {
		return nil, errors.New("it does not belong to the run's input")
	}
	if input.Sweep == nil {
		before := input.Model.Clone()
		if err := json.Unmarshal(q.Status, runs.StatusOf(before)); err != nil {
			return nil, err
		}
		input.Model.Prediction().History, limit = history(before, input.Model), maxStatusBytes
	}
	runs.Cut(solved, limit, whereTheRestIs(solved))
	text, err := json.Marshal(runs.StatusOf(solved))
	if len(text) > mostBytes || tooDense(text) {
		return nil, errors.New("it cannot be cut to the size of a status")
	}
	return text, err
}

// validate checks the input, and for a sweep fills in the shards.
func validate(input runs.Input, spec *v1alpha1.SolverRunSpec) error {
	if input.Sweep == nil {
		return input.Model.Validate()
	}
	plan, err := sweep.NewPlan(input.Sweep, input.Model)
	if err != nil {
		return err
	}
	for shard := range plan.Shards() {
		spec.ShardPoints = append(spec.ShardPoints, int32(plan.PointsIn(shard)))
	}
	spec.Parallelism = resource.Or(input.Sweep.Typed().Spec.Parallelism, defaultParallelism)
	return nil
}

// expectedMemoryMiB grows with the size of the model's text and, for the Exact
// method, with the largest chain allowed.
func expectedMemoryMiB(input runs.Input) (int32, error) {
	const (
		baseBytes        = 64 << 20
		bytesPerSpecByte = 256
		bytesPerState    = 256
		defaultStates    = 2_000_000
	)
	text, err := json.Marshal(input.Model.Spec())
	bytes := baseBytes + bytesPerSpecByte*int64(len(text))
	solver := *input.Model.Solver()
	if input.Sweep != nil {
		solver.Method = cmp.Or(input.Sweep.Typed().Spec.Method, solver.Method)
	}
	if solver.Method == v1alpha1.MethodExact {
		bytes += bytesPerState * int64(cmp.Or(solver.MaxStates, defaultStates))
	}
	return int32(bytes >> 20), err
}
