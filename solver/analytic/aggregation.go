package analytic

import (
	"slices"

	"lqn.dev/operator/solver/model"
)

// Activity aggregation (Franks, chapter 7) turns the work of an entry into two
// formulas over the times of its activities: one for the time to the reply, and
// one for the time that the thread is held.
//
// Every activity has one path from the start, in which each join that it lies
// behind counts as one term. The time until several paths have ended is their
// common beginning, then the longest or the chosen one of their remainders. That
// also serves a graph whose forks and joins do not nest: an activity on two
// paths then appears in both.

// plan is the work of one entry.
type plan struct {
	steps []step
	// terms come after their parts.
	terms    []term
	branches []branch
	// reply and hold are the terms for the two times.
	reply, hold int
	// width bounds the activities that one request runs at once.
	width float64
}

// step is an activity in a plan.
type step struct {
	activity *model.Activity
	// runs is the mean number of runs for one request.
	runs float64
	// looped marks a step within a loop.
	looped bool
	// awaited marks work that the reply may depend on, and late work that may go on
	// after the reply. A branch of a quorum is both.
	awaited, late bool
	// branch is the innermost parallel branch around the step, or none.
	branch int
}

// branch is one of the parallel parts of a fork.
type branch struct {
	// term is the branch's own, and fork that of the whole fork.
	term, fork int
	// outer is the branch around the fork, or none.
	outer int
	// runs is the mean number of runs of the fork for one request.
	runs float64
}

// none stands for a missing index.
const none = -1

type termKind int

const (
	stepTerm termKind = iota
	sequenceTerm
	choiceTerm
	loopTerm
	// joinTerm lasts until a quorum of its parts have ended.
	joinTerm
	// stragglerTerm lasts from the end of its first part to the end of its second, which includes it.
	stragglerTerm
)

type term struct {
	kind  termKind
	step  int
	parts []int
	// weights are the probabilities of a choice or the mean counts of a loop.
	weights []float64
	quorum  int
}

func (p *plan) add(t term) int {
	p.terms = append(p.terms, t)
	return len(p.terms) - 1
}

func (p *plan) addStep(activity *model.Activity, runs float64) int {
	p.steps = append(p.steps, step{activity: activity, runs: runs, late: true, branch: none})
	return p.add(term{kind: stepTerm, step: len(p.steps) - 1})
}

func (p *plan) sequence(parts []int) int {
	if len(parts) == 1 {
		return parts[0]
	}
	return p.add(term{kind: sequenceTerm, parts: parts})
}

// newPlan aggregates an entry. It refuses a join that waits for another request.
func newPlan(task *model.Task, entry *model.Entry) (*plan, error) {
	p := &plan{width: 1}
	if entry.Start == "" {
		p.steps, p.terms = make([]step, 0, len(entry.Phases)), make([]term, 0, 2*len(entry.Phases)-1)
		for i := range entry.Phases {
			p.addStep(&entry.Phases[i], 1)
		}
		if len(entry.Phases) > 1 {
			p.hold = p.sequence([]int{0, 1, 2}[:len(entry.Phases)])
		}
	} else if err := p.addGraph(task, entry); err != nil {
		return nil, err
	}
	if task.Kind == model.Client {
		p.reply = p.hold
	}
	marked := make([]bool, len(p.terms))
	p.markEarly(p.reply, true, marked)
	clear(marked)
	p.markEarly(p.reply, false, marked)
	clear(marked)
	p.markBranches(p.hold, none, 1, marked)
	return p, nil
}

// markEarly marks the steps that may come before the end of a term, or those that surely do.
func (p *plan) markEarly(t int, surely bool, marked []bool) {
	this := &p.terms[t]
	if marked[t] || surely && this.kind == joinTerm && this.quorum < len(this.parts) {
		return
	}
	if marked[t] = true; this.kind == stepTerm {
		step := &p.steps[this.step]
		step.awaited, step.late = true, step.late && !surely
	}
	for _, part := range this.parts {
		p.markEarly(part, surely, marked)
	}
}

