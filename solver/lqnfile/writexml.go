package lqnfile

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"slices"
	"strconv"
	"strings"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// WriteXML is WriteText for LQNS's XML format.
func WriteXML(m *model.Model) (text []byte, warnings fault.List, err error) {
	d, err := newDraft(m, func(name string) string { return cmp.Or(strings.TrimSpace(name), "_") })
	if err != nil {
		return nil, nil, err
	}
	d.endLoops(1)
	root := (&tag{name: "lqn-model"}).set("name", cmp.Or(d.Name, "model")).
		set("xmlns:xsi", "http://www.w3.org/2001/XMLSchema-instance").set("xsi:noNamespaceSchemaLocation", "lqn.xsd")
	root.add("solver-params").set("comment", "Times are in seconds.").
		set("conv_val", "1e-05").set("it_limit", "100").set("print_int", "10").set("underrelax_coeff", "0.9")
	d.addProcessors(root)

	var out bytes.Buffer
	out.WriteString(xml.Header)
	for _, n := range d.notes {
		out.WriteString("<!-- " + n.String() + " -->\n")
	}
	root.print(&out, "")
	return out.Bytes(), d.warnings.List(), nil
}

// tag is an element to be written. Package xml cannot write one that closes itself.
type tag struct {
	name       string
	attributes [][2]string
	children   []*tag
}

func (t *tag) add(name string) *tag {
	t.children = append(t.children, &tag{name: name})
	return t.children[len(t.children)-1]
}

// set adds an attribute, unless it is empty.
func (t *tag) set(name, value string) *tag {
	if value != "" {
		t.attributes = append(t.attributes, [2]string{name, value})
	}
	return t
}

// number adds an attribute, unless it has its default.
func (t *tag) number(name string, value, otherwise float64) *tag {
	if value == otherwise {
		return t
	}
	return t.set(name, number64(value))
}

func (t *tag) count(name string, n, otherwise int) *tag {
	if n == otherwise {
		return t
	}
	return t.set(name, strconv.Itoa(n))
}

func (t *tag) print(out *bytes.Buffer, indent string) {
	out.WriteString(indent + "<" + t.name)
	for _, a := range t.attributes {
		out.WriteString(" " + a[0] + `="`)
		_ = xml.EscapeText(out, []byte(a[1])) // a buffer takes every write
		out.WriteString(`"`)
	}
	if len(t.children) == 0 {
		out.WriteString("/>\n")
		return
	}
	out.WriteString(">\n")
	for _, child := range t.children {
		child.print(out, indent+"  ")
	}
	out.WriteString(indent + "</" + t.name + ">\n")
}

func (d *draft) addProcessors(root *tag) {
	type host struct{ processor, group string }
	guests := map[host][]*model.Task{}
	var original, written []string
	for i := range d.Tasks {
		t := &d.Tasks[i]
		guests[host{t.Processor, t.Group}], original = append(guests[host{t.Processor, t.Group}], t), append(original, t.Name)
	}
	addTasks := func(parent *tag, h host) {
		for _, t := range guests[h] {
			d.addTask(parent, t)
			written = append(written, t.Name)
		}
	}
	for i := range d.Processors {
		p := &d.Processors[i]
		e := root.add("processor").set("name", p.Name).set("scheduling", processorKeyword(p).xml).
			count("multiplicity", max(p.Cores, 1), 1).count("replication", p.Replicas, 1).
			number("speed-factor", p.Speed, 1).number("quantum", d.quanta[p.Name], 0)
		addTasks(e, host{processor: p.Name})
		for _, g := range p.Groups {
			group := e.add("group").set("name", g.Name).set("share", number64(g.Share)).set("cap", strconv.FormatBool(g.Cap))
			addTasks(group, host{p.Name, g.Name})
		}
	}
	if !slices.Equal(original, written) {
		d.notef(noteTaskOrder, original...)
	}
}

