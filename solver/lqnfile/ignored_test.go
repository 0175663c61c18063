package lqnfile_test

// Nothing that could change the answer is ignored: it is applied, or named with its line.

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lqn.dev/operator/solver/lqnfile"
	"lqn.dev/operator/solver/model"
)

// withPragma gives the small model in each format, with one core and one thread, and a pragma on line 2.
func withPragma(t *testing.T, name, value string) map[string]string {
	t.Helper()
	return map[string]string{
		"text": fmt.Sprintf("\n#pragma mva=schweitzer, %s = %s\n", name, value) + sample(t, "small.lqn", " m 2", "", " m 3", ""),
		"xml": sample(t, "small.lqnx", `"café">`, fmt.Sprintf(`"café"><solver-params it_limit="9"><pragma param=%q value=%q/></solver-params>`, name, value),
			` multiplicity="2"`, "", ` multiplicity="3"`, ""),
		"json": sample(t, "small.json", `"café"}`, fmt.Sprintf(`"café", "pragma": {%q: %q}}`, name, value), `"multiplicity": 2,`, "", `"multiplicity": 3,`, ""),
	}
}

func TestPragmas(t *testing.T) {
	for setting, c := range map[string]struct {
		change  func(host *model.Processor, server *model.Task)
		warning string
	}{
		"processor-scheduling=ps":         {change: func(p *model.Processor, _ *model.Task) { p.Scheduling = model.ProcessorSharing }},
		"Processor-Scheduling=PPR":        {change: func(p *model.Processor, _ *model.Task) { p.Scheduling = model.Preemptive }},
		"processor-scheduling=inf":        {change: func(p *model.Processor, _ *model.Task) { p.Cores = model.Unlimited }},
		"task-scheduling=hol":             {change: func(_ *model.Processor, t *model.Task) { t.QueueOrder = model.ByPriority }},
		"task-scheduling=inf":             {change: func(_ *model.Processor, t *model.Task) { t.Threads = model.Unlimited }},
		"force-infinite=fixed-rate":       {func(_ *model.Processor, t *model.Task) { t.Threads = model.Unlimited }, "gives unlimited threads to 1 of"},
		"force-infinite=multiservers":     {},
		"processor-scheduling=default":    {},
		"variance=none":                   {},
		"seed-value=7":                    {},
		"reschedule-on-async-send=false":  {},
		"reschedule-on-async-send=":       {warning: "is not applied"},
		"processor-scheduling=lottery":    {warning: "is not applied: its values are"},
		"task-scheduling=rand":            {warning: "is not applied"},
		"queue-size=5":                    {warning: "is not applied"},
		"force-random-queueing=yes":       {warning: "is not applied"},
		"scheduling-model=custom-natural": {warning: "is not applied"},
		"quorum-reply=true":               {warning: "is not applied"},
		"quorum-delayed-calls=abort-all":  {warning: "is not applied"},
		"spex-convergence=soon":           {warning: "is not applied"},
		"procesor-scheduling=ps":          {warning: `is unknown, and has no effect; did you mean "processor-scheduling"?`},
	} {
		want := small()
		want.Processors[1].Cores, want.Tasks[1].Threads = 1, 1
		if c.change != nil {
			c.change(&want.Processors[1], &want.Tasks[1])
		}
		name, value, _ := strings.Cut(setting, "=")
		for format, text := range withPragma(t, name, value) {
			file := read(t, text, lqnfile.Settings{})
			if diff := cmp.Diff(want, file.Model, sameModel); diff != "" {
				t.Errorf("%s in %s (-want +got):\n%s", setting, format, diff)
			}
			got := file.Warnings.Error()
			if (got == "") != (c.warning == "") || got != "" && (!strings.HasPrefix(got, "line 2: ") || !strings.Contains(got, c.warning)) {
				t.Errorf("%s in %s: the warnings are %q, want %q", setting, format, got, c.warning)
			}
		}
	}
}

