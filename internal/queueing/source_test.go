package queueing

import (
	"slices"
	"strings"
	"testing"

	"lqn.dev/operator/internal/resource"
)

// repairs has machines that run for 4 s and take 1 s to repair.
const repairs = `<model><parameters>
<classes><closedclass name="machines" population="$N"/></classes>
<stations>
<delaystation name="floor"><servicetimes><servicetime customerclass="machines">4</servicetime></servicetimes></delaystation>
<listation name="shop" servers="1"><servicetimes><servicetime customerclass="machines">1</servicetime></servicetimes></listation>
</stations>
<ReferenceStation><Class name="machines" refStation="floor"/></ReferenceStation>
</parameters>
<whatIf type="Number of Servers" stationName="shop" values="1;2"/>
</model>`

func fromJMVA(t *testing.T, text string, changes ...string) *Model {
	t.Helper()
	m, ok := Kind.FromFile([]byte(text)).(*Model)
	if !ok {
		t.Fatal("the text is not taken for JMVA")
	}
	return changed(t, m, append([]string{analytic, "N=2"}, changes...)...)
}

func TestSource(t *testing.T) {
	// A machine that breaks finds the other in the shop for 1 second in 5.
	status := predict(t, fromJMVA(t, repairs))
	near(t, "response time", status.Workloads[0].ResponseTimeSeconds, 1.2, rounded)
	near(t, "throughput", status.Throughput, 2/5.2, rounded)
	if len(status.Warnings) != 1 || !slices.ContainsFunc(status.Warnings, resource.IsFirstPointWarning) {
		t.Errorf("got %q, want one warning that a sweep leaves out", status.Warnings)
	}
	near(t, "in milliseconds", predict(t, fromJMVA(t, repairs, "source.timeUnit=1ms")).Workloads[0].ResponseTimeSeconds, 0.0012, rounded)
}

func TestEditingSpellsOutTheSource(t *testing.T) {
	m := fromJMVA(t, repairs)
	if _, err := m.Getter()("stations.shop.servers"); err != nil || m.Source() == nil {
		t.Fatalf("reading a field gave %v, or changed the model", err)
	}
	near(t, "response time", predict(t, changed(t, m, "stations.shop.servers=2")).Workloads[0].ResponseTimeSeconds, 1, rounded)
	sweep, err := m.OwnSweep()
	if err != nil || m.Source() != nil {
		t.Fatal(err, m.Source())
	}
	same(t, "the sweep's path", sweep.Parameters[0].Path, "stations.shop.servers")
}

func TestFaultsInASourceHaveItsLines(t *testing.T) {
	for old, spoiled := range map[string]string{`servers="1"`: `servers="0"`, ">1<": ">soon<"} {
		if err := fromJMVA(t, strings.Replace(repairs, old, spoiled, 1)).Validate(); err == nil || !strings.HasPrefix(err.Error(), "line 5: ") {
			t.Errorf("%s: got %v, want a fault on line 5", spoiled, err)
		}
	}
}
