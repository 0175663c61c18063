package lqnfile

import (
	"strconv"
	"strings"

	"lqn.dev/operator/solver/model"
)

// LIST, which no solver of LQNS has, goes with <call-list>.
var callOrderKeywords = []keyword[bool]{{xml: "STOCHASTIC"}, {xml: "DETERMINISTIC", meaning: true}, {xml: "LIST"}}

func parseXML(doc *document, text []byte) {
	root := readXMLTree(doc, text)
	if root == nil {
		return
	}
	if root.name != "lqn-model" {
		doc.faultf(root.line, "expected <lqn-model>, but found %s", root)
		return
	}
	doc.name, doc.line = root.get("name"), root.line
	root.passOver("lqn-schema-version", "lqncore-schema-version", "xml-debug", "plot-control")
	for _, child := range root.parts("processor", "solver-params", "pragma", "parameters", "results-collection", "convergence-collection", "lqx", "run-control", "slot") {
		switch child.name {
		case "processor":
			readXMLProcessor(child)
		case "solver-params":
			child.passOver(solverSettings...)
			readXMLObservations(child, subject{}, 0)
			for _, p := range child.all("pragma") {
				readXMLPragma(p)
			}
		case "pragma":
			readXMLPragma(child)
		case "parameters":
			doc.readSPEX(child.takeText(), child.textLine, (*parser).parameters)
		case "results-collection":
			doc.readSPEX(child.takeText(), child.textLine, (*parser).report)
		case "convergence-collection":
			doc.readSPEX(child.takeText(), child.textLine, (*parser).convergence)
		case "lqx":
			if child.text != nil {
				readProgram(doc, child.takeText(), child.textLine)
			}
		case "run-control":
			if child.passedOver = true; len(child.children) > 0 {
				doc.warnf(child.line, "the values in <run-control> are not swept; write them as a SPEX list in <parameters>")
			}
		case "slot":
			child.passedOver = true
			doc.faultf(child.line, "a <slot> stands for a submodel in another file, which is not read; write its processors and tasks here")
		}
	}
	root.reportRest()
}

func readXMLPragma(e *element) {
	e.doc.addPragma(e.get("param"), e.get("value"), e.line)
}

func readXMLProcessor(e *element) {
	p := readProcessor(e, e.value("speed-factor"))
	readXMLObservations(e, subject{processor: p.name}, 0)
	for _, child := range e.parts("task", "group") {
		if child.name == "task" {
			readXMLTask(child, p.name, "")
			continue
		}
		name := readGroup(child, p)
		readXMLObservations(child, subject{processor: p.name, group: name}, 0)
		for _, t := range child.parts("task") {
			readXMLTask(t, p.name, name)
		}
	}
}

func readXMLTask(e *element, processor, group string) {
	t := readTask(e, processor, group)
	e.passOver("activity-graph", "service")
	readXMLObservations(e, subject{task: t.name}, 0)
	graph := graphReader{task: t, entries: map[string]*entry{}, activities: map[string]*activity{}}
	for _, child := range e.parts("entry") {
		graph.readEntry(child)
	}
	for _, child := range e.parts("task-activities", "fan-in", "fan-out") {
		switch child.name {
		case "task-activities":
			graph.read(child, nil)
		case "fan-out":
			e.doc.fans = append(e.doc.fans, fan{line: child.line, caller: t.name, server: child.require("dest"), count: child.requireValue("value")})
		case "fan-in":
			e.doc.fans = append(e.doc.fans, fan{line: child.line, caller: child.require("source"), server: t.name, in: true, count: child.requireValue("value")})
		}
	}
}

