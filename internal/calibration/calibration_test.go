package calibration

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"lqn.dev/operator/internal/resource"
)

const service = `
  processors: [{name: db-host, cores: 2, speed: 2}]
  tasks:
    - name: web
      replicas: 2
      cores: 1
      threads: 32
      entries:
        - {name: browse, arrivalRate: 50/s, demand: 6ms, calls: [{to: read, mean: 2}]}
        - {name: search, arrivalRate: 20/s, demand: 15ms, calls: [{to: read, mean: 3.5}]}
        - {name: buy, arrivalRate: 10/s, demand: 25ms, delay: 80ms, calls: [{to: write, mean: 1.4}]}
    - name: db
      processor: db-host
      threads: 16
      entries:
        - {name: read, demand: 4ms, delay: 3ms}
        - {name: write, demand: 30ms}
  solver: {method: Analytic}`

var (
	wrongDemands = changes{
		"entries.browse.demand": "1ms", "entries.search.demand": "40ms", "entries.buy.demand": "",
		"entries.read.demand": "10ms", "entries.write.demand": "10ms",
	}
	wrongCalls  = changes{"entries.browse.calls.read.mean": "1", "entries.search.calls.read.mean": "1", "entries.buy.calls.write.mean": "1"}
	wrongDelays = changes{"entries.buy.delay": "5s", "entries.read.delay": "0s"}

	frontRates = []string{"entries.browse.throughput", "entries.search.throughput", "workloads.buy.throughput"}
	usage      = []string{"entries.read.throughput", "entries.write.throughput", "processors.web.utilization", "processors.db-host.busyCores"}
	latencies  = []string{"workloads.browse.responseTimeSeconds", "workloads.buy.responseTimeSeconds", "entries.read.responseTimeSeconds"}
)

func varyingMix(draw between) changes {
	return changes{"entries.browse.arrivalRate": draw(10, 80, "/s"), "entries.search.arrivalRate": draw(3, 30, "/s"), "entries.buy.arrivalRate": draw(2, 18, "/s")}
}

func keys(sets ...changes) []string {
	var paths []string
	for _, set := range sets {
		paths = slices.AppendSeq(paths, maps.Keys(set))
	}
	return paths
}

func guess(t *testing.T, truth resource.Model, sets ...changes) resource.Model {
	t.Helper()
	for _, set := range sets {
		truth = changed(t, truth, set)
	}
	return truth
}

func TestRecoversDemandsCallsAndDelays(t *testing.T) {
	truth := parse(t, "LayeredModel", service, nil)
	csv := measure(t, truth, 200, 0.03, varyingMix, slices.Concat(frontRates, usage, latencies)...)
	fitted, text := calibrate(t, guess(t, truth, wrongDemands, wrongCalls, wrongDelays), csv)
	wantNear(t, fitted, truth, 0.05, keys(wrongDemands, wrongCalls, wrongDelays)...)
	wantSaid(t, text, "40 intervals that a trial fit did not see")
	for m, want := range map[resource.Model]bool{fitted: false, changed(t, fitted, changes{"entries.write.demand": "45ms"}): true,
		changed(t, fitted, changes{"entries.buy.calls.write.mean": "1"}): true, changed(t, fitted, changes{"entries.buy.delay": "50ms"}): true} {
		report, err := study(t, m, csv).Check(t.Context(), 0.1, Options{})
		if err != nil || report.Drifted != want {
			t.Errorf("error %v, and a check that should find drift %t:\n%s", err, want, page(report))
		}
	}
}

// Each interval is a short simulation, whose own randomness is the noise.
func TestAgainstTheSimulator(t *testing.T) {
	truth := parse(t, "LayeredModel", service, changes{"solver.method": "Simulation", "solver.maxEvents": "30000"})
	csv := measure(t, truth, 200, 0, varyingMix, slices.Concat(frontRates[:2], []string{"entries.buy.throughput"}, usage, latencies)...)
	fitted, _ := calibrate(t, guess(t, truth, wrongDemands, wrongCalls, wrongDelays), csv)
	wantNear(t, fitted, truth, 0.05, keys(wrongDemands, wrongCalls, wrongDelays)...)
}

