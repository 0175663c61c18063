package lqnfile

// A pragma is an option for LQNS's solvers. Most only tune them, and cannot
// change the right answer. The others change the model: each is applied, or
// named in a warning.

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/solver/model"
)

type pragma struct {
	line        int
	name, value string
}

func (p pragma) String() string {
	return "the pragma " + strconv.Quote(strings.TrimSuffix(p.name+"="+p.value, "="))
}

// isOn reads a value that is true or false. With none, it is true.
func (p pragma) isOn() bool { return !slices.Contains([]string{"false", "f", "no", "n"}, p.value) }

// tuningPragmas choose the approximations, effort and output of lqns, lqsim, petrisrvn and lqn2ps.
var tuningPragmas = []string{
	"bcmp", "block-period", "convergence-value", "cycles", "default-output", "disjoint-customers", "force-multiserver", "group", "hvfcfs",
	"initial-delay", "initial-loops", "interlocking", "iteration-limit", "layering", "max-blocks", "mol-underrelaxation", "multiserver",
	"mva", "nice", "overtaking", "precision", "prune", "quorum-distribution", "quorum-idle-time", "replication", "run-time",
	"save-marginal-probabilities", "seed-value", "severity-level", "spex-comment", "spex-header", "stop-on-bogus-utilization",
	"stop-on-message-loss", "tau", "threads", "underrelaxation",
}

// modelPragmas have an effect on the answer.
var modelPragmas = map[string]func(builder, pragma, *model.Model){
	"processor-scheduling": builder.scheduleProcessors,
	"task-scheduling":      builder.scheduleTasks,
	"force-infinite":       builder.forceInfinite,
	"spex-convergence":     builder.controlFeedback,
	"spex-iteration-limit": builder.controlFeedback,
	"spex-underrelaxation": builder.controlFeedback,
	"variance": func(b builder, p pragma, m *model.Model) {
		b.leave(p, p.value == "none" && hasVariability(m), "the file's coefficients of variation count")
	},
	"queue-size": func(b builder, p pragma, _ *model.Model) {
		b.leave(p, p.value != "0", "only a task's own queue length bounds its queue")
	},
	"force-random-queueing": func(b builder, p pragma, _ *model.Model) {
		b.leave(p, p.isOn(), "each queue keeps its own order")
	},
	"reschedule-on-async-send": func(b builder, p pragma, _ *model.Model) {
		b.leave(p, p.isOn(), "a thread keeps its core when it sends a message")
	},
	"scheduling-model": func(b builder, p pragma, _ *model.Model) {
		b.leave(p, p.value != "default" && p.value != "custom", "a thread gives up its core at the end of each phase and activity")
	},
	"quorum-reply": func(b builder, p pragma, _ *model.Model) {
		b.leave(p, p.isOn(), "the reply does not wait for the branches that a quorum leaves behind")
	},
	"quorum-delayed-calls": func(b builder, p pragma, _ *model.Model) {
		b.leave(p, p.value != "keep-all", "the branches that a quorum leaves behind run to their end")
	},
}

// pragmaSetting matches "name" or "name = value".
var pragmaSetting = regexp.MustCompile(`([^\s,=]+)(?:\s*=\s*([^\s,]*))?`)

// readPragmas reads what follows "#pragma".
func (d *document) readPragmas(settings string, line int) {
	settings, _, _ = strings.Cut(settings, "#")
	for {
		found := pragmaSetting.FindStringSubmatchIndex(settings)
		if found == nil {
			return
		}
		d.addPragma(settings[found[2]:found[3]], settings[max(found[4], 0):max(found[5], 0)], line)
		settings = settings[found[1]:]
	}
}

// addPragma keeps a pragma that has an effect. As in LQNS, it replaces an earlier one of its name.
func (d *document) addPragma(name, value string, line int) {
	const longest = 60 // of what a message repeats
	clean := func(text string) string {
		text = strings.ToLower(strings.Trim(text, `"'`))
		return strings.ToValidUTF8(text[:min(len(text), longest)], "")
	}
	p := pragma{line: line, name: clean(name), value: clean(value)}
	switch i := slices.IndexFunc(d.pragmas, func(earlier pragma) bool { return earlier.name == p.name }); {
	case slices.Contains(tuningPragmas, p.name):
	case modelPragmas[p.name] == nil:
		d.warnf(line, "%s is unknown, and has no effect%s", p, suggest.Lazy(func() string {
			if nearest := suggest.Nearest(p.name, slices.Concat(slices.Sorted(maps.Keys(modelPragmas)), tuningPragmas)); nearest != "" {
				return "; did you mean " + strconv.Quote(nearest) + "?"
			}
			return ""
		}))
	case i < 0:
		d.pragmas = append(d.pragmas, p)
	default:
		if d.pragmas[i].value != p.value {
			d.warnf(line, "%s replaces the one on line %d", p, d.pragmas[i].line)
		}
		d.pragmas[i] = p
	}
}

