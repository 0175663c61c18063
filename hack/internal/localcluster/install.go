package localcluster

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/util/yaml"
)

// InstallWithoutManager applies config/default with its Deployment scaled to zero.
func (c *Cluster) InstallWithoutManager(ctx context.Context) error {
	rendered, err := c.Kubectl(ctx, "", "kustomize", "config/default")
	if err != nil {
		return err
	}
	manifest, err := SetInDeployment(rendered, int64(0), "spec", "replicas")
	if err != nil {
		return err
	}
	if _, err := c.Kubectl(ctx, manifest, "apply", "--server-side", "--filename=-"); err != nil {
		return err
	}
	_, err = c.Kubectl(ctx, "", "wait", "--for=condition=Established", "--timeout="+startTimeout.String(), "crd", "--all")
	return err
}

// SetInDeployment returns a manifest with one field of its Deployment changed.
func SetInDeployment(manifest string, value any, path ...string) (string, error) {
	objects, err := Objects(manifest)
	if err != nil {
		return "", err
	}
	var changed strings.Builder
	for _, object := range objects {
		if object.GetKind() == "Deployment" {
			if err := unstructured.SetNestedField(object.Object, value, path...); err != nil {
				return "", err
			}
		}
		if err := json.NewEncoder(&changed).Encode(object); err != nil {
			return "", err
		}
	}
	return changed.String(), nil
}

// Objects decodes a manifest of several YAML documents, and passes over empty ones.
func Objects(manifest string) ([]*unstructured.Unstructured, error) {
	var objects []*unstructured.Unstructured
	decoder := yaml.NewYAMLToJSONDecoder(strings.NewReader(manifest))
	for {
		var object *unstructured.Unstructured
		if err := decoder.Decode(&object); errors.Is(err, io.EOF) {
			return objects, nil
		} else if err != nil {
			return nil, err
		}
		if object != nil {
			objects = append(objects, object)
		}
	}
}
