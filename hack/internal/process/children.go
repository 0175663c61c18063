package process

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
)

// ChildrenMemoryBytes is the AnonymousMemoryBytes of all the processes that the
// program has started. A container's limit counts them too. It needs Linux, and is 0 elsewhere.
func (p *Process) ChildrenMemoryBytes() (total int64) {
	// A thread or a child may end at any moment, and then counts for nothing.
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", p.command.Process.Pid))
	for _, list := range lists {
		ids, _ := os.ReadFile(list)
		for id := range strings.FieldsSeq(string(ids)) {
			pid, _ := strconv.Atoi(id)
			child := Process{command: &exec.Cmd{Process: &os.Process{Pid: pid}}}
			bytes, _ := child.AnonymousMemoryBytes()
			total += bytes
		}
	}
	return total
}
