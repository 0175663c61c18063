package jmva

// A blocking region bounds the requests at a set of stations, and the rest wait outside.
// A QueueingModel's limit is held from a request's admission to its end, so it is the
// same thing where each class that enters the region does all its work there.

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"lqn.dev/operator/api/v1alpha1"
	"lqn.dev/operator/solver/fault"
)

type region struct {
	name   string
	inside map[*station]bool
	// classes are those that enter it, and held says of each of them whether it can hold it back.
	classes []*class
	held    map[*class]bool
	// thinking are the delays outside it, which it turns into think time.
	thinking []*station
	// groups has the members of each group of classes.
	groups map[string][]*class
	// limits are shared, and alone is how many requests of one class may enter.
	limits []v1alpha1.SharedLimit
	alone  map[*class]float64
}

// measure is one of the two things that a region counts: jobs, by their weights, or memory, by their sizes.
type measure struct {
	suffix string
	// Each is an element and its attribute: the bounds on all, on a class and on a group, then what one request takes.
	total, class, group [2]string
	unitElements        []string
	unitAttribute       string
}

var measures = [...]measure{{
	total: [2]string{"globalConstraint", "maxJobs"}, class: [2]string{"classConstraint", "maxJobsPerClass"},
	group: [2]string{"groupConstraint", "maxJobsPerGroup"}, unitElements: []string{"classWeight"}, unitAttribute: "weight",
}, {
	suffix: "-memory",
	total:  [2]string{"globalMemoryConstraint", "maxMemory"}, class: [2]string{"classMemoryConstraint", "maxMemoryPerClass"},
	group: [2]string{"groupMemoryConstraint", "maxMemoryPerGroup"}, unitElements: []string{"classSize", "classMemorySize"}, unitAttribute: "size",
}}

func (r *reader) readRegion(e *element) {
	g := &region{
		name: cmp.Or(e.attribute("name"), "region"), inside: map[*station]bool{}, held: map[*class]bool{},
		groups: map[string][]*class{}, alone: map[*class]float64{},
	}
	e.attribute("type") // JMT has only the one
	applies := r.optional(e, "so blocking region "+strconv.Quote(g.name)+" is ignored, and the figures are those without it", func() {
		r.readMembers(e, g)
		for _, m := range measures {
			r.readBounds(e, g, m)
		}
		r.checkExtent(e, g)
	})
	if !applies {
		return
	}
	for s := range g.inside {
		s.bounded = s.bounded || len(g.limits)+len(g.alone) > 0
	}
	for _, s := range g.thinking {
		s.scheduling = think
		r.warnf(e.line, "the delay at %q is outside blocking region %q, so it counts as think time, and not as response time", s.name, g.name)
	}
	for c, most := range g.alone {
		c.maxConcurrent = min(cmp.Or(c.maxConcurrent, most), most)
	}
	for _, limit := range g.limits {
		limit.Name = r.freeName(limit.Name)
		r.lines[fault.Place{Path: "spec.limits"}.Item(len(r.OtherLimits)+len(r.Limits)).Path] = e.line
		r.Limits = append(r.Limits, limit)
	}
	for _, rule := range e.all("dropRules") {
		if name := rule.attribute("jobClass"); isTrue(rule.attribute("dropThisClass")) && g.held[r.classNamed[name]] {
			r.warnf(rule.line, "requests of class %q wait while blocking region %q is full, since a QueueingModel drops none; "+
				"a LayeredModel's queueLimit does", name, g.name)
		}
	}
}

func (r *reader) readMembers(e *element, g *region) {
	for _, node := range e.all("regionNode") {
		g.inside[r.findStation(node, node.attribute("nodeName"))] = true
		node.text() // a label, which JMT does not read either
	}
	for _, c := range r.classes {
		if c.worksAt(func(s *station) bool { return g.inside[s] }) {
			g.classes, g.held[c] = append(g.classes, c), false
		}
	}
	if len(g.classes) == 0 {
		r.faultf(e.line, "no class has work at the region's stations")
	}
	for _, list := range e.all("groupClassList") {
		for _, member := range list.all("groupClass") {
			name, c := member.attribute("jobGroup"), r.findClass(member, member.attribute("jobClass"))
			g.groups[name] = append(g.groups[name], c)
		}
	}
}

