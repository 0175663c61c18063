package queueing

import (
	"slices"
	"testing"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
)

func TestHeadroomAndRemedies(t *testing.T) {
	status := solve(t, parse(t, `
stations: [{name: cpu}]
classes: [{name: api, arrivalRate: 5/s, demands: {cpu: 100ms}}]
objectives: [{workload: api, maxResponseTime: 500ms}]
`, analytic))
	// M/M/1 takes 1/(10 − rate) seconds, and M/M/2 at this load 0.1/(1 − 0.25²).
	near(t, "headroom", &status.Headroom.LoadFactor, 8.0/5, 0.01)
	want := map[string]float64{"classes.api.demands.cpu": 1.0 / 15, "stations.cpu.servers": 0.1 / (1 - 0.0625)}
	same(t, "remedies", len(status.Remedies), len(want))
	for _, remedy := range status.Remedies {
		near(t, remedy.Path, remedy.ResponseTimeSeconds, want[remedy.Path], rounded)
	}
}

func TestProposalsRelieveLimitsAndLocks(t *testing.T) {
	const spec = `
stations: [{name: link, scheduling: Delay}]
classes:
  - {name: a, arrivalRate: 0.5/s, demands: {link: 1s}}
  - {name: b, arrivalRate: 0.2/s, demands: {link: 1s}}
`
	for path, m := range map[string]*Model{
		"classes.a.maxConcurrent":   parse(t, spec, "classes.a.maxConcurrent=1"),
		"limits.pool.maxConcurrent": parse(t, spec+"limits: [{name: off, maxConcurrent: Unlimited}, {name: pool, maxConcurrent: 1}]"),
		"admissionOrder":            parse(t, spec, "classes.a.locks.table=Exclusive", "classes.b.locks.table=Shared"),
	} {
		predict(t, changed(t, m, analytic))
		same(t, "the first proposal", m.Proposals()[0].Path, path)
		for _, proposal := range m.Proposals() {
			if err := m.Variant().Set(proposal.Path, proposal.To); err != nil {
				t.Errorf("%+v: %v", proposal, err)
			}
		}
	}
}

func TestBreakdownAddsUp(t *testing.T) {
	for _, m := range []*Model{
		parse(t, timesharing), parse(t, twoQueues), fromJMVA(t, repairs),
		parse(t, twoQueues, "classes.api.overlap.cpu=0.5", "classes.api.overlap.disk=1"),
	} {
		status := predict(t, changed(t, m, analytic))
		for _, minShare := range []float64{0, 0.5} {
			for r, root := range m.Breakdown(minShare) {
				total := root.Own.Seconds()
				for _, part := range root.Parts {
					total += part.Own.Seconds()
				}
				near(t, root.Name, status.Workloads[r].ResponseTimeSeconds, total, rounded)
			}
		}
	}
}

func TestGraphAndTables(t *testing.T) {
	m := parse(t, timesharing+"limits: [{name: memory, maxConcurrent: 1}]", analytic)
	same(t, "bottleneck", predict(t, m).Bottleneck.Kind, v1alpha1.KindLimit)
	var marked []string
	g := m.Graph()
	for _, node := range g.Nodes {
		if node.Bottleneck {
			marked = append(marked, node.Name)
		}
	}
	same(t, "marked", marked, []string{"memory"})
	same(t, "nodes and edges", []int{len(g.Nodes), len(g.Edges)}, []int{5, 6})
	for _, table := range slices.Concat(m.Tables(false), m.Tables(true)) {
		if len(table.Rows) == 0 || len(table.Rows[0]) != len(table.Header) {
			t.Errorf("%q has the rows %q", table.Header, table.Rows)
		}
	}
}

func TestAccuracy(t *testing.T) {
	const pair = `
stations: [{name: cpu}, {name: disk}]
classes:
  - {name: a, arrivalRate: 2/s, demands: {cpu: 100ms, disk: 100ms}}
  - {name: b, arrivalRate: 1/s, demands: {cpu: 200ms, disk: 100ms}}
`
	const pool = "stations: [{name: link, scheduling: Delay}]\nclasses: [{name: a, arrivalRate: 1/s, maxConcurrent: 2, demands: {link: 1s}}]"
	const clients = "stations: [{name: cpu}, {name: disk}]\nclasses: [{name: a, clients: 9, demands: {cpu: 1s, disk: 2s}}]"
	for what, test := range map[string]struct {
		model *Model
		want  resource.Accuracy
	}{
		"a product form":      {parse(t, pair), resource.Exact},
		"M/M/2 by a limit":    {parse(t, pool), resource.Exact},
		"loose limits":        {parse(t, timesharing), resource.Approximate},
		"Linearizer":          {parse(t, clients, "solver.algorithm=Linearizer"), resource.Approximate},
		"Schweitzer":          {parse(t, clients, "solver.algorithm=Schweitzer"), resource.Rough},
		"unequal times, FCFS": {parse(t, pair, "stations.cpu.scheduling=FCFS"), resource.Rough},
		"priority":            {parse(t, pair, "stations.cpu.scheduling=Priority", "classes.a.priority=1"), resource.Rough},
		"a lock":              {parse(t, pair, "classes.a.locks.table=Exclusive", "classes.b.locks.table=Shared"), resource.Rough},
		"steady requests":     {parse(t, pair, "classes.a.maxConcurrent=1"), resource.Rough},
	} {
		predict(t, changed(t, test.model, analytic))
		same(t, what, test.model.Accuracy(), test.want)
	}
}
