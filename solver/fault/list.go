package fault

// A list holds a bounded number of faults of bounded length, so that input
// that is wrong throughout costs no more to report than to read.

import (
	"fmt"
	"slices"
	"strings"
)

const (
	// maxListed is more than anyone mends in one sitting.
	maxListed = 100
	// maxTextBytes bounds a message or a path. It has room for several of the longest names.
	maxTextBytes = 2000
)

// List is a set of faults. As an error it means that the input is invalid, so
// trying again cannot help. Its methods list the first 100, and then one that counts the rest.
type List []Fault

// Addf adds a fault. Its arguments are formatted only if it is listed.
func (l *List) Addf(at Place, format string, args ...any) {
	if l.Full() {
		l.omit(1)
		return
	}
	short := slices.Clone(args)
	for i, arg := range args {
		if text, ok := arg.(string); ok {
			short[i] = shorten(text)
		}
	}
	at.Path = shorten(at.Path)
	*l = append(*l, Fault{At: at, Message: shorten(fmt.Sprintf(format, short...))})
}

// Add adds faults, with any that they count as omitted.
func (l *List) Add(faults ...Fault) {
	for _, f := range faults {
		if f.Omitted > 0 || l.Full() {
			l.omit(max(f.Omitted, 1))
		} else {
			*l = append(*l, f)
		}
	}
}

// Full reports whether further faults will only be counted.
func (l List) Full() bool { return len(l) >= maxListed || l.omitted() > 0 }

// Count is the number of faults, listed or not. Unlike the length, it grows with each that is added.
func (l List) Count() int { return len(l) + max(l.omitted()-1, 0) }

func (l List) omitted() int {
	if len(l) == 0 {
		return 0
	}
	return l[len(l)-1].Omitted
}

func (l *List) omit(count int) {
	if l.omitted() == 0 {
		*l = append(*l, Fault{Message: "not listed"})
	}
	(*l)[len(*l)-1].Omitted += count
}

// First returns a list of the first n faults, and one that counts any others.
func (l List) First(n int) List {
	if l.Count() <= n+1 || len(l) <= n { // a count of one would take as much room as its fault
		return l
	}
	first := slices.Clone(l[:n])
	first.omit(l.Count() - n)
	return first
}

// ByLine returns the faults in the order of their lines, without repeats.
func (l List) ByLine() List {
	sorted := slices.Clone(l)
	slices.SortStableFunc(sorted[:len(l)-min(l.omitted(), 1)], func(a, b Fault) int { return a.At.Line - b.At.Line })
	return slices.Compact(sorted)
}

// shorten cuts the middle out of a long text, since a message ends with its advice.
func shorten(text string) string {
	const cut, kept = "...", maxTextBytes/2 - 2
	if len(text) <= maxTextBytes {
		return text
	}
	return strings.ToValidUTF8(text[:kept]+cut+text[len(text)-kept:], "")
}

// Err returns the list as an error, or nil when it is empty.
func (l List) Err() error {
	if len(l) == 0 {
		return nil
	}
	return l
}

// Strings gives each fault as text.
func (l List) Strings() []string {
	var lines []string
	for _, f := range l {
		lines = append(lines, f.String())
	}
	return lines
}

// Error gives one fault a line.
func (l List) Error() string { return strings.Join(l.Strings(), "\n") }
