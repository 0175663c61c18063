package analytic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// erlangResponse is the mean response time of the M/M/c queue.
func erlangResponse(rate, service float64, servers int) float64 {
	load, loss := rate*service, 1.0
	for k := 1; k <= servers; k++ {
		loss = load * loss / (float64(k) + load*loss)
	}
	c := float64(servers)
	return service + loss/(1-load/c*(1-loss))*service/(c-load)
}

// repairResponse is the mean response time of the machine repairman, from its birth-death chain.
func repairResponse(machines int, think, service float64, servers int) float64 {
	weight, total, broken := 1.0, 1.0, 0.0
	for n := 1; n <= machines; n++ {
		weight *= float64(machines-n+1) / think * service / float64(min(n, servers))
		total, broken = total+weight, broken+float64(n)*weight
		weight, broken, total = weight/total, broken/total, 1
	}
	return broken * think / (float64(machines) - broken)
}

func prioritized(scheduling model.ProcessorScheduling) *model.Model {
	urgent := server("urgent", model.Unlimited, arrivals("urgent", 0.3, busy(1)))
	urgent.Priority = 1
	return hosted(1, scheduling, urgent, server("routine", model.Unlimited, arrivals("routine", 0.2, busy(2))))
}

// grouped puts each task that is not a client in a group of its own on one processor.
func grouped(cores int, groups []model.Group, tasks ...model.Task) *model.Model {
	m := hosted(cores, model.FairShare, tasks...)
	for g := range groups {
		groups[g].Name, m.Tasks[g].Group = m.Tasks[g].Name, m.Tasks[g].Name
	}
	m.Processors[0].Groups = groups
	return m
}

