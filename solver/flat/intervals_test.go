package flat

import (
	"fmt"
	"math"
	"testing"
)

// coverage counts how often each sort of interval holds the right value.
type coverage map[string]*struct{ held, all, widths float64 }

func (c coverage) add(sort string, got, halfWidth, want float64) {
	if c[sort] == nil {
		c[sort] = new(struct{ held, all, widths float64 })
	}
	if c[sort].all, c[sort].widths = c[sort].all+1, c[sort].widths+halfWidth; math.Abs(got-want) <= halfWidth*got+1e-9 {
		c[sort].held++
	}
}

func (c coverage) addLoad(sort string, got, want Load) {
	c.add(sort+" visits", got.VisitsPerSecond, got.VisitsHalfWidth, want.VisitsPerSecond)
	c.add(sort+" busy servers", got.BusyServers, got.BusyHalfWidth, want.BusyServers)
	c.add(sort+" queue", got.QueueLength, got.QueueHalfWidth, want.QueueLength)
}

func (c coverage) check(t *testing.T) {
	t.Helper()
	for sort, count := range c {
		if held, width := count.held/count.all, count.widths/count.all; held < 0.85 || width > 0.1 {
			t.Errorf("%s: %.0f%% of the intervals hold the right value, and they average ±%.1f%%", sort, 100*held, 100*width)
		}
	}
}

func TestIntervalsHoldTheExactFigures(t *testing.T) {
	m := &Model{Stations: plainStations(3), Classes: []Class{
		openClass("stream", 0.25, 0.5, 0.6).limitedTo(2).locking(Lock{Name: "table"}),
		closedClass("writer", 1, 6, 0.3, 0.8).locking(Lock{Name: "table", Exclusive: true}),
		closedClass("clients", 2, 1, 0.4, 0, 2),
	}}
	m.Classes[0].Work[1].Visits, m.Stations[2].Scheduling = 0.5, Think
	exact, c := solveBy(t, m, MarkovChain), coverage{}
	for seed := range uint64(40) {
		result, err := Solve(t.Context(), m, Settings{Algorithm: FullSimulation, Seed: seed, MaxEvents: 150_000})
		if err != nil {
			t.Fatal(err)
		}
		for r, class := range result.Classes[:2] {
			c.add("wait", class.WaitSeconds, class.WaitHalfWidth, exact.Classes[r].WaitSeconds)
			c.add("admitted", class.Admitted, class.AdmittedHalfWidth, exact.Classes[r].Admitted)
		}
		for k, station := range result.Stations {
			c.addLoad("station", station.Load, exact.Stations[k].Load)
			for i, v := range station.Visitors {
				c.addLoad("visitor", v.Load, exact.Stations[k].Visitors[i].Load)
				c.add("residence", v.ResidenceSeconds, v.ResidenceHalfWidth, exact.Stations[k].Visitors[i].ResidenceSeconds)
			}
		}
		for i, limit := range result.Limits {
			c.add("use", limit.Utilization, limit.UtilizationHalfWidth, exact.Limits[i].Utilization)
			c.add("holders", limit.Admitted, limit.AdmittedHalfWidth, exact.Limits[i].Admitted)
			for count, chance := range limit.Distribution {
				c.add("distribution", chance, limit.DistributionHalfWidths[count], exact.Limits[i].Distribution[count])
			}
		}
	}
	c.check(t)
}

// The response time of M/M/1 in order of arrival is exponential.
func TestIntervalsHoldThePercentiles(t *testing.T) {
	m, c := &Model{Stations: []Station{station("s0", FCFS, 1)}, Classes: []Class{openClass("c", 0.6, 1)}}, coverage{}
	for seed := range uint64(40) {
		result, err := Solve(t.Context(), m, Settings{Algorithm: FullSimulation, Seed: seed, MaxEvents: 250_000, Percentiles: []float64{50}})
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range result.Workloads[0].Percentiles {
			c.add(fmt.Sprint("p", p.Percent), p.Seconds, p.HalfWidth, -math.Log(1-p.Percent/100)/0.4)
		}
	}
	c.check(t)
}