// checkExtent finds the work that a limit would cover and the region does not, or the reverse.
func (r *reader) checkExtent(e *element, g *region) {
	for _, s := range r.stations {
		i := slices.IndexFunc(g.classes, func(c *class) bool { return g.held[c] && c.work[s].happens() })
		switch {
		case i < 0 || g.inside[s] != (s.scheduling == think):
		case g.inside[s]:
			r.faultf(e.line, "clients think at %q, which is inside the region, and a limit is not held through think time", s.name)
			return
		case r.canThinkAt(s) && !s.bounded:
			g.thinking = append(g.thinking, s)
		default:
			r.faultf(e.line, "class %q also visits %q, which is outside the region, and a QueueingModel's limit is held for a whole request "+
				"(in a LayeredModel, a task's threads can bound a part of one)", g.classes[i].name, s.name)
			return
		}
	}
}

func (r *reader) readBounds(e *element, g *region, m measure) {
	units := map[*class]float64{}
	for _, child := range e.all(m.unitElements...) {
		c := r.findClass(child, child.attribute("jobClass"))
		if _, repeated := units[c]; repeated && c != nil {
			r.faultf(child.line, "class %q has two values for its %s", c.name, m.unitAttribute)
		}
		units[c] = r.number(child, m.unitAttribute, child.attribute(m.unitAttribute)).value
	}
	for _, child := range e.all(m.total[0]) {
		r.bound(child, m.total[1], g, g.name+m.suffix, g.classes, units)
	}
	for _, child := range e.all(m.group[0]) {
		name := child.attribute("jobGroup")
		r.bound(child, m.group[1], g, g.name+"-"+name+m.suffix, g.groups[name], units)
	}
	for _, child := range e.all(m.class[0]) {
		c := r.findClass(child, child.attribute("jobClass"))
		if size, holders := r.holders(child, m.class[1], g, []*class{c}, units); len(holders) > 0 {
			most := math.Floor(size / holders[c])
			g.alone[c] = min(cmp.Or(g.alone[c], most), most)
		}
	}
}

// holders reads the size of a bound, and returns what a request of each class that it holds back takes of it.
// JMT writes -1 for no bound.
func (r *reader) holders(e *element, attribute string, g *region, classes []*class, units map[*class]float64) (size float64, holders map[*class]float64) {
	text := e.attribute(attribute)
	if isInfinity(text) {
		return 0, nil
	}
	if size = r.signed(e, attribute, text).value; size < 0 || size > math.MaxInt32 {
		return 0, nil
	}
	holders = map[*class]float64{}
	for _, c := range classes {
		_, enters := g.held[c]
		taken, given := units[c]
		if !given {
			taken = 1
		}
		switch {
		case taken == 0 || !enters:
		case taken > size:
			r.faultf(e.line, "%s leaves no room for one request of class %q", attribute, c.name)
			return 0, nil
		default:
			holders[c], g.held[c] = taken, true
		}
	}
	return size, holders
}

// bound adds a limit that classes share. Its units are whole, so weights such as 0.5 are scaled up with its size.
func (r *reader) bound(e *element, attribute string, g *region, name string, classes []*class, units map[*class]float64) {
	const mostScale, rounding = 1000, 1e-9
	size, holders := r.holders(e, attribute, g, classes, units)
	if len(holders) == 0 {
		return
	}
	scale, taken := 1.0, slices.Collect(maps.Values(holders))
	for slices.ContainsFunc(taken, func(x float64) bool { return math.Abs(x*scale-math.Round(x*scale)) > rounding*x*scale }) {
		if scale++; scale > mostScale || size*scale > math.MaxInt32 {
			r.faultf(e.line, "the classes' weights or sizes have too many decimals to be counted in whole units")
			return
		}
	}
	limit := v1alpha1.SharedLimit{Name: name, MaxConcurrent: v1alpha1.Count(plain(math.Floor(size*scale + rounding)))}
	for _, c := range classes {
		if whole := int32(math.Round(holders[c] * scale)); whole > 0 {
			delete(holders, c) // a group may list it twice
			if limit.Classes = append(limit.Classes, c.name); whole > 1 {
				put(&limit.Units, c.name, whole)
			}
		}
	}
	g.limits = append(g.limits, limit)
}

// freeName returns a name for a limit that no other has, nor a class, whose own limit goes by its name.
func (r *reader) freeName(name string) string {
	free := name
	isNamed := func(l v1alpha1.SharedLimit) bool { return l.Name == free }
	for n := 2; r.classNamed[free] != nil || slices.ContainsFunc(r.OtherLimits, isNamed) || slices.ContainsFunc(r.Limits, isNamed); n++ {
		free = name + "-" + strconv.Itoa(n)
	}
	return free
}
