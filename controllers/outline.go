package controllers

// The manager does not decode a spec: a megabyte of short list items takes
// tens of megabytes in Go, and a value that passes the CRD may not fit its Go
// type. It works on outlines, and leaves specs to the inspector.

import (
	"bytes"
	"encoding/json"
	"errors"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/runs"
)

// parts are an object's JSON, taken apart.
type parts struct {
	metav1.TypeMeta
	Metadata json.RawMessage `json:"metadata,omitempty"`
	Spec     json.RawMessage `json:"spec,omitempty"`
	Status   json.RawMessage `json:"status,omitempty"`
}

// outline returns the resource with its status, and of its spec only the Control and
// the references to other objects. A status that cannot be read counts as none.
func (p parts) outline(kind resource.Kind) (resource.Resource, error) {
	r := kind.New()
	if tooDense(p.Status) || json.Unmarshal(p.Status, runs.StatusOf(r)) != nil {
		r = kind.New()
	}
	var spec struct {
		v1alpha1.Control
		ModelRef *v1alpha1.ModelRef `json:"modelRef,omitempty"`
		Source   *struct {
			Inline          string                 `json:"inline,omitempty"`
			ConfigMapKeyRef *v1alpha1.ConfigMapKey `json:"configMapKeyRef,omitempty"`
		} `json:"source,omitempty"`
	}
	if len(p.Spec) > 0 {
		if err := json.Unmarshal(p.Spec, &spec); err != nil {
			return nil, err
		}
	}
	if spec.Source != nil && spec.Source.Inline != "" {
		spec.Source = nil // If it has a reference too, validation reports that.
	}
	metadata, err := readMetadata(p.Metadata)
	if err != nil {
		return nil, err
	}
	text, err := json.Marshal(map[string]any{"metadata": metadata, "spec": spec})
	return r, errors.Join(err, json.Unmarshal(text, r.Object()))
}

// tooDense is true of a status with more objects than any worker gives it. One with fewer decodes to about 10 MB at most.
func tooDense(status []byte) bool {
	const mostObjects = 50_000
	return bytes.Count(status, []byte("{")) > mostObjects
}

// readMetadata passes over the managed fields, which can be as large as the spec, and keeps what slimMetadata keeps.
func readMetadata(text []byte) (*metav1.ObjectMeta, error) {
	var metadata struct {
		metav1.ObjectMeta
		ManagedFields json.RawMessage `json:"managedFields"`
	}
	err := json.Unmarshal(text, &metadata)
	slimMetadata(&metadata.ObjectMeta)
	return &metadata.ObjectMeta, err
}
