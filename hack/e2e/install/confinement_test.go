//go:build e2e

// This file asks the kernel how the manager and a worker run.

package install

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/google/go-cmp/cmp"
	corev1 "k8s.io/api/core/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/hack/internal/process"
)

// slowModel keeps a worker alive until it is deleted.
const slowModel = `
apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata: {name: slow}
spec:
  tasks: [{name: server, entries: [{name: request, arrivalRate: 0.999/s, delay: 1s}]}]
  solver: {method: Simulation, precision: 0.0001, maxEvents: 100000000000}`

// checkConfinement needs the operator running in lqn-system.
func (c cluster) checkConfinement() {
	if !process.CanConfine() {
		c.t.Skip("without root on Linux, the node confines nothing")
	}
	c.checkConfined("lqn-system", "/manager")
	c.createNamespace("slow")
	if _, err := c.Kubectl(c.t.Context(), slowModel, "apply", "--namespace=slow", "--filename=-"); err != nil {
		c.t.Fatal(err)
	}
	c.checkConfined("slow", "/worker")
	c.kubectl("delete", "lqn/slow", "--namespace=slow")
}

// checkConfined looks at the program of a namespace's one pod.
func (c cluster) checkConfined(namespace, program string) {
	var proc string
	c.eventually(func() error {
		var pods corev1.PodList
		if err := c.Client.List(c.t.Context(), &pods, client.InNamespace(namespace)); err != nil || len(pods.Items) == 0 {
			return errors.Join(errors.New("there is no pod"), err)
		}
		container, err := c.Node.Container(&pods.Items[0])
		if err == nil {
			proc = fmt.Sprintf("/proc/%d/", container.PID())
		}
		return err
	})
	read := func(name string) string {
		content, err := os.ReadFile(proc + name)
		if err != nil {
			c.t.Fatal(err)
		}
		return string(content)
	}

	status := strings.Join(strings.Fields(read("status")), " ")
	// The real, effective, saved and file-system IDs, then no other group and no capability.
	for _, want := range []string{"Uid: 65532 65532 65532 65532", "Gid: 65532 65532 65532 65532", "Groups: NStgid:", "CapPrm: 0000000000000000"} {
		if !strings.Contains(status, want) {
			c.t.Errorf("%s lacks %q in its status: %s", program, want, status)
		}
	}

	variables := strings.Split(read("environ"), "\x00")
	has := func(prefix string) bool {
		return slices.ContainsFunc(variables, func(variable string) bool { return strings.HasPrefix(variable, prefix) })
	}
	if has("KUBECONFIG=") || !has("KUBERNETES_SERVICE_HOST=127.0.0.1") || !has("KUBERNETES_SERVICE_PORT=") {
		c.t.Errorf("%s has the variables %q, want the API server's host and port, and no KUBECONFIG", program, variables)
	}

	const account = "var/run/secrets/kubernetes.io/serviceaccount/"
	want := []string{"manager", account + "ca.crt", account + "namespace", account + "token", "worker"}
	if diff := cmp.Diff(want, c.readOnlyFiles(proc+"root")); diff != "" {
		c.t.Errorf("the files that %s sees (-want +got):\n%s", program, diff)
	}
	if got := read("root/" + account + "namespace"); got != namespace {
		c.t.Errorf("%s is told that its namespace is %q, want %s", program, got, namespace)
	}
	if read("exe") != read("root"+program) {
		c.t.Errorf("the pod's program is not the image's %s", program)
	}
}

// readOnlyFiles lists the files under root, and reports any file or folder that a user other than root could change.
func (c cluster) readOnlyFiles(root string) (names []string) {
	err := fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if top, _, _ := strings.Cut(name, "/"); entry.IsDir() && top != "." && top != "var" {
			return fmt.Errorf("the root has the folder %s", name)
		}
		info, err := entry.Info()
		if err != nil {
			return err
		}
		if owner := info.Sys().(*syscall.Stat_t).Uid; owner != 0 || info.Mode()&0o022 != 0 {
			c.t.Errorf("%s belongs to user %d with the mode %v, want that only root can write it", name, owner, info.Mode())
		}
		if !entry.IsDir() {
			names = append(names, name)
		}
		return nil
	})
	if err != nil {
		c.t.Fatal(err)
	}
	return names
}
