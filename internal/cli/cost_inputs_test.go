package cli

// Inputs that stretch each list of each kind and format, at any size.

import (
	"strconv"
	"strings"
)

// largeInput is valid unless it has a fault, which is a part of what validation says.
type largeInput struct {
	name string
	// full is a size near the limits.
	full  int
	fault string
	text  func(n int) string
}

// numbered repeats a pattern, with # as a count from 0 and ^ as the next number.
func numbered(n int, pattern string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(strings.ReplaceAll(strings.ReplaceAll(pattern, "#", strconv.Itoa(i)), "^", strconv.Itoa(i+1)))
	}
	return text.String()
}

func documentOf(kind, name, spec string) string {
	return "---\n{apiVersion: capacity.lqn.dev/v1alpha1, kind: " + kind + ", metadata: {name: " + name + "}, spec: {" + spec + "}}\n"
}

// withTasks has clients that call e0.
func withTasks(tasks, rest string) string {
	return documentOf("LayeredModel", "m", "tasks: [{name: u, clients: 5, entries: [{name: u, demand: 1ms, calls: [{to: e0}]}]},"+tasks+"],"+rest)
}

func plainTasks(n int) string { return numbered(n, "{name: t#, entries: [{name: e#, demand: 1ms}]},") }

func sweepOfM(spec string) string { return documentOf("ModelSweep", "s", "modelRef: {name: m},"+spec) }

func withClasses(classes, rest string) string {
	return documentOf("QueueingModel", "m", "stations: [{name: s}], classes: ["+classes+"],"+rest)
}

func plainClasses(n int) string { return numbered(n, "{name: c#, clients: 1, demands: {s: 1ms}},") }

func jmvaOf(classes, times, rest string) string {
	return `<model><parameters><classes>` + classes + `</classes><stations><listation name="s"><servicetimes>` + times +
		`</servicetimes></listation></stations></parameters>` + rest + `</model>`
}

func plainJMVA(n int, rest string) string {
	return jmvaOf(numbered(n, `<openclass name="c#" rate="1e-6"/>`), numbered(n, `<servicetime customerclass="c#">1</servicetime>`), rest)
}

// lqnsText has a task with n entries.
func lqnsText(n int, before, records, after string) string {
	return before + "G \"\" 1e-5 50 1 0.9 -1\nP 0\np p f\n-1\nT 0\nt u r u -1 p\nt t n " + numbered(n, "e# ") + "-1 p\n-1\nE 0\ns u 1 -1\n" +
		numbered(n, "s e# 1 -1\n") + records + "-1\n" + after
}

func lqnsXML(entries string) string {
	return `<lqn-model><processor name="p"><task name="t">` + entries + `</task></processor></lqn-model>`
}

var longName = strings.Repeat("x", 120)

