package explain

import (
	"fmt"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/internal/resource"
)

// Deadlocks returns those in a model's status, which may have been read from a cluster. Only a LayeredModel has any.
func Deadlocks(m resource.Model) []v1alpha1.Deadlock {
	if layered, ok := m.Object().(*v1alpha1.LayeredModel); ok {
		return layered.Status.Deadlocks
	}
	return nil
}

// DeadlockSentences describes the first few of a model's deadlocks.
func DeadlockSentences(m resource.Model) (sentences []string) {
	const few = 3
	deadlocks := Deadlocks(m)
	for _, d := range deadlocks[:min(few, len(deadlocks))] {
		sentences = append(sentences, DeadlockSentence(d))
	}
	if more := len(deadlocks) - few; more > 0 {
		sentences = append(sentences, fmt.Sprintf("status.deadlocks lists %d more.", more))
	}
	return sentences
}

// DeadlockSentence says how a deadlock comes about, and what prevents it.
func DeadlockSentence(d v1alpha1.Deadlock) string {
	if d.LeastSafeSize == nil {
		return "DEADLOCK: " + d.Message + "."
	}
	return fmt.Sprintf("DEADLOCK: %s (%s=%d).", d.Message, d.Path, *d.LeastSafeSize)
}

func deadlockVerdict(deadlocks []v1alpha1.Deadlock) string {
	var tasks []string
	for _, d := range deadlocks {
		tasks = append(tasks, d.Task)
	}
	return "The system can deadlock at " + list(tasks, 3) + ", and these figures hold only until it does."
}
