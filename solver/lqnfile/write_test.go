package lqnfile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/internal/randmodel"
	"lqn.dev/operator/solver/lqnfile"
	"lqn.dev/operator/solver/model"
)

var writers = map[string]func(*model.Model) ([]byte, fault.List, error){"text": lqnfile.WriteText, "xml": lqnfile.WriteXML}

// roundTrip writes m in each format and checks that it reads back as want.
func roundTrip(t *testing.T, m, want *model.Model) {
	t.Helper()
	for format, write := range writers {
		text, _, err := write(m)
		if err != nil {
			t.Fatalf("%s: %v", format, err)
		}
		file := read(t, string(text), lqnfile.Settings{})
		if diff := cmp.Diff(want, file.Model, sameModel, cmpopts.AcyclicTransformer("meaning", meaning), cmpopts.IgnoreFields(model.Model{}, "Name")); diff != "" || len(file.Warnings) > 0 {
			t.Errorf("%s, with warnings %v (-want +got):\n%s\n%s", format, file.Warnings, diff, text)
		}
	}
}

// meaning drops the order of calls where there are none.
func meaning(a model.Activity) model.Activity {
	if len(a.Calls) == 0 {
		a.Order = model.Stochastic
	}
	return a
}

func TestEveryFeatureSurvivesARoundTrip(t *testing.T) {
	features := func() *model.Model { return read(t, sample(t, "features.lqn"), lqnfile.Settings{}).Model }
	roundTrip(t, features(), features())
}

func TestRandomModelsSurviveARoundTrip(t *testing.T) {
	for seed := range uint64(40) {
		options := randmodel.Options{Features: randmodel.AllFeatures}
		roundTrip(t, randmodel.New(seed, options), randmodel.New(seed, options))
	}
}

func TestWhatLQNSLacksSurvivesARoundTrip(t *testing.T) {
	for name, change := range map[string]func(m *model.Model, visit *model.Activity){
		"no processor":                         func(m *model.Model, _ *model.Activity) { m.Processors, m.Tasks[0].Processor = m.Processors[1:], "" },
		"tasks out of their processors' order": func(m *model.Model, _ *model.Activity) { m.Tasks[0], m.Tasks[1] = m.Tasks[1], m.Tasks[0] },
		"names that clash once simplified":     func(m *model.Model, _ *model.Activity) { m.Tasks[0].Name, m.Tasks[1].Name = "a-b", "a_b" },
		"names with markup": func(m *model.Model, _ *model.Activity) {
			m.Tasks[0].Name, m.Tasks[1].Name = ` <a> --> "&#`, "数据库"
		},
		"one call to any of three replicas": func(m *model.Model, visit *model.Activity) {
			m.Tasks[1].Replicas, visit.Order, visit.Calls[0].Mean = 3, model.Deterministic, 1
		},
		"a call in three requests of ten": func(_ *model.Model, visit *model.Activity) {
			visit.Order, visit.Calls[0].Mean = model.Deterministic, 0.3
		},
		"two calls to one entry with a message between": func(_ *model.Model, visit *model.Activity) {
			visit.Order, visit.Calls = model.Deterministic, []model.Call{{To: "order", Mean: 1}, {To: "order", Mean: 1, Async: true}, {To: "order", Mean: 2}}
		},
		"phases that call in opposite orders": func(m *model.Model, _ *model.Activity) {
			call, send := model.Call{To: "order", Mean: 1}, model.Call{To: "order", Mean: 1, Async: true}
			m.Tasks[0].Entries[0].Phases = []model.Activity{
				{Order: model.Deterministic, Calls: []model.Call{call, send}}, {Order: model.Deterministic, Calls: []model.Call{send, call}},
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			changed := func() *model.Model {
				m := small()
				change(m, &m.Tasks[0].Entries[0].Phases[0])
				return m
			}
			roundTrip(t, changed(), changed())
		})
	}
}

func TestAnEditOutweighsItsNote(t *testing.T) {
	m := small()
	visit := &m.Tasks[0].Entries[0].Phases[0]
	visit.Order, visit.Calls[0].Mean = model.Deterministic, 0.3
	text, warnings, err := lqnfile.WriteText(m)
	if err != nil || !strings.Contains(warnings.Error(), "will take them as stochastic") {
		t.Fatalf("got %v and the warnings %v", err, warnings)
	}
	file := read(t, strings.Replace(string(text), "order 0.3 -1", "order 0.6 -1", 1), lqnfile.Settings{})
	if got := file.Model.Tasks[0].Entries[0].Phases[0].Calls[0].Mean; got != 0.6 || !strings.Contains(file.Warnings.Error(), "no longer fits") {
		t.Errorf("got a mean of %g and the warnings %v", got, file.Warnings)
	}
}

