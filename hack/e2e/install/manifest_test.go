//go:build e2e

package install

import (
	"path/filepath"
	"testing"
)

// The operator's own tests install config/default with kustomize.
func TestManifestInstalls(t *testing.T) {
	const image = "team/lqn-operator:next"
	dist := t.TempDir()
	run(t, "make", "manifest", "DIST="+dist, "IMAGE="+image)
	manifest := filepath.Join(dist, "install.yaml")

	c := startCluster(t)
	c.kubectl("apply", "--filename", manifest) // On the client's side, which limits each CRD to 256 KiB.
	c.kubectl("rollout", "status", "--namespace=lqn-system", "deployment/lqn-operator", "--timeout", patience.String())
	c.createNamespace("team")
	c.solveCallCentre("team")
	if got := c.kubectl("get", "jobs", "--namespace=team", "--output=jsonpath={.items[0].spec.template.spec.containers[0].image}"); got != image {
		t.Errorf("a solver pod's image is %q, want %s", got, image)
	}

	t.Run("pods are confined", func(t *testing.T) { cluster{c.Cluster, t}.checkConfinement() })
	t.Run("rollouts are held", func(t *testing.T) { cluster{c.Cluster, t}.checkRolloutsAreHeld() })

	t.Log("Argo CD's check must read the states that the operator really writes.")
	c.patchCallCentre("team", "/spec/requireObjectives", true)
	c.patchCallCentre("team", "/spec/tasks/0/threads", 34) // Too few for the objective.
	c.awaitHealth("team", "Degraded")
	c.patchCallCentre("team", "/spec/suspend", true)
	c.patchCallCentre("team", "/spec/tasks/0/threads", 36)
	c.awaitHealth("team", "Suspended")
	c.patchCallCentre("team", "/spec/suspend", false)
	c.awaitHealth("team", "Healthy")

	c.kubectl("delete", "--filename", manifest, "--timeout", patience.String())
}