func (b builder) applyPragmas(m *model.Model) {
	for _, p := range b.doc.pragmas {
		modelPragmas[p.name](b, p, m)
	}
}

// leave says what holds in place of a pragma, if that is not what it asks for.
func (b builder) leave(p pragma, differs bool, holds string) {
	if differs {
		b.doc.warnf(p.line, "%s is not applied: %s", p, holds)
	}
}

func hasVariability(m *model.Model) (found bool) {
	for t := range m.Tasks {
		eachActivity(&m.Tasks[t], func(a *model.Activity) { found = found || a.CV2 != 1 })
	}
	return found
}

// scheduleProcessors changes the processors that have one core, as lqns does.
func (b builder) scheduleProcessors(p pragma, m *model.Model) {
	asked, known := lookUpKeyword(processorKeywords, p.value)
	if !known || asked.scheduling == model.FairShare {
		b.leave(p, p.value != "default", "its values are fcfs, ps, rand, hol, pri, inf and default")
		return
	}
	kept := ""
	for i := range m.Processors {
		switch processor := &m.Processors[i]; {
		case processor.Cores == 1 && asked.unlimited:
			processor.Cores = model.Unlimited
		case processor.Cores == 1:
			processor.Scheduling = asked.scheduling
		case processor.Cores != model.Unlimited && (asked.unlimited || processor.Scheduling != asked.scheduling):
			kept = cmp.Or(kept, processor.Name)
		}
	}
	if kept != "" {
		b.doc.warnf(p.line, "as in lqns, %s is applied only to processors with one core, and so not to %q", p, kept)
	}
}

// scheduleTasks changes the servers that have one thread, as lqns does.
func (b builder) scheduleTasks(p pragma, m *model.Model) {
	if !slices.Contains([]string{"fcfs", "fifo", "hol", "inf"}, p.value) {
		b.leave(p, p.value != "default", "each task keeps its own scheduling; the values that are applied are fcfs, hol and inf")
		return
	}
	asked, _ := lookUpKeyword(taskKeywords, p.value)
	kept := ""
	for i := range m.Tasks {
		switch t := &m.Tasks[i]; {
		case t.Kind != model.Server || t.Threads == model.Unlimited:
		case t.Threads == 1 && asked.unlimited:
			t.Threads = model.Unlimited
		case t.Threads == 1:
			t.QueueOrder = asked.order
		case asked.unlimited || t.QueueOrder != asked.order:
			kept = cmp.Or(kept, t.Name)
		}
	}
	if kept != "" {
		b.doc.warnf(p.line, "as in lqns, %s is applied only to tasks with one thread, and so not to %q", p, kept)
	}
}

// forceInfinite follows LQNS's manual. It warns, since lqns 5.32 takes the pragma and changes nothing.
func (b builder) forceInfinite(p pragma, m *model.Model) {
	all := p.value == "all" || p.value == ""
	single, several := all || p.value == "fixed-rate", all || p.value == "multiservers"
	if !single && !several {
		b.leave(p, p.value != "none", "its values are all, fixed-rate, multiservers and none")
		return
	}
	changed := 0
	for i := range m.Tasks {
		if t := &m.Tasks[i]; t.Kind == model.Server && (single && t.Threads == 1 || several && t.Threads > 1) {
			t.Threads, changed = model.Unlimited, changed+1
		}
	}
	if changed > 0 {
		b.doc.warnf(p.line, "%s gives unlimited threads to %d of the tasks, whatever their multiplicity says", p, changed)
	}
}

// controlFeedback sets the default of the SPEX control variable with the pragma's name.
func (b builder) controlFeedback(p pragma, _ *model.Model) {
	value, err := strconv.ParseFloat(p.value, 64)
	if err != nil || !(value >= 0) {
		b.leave(p, true, "it takes a number that is not negative")
		return
	}
	b.doc.controls[strings.ReplaceAll(p.name, "-", "_")] = value
}
