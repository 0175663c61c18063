// Package suggest finds the name that a user most likely meant, in about the time that it takes to read the names.
package suggest

import (
	"cmp"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// An edit distance costs the product of two lengths, so these bound how many are worked out, and on how much text.
const (
	maxCompared    = 64
	maxUnlikeBytes = 48
)

// Nearest returns the candidate closest to name, ignoring letter case, or ""
// when none is close enough to be a likely slip.
func Nearest(name string, candidates []string) string {
	if len(candidates) > maxCompared {
		candidates = likeliest(name, slices.Values(candidates))
	}
	lower := strings.ToLower(name)
	best, bestDistance := "", max(2, len(name)/2)+1
	for _, candidate := range candidates {
		if candidate == "" {
			continue
		}
		other := strings.ToLower(candidate)
		distance, unlike := bestDistance, max(len(lower), len(other))-sharedEnds(lower, other)
		if unlike <= maxUnlikeBytes && max(len(other)-len(lower), len(lower)-len(other)) < bestDistance {
			distance = editDistance(lower, other)
		}
		if min(len(lower), len(other)) >= 3 && (strings.HasPrefix(other, lower) || strings.HasPrefix(lower, other)) {
			distance = min(distance, 2)
		}
		if distance < bestDistance {
			best, bestDistance = candidate, distance
		}
	}
	return best
}

// editDistance leaves out the ends that the texts share, which do not change it.
func editDistance(a, b string) int {
	start := sharedStart(a, b)
	end := sharedEnds(a, b) - start
	return levenshtein.ComputeDistance(a[start:len(a)-end], b[start:len(b)-end])
}

func sharedStart(a, b string) (n int) {
	for n < min(len(a), len(b)) && a[n] == b[n] {
		n++
	}
	return n
}

// sharedEnds counts the bytes that two texts have in common at their start and at their end.
func sharedEnds(a, b string) int {
	n := sharedStart(a, b)
	for back := 1; n < min(len(a), len(b)) && a[len(a)-back] == b[len(b)-back]; back++ {
		n++
	}
	return n
}

// likeliest returns, sorted, the maxCompared candidates that differ least from name between the ends that they share with it.
func likeliest(name string, candidates iter.Seq[string]) []string {
	type ranked struct {
		unlike int
		name   string
	}
	compare := func(a, b ranked) int { return cmp.Or(a.unlike-b.unlike, strings.Compare(a.name, b.name)) }
	lower, best := strings.ToLower(name), make([]ranked, 0, maxCompared+1)
	for candidate := range candidates {
		other := strings.ToLower(candidate)
		r := ranked{len(lower) + len(other) - 2*sharedEnds(lower, other), candidate}
		if len(best) < maxCompared || compare(r, best[maxCompared-1]) < 0 {
			i, _ := slices.BinarySearchFunc(best, r, compare)
			best = slices.Insert(best, i, r)[:min(len(best)+1, maxCompared)]
		}
	}
	names := make([]string, len(best))
	for i, r := range best {
		names[i] = r.name
	}
	slices.Sort(names)
	return names
}

// Hint returns text to append to a message about an unknown name: the nearest
// candidate, or else all of them when they are few, or else nothing.
func Hint(name string, candidates []string) string {
	const fewEnoughToList = 12
	if nearest := Nearest(name, candidates); nearest != "" {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	if len(candidates) == 0 || len(candidates) > fewEnoughToList {
		return ""
	}
	return "; choose from " + strings.Join(candidates, ", ")
}

// Lazy is a Hint that is worked out when it is formatted. A fault.List formats
// only the faults that it lists, so its limit on those is also one on hints.
type Lazy func() string

// String returns the hint.
func (hint Lazy) String() string { return hint() }

// Among is Hint for a name that may be one of many unknown ones.
func Among(name string, candidates []string) Lazy {
	return func() string { return Hint(name, candidates) }
}

// AmongKeys is Among for candidates that are the keys of a map.
func AmongKeys[T any](name string, candidates map[string]T) Lazy {
	return func() string { return Hint(name, likeliest(name, maps.Keys(candidates))) }
}