func TestWhatHasNoEffectIsNamed(t *testing.T) {
	text, xml, json := editor(t, "small.lqn"), editor(t, "small.lqnx"), editor(t, "small.json")
	for want, file := range map[string]string{
		`line 1: as in lqns, the pragma "processor-scheduling=ps" is applied only to processors with one core, and so not to "host"`: "#pragma processor-scheduling=ps\n" + text(),
		`line 2: the pragma "task-scheduling=default" replaces the one on line 1`:                                                    "#pragma task-scheduling=inf\n#pragma task-scheduling=default\n" + text(),

		`line 1: the options in $solver are not applied`:            "$solver = lqns -Pforce-infinite\n" + text(),
		`line 1: $coefficient_of_variation was a control variable`:  "$coefficient_of_variation = 2\n" + text(),
		`line 8: this number of copies replaces the one on line 8`:  text("m 3", "i m 3"),
		`line 3: the processor's multiplicity has no effect`:        text("desks i", "desks i m 4"),
		`line 14: as in LQNS, the 0 here does not replace`:          text("0.25 -1", "0.25 -1\ns order 0 -1"),
		`line 13: as in LQNS, the 0 here does not replace`:          text("order 2 -1", "order 2 -1\ny visit order 0 -1"),
		`line 6: group "gold" has no effect`:                        text("T 2", "U 1 g gold 0.5 host -1 T 2", "m 3", "m 3 g gold"),
		`line 15: <task> has the attribute multiplicity twice`:      xml(`multiplicity="3"`, `multiplicity="3" Multiplicity="9"`),
		`line 15: T or initially has no effect`:                     xml(`multiplicity="3"`, `multiplicity="3" initially="2"`),
		`line 15: the attribute "replication" of <task> has a pre`:  xml(`multiplicity="3"`, `multiplicity="3" x:replication="2"`),
		`line 15: scheduling="lcfs" is not supported on <task>, so`: xml(`multiplicity="3"`, `multiplicity="3" scheduling="lcfs"`),
		`line 15: the text "replication=\"2\">" in <task> has no`:   xml(`multiplicity="3">`, `multiplicity="3"> replication="2">`),
		`line 16: prob has no effect`:                               xml(`"order" type`, `"order" prob="1" type`),
		`line 18: call-order="LIST" needs a <call-list>`:            xml(`phase="1" host-demand-mean="0.005"`, `phase="1" host-demand-mean="0.005" call-order="LIST"`),
		`line 3: the values in <run-control> are not swept`:         xml("<processor", "<run-control><para><value>1</value></para></run-control><processor"),
		`line 2: the defaults that <!ATTLIST> gives`:                xml("<lqn-model", `<!DOCTYPE lqn-model [<!ATTLIST task replication CDATA "2">]><lqn-model`),
		`line 13: think-time has no value`:                          json("0.005", `0.005, "think-time": null`),
		`line 15: replication has no value`:                         xml(`multiplicity="3"`, `multiplicity="3" replication=""`),
		`line 12: this "multiplicity" replaces the one on line 12`:  json(`"multiplicity": 3`, `"multiplicity": 9, "multiplicity": 3`),
	} {
		f := read(t, file, lqnfile.Settings{})
		if got := f.Warnings.Error(); len(f.Warnings) != 1 || !strings.HasPrefix(got, want) {
			t.Errorf("the warnings are %q, want %q", got, want)
		}
		if diff := cmp.Diff(small(), f.Model, sameModel); diff != "" {
			t.Errorf("%s (-want +got):\n%s", want, diff)
		}
	}
}

