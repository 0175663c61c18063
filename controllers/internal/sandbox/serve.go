package sandbox

// The child's side. It holds itself to its budget, because a container has one
// limit for all of its processes, and at that limit the kernel kills them all.

import (
	"encoding/gob"
	"errors"
	"io"
	"math"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"syscall"
	"time"
)

const (
	// watchInterval lets a program that fills memory at 2 GB/s pass its budget by 10 MB.
	watchInterval = 5 * time.Millisecond
	// idleBytes is how much memory a child may keep between requests, which spares the small ones a collection.
	idleBytes = 32 << 20
)

// Serve answers the parent's requests until it has no more.
func Serve[Request, Reply any](handle func(Request, Fetch) Reply) error {
	from, to := gob.NewDecoder(os.Stdin), gob.NewEncoder(os.Stdout)
	fetch := func(name string) (data []byte, err error) {
		if err = to.Encode(answer[Reply]{Fetch: name}); err == nil {
			err = from.Decode(&data)
		}
		return data, err
	}
	for {
		var q question[Request]
		if err := from.Decode(&q); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		stop := enforce(q.Budget)
		reply := handle(q.Request, fetch)
		stop()
		if err := to.Encode(answer[Reply]{Reply: reply}); err != nil {
			return err
		}
		if memoryBytes() > idleBytes {
			debug.FreeOSMemory()
		}
	}
}

// enforce ends the process when it passes the budget or loses its parent, until stop is called.
func enforce(budget Budget) (stop func()) {
	debug.SetMemoryLimit(math.MaxInt64)
	if budget.MemoryBytes > 0 {
		debug.SetMemoryLimit(budget.MemoryBytes * 3 / 4) // So that garbage alone does not pass the budget.
	}
	began, parent, done := cpuTime(), os.Getppid(), make(chan struct{})
	var watching sync.WaitGroup
	watching.Go(func() {
		for ticks := time.Tick(watchInterval); ; {
			select {
			case <-done:
				return
			case <-ticks:
			}
			switch {
			case budget.MemoryBytes > 0 && memoryBytes() > budget.MemoryBytes:
				os.Exit(exitMemory)
			case budget.CPU > 0 && cpuTime()-began > budget.CPU:
				os.Exit(exitCPU)
			case os.Getppid() != parent:
				os.Exit(1)
			}
		}
	})
	return func() {
		close(done)
		watching.Wait()
	}
}

// memoryBytes is what the Go runtime holds of the system's memory.
func memoryBytes() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// cpuTime does not run on while a busy node keeps the process waiting.
func cpuTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // It fails only for wrong arguments.
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
