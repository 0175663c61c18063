//go:build e2e

// This file follows what docs/install.md says of going back to an older release,
// and of several releases in a cluster. Neither needs a manager to run.

package install

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

const noManager = "--set=manager.replicas=0"

func TestHelmReleases(t *testing.T) {
	c := startCluster(t)
	for _, namespace := range []string{releaseNamespace, "second", "team-a", "team-b"} {
		c.createNamespace(namespace)
	}
	t.Run("two of one name", func(t *testing.T) { cluster{c.Cluster, t}.checkTwoOfOneName() })
	t.Run("going back", func(t *testing.T) { cluster{c.Cluster, t}.checkGoingBack() })
}

func (c cluster) checkTwoOfOneName() {
	const both = "--set=metrics.authenticate=true,manager.replicas=0"
	c.helm("install", chart, both, "--set=watchNamespaces={team-a}")
	defer c.helm("uninstall")
	install := func(values string) error {
		_, err := c.Run(c.t.Context(), "helm", "", "install", release, chart, "--namespace=second", both, "--set="+values)
		return err
	}
	for values, taken := range map[string]string{
		"watchNamespaces={team-b},userRoles.install=false":                    `CustomResourceDefinition "`,
		"watchNamespaces={team-b},crds.install=false":                         `ClusterRole "` + releaseName,
		"watchNamespaces={team-a},crds.install=false,userRoles.install=false": `Role "` + releaseName + `" in namespace "team-a"`,
	} {
		if err := install(values); err == nil || !strings.Contains(err.Error(), taken) {
			c.t.Fatalf("with %s the second install gave %v, want a refusal that names %s", values, err, taken)
		}
	}
	if err := install("watchNamespaces={team-b},crds.install=false,userRoles.install=false"); err != nil {
		c.t.Fatal(err)
	}
	c.run("helm", "uninstall", release, "--namespace=second")
	c.kubectl("get", "clusterroles", releaseName+"-viewer", releaseName+"-editor") // Users have bound these names.
}

func (c cluster) checkGoingBack() {
	// The older chart knows requireObjectives by another name, so to it the field is new.
	older := editedChart(c.t, " requireObjectives:", " formerField:")
	c.helm("install", older, noManager)
	c.helm("upgrade", chart, noManager, "--set=crds.keep=false")
	c.kubectl("apply", "--namespace=team-a", "--filename", sample)
	awaitField := func(want string) {
		c.t.Helper()
		c.eventually(func() error {
			if got := c.kubectl("get", "lqn/call-centre", "--namespace=team-a", "--output=jsonpath={.spec.requireObjectives}"); got != want {
				return fmt.Errorf("the new field is %q, want %q", got, want)
			}
			return nil
		})
	}
	// A running API server takes up a changed CRD a moment later, and does not say when.
	restart := func() {
		if err := c.RestartAPIServer(c.t.Context()); err != nil {
			c.t.Fatal(err)
		}
	}
	c.eventually(func() error {
		_, err := c.Kubectl(c.t.Context(), "", "patch", "lqn/call-centre", "--namespace=team-a", "--type=merge", `--patch={"spec": {"requireObjectives": true}}`)
		if err == nil && !field[bool](c.callCentre("team-a"), "spec", "requireObjectives") {
			err = errors.New("the upgraded CRD still prunes the new field")
		}
		return err
	})

	c.t.Log("The safe way back keeps the field through a write, and a later upgrade takes the CRDs over again.")
	c.helm("upgrade", chart, noManager, "--set=crds.keep=true")
	c.helm("upgrade", older, noManager, "--set=crds.install=false")
	restart()
	c.kubectl("label", "lqn/call-centre", "--namespace=team-a", "written=once")
	awaitField("true")
	c.helm("upgrade", chart, noManager, "--set=crds.install=true")

	c.t.Log("A rollback hides the field, and the next write loses it for good.")
	c.helm("rollback", "1")
	awaitField("")
	c.kubectl("label", "lqn/call-centre", "--namespace=team-a", "--overwrite", "written=twice")
	c.helm("upgrade", chart, noManager)
	restart()
	awaitField("")
}
