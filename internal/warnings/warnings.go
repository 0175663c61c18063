// Package warnings keeps a file's warnings within bounds, and yet does not let many of one kind hide another kind.
package warnings

import (
	"maps"
	"slices"

	"lqn.dev/operator/solver/fault"
)

// Log has a full fault.List of warnings, and then the first of each kind that is not among those.
// A file is used in spite of its warnings, so the one that says how it was misread must not be lost.
type Log struct {
	first, later fault.List
	// listed has the kinds that are in either list.
	listed map[string]bool
}

// For returns the list that takes the next warning of a kind. Any text can name a kind, such as its format.
func (l *Log) For(kind string) *fault.List {
	list := &l.first
	if list.Full() && !l.listed[kind] {
		list = &l.later
	}
	if !list.Full() {
		if l.listed == nil {
			l.listed = map[string]bool{}
		}
		l.listed[kind] = true
	}
	return list
}

// Addf adds a warning whose kind is its format.
func (l *Log) Addf(at fault.Place, format string, args ...any) {
	l.For(format).Addf(at, format, args...)
}

// Clone returns a log that grows apart from l.
func (l *Log) Clone() Log {
	return Log{slices.Clone(l.first), slices.Clone(l.later), maps.Clone(l.listed)}
}

// List returns the warnings, and at their end one that counts any others.
func (l *Log) List() (all fault.List) {
	var omitted fault.List
	for _, f := range slices.Concat(l.first, l.later) {
		if f.Omitted > 0 {
			omitted.Add(f)
		} else {
			all = append(all, f)
		}
	}
	return append(all, omitted...)
}
