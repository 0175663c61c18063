package resource_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/modeltest"
	"lqn.dev/operator/internal/resource"
)

// loadAtLoss is the factor on a pool's arrivals at which it loses a share of them.
func loadAtLoss(pool modeltest.Pool, places int, share float64) float64 {
	low, high, perSecond := 0.0, 100.0, pool.PerSecond
	for range 50 {
		middle := (low + high) / 2
		if pool.PerSecond = middle * perSecond; pool.LostShare(places) > share {
			high = middle
		} else {
			low = middle
		}
	}
	return low
}

func TestHeadroomEndsAtTheLossThatIsAllowed(t *testing.T) {
	const direct = "tasks: [{name: pool, threads: %d, queueLimit: %d, entries: [{name: job, arrivalRate: 20/s, delay: 100ms}]}], "
	const behindMessages = "tasks: [{name: web, threads: Unlimited, entries: [{name: post, arrivalRate: 20/s, calls: [{to: job, async: true}]}]}," +
		" {name: pool, threads: %d, queueLimit: %d, entries: [{name: job, delay: 100ms}]}], "
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		name, spec, limitedBy string
		share, within         float64
	}{
		{"no objectives", direct, "pool", 0.01, 0.005},
		{"simulated", direct + "solver: {method: Simulation}", "pool", 0.01, 0.04},
		{"a response time that always holds", direct + "objectives: [{workload: job, maxResponseTime: 1h}]", "pool", 0.01, 0.005},
		{"a strict floor", direct + "objectives: [{workload: job, minThroughput: 19.98/s}]", "job throughput", 0.001, 0.02},
		{"a loose floor", direct + "objectives: [{workload: job, minThroughput: 18/s}]", "job throughput", 0.1, 0.02},
		{"messages", behindMessages + "objectives: [{workload: post, minThroughput: 10/s}]", "pool", 0.01, 0.005},
		{"a floor on messages", behindMessages + "objectives: [{entry: job, minThroughput: 19/s}]", "job throughput", 0.05, 0.02},
	} {
		t.Run(c.name, func(t *testing.T) {
			pool, places := modeltest.Pool{PerSecond: 20, ServiceSeconds: 0.1, Threads: 3 + random.IntN(6)}, 1+random.IntN(3)
			got := modeltest.Solved(t, "LayeredModel", fmt.Sprintf(c.spec, pool.Threads, places)).Prediction().Headroom
			if want := loadAtLoss(pool, places, c.share); math.Abs(got.LoadFactor/want-1) > c.within || got.LimitedBy != c.limitedBy {
				t.Errorf("with %d threads and %d places: got %+v, want %v, limited by %s", pool.Threads, places, got, want, c.limitedBy)
			}
		})
	}
}

// A quicker producer gains throughput only by having more of its messages dropped.
func TestRemediesCountLostMessages(t *testing.T) {
	const spec = `tasks: [{name: users, clients: 2, thinkTime: 50ms, entries: [{name: u, calls: [{to: post}]}]},
  {name: web, entries: [{name: post, delay: 50ms, calls: [{to: job, async: true}]}]},
  {name: pool, threads: 2, queueLimit: 1, entries: [{name: job, delay: 100ms}]}]`
	dropped := func(m resource.Explainer) float64 { return m.Figures().Losses[0].Share }
	exactly := resource.Change{Path: "solver.method", Value: string(v1alpha1.MethodExact)}
	base := modeltest.Solved(t, "LayeredModel", spec, exactly)
	remedies := base.Prediction().Remedies
	if len(remedies) == 0 || remedies[0].Path != "tasks.pool.threads" || !strings.Contains(remedies[0].Message, "drops") {
		t.Fatalf("got %+v, want more threads for the pool first", remedies)
	}
	for _, remedy := range remedies {
		changed := modeltest.Solved(t, "LayeredModel", spec, exactly, resource.Change{Path: remedy.Path, Value: string(remedy.To)})
		if dropped(changed) > dropped(base) {
			t.Errorf("%s=%s drops %v, and the unchanged model %v", remedy.Path, remedy.To, dropped(changed), dropped(base))
		}
	}
}

// A quicker web passes on the same Poisson stream, so the pool drops what it did.
func TestARemedyMentionsNoLossThatItLeavesAlone(t *testing.T) {
	remedies := modeltest.Solved(t, "LayeredModel", `solver: {method: Exact}, tasks: [
  {name: web, threads: Unlimited, entries: [{name: post, arrivalRate: 50/s, delay: 1ms, calls: [{to: job, async: true}]}]},
  {name: pool, threads: 14, queueLimit: 1, entries: [{name: job, delay: 100ms}]}]`).Prediction().Remedies
	if len(remedies) == 0 || remedies[0].Path != "entries.post.delay" || remedies[0].Message != "response time -50%" {
		t.Errorf("got %+v, want half the delay, for half the response time and nothing else", remedies)
	}
}

// Each request holds one of the pool's threads while it waits for another, so the pool needs one more than there can be requests.
func TestNoHeadroomOrRemedyLeadsToADeadlock(t *testing.T) {
	const spec = analytically + `tasks: [{name: users, clients: %d, thinkTime: 1s, entries: [{name: u, calls: [{to: page}]}]},
  {name: web, threads: %d, entries: [{name: page, delay: 100ms, calls: [{to: outer}]}]},
  {name: hop, threads: Unlimited, entries: [{name: h, calls: [{to: inner}]}]},
  {name: pool, threads: %d, entries: [{name: outer, delay: 1ms, calls: [{to: h}]}, {name: inner, delay: 1ms}]}]`
	random := rand.New(rand.NewPCG(3, 4))
	for range 10 {
		clients, pool := 2+random.IntN(40), 2+random.IntN(20)
		got := modeltest.Solved(t, "LayeredModel", fmt.Sprintf(spec, clients, 100, pool)).Prediction().Headroom
		if most := math.Round(got.LoadFactor * float64(clients)); most != float64(pool-1) || got.LimitedBy != "pool" {
			t.Errorf("%d clients and a pool of %d have the headroom %+v, want that of %d clients", clients, pool, got, pool-1)
		}
	}
	remedies := modeltest.Solved(t, "LayeredModel", fmt.Sprintf(spec, 100, 4, 5)).Prediction().Remedies
	for _, remedy := range remedies {
		if remedy.Path == "tasks.web.threads" {
			t.Errorf("%+v would let 8 requests into a pool of 5", remedy)
		}
	}
	if len(remedies) == 0 {
		t.Error("there are no remedies, though a shorter delay is safe")
	}
}
