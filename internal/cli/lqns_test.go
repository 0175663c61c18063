package cli

// LQNS's formats, as their users bring them.

import (
	"os"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
)

func lqnsInput(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/faults/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func solveLQNS(t *testing.T, text string, says ...string) v1alpha1.WorkloadStatus {
	t.Helper()
	solved := run(t, text, "solve", "-", "--method=analytic", "--no-diagnosis", "-o=json").expect(t, exitOK, says...)
	return decodeJSON[v1alpha1.LayeredModel](t, solved).Status.Workloads[0]
}

func TestAPragmaSetsTheScheduling(t *testing.T) {
	// Under processor sharing, a response takes the demand over the idle fraction.
	expectNear(t, "ping's response", solveLQNS(t, lqnsInput(t, "pragma-scheduling.lqn")).ResponseTimeSeconds, 0.001/(1-0.51), 1e-3)
}

func TestAnAttributeRepeatedInAPrecedence(t *testing.T) {
	user := solveLQNS(t, lqnsInput(t, "repeated-attribute.lqnx"), "line 11: host-demand-mean has no effect")
	expectNear(t, "the throughput", &user.Throughput, 1/(1+0.1+0.4), 1e-5)
}

func TestLQNSJSONFromEverySource(t *testing.T) {
	text := lqnsInput(t, "lqns-json.json")
	const model = "apiVersion: capacity.lqn.dev/v1alpha1\nkind: LayeredModel\nmetadata: {name: m}\nspec:\n  source:\n"
	block := " |\n      " + strings.ReplaceAll(text, "\n", "\n      ") + "\n"
	for source, input := range map[string]string{
		"a file":      text,
		"inline":      model + "    inline:" + block,
		"a ConfigMap": model + "    configMapKeyRef: {name: c, key: k}\n---\napiVersion: v1\nkind: ConfigMap\nmetadata: {name: c}\ndata:\n  k:" + block,
		"as YAML":     run(t, text, "convert", "-").expect(t, exitOK).stdout,
		"as XML":      run(t, text, "convert", "-", "--to=lqnx").expect(t, exitOK).stdout,
	} {
		work := solveLQNS(t, input)
		expectNear(t, source+": the throughput", &work.Throughput, 2, 1e-5)
		expectNear(t, source+": the response of M/M/1", work.ResponseTimeSeconds, 0.2/(1-0.4), 1e-5)
	}
}

func TestAListOfMultiplicitiesWithAnUnlimitedOne(t *testing.T) {
	// Whatever the threads, ten users share one exponential server: the machine repairman's queue.
	sum, term := 1.0, 1.0
	for waiting := range 10 {
		term *= float64(10-waiting) * 0.2
		sum += term
	}
	throughput := (1 - 1/sum) / 0.2
	for name, unlimited := range map[string]string{"spex-infinity.lqn": "Unlimited", "zero-multiplicity.lqn": "0"} {
		text := lqnsInput(t, name)
		run(t, text, "sweep", "-", "-o=csv").expect(t, exitOK, "\n"+unlimited+",4.908")
		run(t, text, "convert", "-").expect(t, exitOK, "path: tasks.srv.threads", "Unlimited")
		run(t, text, "convert", "-", "--set", "n="+unlimited).expect(t, exitOK, "threads: Unlimited")
		for _, input := range []string{text, run(t, text, "convert", "-").expect(t, exitOK).stdout} {
			points := decodeJSON[v1alpha1.ModelSweep](t, run(t, input, "sweep", "-", "-o=json").expect(t, exitOK)).Status.Points
			if len(points) != 3 {
				t.Fatalf("%s has %d points, want 3", name, len(points))
			}
			for _, point := range points {
				expectNear(t, name+": the throughput", point.Throughput, throughput, 0.02)
			}
		}
	}
}

func TestInfinityAmongFractions(t *testing.T) {
	text := "$most = [0.1, @infinity]\n" + strings.NewReplacer("$n = [1, 2, @infinity]", "$n = 1", "work 0.2", "work {min($most, 0.2)}").Replace(lqnsInput(t, "spex-infinity.lqn"))
	run(t, text, "sweep", "-", "-o=csv").expect(t, exitOK, "\n0.1,7.854", "\nUnlimited,4.908")
}

// sweepOfLQNS is a model that has text as its source, and a sweep of it with the lines of spec.
func sweepOfLQNS(text, spec string) string {
	const head = "apiVersion: capacity.lqn.dev/v1alpha1\nmetadata: {name: m}\nkind: "
	return head + "LayeredModel\nspec:\n  source:\n    inline: |\n      " + strings.ReplaceAll(text, "\n", "\n      ") +
		"\n---\n" + head + "ModelSweep\nspec:\n  modelRef: {name: m}\n  " + strings.ReplaceAll(spec, "\n", "\n  ") + "\n"
}

func TestAMultiplicityOfZeroIsNeverTheCheapest(t *testing.T) {
	text := lqnsInput(t, "zero-multiplicity.lqn")
	const priced = "parameters:\n- {name: size, path: $n, unitCost: 1, range: {from: 0, to: 2}}"
	for name, c := range map[string]struct {
		text, spec string
		want       float64
	}{
		"a grid":           {text, priced, 1},
		"a search":         {text, priced + "\ngoal: MinimizeCost", 1},
		"beside a field":   {text, priced + "\n- {name: cores, path: processors.ps.cores, values: [1]}", 1},
		"through another":  {"$m = 2 * $n\n" + strings.Replace(text, "m $n", "m $m", 1), priced, 1},
		"a scenario":       {text, "scenarios:\n- {name: none, set: {$n: 0}}\n- {name: one, cost: 1, set: {$n: 1}}", 1},
		"a 0 that is kept": {"$m = 0\n" + strings.NewReplacer("m $n", "m $m", "z 1", "z {1 + $n}").Replace(text), priced + "\ngoal: MinimizeCost", 0},
	} {
		status := decodeJSON[v1alpha1.ModelSweep](t, run(t, sweepOfLQNS(c.text, c.spec), "sweep", "-", "-o=json")).Status
		if status.Best == nil || *status.Best.Cost != c.want {
			t.Errorf("%s: the best point is %+v, want the one that costs %g", name, status.Best, c.want)
		}
		if len(status.Points) > 0 && !strings.Contains(status.Points[0].Error, "$n=0 makes a multiplicity 0") {
			t.Errorf("%s: the first point is %+v", name, status.Points[0])
		}
	}
}

func TestAnyVariableMayBeUnlimited(t *testing.T) {
	text := strings.Replace(lqnsInput(t, "spex-infinity.lqn"), "$n = [1, 2, @infinity]", "$n = 1", 1)
	const parameter = "parameters:\n- {name: threads, path: $n, values: [1, Unlimited]"
	run(t, sweepOfLQNS(text, parameter+"}"), "sweep", "-", "-o=wide").expect(t, exitOK, "\nUnlimited  4.908/s")
	if priced := run(t, sweepOfLQNS(text, parameter+", unitCost: 1}"), "sweep", "-"); !strings.Contains(priced.stderr, "an Unlimited value has no cost") {
		t.Errorf("got %+v", priced)
	}
	indexed := strings.Replace(text, "$n = 1", "$i = [0, 1] $pools = [1, @infinity] $n = $pools[$i]", 1) + "R 0 $i $n $X -1"
	run(t, indexed, "sweep", "-", "-o=csv").expect(t, exitOK, "\n1,Unlimited,4.908")
}
