package jmva

// The classes and stations, as the file gives them.

import (
	"strconv"
	"strings"

	"lqn.dev/operator/internal/suggest"
)

// The API's names for the schedulings that the reader chooses between.
const (
	delay = "Delay"
	think = "Think"
)

type class struct {
	name string
	line int
	open bool
	// load is the population, or the arrival rate.
	load, thinkTime, priority *number
	work                      map[*station]*work
	// reference is the station at which a closed class counts its requests, or nil.
	reference     *station
	referenceLine int
	// maxConcurrent is what blocking regions allow the class alone, or 0.
	maxConcurrent float64
}

type station struct {
	name       string
	line       int
	scheduling string
	servers    *number
	// speeds, if any, are relative to that with one request present. With eachServer they are those of one server.
	speeds     []float64
	eachServer bool
	// bounded is true inside a blocking region.
	bounded bool
	// visitors are the classes that have work here.
	visitors []*class
}

// work is one class at one station.
type work struct {
	// times has the service time with 1, 2, ... requests present.
	times  []*number
	visits *number
	// timeLine and visitsLine are 0 for what the file leaves out.
	timeLine, visitsLine int
}

func (w *work) time() *number { return w.times[0] }

// happens reports whether the work takes any time, in the model or in a what-if.
func (w *work) happens() bool {
	return w != nil && (w.time().value != 0 || w.time().varied) && (w.visits.value != 0 || w.visits.varied)
}

// declare reads the children of <classes> or of <stations>. As in LQNS, a second
// such list adds to the first, and read is told that it comes later. JMT reads only
// the first, so a fault in a later one does not make the file invalid.
func (r *reader) declare(lists []*element, read func(e *element, later bool)) {
	for i, list := range lists {
		r.checkCount(list)
		for _, e := range list.all() {
			if i == 0 {
				read(e, false)
				continue
			}
			classes, stations := len(r.classes), len(r.stations)
			if !r.forgiving(e, "so this <"+e.name+"> is left out", func() { read(e, true) }) {
				r.forget(classes, stations)
			}
		}
	}
}

// forget takes back all but the first so many classes and stations.
func (r *reader) forget(classes, stations int) {
	for _, c := range r.classes[classes:] {
		delete(r.classNamed, c.name)
	}
	for _, s := range r.stations[stations:] {
		delete(r.stationNamed, s.name)
		for _, c := range s.visitors {
			delete(c.work, s)
		}
	}
	r.classes, r.stations = r.classes[:classes], r.stations[:stations]
}

// checkCount compares a list with the length that it claims, which is how many JMT reads.
func (r *reader) checkCount(list *element) {
	text := list.attribute("number")
	if claimed, err := strconv.ParseFloat(text, 64); text != "" && (err != nil || claimed != float64(len(list.children))) {
		r.warnf(list.line, "<%s> says number=%.20q, but lists %d; all that it lists are read", list.name, text, len(list.children))
	}
}

func (r *reader) nameTaken(e *element, sort, name string, later bool) {
	if e.passOver(); later {
		r.warnf(e.line, "there is already a %s %q, so this one is ignored", sort, name)
	} else {
		r.faultf(e.line, "there is already a %s %q; give each its own name", sort, name)
	}
}

func (r *reader) readClass(e *element, later bool) {
	c := &class{name: e.attribute("name"), line: e.line, thinkTime: &number{}, priority: &number{}, work: map[*station]*work{}}
	if r.classNamed[c.name] != nil {
		r.nameTaken(e, "class", c.name, later)
		return
	}
	switch {
	case e.is("closedclass"):
		c.load = r.number(e, "population", e.attribute("population"))
		c.thinkTime = r.thinkTime(e)
	case e.is("openclass"):
		c.open, c.load = true, r.number(e, "rate", e.attribute("rate"))
	default:
		r.faultf(e.line, "unknown class <%s>; write closedclass or openclass", e.name)
	}
	if text := e.attribute("priority"); text != "" {
		c.priority = r.signed(e, "priority", text)
	}
	r.classes, r.classNamed[c.name] = append(r.classes, c), c
}

