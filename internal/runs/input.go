// Package runs is what a SolverRun holds: its input, its result and its state.
// The manager, the worker and the command line share it, so it has no client.
package runs

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/kinds"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/sweep"
	"lqn.dev/operator/internal/version"
)

// A run with the largest input, and the largest result put into base64, fits the 1.5 MiB that etcd takes.
const (
	MaxInputBytes  = 512 << 10
	MaxResultBytes = 720 << 10
)

// maxJSONBytes bounds what an input or a result may unpack to.
const maxJSONBytes = 16 << 20

// Kinds returns the kinds that a run can solve.
func Kinds() []resource.Kind { return append(slices.Clone(kinds.All), sweep.Kind) }

// Input is what a run solves: a model, or a sweep over it.
type Input struct {
	Model resource.Model
	Sweep *sweep.Sweep
	// Whole is true for a run with no shards, whose result is the subject's status.
	// A sweep has such a run if the manager could not afford to plan it.
	Whole bool
}

func (in Input) sharded() bool { return in.Sweep != nil && !in.Whole }

// Subject is the resource whose status the run fills.
func (in Input) Subject() resource.Resource { return in.Resources()[0] }

// Resources are the subject and, for a sweep, its model.
func (in Input) Resources() []resource.Resource {
	if in.Sweep != nil {
		return []resource.Resource{in.Sweep, in.Model}
	}
	return []resource.Resource{in.Model}
}

// Hash identifies the figures that the input gives with this version of the solver.
func (in Input) Hash() (string, error) { return resource.Hash(in.Resources()...) }

// Pack gives the value of a run's spec.input. Of the metadata it keeps only names.
func (in Input) Pack() (string, error) {
	type document struct {
		metav1.TypeMeta
		Metadata metav1.ObjectMeta `json:"metadata"`
		Spec     any               `json:"spec"`
	}
	var documents []document
	for _, r := range in.Resources() {
		names := metav1.ObjectMeta{Namespace: r.Object().GetNamespace(), Name: r.Object().GetName()}
		documents = append(documents, document{resource.TypeMeta(resource.KindOf(r)), names, r.Spec()})
	}
	packed, err := pack(documents)
	return base64.StdEncoding.EncodeToString(packed), err
}

// InputOf unpacks a run's input.
func InputOf(run *v1alpha1.SolverRun) (Input, error) {
	var documents []json.RawMessage
	if err := unpack(base64.NewDecoder(base64.StdEncoding, strings.NewReader(run.Spec.Input)), &documents); err != nil {
		return Input{}, fmt.Errorf("reading the input of SolverRun %s: %w", run.Name, err)
	}
	in := Input{Whole: len(run.Spec.ShardPoints) == 0}
	for _, document := range documents {
		r, err := decode(document)
		if err != nil {
			return Input{}, fmt.Errorf("reading the input of SolverRun %s: %w", run.Name, err)
		}
		switch r := r.(type) {
		case *sweep.Sweep:
			in.Sweep = r
		case resource.Model:
			in.Model = r
		}
	}
	if in.Model == nil {
		return Input{}, fmt.Errorf("the input of SolverRun %s has no model", run.Name)
	}
	return in, nil
}

// CheckVersion refuses the input of a run that another version of the solver
// hashed, since the results of the two must not pass for each other's.
func (in Input) CheckVersion(run *v1alpha1.SolverRun) error {
	hash, err := in.Hash()
	if err == nil && hash != run.Spec.InputHash {
		return fmt.Errorf("this program's version, %s, is not that of the operator that made SolverRun %s", version.Version, run.Name)
	}
	return err
}

func decode(document []byte) (resource.Resource, error) {
	var header metav1.TypeMeta
	if err := json.Unmarshal(document, &header); err != nil {
		return nil, err
	}
	for _, kind := range Kinds() {
		if kind.Name == header.Kind {
			r := kind.New()
			return r, json.Unmarshal(document, r.Object())
		}
	}
	return nil, fmt.Errorf("unknown kind %q", header.Kind)
}

func pack(value any) ([]byte, error) {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	if err := errors.Join(json.NewEncoder(writer).Encode(value), writer.Close()); err != nil {
		return nil, err
	}
	return packed.Bytes(), nil
}

func unpack(packed io.Reader, value any) error {
	reader, err := gzip.NewReader(packed)
	if err != nil {
		return err
	}
	return json.NewDecoder(io.LimitReader(reader, maxJSONBytes)).Decode(value)
}