func TestClosedForms(t *testing.T) {
	const many = model.Unlimited
	forwarding := with(arrivals("front", 0.5, busy(1)), func(e *model.Entry) { e.Forwards = []model.Forward{{To: "back", Probability: 0.5}} })
	triple := with(server("s", 2, arrivals("e", 4.5, busy(1))), func(s *model.Task) { s.Replicas = 3 })
	byEntry := server("s", 1, with(arrivals("urgent", 0.3, busy(1)), func(e *model.Entry) { e.Priority = 1 }), arrivals("routine", 0.2, busy(2)))
	byEntry.QueueOrder = model.ByPriority
	for name, c := range map[string]struct {
		model *model.Model
		// responses follows the workloads.
		responses []float64
	}{
		"M/M/1":              {system(server("s", 1, arrivals("e", 0.8, busy(1)))), []float64{5}},
		"M/M/1, nearly full": {system(server("s", 1, arrivals("e", 0.999, busy(1)))), []float64{1000}},
		"M/M/c by threads":   {system(server("s", 4, arrivals("e", 3.5, busy(1)))), []float64{erlangResponse(3.5, 1, 4)}},
		"M/M/c by cores":     {hosted(4, model.FCFS, server("s", many, arrivals("e", 3.5, busy(1)))), []float64{erlangResponse(3.5, 1, 4)}},
		"M/M/c by as many threads as cores": {
			hosted(4, model.FCFS, server("s", 4, arrivals("e", 3.5, busy(1)))), []float64{erlangResponse(3.5, 1, 4)},
		},
		"M/M/c with threads to spare": {
			hosted(2, model.ProcessorSharing, server("s", 200, arrivals("e", 1.5, busy(1)))), []float64{erlangResponse(1.5, 1, 2)},
		},
		"call centre":    {system(server("s", 35, arrivals("e", 2500.0/3600, model.Activity{DelaySeconds: 45, CV2: 1}))), []float64{49.93}},
		"M/M/5000":       {system(server("s", 5000, arrivals("e", 4950, busy(1)))), []float64{erlangResponse(4950, 1, 5000)}},
		"M/G/c, shared":  {hosted(3, model.ProcessorSharing, server("s", many, arrivals("e", 2.4, varied(1, 4)))), []float64{erlangResponse(2.4, 1, 3)}},
		"M/D/1":          {system(server("s", 1, arrivals("e", 0.8, varied(1, 0)))), []float64{3}},
		"M/H2/1":         {hosted(1, model.FCFS, server("s", many, arrivals("e", 0.8, varied(1, 4)))), []float64{11}},
		"M/G/1, phases":  {system(server("s", 1, arrivals("e", 0.5, busy(1), busy(0.4)))), []float64{3.6}},
		"M/G/1, layered": {system(server("s", 1, arrivals("e", 0.5, busy(0, ask("a"), ask("b")))), server("t", 1, op("a", busy(1)), op("b", busy(0.4)))), []float64{4}},
		"replicas":       {system(triple), []float64{erlangResponse(1.5, 1, 2)}},
		"forwarding":     {system(server("s", 1, forwarding), server("t", 1, op("back", busy(2)))), []float64{2 + 0.5*4}},
		// Cobham's formulas, with a mean residual work of 1.1.
		"head of line":     {prioritized(model.HeadOfLine), []float64{1 + 1.1/0.7, 2 + 1.1/0.7/0.3}},
		"entry priorities": {system(byEntry), []float64{1 + 1.1/0.7, 2 + 1.1/0.7/0.3}},
		"preemptive":       {prioritized(model.Preemptive), []float64{1 / 0.7, 2/0.7 + 1.1/0.7/0.3}},
		"capped group": {
			grouped(1, []model.Group{{Share: 0.5, Cap: true}}, server("s", many, arrivals("e", 0.4, busy(1)))), []float64{1 / (0.5 - 0.4)},
		},
		"repairman":                  {system(clients("c", 10, 8, ask("e")), server("s", 1, op("e", busy(1)))), []float64{repairResponse(10, 8, 1, 1)}},
		"repairmen":                  {hosted(3, model.FCFS, clients("c", 30, 9, ask("e")), server("s", many, op("e", busy(1)))), []float64{repairResponse(30, 9, 1, 3)}},
		"repairmen, crowded":         {system(clients("c", 5000, 100, ask("e")), server("s", 50, op("e", busy(1)))), []float64{repairResponse(5000, 100, 1, 50)}},
		"a million machines":         {system(clients("c", 1e6, 1.25e5, ask("e")), server("s", 10, op("e", busy(1)))), []float64{repairResponse(1e6, 1.25e5, 1, 10)}},
		"join":                       {system(clients("c", 1, 1, ask("s")), parallel("s", 1, 0, busy(1), busy(2))), []float64{1 + 2 - 2.0/3}},
		"quorum of two in three":     {system(clients("c", 1, 1, ask("s")), parallel("s", many, 2, busy(1), busy(1), busy(1))), []float64{1.0/3 + 1.0/2}},
		"nothing but a second phase": {system(clients("c", 3, 0, ask("e")), server("s", 1, op("e", busy(0), busy(2)))), []float64{6}},
		// The client finds its own second phase running with the chance 2/(2+3).
		"overtaking": {system(clients("c", 1, 3, ask("e")), server("s", 1, op("e", busy(1), busy(2)))), []float64{1 + 0.4*2}},
	} {
		t.Run(name, func(t *testing.T) {
			for i, w := range solve(t, c.model).Workloads {
				checkNear(t, w.Name, w.ResponseSeconds, c.responses[i], 1e-3)
			}
		})
	}
}

// With more threads than cores the model is still M/M/c, though now a pool stands in front of the processor.
func TestThreadsBeyondTheCoresChangeLittle(t *testing.T) {
	for _, cores := range []int{1, 2, 4} {
		for _, threads := range []int{cores + 1, 2*cores + 1, 4 * cores} {
			for _, utilization := range []float64{0.5, 0.8, 0.95} {
				for _, scheduling := range []model.ProcessorScheduling{model.FCFS, model.ProcessorSharing} {
					rate := utilization * float64(cores)
					w := solve(t, hosted(cores, scheduling, server("s", threads, arrivals("e", rate, busy(1))))).Workloads[0]
					checkNear(t, fmt.Sprintf("the response of %d threads on %d cores at %g", threads, cores, utilization), w.ResponseSeconds, erlangResponse(rate, 1, cores), 0.03)
				}
			}
		}
	}
}