func (g *graphReader) readEntry(e *element) {
	n := readEntry(e, g.task)
	g.entries[n.name] = n
	// What the entry holds tells its type, and its losses are a result.
	e.passOver("type", "loss-probability")
	of := subject{task: g.task.name, entry: n.name}
	readXMLObservations(e, of, 0)
	forwarded := map[string]bool{}
	for _, child := range e.parts("entry-phase-activities", "forwarding", "entry-activity-graph") {
		switch child.name {
		case "forwarding":
			f := call{line: child.line, to: child.require("dest"), mean: child.requireValue("prob")}
			if forwarded[f.to] {
				e.doc.warnf(f.line, "the entry forwards to %q twice; the probabilities add up, where LQNS would take the first", f.to)
			}
			n.forwards, forwarded[f.to] = append(n.forwards, f), true
			readXMLObservations(child, of.calling(f.to), 0)
		case "entry-phase-activities":
			n.empty = len(child.children) == 0
			for _, phase := range child.parts("activity") {
				n.phases = append(n.phases, readXMLActivity(phase, of, phaseNumber(phase, len(n.phases)+1)))
				if bound := phase.get("bound-to-entry"); bound != "" && bound != n.name {
					e.doc.warnf(phase.line, "bound-to-entry has no effect on a phase, which belongs to entry %q", n.name)
				}
			}
		case "entry-activity-graph":
			g.read(child, n)
		}
	}
}

func readXMLActivity(e *element, of subject, phase int) *activity {
	e.strictAttributes = true
	e.passOver("max-service-time", "first-activity")
	a := &activity{
		line: e.line, name: e.get("name"), phase: phase,
		demand: e.value("host-demand-mean"), cv2: e.value("host-demand-cvsq"), delay: e.value("think-time"),
		deterministic: choose(e, "call-order", callOrderKeywords),
	}
	readXMLObservations(e, of, phase)
	called := map[target]bool{}
	for _, child := range e.parts("synch-call", "asynch-call") {
		c := readXMLCall(child, child.requireValue("calls-mean"), of, phase)
		if called[target{c.to, c.async}] {
			e.doc.warnf(c.line, "the activity has two calls to %q; both are made, where LQNS would make one", c.to)
		}
		a.calls, called[target{c.to, c.async}] = append(a.calls, c), true
	}
	lists := e.parts("call-list")
	if len(lists) == 0 && strings.EqualFold(e.get("call-order"), "LIST") {
		e.doc.warnf(e.line, `call-order="LIST" needs a <call-list>, so the calls are stochastic, as in LQNS`)
	}
	for _, list := range lists {
		a.deterministic = true
		for _, child := range list.parts("synch-call", "asynch-call") {
			a.calls = append(a.calls, readXMLCall(child, &expr{line: child.line, number: 1}, of, phase))
		}
	}
	return a
}

func readXMLCall(e *element, mean *expr, of subject, phase int) call {
	e.strictAttributes, e.strictChildren = true, true
	c := call{line: e.line, to: e.require("dest"), mean: mean, async: e.name == "asynch-call"}
	// Version 4 of the schema had the fan-in and fan-out on each call.
	for _, attribute := range []string{"fanin", "fanout"} {
		if count := e.value(attribute); count != nil {
			e.doc.fans = append(e.doc.fans, fan{line: e.line, caller: of.task, serverEntry: c.to, in: attribute == "fanin", count: count})
		}
	}
	readXMLObservations(e, of.calling(c.to), phase)
	return c
}

// readXMLObservations reads the <result-observe> children of e.
func readXMLObservations(e *element, of subject, phase int) {
	for _, child := range e.children {
		if child.name != "result-observe" {
			continue
		}
		phase := phase
		if given, err := strconv.Atoi(child.get("phase")); err == nil && 1 <= given && given <= model.MaxPhases {
			phase = given
		}
		for _, a := range child.attributes {
			if !a.taken {
				e.doc.observe(a.line, a.spelt, a.value, of, phase)
			}
		}
		for _, interval := range child.children {
			for _, a := range interval.attributes {
				e.doc.observe(a.line, confidenceInterval, a.value, of, phase)
			}
		}
	}
}
