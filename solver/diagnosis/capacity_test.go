package diagnosis_test

import (
	"testing"

	"lqn.dev/operator/solver/diagnosis"
	"lqn.dev/operator/solver/model"
)

// Two streams each hold a front thread for 1 s, and send two messages that each hold a worker for 1 s.
func TestOverCapacity(t *testing.T) {
	for _, c := range []struct {
		name                        string
		fronts, workers, queueLimit int
		want                        bool
	}{
		{"room for both", 4, 7, 0, false},
		{"full only with both streams", 3, 7, 0, true},
		{"full of messages", 4, 6, 0, true},
		{"messages that are dropped", 4, 1, 5, false},
	} {
		work := []model.Activity{{DelaySeconds: 1, Calls: []model.Call{{To: "job", Mean: 2, Async: true}}}}
		m := &model.Model{Tasks: []model.Task{
			{Name: "workers", Threads: c.workers, Replicas: 1, QueueLimit: c.queueLimit, Entries: []model.Entry{{Name: "job", Phases: []model.Activity{{DelaySeconds: 1}}}}},
			{Name: "front", Threads: c.fronts, Replicas: 1, Entries: []model.Entry{
				{Name: "a", ArrivalsPerSecond: 1, Phases: work}, {Name: "b", ArrivalsPerSecond: 2, Phases: work},
			}},
		}}
		if got := diagnosis.OverCapacity(m); got != c.want {
			t.Errorf("%s: got %v", c.name, got)
		}
	}
}
