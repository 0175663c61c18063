package controllers

import (
	"strings"
	"testing"
)

// In a script, a word is an item to add, whose first letter is its namespace, and a dot takes one out.
func TestNamespacesTakeTurns(t *testing.T) {
	for script, want := range map[string]string{
		"a1 a2 a3 b1 b2 c1 . . . . . .": "a1 b1 c1 a2 b2 a3",
		"a1 a2 a3 . b1 . . .":           "a1 b1 a2 a3",
		"a1 . a2 b1 a2 a3 . . .":        "a1 a2 b1 a3",
	} {
		queue := newTurnQueue("", func(item string) string { return item[:1] })
		var got []string
		for word := range strings.FieldsSeq(script) {
			if word != "." {
				queue.Add(word)
				continue
			}
			item, _ := queue.Get()
			queue.Done(item)
			got = append(got, item)
		}
		if strings.Join(got, " ") != want || queue.Len() != 0 {
			t.Errorf("%s: got %v with %d left, want %s", script, got, queue.Len(), want)
		}
	}
}