func TestLeavesWhatItCannotSeparate(t *testing.T) {
	truth := parse(t, "LayeredModel", service, nil)
	// Browsing and searching keep in step, and only noise tells them apart.
	inStep := func(draw between) changes {
		rate := draw(10, 40, "/s")
		return changes{"entries.browse.arrivalRate": rate, "entries.search.arrivalRate": rate, "entries.buy.arrivalRate": draw(2, 18, "/s")}
	}
	start := guess(t, truth, wrongDemands)
	fitted, text := calibrate(t, start, measure(t, truth, 400, 0.03, inStep, slices.Concat(frontRates, usage)...))
	wantNear(t, fitted, start, 0, "entries.browse.demand", "entries.search.demand")
	wantNear(t, fitted, truth, 0.05, "entries.buy.demand", "entries.read.demand", "entries.write.demand")
	wantSaid(t, text, "cannot separate entries.browse.demand and entries.search.demand", "Together they come to 51.")
}

func TestFindsBackgroundLoad(t *testing.T) {
	withBatch := strings.Replace(service, "  solver:", `    - {name: batch, processor: db-host, threads: 8, entries: [{name: job, arrivalRate: 20/s, demand: 16ms}]}
  solver:`, 1)
	truth := parse(t, "LayeredModel", withBatch, nil)
	csv := measure(t, truth, 200, 0.01, varyingMix, slices.Concat(frontRates, usage, latencies)...)
	fitted, text := calibrate(t, guess(t, parse(t, "LayeredModel", service, nil), wrongDemands, wrongDelays), csv)
	wantNear(t, fitted, truth, 0.04, keys(wrongDemands, wrongDelays)...)
	wantSaid(t, text, "background load on db-host")
	if report, err := study(t, fitted, csv).Check(t.Context(), 0.1, Options{}); err != nil || report.Drifted {
		t.Errorf("error %v, or drift straight after a fit:\n%s", err, page(report))
	}
}

func TestClosedWorkloadWithAChangingMix(t *testing.T) {
	truth := parse(t, "LayeredModel", `
  tasks:
    - {name: users, clients: 100, thinkTime: 2s, entries: [{name: visit, calls: [{to: page, mean: 2}, {to: order, mean: 0.5}]}]}
    - name: app
      cores: 2
      threads: 16
      entries:
        - {name: page, demand: 5ms, delay: 20ms}
        - {name: order, start: check}
      activities: [{name: check, demand: 4ms}, {name: cheap, demand: 2ms}, {name: dear, demand: 10ms}]
      flow: [{after: check, choose: [{to: cheap, probability: 0.25}, {to: dear, probability: 0.75}]}]
  solver: {method: Analytic}`, nil)
	load := func(draw between) changes {
		return changes{"tasks.users.clients": draw(20, 120, "whole"), "entries.visit.calls.page.mean": draw(1, 3, ""), "entries.visit.calls.order.mean": draw(0.1, 0.9, "")}
	}
	wrong := changes{
		"entries.page.demand": "1ms", "entries.page.delay": "1ms", "entries.visit.calls.page.mean": "1",
		"activities.check.demand": "8ms", "activities.cheap.demand": "4ms", "activities.dear.demand": "20ms",
	}
	csv := measure(t, truth, 200, 0.03, load, "workloads.users.throughput", "entries.page.throughput", "entries.order.throughput",
		"processors.app.utilization", "entries.page.responseTimeSeconds")
	fitted, text := calibrate(t, changed(t, truth, wrong), csv)
	wantNear(t, fitted, truth, 0.05, keys(wrong)...)
	wantSaid(t, text, "By the response time law, users had about", "keeps its proportions: entries.order.demand")
}

