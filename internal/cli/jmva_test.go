package cli

import (
	"math"
	"os"
	"strings"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
)

// editedFault returns the text of one of the inputs, with some of it replaced.
func editedFault(t *testing.T, name string, oldAndNew ...string) string {
	t.Helper()
	text, err := os.ReadFile("testdata/faults/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.NewReplacer(oldAndNew...).Replace(string(text))
}

func solveJMVA(t *testing.T, text string, says ...string) v1alpha1.QueueingModelStatus {
	t.Helper()
	o := run(t, text, "solve", "-", "-o", "json", "--method", "exact", "--no-diagnosis").expect(t, exitOK, says...)
	return decodeJSON[v1alpha1.QueueingModel](t, o).Status
}

func sweepJMVA(t *testing.T, text string) []v1alpha1.Point {
	t.Helper()
	return decodeJSON[v1alpha1.ModelSweep](t, run(t, text, "sweep", "-", "-o", "json").expect(t, exitOK)).Status.Points
}

// cpuAndDisk is the throughput of users who cycle between a disk of 0.1 s and a station
// with the given rates, from the birth-death chain of the number at that station.
func cpuAndDisk(users int, rate func(present float64) float64) float64 {
	const diskRate = 10
	weight, total := 1.0, 1.0
	for n := 1; n <= users; n++ {
		weight *= diskRate / rate(float64(n))
		total += weight
	}
	return diskRate * (1 - weight/total)
}

func TestJMVABlockingRegion(t *testing.T) {
	// With k admitted, two like stations of 0.1 s finish 10k/(k+1) a second.
	text := editedFault(t, "blocking-region.jmva")
	status := solveJMVA(t, text)
	expectNear(t, "throughput", status.Throughput, 5, 1e-5)
	if len(status.Warnings) > 0 {
		t.Error(status.Warnings)
	}
	converted := run(t, text, "convert", "-").expect(t, exitOK, "limits:", "memory").stdout
	expectNear(t, "converted", solveJMVA(t, converted).Throughput, 5, 1e-5)

	const one = `<globalConstraint maxJobs="1"/>`
	for bounds, admitted := range map[string]float64{
		`<globalConstraint maxJobs="-1"/>`: 10,
		`<globalConstraint maxJobs="-1"/><classConstraint jobClass="users" maxJobsPerClass="3"/>`:                                         3,
		`<globalConstraint maxJobs="2.0"/><classWeight jobClass="users" weight="0.5"/>`:                                                   4,
		`<globalConstraint maxJobs="8"/><globalMemoryConstraint maxMemory="10"/><classSize jobClass="users" size="4"/>`:                   2,
		`<groupConstraint jobGroup="g" maxJobsPerGroup="5"/><groupClassList><groupClass jobGroup="g" jobClass="users"/></groupClassList>`: 5,
	} {
		expectNear(t, bounds, solveJMVA(t, editedFault(t, "blocking-region.jmva", one, bounds)).Throughput, 10*admitted/(admitted+1), 1e-5)
	}
	solveJMVA(t, editedFault(t, "blocking-region.jmva", `<regionNode nodeName="disk"/>`, ""), `line 17: class "users" also visits "disk"`, "is ignored")
}

func TestJMVAWithTwoWhatIfs(t *testing.T) {
	points := sweepJMVA(t, editedFault(t, "two-whatifs.jmva"))
	if len(points) != 6 {
		t.Fatalf("%d points, want 6", len(points))
	}
	for i, point := range points {
		users, servers := 1+i/3, float64(1+i%3)
		expectNear(t, "throughput", point.Throughput, cpuAndDisk(users, func(n float64) float64 { return min(n, servers) / 0.1 }), 1e-5)
	}
}

func TestJMVAServersWithTimesThatVary(t *testing.T) {
	const name, times = "load-dependent-servers.jmva", "0.4;0.4;0.4;0.4;0.4;0.4;0.4;0.4;0.4;0.401"
	throughput := func(servers, lastTime float64) float64 {
		return cpuAndDisk(10, func(n float64) float64 { return math.Min(n, servers) / (0.4 + (lastTime-0.4)*math.Floor(n/10)) })
	}
	expectNear(t, "each server's times", solveJMVA(t, editedFault(t, name), "each of its 4 servers").Throughput, throughput(4, 0.401), 1e-5)
	expectNear(t, "the whole station's times", solveJMVA(t, editedFault(t, name, times, "0.4;0.2;0.133;0.1;0.1")).Throughput, throughput(4, 0.4), 1e-5)

	const whatIf = `<whatIf stationName="cpu" type="Number of Servers" values="1;2;3"/></model>`
	for list, lastTime := range map[string]float64{times: 0.401, "0.4;0.2;0.133;0.1": 0.4} {
		points := sweepJMVA(t, editedFault(t, name, times, list, "</model>", whatIf))
		if len(points) != 3 {
			t.Fatalf("%d points, want 3", len(points))
		}
		for i, point := range points {
			expectNear(t, list, point.Throughput, throughput(float64(i+1), lastTime), 1e-5)
		}
	}
}

func TestJMVARoundedTimes(t *testing.T) {
	status := solveJMVA(t, editedFault(t, "rounded-times.jmva"))
	expectNear(t, "big", &status.Workloads[0].Throughput, 0.4286, 5e-4)
	expectNear(t, "small", &status.Workloads[1].Throughput, 0.3922, 5e-4)
}

func TestOtherFilesOfJMT(t *testing.T) {
	run(t, "", "solve", "testdata/faults/simulator-file.jsimg").expect(t, exitFailed, "simulator-file.jsimg:2: ", "JMT's simulator", "not read", "export")
	run(t, `<sim name="a.jsim"><userClass name="jobs" type="open"/></sim>`, "validate", "-").expect(t, exitFailed, "JMT's simulator")

	jaba := editedFault(t, "rounded-times.jmva", "<model>", `<model jaba="true">`, `population="3"`, `population="0"`, `population="2"`, `population="0"`)
	run(t, jaba, "solve", "-").expect(t, exitOK, "JABA", "--set classes.big.clients=10")
	run(t, jaba, "solve", "-", "--method", "analytic", "--set", "classes.big.clients=1").expect(t, exitOK, "0.1429/s")
}