// thinkTime reads an attribute that JMT does not have, so a fault in it does not make the file invalid.
func (r *reader) thinkTime(e *element) *number {
	const consequence = "so the class has no think time"
	text, time, uses := e.attribute("thinktime"), &number{}, len(r.unset)
	read := func() { time = r.number(e, "think time", text) }
	switch {
	case text == "":
	case strings.HasPrefix(text, "$"): // a what-if section may yet give it a value
		if read(); len(r.unset) > uses {
			r.unset[uses].otherwise = consequence
		}
	case !r.forgiving(&element{}, consequence, read):
		return &number{}
	}
	return time
}

func (r *reader) readStation(e *element, later bool) {
	s := &station{name: e.attribute("name"), line: e.line, servers: &number{value: 1}}
	switch {
	case r.stationNamed[s.name] != nil:
		r.nameTaken(e, "station", s.name, later)
		return
	case e.is("delaystation"):
		s.scheduling = delay
	case e.is("prsstation"):
		s.scheduling = "PreemptivePriority"
	case e.is("holstation"):
		s.scheduling = "Priority"
	case !e.is("listation", "ldstation"):
		r.faultf(e.line, "unknown station <%s>; write listation, ldstation, delaystation, prsstation or holstation", e.name)
		return
	}
	switch text := e.attribute("servers"); {
	case text == "":
	case s.scheduling != delay:
		s.servers = r.count(e, "number of servers", text)
	case text != "1" && !isInfinity(text):
		r.warnf(e.line, "servers=%.20q is ignored, since a <delaystation> serves everyone at once; a <listation> has a queue", text)
	}
	r.stations, r.stationNamed[s.name] = append(r.stations, s), s
	r.readWork(e, s)
}

func (r *reader) readWork(e *element, s *station) {
	visits := e.all("visits")
	r.eachEntry(visits, s, "visit", func(entry *element, w *work) {
		r.warnOfRepeat(entry, w.visitsLine)
		w.visits, w.visitsLine = r.number(entry, "number of visits", entry.text()), entry.line
	})
	r.eachEntry(e.all("servicetimes"), s, "servicetime", func(entry *element, w *work) {
		r.warnOfRepeat(entry, w.timeLine)
		w.times, w.timeLine = r.list(entry, "service time", entry.text(), r.number), entry.line
		if len(visits) > 0 && w.visitsLine == 0 && w.happens() {
			r.warnf(entry.line, "the <visits> of %q leave this class out, so it is taken to make one visit", s.name)
		}
	})
	// LQNS reads the list under the first name, and writes it under the second.
	for _, list := range e.all("coefficientsofvariation", "coefficientofvariation") {
		for _, entry := range list.all("coefficientofvariation") {
			if value, err := strconv.ParseFloat(entry.text(), 64); err != nil || value != 1 {
				r.warnf(entry.line, "the coefficient of variation at %q is ignored, since a QueueingModel's service times are exponential; "+
					"a LayeredModel's demand takes a variability", s.name)
			}
			entry.passOver()
		}
	}
}

// eachEntry visits the children of a station's lists, each with the work of the class that it names.
func (r *reader) eachEntry(lists []*element, s *station, name string, visit func(entry *element, w *work)) {
	for _, list := range lists {
		for _, entry := range list.all() {
			if !entry.is(name, name+"s") {
				r.warnf(entry.line, "<%s> stands in <%s>, so it is read as a <%s>", entry.name, list.name, name)
			}
			c := r.findClass(entry, entry.attribute("customerclass"))
			if c == nil {
				continue
			}
			if c.work[s] == nil {
				s.visitors = append(s.visitors, c)
				c.work[s] = &work{times: []*number{{}}, visits: &number{value: 1}}
			}
			visit(entry, c.work[s])
		}
	}
}

func (r *reader) warnOfRepeat(e *element, earlierLine int) {
	if earlierLine > 0 {
		r.warnf(e.line, "this <%s> takes the place of the one on line %d, which is for the same class", e.name, earlierLine)
	}
}

func (r *reader) findClass(e *element, name string) *class {
	return find(r, e, "class", name, r.classNamed)
}

func (r *reader) findStation(e *element, name string) *station {
	return find(r, e, "station", name, r.stationNamed)
}

// find returns the part with a name, or nil after a fault.
func find[Part any](r *reader, e *element, sort, name string, named map[string]*Part) *Part {
	if named[name] == nil {
		r.faultf(e.line, "there is no %s %q%s", sort, name, suggest.AmongKeys(name, named))
	}
	return named[name]
}
