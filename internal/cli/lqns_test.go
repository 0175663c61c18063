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
