package manifest

import (
	"encoding/base64"

	"go.yaml.in/yaml/v3"

	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/textfile"
	"lqn.dev/operator/internal/yamldecode"
	"lqn.dev/operator/solver/fault"
)

// ResolveSources fills in each source that refers to a ConfigMap among the files, as the operator does in a cluster.
func (s *Set) ResolveSources() {
	configMaps := s.Others("ConfigMap")
	for _, d := range s.Documents {
		m := d.Model()
		if m == nil || m.Source() == nil || m.Source().ConfigMapKeyRef == nil || m.Source().Inline != "" {
			continue
		}
		ref := *m.Source().ConfigMapKeyRef
		for _, configMap := range configMaps {
			metadata := yamldecode.Child(configMap, "metadata")
			if yamldecode.Text(metadata, "name") != ref.Name || !SameNamespace(yamldecode.Text(metadata, "namespace"), m.Object().GetNamespace()) {
				continue
			}
			if text, err := keyText(configMap, ref.Key); err != nil {
				d.decoding.Faults.Addf(fault.Place{Path: "spec.source.configMapKeyRef"}, "key %q of ConfigMap %q: %v", ref.Key, ref.Name, err)
			} else if len(text) > 0 {
				resource.Inline(m.Source(), text)
			}
		}
	}
}

// SameNamespace reports whether two objects may land in one namespace. One that names none may land in any.
func SameNamespace(a, b string) bool { return a == b || a == "" || b == "" }

func keyText(configMap *yaml.Node, key string) ([]byte, error) {
	data := []byte(yamldecode.Text(yamldecode.Child(configMap, "data"), key))
	if len(data) == 0 {
		var err error
		if data, err = base64.StdEncoding.DecodeString(yamldecode.Text(yamldecode.Child(configMap, "binaryData"), key)); err != nil || len(data) == 0 {
			return nil, err
		}
	}
	return textfile.Decode(data)
}
