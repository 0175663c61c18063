// This file writes what the installers read: kustomize, Helm, Argo CD and Kubebuilder.

package main

import (
	"fmt"
	"os"
	"path"
	"path/filepath"

	"sigs.k8s.io/yaml"
)

func kustomization(kinds []kind) []byte {
	text := fmt.Appendf(nil, "# %s\nresources:\n", notice)
	for _, k := range kinds {
		text = fmt.Appendf(text, "  - bases/%s\n", filepath.Base(k.path))
	}
	return text
}

// addChartCopies copies what the chart shares with kustomize, since a chart
// can read no file outside its own folder.
func (f files) addChartCopies(kinds []kind) error {
	sources := map[string]string{
		"alerts.yaml":                "config/prometheus/alerts.yaml",
		"roles/manager.yaml":         "config/rbac/role.yaml",
		"roles/leader-election.yaml": "config/rbac/leader_election_role.yaml",
		"roles/viewer.yaml":          "config/rbac/viewer_role.yaml",
		"roles/editor.yaml":          "config/rbac/editor_role.yaml",
		"roles/metrics-auth.yaml":    "config/metrics-auth/role.yaml",
		"roles/metrics-reader.yaml":  "config/metrics-auth/reader_role.yaml",
	}
	for _, k := range kinds {
		sources["crds/"+k.Spec.Names.Plural+".yaml"] = k.path
	}
	for name, source := range sources {
		text, err := os.ReadFile(source)
		if err != nil {
			return err
		}
		f[path.Join(chartDir, name)] = fmt.Appendf(nil, "# %s It is a copy of %s.\n%s", notice, filepath.ToSlash(source), text)
	}
	return nil
}

// addArgoChecks gives the one health check to every kind: Argo CD allows no
// wildcard in a key of its ConfigMap.
func (f files) addArgoChecks(kinds []kind) error {
	script, err := os.ReadFile("config/argocd/health.lua")
	if err != nil {
		return err
	}
	checks := map[string]string{}
	for _, k := range kinds {
		checks["resource.customizations.health."+k.Spec.Group+"_"+k.name()] = string(script)
	}
	patch, err := yaml.Marshal(map[string]any{
		"apiVersion": "v1",
		"kind":       "ConfigMap",
		"metadata":   map[string]string{"name": "argocd-cm"},
		"data":       checks,
	})
	f["config/argocd/argocd-cm-patch.yaml"] = fmt.Appendf(nil, "# %s Merge it into Argo CD's own ConfigMap.\n%s", notice, patch)
	return err
}

func project(kinds []kind) []byte {
	text := fmt.Appendf(nil, `# %s Kubebuilder and Operator SDK read it.
version: "3"
projectName: lqn-operator
domain: lqn.dev
repo: lqn.dev/operator
layout:
  - go.kubebuilder.io/v4
resources:
`, notice)
	for _, k := range kinds {
		text = fmt.Appendf(text, `  - kind: %s
    group: capacity
    domain: lqn.dev
    version: %s
    path: lqn.dev/operator/api/%[2]s
    api: {crdVersion: v1, namespaced: true}
    controller: true
`, k.name(), k.version().Name)
	}
	return text
}
