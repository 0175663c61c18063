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
	byName := map[string][]*configMap{}
	for _, node := range s.Others("ConfigMap") {
		metadata := yamldecode.Child(node, "metadata")
		name := yamldecode.Text(metadata, "name")
		byName[name] = append(byName[name], &configMap{node: node, namespace: yamldecode.Text(metadata, "namespace"), keys: map[string]content{}})
	}
	for _, d := range s.Documents {
		m := d.Model()
		if m == nil || m.Source() == nil || m.Source().ConfigMapKeyRef == nil || m.Source().Inline != "" {
			continue
		}
		ref := *m.Source().ConfigMapKeyRef
		for _, c := range byName[ref.Name] {
			if !SameNamespace(c.namespace, m.Object().GetNamespace()) {
				continue
			}
			if found := c.key(ref.Key); found.err != nil {
				d.decoding.Faults.Addf(fault.Place{Path: "spec.source.configMapKeyRef"}, "key %q of ConfigMap %q: %v", ref.Key, ref.Name, found.err)
			} else if found.text != "" {
				resource.Inline(m.Source(), found.text)
			}
		}
	}
}

// configMap decodes each key once, however many models refer to it.
type configMap struct {
	node      *yaml.Node
	namespace string
	keys      map[string]content
}

type content struct {
	text string
	err  error
}

func (c *configMap) key(name string) content {
	if _, known := c.keys[name]; !known {
		text, err := keyText(c.node, name)
		c.keys[name] = content{string(text), err}
	}
	return c.keys[name]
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
