package standin

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	authenticationv1 "k8s.io/api/authentication/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"lqn.dev/operator/hack/internal/process"
)

// tokenLifetime is long because the node does not renew tokens. They still end with their pods.
const tokenLifetime = 365 * 24 * time.Hour

// Container is a pod's program, running or ended.
type Container struct {
	*process.Process
	spec *corev1.Container
	// addresses gives the host:port of each container port, by its name and by its number.
	addresses map[string]string
}

// URL is where the program listens for a container port, given by name or number.
func (c *Container) URL(port string) string { return "http://" + c.addresses[port] }

func (p *pod) startContainer(ctx context.Context) (*Container, error) {
	if len(p.object.Spec.Containers)+len(p.object.Spec.InitContainers) > 1 {
		return nil, errors.New("the stand-in node runs pods of one container only")
	}
	c := &Container{spec: &p.object.Spec.Containers[0], addresses: map[string]string{}}
	variables, err := environment(p.object, c.spec)
	if err != nil {
		return nil, err
	}
	logPath := p.node.podFile(p.object, ".log")
	if err := os.MkdirAll(filepath.Dir(logPath), 0o700); err != nil {
		return nil, err
	}
	access, err := p.access(ctx, c.spec)
	if err != nil {
		return nil, err
	}
	words, err := c.commandLine(p.node.options.Entrypoint, variables)
	if err != nil {
		return nil, err
	}
	command := exec.Command(path.Clean("/"+words[0]), words[1:]...)
	command.Env = slices.Clone(p.node.options.ImageVariables)
	for name, value := range variables {
		command.Env = append(command.Env, name+"="+value)
	}
	start := p.startOpen
	if p.node.options.User != "" {
		start = p.startConfined
	}
	if c.Process, err = start(command, access, logPath); err != nil {
		return nil, err
	}
	return c, nil
}

// commandLine expands the container's command and arguments, and moves each of
// its ports to a free address.
func (c *Container) commandLine(entrypoint string, variables map[string]string) ([]string, error) {
	words := slices.Concat(c.spec.Command, c.spec.Args)
	if len(c.spec.Command) == 0 {
		words = slices.Insert(words, 0, entrypoint)
	}
	for i, word := range words {
		words[i] = expand(word, variables)
	}
	for _, port := range c.spec.Ports {
		address, err := process.FreeAddress()
		if err != nil {
			return nil, err
		}
		number := strconv.Itoa(int(port.ContainerPort))
		c.addresses[number], c.addresses[port.Name] = address, address
		for i, word := range words {
			if strings.HasSuffix(word, ":"+number) {
				words[i] = word[:strings.IndexByte(word, '=')+1] + address
			}
		}
	}
	return words, nil
}

// Token returns a token of the pod's service account that is bound to the pod, as a kubelet's is.
func (n *Node) Token(ctx context.Context, object *corev1.Pod) (string, error) {
	request, err := n.core.ServiceAccounts(object.Namespace).CreateToken(ctx, object.Spec.ServiceAccountName,
		&authenticationv1.TokenRequest{Spec: authenticationv1.TokenRequestSpec{
			ExpirationSeconds: new(int64(tokenLifetime.Seconds())),
			BoundObjectRef:    &authenticationv1.BoundObjectReference{APIVersion: "v1", Kind: "Pod", Name: object.Name, UID: object.UID},
		}}, metav1.CreateOptions{})
	if err != nil {
		return "", fmt.Errorf("request the token of pod %s: %w", object.Name, err)
	}
	return request.Status.Token, nil
}

// ready runs the container's HTTP readiness probe, if it has one.
func (c *Container) ready(ctx context.Context) bool {
	probe := c.spec.ReadinessProbe
	if probe == nil || probe.HTTPGet == nil {
		return true
	}
	if c.addresses[probe.HTTPGet.Port.String()] == "" {
		return false
	}
	ctx, cancel := context.WithTimeout(ctx, time.Duration(probe.TimeoutSeconds)*time.Second)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, c.URL(probe.HTTPGet.Port.String())+probe.HTTPGet.Path, nil)
	if err != nil {
		return false
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return false
	}
	defer response.Body.Close()
	return response.StatusCode < http.StatusBadRequest
}

// overMemoryLimit is always false where a process's memory cannot be read.
func (c *Container) overMemoryLimit() bool {
	limit := c.spec.Resources.Limits.Memory()
	used, err := c.AnonymousMemoryBytes()
	return err == nil && !limit.IsZero() && used > limit.Value()
}

// imageName strips an image reference of its registry, path, tag and digest.
func imageName(reference string) string {
	reference, _, _ = strings.Cut(reference, "@")
	name, _, _ := strings.Cut(path.Base(reference), ":")
	return name
}
