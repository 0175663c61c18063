package model_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/internal/randmodel"
	"lqn.dev/operator/solver/model"
)

// shop is users -> web -> db, with the places that the YAML form would have.
func shop() *model.Model {
	m := &model.Model{Processors: []model.Processor{{At: fault.Place{Path: "host"}, Name: "host", Cores: 2, Replicas: 1, Speed: 1}}}
	for _, row := range [][3]string{{"users", "visit", "browse"}, {"web", "browse", "query"}, {"db", "query", ""}} {
		at := fault.Place{Path: row[1]}
		work := model.Activity{At: at, DemandSeconds: 0.01, CV2: 1}
		if row[2] != "" {
			work.Calls = []model.Call{{At: at.Field("calls").Item(0), To: row[2], Mean: 1}}
		}
		m.Tasks = append(m.Tasks, model.Task{
			At: fault.Place{Path: row[0]}, Name: row[0], Processor: "host", Threads: 1, Replicas: 1,
			Entries: []model.Entry{{At: at, Name: row[1], Phases: []model.Activity{work}}},
		})
	}
	m.Tasks[0].Kind = model.Client
	return m
}

func work(m *model.Model, task int) *model.Activity { return &m.Tasks[task].Entries[0].Phases[0] }

func faultsOf(t *testing.T, m *model.Model) []string {
	t.Helper()
	var faults fault.List
	if err := m.Validate(); err != nil && !errors.As(err, &faults) {
		t.Fatalf("Validate gave a %T, want a fault.List", err)
	}
	return faults.Strings()
}

// expect checks that there is one message for each of want, which it begins with.
func expect(t *testing.T, got []string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmp.Comparer(func(a, b string) bool { return strings.HasPrefix(a, b) || strings.HasPrefix(b, a) })); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestEachFaultHasItsPlaceAndCause(t *testing.T) {
	fairShare := func(m *model.Model, shares ...float64) {
		m.Processors[0].Scheduling = model.FairShare
		for i, share := range shares {
			m.Processors[0].Groups = append(m.Processors[0].Groups, model.Group{Name: fmt.Sprint("g", i), Share: share})
		}
		m.Tasks[0].Group, m.Tasks[1].Group, m.Tasks[2].Group = "g0", "g0", "g0"
	}
	for want, spoil := range map[string]func(*model.Model){
		`browse.calls[0].to: entry "qeury" is not declared; did you mean "query"?`: func(m *model.Model) { work(m, 1).Calls[0].To = "qeury" },
		`browse.calls[0].to: "db" is a task, and a call goes to an entry`:          func(m *model.Model) { work(m, 1).Calls[0].To = "db" },
		`browse.calls[0].to: the calls form a cycle: browse -> browse`:             func(m *model.Model) { work(m, 1).Calls[0].To = "browse" },
		`browse.calls[0].to: entry "visit" belongs to client`:                      func(m *model.Model) { work(m, 1).Calls[0].To = "visit" },
		`the calls form a cycle: browse -> query -> browse`: func(m *model.Model) {
			m.Tasks[2].Entries[0].Forwards = []model.Forward{{To: "browse", Probability: 0.5}}
		},
		`browse.calls[0].mean: the mean number of calls is -2; it cannot be negative`: func(m *model.Model) { work(m, 1).Calls[0].Mean = -2 },
		`query.demand: the demand is not a finite number`:                             func(m *model.Model) { work(m, 2).DemandSeconds = math.NaN() },
		`query.delay: the delay is 1e+300s; it can be at most`:                        func(m *model.Model) { work(m, 2).DelaySeconds = 1e300 },
		`query.demand: the demand is 1e-300s; it must be zero or`:                     func(m *model.Model) { work(m, 2).DemandSeconds = 1e-300 },
		`db.name: task "web" is declared twice`:                                       func(m *model.Model) { m.Tasks[2].Name = "web" },
		`db.name: the name "d\nb" has a line break`:                                   func(m *model.Model) { m.Tasks[2].Name = "d\nb" },
		`db.threads: the number of threads is 0`:                                      func(m *model.Model) { m.Tasks[2].Threads = 0 },
		`db.thinkTime: task "db" has a think time but no clients`:                     func(m *model.Model) { m.Tasks[2].ThinkSeconds = 1 },
		`db.processor: processor "hots" is not declared; did you mean "host"?`:        func(m *model.Model) { m.Tasks[2].Processor = "hots" },
		`users.clients: client (reference) task "users" cannot have`:                  func(m *model.Model) { m.Tasks[0].Threads = model.Unlimited },
		`users: the model has no workload`:                                            func(m *model.Model) { m.Tasks[0].Kind = model.Server },
		`visit.arrivalRate: entry "visit" of client`:                                  func(m *model.Model) { m.Tasks[0].Entries[0].ArrivalsPerSecond = 1 },
		`host.speed: the speed of processor "host" is 0`:                              func(m *model.Model) { m.Processors[0].Speed = 0 },
		`host.groups: the shares of processor "host" add up to 1.2`:                   func(m *model.Model) { fairShare(m, 0.7, 0.5) },
		`db.group: task "db" needs a group`:                                           func(m *model.Model) { fairShare(m, 1); m.Tasks[2].Group = "" },
		`query.role: entry "query" has a role, but`:                                   func(m *model.Model) { m.Tasks[2].Entries[0].Role = model.Wait },
		`db.entries: semaphore "db" needs 2 entries`:                                  func(m *model.Model) { m.Tasks[2].Kind, m.Tasks[2].Entries[0].Role = model.Semaphore, model.Wait },
		`db.replicas: the 3 replicas of task "db" cannot be spread evenly over the 2`: func(m *model.Model) {
			m.Processors[0].Replicas, m.Tasks[0].Replicas, m.Tasks[1].Replicas, m.Tasks[2].Replicas = 2, 2, 4, 3
		},
		`2 replicas of "web" with a fan-out of 2 do not load the 3 replicas of "db" evenly`: func(m *model.Model) {
			m.Tasks[1].Replicas, m.Tasks[2].Replicas, m.Tasks[1].FanOuts = 2, 3, []model.FanOut{{Task: "db", Replicas: 2}}
		},
		`users: a cycle of the clients of "users" takes no time`: func(m *model.Model) {
			work(m, 0).DemandSeconds, work(m, 0).Calls[0].Async = 0, true
		},
		`the model has 1 processors, 20003 tasks and 3 entries; the limits`: func(m *model.Model) { m.Tasks = append(m.Tasks, make([]model.Task, 20_000)...) },
	} {
		t.Run(want, func(t *testing.T) {
			m := shop()
			spoil(m)
			expect(t, faultsOf(t, m), want)
		})
	}
}

