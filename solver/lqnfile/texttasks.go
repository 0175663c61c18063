package lqnfile

// The P, U and T sections of the text format.

func (p *textParser) processorRecord() {
	line := p.token.line
	if p.is("d") {
		p.failf(line, "a delay between processors (d) is not supported, here or in LQNS; call a task on an infinite processor in its place")
		return
	}
	if !p.accept("p") {
		p.expected(`"p" and a processor, or the -1 that ends the P section`)
		return
	}
	proc := &processor{line: line, name: p.name("the name of the processor")}
	p.doc.processors, p.processors[proc.name] = append(p.doc.processors, proc), proc
	if p.is("H") || p.is("P") {
		p.failf(line, "processor sharing with priorities (%s) is not supported; choose s, h or p", p.token)
	}
	proc.processorScheduling = letter(p, "the processor's scheduling", processorKeywords)
	if p.atValue() {
		p.value("the quantum")
	}
	for !p.failed {
		switch {
		case p.accept("m"):
			p.copies(&proc.cores)
		case p.is("i"):
			p.copies(&proc.cores)
		case p.accept("r"):
			p.option(&proc.replicas, "number of replicas")
		case p.accept("R"):
			p.option(&proc.speed, "processor's speed")
		case p.is("%"):
			p.observations(subject{processor: proc.name})
		default:
			return
		}
	}
}

// copies reads a multiplicity, which older files give as 0 when it is infinite.
func (p *textParser) copies(count **expr) {
	const what = "number of copies"
	if p.token.kind == number && p.token.text == "0" || p.is("i") || p.atInfinityWord() {
		p.doc.set(count, infinity(p.take().line), what)
		return
	}
	p.option(count, what)
}

func (p *textParser) groupRecord() {
	line := p.token.line
	if !p.accept("g") {
		p.expected(`"g" and a group, or the -1 that ends the U section`)
		return
	}
	g := group{line: line, name: p.name("the name of the group")}
	if p.token.kind == number {
		g.share = p.constant() // what follows is a processor, even if it is named like a unit of time
	} else {
		g.share = p.value("the group's share")
	}
	// The flag "c" has a processor after it, which a processor named c does not.
	if p.is("c") && (p.processors["c"] == nil || p.peek().line == p.token.line && p.processors[p.peek().text] != nil) {
		p.take()
		g.cap = true
	}
	if proc := lookUp(p, "processor", p.processors); proc != nil {
		proc.groups = append(proc.groups, g)
		p.observations(subject{processor: proc.name, group: g.name})
	}
}

func (p *textParser) taskRecord() {
	line := p.token.line
	if p.is("I") || p.is("O") {
		in := p.take().text == "I"
		p.doc.fans = append(p.doc.fans, fan{
			line: line, in: in, caller: p.name("the calling task"), server: p.name("the called task"), count: p.value("the number of replicas"),
		})
		return
	}
	if !p.accept("t") {
		p.expected(`"t" and a task, "I" or "O" and a fan, or the -1 that ends the T section`)
		return
	}
	t := &task{line: line, name: p.name("the name of the task")}
	p.doc.tasks, p.tasks[t.name] = append(p.doc.tasks, t), t
	t.taskScheduling = letter(p, "the task's scheduling", taskKeywords)
	for !p.failed && !p.acceptListEnd() {
		e := &entry{line: p.token.line, name: p.name("an entry, or the -1 that ends the task's entries")}
		t.entries = append(t.entries, e)
		if p.entries[e.name] == nil {
			p.entries[e.name], p.owners[e] = e, t
		}
	}
	for more := true; more; {
		more = !p.failed && p.processors[p.token.text] == nil && (p.is("q") || p.is("T")) && p.taskOption(t)
	}
	if proc := lookUp(p, "processor", p.processors); proc != nil {
		t.processor = proc.name
	}
	for more := true; more; {
		more = !p.failed && p.taskOption(t)
	}
}

// taskOption reads one option, and reports whether there was one.
func (p *textParser) taskOption(t *task) bool {
	switch {
	case p.atValue():
		p.option(&t.priority, "task's priority")
	case p.accept("m"):
		p.copies(&t.threads)
	case p.is("i"):
		p.copies(&t.threads)
	case p.accept("r"):
		p.option(&t.replicas, "number of replicas")
	case p.accept("z"), p.accept("Z"):
		p.option(&t.think, "think time")
	case p.accept("q"):
		p.option(&t.queueLimit, "queue length")
	case p.accept("g"):
		if t.group != "" {
			p.doc.warnf(p.last.line, "this group replaces %q", t.group)
		}
		t.group = p.name("the task's group")
	case p.accept("T"):
		p.option(&t.tokens, "number of tokens")
	case p.is("%"):
		p.observations(subject{task: t.name})
	default:
		return false
	}
	return true
}
