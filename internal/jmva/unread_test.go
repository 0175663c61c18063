package jmva

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/solver/fault"
)

// with puts elements on line 34 of the office, after its parameters.
func with(elements string) string { return edited("<solutions>", elements+"<solutions>") }

func warnsAt(file *File, line int, says string) bool {
	return slices.ContainsFunc(file.Warnings, func(f fault.Fault) bool { return f.At.Line == line && strings.Contains(f.Message, says) })
}

func TestWhatIsNotAppliedIsNamed(t *testing.T) {
	const batchRegion = `<blockingRegion name="r"><regionNode nodeName="cpu"/><regionNode nodeName="disk"/>`
	for _, test := range []struct {
		text string
		line int
		says string
	}{
		{edited(`rate="0.5"`, `rate="0.5" population="4"`), 7, `population="4" means nothing`},
		{edited(`servers="2"`, `servers="2" Servers="3"`), 14, `"2" is used`},
		{edited(`name="desk">`, `name="desk" servers="3">`), 10, "serves everyone at once"},
		{edited(`<stations number="4">`, `<stations number="3">`), 9, "lists 4"},
		{edited(`"disk" servers="1"`, `"disk" servers="0"`), 18, "are ignored"},
		{edited(`priority="3"`, `priority="3.5"`), 7, "taken as 3"},
		{edited("</parameters>", `<whatIf type="Arrival Rates" values="2"/></parameters>`), 33, "belongs directly in <model>"},
		{edited("</parameters>", `<classes><closedclass name="batch" population="9"/></classes></parameters>`), 33, "this one is ignored"},
		{edited(`<visit customerclass="web">3`, `<visit customerclass="web">1</visit><visit customerclass="web">3`), 25, "takes the place"},
		{edited(`<visit customerclass="web">3</visit>`, ``), 24, "one visit"},
		{edited(`<visit customerclass="web">3</visit>`, `<servicetime customerclass="web">3</servicetime>`), 25, "read as a <visit>"},
		{edited(`</prsstation>`, `servers="3"</prsstation>`), 23, "the text"},
		{edited(`</prsstation>`, `<coefficientsofvariation><coefficientofvariation customerclass="web">4</coefficientofvariation></coefficientsofvariation></prsstation>`), 26, "exponential"},
		{edited(`refStation="cpu"`, `refStation="gpu"`), 30, `no station "gpu"`},
		{edited(`"Arrival Process"`, `"link"`), 31, "counted as they arrive"},
		{edited("2;1;0.8", "0.01;0.005;0.004", "0.16;0.16", "0.15;0.15"), 20, "out of proportion"},
		{with(`<algParams><algType name="Chow" tolerance="0.1"/></algParams>`), 34, `"Chow" is not used`},
		{with(`<pragma param="multiserver" value="zhou"/>`), 34, "multiserver=zhou"},
		{with(`<lqx>solve();</lqx>`), 34, "not run"},
		{with(`<whatIf values="1;2"/>`), 34, "left out"},
		{with(`<whatIf type="Arrival Rates" stationName="cpu" values="2"/>`), 34, `stationName="cpu" means nothing`},
		{with(`<whatIf type="Arrival Rates" values="2"/>` + "\n" + `<whatIf type="Weather" values="2"/>`), 35, "left out"},
		{with(strings.Repeat(`<whatIf type="Arrival Rates" className="web" values="2"/>`+"\n", 2)), 35, "line 34 already gives"},
		{with(`<blockingRegion name="r"><regionNode nodeName="gpu"/><globalConstraint maxJobs="2"/></blockingRegion>`), 34, `"r" is ignored`},
		{with(batchRegion + `<regionNode nodeName="desk"/><globalConstraint maxJobs="2"/></blockingRegion>`), 34, "clients think"},
		{with(batchRegion + `<globalConstraint maxJobs="0"/></blockingRegion>`), 34, "no room"},
		{with(batchRegion + `<globalConstraint maxJobs="2"/><dropRules jobClass="batch" dropThisClass="true"/></blockingRegion>`), 34, "drops none"},
	} {
		if file := read(t, test.text); !warnsAt(file, test.line, test.says) {
			t.Errorf("got %q, want a warning on line %d that says %s", file.Warnings.Strings(), test.line, test.says)
		}
	}
}

