package controllers

import (
	"strings"
	"testing"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
)

// The statuses are those of a real kubelet, which the stand-in node gives only in part.
func TestDiagnose(t *testing.T) {
	const (
		failed  = `{conditions: [{type: FailureTarget, status: "True"}, {type: Failed, status: "True"}]}`
		refusal = `{lastTimestamp: "2026-01-01T00:00:05Z", message: '(combined from similar events): Error creating: pods "a-x1" is forbidden: exceeded quota'}`
	)
	pod := func(phase, state string) string {
		return `{status: {phase: ` + phase + `, containerStatuses: [{name: proxy}, {name: worker, state: ` + state + `}]}}`
	}
	succeededAt := func(second string) string {
		return `{metadata: {creationTimestamp: "2026-01-01T00:00:0` + second + `Z"}, status: {phase: Succeeded}}`
	}
	tests := []struct {
		name, job, pods, events string
		want                    phase
		reason, messageEnd      string
	}{
		{name: "no pod yet", want: starting},
		{name: "creating", pods: pod("Pending", `{waiting: {reason: ContainerCreating}}`), events: refusal, want: starting},
		{"a bad image name", "", pod("Pending", `{waiting: {reason: InvalidImageName}}`), "", blocked, "ImagePullFailed", "InvalidImageName"},
		{"an image that runs as root", "", pod("Pending", `{waiting: {reason: CreateContainerConfigError, message: root}}`), "", blocked, "PodRefused", ": root"},
		{"a refusal", "", "", refusal, blocked, "PodRefused", "is refused: exceeded quota"},
		{"a refusal since the last shard", "", succeededAt("4"), refusal, blocked, "PodRefused", "exceeded quota"},
		{name: "a refusal that is over", pods: succeededAt("6"), events: refusal, want: starting},
		{name: "room for only some shards", pods: pod("Running", `{running: {}}`), events: refusal, want: running},
		{"an exit", failed, pod("Failed", `{terminated: {exitCode: 1, message: "a log line\nno route\n"}}`), "", ended, "WorkerFailed", "code 1: no route."},
		{"the deadline", failed, `{status: {phase: Failed, reason: DeadlineExceeded}}`, "", ended, "DeadlineExceeded", "1m0s."},
		{
			"the deadline, and a container that is lost", failed,
			`{status: {phase: Failed, reason: DeadlineExceeded, containerStatuses: [{name: worker, lastState: {terminated: {exitCode: 137}}}]}}`,
			"", ended, "DeadlineExceeded", "1m0s.",
		},
		{
			name: "the deadline during a pull", job: failed, want: interrupted, reason: "NotStarting",
			pods: `{status: {phase: Failed, reason: DeadlineExceeded, containerStatuses: [{name: worker, state: {terminated: {exitCode: 137}}}]}}`,
		},
		{"no pod left", failed, "", "", interrupted, "Disrupted", "deleted before it finished."},
	}
	for _, test := range tests {
		job := &batchv1.Job{Status: decoded[batchv1.JobStatus](t, test.job)}
		got := jobView{
			job: job, pods: decoded[[]corev1.Pod](t, "["+test.pods+"]"), refusals: decoded[[]corev1.Event](t, "["+test.events+"]"),
			timeout: time.Minute, stuckAfter: time.Minute,
		}.diagnose()
		if got.phase != test.want || got.reason != test.reason || !strings.HasSuffix(got.message, test.messageEnd) {
			t.Errorf("%s: got %+v", test.name, got)
		}
	}
}

// diagnoseAt looks at a Job that was made at midnight, some minutes later. A pod is stuck after two.
func diagnoseAt(t *testing.T, minutes int, job string, pods ...string) attempt {
	t.Helper()
	midnight := time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC)
	view := jobView{
		job: new(decoded[batchv1.Job](t, job)), pods: decoded[[]corev1.Pod](t, "["+strings.Join(pods, ",")+"]"),
		now: midnight.Add(time.Duration(minutes) * time.Minute), timeout: 10 * time.Minute, stuckAfter: 2 * time.Minute,
	}
	view.job.CreationTimestamp.Time = midnight
	return view.diagnose()
}

