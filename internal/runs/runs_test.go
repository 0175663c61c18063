package runs

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"k8s.io/apimachinery/pkg/api/equality"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/yaml"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/layered"
	"lqn.dev/operator/internal/naming"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/sweep"
	"lqn.dev/operator/solver/fault"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// queue is M/M/1 with a service time of 0.1 s, so its response time is 1/(10 - rate).
func queue(t *testing.T, rate int) resource.Model {
	m := layered.Kind.New().(resource.Model)
	must(t, yaml.UnmarshalStrict(fmt.Appendf(nil, `{metadata: {name: queue, uid: q}, spec: {solver: {method: Analytic},
  tasks: [{name: server, entries: [{name: job, arrivalRate: %d/s, delay: 100ms}]}]}}`, rate), m.Object()))
	return m
}

func rates(t *testing.T) Input {
	var object v1alpha1.ModelSweep
	must(t, yaml.UnmarshalStrict([]byte(`{metadata: {name: rates, uid: r}, spec: {modelRef: {name: queue},
  parameters: [{path: load, range: {from: 1, to: 8, step: 1}}]}}`), &object))
	return Input{Sweep: sweep.Wrap(&object), Model: queue(t, 1)}
}

// solvedRuns does what the manager and its workers do, and returns the run and then its shards.
func solvedRuns(t *testing.T, in Input, shards int) []v1alpha1.SolverRun {
	owner := in.Subject().Object()
	hash, err := in.Hash()
	must(t, err)
	run := v1alpha1.SolverRun{TypeMeta: resource.TypeMeta("SolverRun")}
	run.Name, run.Labels, run.Spec.InputHash = naming.Run(owner, hash), naming.Labels(owner), hash
	SetState(&run, Solved(), time.Now())
	all := []v1alpha1.SolverRun{run}
	all[0].Spec.Input, err = in.Pack()
	must(t, err)
	if in.sharded() {
		all[0].Spec.ShardPoints = make([]int32, shards)
	}
	for shard := range shards {
		unpacked, err := InputOf(&all[0])
		must(t, err)
		must(t, unpacked.CheckVersion(&run))
		if run.Name = in.ResultName(all[0].Name, shard); run.Name != all[0].Name {
			all = append(all, run)
		}
		all[len(all)-1].Status.Result, err = unpacked.Solve(t.Context(), shard)
		must(t, err)
	}
	return all
}

func listing(t *testing.T, all ...v1alpha1.SolverRun) []byte {
	text, err := json.Marshal(map[string]any{"kind": "List", "items": all})
	must(t, err)
	return text
}

func readOne(t *testing.T, text []byte) Stored {
	t.Helper()
	stored, err := Read(text)
	if err != nil || len(stored) != 1 {
		t.Fatalf("read %d results, and %v", len(stored), err)
	}
	return stored[0]
}

func TestStoredModel(t *testing.T) {
	solved, pending := solvedRuns(t, Input{Model: queue(t, 5)}, 1)[0], solvedRuns(t, Input{Model: queue(t, 6)}, 0)[0]
	SetState(&pending, Reconciling(ReasonQueued, "Waiting."), time.Now())
	alone, err := yaml.Marshal(solved)
	must(t, err)
	for outdated, text := range map[bool][]byte{false: alone, true: listing(t, pending, solved)} {
		stored := readOne(t, text)
		must(t, stored.Restore())
		if got := *stored.Model.Prediction().ResponseTimeSeconds; math.Abs(got-0.2) > 1e-5 || stored.Outdated != outdated || !stored.Applies() {
			t.Errorf("got %g s, outdated %t; want 0.2 s, outdated %t", got, stored.Outdated, outdated)
		}
		must(t, stored.Model.ScaleLoad(1.5))
		if stored.Applies() {
			t.Error("the result still applies to a changed model")
		}
	}
	if _, err := Read(listing(t, pending)); err == nil || !strings.Contains(err.Error(), "has no result. Waiting.") {
		t.Errorf("a run with no result gives %v", err)
	}
}

func TestStoredSweep(t *testing.T) {
	all := solvedRuns(t, rates(t), 4)
	points, err := readOne(t, listing(t, all...)).Points()
	if err != nil || len(points) != 8 {
		t.Fatalf("got %d points, and %v", len(points), err)
	}
	for i, point := range points {
		if want := 1 / float64(9-i); math.Abs(*point.ResponseTimeSeconds/want-1) > 1e-4 {
			t.Errorf("point %d has %g s, want %g s", i, *point.ResponseTimeSeconds, want)
		}
	}
	const hint = "-l capacity.lqn.dev/owner=rates"
	if err := readOne(t, listing(t, all[:3]...)).Restore(); err == nil || !strings.Contains(err.Error(), hint) {
		t.Errorf("a missing shard gives %v", err)
	}
	if _, err := Read(listing(t, all[1:]...)); err == nil || !strings.Contains(err.Error(), hint) {
		t.Errorf("shards alone give %v", err)
	}
}

