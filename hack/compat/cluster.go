package main

// The part of a record that takes a cluster: what the release's manager and
// workers store there, and the metrics that the manager then has.

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"lqn.dev/operator/hack/internal/localcluster"
	"lqn.dev/operator/hack/internal/release"
	"lqn.dev/operator/hack/internal/standin"
)

const (
	namespace = "stored"
	// storedKinds has owners before what they own, as release.ClusterFile does.
	storedKinds = "configmaps,layeredmodels,queueingmodels,workflowmodels,modelsweeps,solverruns"
)

func recordCluster(ctx context.Context, r release.Record, programs string) error {
	cluster, err := localcluster.Start(ctx, localcluster.Options{ImageDir: programs})
	if err != nil {
		return err
	}
	defer cluster.Stop()
	manager, err := cluster.StartManager(ctx, localcluster.ManagerOptions{Args: []string{"--leader-elect=false", "--max-attempts=2", "--retry-delay=1s"}})
	if err != nil {
		return err
	}
	listing, err := populate(ctx, cluster)
	if err != nil {
		return err
	}
	metrics, err := release.Metrics(ctx, manager)
	if err != nil {
		return err
	}
	lists, err := localcluster.Objects(listing)
	if err != nil {
		return err
	}
	list, err := lists[0].ToList()
	if err != nil {
		return err
	}
	var objects []map[string]any
	for _, item := range list.Items {
		if item.GetName() != "kube-root-ca.crt" {
			objects = append(objects, item.Object)
		}
	}
	return errors.Join(writeDocuments(r.Path(release.ClusterFile), objects), os.WriteFile(r.Path(release.MetricsFile), metrics.Text(), 0o644))
}

// populate has the operator solve the inputs, and returns kubectl's listing of the outcome.
// One model and one sweep are then suspended, and one more model fails.
func populate(ctx context.Context, cluster *localcluster.Cluster) (printed string, err error) {
	kubectl := func(args ...string) {
		if err == nil {
			printed, err = cluster.Kubectl(ctx, "", append(args, "--namespace="+namespace)...)
		}
	}
	create := func(files ...string) {
		for _, file := range files {
			kubectl("create", "--filename="+filepath.Join(inputs, file))
		}
	}
	const patience = "--timeout=5m"
	kubectl("create", "namespace", namespace)
	create("shop.yaml", "calls.yaml", "network.yaml", "steps.yaml", "sourced.yaml", "grid.yaml", "search.yaml", "paused.yaml")
	kubectl("wait", "--for=condition=Ready", patience, "--all", "layeredmodels,queueingmodels,workflowmodels,modelsweeps")
	for _, paused := range []string{"layeredmodel/paused", "modelsweep/paused-growth"} {
		kubectl("patch", paused, "--type=merge", `--patch={"spec": {"suspend": true}}`)
		kubectl("wait", "--for=jsonpath={.status.observedGeneration}=2", patience, paused)
	}
	defer cluster.Node.Inject(namespace, standin.Killed)()
	create("failed.yaml")
	kubectl("wait", "--for=condition=Stalled", patience, "layeredmodel/failed")
	kubectl("get", storedKinds, "--output=json")
	return printed, err
}