func TestWhoIsToBlame(t *testing.T) {
	const (
		failing   = `{status: {conditions: [{type: FailureTarget, status: "True", lastTransitionTime: "2026-01-01T00:01:00Z"}]}}`
		exit      = `phase: Failed, containerStatuses: [{name: worker, state: {terminated: {exitCode: 1}}}]`
		oom       = `phase: Failed, containerStatuses: [{name: worker, state: {terminated: {exitCode: 137, reason: OOMKilled}}}]`
		byKubelet = `conditions: [{type: DisruptionTarget, status: "True", reason: TerminationByKubelet}], `
		preempted = `conditions: [{type: DisruptionTarget, status: "True", reason: PreemptionByScheduler}], ` + exit
	)
	pod := func(status string) string { return `{status: {` + status + `}}` }
	deleted := func(status string) string {
		return `{metadata: {deletionTimestamp: "2026-01-01T00:01:00Z"}, status: {` + status + `}}`
	}
	shard := func(index, status string) string {
		return `{metadata: {annotations: {batch.kubernetes.io/job-completion-index: "` + index + `"}}, status: {` + status + `}}`
	}
	for _, test := range []struct {
		name   string
		pods   []string
		want   phase
		reason string
	}{
		{"a preemption", []string{deleted(preempted)}, interrupted, "Disrupted"},
		{"a preemption that was called off", []string{pod(`conditions: [{type: DisruptionTarget, status: "False"}], ` + exit)}, ended, "WorkerFailed"},
		{"a deletion", []string{deleted(exit)}, interrupted, "Disrupted"},
		{"a lost node", []string{deleted(`phase: Running, conditions: [{type: DisruptionTarget, status: "True", reason: DeletionByTaintManager}]`)}, interrupted, "NodeLost"},
		{"a node that shuts down", []string{pod(byKubelet + `reason: Terminated, ` + exit)}, interrupted, "Disrupted"},
		{"a node that is full after all", []string{pod(`phase: Failed, reason: OutOfcpu`)}, interrupted, "Disrupted"},
		{"an eviction for disk", []string{pod(byKubelet + `reason: Evicted, message: "The node was low on resource: ephemeral-storage. ", ` + exit)}, interrupted, "Disrupted"},
		{"an eviction for memory", []string{pod(byKubelet + `reason: Evicted, message: "The node was low on resource: memory. ", ` + exit)}, ended, "OutOfMemory"},
		{"an eviction for the pod's own limit", []string{pod(`reason: Evicted, ` + exit)}, ended, "WorkerFailed"},
		{"a pod whose end is not in the cache yet", []string{pod(`phase: Running`)}, running, ""},
		{"a shard that fails twice", []string{shard("0", preempted), shard("1", exit), shard("1", oom)}, ended, "OutOfMemory"},
		{"a shard that fails once and is preempted", []string{shard("0", exit), shard("0", preempted)}, interrupted, "Disrupted"},
		{"two shards that fail once", []string{shard("0", oom), shard("1", exit)}, interrupted, "Disrupted"},
		{"another shard's trouble", []string{shard("0", oom), shard("1", exit), shard("1", exit)}, ended, "WorkerFailed"},
	} {
		if got := diagnoseAt(t, 2, failing, test.pods...); got.phase != test.want || got.reason != test.reason {
			t.Errorf("%s: got %+v", test.name, got)
		}
	}
	if got := diagnoseAt(t, 2, `{status: {conditions: [{type: Failed, status: "True", reason: DeadlineExceeded}]}}`); got.phase != ended {
		t.Errorf("a deadline that a policy gave the Job: got %+v", got)
	}
}

func TestWhenAJobIsStuck(t *testing.T) {
	const (
		creating = `{spec: {nodeName: a}, status: {phase: Pending, containerStatuses: [{name: worker, state: {waiting: {reason: ContainerCreating}}}],
			conditions: [{type: PodScheduled, status: "True", lastTransitionTime: "2026-01-01T00:05:00Z"}]}}`
		terminating = `{metadata: {deletionTimestamp: "2026-01-01T00:05:00Z"}, status: {phase: Running}}`
		silent      = `{spec: {activeDeadlineSeconds: 300}, status: {phase: Running, startTime: "2026-01-01T00:00:00Z"}}`
		resumed     = `{status: {conditions: [{type: Suspended, status: "False", lastTransitionTime: "2026-01-01T00:05:00Z"}]}}`
	)
	// In each case the wait begins at minute 5.
	for _, test := range []struct {
		name, job, pod    string
		before, after     phase
		reason, inMessage string
	}{
		{"no container", "", creating, starting, blocked, "NotStarting", "ContainerCreating on the node a"},
		{"no scheduler", "", `{metadata: {creationTimestamp: "2026-01-01T00:05:00Z"}, status: {phase: Pending}}`, starting, blocked, "NotStarting", "No scheduler"},
		{"no pod after a long suspension", resumed, "", starting, blocked, "NotStarting", "no pod"},
		{"a pod that does not stop", "", terminating, starting, interrupted, "NodeLost", "Terminating"},
		{"a pod that outlives its deadline", "", silent, running, interrupted, "NodeLost", "past its deadline"},
		{"a Job that does not go", `{metadata: {deletionTimestamp: "2026-01-01T00:05:00Z"}}`, "", starting, interrupted, "Disrupted", "has not gone"},
		{"a lost shard beside one at work", "", terminating + `, {status: {phase: Running}}`, running, running, "", ""},
	} {
		before, after := diagnoseAt(t, 6, test.job, test.pod), diagnoseAt(t, 7, test.job, test.pod)
		if before.phase != test.before || after.phase != test.after || after.reason != test.reason || !strings.Contains(after.message, test.inMessage) {
			t.Errorf("%s: got %+v, and then %+v", test.name, before, after)
		}
	}
}