func TestWhatCannotChangeTheAnswerIsQuiet(t *testing.T) {
	file := read(t, with(`<description><![CDATA[An office]]></description><pragma param="mva" value="exact-mva"/>
		<algParams><algType maxSamples="10000" name="MVA" tolerance="1.0E-7"/><compareAlgs value="false"/></algParams>`))
	same(t, "warnings", file.Warnings, fault.List(nil))
}

// Whichever tag gets an attribute or a child that no format has, the reader refuses or warns on its line.
func TestNoAdditionGoesUnnoticed(t *testing.T) {
	text := edited("<solutions><algorithm name=\"MVA\"/></solutions>", `<whatIf type="Arrival Rates" values="2"/>
		<algParams><algType name="MVA"/></algParams><pragma param="mva" value="exact"/>
		<blockingRegion name="r"><regionNode nodeName="link"/><globalConstraint maxJobs="2"/><classWeight jobClass="web" weight="1"/>
		<dropRules jobClass="web" dropThisClass="false"/></blockingRegion>`)
	same(t, "warnings before", read(t, text).Warnings, fault.List(nil))
	for _, tag := range regexp.MustCompile(`<(\w+)[^>]*?(/?)>`).FindAllStringSubmatchIndex(text, -1) {
		name, open, rest := text[tag[2]:tag[3]], text[:tag[4]], text[tag[4]:]
		withChild := open + "><novel/>" + rest[1:]
		if tag[5] > tag[4] {
			withChild = open + "><novel/></" + name + rest[1:]
		}
		for _, changed := range []string{open + ` novel="1"` + rest, withChild} {
			line := 1 + strings.Count(open, "\n")
			file, err := Read([]byte(changed), Settings{SecondsPerUnit: 1})
			if err == nil && !warnsAt(file, line, "novel") || err != nil && !strings.Contains(err.Error(), fmt.Sprintf("line %d: ", line)) {
				t.Errorf("an addition to <%s> on line %d gave only %v", name, line, err)
			}
		}
	}
}

func TestAdditionsOfLQNS(t *testing.T) {
	// The clerks' visits make two requests, which share the think time.
	file := read(t, edited(`population="6"`, `population="6" thinkTime="8"`, `servers="2"`, `servers="inf"`, "2;1;0.8", "2;;1;0.8"))
	same(t, "think time", file.Classes[0].ThinkTime, v1alpha1.Duration("4s"))
	same(t, "servers", file.Stations[1].Servers, v1alpha1.Unlimited)

	file = read(t, edited(`population="6"`, `population="$N"`, `population="2"`, `population="$N"`, ">10<", ">$Z<", ">0.25<", ">$S<", "<solutions>",
		`<whatIf className="clerks" type="Think Time" values="7"/><whatIf className="web" stationName="link" type="Service Demands" values="0.1;0.2"/>
		<whatIf className="batch" type="Customer Numbers" values="3;4"/><solutions>`))
	same(t, "first values", []any{*file.Classes[0].Clients, file.Classes[0].Demands["desk"], file.Classes[2].ServiceTimes["link"]},
		[]any{3.0, v1alpha1.Duration("7s"), v1alpha1.Duration("100ms")})
	same(t, "sweep", whatIfOf(t, file), &v1alpha1.ModelSweepSpec{
		Parameters: []v1alpha1.Parameter{{Path: "classes.web.serviceTimes.link", Values: []v1alpha1.Value{"100ms", "200ms"}}},
		Scenarios: []v1alpha1.Scenario{
			{Name: "3", Set: map[string]v1alpha1.Value{"classes.clerks.clients": "3", "classes.batch.clients": "3"}},
			{Name: "4", Set: map[string]v1alpha1.Value{"classes.clerks.clients": "4", "classes.batch.clients": "4"}},
		},
	})
}

func TestWhatIfsOnOneField(t *testing.T) {
	type set = map[string]v1alpha1.Value
	file := read(t, with(`<whatIf type="Customer Numbers" values="1;2"/><whatIf type="Customer Numbers" className="batch" values="5"/>`))
	same(t, "a factor on a value", whatIfOf(t, file).Scenarios, []v1alpha1.Scenario{
		{Name: "1 and 5", Set: set{"classes.clerks.clients": "6", "classes.batch.clients": "5"}},
		{Name: "2 and 5", Set: set{"classes.clerks.clients": "12", "classes.batch.clients": "10"}},
	})
	file = read(t, with(`<whatIf type="Service Demands" className="web" stationName="link" values="1"/><whatIf type="Visits" className="web" stationName="link" values="4"/>`))
	same(t, "a demand over new visits", whatIfOf(t, file).Scenarios, []v1alpha1.Scenario{
		{Name: "1 and 4", Set: set{"classes.web.serviceTimes.link": "250ms", "classes.web.visits.link": "4"}},
	})
	file = read(t, edited(">0.25<", ">0<", "<solutions>", `<whatIf type="Service Demands" className="web" stationName="link" values="3"/><solutions>`))
	same(t, "a demand from zero", []any{file.Classes[2].Visits["link"], whatIfOf(t, file).Parameters[0]},
		[]any{3.0, v1alpha1.Parameter{Path: "classes.web.serviceTimes.link", Values: []v1alpha1.Value{"1s"}}})
}