func TestWholeSweepHasTheStatusOfAShardedOne(t *testing.T) {
	in := rates(t)
	in.Whole = true
	whole, sharded := readOne(t, listing(t, solvedRuns(t, in, 1)...)), readOne(t, listing(t, solvedRuns(t, rates(t), 4)...))
	must(t, whole.Restore())
	must(t, sharded.Restore())
	got, want := whole.Sweep.Typed().Status, sharded.Sweep.Typed().Status
	if len(got.Points) != 8 || !equality.Semantic.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestReadPassesOverOtherText(t *testing.T) {
	for _, text := range []string{"", "kind: LayeredModel", "# SolverRun\nkind: LayeredModel", `{"items": [{"kind": "SolverRun"}, {"kind": "Job"}]}`, "SolverRun: ["} {
		if stored, err := Read([]byte(text)); stored != nil || err != nil {
			t.Errorf("%q gives %v and %v", text, stored, err)
		}
	}
}

func crowded(t *testing.T, tasks int) (resource.Model, *v1alpha1.LayeredModelStatus) {
	m, random := queue(t, 1), rand.New(rand.NewPCG(1, 1))
	status := &m.Object().(*v1alpha1.LayeredModel).Status
	status.Solver, status.Conditions = &v1alpha1.SolverStatus{}, []metav1.Condition{{Type: "Ready"}}
	status.Bottleneck = &v1alpha1.Bottleneck{}
	for i := range tasks {
		name := fmt.Sprintf("%x", random.Uint64())
		status.Tasks = append(status.Tasks, v1alpha1.TaskStatus{Name: name, Utilization: new(float64(i) / float64(tasks))})
		status.Objectives = append(status.Objectives, v1alpha1.ObjectiveStatus{Name: name, Met: new(i < tasks-1)})
		status.Bottleneck.HoldsUp = append(status.Bottleneck.HoldsUp, name)
	}
	return m, status
}

func TestCut(t *testing.T) {
	for _, limit := range []int{4 << 10, 16 << 10, 100 << 10} {
		m, status := crowded(t, 1000)
		Cut(m, limit, "See the run.")
		if size := jsonSize(status); size > limit || size < limit/3 {
			t.Errorf("cut to %d bytes for a limit of %d", size, limit)
		}
		if *status.Tasks[len(status.Tasks)-1].Utilization != 0.999 || *status.Objectives[len(status.Objectives)-1].Met || len(status.Conditions) != 1 {
			t.Error("the busiest task, the missed objective or the condition is gone")
		}
		if want := fmt.Sprintf("tasks has %d of 1000. See the run.", len(status.Tasks)); !strings.HasSuffix(status.Truncated, want) {
			t.Errorf("truncated is %q, want it to end in %q", status.Truncated, want)
		}
	}
	m, status := crowded(t, 10)
	if Cut(m, jsonSize(status), ""); status.Truncated != "" || len(status.Tasks) != 10 {
		t.Errorf("a status that fits was cut: %s", status.Truncated)
	}
}

func TestResultTooLargeForARunIsCut(t *testing.T) {
	m, status := crowded(t, 25000)
	packed, err := packStatus(m)
	if err != nil || len(packed) > MaxResultBytes || !strings.Contains(status.Truncated, "too large for a SolverRun") {
		t.Errorf("got %d bytes, %v, and the note %q", len(packed), err, status.Truncated)
	}
}

func TestMessagesAreBounded(t *testing.T) {
	var many, long fault.List
	for i := range 1000 {
		many.Addf(fault.Place{Path: "spec.tasks"}.Item(i), "wrong")
	}
	long.Add(fault.Fault{Message: strings.Repeat("€", 20000)})
	for ending, err := range map[string]error{"spec.tasks[19]: wrong\nand 980 more, which lqn validate lists": many, "€…": long} {
		state := Rejected(err)
		if state.Reason != ReasonInvalidSpec || len(state.Message) > maxMessageBytes || !utf8.ValidString(state.Message) || !strings.HasSuffix(state.Message, ending) {
			t.Errorf("got %+v, want it to end in %q", state, ending)
		}
	}
}
