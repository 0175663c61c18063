package lqnfile

import (
	"strings"

	"lqn.dev/operator/solver/model"
)

// keyword pairs a meaning with its spelling in each format.
type keyword[T comparable] struct {
	xml, text string
	meaning   T
}

// lookUpKeyword finds the meaning of a word of XML or JSON, in any letter case.
func lookUpKeyword[T comparable](keywords []keyword[T], word string) (meaning T, ok bool) {
	for _, k := range keywords {
		if strings.EqualFold(k.xml, word) {
			return k.meaning, true
		}
	}
	return meaning, false
}

func spellings[T comparable](keywords []keyword[T]) string {
	var words []string
	for _, k := range keywords {
		words = append(words, k.xml)
	}
	return strings.Join(words, ", ")
}

// processorScheduling is all that a processor's scheduling keyword says.
type processorScheduling struct {
	scheduling model.ProcessorScheduling
	unlimited  bool
}

// In these tables the first spelling of a meaning is the one that is written.
var (
	processorKeywords = []keyword[processorScheduling]{
		{"fcfs", "f", processorScheduling{scheduling: model.FCFS}},
		{"ps", "s", processorScheduling{scheduling: model.ProcessorSharing}},
		{"rand", "r", processorScheduling{scheduling: model.Random}},
		{"hol", "h", processorScheduling{scheduling: model.HeadOfLine}},
		{"pri", "p", processorScheduling{scheduling: model.Preemptive}},
		{"pp", "", processorScheduling{scheduling: model.Preemptive}},
		{"ppr", "", processorScheduling{scheduling: model.Preemptive}},
		{"cfs", "c", processorScheduling{scheduling: model.FairShare}},
		{"inf", "i", processorScheduling{unlimited: true}},
		{"fifo", "", processorScheduling{scheduling: model.FCFS}},
	}
	taskKeywords = []keyword[taskScheduling]{
		{"fcfs", "n", taskScheduling{}},
		{"fifo", "f", taskScheduling{}},
		{"inf", "i", taskScheduling{unlimited: true}},
		{"hol", "h", taskScheduling{order: model.ByPriority}},
		{"pri", "p", taskScheduling{order: model.ByPreemption}},
		{"poll", "P", taskScheduling{order: model.ByPolling}},
		{"ref", "r", taskScheduling{kind: model.Client}},
		{"burst", "b", taskScheduling{kind: model.Client, slices: model.Pareto}},
		{"uniform", "u", taskScheduling{kind: model.Client, slices: model.Uniform}},
		{"semaphore", "S", taskScheduling{kind: model.Semaphore}},
		{"rwlock", "W", taskScheduling{kind: model.ReadWriteLock}},
	}
	roleKeywords = []keyword[model.LockRole]{
		{"signal", "P", model.Signal},
		{"wait", "V", model.Wait},
		{"r-lock", "R", model.ReadLock},
		{"r-unlock", "U", model.ReadUnlock},
		{"w-lock", "W", model.WriteLock},
		{"w-unlock", "X", model.WriteUnlock},
		{"read-lock", "", model.ReadLock},
		{"read-unlock", "", model.ReadUnlock},
		{"write-lock", "", model.WriteLock},
		{"write-unlock", "", model.WriteUnlock},
	}
)