func TestRegionAroundAllButADelay(t *testing.T) {
	text := edited(`refStation="desk"`, `refStation="disk"`, "<solutions>",
		`<blockingRegion name="pool"><regionNode nodeName="cpu"/><regionNode nodeName="disk"/><globalConstraint maxJobs="4"/></blockingRegion><solutions>`)
	file, err := Read([]byte(text), Settings{SecondsPerUnit: 1, OtherLimits: []v1alpha1.SharedLimit{{Name: "pool"}}})
	if err != nil {
		t.Fatal(err)
	}
	same(t, "limits", file.Limits, []v1alpha1.SharedLimit{{Name: "pool-2", MaxConcurrent: "4", Classes: []string{"clerks", "batch"}}})
	if file.Stations[0].Scheduling != think || !warnsAt(file, 34, "think time") {
		t.Error(file.Stations[0], file.Warnings)
	}
}

func TestRoundedTimesAreInProportion(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		speeds := []float64{1, 1 + random.Float64(), 2 + random.Float64(), 3 + random.Float64()}
		format, precision := "fg"[random.IntN(2)], 3+random.IntN(3)
		list := func(first float64) string {
			var times []string
			for _, speed := range speeds {
				times = append(times, strconv.FormatFloat(first/speed, format, precision, 64))
			}
			return strings.Join(times, ";")
		}
		long, short := list(5+20*random.Float64()), list(0.01+random.Float64())
		for n, got := range read(t, edited("0.4;0.2;0.16;0.16", short, "2;1;0.8", long)).Stations[2].Speeds {
			if got < 0.99*speeds[n] || got > 1.01*speeds[n] {
				t.Fatalf("%s and %s give the speed %v, want %v", long, short, got, speeds[n])
			}
		}
	}
}

func TestAFaultInWhatJMTPassesOverIsAWarning(t *testing.T) {
	want := read(t, office)
	for says, text := range map[string]string{
		"so the class has no think time":    edited(`<closedclass name="batch"`, `<closedclass thinktime="long" name="batch"`),
		"$pause, which has no value":        edited(`<closedclass name="batch"`, `<closedclass thinktime="$pause" name="batch"`),
		"so this <closedclass> is left out": edited("</classes>", `</classes><classes><closedclass name="late" population="many"/></classes>`),
		"so this <listation> is left out": edited("</stations>", `</stations><stations><listation name="late"><servicetimes>`+
			`<servicetime customerclass="web">1</servicetime><servicetime customerclass="nobody">$x</servicetime></servicetimes></listation></stations>`),
	} {
		file := read(t, text)
		same(t, says, []any{file.Classes, file.Stations}, []any{want.Classes, want.Stations})
		if len(file.Warnings) != 1 || !strings.Contains(file.Warnings[0].Message, says) {
			t.Errorf("%s: %v", says, file.Warnings)
		}
	}
}

func TestManyLesserWarningsHideNoOtherKind(t *testing.T) {
	const region = `<blockingRegion name="r"><regionNode nodeName="link"/><globalConstraint maxJobs="2"/></blockingRegion>`
	text := with(`<blockingRegion name="lost"><regionNode nodeName="gpu"/></blockingRegion>` + strings.Repeat(region, 200) +
		strings.Repeat("<note/>", 150) + "<lqx>solve();</lqx><fork/>")
	repeats := strings.Repeat(`<visit customerclass="web">3</visit>`, 150)
	file := read(t, strings.Replace(text, `<visit customerclass="web">3</visit>`, repeats, 1))
	for _, says := range []string{`"lost" is ignored`, "first 200 of the 201 <blockingRegion>", "LQX program is not run", "<fork> means nothing"} {
		if !warnsAt(file, 34, says) {
			t.Errorf("no warning says %s", says)
		}
	}
}