func TestQueueingModel(t *testing.T) {
	truth := parse(t, "QueueingModel", `
  stations: [{name: cpu, servers: 2}, {name: disk}, {name: net, scheduling: Delay}]
  classes:
    - {name: small, clients: 20, thinkTime: 1s, demands: {cpu: 20ms, net: 50ms}, serviceTimes: {disk: 4ms}, visits: {disk: 2.5}}
    - {name: large, arrivalRate: 3/s, demands: {cpu: 100ms, disk: 60ms}}
  solver: {method: Analytic}`, nil)
	load := func(draw between) changes {
		return changes{"classes.small.clients": draw(5, 40, ""), "classes.large.arrivalRate": draw(0.5, 6, "/s")}
	}
	wrong := changes{
		"classes.small.demands.cpu": "5ms", "classes.small.demands.net": "1ms", "classes.small.serviceTimes.disk": "9ms", "classes.small.visits.disk": "1",
		"classes.large.demands.cpu": "1s", "classes.large.demands.disk": "10ms",
	}
	csv := measure(t, truth, 200, 0.03, load, "workloads.small.throughput", "workloads.large.throughput", "stations.cpu.utilization",
		"stations.disk.utilization", "stations.disk.throughput", "workloads.small.responseTimeSeconds")
	fitted, _ := calibrate(t, changed(t, truth, wrong), csv)
	wantNear(t, fitted, truth, 0.05, keys(wrong)...)
}

const single = `
  tasks:
    - {name: users, clients: 10, thinkTime: 1s, entries: [{name: visit, calls: [{to: get}]}]}
    - {name: app, cores: 2, threads: 4, entries: [{name: get, demand: 1ms}]}`

func TestOneIntervalGivesTheUtilizationLaw(t *testing.T) {
	fitted, text := calibrate(t, parse(t, "LayeredModel", single, nil), "entries.get.throughput,processors.app.utilization\n8,0.2\n")
	if got := number(t, fitted, "entries.get.demand"); got != 0.2*2/8 {
		t.Errorf("the demand is %g, want %g", got, 0.2*2/8)
	}
	wantSaid(t, text, "too few to hold any out", "there is taken to be none")
}

func TestNamesMeasurementsThatBreakTheLaws(t *testing.T) {
	rows := slices.Repeat([]string{"10,8,0.25,8,0.2,0.25,2"}, 30)
	rows[3], rows[4] = "10,8,0.25,8,1.4,0.25,2", "10,8,0.25,8,0.6,0.25,2"
	rows[5], rows[6] = "10,8,0.25,16,0.4,0.25,2", "10,8,0.25,8,0.2,0.25,3.5"
	rows[7], rows[8] = "30,8,0.25,8,0.2,0.25,2", "10,8,0.25,8,0.2,-1,2"
	fitted, text := calibrate(t, parse(t, "LayeredModel", single, nil), "tasks.users.clients,workloads.users.throughput,workloads.users.responseTimeSeconds,"+
		"entries.get.throughput,processors.app.utilization,entries.get.responseTimeSeconds,tasks.app.busyThreads\n"+strings.Join(rows, "\n"))
	wantSaid(t, text, "line 5: processors.app.utilization, at 140%, is above 100%", "line 6: processors.app.utilization, at 60%, breaks the utilization law",
		"line 7: entries.get.throughput, at 16/s, breaks the forced flow law", "line 8: tasks.app.busyThreads, at 3.5, breaks Little's law",
		"line 9: tasks.users.clients, at 30, breaks the response time law", "line 10: entries.get.responseTimeSeconds, at -1s, is below zero",
		"The model does not explain")
	if got := number(t, fitted, "entries.get.demand"); got != 0.05 {
		t.Errorf("the demand is %g, want 0.05 from the sound intervals", got)
	}
}

// A station that a crowd slows is measured against its last speed: 100/s of 10ms are half of a speed of 2.
func TestStationWithSpeeds(t *testing.T) {
	m := parse(t, "QueueingModel", `
  stations: [{name: db, speeds: [1, 2, 4, 2]}]
  classes: [{name: get, arrivalRate: 10/s, demands: {db: 1ms}}]`, nil)
	fitted, text := calibrate(t, m, "workloads.get.throughput,stations.db.utilization\n20,10%\n60,30%\n100,50%\n")
	wantValue(t, fitted, "classes.get.demands.db", 0.01, 0.001, text)
}
