package jmva

// What a file says about how to solve it. spec.solver decides that here, so a choice
// that would make JMT or LQNS give other figures gets a warning.

import (
	"slices"
	"strings"
)

// exactAlgorithms are the names, in JMT and in LQNS's pragma, of those that make no approximation.
var exactAlgorithms = []string{"", "mva", "recal", "comom", "mom", "tree_mva", "tree mva", "treemva", "exact", "exact-mva"}

func isTrue(text string) bool { return strings.EqualFold(text, "true") || text == "1" }

func (r *reader) readOptions(root *element) {
	root.attribute("xml-debug") // asks LQNS to trace its parser
	if isTrue(root.attribute("jaba")) {
		r.warnOfBounds(root)
	}
	for _, e := range root.all("description") {
		e.passOver()
	}
	for _, parameters := range root.all("algParams") {
		for _, e := range parameters.all("algType") {
			r.warnOfAlgorithm(e, e.attribute("name"))
			e.attribute("tolerance") // these two steer only an approximation, which has its warning
			e.attribute("maxSamples")
		}
		for _, e := range parameters.all("compareAlgs") {
			if e.passOver(); isTrue(e.attribute("value")) {
				r.warnf(e.line, "algorithms are not compared here; a ModelSweep over solver.algorithm does that")
			}
		}
	}
	for _, e := range root.all("pragma") {
		switch name, value := e.attribute("param"), e.attribute("value"); strings.ToLower(name) {
		case "default-output": // changes only what LQNS prints
		case "mva":
			r.warnOfAlgorithm(e, value)
		default:
			r.warnf(e.line, "the pragma %.40s=%.40s is for LQNS's own solver, and is ignored", name, value)
		}
	}
	for _, e := range root.all("lqx") {
		if e.passOver(); e.text() != "" {
			r.warnf(e.line, "the LQX program is not run; give its variables values with --set, or sweep them with a ModelSweep")
		}
	}
}

func (r *reader) warnOfAlgorithm(e *element, name string) {
	if !slices.Contains(exactAlgorithms, strings.ToLower(name)) {
		r.warnf(e.line, "the algorithm %.40q is not used, so the figures may differ from its approximation; "+
			"the most accurate one is chosen, unless solver.algorithm names another", name)
	}
}

// warnOfBounds explains a file of JABA, JMT's tool for bottlenecks under any load, which saves every population as 0.
func (r *reader) warnOfBounds(root *element) {
	if slices.ContainsFunc(r.classes, func(c *class) bool { return c.load.value > 0 }) {
		r.warnf(root.line, "jaba=\"true\" asks for bounds alone; the model is solved at its load, and the bounds are in status.classes")
		return
	}
	r.warnf(root.line, "this is a file of JABA, JMT's bottleneck analyser, and has no load, so every figure is zero; "+
		"give each class its clients, as with --set classes.%s.clients=10", r.classes[0].name)
}