// markBranches finds the parallel branches within a term, and the steps of each.
func (p *plan) markBranches(t, within int, runs float64, marked []bool) {
	if marked[t] {
		return
	}
	marked[t] = true
	this := &p.terms[t]
	switch this.kind {
	case stepTerm:
		p.steps[this.step].branch = within
	case joinTerm:
		p.width += float64(len(this.parts) - 1)
		for _, part := range this.parts {
			p.branches = append(p.branches, branch{term: part, fork: t, outer: within, runs: runs})
			p.markBranches(part, len(p.branches)-1, runs, marked)
		}
	case choiceTerm, loopTerm:
		for i, part := range this.parts {
			p.markBranches(part, within, runs*this.weights[i], marked)
		}
	case sequenceTerm:
		for _, part := range this.parts {
			p.markBranches(part, within, runs, marked)
		}
	case stragglerTerm:
	}
}

// path leads from the start of a graph to the end of a term.
type path struct {
	before *path
	term   int
	// parallel says that the term began at a fork, and not at a choice.
	parallel bool
	// chance is the probability that a request gets this far.
	chance float64
}

// links lists a path from its start.
func (p *path) links() []*path {
	var links []*path
	for ; p != nil; p = p.before {
		links = append(links, p)
	}
	slices.Reverse(links)
	return links
}

// walker follows an activity graph.
type walker struct {
	*plan
	entry      string
	activities map[string]*model.Activity
	next       map[string]*model.Precedence
	// arrived has the paths that have reached each join that is not yet passed.
	arrived map[*model.Precedence][]*path
	// joins lists the keys of arrived in order.
	joins []*model.Precedence
	// ends and replies are the paths that go no further, and those that answer the caller.
	ends, replies []*path
	// passes is the number of runs of the loop body that is being followed.
	passes float64
	// stuck is a join that this entry cannot pass by itself.
	stuck *model.Precedence
}

func (p *plan) addGraph(task *model.Task, entry *model.Entry) error {
	w := &walker{
		plan: p, entry: entry.Name, activities: map[string]*model.Activity{},
		next: map[string]*model.Precedence{}, arrived: map[*model.Precedence][]*path{},
	}
	for i := range task.Activities {
		w.activities[task.Activities[i].Name] = &task.Activities[i]
	}
	for i := range task.Precedences {
		for _, from := range task.Precedences[i].From {
			w.next[from] = &task.Precedences[i]
		}
	}
	p.hold = w.follow(entry.Start, 1)
	if w.stuck != nil {
		return refusef("the analytic method cannot solve a join of separate requests, as after activity %q of task %q", w.stuck.From[0], task.Name)
	}
	p.reply = w.replyTerm()
	return nil
}

// replyTerm returns the time to the reply. A request that no activity answers
// is answered when its thread ends.
func (w *walker) replyTerm() int {
	if len(w.replies) == 0 {
		return w.hold
	}
	answered := w.merge(w.replies, 0)
	reply := w.whole(answered)
	if answered.chance > 1-1e-3 {
		return reply
	}
	return w.add(term{kind: choiceTerm, parts: []int{reply, w.hold}, weights: []float64{answered.chance, 1 - answered.chance}})
}

// follow returns the term for all that comes from an activity: a whole graph,
// or one pass through the body of a loop.
func (w *walker) follow(start string, passes float64) int {
	outerEnds, outerJoins, outerPasses := w.ends, w.joins, w.passes
	w.ends, w.joins, w.passes = nil, nil, passes
	w.run(start, nil, false, 1)
	// Some of the ways into the end of a choice may belong to other entries.
	for i := 0; i < len(w.joins); i++ { //nolint:intrange // passing a join can add more
		if join := w.joins[i]; w.arrived[join] != nil && join.Join != model.JoinAll {
			w.pass(join)
		}
	}
	for _, join := range w.joins {
		if w.arrived[join] != nil {
			w.stuck = join
		}
	}
	body := w.sequence(nil)
	if len(w.ends) > 0 {
		body = w.whole(w.merge(w.ends, 0))
	}
	w.ends, w.joins, w.passes = outerEnds, outerJoins, outerPasses
	return body
}

// run adds an activity and what follows it.
func (w *walker) run(name string, before *path, parallel bool, chance float64) {
	activity := w.activities[name]
	here := &path{before: before, term: w.addStep(activity, w.passes*chance), parallel: parallel, chance: chance}
	if slices.Contains(activity.RepliesTo, w.entry) {
		w.replies = append(w.replies, here)
	}
	join := w.next[name]
	if join == nil {
		w.ends = append(w.ends, here)
		return
	}
	if w.arrived[join] == nil {
		w.joins = append(w.joins, join)
	}
	w.arrived[join] = append(w.arrived[join], here)
	if len(w.arrived[join]) == len(join.From) {
		w.pass(join)
	}
}

