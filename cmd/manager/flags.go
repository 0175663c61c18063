package main

import (
	"errors"
	"fmt"
	"time"

	"github.com/spf13/pflag"
	"sigs.k8s.io/yaml"

	"lqn.dev/operator/controllers"
)

// options are the manager's command line.
type options struct {
	controllers.Settings

	metricsAddress, healthAddress string
	metricsAuth, leaderElect      bool
	namespaces                    []string
	verbosity                     int
}

func parseFlags(args []string) (options, error) {
	var o options
	flags := pflag.NewFlagSet("manager", pflag.ContinueOnError)
	flags.StringVar(&o.metricsAddress, "metrics-address", "127.0.0.1:8080", "where to serve /metrics, or 0 for nowhere")
	flags.BoolVar(&o.metricsAuth, "metrics-auth", false, "serve /metrics over HTTPS, and only to those whom Kubernetes allows to get that path")
	flags.StringVar(&o.healthAddress, "health-address", "127.0.0.1:8081", "where to serve /healthz and /readyz, or 0 for nowhere")
	flags.BoolVar(&o.leaderElect, "leader-elect", false, "work only while holding a Lease in $POD_NAMESPACE, so that several managers can run")
	flags.StringSliceVar(&o.namespaces, "namespaces", nil, "the namespaces to watch (default all)")
	flags.IntVar(&o.verbosity, "verbosity", 0, "how much to log: 0 for changes, more for debugging")
	flags.BoolVar(&o.InProcess, "in-process", false, "solve inside the manager, with no Jobs")
	flags.IntVar(&o.MaxConcurrentSolves, "max-concurrent-solves", 20, "the most Jobs at once, shared fairly among namespaces")
	flags.IntVar(&o.MaxConcurrentPods, "max-concurrent-pods", 0, "the most solver pods at once, shared fairly among namespaces, or 0 for no limit")
	flags.DurationVar(&o.StuckAfter, "stuck-after", 90*time.Second, "how long a solver pod may take to start or to stop before its solve is reported as stuck and may lose its slot")
	flags.DurationVar(&o.SolveTimeout, "solve-timeout", 30*time.Minute, "how long a model, or one shard of a sweep, may take")
	flags.IntVar(&o.MaxAttempts, "max-attempts", 4, "how often a solve is tried before it stalls")
	flags.DurationVar(&o.RetryDelay, "retry-delay", 5*time.Second, "the wait before the second attempt, which doubles for each further one")
	flags.DurationVar(&o.JobTTL, "job-ttl", time.Hour, "how long a finished Job and its logs are kept")
	flags.StringVar(&o.WorkerImage, "worker-image", "", "the image of solver pods (default that of the manager's own pod)")
	workerPod := flags.String("worker-pod", "", "JSON with the labels, annotations, resources, placement and pull settings of solver pods")
	if err := flags.Parse(args); err != nil {
		return o, err
	}
	if flags.NArg() > 0 {
		return o, fmt.Errorf("unexpected argument %q", flags.Arg(0))
	}
	if err := yaml.UnmarshalStrict([]byte(*workerPod), &o.WorkerPod); err != nil {
		return o, fmt.Errorf("--worker-pod: %w", err)
	}
	return o, o.validate()
}

func (o options) validate() error {
	var faults []error
	require := func(holds bool, message string) {
		if !holds {
			faults = append(faults, errors.New(message))
		}
	}
	require(o.MaxConcurrentSolves >= 1, "--max-concurrent-solves must be at least 1")
	require(o.MaxConcurrentPods >= 0, "--max-concurrent-pods must be at least 0")
	require(o.StuckAfter >= time.Second && o.StuckAfter <= 24*time.Hour, "--stuck-after must be from 1s to 24h")
	require(o.SolveTimeout >= time.Second, "--solve-timeout must be at least 1s")
	require(o.MaxAttempts >= 1 && o.MaxAttempts <= 16, "--max-attempts must be from 1 to 16")
	require(o.RetryDelay >= 0 && o.RetryDelay <= 24*time.Hour, "--retry-delay must be from 0s to 24h")
	require(o.JobTTL >= 10*time.Second, "--job-ttl must be at least 10s, or a failed Job may go before its cause is read")
	require(o.JobTTL <= 365*24*time.Hour, "--job-ttl must be at most 8760h")
	return errors.Join(faults...)
}
