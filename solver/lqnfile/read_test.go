package lqnfile_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/lqnfile"
	"lqn.dev/operator/solver/model"
)

var sameModel = cmp.Options{cmpopts.IgnoreTypes(fault.Place{}), cmpopts.EquateEmpty(), cmpopts.EquateApprox(1e-14, 0)}

// sample returns a file of testdata, with each pair of edits made once.
func sample(t testing.TB, name string, edits ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	text := string(data)
	for i := 0; i < len(edits); i += 2 {
		if !strings.Contains(text, edits[i]) {
			t.Fatalf("%s has no %q", name, edits[i])
		}
		text = strings.Replace(text, edits[i], edits[i+1], 1)
	}
	return text
}

func editor(t testing.TB, name string) func(edits ...string) string {
	return func(edits ...string) string { return sample(t, name, edits...) }
}

func read(t testing.TB, text string, settings lqnfile.Settings) *lqnfile.File {
	t.Helper()
	if !lqnfile.Detect([]byte(text)) {
		t.Errorf("Detect is false for:\n%s", text)
	}
	file, err := lqnfile.Read([]byte(text), settings)
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, text)
	}
	return file
}

func small() *model.Model {
	return &model.Model{
		Name:       "café",
		Processors: []model.Processor{{Name: "desks", Cores: model.Unlimited, Replicas: 1, Speed: 1}, {Name: "host", Cores: 2, Replicas: 1, Speed: 1}},
		Tasks: []model.Task{
			{Name: "users", Kind: model.Client, Processor: "desks", Threads: 10, Replicas: 1, ThinkSeconds: 4, Entries: []model.Entry{
				{Name: "visit", Phases: []model.Activity{{DemandSeconds: 0.5, CV2: 1, Calls: []model.Call{{To: "order", Mean: 2}}}}},
			}},
			{Name: "café", Processor: "host", Threads: 3, Replicas: 1, Entries: []model.Entry{
				{Name: "order", Phases: []model.Activity{{DemandSeconds: 0.005, CV2: 1}, {DemandSeconds: 0.25, CV2: 1}}},
			}},
		},
	}
}

func TestFilesAsPeopleWriteThem(t *testing.T) {
	text, xml, json := editor(t, "small.lqn"), editor(t, "small.lqnx"), editor(t, "small.json")
	files := map[string]string{
		"text":                  text(),
		"wrong counts":          text("P 2", "P 0", "T 2", "T 7", "E 2", "E"),
		"options reordered":     text("m 10 z 4", "z 4 m 10"),
		"one line":              strings.ReplaceAll(text(), "\n", " "),
		"units":                 text("0.005", "5 ms", "0.25", "250000µs", "z 4", "z 4s"),
		"exponents":             text("m 10", "m 1e1", "0.005", "5E-3"),
		"upper case":            text("host f", "host F", "users r", "users R"),
		"idle third phase":      text("0.25 -1", "0.25 0 -1"),
		"variables":             "$n = 2 * $half\n$half = 5\n" + text("m 10", "m $n", "0.25", "{1 / ($half - 1)}"),
		"saved from mail":       text() + "\n--3ba2_7067--\n",
		"a repeated call":       text("y visit", "y visit order 7 -1 y visit"),
		"comments":              "#! tool\n" + text("T 2", "T 2 # tasks -1"),
		"xml":                   xml(),
		"xml units":             xml("0.005", "5 ms"),
		"xml upper case":        xml(`"ref"`, `"REF"`, `"fcfs"`, `"Fcfs"`),
		"xml type NONE":         xml("PH1PH2", "NONE"),
		"xml multiplicity 0":    xml(`scheduling="inf"`, `multiplicity="0"`),
		"xml ASCII":             xml(`"1.0"`, `"1.0" encoding="ASCII"`),
		"xml with results":      xml("</task>", `<result-task throughput="1"/></task>`),
		"control variables":     "$solver = lqns\n$model_comment = \"a -1\"\n$block_time = 5e4\n$convergence_value = 1e-6\n" + text("1e-5", "$convergence_value"),
		"xml names in any case": xml("<lqn-model", "<LQN-Model", "</lqn-model", "</LQN-Model", "think-time", "Think-Time", "<synch-call dest", "<SYNCH-CALL DEST"),
		"xml histograms":        xml(`"2"/>`, `"2"><queue-length-distribution min="0" max="9"/></synch-call>`),
		"json":                  json(),
		"json keys in any case": json(`"processor"`, `"Processor"`, "think-time", "THINK-TIME", `"ref"`, `"REF"`),
		"json values as text":   json("0.005", `"5 ms"`, ": 10", `: "2 * 5"`, `"phase": 2`, `"phase": "2"`),
		"json from LQNS 5.32":   json(`  "general"`, "\"header\": {}\n\"parameters\": [\"$a = 5\", \"$n = (a * 2)\"],,\n\"general\"", ": 10", `: "$n"`),
		"xml from Eclipse": strings.NewReplacer("lqn-model", "LqnModelType", "think-time", "thinkTime", "entry-phase-activities", "entryPhaseActivities",
			"host-demand-mean", "hostDemandMean", "synch-call", "synchCall", "calls-mean", "callsMean").Replace(xml()),
	}
	for name, clean := range map[string]string{"text": text(), "xml": xml(), "json": json()} {
		files[name+" CRLF and tabs"] = strings.NewReplacer("\n", " \r\n", "  ", "\t").Replace(clean)
		files[name+" with no final newline"] = strings.TrimSpace(clean)
		for label, saved := range map[string]encoding.Encoding{
			" BOM": unicode.UTF8BOM, " Windows-1252": charmap.Windows1252, " UTF-16": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		} {
			var err error
			if files[name+label], err = saved.NewEncoder().String(clean); err != nil {
				t.Fatal(err)
			}
		}
	}
	for name, file := range files {
		t.Run(name, func(t *testing.T) {
			if diff := cmp.Diff(small(), read(t, file, lqnfile.Settings{}).Model, sameModel); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
		})
	}
}