func TestAllFaultsComeAtOnce(t *testing.T) {
	m := shop()
	m.Processors[0].Cores, work(m, 1).CV2, work(m, 2).Calls = 0, -1, []model.Call{{To: "browse", Mean: 1}}
	expect(t, faultsOf(t, m), "host.cores:", "browse.variability:", "the calls form a cycle")
}

func TestRandomModelsAreValid(t *testing.T) {
	for seed := range uint64(200) {
		expect(t, faultsOf(t, randmodel.New(seed, randmodel.Options{Features: randmodel.AllFeatures})))
	}
}

func TestWarnings(t *testing.T) {
	expect(t, shop().Warnings().Strings())
	for want, change := range map[string]func(*model.Model){
		`query: no workload reaches entry "query"`:                  func(m *model.Model) { work(m, 1).Calls = nil },
		`db.priority: the priority of task "db" has no effect`:      func(m *model.Model) { m.Tasks[2].Priority = 1 },
		`db.queueLimit: the queue limit of task "db" has no effect`: func(m *model.Model) { m.Tasks[2].QueueLimit = 5 },
	} {
		t.Run(want, func(t *testing.T) {
			m := shop()
			change(m)
			expect(t, faultsOf(t, m))
			expect(t, m.Warnings().Strings(), want)
		})
	}
}

func BenchmarkValidate(b *testing.B) {
	m := randmodel.New(1, randmodel.Options{Services: 20, Features: randmodel.AllFeatures})
	for b.Loop() {
		if err := m.Validate(); err != nil {
			b.Fatal(err)
		}
	}
}