// Two classes share two processors. The expected figures come from summing the product form over all states.
func TestProductFormNetwork(t *testing.T) {
	demands, think, population := [2][2]float64{{0.3, 0.1}, {0.1, 0.5}}, [2]float64{1, 2}, [2]int{4, 3}
	m := &model.Model{}
	for k := range 2 {
		name := fmt.Sprint("node", k)
		m.Processors = append(m.Processors, model.Processor{Name: name, Cores: 1, Replicas: 1, Speed: 1, Scheduling: model.ProcessorSharing})
		task := server(name, model.Unlimited, op(fmt.Sprint("e0", k), busy(demands[0][k])), op(fmt.Sprint("e1", k), busy(demands[1][k])))
		task.Processor = name
		m.Tasks = append(m.Tasks, task, clients(fmt.Sprint("c", k), population[k], think[k], ask(fmt.Sprintf("e%d0", k)), ask(fmt.Sprintf("e%d1", k))))
	}
	var constant func(k, a, b int) float64
	constant = func(k, a, b int) (sum float64) {
		if k == 2 {
			return math.Pow(think[0], float64(a)) * math.Pow(think[1], float64(b)) / factorial(a) / factorial(b)
		}
		for i := range a + 1 {
			for j := range b + 1 {
				here := factorial(i+j) / factorial(i) / factorial(j) * math.Pow(demands[0][k], float64(i)) * math.Pow(demands[1][k], float64(j))
				sum += here * constant(k+1, a-i, b-j)
			}
		}
		return sum
	}
	result := solve(t, m)
	checkNear(t, "the first throughput", result.Workloads[0].PerSecond, constant(0, 3, 3)/constant(0, 4, 3), 1e-9)
	checkNear(t, "the second throughput", result.Workloads[1].PerSecond, constant(0, 4, 2)/constant(0, 4, 3), 1e-9)
}

func factorial(n int) float64 { return math.Gamma(float64(n + 1)) }

func TestAnOverloadedStreamGetsWhatTheBottleneckServes(t *testing.T) {
	result := solve(t, system(
		server("front", model.Unlimited, arrivals("heavy", 5, busy(0.1, ask("slow"))), arrivals("light", 1, busy(0.1))),
		server("back", 2, op("slow", busy(1))),
	))
	heavy, light := result.Workloads[0], result.Workloads[1]
	if !heavy.Saturated || heavy.ResponseSeconds != 0 || light.Saturated || !result.Tasks[1].Saturated {
		t.Errorf("got %+v, %+v and %+v; want the heavy stream and the back task saturated", heavy, light, result.Tasks[1])
	}
	checkNear(t, "the heavy throughput", heavy.PerSecond, 2, 1e-6)
	checkNear(t, "the light response", light.ResponseSeconds, 0.1, 1e-6)
}

func TestFullLoadIsSaturated(t *testing.T) {
	for _, threads := range []int{1, 3, 50} {
		for _, cv2 := range []float64{0, 1} {
			rate := 10 * float64(threads)
			w := solve(t, system(server("s", threads, arrivals("e", rate, varied(0.1, cv2))))).Workloads[0]
			if checkNear(t, "the throughput", w.PerSecond, rate, 1e-6); !w.Saturated {
				t.Errorf("%d threads with a variability of %g give %+v, want saturation", threads, cv2, w)
			}
		}
	}
}

func TestBusyGroupsGetTheirShares(t *testing.T) {
	for name, c := range map[string]struct {
		groups      []model.Group
		throughputs [2]float64
	}{
		"guarantees":       {[]model.Group{{Share: 0.75}, {Share: 0.25}}, [2]float64{1.5, 0.5}},
		"shares left over": {[]model.Group{{Share: 0.3}, {Share: 0.1}}, [2]float64{1.5, 0.5}},
		"a cap":            {[]model.Group{{Share: 0.2, Cap: true}, {Share: 0.3}}, [2]float64{0.4, 1.6}},
		"two caps":         {[]model.Group{{Share: 0.2, Cap: true}, {Share: 0.3, Cap: true}}, [2]float64{0.4, 0.6}},
	} {
		t.Run(name, func(t *testing.T) {
			result := solve(t, grouped(2, c.groups,
				server("s", 5, op("e", busy(1))), server("t", 10, op("f", busy(1))), clients("c", 10, 0, ask("e")), clients("d", 20, 0, ask("f"))))
			for i, w := range result.Workloads {
				checkNear(t, w.Name, w.PerSecond, c.throughputs[i], 0.01)
			}
		})
	}
}

