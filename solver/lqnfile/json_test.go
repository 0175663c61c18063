package lqnfile_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lqn.dev/operator/solver/lqnfile"
)

func TestJSONSaysAllThatTextDoes(t *testing.T) {
	want, got := read(t, sample(t, "features.lqn"), lqnfile.Settings{}), read(t, sample(t, "features.json"), lqnfile.Settings{})
	if diff := cmp.Diff(want.Model, got.Model, sameModel); diff != "" {
		t.Errorf("(-text +JSON):\n%s", diff)
	}
	if len(got.Warnings) != len(want.Warnings) {
		t.Errorf("the warnings are %v, and for text %v", got.Warnings, want.Warnings)
	}
}

func TestAResourceInJSONIsNoLQNSFile(t *testing.T) {
	for _, text := range []string{
		`{"apiVersion": "v1", "kind": "ConfigMap", "data": {"general": {}}}`,
		`{"kind": "LayeredModel", "spec": {"processors": [], "tasks": [{"processor": "host"}]}}`,
	} {
		if lqnfile.Detect([]byte(text)) {
			t.Errorf("Detect is true for %s", text)
		}
	}
}

func TestObservationsInEachFormat(t *testing.T) {
	want := map[string]float64{"$host": 1.2, "$x": 4, "$late": 1.2, "$wait": 0.07, "$s2": 0.3}
	for format, file := range map[string]string{
		"text": sample(t, "small.lqn", "m 2", "m 2 %u $host", "m 3", "m 3 %f[95] $x $error %u2 $late", "order 2 -1", "order 2 -1 %w1 $wait", "0.25 -1", "0.25 -1 %s2 $s2"),
		"xml": sample(t, "small.lqnx", `multiplicity="2">`, `multiplicity="2"><result-observe Utilization="$host"/>`,
			`multiplicity="3">`, `multiplicity="3"><result-observe throughput="$x" phase2-utilization="$late"><result-conf-95 throughput="$error"/></result-observe>`,
			`calls-mean="2"/>`, `calls-mean="2"><result-observe waiting="$wait"/></synch-call>`,
			`"order" type="PH1PH2">`, `"order"><result-observe phase="2" service-time="$s2"/>`),
		"json": sample(t, "small.json", `"multiplicity": 2`, `"multiplicity": 2, "observe": {"utilization": "$host"}`,
			`"multiplicity": 3`, `"multiplicity": 3, "observe": {"throughput": {"mean": "$x", "conf-95": "$error"}, "phase": [{"phase": 2, "utilization": "$late"}]}`,
			`"mean-calls": 2`, `"mean-calls": 2, "observe": {"waiting": "$wait"}`, "0.25", `0.25, "observe": {"service-time": "$s2"}`),
	} {
		f := read(t, file, lqnfile.Settings{})
		if diff := cmp.Diff(want, f.Row(solved(), 0), sameModel); diff != "" {
			t.Errorf("%s (-want +got):\n%s", format, diff)
		}
		if warnings := append(f.ReportWarnings(), f.Warnings...); len(warnings) != 1 || !strings.Contains(warnings.Error(), "what $error observes") {
			t.Errorf("%s: got the warnings %v", format, warnings)
		}
	}
}

func TestSPEXSectionsInJSON(t *testing.T) {
	text := sample(t, "small.json", `"general"`, `"parameters": ["$n = array_create(10, 20) # users", "$z =", "4"], "results": ["$n", "($x * 2)"],
		"convergence": ["$z = $x"], "general"`, ": 10,", `: "$n", "observe": {"throughput": "$x"},`, `"think-time": 4`, `"think-time": "$z"`)
	file := read(t, text, lqnfile.Settings{})
	if diff := cmp.Diff([]lqnfile.Variable{{Name: "n", Value: 10, Values: []float64{10, 20}}, {Name: "z", Value: 4}}, file.Variables); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if diff := cmp.Diff(map[string]float64{"$n": 10, "($x * 2)": 4}, file.Row(solved(), 0)); diff != "" || !file.HasFeedback() {
		t.Errorf("HasFeedback is %t (-want +got):\n%s", file.HasFeedback(), diff)
	}
}

func TestCommentsBeforeJSON(t *testing.T) {
	const heading = "// a shop\n/* of two\ntasks */\n#pragma queue-size=5\n"
	file := read(t, heading+sample(t, "small.json", `"scheduling": "inf"`, `"scheduling": "inf", "multiplicity": 4`), lqnfile.Settings{})
	if diff := cmp.Diff(small(), file.Model, sameModel); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if w := file.Warnings; len(w) != 2 || w[0].At.Line != 4 || w[1].At.Line != 8 {
		t.Errorf("got the warnings %v, want them on lines 4 and 8", w)
	}
}
