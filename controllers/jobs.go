package controllers

// Attempts as Jobs, one Job each. The manager retries, not the Job controller,
// so that it can name each cause and give the next attempt more memory.

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	ctrl "sigs.k8s.io/controller-runtime"
	"sigs.k8s.io/controller-runtime/pkg/builder"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/handler"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/naming"
	"lqn.dev/operator/internal/runs"
)

// involvedIndex finds events by the UID of the object that they are about.
const involvedIndex = "involved"

type jobs struct {
	client client.Client
	// live reads the events of a stuck pod, which the cache leaves out.
	live     client.Reader
	settings Settings
	// fingerprint identifies the settings that shape a pod.
	fingerprint string
	now         func() time.Time
}

func newJobs(ctx context.Context, manager ctrl.Manager, b *builder.Builder, settings Settings) (*jobs, error) {
	fingerprint, err := podFingerprint(settings)
	j := &jobs{client: manager.GetClient(), live: manager.GetAPIReader(), settings: settings, fingerprint: fingerprint, now: time.Now}
	b.Owns(&batchv1.Job{}).
		Watches(&corev1.Pod{}, handler.EnqueueRequestsFromMapFunc(j.runOf)).
		Watches(&corev1.Event{}, handler.EnqueueRequestsFromMapFunc(j.runOf))
	return j, errors.Join(err,
		indexByController(ctx, manager, &batchv1.Job{}),
		indexByController(ctx, manager, &corev1.Pod{}),
		manager.GetFieldIndexer().IndexField(ctx, &corev1.Event{}, involvedIndex, func(event client.Object) []string {
			return []string{string(event.(*corev1.Event).InvolvedObject.UID)}
		}),
	)
}

// runOf finds the run behind a Job's pod or event. If the Job is not in the cache yet, its arrival wakes the run.
func (j *jobs) runOf(ctx context.Context, object client.Object) []ctrl.Request {
	key := client.ObjectKey{Namespace: object.GetNamespace()}
	if event, isEvent := object.(*corev1.Event); isEvent {
		key.Name = event.InvolvedObject.Name
	} else if owner := metav1.GetControllerOf(object); owner != nil {
		key.Name = owner.Name
	}
	var job batchv1.Job
	if j.client.Get(ctx, key, &job) != nil {
		return nil
	}
	if run, found := runOfJob(&job); found {
		return []ctrl.Request{{NamespacedName: run}}
	}
	return nil
}

func runOfJob(job *batchv1.Job) (run client.ObjectKey, found bool) {
	owner := metav1.GetControllerOf(job)
	if owner == nil || owner.Kind != runKind {
		return run, false
	}
	return client.ObjectKey{Namespace: job.Namespace, Name: owner.Name}, true
}

// jobName names the Job of the current attempt.
func jobName(run *v1alpha1.SolverRun) string { return jobNameAfter(run, interruptions(run)) }

// jobNameAfter names the Job that follows the run's failures and a number of interruptions.
func jobNameAfter(run *v1alpha1.SolverRun, interruptions int) string {
	attempt := strconv.Itoa(len(run.Status.Failures))
	if interruptions > 0 {
		attempt += "+" + strconv.Itoa(interruptions)
	}
	return naming.Child(run.Name, run.UID, attempt)
}

// find returns nil if there is no such Job.
func (j *jobs) find(ctx context.Context, namespace, name string) (*batchv1.Job, error) {
	job := &batchv1.Job{}
	if err := j.client.Get(ctx, client.ObjectKey{Namespace: namespace, Name: name}, job); err != nil {
		return nil, client.IgnoreNotFound(err)
	}
	return job, nil
}

func (j *jobs) observe(ctx context.Context, run *v1alpha1.SolverRun) (attempt, error) {
	job, err := j.find(ctx, run.Namespace, jobName(run))
	if job == nil {
		return attempt{phase: absent}, err
	}
	run.Status.JobName = job.Name
	var pods corev1.PodList
	var refusals corev1.EventList
	err = errors.Join(
		listChildren(ctx, j.client, job, &pods),
		j.client.List(ctx, &refusals, client.InNamespace(job.Namespace), client.MatchingFields{involvedIndex: string(job.UID)}),
	)
	view := jobView{job: job, pods: pods.Items, refusals: refusals.Items, now: j.now(), timeout: j.settings.SolveTimeout, stuckAfter: j.settings.StuckAfter}
	current := view.diagnose()
	if job.DeletionTimestamp == nil {
		current.outdated, current.round = job.Annotations[fingerprintAnnotation] != j.fingerprint, roundOf(job)
	}
	if pod := view.podIn(corev1.PodPending); pod != nil && current.reason == runs.ReasonNotStarting && isNews(run, current) {
		current.message += j.lastEvent(ctx, pod)
	}
	return current, err
}

// lastEvent returns a sentence on a pod's last warning, or else its last event. Only there does a node say why it makes no container.
func (j *jobs) lastEvent(ctx context.Context, pod *corev1.Pod) string {
	const mostEvents = 20 // A node writes a few, but the pod's namespace could hold any number.
	var events corev1.EventList
	ofPod := client.MatchingFields{"involvedObject.uid": string(pod.UID)}
	if err := j.live.List(ctx, &events, client.InNamespace(pod.Namespace), ofPod, client.Limit(mostEvents)); err != nil {
		ctrl.LoggerFrom(ctx).Error(err, "Could not read the events of a stuck pod", "pod", pod.Name)
	}
	warnings := slices.DeleteFunc(slices.Clone(events.Items), func(event corev1.Event) bool { return event.Type != corev1.EventTypeWarning })
	if event := cmp.Or(latestEvent(warnings), latestEvent(events.Items)); event != nil {
		return " " + event.Reason + ": " + event.Message
	}
	return ""
}

func (j *jobs) start(ctx context.Context, run *v1alpha1.SolverRun, shards []int) error {
	if err := createCredentials(ctx, j.client, run); err != nil {
		return err
	}
	job := j.newJob(run, shards)
	if err := create(ctx, j.client, job); err != nil {
		return err
	}
	run.Status.JobName = job.Name
	return nil
}

func (j *jobs) stop(ctx context.Context, run *v1alpha1.SolverRun) error {
	return j.remove(ctx, run.Namespace, jobName(run))
}

// clearInterrupted spares the Job of a failed attempt, which is kept for its logs: no Job has the name that it then looks for.
func (j *jobs) clearInterrupted(ctx context.Context, run *v1alpha1.SolverRun) error {
	if interruptions(run) == 0 {
		return nil
	}
	return j.remove(ctx, run.Namespace, jobNameAfter(run, interruptions(run)-1))
}

func (j *jobs) remove(ctx context.Context, namespace, name string) error {
	job, err := j.find(ctx, namespace, name)
	if job == nil || job.DeletionTimestamp != nil {
		return err
	}
	return remove(ctx, j.client, job)
}

func (*jobs) forget(client.ObjectKey) {}

func (j *jobs) atWork(ctx context.Context) map[client.ObjectKey]int {
	var all batchv1.JobList
	if err := j.client.List(ctx, &all); err != nil {
		ctrl.LoggerFrom(ctx).Error(err, "Could not count the Jobs under way, so the limit on them may be passed for a while")
	}
	atWork := map[client.ObjectKey]int{}
	for _, job := range all.Items {
		if run, found := runOfJob(&job); found && failingCondition(&job) == nil && trueCondition(&job, batchv1.JobComplete) == nil {
			atWork[run] = int(*cmp.Or(job.Spec.Parallelism, new(int32(1))))
		}
	}
	return atWork
}
