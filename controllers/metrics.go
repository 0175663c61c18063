package controllers

// The metrics of the operator's own work, and the registration of all.

import (
	"errors"
	"slices"
	"sync"

	"github.com/prometheus/client_golang/prometheus"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/metrics"

	"lqn.dev/operator/controllers/internal/fairqueue"
	"lqn.dev/operator/internal/resource"
)

// maxReasons is several times the number that the operator gives. A worker's token can write any other.
const maxReasons = 64

// counters count the operator's own work.
type counters struct {
	solves, failures *prometheus.CounterVec
	duration         *prometheus.HistogramVec

	mutex   sync.Mutex
	reasons []string
}

// countSolve counts any reason beyond the first maxReasons as Other.
func (c *counters) countSolve(kind, reason string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	switch {
	case slices.Contains(c.reasons, reason):
	case len(c.reasons) < maxReasons:
		c.reasons = append(c.reasons, reason)
	default:
		reason = "Other"
	}
	c.solves.WithLabelValues(kind, reason).Inc()
}

func newCounters() *counters {
	return &counters{
		reasons: []string{resource.ReasonSolved},
		solves: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "lqn_solves_total", Help: "Solves that ended, as Solved or with the reason that they stalled.",
		}, []string{"kind", "reason"}),
		failures: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "lqn_attempt_failures_total", Help: "Attempts that ended with no result.",
		}, []string{"reason"}),
		duration: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "lqn_solve_duration_seconds", Help: "Time from the creation of a run to its figures in status.",
			Buckets: prometheus.ExponentialBuckets(1, 2, 12),
		}, []string{"kind"}),
	}
}

func registerMetrics(manager ctrl.Manager, counts *counters, slots *fairqueue.Queue) error {
	running := prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: "lqn_solves_running", Help: "Runs that hold a slot."}, func() float64 {
		holding, _ := slots.Len()
		return float64(holding)
	})
	queued := prometheus.NewGaugeFunc(prometheus.GaugeOpts{Name: "lqn_solves_queued", Help: "Runs that wait for a slot."}, func() float64 {
		_, waiting := slots.Len()
		return float64(waiting)
	})
	var err error
	for _, collector := range []prometheus.Collector{counts.solves, counts.failures, counts.duration, running, queued, predictions(leadersResources(manager))} {
		err = errors.Join(err, metrics.Registry.Register(collector))
	}
	return err
}
