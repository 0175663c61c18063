package controllers

// What a solver Job looks like. Its image, command and account come from the
// manager alone; a model sets only its size and, for a sweep, its parallelism.

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"maps"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/runs"
)

const (
	workerContainer       = "worker"
	fingerprintAnnotation = "capacity.lqn.dev/settings"
	// shardRetries is how often a Job replaces a shard's pod, while the others go on, before it fails.
	shardRetries = 1
)

// WorkerPod is what an administrator may choose about solver pods. Each field
// means what it does in a pod or its container.
type WorkerPod struct {
	Labels           map[string]string             `json:"labels,omitempty"`
	Annotations      map[string]string             `json:"annotations,omitempty"`
	ImagePullPolicy  corev1.PullPolicy             `json:"imagePullPolicy,omitempty"`
	ImagePullSecrets []corev1.LocalObjectReference `json:"imagePullSecrets,omitempty"`
	// Resources may set a floor under the memory request, which follows the model, and a limit over it.
	Resources                 corev1.ResourceRequirements       `json:"resources,omitzero"`
	NodeSelector              map[string]string                 `json:"nodeSelector,omitempty"`
	Tolerations               []corev1.Toleration               `json:"tolerations,omitempty"`
	Affinity                  *corev1.Affinity                  `json:"affinity,omitempty"`
	TopologySpreadConstraints []corev1.TopologySpreadConstraint `json:"topologySpreadConstraints,omitempty"`
	PriorityClassName         string                            `json:"priorityClassName,omitempty"`
}

func podFingerprint(settings Settings) (string, error) {
	text, err := json.Marshal([]any{settings.WorkerImage, settings.WorkerPod})
	sum := sha256.Sum256(text)
	return hex.EncodeToString(sum[:5]), err
}

// newJob returns the Job of a run's current attempt: for a sweep, an Indexed Job of the given shards.
func (j *jobs) newJob(run *v1alpha1.SolverRun, shards []int) *batchv1.Job {
	job := &batchv1.Job{
		ObjectMeta: childOf(run, jobName(run)),
		Spec: batchv1.JobSpec{
			TTLSecondsAfterFinished: new(int32(j.settings.JobTTL.Seconds())),
			Template:                j.podTemplate(run, shards),
		},
	}
	job.Annotations = map[string]string{fingerprintAnnotation: j.fingerprint}
	if len(shards) == 0 {
		job.Spec.BackoffLimit = new(int32(0))
	} else {
		job.Spec.CompletionMode = new(batchv1.IndexedCompletion)
		job.Spec.Completions = new(int32(len(shards)))
		job.Spec.Parallelism = new(min(max(run.Spec.Parallelism, 1), int32(len(shards))))
		job.Spec.BackoffLimitPerIndex, job.Spec.MaxFailedIndexes = new(int32(shardRetries)), new(int32(0))
		if j.settings.MaxConcurrentPods > 0 {
			job.Annotations[roundAnnotation] = joinShards(shards)
		}
	}
	return job.DeepCopy() // The client decodes its reply into the Job, which must not reach the settings.
}

