package cli

import (
	"fmt"
	"strings"
	"testing"
)

func TestAliasesPastTheLimitGiveOneLine(t *testing.T) {
	o := run(t, "", "validate", "testdata/faults/alias-limit.yaml").expect(t, exitFailed, "alias-limit.yaml:1: ", "limit of 3000000 values")
	if strings.Count(o.stderr, "\n") != 1 || strings.Contains(o.stderr, "spec.source") {
		t.Errorf("want one line that does not name spec.source, got:\n%.500s", o.stderr)
	}
}

func TestOneSlipGivesOneFault(t *testing.T) {
	const valid = `apiVersion: capacity.lqn.dev/v1alpha1
kind: LayeredModel
metadata: {name: m}
spec:
  tasks:
    - {name: users, clients: 5, thinkTime: 0s, entries: [{name: visit, calls: [{to: query}]}]}
    - {name: db, entries: [{name: query, delay: 1ms}]}
  objectives: [{task: db, maxUtilization: 0.5}]
---
apiVersion: capacity.lqn.dev/v1alpha1
kind: ModelSweep
metadata: {name: s}
spec: {modelRef: {name: m}, parameters: [{path: load, values: [1, 2]}]}
`
	run(t, valid, "validate", "-").expect(t, exitOK)
	model, _, _ := strings.Cut(valid, "---")
	for _, test := range []struct{ text, old, slip, says string }{
		{valid, "clients: 5", "clients: many", "not a whole number"},
		{valid, "clients: 5", "client: 5", `did you mean "clients"`},
		{valid, "name: query", "nmae: query", `did you mean "name"`},
		{valid, "db, entries", "db, entires", `did you mean "entries"`},
		{valid, "[{name: query, delay: 1ms}]", "{name: query, delay: 1ms}", "where a list"},
		{valid, "[{name: query, delay: 1ms}]", "query", "where a list"},
		{valid, "0.5}", "half}", "not a finite number"},
		{valid, "metadata: {name: m}", "metadata: {name: m}\n<<: 3", "found a single value"},
		{valid, "spec:\n", "spec: &s\n  <<: [*s, *s]\n", "nested deeper"},
		{model, "delay: 1ms", "delay: soon", "spec.tasks[1].entries[0].delay"},
	} {
		o := run(t, strings.Replace(test.text, test.old, test.slip, 1), "validate", "-").expect(t, exitFailed, test.says)
		if strings.Count(o.stderr, "\n") != 1 || strings.Contains(o.stderr, "spec.source") {
			t.Errorf("%s: want one fault, got:\n%s", test.slip, o.stderr)
		}
	}
	// A fault that does not follow from the slip is still reported with it.
	run(t, strings.NewReplacer("db, entries", "db, entires", "to: query", "to: qeury").Replace(valid), "validate", "-").
		expect(t, exitFailed, `"entires"`, `"qeury" is not declared`)
}

func TestReadingCountsTheFaultsThatItDoesNotList(t *testing.T) {
	var text strings.Builder
	text.WriteString("apiVersion: capacity.lqn.dev/v1alpha1\nkind: LayeredModel\nspec:\n  tasks:\n")
	for i := range 300 {
		fmt.Fprintf(&text, "    - {name: t%d, colour: red, entries: [{name: e%d, calls: [{to: e299}]}]}\n", i, i)
	}
	o := run(t, text.String(), "validate", "-").expect(t, exitFailed, ":104: spec.tasks[99].colour: ", "and 200 more, not listed")
	if lines := strings.Count(o.stderr, "\n"); lines != 101 {
		t.Errorf("%d lines, want 100 unknown fields and a count of the rest", lines)
	}
}
