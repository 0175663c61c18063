package lqnfile

import (
	"slices"
	"strings"

	"lqn.dev/operator/internal/suggest"
	"lqn.dev/operator/solver/model"
)

// graphReader reads a task's entries and the activities that they start.
type graphReader struct {
	task       *task
	entries    map[string]*entry
	activities map[string]*activity
}

// read reads <task-activities>, or the <entry-activity-graph> of owner.
func (g *graphReader) read(e *element, owner *entry) {
	for _, child := range e.parts("activity") {
		a := readXMLActivity(child, subject{task: g.task.name, activity: child.require("name")}, 0)
		g.task.activities, g.activities[a.name] = append(g.task.activities, a), a
		if phase := child.get("phase"); phase != "" && phase != "1" {
			e.doc.warnf(child.line, "phase has no effect in a graph, where the second phase is all that follows the reply")
		}
		if name := child.get("bound-to-entry"); name != "" {
			if n := g.entry(child, name); n != nil {
				e.doc.setStart(n, a.name, child.line)
			}
		} else if owner != nil && (owner.start == "" || child.get("first-activity") != "") {
			owner.start, owner.startLine = a.name, child.line
		}
	}
	for _, child := range e.parts("precedence") {
		g.task.precedences = append(g.task.precedences, readXMLPrecedence(child))
	}
	if owner != nil {
		g.reply(e.parts("reply-activity"), owner.name)
	}
	for _, child := range e.parts("reply-entry") {
		g.reply(child.all("reply-activity", "activity"), child.require("name"))
	}
}

func (g *graphReader) entry(e *element, name string) *entry {
	n := g.entries[name]
	if n == nil {
		e.doc.faultf(e.line, "task %q has no entry %q%s", g.task.name, name, suggest.AmongKeys(name, g.entries))
	}
	return n
}

func (g *graphReader) reply(activities []*element, entry string) {
	for _, e := range activities {
		name := e.require("name")
		if a := g.activities[name]; a != nil {
			a.repliesTo = append(a.repliesTo, entry)
		} else {
			e.doc.faultf(e.line, "activity %q is not defined in task %q%s", name, g.task.name, suggest.AmongKeys(name, g.activities))
		}
	}
}

func readXMLPrecedence(e *element) precedence {
	p := precedence{line: e.line}
	joins, splits := e.parts("pre", "pre-or", "pre-and"), e.parts("post", "post-or", "post-and", "post-loop")
	for _, list := range slices.Concat(joins, splits) {
		switch list.name {
		case "pre", "pre-or":
			p.from = activityNames(readXMLBranches(list, ""))
		case "pre-and":
			p.join, p.from, p.quorum = model.JoinAll, activityNames(readXMLBranches(list, "")), list.value("quorum")
		case "post", "post-or":
			p.branches = readXMLBranches(list, "prob")
		case "post-and":
			p.split, p.branches = model.SplitAll, readXMLBranches(list, "")
		case "post-loop":
			p.split, p.branches, p.exit = model.SplitLoop, readXMLBranches(list, "count"), list.get("end")
		}
	}
	if len(joins) != 1 || len(splits) > 1 {
		e.doc.faultf(e.line, "<precedence> needs one of <pre>, <pre-OR> and <pre-AND>, and at most one of <post>, <post-OR>, <post-AND> and <post-LOOP>")
	}
	return p
}

// readXMLBranches reads a list of activities, with the attribute that weighs them if there is one.
func readXMLBranches(list *element, weight string) []branch {
	var branches []branch
	for _, e := range list.parts("activity") {
		b := branch{activity: e.require("name")}
		if weight == "count" {
			b.weight = e.requireValue(weight)
		} else if weight != "" {
			b.weight = e.value(weight)
		}
		branches = append(branches, b)
		for i, a := range e.attributes {
			if e.attributes[i].taken = true; !a.taken && !e.isRemark(strings.ToLower(a.spelt)) {
				e.doc.warnf(e.line, "%.60s has no effect in <%s>, which only refers to activity %q; the <activity> that defines it counts", a.spelt, list.name, b.activity)
			}
		}
	}
	return branches
}