var largeInputs = []largeInput{
	{"a chain of tasks", 19_000, "", func(n int) string {
		return withTasks(numbered(n, "{name: t#, cores: 2, entries: [{name: e#, demand: 1ms, calls: [{to: e^}]}]},")+"{name: z, entries: [{name: e"+strconv.Itoa(n)+"}]}", "")
	}},
	{"entries with no effect", 99_000, "", func(n int) string {
		return withTasks("{name: t, entries: ["+numbered(n, "{name: e#, priority: 1, delay: 1s, variability: 2, callOrder: Stochastic},")+"]}", "")
	}},
	{"misspelt calls with long names", 20_000, "is not declared", func(n int) string {
		return withTasks("{name: t, entries: [{name: e0},"+numbered(n, "{name: a#"+longName+"#, calls: [{to: b#"+longName+"y}]},")+"]}", "")
	}},
	{"cycles of calls", 50_000, "form a cycle", func(n int) string {
		return withTasks("{name: t, entries: ["+numbered(n, "{name: e#, calls: [{to: e^}, {to: e0}]},")+"]}", "")
	}},
	{"entries that share activities", 4900, "", func(n int) string {
		return withTasks("{name: t, entries: ["+numbered(n, "{name: e#, start: s#},")+"], activities: [{name: a0},"+numbered(n, "{name: s#}, {name: a^, calls: [{to: z}]},")+
			"], flow: [{afterAny: ["+numbered(n, "s#,")+"], then: a0},"+numbered(n, "{after: a#, then: a^},")+"]}, {name: z, entries: [{name: z}]}", "")
	}},
	{"workloads that share activities beside a lock", 4900, "", func(n int) string {
		return withTasks("{name: t, entries: ["+numbered(n, "{name: e#, arrivalRate: 1/s, start: s#},")+"], activities: [{name: a0},"+numbered(n, "{name: s#}, {name: a^, calls: [{to: z}]},")+
			"], flow: [{afterAny: ["+numbered(n, "s#,")+"], then: a0},"+numbered(n, "{after: a#, then: a^},")+"]}, {name: z, entries: [{name: z}]},"+
			"{name: lock, semaphore: {}, entries: [{name: w, role: Wait}, {name: v, role: Signal}]}", "")
	}},
	{"a wide join before a wide fork", 4900, "", func(n int) string {
		return withTasks("{name: t, entries: [{name: e0, start: s}], activities: [{name: s},"+numbered(n, "{name: a#}, {name: b#},")+"], flow: [{after: s, fork: ["+
			numbered(n, "a#,")+"]}, {afterAll: ["+numbered(n, "a#,")+"], fork: ["+numbered(n, "b#,")+"]}]}", "")
	}},
	{"a wide join before a wide fork beside a cycle", 4900, "", func(n int) string {
		return withTasks("{name: t, entries: [{name: e0, start: s}, {name: z}], activities: [{name: s},"+numbered(n, "{name: a#}, {name: b#, calls: [{to: z}]},")+"], flow: [{after: s, fork: ["+
			numbered(n, "a#,")+"]}, {afterAll: ["+numbered(n, "a#,")+"], fork: ["+numbered(n, "b#,")+"]}]}", "")
	}},
	{"parallel calls in one task", 3000, "", func(n int) string {
		return withTasks("{name: t, entries: ["+numbered(n, "{name: e#, parallelCalls: [{to: z}]},")+"]}, {name: z, entries: [{name: z}]}", "")
	}},
	{"groups", 19_000, "", func(n int) string {
		return withTasks(numbered(n, "{name: t#, processor: p, group: g#, entries: [{name: e#, demand: 1ms}]},"),
			"processors: [{name: p, scheduling: FairShare, groups: ["+numbered(n, "{name: g#, share: 1e-5, cap: true},")+"]}]")
	}},
	{"nested pools", 9000, "", func(n int) string {
		return withTasks(numbered(n, "{name: t#, threads: 50, entries: [{name: e#, calls: [{to: e^}, {to: f#}]}, {name: f#}]},")+"{name: z, entries: [{name: e"+strconv.Itoa(n)+"}]}", "")
	}},
	{"a ring of pools", 9000, "", func(n int) string {
		return withTasks(numbered(n, "{name: t#, threads: 50, entries: [{name: e#, calls: [{to: e^}]}, {name: f^, calls: [{to: f#}]}]},")+
			"{name: z, entries: [{name: f0}]}, {name: y, entries: [{name: e"+strconv.Itoa(n)+", calls: [{to: f"+strconv.Itoa(n)+"}]}]}", "")
	}},
	{"pools before a barrier", 9000, "", func(n int) string {
		return withTasks(numbered(n, "{name: t#, threads: 50, entries: [{name: e#, calls: [{to: e^}]}]},")+"{name: z, entries: [{name: e"+strconv.Itoa(n)+", calls: [{to: w}]}]},"+
			"{name: v, entries: [{name: x, arrivalRate: 1/s, calls: [{to: v}]}]}, {name: lock, semaphore: {}, entries: [{name: w, role: Wait}, {name: v, role: Signal}]}", "")
	}},
	{"fan-outs in a cycle", 19_000, "", func(n int) string {
		return withTasks("{name: t, threads: 50, fanOut: ["+numbered(n, "{to: t#, replicas: 1},")+"], entries: [{name: z}, {name: e0, calls: ["+numbered(n, "{to: f#},")+"]}]},"+
			numbered(n, "{name: t#, threads: 50, entries: [{name: f#, calls: [{to: z}]}]},"), "")
	}},
	{"objectives", 19_000, "", func(n int) string {
		return withTasks(plainTasks(n), "objectives: ["+numbered(n, "{entry: e#, maxResponseTime: 1s}, {task: t#, maxUtilization: 1},")+"]")
	}},
	{"misspelt objectives", 19_000, "there is no entry", func(n int) string {
		return withTasks(plainTasks(n), "objectives: ["+numbered(n, "{entry: f#, maxResponseTime: 1s},")+"]")
	}},
	{"objectives that are numbers", 2_900_000, "a single value", func(n int) string { return withTasks(plainTasks(1), "objectives: ["+numbered(n, "1,")+"]") }},
	{"empty objectives", 240_000, "exactly one of", func(n int) string { return withTasks(plainTasks(1), "objectives: ["+numbered(n, "{},")+"]") }},
	{"empty tasks", 240_000, "task", func(n int) string { return withTasks(numbered(n, "{},"), "") }},
	{"empty classes", 240_000, "has no load", func(n int) string { return withClasses(numbered(n, "{},"), "") }},
	{"empty steps", 240_000, "step", func(n int) string { return documentOf("WorkflowModel", "m", "steps: ["+numbered(n, "{},")+"]") }},
	{"unknown fields", 1_000_000, "unknown field", func(n int) string { return withTasks(plainTasks(1), numbered(n, "k#: 1,")) }},
	{"an alias of a long name", 20_000, "is longer than the limit", func(n int) string {
		return withTasks("{name: t, entries: [{name: &n "+numbered(n, "xx")+", calls: ["+numbered(n, "{to: *n},")+"]}]}", "")
	}},

	{"classes at stations", 700, "", func(n int) string {
		return documentOf("QueueingModel", "m", "stations: ["+numbered(2*n, "{name: s#},")+"], classes: ["+numbered(n, "{name: c#, clients: 1, demands: {s#: 1ms}},")+"]")
	}},
	{"classes with limits and locks", 50_000, "", func(n int) string {
		return withClasses(numbered(n, "{name: c#, clients: 2, maxConcurrent: 1, demands: {s: 1ms}, locks: {l#: Exclusive, all: Shared}},"),
			"limits: ["+numbered(n, "{name: l#, maxConcurrent: 5, classes: [c#]},")+"], objectives: ["+numbered(n, "{workload: c#, percentile: 95, maxResponseTime: 1s},")+"]")
	}},
	{"limits on every class", 3000, "", func(n int) string {
		return withClasses(plainClasses(n), "limits: ["+numbered(n, "{name: l#, maxConcurrent: 5},")+"]")
	}},
	{"misspelt units and visits", 50_000, "no demand or service time", func(n int) string {
		return withClasses(plainClasses(n)+"{name: z, clients: 1, demands: {"+numbered(n, "a#: 1s,")+"}, visits: {"+numbered(n, "b#: 1,")+"}}",
			"limits: [{name: l, maxConcurrent: 5, units: {"+numbered(n, "d#: 1,")+"}}]")
	}},
	{"routings", 999, "", func(n int) string {
		class := "{name: c#, clients: 1, serviceTimes: {s0: 1ms," + numbered(n, "s^: 1ms,") + "}, routing: [{to: s0}," + numbered(n, "{from: s#, to: s^},") + "]},"
		return documentOf("QueueingModel", "m", "stations: ["+numbered(n+1, "{name: s#},")+"], classes: ["+numbered(20, class)+"]")
	}},
	{"steps", 9999, "", func(n int) string {
		return documentOf("WorkflowModel", "m", "stations: ["+numbered(n, "{name: s#},")+"], steps: [{name: a0, delay: 1s},"+numbered(n, "{name: a^, after: [a0, a#], variability: 2},")+
			"], objectives: ["+numbered(n, "{station: s#, maxUtilization: 1},")+"]")
	}},
	{"steps in cycles", 9999, "wait for itself", func(n int) string {
		return documentOf("WorkflowModel", "m", "steps: ["+numbered(n, "{name: a#, after: [a^, a0]},")+"]")
	}},

	{"a wide search", 15_000, "", func(n int) string {
		return withTasks(plainTasks(n), "") + sweepOfM("goal: MinimizeCost, parameters: ["+numbered(64, "{path: tasks.t#.threads, values: [2, 3], unitCost: 1},")+"]")
	}},
	{"long ranges", 100_000, "", func(n int) string {
		return withTasks(plainTasks(64), "") + numbered(20, sweepOfM("goal: MinimizeCost, parameters: ["+
			numbered(64, "{path: tasks.t#.threads, range: {from: 1, to: "+strconv.Itoa(n)+"}, unitCost: 1},")+"]"))
	}},
	{"scenarios", 19_000, "", func(n int) string {
		return withTasks(plainTasks(n), "") + sweepOfM("parameters: [{path: tasks.u.clients, values: [1, 2]}], scenarios: ["+
			numbered(n, "{name: s#, set: {tasks.t#.threads: 2, entries.e#.demand: 2ms, solver.seed: 1}},")+"]")
	}},
	{"misspelt scenarios", 19_000, "has no name", func(n int) string {
		return withTasks(plainTasks(n), "") + sweepOfM("scenarios: ["+numbered(n, "{name: s#, set: {entries.f#.demand: 2ms}},")+"]")
	}},
	{"scenarios of a source", 10_000, "", func(n int) string {
		return documentOf("LayeredModel", "m", "source: {inline: "+strconv.Quote(lqnsText(n, numbered(n, "$v# = 1\n"), "", ""))+"}") +
			sweepOfM("scenarios: ["+numbered(n, "{name: s#, set: {entries.e#.demand: 2ms, v#: 2}},")+"]")
	}},
	{"sweeps of one model", 10_000, "", func(n int) string {
		return withTasks(plainTasks(n), "") + numbered(n, sweepOfM("method: Analytic, parameters: [{path: tasks.t#.threads, values: [2, 3]}]"))
	}},
	{"documents", 20_000, "", func(n int) string {
		return numbered(n, strings.ReplaceAll(withTasks(plainTasks(1), "")+sweepOfM("parameters: [{path: load, values: [2]}]"), "{name: m}", "{name: m#}"))
	}},
	{"ConfigMaps", 20_000, "", func(n int) string {
		return numbered(n, "---\n{kind: ConfigMap, metadata: {name: c#}, data: {k: "+strconv.Quote(lqnsText(1, "", "", ""))+"}}\n"+
			documentOf("LayeredModel", "m#", "source: {configMapKeyRef: {name: c#, key: k}}"))
	}},

	{"a JMVA what-if on every class", 40_000, "", func(n int) string {
		return plainJMVA(n, `<whatIf type="Arrival Rates" values="`+numbered(n, "^;")+`"/>`)
	}},
	{"JMVA sections", 10_000, "", func(n int) string {
		return plainJMVA(n, numbered(n, `<whatIf type="Arrival Rates" values="1;2"/><blockingRegion><regionNode nodeName="s"/><globalConstraint maxJobs="5"/></blockingRegion>`))
	}},
	{"a JMVA region with a bound for each class", 40_000, "", func(n int) string {
		return plainJMVA(n, `<blockingRegion><regionNode nodeName="s"/><globalConstraint maxJobs="5"/>`+numbered(n, `<classConstraint jobClass="c#" maxJobsPerClass="2"/>`)+`</blockingRegion>`)
	}},
	{"misspelt JMVA classes", 30_000, "there is no class", func(n int) string {
		return jmvaOf(numbered(n, `<openclass name="a`+longName+`#" rate="1"/>`), numbered(n, `<servicetime customerclass="b`+longName+`#x">1</servicetime>`), "")
	}},
	{"JMVA times that vary", 1_500_000, "", func(n int) string {
		return jmvaOf(`<openclass name="c" rate="1"/>`, `<servicetime customerclass="c">`+numbered(n, "^;")+`</servicetime>`, "")
	}},
	{"unknown JMVA elements", 990_000, "", func(n int) string { return plainJMVA(1, numbered(n, `<a b="c"/>`)) }},
	{"nested JMVA elements", 2_000_000, "beyond the limits", func(n int) string { return plainJMVA(1, numbered(n, "<a>")+numbered(n, "</a>")) }},

	{"LQNS entries", 99_000, "", func(n int) string { return lqnsText(n, "", numbered(n, "y u e# 1 -1\ns e# 2 -1\n"), "") }},
	{"misspelt LQNS entries", 99_000, "is not declared", func(n int) string { return lqnsText(n, "", numbered(n, "y u f# 1 -1\n"), "") }},
	{"SPEX variables and lists", 99_000, "", func(n int) string {
		return lqnsText(1, "$all = [0"+numbered(n, ",^")+"]\n$range = [1:"+strconv.Itoa(n)+",1]\n"+numbered(n, "$v# = [1, 2]\n$w# = $all[#]\n"), "", "")
	}},
	{"a SPEX report", 50_000, "", func(n int) string {
		source := lqnsText(n, "$v = 1\n", numbered(n, "s e# 1 -1 %s1 $s#\n"), "R 0\n"+numbered(n, "$v\n$s#\n$x#\n")+"-1\n")
		return documentOf("LayeredModel", "m", "source: {inline: "+strconv.Quote(source)+"}") + sweepOfM("parameters: [{path: v, values: [2]}]")
	}},
	{"LQNS XML entries", 80_000, "", func(n int) string {
		return lqnsXML(numbered(n, `<entry name="e#" open-arrival-rate="1"><entry-phase-activities><activity host-demand-mean="1"/></entry-phase-activities></entry>`))
	}},
	{"unknown LQNS XML elements", 990_000, "cannot hold", func(n int) string { return lqnsXML(numbered(n, "<a#/>")) }},
	{"unknown LQNS JSON keys", 990_000, "has no key", func(n int) string { return `{"processor": [{"name": "p"` + numbered(n, `,"k#":1`) + `}]}` }},
}
