//go:build e2e

// Package install tests each way to install the operator and lqn.
package install

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/util/wait"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/hack/internal/argocd"
	"lqn.dev/operator/hack/internal/localcluster"
)

const (
	chart  = "charts/lqn-operator"
	sample = "config/samples/call-centre.yaml"
	// patience is generous, since the machine may be busy. No test waits for it to pass.
	patience = 3 * time.Minute
)

// scratch is a folder that lasts as long as the tests.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "lqn-install-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

// needCrossBuilds skips a test that compiles everything again for other platforms.
func needCrossBuilds(t *testing.T) {
	t.Helper()
	if os.Getenv("LQN_CROSS_BUILDS") == "" {
		t.Skip("set LQN_CROSS_BUILDS=1 to compile for other platforms")
	}
}

func tool(t *testing.T, name string) string {
	t.Helper()
	path, err := localcluster.Tool(t.Context(), name)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// try runs a program in dir, with variables added to its environment, and returns its standard output.
func try(dir string, variables []string, words ...string) (string, error) {
	var stderr bytes.Buffer
	command := exec.Command(words[0], words[1:]...)
	command.Dir, command.Env, command.Stderr = dir, append(os.Environ(), variables...), &stderr
	stdout, err := command.Output()
	if err != nil {
		err = fmt.Errorf("%s: %w\n%s", strings.Join(words, " "), err, &stderr)
	}
	return string(stdout), err
}

// offline keeps kubectl and Helm from any cluster that the user has.
var offline = []string{"KUBECONFIG=" + os.DevNull}

// run runs a program that needs no cluster, in the root of the checkout.
func run(t *testing.T, words ...string) string {
	t.Helper()
	stdout, err := try(localcluster.Root(), offline, words...)
	if err != nil {
		t.Fatal(err)
	}
	return stdout
}

// cluster is a local cluster, with nothing installed, whose failures end its test.
type cluster struct {
	*localcluster.Cluster
	t *testing.T
}

func startCluster(t *testing.T) cluster {
	t.Helper()
	c, err := localcluster.Start(t.Context(), localcluster.Options{Bare: true})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Stop)
	return cluster{c, t}
}

func (c cluster) run(tool string, args ...string) string {
	c.t.Helper()
	stdout, err := c.Run(c.t.Context(), tool, "", args...)
	if err != nil {
		c.t.Fatal(err)
	}
	return stdout
}

func (c cluster) kubectl(args ...string) string {
	c.t.Helper()
	return c.run("kubectl", args...)
}

// createNamespace enforces the restricted level, which every pod of ours must pass.
func (c cluster) createNamespace(name string) {
	c.t.Helper()
	c.kubectl("create", "namespace", name)
	c.kubectl("label", "namespace", name, "pod-security.kubernetes.io/enforce=restricted")
}

// eventually repeats check until it returns nil.
func (c cluster) eventually(check func() error) {
	c.t.Helper()
	var last error
	err := wait.PollUntilContextTimeout(c.t.Context(), 200*time.Millisecond, patience, true, func(context.Context) (bool, error) {
		last = check()
		return last == nil, nil
	})
	if err != nil {
		c.t.Fatalf("%v: %v", err, last)
	}
}

// callCentre returns the sample's model as it stands in a namespace.
func (c cluster) callCentre(namespace string) *unstructured.Unstructured {
	c.t.Helper()
	model := &unstructured.Unstructured{}
	model.SetGroupVersionKind(v1alpha1.GroupVersion.WithKind("LayeredModel"))
	if err := c.Client.Get(c.t.Context(), client.ObjectKey{Namespace: namespace, Name: "call-centre"}, model); err != nil {
		c.t.Fatal(err)
	}
	return model
}

// awaitHealth waits until Argo CD would give the call centre a status.
func (c cluster) awaitHealth(namespace, want string) (model *unstructured.Unstructured) {
	c.t.Helper()
	c.eventually(func() error {
		model = c.callCentre(namespace)
		health, err := argocd.Assess(localcluster.Root(), model)
		if err == nil && health.Status != want {
			err = fmt.Errorf("the model's health is %v, want %s", health, want)
		}
		return err
	})
	return model
}

func (c cluster) patchCallCentre(namespace, path string, value any) {
	c.t.Helper()
	patch := fmt.Sprintf(`[{"op": "add", "path": %q, "value": %#v}]`, path, value)
	c.kubectl("patch", "lqn/call-centre", "--namespace", namespace, "--type=json", "--patch", patch)
}

// solveCallCentre shows that the operator serves a namespace: by Erlang's C
// formula, 35 operators answer in 49.93 s.
func (c cluster) solveCallCentre(namespace string) *unstructured.Unstructured {
	c.t.Helper()
	c.kubectl("apply", "--namespace", namespace, "--filename", sample)
	c.patchCallCentre(namespace, "/spec/tasks/0/threads", 35)
	model := c.awaitHealth(namespace, "Healthy")
	if got, _, _ := unstructured.NestedFloat64(model.Object, "status", "responseTimeSeconds"); math.Abs(got-49.93) > 0.005 {
		c.t.Errorf("35 operators answer in %v s, want 49.93 s", got)
	}
	return model
}