func (d *draft) addTask(parent *tag, t *model.Task) {
	e := parent.add("task").set("name", t.Name).set("scheduling", taskKeyword(t).xml)
	if t.Threads != model.Unlimited || t.Kind != model.Server {
		e.count("multiplicity", max(t.Threads, 0), 1)
	}
	e.count("replication", t.Replicas, 1).number("think-time", t.ThinkSeconds, 0).
		count("priority", t.Priority, 0).count("queue-length", t.QueueLimit, 0)
	if t.StartsEmpty {
		e.set("initially", "0")
	}
	for _, f := range t.FanOuts {
		e.add("fan-out").set("dest", f.Task).count("value", f.Replicas, 0)
	}
	for _, f := range d.fanIns[t.Name] {
		e.add("fan-in").set("source", f.Task).count("value", f.Replicas, 0)
	}
	for i := range t.Entries {
		addEntry(e, &t.Entries[i])
	}
	if len(t.Activities) > 0 {
		addGraph(e.add("task-activities"), t)
	}
}

func addEntry(parent *tag, n *model.Entry) {
	kind := "PH1PH2"
	if n.Start != "" {
		kind = "NONE"
	}
	e := parent.add("entry").set("name", n.Name).set("type", kind).
		number("open-arrival-rate", n.ArrivalsPerSecond, 0).count("priority", n.Priority, 0)
	if n.Role >= model.ReadLock {
		e.set("rwlock", spelling(roleKeywords, n.Role).xml)
	} else if n.Role != model.NoRole {
		e.set("semaphore", spelling(roleKeywords, n.Role).xml)
	}
	for _, f := range n.Forwards {
		e.add("forwarding").set("dest", f.To).set("prob", number64(f.Probability))
	}
	if n.Start != "" {
		return
	}
	phases := e.add("entry-phase-activities")
	for p := range n.Phases {
		describe(phases.add("activity").set("name", n.Name+"_ph"+strconv.Itoa(p+1)).count("phase", p+1, 0), &n.Phases[p])
	}
}

func describe(e *tag, a *model.Activity) {
	e.set("host-demand-mean", number64(a.DemandSeconds)).number("host-demand-cvsq", a.CV2, 1).number("think-time", a.DelaySeconds, 0)
	if a.Order == model.Deterministic && len(a.Calls) > 0 {
		e.set("call-order", spelling(callOrderKeywords, true).xml)
	}
	for _, c := range a.Calls {
		kind := "synch-call"
		if c.Async {
			kind = "asynch-call"
		}
		e.add(kind).set("dest", c.To).set("calls-mean", number64(c.Mean))
	}
}

func addGraph(graph *tag, t *model.Task) {
	starts, replies := map[string]string{}, map[string][]string{}
	for _, e := range t.Entries {
		starts[e.Start] = e.Name
	}
	for i := range t.Activities {
		a := &t.Activities[i]
		describe(graph.add("activity").set("name", a.Name).set("bound-to-entry", starts[a.Name]), a)
		for _, entry := range a.RepliesTo {
			replies[entry] = append(replies[entry], a.Name)
		}
	}
	for _, p := range t.Precedences {
		addPrecedence(graph.add("precedence"), p)
	}
	for _, e := range t.Entries {
		if len(replies[e.Name]) > 0 {
			reply := graph.add("reply-entry").set("name", e.Name)
			for _, name := range replies[e.Name] {
				reply.add("reply-activity").set("name", name)
			}
		}
	}
}

func addPrecedence(e *tag, p model.Precedence) {
	pre := e.add("pre")
	if len(p.From) > 1 && p.Join == model.JoinAll {
		pre.count("quorum", p.Quorum, 0).name = "pre-AND"
	} else if len(p.From) > 1 {
		pre.name = "pre-OR"
	}
	for _, name := range p.From {
		pre.add("activity").set("name", name)
	}
	name, weight := "post", ""
	switch {
	case len(p.To) == 0 && p.Exit == "":
		return
	case len(p.To) == 0:
		e.add(name).add("activity").set("name", p.Exit)
		return
	case p.Split == model.SplitLoop:
		name, weight = "post-LOOP", "count"
	case len(p.To) == 1:
	case p.Split == model.SplitAll:
		name = "post-AND"
	default:
		name, weight = "post-OR", "prob"
	}
	post := e.add(name).set("end", p.Exit)
	for _, b := range p.To {
		if branch := post.add("activity").set("name", b.Activity); weight != "" {
			branch.set(weight, number64(b.Weight))
		}
	}
}
