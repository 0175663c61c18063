// Package version says which build of the solver this is.
package version

// Version is part of every input hash, so a new one solves every model again.
// A release build may set it with -ldflags -X.
var Version = "0.2.0"