// pass joins the paths that have reached a precedence, and goes on from it.
func (w *walker) pass(join *model.Precedence) {
	paths := w.arrived[join]
	delete(w.arrived, join)
	here := w.merge(paths, join.Quorum)
	if join.Quorum > 0 && join.Quorum < len(paths) {
		rest := w.add(term{kind: stragglerTerm, parts: []int{here.term, w.merge(paths, 0).term}})
		w.ends = append(w.ends, &path{before: here, term: rest, parallel: true, chance: here.chance})
	}
	switch {
	case len(join.To) == 0:
		w.ends = append(w.ends, here)
	case join.Split == model.SplitLoop:
		w.loop(join, here)
	default:
		for _, to := range join.To {
			w.run(to.Activity, here, join.Split == model.SplitAll, here.chance*to.Weight)
		}
	}
}

func (w *walker) loop(split *model.Precedence, before *path) {
	loop, first := term{kind: loopTerm}, len(w.steps)
	for _, body := range split.To {
		loop.parts = append(loop.parts, w.follow(body.Activity, w.passes*before.chance*body.Weight))
		loop.weights = append(loop.weights, body.Weight)
	}
	for i := first; i < len(w.steps); i++ {
		w.steps[i].looped = true
	}
	here := &path{before: before, term: w.add(loop), chance: before.chance}
	if split.Exit == "" {
		w.ends = append(w.ends, here)
		return
	}
	w.run(split.Exit, here, false, here.chance)
}

// whole returns the term for a path from its start.
func (w *walker) whole(p *path) int {
	var parts []int
	for _, link := range p.links() {
		parts = append(parts, link.term)
	}
	return w.sequence(parts)
}

// merge returns the path that ends when a quorum of paths have; zero means all.
func (w *walker) merge(paths []*path, quorum int) *path {
	if len(paths) == 1 {
		return paths[0]
	}
	lists := make([][]*path, len(paths))
	for i, p := range paths {
		lists[i] = p.links()
	}
	return w.mergeFrom(lists, 0, quorum)
}

// mergeFrom merges paths that agree in their first depth links.
func (w *walker) mergeFrom(lists [][]*path, depth, quorum int) *path {
	var ways [][][]*path
	for ; len(ways) < 2; depth++ {
		last := lists[0][len(lists[0])-1]
		if ways = waysAt(lists, depth); len(ways) == 0 {
			return last
		}
		if len(ways) == 1 {
			lists = ways[0]
		}
	}
	depth--
	split := ways[0][0][depth].before
	merged, parallel, chance := term{kind: choiceTerm}, false, 0.0
	for _, way := range ways {
		end := w.mergeFrom(way, depth, 0)
		var parts []int
		for _, link := range end.links()[depth:] {
			parts = append(parts, link.term)
		}
		merged.parts, merged.weights = append(merged.parts, w.sequence(parts)), append(merged.weights, end.chance)
		parallel = parallel || way[0][depth].parallel
		chance += end.chance
	}
	if parallel {
		if quorum == 0 || quorum > len(ways) {
			quorum = len(ways)
		}
		joined := w.add(term{kind: joinTerm, parts: merged.parts, quorum: quorum})
		return &path{before: split, term: joined, parallel: true, chance: slices.Max(merged.weights)}
	}
	for i := range merged.weights {
		merged.weights[i] = ratio(merged.weights[i], chance)
	}
	return &path{before: split, term: w.add(merged), chance: chance}
}

// waysAt sorts paths by their link at a depth, and leaves out those that end before it.
func waysAt(lists [][]*path, depth int) [][][]*path {
	var ways [][][]*path
	for _, list := range lists {
		if depth >= len(list) {
			continue
		}
		i := slices.IndexFunc(ways, func(way [][]*path) bool { return way[0][depth] == list[depth] })
		if i == none {
			i, ways = len(ways), append(ways, nil)
		}
		ways[i] = append(ways[i], list)
	}
	return ways
}
