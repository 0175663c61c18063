//go:build e2e

package install

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"lqn.dev/operator/hack/internal/localcluster"
)

// These scripts take the place of micromamba or conda, whose fifth argument is the prefix.
const (
	installsAll  = `mkdir -p "$5/bin" && for name in etcd kube-apiserver kube-controller-manager kubectl; do ln -s "$0" "$5/bin/$name"; done`
	installsSome = `mkdir -p "$5/bin" && ln -s "$0" "$5/bin/etcd"`
	installFails = `mkdir -p "$5/bin"; exit 1`
)

// fakeCheckout has the Makefile, a cluster program that only prints which
// control plane it was given, and a PATH with no installer but the one named.
func fakeCheckout(t *testing.T, installer, script string) (dir string) {
	t.Helper()
	dir = t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	err := errors.Join(
		os.Mkdir(in("bin"), 0o700),
		os.WriteFile(in("bin/localcluster"), []byte("#!/bin/sh\necho \"assets=[$KUBEBUILDER_ASSETS]\"\n"), 0o700),
		os.WriteFile(in("bin/"+installer), []byte("#!/bin/sh\n"+script+"\n"), 0o700),
	)
	for _, name := range []string{"Makefile", "hack", "internal"} {
		err = errors.Join(err, os.Symlink(filepath.Join(localcluster.Root(), name), in(name)))
	}
	for _, name := range []string{"sed", "mkdir", "rm", "touch", "ln"} {
		path, missing := exec.LookPath(name)
		err = errors.Join(err, missing, os.Symlink(path, in("bin/"+name)))
	}
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func makeIn(dir, assets, target string) (string, error) {
	command := exec.Command("make", "--assume-old=bin/localcluster", target)
	command.Dir, command.Env = dir, []string{"PATH=" + filepath.Join(dir, "bin"), "LQN_TOOLS_DIR=tools", "KUBEBUILDER_ASSETS=" + assets}
	output, err := command.CombinedOutput()
	return string(output), err
}

func TestDemoPrefersAPrebuiltControlPlane(t *testing.T) {
	const prebuilt, built = "/tools/conda-forge-kubernetes-1.34.3/bin]", "assets=[]"
	for _, test := range []struct{ name, installer, script, assets, want, says string }{
		{"micromamba", "micromamba", installsAll, "", prebuilt, "Using conda-forge's prebuilt Kubernetes 1.34.3."},
		{"conda", "conda", installsAll, "", prebuilt, "with conda, only once"},
		{"neither", "other", installsAll, "", built, "needs micromamba or conda"},
		{"a failed install", "micromamba", installFails, "", built, "The install failed."},
		{"a missing program", "micromamba", installsSome, "", built, "has no kube-apiserver"},
		{"the user's own", "micromamba", installsAll, "/mine", "assets=[/mine]", ""},
	} {
		t.Run(test.name, func(t *testing.T) {
			dir := fakeCheckout(t, test.installer, test.script)
			output, err := makeIn(dir, test.assets, "demo")
			if err != nil || !strings.Contains(output, test.want) || !strings.Contains(output, test.says) {
				t.Errorf("make demo gave the error %v, and printed\n%s\nwant %q and %q", err, output, test.want, test.says)
			}
			output, err = makeIn(dir, test.assets, "cluster-up")
			if err != nil || !strings.Contains(output, test.want) || test.want == prebuilt && strings.Contains(output, "Installing") {
				t.Errorf("make cluster-up then gave the error %v, and printed\n%s\nwant %q, with nothing installed twice", err, output, test.want)
			}
		})
	}
}

func TestOlderKubernetesIsNeverReplacedByTheNewest(t *testing.T) {
	output, err := makeIn(fakeCheckout(t, "micromamba", installFails), "", "e2e-older")
	if err == nil || !strings.Contains(output, "The install failed.") || strings.Contains(output, "assets=") {
		t.Errorf("make e2e-older gave the error %v, and printed\n%s\nwant it to stop at the failed install", err, output)
	}
}
