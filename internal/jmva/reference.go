package jmva

// JMVA counts a closed class's requests at its reference station, so the visits are
// divided by those there. A delay that is the reference of all who visit it is
// where clients think.

import (
	"slices"
	"strings"
)

func (r *reader) readReferences(list *element) {
	r.checkCount(list)
	for position, e := range list.all() {
		name, stationName := e.attribute("name"), e.attribute("refStation")
		c := r.classNamed[name]
		if c == nil && len(list.children) != len(r.classes) {
			r.findClass(e, name)
			continue
		} else if c == nil {
			c = r.classes[position]
			r.warnf(e.line, "there is no class %q, so this is taken to be the reference station of %q", name, c.name)
		}
		r.warnOfRepeat(e, c.referenceLine)
		c.reference, c.referenceLine = r.stationNamed[stationName], e.line
		if c.reference == nil && (!c.open || !strings.EqualFold(stationName, "Arrival Process")) {
			r.warnf(e.line, "there is no station %q, so the visits of class %q are taken as they are", stationName, c.name)
		}
	}
}

// checkReferences keeps those that count, once every number has its value.
func (r *reader) checkReferences() {
	for _, c := range r.classes {
		switch w := c.work[c.reference]; {
		case c.reference == nil:
		case c.open && (w == nil || w.visits.value != 1):
			r.warnf(c.referenceLine, "class %q is open, so its requests are counted as they arrive, and not at %q", c.name, c.reference.name)
			c.reference = nil
		case c.open:
			c.reference = nil
		case w == nil || w.visits.value <= 0:
			r.warnf(c.referenceLine, "class %q never visits its reference station %q, so its visits are taken as they are", c.name, c.reference.name)
			c.reference = nil
		}
	}
}

// requests returns how many requests the file's visits make.
func (c *class) requests() *number {
	if c.reference == nil {
		return &number{value: 1}
	}
	return c.work[c.reference].visits
}

func (r *reader) findThinking() {
	for _, s := range r.stations {
		if r.canThinkAt(s) && slices.ContainsFunc(r.classes, func(c *class) bool { return c.reference == s }) &&
			!slices.ContainsFunc(r.classes, func(c *class) bool { return c.work[s].happens() && c.reference != s }) {
			s.scheduling = think
		}
	}
}

// canThinkAt reports whether a station is a delay that only clients visit, all of whom have work elsewhere.
func (r *reader) canThinkAt(s *station) bool {
	return s.scheduling == delay && !slices.ContainsFunc(r.classes, func(c *class) bool {
		return c.work[s].happens() && (c.open || !c.worksAt(func(other *station) bool { return other != s && other.scheduling != think }))
	})
}

func (c *class) worksAt(wanted func(*station) bool) bool {
	for s, w := range c.work {
		if w.happens() && wanted(s) {
			return true
		}
	}
	return false
}