// Something unknown is put into each element of a file in turn.
func TestEveryStrangerIsNamed(t *testing.T) {
	xml, _, err := lqnfile.WriteXML(read(t, sample(t, "features.lqn"), lqnfile.Settings{}).Model)
	if err != nil {
		t.Fatal(err)
	}
	closed := regexp.MustCompile(`<([\w-]+)([^<>]*)/>`).ReplaceAllString(string(xml), "<$1$2></$1>")
	json := sample(t, "features.json", `, "results": {"valid": true}`, "", `"results": {"utilization": 0.5}, `, "")
	for _, c := range []struct{ file, after, stranger string }{
		{closed, `<[a-z][\w-]*`, ` stranger="1"`},
		{closed, `<[a-z][^<>]*>`, `<stranger/>`},
		{json, `\{`, `"stranger": 1, `},
		{json, `\{`, `"stranger": {"name": 1}, `},
	} {
		places := regexp.MustCompile(c.after).FindAllStringIndex(c.file, -1)
		if len(places) < 50 {
			t.Fatalf("%s matches only %d places", c.after, len(places))
		}
		for _, place := range places {
			before := c.file[:place[1]]
			file, err := lqnfile.Read([]byte(before+c.stranger+c.file[len(before):]), lqnfile.Settings{})
			if err == nil {
				err = file.Warnings
			}
			if line := 1 + strings.Count(before, "\n"); !regexp.MustCompile(fmt.Sprintf(`line %d: .*stranger`, line)).MatchString(err.Error()) {
				t.Errorf("%s after %s on line %d: got %v", c.stranger, before[place[0]:], line, err)
			}
		}
	}
}

func TestAClientsEntriesWithProbabilities(t *testing.T) {
	with := func(visit, idle string) *lqnfile.File {
		return read(t, sample(t, "small.lqnx", `<entry name="visit"`, `<entry name="idle" prob="`+idle+`"><entry-phase-activities>
			<activity phase="1" host-demand-mean="1"/><activity phase="2" host-demand-mean="2"/></entry-phase-activities></entry>
			<entry name="visit" prob="`+visit+`"`), lqnfile.Settings{})
	}
	if even := with("0.5", "0.5"); len(even.Model.Tasks[0].Entries) != 2 || len(even.Warnings) > 0 {
		t.Errorf("even probabilities give the entries %v, and the warnings %v", even.Model.Tasks[0].Entries, even.Warnings)
	}
	uneven := with("0.9", "0.1")
	want := []model.Precedence{
		{From: []string{"idle_phase1"}, To: []model.Branch{{Activity: "idle_phase2", Weight: 1}}},
		{From: []string{"choose"}, To: []model.Branch{{Activity: "idle_phase1", Weight: 0.1}, {Activity: "visit_phase1", Weight: 0.9}}},
	}
	if diff := cmp.Diff(want, uneven.Model.Tasks[0].Precedences, sameModel); diff != "" || !strings.Contains(uneven.Warnings.Error(), "as one entry") {
		t.Errorf("the warnings are %v (-want +got):\n%s", uneven.Warnings, diff)
	}
}

func TestAListOfCallsIsMadeInOrder(t *testing.T) {
	text := sample(t, "small.lqnx", `"0.5">`, `"0.5" call-order="LIST">`, `<synch-call dest="order" calls-mean="2"/>`,
		`<call-list><asynch-call dest="order"/><synch-call dest="order"/></call-list>`)
	want := model.Activity{DemandSeconds: 0.5, CV2: 1, Order: model.Deterministic, Calls: []model.Call{{To: "order", Mean: 1, Async: true}, {To: "order", Mean: 1}}}
	if diff := cmp.Diff(want, read(t, text, lqnfile.Settings{}).Model.Tasks[0].Entries[0].Phases[0], sameModel); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestTokensOnATaskThatIsNoSemaphore(t *testing.T) {
	file := read(t, sample(t, "small.lqn", "m 3", "m 3 T 2"), lqnfile.Settings{})
	if got := file.Warnings.Error(); !strings.HasPrefix(got, "line 8: T or initially has no effect") {
		t.Errorf("got the warnings %q", got)
	}
}

func TestManyLesserWarningsHideNoOtherKind(t *testing.T) {
	pragmas := strings.Repeat(`<pragma param="mva" value="exact" note="a"/>`, 150) + `<pragma param="queue-size" value="5" scope="all"/>`
	file, err := lqnfile.Read([]byte(sample(t, "small.lqnx", `"café">`, `"café"><solver-params>`+pragmas+`</solver-params>`)), lqnfile.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	for _, says := range []string{`no attribute "scope"`, "is not applied", "and 50 more"} {
		if !strings.Contains(file.Warnings.Error(), says) {
			t.Errorf("no warning says %s:\n%v", says, file.Warnings)
		}
	}
}
