package controllers

import (
	"context"
	"fmt"
	"time"

	"sigs.k8s.io/controller-runtime/pkg/client"

	"lqn.dev/operator/api/v1alpha1"
)

// executor makes a run's attempts, and has the run reconciled when one changes.
// The current attempt is the one that follows those in status.failures and status.interruptions.
type executor interface {
	// observe returns how the current attempt stands.
	observe(ctx context.Context, run *v1alpha1.SolverRun) (attempt, error)
	// start begins the current attempt, for a sweep at the given shards. It may be called again.
	start(ctx context.Context, run *v1alpha1.SolverRun, shards []int) error
	// stop ends the current attempt and leaves no trace of it.
	stop(ctx context.Context, run *v1alpha1.SolverRun) error
	// clearInterrupted ends the attempt before the current one, if that was interrupted, and leaves no trace of it.
	clearInterrupted(ctx context.Context, run *v1alpha1.SolverRun) error
	// forget drops what the executor keeps in memory for a run.
	forget(run client.ObjectKey)
	// atWork returns the runs with an attempt that an earlier manager began, and how many pods each may have.
	atWork(ctx context.Context) map[client.ObjectKey]int
}

type phase int

const (
	absent phase = iota
	// starting has no pod at work, and nothing known to be in the way.
	starting
	// blocked has no pod at work, for a reason that may go away.
	blocked
	running
	// ended is a failure unless the run has its result.
	ended
	// interrupted is over through no fault of the solve's, so it does not count as a failure.
	interrupted
)

// attempt is one try at a run.
type attempt struct {
	phase phase
	// reason and message say why it is blocked, or how it ended.
	reason, message string
	// outdated marks an attempt begun with other settings than the manager now has.
	outdated bool
	// idle is how long a starting or blocked attempt has made no progress.
	idle time.Duration
	// round lists the shards that the attempt is confined to by the limit on pods, if it is.
	round []int
}

func newAttempt(p phase, reason, format string, args ...any) attempt {
	return attempt{phase: p, reason: reason, message: fmt.Sprintf(format, args...)}
}

func (a attempt) isOver() bool {
	return a.phase == absent || a.phase == ended || a.phase == interrupted
}
