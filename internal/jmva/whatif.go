package jmva

// A what-if section that names one class gives that class's values, and one that names
// none gives factors on every class. A population mix gives one class's share of two.
// LQNS writes a section for each of its variables, whose values stand nowhere else.

import (
	"math"
	"slices"
	"strings"
)

// whatIf is one section.
type whatIf struct {
	line    int
	values  []float64
	numbers []*number
	// absolute is true if a value replaces the one number, whatever that was. It is first divided by any scale.
	absolute bool
	scale    *number
	// set changes the numbers for one of the values.
	set func(value float64)
	// settles is true if the section only gives a variable its one value.
	settles bool
}

// quantity is what a section varies for one class: a number, times a scale if there is one.
type quantity struct {
	*number
	scale *number
}

// readWhatIfs returns the sections that can be applied. JMT reads only the first, so
// a fault in a later one does not make the file invalid.
func (r *reader) readWhatIfs(elements []*element) []*whatIf {
	var all []*whatIf
	replaced := map[*number]int{}
	for i, e := range elements {
		var w *whatIf
		read := func() {
			if w = r.readWhatIf(e); w != nil && w.absolute && replaced[w.numbers[0]] > 0 {
				r.faultf(e.line, "the what-if section on line %d already gives the values of this", replaced[w.numbers[0]])
			}
		}
		if i == 0 && e.attribute("type") != "" {
			read()
		} else if !r.optional(e, "so this what-if section is left out", read) {
			continue
		}
		if w == nil {
			continue
		}
		highest := slices.Max(w.values)
		for _, n := range w.numbers {
			n.varied, n.highest = true, max(n.highest, highest)
		}
		if n := w.numbers[0]; w.absolute {
			if replaced[n] = w.line; n.unset {
				w.set(w.values[0])
				n.unset, w.settles = false, len(w.values) == 1
			}
		}
		all = append(all, w)
	}
	return all
}

// readWhatIf returns nil after a fault.
func (r *reader) readWhatIf(e *element) *whatIf {
	before, sort := r.faults.Count(), strings.ToLower(e.attribute("type"))
	w, classes, read := &whatIf{line: e.line}, r.classes, r.number
	if name := e.attribute("className"); sort == "number of servers" {
		w.absolute, read = true, r.count // LQNS wants a class here too, which changes nothing
	} else if name != "" {
		w.absolute, classes = true, []*class{r.findClass(e, name)}
	}
	for _, n := range r.list(e, "what-if value", e.attribute("values"), read) {
		w.values = append(w.values, n.value)
	}
	if r.faults.Count() > before {
		return nil
	}
	if sort == "population mix" {
		return r.populationMix(e, w, classes)
	}
	quantities, whole := r.quantities(e, sort, classes)
	if r.faults.Count() == before && len(quantities) == 0 {
		r.faultf(e.line, "the what-if section varies %s, and the class or classes that it is for have none", sort)
	}
	// varied has the numbers, each with whether it is varied with no scale.
	varied := make(map[*number]bool, len(quantities))
	for _, q := range quantities {
		if _, listed := varied[q.number]; !listed {
			w.numbers = append(w.numbers, q.number)
		}
		varied[q.number] = varied[q.number] || q.scale == nil
	}
	if slices.Min(w.values) == 0 && slices.ContainsFunc(r.classes, func(c *class) bool {
		return !c.open && c.work[c.reference] != nil && varied[c.requests()]
	}) {
		r.faultf(e.line, "a class's requests are counted at its reference station, so its visits there cannot be 0")
	}
	if r.faults.Count() > before {
		return nil
	}
	if w.absolute {
		w.scale = quantities[0].scale
	}
	w.set = func(value float64) {
		if w.scale != nil && w.scale.value > 0 {
			value /= w.scale.value
		}
		for _, n := range w.numbers {
			if w.absolute {
				n.value = value
			} else {
				n.value *= value
			}
			if whole {
				n.value = math.Round(n.value)
			}
		}
	}
	return w
}

// quantities returns what a sort of section varies for some classes, and whether that is a count.
func (r *reader) quantities(e *element, sort string, classes []*class) (found []quantity, whole bool) {
	switch sort = strings.TrimSuffix(sort, "s"); sort {
	case "number of server":
		if s := r.findStation(e, e.attribute("stationName")); s != nil {
			found = append(found, quantity{number: s.servers})
		}
		return found, true
	case "customer number", "number of customer", "arrival rate":
		for _, c := range classes {
			if c.open == (sort == "arrival rate") {
				found = append(found, quantity{number: c.load})
			}
		}
		return found, sort != "arrival rate"
	case "think time":
		for _, c := range classes {
			if !c.open {
				found = append(found, quantity{number: c.pause()})
			}
		}
	case "service demand", "service time", "visit":
		s := r.findStation(e, e.attribute("stationName"))
		for _, c := range classes {
			switch w := c.work[s]; {
			case w == nil:
			case sort == "visit":
				found = append(found, quantity{number: w.visits})
			case sort == "service time" || w.time().variable != "": // LQNS lists a variable's own values under either type
				found = append(found, quantity{number: w.time()})
			case w.visits.value > 0 || w.visits.unset:
				found = append(found, quantity{w.time(), w.visits})
			}
		}
	default:
		r.faultf(e.line, "unknown what-if type %q; write Customer Numbers, Arrival Rates, Service Demands, Population Mix, "+
			"Number of Servers, Service Time, Think Time or Visits", e.attribute("type"))
	}
	return found, false
}

// pause returns the class's own think time if it has one, and otherwise its time at a reference station that is a delay.
func (c *class) pause() *number {
	if w := c.work[c.reference]; c.thinkTime.value == 0 && c.thinkTime.variable == "" && w != nil && c.reference.scheduling == delay {
		return w.time()
	}
	return c.thinkTime
}

func (r *reader) populationMix(e *element, w *whatIf, chosen []*class) *whatIf {
	closed := slices.DeleteFunc(slices.Clone(r.classes), func(c *class) bool { return c.open })
	if len(closed) != 2 || len(chosen) != 1 || chosen[0].open || closed[0].load == closed[1].load || slices.Max(w.values) > 1 {
		r.faultf(e.line, "a population mix needs two closed classes, the className of one, and its shares from 0 to 1")
		return nil
	}
	first, second := closed[0].load, closed[1].load
	if closed[1] == chosen[0] {
		first, second = second, first
	}
	w.absolute, w.numbers = false, []*number{first, second}
	w.set = func(share float64) {
		total := first.value + second.value
		first.value = math.Round(share * total)
		second.value = math.Round(total - first.value)
	}
	return w
}
