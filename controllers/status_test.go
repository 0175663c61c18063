package controllers

// The reconcilers are tested on a real control plane, in hack/e2e/operator.
// These tests are of the decisions that need none.

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/runtime"
	kstatus "sigs.k8s.io/cli-utils/pkg/kstatus/status"
	"sigs.k8s.io/yaml"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/layered"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/runs"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func decoded[T any](t *testing.T, text string) (value T) {
	t.Helper()
	must(t, yaml.UnmarshalStrict([]byte(text), &value))
	return value
}

// finish gives a resource figures whose one objective is met, missed or, for nil, unknown.
func finish(r resource.Resource, hash string, met *bool) {
	verdicts := []v1alpha1.ObjectiveStatus{{Name: "speed", Met: met}}
	if model, isModel := r.(resource.Model); isModel {
		model.Prediction().Objectives = verdicts
	}
	r.Status().Solver = &v1alpha1.SolverStatus{Converged: true}
	resource.Finish(r, hash, resource.ObjectivesCondition(verdicts))
}

func TestKstatusReadsEveryStateOfEveryKind(t *testing.T) {
	solved := func(met *bool, control string) func(resource.Resource) {
		return func(r resource.Resource) {
			finish(r, "hash", met)
			must(t, yaml.Unmarshal([]byte(control), r.Spec()))
			r.Object().SetGeneration(2)
			setSolved(r)
		}
	}
	unsolved := func(state runs.State) func(resource.Resource) {
		return func(r resource.Resource) {
			solved(new(true), "{}")(r)
			r.Object().SetGeneration(3)
			setUnsolved(r, state)
		}
	}
	edited := func(was func(resource.Resource)) func(resource.Resource) {
		return func(r resource.Resource) { was(r); r.Object().SetGeneration(4) }
	}
	const required = "requireObjectives: true"
	tests := []struct {
		name string
		set  func(resource.Resource)
		want kstatus.Status
	}{
		{"new, with the schema's default", func(r resource.Resource) { r.Status().ObservedGeneration = -1 }, kstatus.InProgressStatus},
		{"solved", solved(new(true), "{}"), kstatus.CurrentStatus},
		{"solved and suspended", solved(new(true), "suspend: true"), kstatus.CurrentStatus},
		{"missed", solved(new(false), "{}"), kstatus.CurrentStatus},
		{"met and required", solved(new(true), required), kstatus.CurrentStatus},
		{"missed and required", solved(new(false), required), kstatus.FailedStatus},
		{"unknown and required", solved(nil, required), kstatus.FailedStatus},
		{"solved, then edited", edited(solved(new(true), "{}")), kstatus.InProgressStatus},
		{"solving", unsolved(solving(&v1alpha1.SolverRun{})), kstatus.InProgressStatus},
		{"retrying", unsolved(runs.Reconciling(runs.ReasonOutOfMemory, "Again.")), kstatus.InProgressStatus},
		{"invalid", unsolved(runs.Stalled(runs.ReasonInvalidSpec, "Wrong.")), kstatus.FailedStatus},
		{"invalid, then edited", edited(unsolved(runs.Stalled(runs.ReasonInvalidSpec, "Wrong."))), kstatus.InProgressStatus},
		{"edited while suspended", unsolved(suspended()), kstatus.FailedStatus},
	}
	for _, kind := range runs.Kinds() {
		for _, test := range tests {
			r := kind.New()
			r.Object().SetGeneration(1)
			test.set(r)
			fields, err := runtime.DefaultUnstructuredConverter.ToUnstructured(r.Object())
			must(t, err)
			got, err := kstatus.Compute(&unstructured.Unstructured{Object: fields})
			if must(t, err); got.Status != test.want {
				t.Errorf("a %s that is %s reads as %s, want %s", kind.Name, test.name, got.Status, test.want)
			}
		}
	}
}

func modelWith(hash, bottleneck string, met *bool) resource.Model {
	model := layered.Kind.New().(resource.Model)
	model.Prediction().Bottleneck = &v1alpha1.Bottleneck{Kind: v1alpha1.KindTask, Name: bottleneck}
	finish(model, hash, met)
	return model
}

func TestNotices(t *testing.T) {
	in := func(state runs.State) resource.Model {
		model := modelWith("a", "db", new(true))
		setUnsolved(model, state)
		return model
	}
	met, missed, invalid := new(true), new(false), runs.Stalled(runs.ReasonInvalidSpec, "Wrong.")
	for _, test := range []struct {
		before, after resource.Resource
		want          string
	}{
		{layered.Kind.New(), modelWith("a", "db", met), "Solved"},
		{layered.Kind.New(), modelWith("a", "db", missed), "Solved ObjectivesMissed"},
		{modelWith("a", "db", missed), modelWith("b", "db", missed), "Solved"},
		{modelWith("a", "db", missed), modelWith("b", "db", nil), "Solved"},
		{modelWith("a", "db", missed), modelWith("b", "web", met), "Solved BottleneckMoved ObjectivesMet"},
		{modelWith("a", "db", met), in(solving(&v1alpha1.SolverRun{})), ""},
		{modelWith("a", "db", met), in(invalid), "InvalidSpec"},
		{in(invalid), in(invalid), ""},
	} {
		var reasons []string
		for _, n := range notices(test.before, test.after) {
			reasons = append(reasons, n.reason)
		}
		if got := strings.Join(reasons, " "); got != test.want {
			t.Errorf("got the events %q, want %q", got, test.want)
		}
	}
}

func TestHistoryKeepsTheLastTen(t *testing.T) {
	model := modelWith("", "db", nil)
	for generation, hash := range strings.Split("abcdefghijkll", "") {
		model.Object().SetGeneration(int64(generation))
		model.Prediction().History = history(model, modelWith(hash, "db", nil))
		model.Status().Solver.InputHash = hash
	}
	var generations []int64
	for _, entry := range model.Prediction().History {
		generations = append(generations, entry.Generation)
	}
	if diff := cmp.Diff([]int64{11, 10, 9, 8, 7, 6, 5, 4, 3, 2}, generations); diff != "" {
		t.Error(diff)
	}
}

func TestManualHasEveryReasonFlagAndMetric(t *testing.T) {
	var manual []byte
	for _, page := range []string{"../docs/operations.md", "../docs/conditions.md"} {
		text, err := os.ReadFile(page)
		must(t, err)
		manual = append(manual, text...)
	}
	for file, pattern := range map[string]string{
		"../internal/runs/state.go":          `Reason\w+ += "(\w+)"`,
		"../internal/resource/conditions.go": `Reason\w+ += "(\w+)"`,
		"../cmd/manager/flags.go":            `flags\.\w+\((?:&[\w.]+, )?"([a-z-]+)"`,
		"predictions.go":                     `"(lqn_\w+)"`,
		"metrics.go":                         `"(lqn_\w+)"`,
	} {
		source, err := os.ReadFile(file)
		must(t, err)
		matches := regexp.MustCompile(pattern).FindAllSubmatch(source, -1)
		if len(matches) == 0 {
			t.Errorf("%s has nothing like %s", file, pattern)
		}
		for _, match := range matches {
			if !regexp.MustCompile("`(--)?" + string(match[1]) + "`").Match(manual) {
				t.Errorf("the manual lacks %s", match[1])
			}
		}
	}
}
