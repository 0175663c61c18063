package lqnfile

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"lqn.dev/operator/solver/fault"
	"lqn.dev/operator/solver/model"
)

// WriteText gives a model in LQNS's text format, with times in seconds. The
// warnings tell where LQNS will understand it differently; Read does not. An
// error is a fault.List.
func WriteText(m *model.Model) (text []byte, warnings fault.List, err error) {
	d, err := newDraft(m, identifier)
	if err != nil {
		return nil, nil, err
	}
	d.endLoops(2)
	w := textWriter{draft: d}
	w.processors()
	w.groups()
	w.tasks()
	w.entries()
	for t := range d.Tasks {
		w.activities(&d.Tasks[t])
	}
	var head bytes.Buffer
	head.WriteString("# Times are in seconds.\n")
	for _, n := range d.notes {
		fmt.Fprintf(&head, "# %s\n", n)
	}
	title := strings.Map(func(r rune) rune {
		if r == '"' || r == '\\' || !unicode.IsPrint(r) {
			return -1
		}
		return r
	}, d.Name)
	fmt.Fprintf(&head, "\nG \"%s\" 1e-05 100 10 0.9 -1\n", title)
	return append(head.Bytes(), w.Bytes()...), d.warnings.List(), nil
}

// identifier returns the nearest name of ASCII letters, digits and underscores.
func identifier(name string) string {
	spelt := strings.Map(func(r rune) rune {
		switch {
		case unicode.IsMark(r):
			return -1
		case r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)):
			return r
		default:
			return '_'
		}
	}, norm.NFD.String(name))
	if spelt == "" || unicode.IsDigit(rune(spelt[0])) {
		return "_" + spelt
	}
	if len(spelt) == 1 { // a key letter, to LQNS
		return spelt + "_"
	}
	return spelt
}

type textWriter struct {
	*draft
	bytes.Buffer
}

func (w *textWriter) printf(format string, args ...any) { fmt.Fprintf(w, format, args...) }

// option writes a key letter and its value, unless that is the default.
func (w *textWriter) option(key string, value, otherwise float64) {
	if value != otherwise {
		w.printf(" %s %s", key, number64(value))
	}
}

func (w *textWriter) count(key string, n, otherwise int) {
	if n != otherwise && n != model.Unlimited {
		w.printf(" %s %d", key, n)
	}
}

func (w *textWriter) processors() {
	w.printf("\nP %d\n", len(w.Processors))
	for i := range w.Processors {
		p := &w.Processors[i]
		w.printf("  p %s %s", p.Name, processorKeyword(p).text)
		if quantum, ok := w.quanta[p.Name]; ok {
			w.printf(" %s", number64(quantum))
		}
		w.count("m", p.Cores, 1)
		w.count("r", p.Replicas, 1)
		w.option("R", p.Speed, 1)
		w.printf("\n")
	}
	w.printf("-1\n")
}

func (w *textWriter) groups() {
	var lines []string
	for _, p := range w.Processors {
		for _, g := range p.Groups {
			capped := ""
			if g.Cap {
				capped = " c"
			}
			lines = append(lines, fmt.Sprintf("  g %s %s%s %s\n", g.Name, number64(g.Share), capped, p.Name))
		}
	}
	if len(lines) > 0 {
		w.printf("\nU %d\n%s-1\n", len(lines), strings.Join(lines, ""))
	}
}

func (w *textWriter) tasks() {
	w.printf("\nT %d\n", len(w.Tasks))
	for i := range w.Tasks {
		w.task(&w.Tasks[i])
	}
	for _, t := range w.Tasks {
		for _, f := range t.FanOuts {
			w.printf("  O %s %s %d\n", t.Name, f.Task, f.Replicas)
		}
		for _, f := range w.fanIns[t.Name] {
			w.printf("  I %s %s %d\n", f.Task, t.Name, f.Replicas)
		}
	}
	w.printf("-1\n")
}

func (w *textWriter) task(t *model.Task) {
	w.printf("  t %s %s", t.Name, taskKeyword(t).text)
	for _, e := range t.Entries {
		w.printf(" %s", e.Name)
	}
	w.printf(" -1 %s", t.Processor)
	if t.Priority != 0 {
		w.printf(" %d", t.Priority)
	}
	w.option("z", t.ThinkSeconds, 0)
	w.count("q", t.QueueLimit, 0)
	if t.StartsEmpty {
		w.printf(" T 0")
	}
	w.count("m", t.Threads, 1)
	if t.Threads == model.Unlimited && t.Kind != model.Server {
		w.printf(" i")
	}
	w.count("r", t.Replicas, 1)
	if t.Group != "" {
		w.printf(" g %s", t.Group)
	}
	w.printf("\n")
}

func (w *textWriter) entries() {
	w.printf("\nE %d\n", len(owners(w.Model)))
	for _, t := range w.Tasks {
		for e := range t.Entries {
			w.entry(&t.Entries[e])
		}
	}
	w.printf("-1\n")
}