// Two clients that never think keep the core busy, whichever group they are in.
func TestGroupsThatShareClientsLeaveNoCoreIdle(t *testing.T) {
	for _, count := range []int{2, 3, 10} {
		result := solve(t, grouped(1, []model.Group{{Share: 0.5}, {Share: 0.5}},
			server("s", model.Unlimited, op("e", busy(1))), server("t", model.Unlimited, op("f", busy(1))), clients("c", count, 0, ask("e"), ask("f"))))
		checkNear(t, fmt.Sprint("the throughput of ", count), result.Workloads[0].PerSecond, 0.5, 0.02)
	}
}

func TestRefusalsNameTheFeature(t *testing.T) {
	lock := func(kind model.TaskKind, roles ...model.LockRole) *model.Model {
		task := with(server("odd", 1), func(s *model.Task) { s.Kind = kind })
		var calls []model.Call
		for _, role := range roles {
			entry := with(op(fmt.Sprint("e", int(role)), busy(1)), func(e *model.Entry) { e.Role = role })
			task.Entries, calls = append(task.Entries, entry), append(calls, ask(entry.Name))
		}
		return system(clients("c", 2, 1, calls...), task)
	}
	barrier := server("odd", 2, model.Entry{Name: "e", Start: "a"}, model.Entry{Name: "f", Start: "b"})
	barrier.Activities = []model.Activity{{Name: "a", CV2: 1}, {Name: "b", CV2: 1}, {Name: "c", CV2: 1, DemandSeconds: 1, RepliesTo: []string{"e", "f"}}}
	barrier.Precedences = []model.Precedence{{Join: model.JoinAll, From: []string{"a", "b"}, To: []model.Branch{{Activity: "c", Weight: 1}}}}
	for feature, m := range map[string]*model.Model{
		"a semaphore":                 lock(model.Semaphore, model.Wait, model.Signal),
		"a read-write lock":           lock(model.ReadWriteLock, model.ReadLock, model.ReadUnlock, model.WriteLock, model.WriteUnlock),
		"never think or wait":         system(clients("odd", 3, 0, ask("e")), server("s", model.Unlimited, op("e", busy(0), busy(2)))),
		"a bounded queue":             system(with(server("odd", 1, arrivals("e", 1, busy(1))), func(s *model.Task) { s.QueueLimit = 3 })),
		"a join of separate requests": system(clients("c", 1, 1, ask("e")), clients("d", 1, 1, ask("f")), barrier),
	} {
		if err := m.Validate(); err != nil {
			t.Fatal(err)
		}
		_, err := Solve(t.Context(), m)
		var refusal *fault.Refusal
		if !errors.As(err, &refusal) || !strings.Contains(refusal.Reason, feature) || !strings.Contains(refusal.Reason, `"odd"`) {
			t.Errorf("got %v, want a refusal that names %s and its task", err, feature)
		}
	}
}

func TestPollingIsNamed(t *testing.T) {
	poller := with(server("poller", 1, arrivals("e", 0.1, busy(1)), arrivals("f", 0.5, busy(1))), func(s *model.Task) { s.QueueOrder = model.ByPolling })
	if notes := solve(t, system(poller)).Notes; len(notes) != 1 || !strings.Contains(notes[0], `"poller" polls`) {
		t.Errorf("got the notes %q, want one on polling", notes)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Solve(ctx, system(server("s", 1, arrivals("e", 0.5, varied(1, 0))))); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

// With batches of b, a request to an M/M/1 queue takes (b+1)/2 times as long. The dispatcher takes next to no time.
func TestABurstThatIsForwarded(t *testing.T) {
	dispatch := with(op("d", busy(0.001)), func(e *model.Entry) { e.Forwards = []model.Forward{{To: "w", Probability: 1}} })
	result := solve(t, system(
		server("s", model.Unlimited, arrivals("s", 0.1, busy(0, model.Call{To: "d", Mean: 5, Async: true}))),
		server("d", model.Unlimited, dispatch), server("w", 1, op("w", busy(1)))))
	checkNear(t, "the response time", result.Entries[2].ResponseSeconds, 3/0.5, 0.15)
}