func TestFaultsNameTheLineAndTheCause(t *testing.T) {
	text, xml, json := editor(t, "small.lqn"), editor(t, "small.lqnx"), editor(t, "small.json")
	for want, file := range map[string]string{
		`line 12: entry "ordre" is not declared; did you mean "order"?`:                                                      text("visit order", "visit ordre"),
		`line 8: processor "hots" is not declared`:                                                                           text("-1 host", "-1 hots"),
		`line 13: "0,005" has a comma`:                                                                                       text("0.005", "0,005"),
		`line 13: "1,5ms" has a comma`:                                                                                       text("0.005", "1,5ms"),
		`line 14: the variability is -2`:                                                                                     text("0.25 -1", "0.25 -1\nc order -2 -1"),
		`line 13: the number "1e999" is out of range`:                                                                        text("0.005", "1e999"),
		`line 11: the list of values, one for each phase, must end with -1`:                                                  text("0.5 -1", "0.5"),
		`line 13: an entry has at most 3 phases`:                                                                             text("0.25", "1 2 3"),
		`line 8: the task's multiplicity is 2.5; it must be a whole number`:                                                  text("m 3", "m 2.5"),
		`line 8: entry "order" has no work`:                                                                                  text("s order 0.005 0.25 -1", ""),
		`line 7: $n has no value: define it, or set it as in --set n=1`:                                                      text("m 10", "m $n"),
		`line 1: $a is defined in terms of itself`:                                                                           "$a = $a + 1\n" + text(),
		`line 1: the expression is nested deeper than the limit`:                                                             "$a = " + strings.Repeat("(", 10_000) + text(),
		`line 1: with $a, the file's ranges have more values than the limit`:                                                 "$a = [1:1e12,1]\n" + text(),
		`line 12: the calls to "order" are deterministic, so their number must be whole`:                                     text("order 2 -1", "order 1.5 -1 f visit 1 -1"),
		`line 9: the 1 replicas of "users" times the fan-out of 2 must equal the 2 replicas of "café" times the fan-in of 3`: text("m 3", "r 2\nI users café 3 O users café 2"),
		`line 4: <task> has no attribute "multiplicty"; did you mean "multiplicity"?`:                                        xml("multiplicity", "multiplicty"),
		`line 18: host-demand-mean="0,005": "0,005" has a comma`:                                                             xml("0.005", "0,005"),
		`line 14: scheduling="lifo" is not supported on <processor>`:                                                         xml("fcfs", "lifo"),
		`line 25: this is not well-formed XML: the file ends inside the <lqn-model> of line 2`:                               xml("</lqn-model>", ""),
		`line 1: the index is 2, and the list has values at the whole numbers from 0 to 1`:                                   "$a = [1, 2] $b = $a[2]\n" + text(),
		`line 1: only a list or a range can have an index`:                                                                   "$a = 1 $b = $a[0]\n" + text(),
		`line 1: $a is not a finite number`:                                                                                  "$a = 1 / 0\n" + text("m 3", "m $a"),
		`line 1: $b is not a finite number`:                                                                                  "$b = gamma(1, 0) + poisson(@infinity)\n" + text(),
		`line 1: there is no function sqr; did you mean "sqrt"?`:                                                             "$a = sqr(2)\n" + text(),
		`line 9: $a holds text`:                                                                                              "$a = \"many\"\n" + text("m 3", "m $a"),
		`line 5: the probabilities of the entries of "users" add up to 0.4`:                                                  xml(`"visit"`, `"visit" prob="0.4"`),
		`line 4: <task> has the attribute multiplicity twice`:                                                                xml(`"10"`, `"10" multiplicity="11"`),
		`line 5: the "task" object has no key "multiplicty"; did you mean "multiplicity"?`:                                   json("multiplicity", "multiplicty"),
		`line 5: in the "task" object, "think-time" must be a single value`:                                                  json(": 4", ": [4]"),
		`line 11: this is not valid JSON`:                                                                                    json(`"fcfs",`, `"fcfs"`),
		`line 2: the JSON is beyond the limits`:                                                                              json(`"café"`, strings.Repeat("[", 200)+strings.Repeat("]", 200)),
		`line 6: LQNS 5.32 writes true in place of a lock's role`:                                                            json(`"visit",`, `"visit", "semaphore": true,`),
		`line 3: the XML is beyond the limits`:                                                                               xml("<processor", strings.Repeat("<a>", 200)+"<processor"),
		`line 4: the LQX program is not run, so these variables need values: $n`:                                             xml(`"10"`, `"$n"`, "</lqn-model>", "<lqx>for ($n = 1; $n != 5; $n += 1) { solve(); }</lqx></lqn-model>"),
	} {
		t.Run(want, func(t *testing.T) {
			_, err := lqnfile.Read([]byte(file), lqnfile.Settings{})
			var faults fault.List
			if !errors.As(err, &faults) || !strings.HasPrefix(faults[0].String(), want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

func TestFiguresForOneReplicaBecomeTotals(t *testing.T) {
	m := read(t, sample(t, "features.lqn"), lqnfile.Settings{}).Model
	users, web := m.Tasks[0], m.Tasks[2]
	if got := users.Entries[0].Phases[1].Calls[0].Mean; got != 3 {
		t.Errorf("1.5 calls to each of 2 replicas are %g in all, want 3", got)
	}
	if diff := cmp.Diff([]model.FanOut{{Task: "web", Replicas: 2}}, users.FanOuts, sameModel); diff != "" {
		t.Errorf("fan-outs (-want +got):\n%s", diff)
	}
	if got := web.Entries[1].ArrivalsPerSecond; got != 6 {
		t.Errorf("3 arrivals a second at each of 2 replicas are %g in all, want 6", got)
	}
}

func TestTheFilesUnitOfTime(t *testing.T) {
	m := read(t, sample(t, "small.lqn", "0.25 -1", "2s -1 a order 0.5"), lqnfile.Settings{SecondsPerUnit: 0.001}).Model
	order := m.Tasks[1].Entries[0]
	got := []float64{m.Tasks[0].ThinkSeconds, order.Phases[0].DemandSeconds, order.Phases[1].DemandSeconds, order.ArrivalsPerSecond}
	if diff := cmp.Diff([]float64{0.004, 0.000005, 2, 500}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestLeftoversAreNamed(t *testing.T) {
	for want, file := range map[string]string{
		`no entry of task "app" leads to activity "old"`:     sample(t, "features.lqn", "s end", "s old 1 s end"),
		`no activity replies to entry "plan"`:                sample(t, "features.lqn", "[plan]", ""),
		`no fan-out is given from "users" to the 3 replicas`: sample(t, "small.lqn", "m 3", "r 3"),
		`entry "order" has several activities in one phase`:  sample(t, "small.lqnx", `phase="2"`, `phase="1"`),
		`the LQX program is not run`:                         sample(t, "small.lqnx", `"10"`, `"$n"`, "</lqn-model>", "<lqx>$n = 10; solve();</lqx></lqn-model>"),
	} {
		if got := read(t, file, lqnfile.Settings{}).Warnings.Error(); !strings.Contains(got, want) {
			t.Errorf("the warnings are %q, want %q", got, want)
		}
	}
}