// properties are the lines that describe a phase or an activity. Only "s" is written at its default.
var properties = [...]struct {
	key       string
	otherwise float64
	of        func(model.Activity) float64
}{
	{"s", -1, func(a model.Activity) float64 { return a.DemandSeconds }},
	{"c", 1, func(a model.Activity) float64 { return a.CV2 }},
	{"Z", 0, func(a model.Activity) float64 { return a.DelaySeconds }},
	{"f", 0, func(a model.Activity) float64 { return truth(a.Order == model.Deterministic && len(a.Calls) > 0) }},
}

func callKey(async bool) string {
	if async {
		return "z"
	}
	return "y"
}

func (w *textWriter) entry(e *model.Entry) {
	if e.Start != "" {
		w.printf("  A %s %s\n", e.Name, e.Start)
	}
	for _, property := range properties {
		if slices.ContainsFunc(e.Phases, func(a model.Activity) bool { return property.of(a) != property.otherwise }) {
			w.phaseLine(property.key+" "+e.Name, e, property.of)
		}
	}
	w.phaseCalls(e)
	for _, f := range e.Forwards {
		w.printf("  F %s %s %s -1\n", e.Name, f.To, number64(f.Probability))
	}
	if e.ArrivalsPerSecond > 0 {
		w.printf("  a %s %s\n", e.Name, number64(e.ArrivalsPerSecond))
	}
	if e.Priority != 0 {
		w.printf("  p %s %d\n", e.Name, e.Priority)
	}
	if e.Role != model.NoRole {
		w.printf("  %s %s\n", spelling(roleKeywords, e.Role).text, e.Name)
	}
}

func (w *textWriter) phaseLine(head string, e *model.Entry, value func(model.Activity) float64) {
	w.printf("  %s", head)
	for _, phase := range e.Phases {
		w.printf(" %s", number64(value(phase)))
	}
	w.printf(" -1\n")
}

// phaseCalls writes one line for each target, with its mean in every phase. So
// all phases call in one order, and a note keeps that of any that differs.
func (w *textWriter) phaseCalls(e *model.Entry) {
	line := map[target]int{}
	for p, phase := range e.Phases {
		for _, c := range phase.Calls {
			if _, written := line[targetOf(c)]; written {
				continue
			}
			line[targetOf(c)] = len(line)
			w.phaseLine(callKey(c.Async)+" "+e.Name+" "+c.To, e, func(a model.Activity) float64 {
				if i := slices.IndexFunc(a.Calls, func(other model.Call) bool { return targetOf(other) == targetOf(c) }); i >= 0 {
					return a.Calls[i].Mean
				}
				return 0
			})
		}
		inOrder := slices.IsSortedFunc(phase.Calls, func(a, b model.Call) int { return line[targetOf(a)] - line[targetOf(b)] })
		if phase.Order == model.Deterministic && !inOrder {
			w.noteCalls(notePhaseCalls, []string{e.Name, strconv.Itoa(p + 1)}, w.originalCalls[&e.Phases[p]])
		}
	}
}

func (w *textWriter) activities(t *model.Task) {
	if len(t.Activities) == 0 {
		return
	}
	w.printf("\nA %s\n", t.Name)
	// An activity is named with its replies where a connection leads on from it, or else alone.
	heads := map[string]string{}
	for _, a := range t.Activities {
		for _, property := range properties {
			if value := property.of(a); value != property.otherwise {
				w.printf("  %s %s %s\n", property.key, a.Name, number64(value))
			}
		}
		for _, c := range a.Calls {
			w.printf("  %s %s %s %s\n", callKey(c.Async), a.Name, c.To, number64(c.Mean))
		}
		if heads[a.Name] = a.Name; len(a.RepliesTo) > 0 {
			heads[a.Name] += "[" + strings.Join(a.RepliesTo, ", ") + "]"
		}
	}
	var connections []string
	for _, p := range t.Precedences {
		connections = append(connections, joinText(p, heads)+splitText(p))
		for _, name := range p.From {
			delete(heads, name)
		}
	}
	for _, a := range t.Activities {
		if head, alone := heads[a.Name]; alone && len(a.RepliesTo) > 0 {
			connections = append(connections, head)
		}
	}
	if len(connections) > 0 {
		w.printf(":\n  %s\n", strings.Join(connections, ";\n  "))
	}
	w.printf("-1\n")
}

func joinText(p model.Precedence, heads map[string]string) string {
	var from []string
	for _, name := range p.From {
		from = append(from, heads[name])
	}
	switch {
	case p.Join == model.JoinAny:
		return strings.Join(from, " + ")
	case p.Quorum > 0 && len(from) > 1:
		return fmt.Sprintf("%s (%d)", strings.Join(from, " & "), p.Quorum)
	default:
		return strings.Join(from, " & ")
	}
}

func splitText(p model.Precedence) string {
	var to []string
	separator := " & "
	for _, b := range p.To {
		switch {
		case p.Split == model.SplitLoop:
			to, separator = append(to, number64(b.Weight)+" * "+b.Activity), ", "
		case p.Split == model.SplitChoice && len(p.To) > 1:
			to, separator = append(to, "("+number64(b.Weight)+") "+b.Activity), " + "
		default:
			to = append(to, b.Activity)
		}
	}
	if p.Exit != "" {
		// LQNS takes the end of a loop only after the first branch.
		to = slices.Insert(to, min(1, len(to)), p.Exit)
	}
	if len(to) == 0 {
		return ""
	}
	return " -> " + strings.Join(to, separator)
}