func (j *jobs) podTemplate(run *v1alpha1.SolverRun, shards []int) corev1.PodTemplateSpec {
	chosen := j.settings.WorkerPod
	labels := map[string]string{
		"app.kubernetes.io/name":      "lqn-worker",
		"app.kubernetes.io/component": "worker",
		"sidecar.istio.io/inject":     "false", // A sidecar would keep the Job from finishing.
	}
	maps.Copy(labels, chosen.Labels)
	maps.Copy(labels, run.Labels)
	annotations := map[string]string{"linkerd.io/inject": "disabled"}
	maps.Copy(annotations, chosen.Annotations)
	return corev1.PodTemplateSpec{
		ObjectMeta: metav1.ObjectMeta{Labels: labels, Annotations: annotations},
		Spec: corev1.PodSpec{
			ServiceAccountName: accountName(run),
			RestartPolicy:      corev1.RestartPolicyNever,
			EnableServiceLinks: new(false),
			// On the pod, since a Job's own deadline would also count the wait for quota or a node.
			ActiveDeadlineSeconds:         new(int64(j.settings.SolveTimeout.Seconds())),
			TerminationGracePeriodSeconds: new(int64(5)),
			SecurityContext: &corev1.PodSecurityContext{
				RunAsNonRoot:   new(true),
				SeccompProfile: &corev1.SeccompProfile{Type: corev1.SeccompProfileTypeRuntimeDefault},
			},
			Containers:                []corev1.Container{j.container(run, shards)},
			ImagePullSecrets:          chosen.ImagePullSecrets,
			NodeSelector:              chosen.NodeSelector,
			Tolerations:               chosen.Tolerations,
			Affinity:                  chosen.Affinity,
			TopologySpreadConstraints: chosen.TopologySpreadConstraints,
			PriorityClassName:         chosen.PriorityClassName,
		},
	}
}

func (j *jobs) container(run *v1alpha1.SolverRun, shards []int) corev1.Container {
	args := []string{"--namespace=" + run.Namespace, "--run=" + run.Name}
	if len(shards) > 0 {
		args = append(args, "--shards="+joinShards(shards))
	}
	fromLimit := func(name, limit string) corev1.EnvVar {
		return corev1.EnvVar{Name: name, ValueFrom: &corev1.EnvVarSource{ResourceFieldRef: &corev1.ResourceFieldSelector{Resource: limit}}}
	}
	return corev1.Container{
		Name:                     workerContainer,
		Image:                    j.settings.WorkerImage,
		ImagePullPolicy:          j.settings.WorkerPod.ImagePullPolicy,
		Command:                  []string{"/worker"},
		Args:                     args,
		Env:                      []corev1.EnvVar{fromLimit("GOMAXPROCS", "limits.cpu"), fromLimit("GOMEMLIMIT", "limits.memory")},
		Resources:                workerResources(j.settings.WorkerPod.Resources, run),
		TerminationMessagePolicy: corev1.TerminationMessageFallbackToLogsOnError,
		SecurityContext: &corev1.SecurityContext{
			AllowPrivilegeEscalation: new(false),
			ReadOnlyRootFilesystem:   new(true),
			Capabilities:             &corev1.Capabilities{Drop: []corev1.Capability{"ALL"}},
		},
	}
}

// workerResources fills in what the administrator left open. Memory follows the
// model, and doubles each time that it has run out, in the pod or on its node.
func workerResources(chosen corev1.ResourceRequirements, run *v1alpha1.SolverRun) corev1.ResourceRequirements {
	const leastLimitBytes, mostBytes = 1 << 30, 16 << 30
	request := max(int64(run.Spec.MemoryMiB)<<20, chosen.Requests.Memory().Value())
	limit := max(2*request, leastLimitBytes)
	for _, failure := range run.Status.Failures {
		if failure.Reason == runs.ReasonOutOfMemory {
			request, limit = 2*request, 2*limit
		}
	}
	resources := corev1.ResourceRequirements{
		Requests: corev1.ResourceList{corev1.ResourceCPU: resource.MustParse("250m")},
		Limits: corev1.ResourceList{
			corev1.ResourceCPU:    *resource.NewMilliQuantity(max(2000, chosen.Requests.Cpu().MilliValue()), resource.DecimalSI),
			corev1.ResourceMemory: *resource.NewQuantity(max(min(limit, mostBytes), chosen.Requests.Memory().Value()), resource.BinarySI),
		},
	}
	maps.Copy(resources.Requests, chosen.Requests)
	maps.Copy(resources.Limits, chosen.Limits)
	resources.Requests[corev1.ResourceMemory] = *resource.NewQuantity(request, resource.BinarySI)
	for name, most := range resources.Limits {
		if asked := resources.Requests[name]; asked.Cmp(most) > 0 {
			resources.Requests[name] = most
		}
	}
	return resources
}
