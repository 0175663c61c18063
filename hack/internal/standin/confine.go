package standin

// How a program gets its files, its user and its token. With root, the node
// comes as near to a container as chroot and a change of user can: there are no
// mounts, so there is no /proc or /dev either.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/client-go/tools/clientcmd"
	clientcmdapi "k8s.io/client-go/tools/clientcmd/api"

	"lqn.dev/operator/hack/internal/process"
)

const (
	kubeconfigExtension = ".kubeconfig"
	tokenMountPath      = "/var/run/secrets/kubernetes.io/serviceaccount"
)

// access is how a pod reaches the API server.
type access struct {
	server, namespace string
	authority         []byte
	// token is empty if the pod mounts none.
	token string
}

func (p *pod) access(ctx context.Context, container *corev1.Container) (access, error) {
	admin := p.node.options.Config
	a := access{server: cmp.Or(p.object.Annotations[ServerAnnotation], admin.Host), namespace: p.object.Namespace, authority: admin.CAData}
	if !slices.ContainsFunc(container.VolumeMounts, func(m corev1.VolumeMount) bool { return m.MountPath == tokenMountPath }) {
		return a, nil
	}
	err := retry(ctx, func() (err error) {
		a.token, err = p.node.Token(ctx, p.object)
		return err
	})
	return a, err
}

// startOpen runs a command of the image as the node's own user, with its token in $KUBECONFIG.
func (p *pod) startOpen(command *exec.Cmd, a access, logPath string) (*process.Process, error) {
	command.Path, command.Dir = filepath.Join(p.node.options.ImageDir, command.Path), filepath.Dir(logPath)
	if a.token != "" {
		file := p.node.podFile(p.object, kubeconfigExtension)
		err := clientcmd.WriteToFile(clientcmdapi.Config{
			Clusters:       map[string]*clientcmdapi.Cluster{"pod": {Server: a.server, CertificateAuthorityData: a.authority}},
			AuthInfos:      map[string]*clientcmdapi.AuthInfo{"pod": {Token: a.token}},
			Contexts:       map[string]*clientcmdapi.Context{"pod": {Cluster: "pod", AuthInfo: "pod", Namespace: a.namespace}},
			CurrentContext: "pod",
		}, file)
		if err != nil {
			return nil, err
		}
		command.Env = append(command.Env, "KUBECONFIG="+file)
	}
	return process.Start(command, logPath)
}

// startConfined runs a command of the image as the image's user, in a root
// folder of its own that lasts as long as the program.
func (p *pod) startConfined(command *exec.Cmd, a access, logPath string) (*process.Process, error) {
	server, err := url.Parse(a.server)
	if err != nil {
		return nil, err
	}
	// A runtime makes / the home of a user whom the image does not list. The pod's own variables win.
	command.Env = append([]string{"HOME=/", "KUBERNETES_SERVICE_HOST=" + server.Hostname(), "KUBERNETES_SERVICE_PORT=" + server.Port()}, command.Env...)
	root, err := os.MkdirTemp(filepath.Dir(logPath), "root-")
	if err != nil {
		return nil, err
	}
	var started *process.Process
	if err = errors.Join(fillRoot(root, p.node.options.ImageDir, a), process.Confine(command, root, p.node.options.User)); err == nil {
		started, err = process.Start(command, logPath)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("run as %s in a chroot: %w", p.node.options.User, err), os.RemoveAll(root))
	}
	p.node.running.Go(func() {
		<-started.Done()
		_ = os.RemoveAll(root) // Failing that, it goes with the cluster's folder.
	})
	return started, nil
}

// fillRoot links the image's files into root, and adds those of the service
// account. All belong to the node's user, so the program can write nowhere.
func fillRoot(root, imageDir string, a access) error {
	err := fs.WalkDir(os.DirFS(imageDir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() {
			return makeReadableDir(root, name)
		}
		return os.Link(filepath.Join(imageDir, name), filepath.Join(root, name))
	})
	if err != nil || a.token == "" {
		return err
	}
	if err := makeReadableDir(root, tokenMountPath); err != nil {
		return err
	}
	for name, content := range map[string][]byte{"token": []byte(a.token), "ca.crt": a.authority, "namespace": []byte(a.namespace)} {
		file := filepath.Join(root, tokenMountPath, name)
		if err := errors.Join(os.WriteFile(file, content, 0o600), os.Chmod(file, 0o644)); err != nil {
			return err
		}
	}
	return nil
}

// makeReadableDir makes a folder under root that any user can reach, whatever the umask.
func makeReadableDir(root, name string) error {
	if parent := path.Dir(name); parent != name {
		if err := makeReadableDir(root, parent); err != nil {
			return err
		}
	}
	dir := filepath.Join(root, name)
	return errors.Join(os.MkdirAll(dir, 0o700), os.Chmod(dir, 0o755))
}
