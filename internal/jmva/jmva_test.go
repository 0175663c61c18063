package jmva

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/solver/fault"
)

// office has a station of each sort. The tests edit it, and count on its line numbers.
const office = `<?xml version="1.0" encoding="UTF-8"?>
<model xsi:noNamespaceSchemaLocation="JMTmodel.xsd" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
<parameters>
<classes number="3">
  <closedclass name="clerks" population="6"/>
  <closedclass name="batch" population="2"/>
  <openclass name="web" rate="0.5" priority="3"/>
</classes>
<stations number="4">
  <delaystation name="desk">
    <servicetimes><servicetime customerclass="clerks">10</servicetime></servicetimes>
    <visits><visit customerclass="clerks">2</visit></visits>
  </delaystation>
  <listation name="cpu" servers="2">
    <servicetimes><servicetime customerclass="clerks">0.1</servicetime><servicetime customerclass="batch">3</servicetime></servicetimes>
    <visits><visit customerclass="clerks">8</visit><visit customerclass="batch">1</visit><visit customerclass="web">0</visit></visits>
  </listation>
  <ldstation name="disk" servers="1">
    <servicetimes><servicetimes customerclass="clerks">0.4;0.2;0.16;0.16</servicetimes>
      <servicetimes customerclass="batch">2;1;0.8</servicetimes></servicetimes>
    <visits><visit customerclass="clerks">2</visit><visit customerclass="batch">1</visit></visits>
  </ldstation>
  <prsstation name="link">
    <servicetimes><servicetime customerclass="web">0.25</servicetime></servicetimes>
    <visits><visit customerclass="web">3</visit></visits>
  </prsstation>
</stations>
<ReferenceStation number="3">
  <Class name="clerks" refStation="desk"/>
  <Class name="batch" refStation="cpu"/>
  <Class name="web" refStation="Arrival Process"/>
</ReferenceStation>
</parameters>
<solutions><algorithm name="MVA"/></solutions>
</model>
`

type durations = map[string]v1alpha1.Duration

func edited(oldAndNew ...string) string { return strings.NewReplacer(oldAndNew...).Replace(office) }

func withWhatIf(attributes string) string {
	return edited("<solutions>", "<whatIf "+attributes+"/><solutions>")
}

