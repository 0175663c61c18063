// Package sandbox does work in a child process, within a budget of memory and
// processor time. Go can neither limit nor stop a goroutine, so only a process
// can be given work of unknown size. This bounds cost; it is no security boundary.
//
// The child is the same program. It reads requests on standard input, and ends when that closes.
package sandbox

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"time"
)

// Budget bounds the work on one request. A zero field sets no bound.
type Budget struct {
	MemoryBytes int64
	CPU         time.Duration
}

// These errors come of the request itself, so it would meet them again.
var (
	ErrMemory  = errors.New("it takes too much memory")
	ErrCPU     = errors.New("it takes too long")
	ErrCrashed = errors.New("it crashes the program, which is a bug")
)

// Overran tells these errors from those of the system, which may pass.
func Overran(err error) bool {
	return errors.Is(err, ErrMemory) || errors.Is(err, ErrCPU) || errors.Is(err, ErrCrashed)
}

// ErrFailed is an error of the system: the process could not start, or something else ended it.
var ErrFailed = errors.New("the child process failed")

// The child's exit codes. The first is that of the Go runtime.
const (
	exitCrashed = 2
	exitMemory  = 3
	exitCPU     = 4
)

// Fetch gives the child data by name, so that neither process has to hold all of it at once.
type Fetch func(name string) ([]byte, error)

type question[Request any] struct {
	Budget  Budget
	Request Request
}

// answer is a reply, unless it names data to fetch first.
type answer[Reply any] struct {
	Fetch string
	Reply Reply
}

// Child answers one request at a time. Its process starts at the first, and again after any error.
type Child[Request, Reply any] struct {
	// Args make the program call Serve.
	Args []string

	command *exec.Cmd
	to      *gob.Encoder
	from    *gob.Decoder
	stderr  *head
}

// Ask returns the child's reply. An error of fetch is returned as it is.
func (c *Child[Request, Reply]) Ask(ctx context.Context, budget Budget, request Request, fetch Fetch) (reply Reply, err error) {
	if c.command == nil {
		if err := c.start(); err != nil {
			return reply, fmt.Errorf("%w to start: %w", ErrFailed, err)
		}
	}
	process := c.command.Process
	defer context.AfterFunc(ctx, func() { _ = process.Kill() })() // It fails only if the process has ended.
	for err = c.to.Encode(question[Request]{budget, request}); err == nil; {
		var a answer[Reply]
		if err = c.from.Decode(&a); err != nil {
			break
		} else if a.Fetch == "" {
			return a.Reply, nil
		}
		data, fetchErr := fetch(a.Fetch)
		if fetchErr != nil {
			c.Stop()
			return reply, fetchErr
		}
		err = c.to.Encode(data)
	}
	command := c.command
	c.Stop()
	switch command.ProcessState.ExitCode() {
	case exitMemory:
		return reply, ErrMemory
	case exitCPU:
		return reply, ErrCPU
	case exitCrashed:
		cause, _, _ := strings.Cut(string(*c.stderr), "\n")
		return reply, fmt.Errorf("%w: %s", ErrCrashed, cause)
	}
	return reply, errors.Join(ctx.Err(), fmt.Errorf("%w with %v: %w", ErrFailed, command.ProcessState, err))
}

// start sets all three streams, since an image may have no /dev/null.
func (c *Child[Request, Reply]) start() error {
	program, err := os.Executable()
	if err != nil {
		program = os.Args[0] // There is no /proc.
	}
	command := exec.Command(program, c.Args...)
	c.stderr = new(head)
	command.Stderr = c.stderr
	var to io.Writer
	var from io.Reader
	if to, err = command.StdinPipe(); err != nil {
		return err
	}
	if from, err = command.StdoutPipe(); err != nil {
		return err
	}
	if err := command.Start(); err != nil {
		return err
	}
	c.command, c.to, c.from = command, gob.NewEncoder(to), gob.NewDecoder(from)
	return nil
}

// Stop ends the process, if there is one.
func (c *Child[Request, Reply]) Stop() {
	if c.command != nil {
		_, _ = c.command.Process.Kill(), c.command.Wait() // Ask reads the exit code.
		c.command = nil
	}
}

// head keeps the start of what is written to it.
type head []byte

func (h *head) Write(text []byte) (int, error) {
	const mostBytes = 512
	*h = append(*h, text[:min(len(text), mostBytes-len(*h))]...)
	return len(text), nil
}
