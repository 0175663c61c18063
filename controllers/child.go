package controllers

// The manager's child processes, and how they share its memory limit.

import (
	"math"
	"runtime/debug"

	"lqn.dev/operator/controllers/internal/sandbox"
)

// The only argument of a child.
const (
	inspectorRole = "child:inspector"
	solverRole    = "child:solver"
)

// ServeAsChild does the work of a child process, if args are those of one. The manager's program must call it first.
func ServeAsChild(args []string) (isChild bool, err error) {
	switch {
	case len(args) == 1 && args[0] == inspectorRole:
		return true, sandbox.Serve(inspect)
	case len(args) == 1 && args[0] == solverRole:
		return true, sandbox.Serve(solveInChild)
	}
	return false, nil
}

// memoryShares are the children's budgets. Solves have none, which is 0, if the manager has no limit.
type memoryShares struct{ inspectorBytes, solvesBytes int64 }

// shareMemory divides the Go runtime's memory limit, and leaves this process the rest.
func shareMemory(inProcess bool) memoryShares {
	const inspectorBytesWithNoLimit = 256 << 20
	limit := debug.SetMemoryLimit(-1)
	if limit == math.MaxInt64 {
		return memoryShares{inspectorBytes: inspectorBytesWithNoLimit}
	}
	shares := memoryShares{inspectorBytes: limit / 2}
	if inProcess {
		shares = memoryShares{inspectorBytes: limit / 4, solvesBytes: limit / 2}
	}
	debug.SetMemoryLimit(limit - shares.inspectorBytes - shares.solvesBytes)
	return shares
}
