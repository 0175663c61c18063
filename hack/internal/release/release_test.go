package release

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func decoded(t *testing.T, text string) (value any) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatal(err)
	}
	return value
}

func TestLost(t *testing.T) {
	const stored = `{"a": 1, "list": [{"b": "2"}], "none": null}`
	for kept, want := range map[string][]string{
		`{"a": 1, "list": [{"b": "2", "new": 3}]}`: nil,
		`{"list": [{}]}`:                 {".a is lost", ".list[0].b is lost"},
		`{"a": 1, "list": []}`:           {".list had 1 items, and has 0"},
		`{"a": 1.5, "list": [{"b": 2}]}`: {".a was 1, and is 1.5", `.list[0].b was "2", and is 2`},
	} {
		if diff := cmp.Diff(want, Lost("", decoded(t, stored), decoded(t, kept))); diff != "" {
			t.Errorf("%s:\n%s", kept, diff)
		}
	}
}

func TestKeysCanOnlyGrow(t *testing.T) {
	released, current := Facts{}, Facts{}
	released.AddKeys("", decoded(t, `{"tasks": [{"name": "a"}, {"wait": 1}]}`))
	current.AddKeys("", decoded(t, `{"tasks": [{"name": "b", "delay": 1}]}`))
	if diff := cmp.Diff([]string{".tasks[].wait"}, released.Without(current)); diff != "" {
		t.Error(diff)
	}
}

func TestMetricsCanOnlyGrow(t *testing.T) {
	read := func(text string) Facts {
		facts, err := metricFacts(strings.NewReader(text))
		if err != nil {
			t.Fatal(err)
		}
		return facts
	}
	released := read("# TYPE lqn_a counter\nlqn_a{kind=\"x\"} 1\n# TYPE lqn_b gauge\nlqn_b 1\ngo_threads 3\n")
	current := read("# TYPE lqn_a counter\nlqn_a{sort=\"x\"} 1\n# TYPE lqn_c gauge\nlqn_c 1\n")
	if diff := cmp.Diff([]string{"metric: lqn_a has the label kind", "metric: lqn_b is a gauge"}, released.Without(current)); diff != "" {
		t.Error(diff)
	}
}