func read(t *testing.T, text string) *File {
	t.Helper()
	file, err := Read([]byte(text), Settings{SecondsPerUnit: 1})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func whatIfOf(t *testing.T, file *File) *v1alpha1.ModelSweepSpec {
	t.Helper()
	sweep, err := file.WhatIf()
	if err != nil {
		t.Fatal(err)
	}
	return sweep
}

func same(t *testing.T, what string, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestRead(t *testing.T) {
	file := read(t, office)
	same(t, "stations", file.Stations, []v1alpha1.QueueingStation{
		{Name: "desk", Scheduling: "Think"}, {Name: "cpu", Servers: "2"},
		{Name: "disk", Speeds: []float64{1, 2, 2.5}}, {Name: "link", Scheduling: "PreemptivePriority"},
	})
	same(t, "classes", file.Classes, []v1alpha1.Class{
		// A cycle is one of the two visits to the desk.
		{Name: "clerks", Clients: new(6.0), Demands: durations{"desk": "10s", "disk": "400ms"}, ServiceTimes: durations{"cpu": "100ms"}, Visits: map[string]float64{"cpu": 4}},
		{Name: "batch", Clients: new(2.0), Demands: durations{"cpu": "3s", "disk": "2s"}},
		{Name: "web", ArrivalRate: "0.5/s", Priority: 3, ServiceTimes: durations{"link": "250ms"}, Visits: map[string]float64{"link": 3}},
	})
	if file.HasWhatIf() || len(file.Warnings) > 0 {
		t.Error(whatIfOf(t, file), file.Warnings)
	}
}

func TestUnitAndVariables(t *testing.T) {
	file, err := Read([]byte(edited(`population="6"`, `population="$N"`)), Settings{SecondsPerUnit: 0.001, Variables: map[string]float64{"N": 9}})
	if err != nil {
		t.Fatal(err)
	}
	same(t, "clients", *file.Classes[0].Clients, 9.0)
	same(t, "demands", file.Classes[1].Demands, durations{"cpu": "3ms", "disk": "2ms"})
	same(t, "rate", file.Classes[2].ArrivalRate, v1alpha1.Rate("500/s"))
}

func TestReferenceStations(t *testing.T) {
	elsewhere := read(t, edited(`refStation="desk"`, `refStation="cpu"`))
	same(t, "a delay that is no reference", elsewhere.Stations[0].Scheduling, "Delay")
	same(t, "visits for each to the cpu", elsewhere.Classes[0].Visits, map[string]float64{"desk": 0.25, "disk": 0.25})

	misnamed := read(t, edited(`<Class name="clerks"`, `<Class name="clerk"`))
	same(t, "classes", misnamed.Classes, read(t, office).Classes)
	same(t, "warnings", misnamed.Warnings.Strings(), []string{`line 29: there is no class "clerk", so this is taken to be the reference station of "clerks"`})

	unvisited := read(t, edited(`refStation="desk"`, `refStation="link"`))
	same(t, "visits as they are", unvisited.Classes[0].Visits, map[string]float64{"desk": 2, "cpu": 8, "disk": 2})
	if len(unvisited.Warnings) != 1 {
		t.Error(unvisited.Warnings)
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	wide := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(edited("UTF-8", "UTF-16"))) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, text := range map[string]string{
		"byte-order mark": "\ufeff" + office, "UTF-16": string(wide), "CRLF": edited("\n", "\r\n"), "one line": edited("\n", ""),
		"letter case": edited("listation", "LIStation", "customerclass", "customerClass"), "spaces and exponents": edited(">0.1<", "> 1.0E-1 <", ";0.8<", "; 0.8;<"),
	} {
		if !Detect([]byte(text)) {
			t.Errorf("%s: not detected", name)
		}
		same(t, name, read(t, text).Classes, read(t, office).Classes)
	}
	for _, other := range []string{"", "kind: QueueingModel # <model> <parameters>", `<lqn-model name="x"><solver-params/></lqn-model>`} {
		if Detect([]byte(other)) {
			t.Errorf("%q is taken for JMVA", other)
		}
	}
}

func TestWhatIf(t *testing.T) {
	parameter := func(path string, values ...v1alpha1.Value) *v1alpha1.ModelSweepSpec {
		return &v1alpha1.ModelSweepSpec{Parameters: []v1alpha1.Parameter{{Path: path, Values: values}}}
	}
	scenario := func(name string, set map[string]v1alpha1.Value) *v1alpha1.ModelSweepSpec {
		return &v1alpha1.ModelSweepSpec{Scenarios: []v1alpha1.Scenario{{Name: name, Set: set}}}
	}
	type set = map[string]v1alpha1.Value
	for attributes, want := range map[string]*v1alpha1.ModelSweepSpec{
		`type="Customer Numbers" className="batch" values="1.0;2.0"`: parameter("classes.batch.clients", "1", "2"),
		`type="Arrival Rates" className="web" values="0.1;0.2"`:      parameter("classes.web.arrivalRate", "0.1/s", "0.2/s"),
		`type="Number of Servers" stationName="cpu" values="1;4"`:    parameter("stations.cpu.servers", "1", "4"),
		// The file's demand is over its 8 visits.
		`type="Service Demands" className="clerks" stationName="cpu" values="0.8;2"`: parameter("classes.clerks.serviceTimes.cpu", "100ms", "250ms"),
		`type="Customer Numbers" values="1.5;1.5"`:                                   scenario("1.5", set{"classes.clerks.clients": "9", "classes.batch.clients": "3"}),
		`type="Arrival Rates" values="2"`:                                            scenario("2", set{"classes.web.arrivalRate": "1/s"}),
		`type="Service Demands" stationName="cpu" values="2"`:                        scenario("2", set{"classes.clerks.serviceTimes.cpu": "200ms", "classes.batch.demands.cpu": "6s"}),
		`type="Population Mix" className="batch" values="0.625"`:                     scenario("0.625", set{"classes.clerks.clients": "3", "classes.batch.clients": "5"}),
	} {
		same(t, attributes, whatIfOf(t, read(t, withWhatIf(attributes))), want)
	}
}

func TestFaults(t *testing.T) {
	for _, test := range []struct {
		text string
		line int
		says string
	}{
		{strings.Split(office, "</classes>")[0], 8, "not well-formed"},
		{office + "<model/>", 36, "a file holds one"},
		{"<model><parameters/></model>", 1, "<classes> and <stations>"},
		{edited(`population="6"`, `population="-6"`), 5, "cannot be negative"},
		{edited(` population="6"`, ``), 5, "needs a population"},
		{edited(`population="6"`, `population="$N"`), 5, "--set N=VALUE"},
		{edited(`name="batch" population`, `name="clerks" population`), 6, "already a class"},
		{edited("openclass", "ajarclass"), 7, "unknown class"},
		{edited(">10<", ">NaN<"), 11, "service time"},
		{edited(">0.1<", ">0,1<"), 15, "service time"},
		{edited(`"web">0<`, `"wbe">0<`), 16, `no class "wbe"`},
		{edited("2;1;0.8", "2;0;0.8"), 20, "all be above zero"},
		{edited("2;1;0.8", "2;1.5;0.8"), 20, "same proportion"},
		{edited("prsstation", "forkstation"), 23, "unknown station"},
		{withWhatIf(`type="Visits" className="clerks" stationName="desk" values="0;1"`), 34, "cannot be 0"},
		{withWhatIf(`type="Weather" values="1"`), 34, "unknown what-if"},
		{withWhatIf(`type="Arrival Rates" className="batch" values="1"`), 34, "have none"},
		{withWhatIf(`type="Service Demands" stationName="cpus" values="1"`), 34, `no station "cpus"`},
		{withWhatIf(`type="Population Mix" className="batch" values="50"`), 34, "from 0 to 1"},
	} {
		_, err := Read([]byte(test.text), Settings{SecondsPerUnit: 1})
		if err == nil || !strings.HasPrefix(err.Error(), fmt.Sprintf("line %d: ", test.line)) || !strings.Contains(err.Error(), test.says) {
			t.Errorf("got %v, want a fault on line %d that says %s", err, test.line, test.says)
		}
	}
}

func TestLocate(t *testing.T) {
	for path, want := range map[string]fault.Place{
		"spec.stations[1].servers": {Line: 14}, "spec.classes[1].demands.disk": {Line: 20},
		"spec.classes[2].priority": {Line: 7}, "spec.objectives[0]": {Path: "spec.objectives[0]"},
	} {
		same(t, path, read(t, office).Locate(fault.List{{At: fault.Place{Path: path}}})[0].At, want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(office)
	f.Add(withWhatIf(`type="Population Mix" className="batch" values="0.5"`))
	f.Add(withWhatIf(`type="Service Demands" stationName="cpu" values="2"`))
	f.Add(with(`<whatIf type="Number of Servers" stationName="disk" values="2;3"/><whatIf type="Visits" stationName="desk" values="0;1"/>`))
	f.Add(with(`<blockingRegion name="r"><regionNode nodeName="link"/><globalConstraint maxJobs="2"/><classWeight jobClass="web" weight="0.5"/>` +
		`<classConstraint jobClass="web" maxJobsPerClass="1"/><dropRules jobClass="web" dropThisClass="true"/></blockingRegion>`))
	f.Fuzz(func(t *testing.T, text string) {
		if file, err := Read([]byte(text), Settings{SecondsPerUnit: 1}); (file == nil) == (err == nil) {
			t.Errorf("got %v and %v, want a file or an error", file, err)
		}
	})
}
