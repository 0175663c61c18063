// Package process runs the local cluster's programs as children that log to a
// file and, on Linux, die with their parent.
package process

import (
	"fmt"
	"net"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"
)

// Process is a started program.
type Process struct {
	command *exec.Cmd
	done    chan struct{}
}

// Start runs command with its output appended to the file at logPath.
func Start(command *exec.Cmd, logPath string) (*Process, error) {
	log, err := os.OpenFile(logPath, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return nil, err
	}
	defer log.Close()
	command.Stdout, command.Stderr = log, log
	if command.SysProcAttr == nil {
		command.SysProcAttr = dieWithParent()
	}
	if err := command.Start(); err != nil {
		return nil, err
	}
	p := &Process{command: command, done: make(chan struct{})}
	go func() {
		_ = command.Wait() // ExitCode reports the outcome.
		close(p.done)
	}()
	return p, nil
}

// PID is the program's process ID.
func (p *Process) PID() int { return p.command.Process.Pid }

// Done is closed once the program has ended.
func (p *Process) Done() <-chan struct{} { return p.done }

// ExitCode waits for the program. As in a container's status, death by a
// signal gives 128 plus the signal's number.
func (p *Process) ExitCode() int {
	<-p.done
	if status, ok := p.command.ProcessState.Sys().(syscall.WaitStatus); ok && status.Signaled() {
		return 128 + int(status.Signal())
	}
	return p.command.ProcessState.ExitCode()
}

// Stop sends SIGTERM, then SIGKILL once grace has passed, and waits for the
// program to end. With no grace it sends SIGKILL alone.
func (p *Process) Stop(grace time.Duration) {
	// Signalling fails only when the program has already ended.
	if grace > 0 {
		_ = p.command.Process.Signal(syscall.SIGTERM)
		select {
		case <-p.done:
		case <-time.After(grace):
		}
	}
	_ = p.command.Process.Kill()
	<-p.done
}

// PeakMemoryBytes is the most resident memory that the running program has had.
// It needs Linux.
func (p *Process) PeakMemoryBytes() (int64, error) { return p.memoryBytes("VmHWM") }

// AnonymousMemoryBytes is the part of the running program's resident memory
// that the kernel cannot reclaim, and so the part that breaks a memory limit.
// It needs Linux.
func (p *Process) AnonymousMemoryBytes() (int64, error) { return p.memoryBytes("RssAnon") }

func (p *Process) memoryBytes(field string) (int64, error) {
	path := fmt.Sprintf("/proc/%d/status", p.PID())
	status, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	for line := range strings.Lines(string(status)) {
		if words := strings.Fields(line); len(words) == 3 && words[0] == field+":" {
			kibibytes, err := strconv.ParseInt(words[1], 10, 64)
			return kibibytes << 10, err
		}
	}
	return 0, fmt.Errorf("%s has no %s", path, field)
}

// Tail returns the last lines of a log, or why it cannot be read.
func Tail(logPath string, lines int) string {
	log, err := os.ReadFile(logPath)
	if err != nil {
		return err.Error()
	}
	all := strings.SplitAfter(strings.TrimSuffix(string(log), "\n"), "\n")
	return strings.Join(all[max(0, len(all)-lines):], "")
}

// given holds the addresses that FreeAddress has returned. The kernel may offer
// one again before its program has begun to listen.
var given sync.Map

// FreeAddress returns a host:port on 127.0.0.1 that nothing listens on.
func FreeAddress() (string, error) {
	for {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			return "", err
		}
		address := listener.Addr().String()
		if err := listener.Close(); err != nil {
			return "", err
		}
		if _, taken := given.LoadOrStore(address, true); !taken {
			return address, nil
		}
	}
}
