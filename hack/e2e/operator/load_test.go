//go:build e2e

package operator

import (
	"fmt"
	"runtime"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"

	"lqn.dev/operator/hack/internal/localcluster"
	"lqn.dev/operator/hack/internal/standin"
)

const maxManagerMB = 150

// peakMB returns the peak resident memory of a manager with ordinary work, and checks it.
func peakMB(t *testing.T, manager *localcluster.Manager) int64 {
	t.Helper()
	return peakMBWithin(t, manager, maxManagerMB)
}

// peakMBWithin counts the manager's child processes too. Only Linux tells.
func peakMBWithin(t *testing.T, manager *localcluster.Manager, mostMB int64) int64 {
	t.Helper()
	if runtime.GOOS != "linux" {
		return 0
	}
	peak, err := manager.PeakMemoryBytes()
	must(t, err)
	if peak/1e6 > mostMB {
		t.Errorf("the manager's peak memory was %d MB, over %d MB", peak/1e6, mostMB)
	}
	return peak / 1e6
}

func TestLimitIsFairAmongNamespaces(t *testing.T) {
	manager := startManager(t, "--max-concurrent-solves=2")
	flood, latecomer := newSpace(t), newSpace(t)
	liftOne := cluster.Node.InjectOnce(flood.namespace, standin.Stall)
	liftRest := flood.inject(standin.Stall)
	var models []*unstructured.Unstructured
	for i := range 5 {
		models = append(models, flood.apply(callCentre(fmt.Sprint("calls-", i), 35)))
	}
	flood.runningPods(2)

	// A new manager counts the Jobs that it finds.
	manager.Kill()
	manager = startManager(t, "--max-concurrent-solves=2")
	eventually(t, func() error { return expect(scrape(t, manager)["lqn_solves_queued"] == 3, "three runs should wait") })
	late := latecomer.apply(callCentre("calls", 35))
	latecomer.await(late, "Reconciling", "Queued")
	flood.wantJobsMade(2)

	liftOne()
	latecomer.awaitFigures(late, 35) // Were it first come, first served, a stalled Job would take the slot.
	liftRest()
	for _, model := range models {
		flood.awaitFigures(model, 35)
	}
}

func TestFiveHundredModels(t *testing.T) {
	const namespaces, each, mostWritesPerModel = 5, 100, 16
	manager := startManager(t)
	var spaces []*space
	for range namespaces {
		spaces = append(spaces, newSpace(t))
	}
	start := time.Now()
	var applying errgroup.Group
	for _, s := range spaces {
		var models []*unstructured.Unstructured
		for i := range each {
			models = append(models, parse(t, callCentre(fmt.Sprint("calls-", i), 35+i))...)
		}
		applying.Go(func() (err error) {
			for i := 0; i < each && err == nil; i++ {
				err = s.api.Create(t.Context(), models[i])
			}
			return err
		})
	}
	must(t, applying.Wait())
	// Each fifty have their own patience, so that a slow machine only has to make progress.
	for want := 50.0; want <= namespaces*each; want += 50 {
		eventually(t, func() error {
			time.Sleep(time.Second)
			solved := scrape(t, manager)[`lqn_solves_total{kind="LayeredModel",reason="Solved"}`]
			return expect(solved >= want, "%g models are solved", solved)
		})
	}
	elapsed := time.Since(start)
	for _, s := range spaces {
		s.awaitIdle()
		for i := range each {
			s.awaitFigures(parse(t, callCentre(fmt.Sprint("calls-", i), 0))[0], 35+i)
		}
		s.wantJobsMade(each)
	}

	rest := time.Now()
	time.Sleep(time.Minute)
	atRest, perModel := writesBy(t, manager.User, rest), float64(len(writesBy(t, manager.User, start)))/(namespaces*each)
	t.Logf("500 models were Ready after %.0f s, with %.1f writes each by the manager, whose peak memory was %d MB. In a minute at rest it made %d writes.",
		elapsed.Seconds(), perModel, peakMB(t, manager), len(atRest))
	if len(atRest) > 0 || perModel > mostWritesPerModel {
		t.Errorf("want at most %d writes a model, and none at rest: %+v", mostWritesPerModel, atRest[:min(len(atRest), 5)])
	}
}
