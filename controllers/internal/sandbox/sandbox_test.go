package sandbox

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"testing"
	"time"
)

func TestMain(m *testing.M) {
	if !slices.Equal(os.Args[1:], []string{"child"}) {
		m.Run()
	} else if err := Serve(work); err != nil {
		os.Exit(1)
	}
}

var kept [][]byte

func work(task string, fetch Fetch) string {
	switch task {
	case "hoard":
		for range 1000 {
			kept = append(kept, bytes.Repeat([]byte{1}, 1<<20))
		}
	case "litter":
		for range 200 {
			kept = [][]byte{bytes.Repeat([]byte{1}, 1<<20)}
		}
	case "spin":
		for start := time.Now(); time.Since(start) < time.Minute; {
			continue
		}
	case "panic":
		panic("on purpose")
	case "exit":
		os.Exit(1)
	case "fetch":
		first, _ := fetch("first")
		empty, _ := fetch("empty")
		return fmt.Sprintf("%s,%s", first, empty)
	}
	return "done"
}

func TestChildOutlivesEveryOverrun(t *testing.T) {
	child := Child[string, string]{Args: []string{"child"}}
	defer child.Stop()
	refused := errors.New("refused")
	data := func(name string) ([]byte, error) { return map[string][]byte{"first": []byte("1")}[name], nil }
	for _, test := range []struct {
		task    string
		budget  Budget
		fetch   Fetch
		want    string
		wantErr error
	}{
		{task: "hoard", budget: Budget{MemoryBytes: 64 << 20}, wantErr: ErrMemory},
		{task: "litter", budget: Budget{MemoryBytes: 64 << 20}, want: "done"},
		{task: "spin", budget: Budget{CPU: 50 * time.Millisecond}, wantErr: ErrCPU},
		{task: "panic", wantErr: ErrCrashed},
		{task: "exit", wantErr: ErrFailed},
		{task: "fetch", fetch: func(string) ([]byte, error) { return nil, refused }, wantErr: refused},
		{task: "fetch", fetch: data, want: "1,"},
	} {
		if got, err := child.Ask(t.Context(), test.budget, test.task, test.fetch); got != test.want || !errors.Is(err, test.wantErr) {
			t.Errorf("%s: got %q and %v, want %q and %v", test.task, got, err, test.want, test.wantErr)
		}
	}

	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := child.Ask(ctx, Budget{}, "spin", nil); !errors.Is(err, context.DeadlineExceeded) || Overran(err) {
		t.Errorf("a request that was given up ends with %v", err)
	}
}
