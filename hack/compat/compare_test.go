package main

// The comparisons notice what is taken away, and let things be added.

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"sigs.k8s.io/yaml"

	"lqn.dev/operator/hack/internal/release"
)

func TestCRDsCanOnlyGrow(t *testing.T) {
	const released = `
metadata: {name: models}
spec:
  names: {kind: Model, shortNames: [m]}
  versions:
  - name: v1
    served: true
    schema:
      openAPIV3Schema:
        required: [tasks]
        properties:
          method: {type: string, enum: [Auto, Exact], default: Auto}
          labels: {additionalProperties: {type: string, maxLength: 63}}
          tasks: {items: {properties: {threads: {type: integer, minimum: 1}, name: {pattern: a}}}}
`
	const task = "v1 Model.tasks[]"
	for _, test := range []struct{ from, to, want string }{
		{"name: {pattern: a}", "name: {}, cores: {minimum: 1, required: [x]}", ""},
		{"[Auto, Exact]", "[Auto, Exact, Fluid]", ""},
		{"enum: [Auto, Exact],", "", ""},
		{"minimum: 1", "minimum: 0, exclusiveMinimum: true", ""},
		{"maxLength: 63", "maxLength: 253", ""},
		{"required: [tasks]", "", ""},
		{"pattern: a", "pattern: reviewed", ""},
		{"threads:", "workers:", task + ".threads is gone"},
		{"type: integer", "type: string", task + `.threads has the type "string", and had "integer"`},
		{"[Auto, Exact]", "[Auto]", `v1 Model.method lost the enum value "Exact"`},
		{"default: Auto", "default: Exact", `v1 Model.method has the default "Exact", and had "Auto"`},
		{"minimum: 1", "minimum: 1, default: 2", task + ".threads has the default 2, and had null"},
		{"[tasks]", "[tasks, method]", "v1 Model.method is newly required"},
		{"minimum: 1", "minimum: 2", task + ".threads has a tighter minimum"},
		{"minimum: 1", "minimum: 1, exclusiveMinimum: true", task + ".threads has a tighter exclusiveMinimum"},
		{"minimum: 1", "minimum: 1, maximum: 9", task + ".threads has a tighter maximum"},
		{"maxLength: 63", "maxLength: 62", "v1 Model.labels.* has a tighter maxLength"},
		{"pattern: a", "enum: [a]", task + ".name has a tighter enum"},
		{"pattern: a", "pattern: b", task + `.name has the new pattern "b"`},
		{"pattern: a", "x-kubernetes-validations: [{rule: r}]", task + `.name has the new rule "r"`},
		{"shortNames: [m]", "", "Model lost the short name m"},
		{"served: true", "served: false", "v1 Model is not served"},
		{"kind: Model", "kind: Network", "Model is gone"},
	} {
		var was, is crd
		must(t, yaml.UnmarshalStrict([]byte(released), &was))
		must(t, yaml.UnmarshalStrict([]byte(strings.Replace(released, test.from, test.to, 1)), &is))
		c := crdComparison{reviewed: release.Facts{"crd: " + task + `.name has the new pattern "reviewed"`: true}}
		c.compareCRD(was, []crd{is})
		if got := strings.TrimPrefix(strings.Join(c.breaks, "\n"), "crd: "); got != test.want {
			t.Errorf("from %q to %q: got %q, want %q", test.from, test.to, got, test.want)
		}
	}
}

func TestFlagsCanOnlyGrow(t *testing.T) {
	released, current := release.Facts{}, release.Facts{}
	subcommands := addHelp(released, "lqn", `Available Commands:
  solve       Predict
  version     Print the version

Flags:
      --check                 fit nothing
  -o, --output table|json     the form (default table)
      --seed NUMBER           the NUMBER that starts it
`)
	addHelp(current, "lqn", `Flags:
      --check WHAT            fit nothing
      --output table|yaml     the form (default yaml)
  -s, --seed N                the N that starts it
`)
	if diff := cmp.Diff([]string{"lqn solve", "lqn version"}, subcommands); diff != "" {
		t.Error(diff)
	}
	want := []string{"flag: lqn --check is a switch", "flag: lqn --output defaults to table", "flag: lqn --output is also -o", "flag: lqn --output takes json"}
	if diff := cmp.Diff(want, released.Without(current)); diff != "" {
		t.Error(diff)
	}
}

func TestGoNamesAreSeenThroughAliases(t *testing.T) {
	var root string
	names := func(files map[string]string) release.Facts {
		root = t.TempDir()
		facts := release.Facts{}
		files["go.mod"] = "module lqn.dev/operator\ngo 1.26\n"
		for name, text := range files {
			must(t, os.MkdirAll(filepath.Dir(filepath.Join(root, name)), 0o700))
			must(t, os.WriteFile(filepath.Join(root, name), []byte(text), 0o600))
		}
		must(t, addGoNames(t.Context(), facts, root))
		return facts
	}
	released := names(map[string]string{
		"api/a.go":             "package api\nconst Gone, hidden = 1, 2\ntype Task struct{ Name, Lost string }\nfunc (*Task) Run() {}\nfunc (Task) Stop() {}",
		"solver/internal/a.go": "package internal\nconst Private = 1",
	})
	current := names(map[string]string{
		"api/a.go":    "package api\nimport \"lqn.dev/operator/solver\"\ntype Task = solver.Task",
		"solver/a.go": "package solver\ntype Task struct{ Name, Added string }\nfunc (*Task) Run() {}",
	})
	if diff := cmp.Diff([]string{"go: api.Gone", "go: api.Task.Lost", "go: api.Task.Stop"}, released.Without(current)); diff != "" {
		t.Error(diff)
	}

	packages, err := loadPublic(t.Context(), root)
	must(t, err)
	for change, want := range map[string]bool{
		"Task: changed from Task to lqn.dev/operator/solver.Task":                                true,
		"Run: changed from func(...*Task) error to func(...*Task) error":                         true,
		"Plan.Tasks: changed from []lqn.dev/operator/api.Task to []lqn.dev/operator/solver.Task": true,
		"Run: changed from func(Task) to func(Task, int)":                                        false,
		"Plan: changed from Plan to lqn.dev/operator/solver.Plan":                                false,
		"Plan.Size: changed from Size to Size":                                                   false,
		"Task: removed":                                                                          false,
	} {
		if got := aliasesIn(packages).explain(module+"api", change); got != want {
			t.Errorf("%s: explained by a move is %t, want %t", change, got, want)
		}
	}
}
