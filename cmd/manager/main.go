// Command manager is the operator. It solves every model and sweep in the
// namespaces that it watches, and writes the predictions to their status.
package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"time"

	"github.com/spf13/pflag"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/runtime"
	builtin "k8s.io/client-go/kubernetes/scheme"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/healthz"
	"sigs.k8s.io/controller-runtime/pkg/metrics/filters"
	metricsserver "sigs.k8s.io/controller-runtime/pkg/metrics/server"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/controllers"
	"lqn.dev/operator/internal/podenv"
	"lqn.dev/operator/internal/version"
)

func main() {
	if isChild, err := controllers.ServeAsChild(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	} else if isChild {
		return
	}
	o, err := parseFlags(os.Args[1:])
	if errors.Is(err, pflag.ErrHelp) {
		return
	} else if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(2)
	}
	podenv.LeaveMemoryMargin()
	ctrl.SetLogger(podenv.Logger(o.verbosity))
	if err := run(ctrl.SetupSignalHandler(), o); err != nil {
		ctrl.Log.Error(err, "The manager stopped")
		os.Exit(1)
	}
}

func run(ctx context.Context, o options) error {
	manager, err := newManager(o)
	if err != nil {
		return err
	}
	if o.WorkerImage == "" && !o.InProcess {
		if o.WorkerImage, err = ownImage(ctx, manager.GetAPIReader()); err != nil {
			return fmt.Errorf("give --worker-image, since the manager's own image is unknown: %w", err)
		}
	}
	err = errors.Join(
		controllers.Setup(ctx, manager, o.Settings),
		manager.AddHealthzCheck("ping", healthz.Ping),
		manager.AddReadyzCheck("cache", cacheFilled(manager)),
	)
	if err != nil {
		return err
	}
	ctrl.Log.Info("Starting", "version", version.Version, "workerImage", o.WorkerImage, "inProcess", o.InProcess, "namespaces", o.namespaces)
	return manager.Start(ctx)
}

func newManager(o options) (ctrl.Manager, error) {
	config, err := ctrl.GetConfig()
	if err != nil {
		return nil, err
	}
	scheme := runtime.NewScheme()
	if err := errors.Join(builtin.AddToScheme(scheme), v1alpha1.AddToScheme(scheme)); err != nil {
		return nil, err
	}
	return ctrl.NewManager(config, ctrl.Options{
		Scheme:                        scheme,
		NewCache:                      controllers.NewCache(o.namespaces),
		MapperProvider:                controllers.NewMapper,
		Metrics:                       metricsOptions(o),
		HealthProbeBindAddress:        o.healthAddress,
		LeaderElection:                o.leaderElect,
		LeaderElectionID:              "lqn-operator",
		LeaderElectionNamespace:       os.Getenv("POD_NAMESPACE"),
		LeaderElectionReleaseOnCancel: true, // Safe, since the program ends when the manager does.
	})
}

// metricsOptions turn on TLS with authentication, since a scraper then sends its token.
func metricsOptions(o options) metricsserver.Options {
	metrics := metricsserver.Options{BindAddress: o.metricsAddress}
	if o.metricsAuth {
		metrics.SecureServing, metrics.FilterProvider = true, filters.WithAuthenticationAndAuthorization
	}
	return metrics
}

// ownImage keeps workers at the manager's version, however its image was changed.
func ownImage(ctx context.Context, reader client.Reader) (string, error) {
	key := client.ObjectKey{Namespace: os.Getenv("POD_NAMESPACE"), Name: os.Getenv("POD_NAME")}
	if key.Namespace == "" || key.Name == "" {
		return "", errors.New("$POD_NAMESPACE and $POD_NAME are not both set")
	}
	var pod corev1.Pod
	if err := reader.Get(ctx, key, &pod); err != nil {
		return "", err
	}
	for _, container := range pod.Spec.Containers {
		if container.Name == "manager" {
			return container.Image, nil
		}
	}
	return "", fmt.Errorf("pod %s has no container named manager", key)
}

func cacheFilled(manager ctrl.Manager) healthz.Checker {
	return func(request *http.Request) error {
		ctx, cancel := context.WithTimeout(request.Context(), time.Second)
		defer cancel()
		if !manager.GetCache().WaitForCacheSync(ctx) {
			return errors.New("the cache is still filling")
		}
		return nil
	}
}
