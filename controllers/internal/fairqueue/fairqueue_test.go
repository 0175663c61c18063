package fairqueue

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"k8s.io/apimachinery/pkg/types"
)

func key(text string) types.NamespacedName {
	namespace, name, _ := strings.Cut(text, "/")
	return types.NamespacedName{Namespace: namespace, Name: name}
}

func TestOrderOfService(t *testing.T) {
	tests := []struct {
		name     string
		limit    int
		arrivals string
		want     string
	}{
		{"one namespace is first come, first served", 2, "a/1 a/2 a/3 a/4", "a/1 a/2 a/3 a/4"},
		{"a latecomer passes a flood", 2, "a/1 a/2 a/3 a/4 b/1", "a/1 a/2 b/1 a/3 a/4"},
		{"one slot goes round", 1, "a/1 a/2 a/3 b/1 b/2 c/1", "a/1 a/2 b/1 c/1 a/3 b/2"},
		{"asking twice is one place", 1, "a/1 a/2 a/2 a/3", "a/1 a/2 a/3"},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			var served []string
			queue := New(test.limit, 0, func(run types.NamespacedName) { served = append(served, run.String()) })
			for run := range strings.FieldsSeq(test.arrivals) {
				if _, granted := queue.Acquire(key(run), 4); granted {
					served = append(served, run)
				}
			}
			for i := 0; i < len(served); i++ { //nolint:intrange // A release adds to served.
				queue.Release(key(served[i]))
			}
			if diff := cmp.Diff(strings.Fields(test.want), served); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func TestHoldBeyondTheLimitDelaysOthers(t *testing.T) {
	woken := 0
	queue := New(1, 0, func(types.NamespacedName) { woken++ })
	queue.Hold(key("a/1"), 1)
	queue.Hold(key("a/2"), 1)
	if _, granted := queue.Acquire(key("a/3"), 1); granted || queue.Contested(key("a/1")) {
		t.Fatal("a/3 should wait, with no claim on its own namespace's slots")
	}
	if _, granted := queue.Acquire(key("b/1"), 1); granted || !queue.Contested(key("a/1")) {
		t.Fatal("b/1 should wait, with a claim on a/1")
	}
	for i, run := range []string{"a/1", "a/2"} {
		if queue.Release(key(run)); woken != i {
			t.Errorf("after %s ended, %d runs were woken; want %d", run, woken, i)
		}
	}
}

func TestNoSlotIsLostOrOversold(t *testing.T) {
	const limit = 3
	random := rand.New(rand.NewPCG(1, 2))
	queue := New(limit, 0, func(types.NamespacedName) {})
	present := map[types.NamespacedName]bool{}
	for range 2000 {
		run := key(fmt.Sprintf("%d/%d", random.IntN(3), random.IntN(3)))
		if random.IntN(2) == 0 {
			queue.Acquire(run, 1)
			present[run] = true
		} else {
			queue.Release(run)
			delete(present, run)
		}
		holding, waiting := queue.Len()
		if holding != min(limit, len(present)) || holding+waiting != len(present) {
			t.Fatalf("%d hold and %d wait, of %d runs", holding, waiting, len(present))
		}
	}
	for run := range present {
		queue.Release(run)
	}
	if len(queue.tenants) != 0 {
		t.Errorf("an empty queue remembers %d namespaces", len(queue.tenants))
	}
}

func TestAFairShareIsNotContested(t *testing.T) {
	for held, want := range map[string]bool{"a/1 a/2 a/3 b/1": true, "a/1 a/2 b/1": false, "a/1 b/1": false, "a/1": true} {
		queue := New(1, 0, func(types.NamespacedName) {})
		for run := range strings.FieldsSeq(held) {
			queue.Hold(key(run), 1)
		}
		if queue.Acquire(key("b/2"), 1); queue.Contested(key("a/1")) != want {
			t.Errorf("with %s at work and b/2 in line, a/1 is contested: %t", held, !want)
		}
	}
}

func TestPodsAreShared(t *testing.T) {
	queue := New(20, 8, func(types.NamespacedName) {})
	want := func(run string, asked, given int) {
		t.Helper()
		if pods, _ := queue.Acquire(key(run), asked); pods != given {
			t.Fatalf("%s has %d pods, want %d", run, pods, given)
		}
	}
	want("a/sweep", 64, 8) // Alone, it has all.
	for i := range 20 {
		want(fmt.Sprint("b/", i), 1, 0)
	}
	queue.Release(key("a/sweep"))
	want("b/7", 1, 1)
	for i := range 4 { // Its next round waits for half, and no model passes it.
		want("a/sweep", 64, 0)
		queue.Release(key(fmt.Sprint("b/", i)))
		want("b/8", 1, 0)
	}
	want("a/sweep", 64, 4)
}

func TestNoPodIsOversoldAndEveryRunIsServed(t *testing.T) {
	const slots, podLimit = 4, 6
	random := rand.New(rand.NewPCG(3, 4))
	queue := New(slots, podLimit, func(types.NamespacedName) {})
	wants := map[types.NamespacedName]int{}
	for range 2000 {
		run := key(fmt.Sprintf("%d/%d", random.IntN(3), random.IntN(3)))
		if wants[run] == 0 {
			wants[run] = 1 + random.IntN(10)
			queue.Acquire(run, wants[run])
		} else {
			queue.Release(run)
			delete(wants, run)
		}
		total := 0
		for run, want := range wants {
			pods, _ := queue.Acquire(run, want)
			if total += pods; pods > want {
				t.Fatalf("%s has %d pods, and wants %d", run, pods, want)
			}
		}
		if holding, _ := queue.Len(); total > podLimit || holding > slots || holding == 0 && len(wants) > 0 {
			t.Fatalf("%d of %d runs hold %d pods", holding, len(wants), total)
		}
	}
}