func TestTheWriterAddsTheReplyThatLQNSNeeds(t *testing.T) {
	for links, want := range map[string]string{
		"aa -> bb; bb -> cc":        "  cc[order]\n",
		"aa -> (0.5) bb + (0.5) cc": "  bb[order];\n  cc[order]\n",
		"aa -> bb & cc":             "  bb & cc -> done;\n  done[order]\n",
		"aa -> 2 * bb; bb -> cc":    "  aa -> 2 * bb, done;\n  bb -> cc;\n  done[order]\n",
	} {
		file := sample(t, "small.lqn", "s order 0.005 0.25 -1", "A order aa") + fmt.Sprintf("A café s aa 1 s bb 1 s cc 1 : %s -1", links)
		text, _, err := lqnfile.WriteText(read(t, file, lqnfile.Settings{}).Model)
		if err != nil || !strings.HasSuffix(string(text), want+"-1\n") {
			t.Errorf("%s: got %v and\n%s", links, err, text)
		}
	}
}

// FuzzRead checks that no input panics, and that what is read can be written and read again.
func FuzzRead(f *testing.F) {
	for _, name := range []string{"small.lqn", "small.lqnx", "features.lqn", "features.json"} {
		f.Add(sample(f, name))
	}
	xml, _, err := lqnfile.WriteXML(read(f, sample(f, "features.lqn"), lqnfile.Settings{}).Model)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(xml))
	f.Add("$a = [1:3,1]\n$b = $a > 1 ? max($a, 2) : rand()\n" + sample(f, "small.lqn", "m 3", "m $a %u $u") + "R 0 $a $c = $u / $b -1 C 0 $b = $u -1")
	f.Add("#pragma task-scheduling=inf, queue-size=3\n$t = [1, @infinity]\n$b = $t[poisson(0.1)] + gamma(1, 2)\n" + sample(f, "small.lqn", "m 3", "m {ceil($b)} %f $x"))
	f.Add("# lqn: name \"task\" \"users\" \"u\"\n# lqn: phase-calls \"visit\" \"1\" \"call\" \"order\" \"2\"\n" + sample(f, "small.lqn"))
	f.Fuzz(func(t *testing.T, text string) {
		file, err := lqnfile.Read([]byte(text), lqnfile.Settings{})
		if err != nil {
			return
		}
		_, _ = file.Model.Warnings(), file.ReportWarnings() // They must not panic.
		for _, write := range writers {
			if written, _, err := write(file.Model); err == nil {
				read(t, string(written), lqnfile.Settings{})
			}
		}
	})
}

// Each of these, written plainly, is an error to LQNS 5.32.
func TestTheWriterAvoidsWhatLQNSRefuses(t *testing.T) {
	features := func(edits ...string) string { return sample(t, "features.lqn", edits...) }
	for name, c := range map[string]struct{ format, file, want, not string }{
		"a delay in a replicated task":                        {"text", features(), "y page web_delay 1", "Z page"},
		"a loop with no end":                                  {"xml", features("retry, end", "retry", "s end 0.001", ""), `<post-LOOP end="done">`, "<post-LOOP>"},
		"a name of one letter":                                {"text", sample(t, "small.lqn", "host", "h", "host", "h"), "p h_ f", "p h f"},
		"a negative priority":                                 {"text", features("urgent 3", "urgent {-3}"), "urgent 3 m 4", " -3"},
		"a deterministic call to an entry that forwards some": {"text", features("y poke page 1 -1", "y poke api 1 -1 f poke 1 -1"), `phase-calls "poke"`, "f poke"},
	} {
		text, _, err := writers[c.format](read(t, c.file, lqnfile.Settings{}).Model)
		if err != nil || !strings.Contains(string(text), c.want) || strings.Contains(string(text), c.not) {
			t.Errorf("%s: got %v, and want %q without %q in:\n%s", name, err, c.want, c.not, text)
		}
	}
}

func TestACallToATasksOwnEntryStaysAtItsReplica(t *testing.T) {
	m := read(t, sample(t, "small.lqn", "n order", "n order check", "m 3", "m 3 r 2\nO users café 2", "0.25 -1", "0.25 -1 y order check 3 -1 s check 1 -1"), lqnfile.Settings{}).Model
	if server := m.Tasks[1]; server.Entries[0].Phases[0].Calls[0].Mean != 3 || len(server.FanOuts) > 0 {
		t.Errorf("got %+v, want 3 calls and no fan-out", server)
	}
	roundTrip(t, m, m)
	if _, warnings, _ := lqnfile.WriteText(m); !strings.Contains(warnings.Error(), "which lqns refuses") {
		t.Errorf("got the warnings %v", warnings)
	}
}

// LQNS's grammar needs the end of such a loop, and has it in second place.
func TestALoopWithSeveralBranches(t *testing.T) {
	for links, want := range map[string]string{
		"aa[order] -> 2 * bb, 3 * cc, dd":       "-> 2 * bb, dd, 3 * cc",
		"aa[order] -> 2 * bb, dd, 3 * cc":       "-> 2 * bb, dd, 3 * cc",
		"aa[order] -> dd; dd -> 2 * bb, 3 * cc": "-> 2 * bb, done, 3 * cc",
	} {
		file := sample(t, "small.lqn", "s order 0.005 0.25 -1", "A order aa") + "A café s aa 1 s bb 1 s cc 1 s dd 1 : " + links + " -1"
		m := read(t, file, lqnfile.Settings{}).Model
		roundTrip(t, m, m)
		if text, _, err := lqnfile.WriteText(m); err != nil || !strings.Contains(string(text), want) {
			t.Errorf("%s: got %v, and want %q in:\n%s", links, err, want, text)
		}
	}
}
