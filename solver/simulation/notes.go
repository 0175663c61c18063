package simulation

// The notes tell the user why the run stopped, and which figures to doubt.

import (
	"fmt"
	"strconv"
	"strings"
)

// mostNames is the longest list of names in a sentence.
const mostNames = 6

func (x *experiment) caveats(v verdict) []string {
	var notes []string
	var piling, starved []int
	for t := range x.model.Tasks {
		if x.pilesUp(t, v.overload) {
			piling = append(piling, t)
		}
	}
	for w, origin := range x.origins {
		if x.starved(w, v.overload) {
			starved = append(starved, origin.task)
		}
	}
	if len(piling) > 0 {
		notes = append(notes, "Overload: requests pile up without bound at "+x.taskNames(piling)+".")
	}
	if len(starved) > 0 {
		notes = append(notes, "The clients of "+x.taskNames(starved)+" wait behind that backlog, so their throughput falls to zero.")
	}
	if len(v.doubtful) > 0 {
		notes = append(notes, "The queue at "+x.entryNames(v.doubtful)+" is so near its capacity that the run was too short to show that it is stable; its wait is a rough figure.")
	}
	if rare := x.rare(v.overload); len(rare) > 0 && len(starved) == 0 {
		notes = append(notes, fmt.Sprintf("Fewer than %d requests reached %s, so those figures are rough, or zero if there were none.", fewestResponses, x.entryNames(rare)))
	}
	if rough := x.rough(v.overload); len(rough) > 0 && v.widest <= reliable {
		notes = append(notes, fmt.Sprintf("The response time at %s has an interval of over ±%s.", x.entryNames(rough), percent(reliable)))
	}
	return notes
}

// rough lists the entries that have had requests enough for an interval, and a wide one.
func (x *experiment) rough(o overload) []int {
	var entries []int
	for e := range x.record.entries {
		if response := &x.record.entries[e].response; !o.response[e] && response.total.Weight >= fewestResponses && response.timeHalfWidth() > reliable {
			entries = append(entries, e)
		}
	}
	return entries
}

func (x *experiment) whyStopped(v verdict) string {
	effort := fmt.Sprintf(" events (%s calls, %s warm-up)", count(x.requests()), percent(ratio(float64(x.warmUp), float64(x.spent))))
	if v.settled && v.precise {
		return "The simulation reached its precision of " + percent(x.Precision) + " after " + count(x.spent) + effort + "."
	}
	stop := "The simulation spent its budget of " + count(x.MaxEvents) + effort
	advice := "; raise solver.maxEvents."
	if x.any((*lane).full) {
		stop, advice = "The simulation stopped after "+count(x.spent)+effort+", when the backlog filled its memory,", "."
	}
	switch {
	case !v.settled:
		return stop + " before its figures had settled" + advice
	case v.lagUnsettled:
		return stop + " before the time that messages take at " + x.entryNames([]int{v.laggard}) + " had settled" + advice
	case v.widest >= 1:
		return stop + " with too few responses for a confidence interval" + advice
	case v.widest <= x.Precision:
		return stop + " with its workloads' figures within " + percent(x.Precision) + "."
	}
	return fmt.Sprintf("%s with intervals of up to ±%s, short of its precision of %s%s", stop, percent(v.widest), percent(x.Precision), advice)
}

// requests counts those of the whole run, to all entries, warm-up included.
func (x *experiment) requests() int64 {
	var requests int64
	for _, l := range x.lanes {
		requests += l.served
		for e := range l.entries {
			requests += l.entries[e].started
		}
	}
	return requests
}

func percent(share float64) string { return significant(100*share, 2) + "%" }

func count(events int64) string {
	switch {
	case events >= 1e9:
		return significant(float64(events)/1e9, 3) + " billion"
	case events >= 1e6:
		return significant(float64(events)/1e6, 3) + " million"
	case events >= 1e4:
		return significant(float64(events)/1e3, 3) + " thousand"
	}
	return strconv.FormatInt(events, 10)
}

func significant(value float64, digits int) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', digits-1, 64), 64) // cannot fail on a formatted number
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func (x *experiment) taskNames(tasks []int) string {
	return names(tasks, func(t int) string { return x.model.Tasks[t].Name })
}

func (x *experiment) entryNames(entries []int) string {
	return names(entries, func(e int) string { return x.index.Entries[e].Name })
}

// names lists the first few of some parts, at least one, as a sentence does.
func names(parts []int, name func(int) string) string {
	var words []string
	for _, part := range parts[:min(len(parts), mostNames)] {
		words = append(words, strconv.Quote(name(part)))
	}
	if len(parts) > mostNames {
		words = append(words, fmt.Sprint(len(parts)-mostNames, " more"))
	}
	last := len(words) - 1
	if last == 0 {
		return words[0]
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}
