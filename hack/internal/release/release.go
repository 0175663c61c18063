// Package release reads the records of past releases: what each one promised,
// and what it stored. hack/compat writes them, and the gates hold the checkout
// to every one of them. They are files, so the gates need no git history.
package release

import (
	"fmt"
	"os"
	"path/filepath"

	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"

	"lqn.dev/operator/hack/internal/localcluster"
)

// The parts of a record.
const (
	// GoFolder has apidiff's export data for each public package.
	GoFolder = "go"
	// CRDFile has the CRDs, less their descriptions.
	CRDFile = "crds.yaml"
	// SurfaceFile has the Facts of Go names, flags, outputs, exit codes and chart values.
	SurfaceFile = "surface.txt"
	// MetricsFile has the Facts of the manager's metrics.
	MetricsFile = "metrics.txt"
	// ClusterFile has the objects that the release's operator left in a cluster, owners first.
	ClusterFile = "cluster.yaml"
	// ResultsFolder has files that the release's lqn wrote.
	ResultsFolder = "results"
)

// Record is the folder of one release.
type Record struct{ Version string }

func folder() string {
	return filepath.Join(localcluster.Root(), "hack", "compat", "testdata", "releases")
}

// All returns every record. To have none is an error, since every gate would then pass.
func All() ([]Record, error) {
	entries, err := os.ReadDir(folder())
	if err != nil {
		return nil, err
	}
	var all []Record
	for _, entry := range entries {
		if entry.IsDir() {
			all = append(all, Record{entry.Name()})
		}
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%s has no release", folder())
	}
	return all, nil
}

// Path is that of a part of the record.
func (r Record) Path(part ...string) string {
	return filepath.Join(folder(), r.Version, filepath.Join(part...))
}

// Objects reads CRDFile or ClusterFile.
func (r Record) Objects(file string) ([]*unstructured.Unstructured, error) {
	text, err := os.ReadFile(r.Path(file))
	if err != nil {
		return nil, err
	}
	objects, err := localcluster.Objects(string(text))
	if err == nil && len(objects) == 0 {
		err = fmt.Errorf("%s has no objects", r.Path(file))
	}
	return objects, err
}
