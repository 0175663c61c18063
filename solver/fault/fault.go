// Package fault describes what is wrong with a user's input and where, so that
// every reader and validator can report all its faults at once, in one form.
package fault

import (
	"fmt"
	"strconv"
)

// Place says where something was declared. Either part may be missing: a
// resource in a cluster has paths and no lines, an LQNS file lines and no paths.
type Place struct {
	Path string // such as spec.tasks[1].entries[0]
	Line int    // counted from 1
}

// Field returns the place of a field of p. A place with no path stays as it is.
func (p Place) Field(name string) Place {
	if p.Path != "" {
		p.Path += "." + name
	}
	return p
}

// Item returns the place of element i of the list at p.
func (p Place) Item(i int) Place {
	if p.Path != "" {
		p.Path += "[" + strconv.Itoa(i) + "]"
	}
	return p
}

// Fault is one thing that is wrong, or worth a warning.
type Fault struct {
	At Place
	// Message says what is wrong and what would be right, in lower case.
	Message string
	// Omitted is zero, except at the end of a full List, where it counts the faults that are left out.
	Omitted int
}

// String gives the fault with as much of its place as is known.
func (f Fault) String() string {
	text := f.Message
	if f.Omitted > 0 {
		text = "and " + strconv.Itoa(f.Omitted) + " more, " + text
	}
	if f.At.Path != "" {
		text = f.At.Path + ": " + text
	}
	if f.At.Line > 0 {
		text = "line " + strconv.Itoa(f.At.Line) + ": " + text
	}
	return text
}

// Refusal is an engine's answer to a valid model that it cannot solve, for a
// feature that it lacks or a size beyond its limit. Another method may succeed.
type Refusal struct {
	// Reason names the feature or the size, and the part of the model.
	Reason string
	// Advice names another method to use, if the engine knows of one.
	Advice string
}

// Error returns the reason, and then any advice.
func (r *Refusal) Error() string {
	if r.Advice == "" {
		return r.Reason
	}
	return r.Reason + "; " + r.Advice
}

// Refusef returns a *Refusal.
func Refusef(format string, args ...any) error {
	return &Refusal{Reason: fmt.Sprintf(format, args...)}
}
