package localcluster

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"os"
	"os/exec"
	"strings"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/client-go/discovery"
	"k8s.io/client-go/util/keyutil"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/hack/internal/process"
)

// controllers are those of kube-controller-manager that the operator meets.
var controllers = []string{
	"clusterrole-aggregation-controller",
	"deployment-controller",
	"garbage-collector-controller",
	"job-controller",
	"namespace-controller",
	"replicaset-controller",
	"resourcequota-controller",
	"serviceaccount-controller",
	"ttl-after-finished-controller",
}

// server is one program of the control plane.
type server struct {
	name    string
	args    []string
	logPath string
	// ready returns nil once the server does its job.
	ready   func(context.Context) error
	process *process.Process
}

func (c *Cluster) newServer(name string, ready func(context.Context) error, args ...string) *server {
	return &server{name: name, args: args, logPath: c.path(name + ".log"), ready: ready}
}

func (s *server) start(ctx context.Context) error {
	path, err := Tool(ctx, s.name)
	if err != nil {
		return err
	}
	command := exec.Command(path, s.args...)
	command.Env = []string{} // etcd would take settings from $ETCD_*.
	if s.process, err = process.Start(command, s.logPath); err != nil {
		return err
	}
	if err := await(ctx, s.process.Done(), s.ready); err != nil {
		return fmt.Errorf("start %s: %w\nIts log ends:\n%s", s.name, err, process.Tail(s.logPath, 15))
	}
	return nil
}

func (s *server) kill() {
	if s != nil && s.process != nil {
		s.process.Stop(0)
	}
}

// startEtcd returns the URL for clients. Both of etcd's ports ask for a
// certificate, or any user of the machine could rewrite the cluster.
func (c *Cluster) startEtcd(ctx context.Context) (string, error) {
	clients, err := process.FreeAddress()
	if err != nil {
		return "", err
	}
	peers, err := process.FreeAddress()
	if err != nil {
		return "", err
	}
	listening := func(ctx context.Context) error {
		connection, err := new(net.Dialer).DialContext(ctx, "tcp", clients)
		if err != nil {
			return err
		}
		return connection.Close()
	}
	args := []string{
		"--data-dir=" + c.path("etcd"),
		"--listen-client-urls=https://" + clients,
		"--advertise-client-urls=https://" + clients,
		"--listen-peer-urls=https://" + peers,
		"--initial-advertise-peer-urls=https://" + peers,
		"--initial-cluster=default=https://" + peers,
		"--unsafe-no-fsync",
		"--quota-backend-bytes=8589934592", // Hundreds of large models, each written several times, pass the default 2 GiB.
		"--log-level=warn",
	}
	for _, prefix := range []string{"--", "--peer-"} {
		args = append(args, prefix+"client-cert-auth", prefix+"trusted-ca-file="+c.path("ca.crt"),
			prefix+"cert-file="+c.path("server.crt"), prefix+"key-file="+c.path("server.key"))
	}
	c.etcd = c.newServer("etcd", listening, args...)
	return "https://" + clients, c.etcd.start(ctx)
}

// writeServerFiles writes the keys and the settings that the servers read.
func (c *Cluster) writeServerFiles() error {
	serving, err := c.authority.issue("localhost")
	if err != nil {
		return err
	}
	tokenKey, err := keyutil.MakeEllipticPrivateKeyPEM()
	if err != nil {
		return err
	}
	for name, content := range map[string][]byte{
		"ca.crt":            c.authority.certificatePEM,
		"server.crt":        serving.certificatePEM,
		"server.key":        serving.keyPEM,
		"token.key":         tokenKey,
		"audit-policy.yaml": []byte(auditPolicy),
	} {
		if err := os.WriteFile(c.path(name), content, 0o600); err != nil {
			return err
		}
	}
	return nil
}

// servingTLS has the certificate that the servers share.
func (c *Cluster) servingTLS() (*tls.Config, error) {
	certificate, err := tls.LoadX509KeyPair(c.path("server.crt"), c.path("server.key"))
	return &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS13}, err
}

// startAPIServer starts etcd and the API server, and connects to them as the administrator.
func (c *Cluster) startAPIServer(ctx context.Context) (err error) {
	if c.authority, err = newAuthority(); err != nil {
		return err
	}
	if err := c.writeServerFiles(); err != nil {
		return err
	}
	etcdURL, err := c.startEtcd(ctx)
	if err != nil {
		return err
	}
	address, err := process.FreeAddress()
	if err != nil {
		return err
	}
	if err := c.connectAsAdministrator("https://" + address); err != nil {
		return err
	}
	health, err := discovery.NewDiscoveryClientForConfig(c.Config)
	if err != nil {
		return err
	}
	ready := func(ctx context.Context) error { return health.RESTClient().Get().AbsPath("/readyz").Do(ctx).Error() }
	host, port, _ := strings.Cut(address, ":")
	c.apiServer = c.newServer("kube-apiserver", ready,
		"--bind-address="+host,
		"--advertise-address="+host,
		"--secure-port="+port,
		"--endpoint-reconciler-type=none", // The kubernetes Service may not point at loopback.
		"--service-cluster-ip-range=10.0.0.0/24",
		"--tls-cert-file="+c.path("server.crt"),
		"--tls-private-key-file="+c.path("server.key"),
		"--client-ca-file="+c.path("ca.crt"),
		"--etcd-servers="+etcdURL,
		"--etcd-cafile="+c.path("ca.crt"),
		"--etcd-certfile="+c.path("server.crt"),
		"--etcd-keyfile="+c.path("server.key"),
		"--kubelet-certificate-authority="+c.path("ca.crt"),
		"--kubelet-client-certificate="+c.path("server.crt"),
		"--kubelet-client-key="+c.path("server.key"),
		"--authorization-mode=RBAC",
		"--enable-admission-plugins=OwnerReferencesPermissionEnforcement", // As OpenShift does.
		"--service-account-issuer=https://"+address,
		"--service-account-key-file="+c.path("token.key"),
		"--service-account-signing-key-file="+c.path("token.key"),
		"--audit-policy-file="+c.path("audit-policy.yaml"),
		"--audit-log-path="+c.path("audit.log"),
		"--audit-log-maxsize=10000", // Megabytes. Writes reads one file, so it must not be rotated.
	)
	return c.apiServer.start(ctx)
}

// RestartAPIServer kills the API server, starts it again at the same address,
// and waits until it is ready.
func (c *Cluster) RestartAPIServer(ctx context.Context) error {
	c.apiServer.kill()
	return c.apiServer.start(ctx)
}

func (c *Cluster) startControllerManager(ctx context.Context) error {
	config, err := c.UserConfig("system:kube-controller-manager", "system:masters")
	if err != nil {
		return err
	}
	kubeconfig := c.path("kube-controller-manager.kubeconfig")
	if err := WriteKubeconfig(kubeconfig, config); err != nil {
		return err
	}
	madeServiceAccount := func(ctx context.Context) error {
		return c.Client.Get(ctx, client.ObjectKey{Namespace: "default", Name: "default"}, &corev1.ServiceAccount{})
	}
	c.controllerManager = c.newServer("kube-controller-manager", madeServiceAccount,
		"--kubeconfig="+kubeconfig,
		"--controllers="+strings.Join(controllers, ","),
		"--kube-api-qps=500", // So that a load test measures the operator, not this limit.
		"--kube-api-burst=1000",
		"--leader-elect=false",
		"--secure-port=0",
	)
	return c.controllerManager.start(ctx)
}
