package suggest

import (
	"fmt"
	"strings"
	"testing"
)

func TestASlipIsFoundAmongManyLongNames(t *testing.T) {
	var names []string
	keys, stem := map[string]bool{}, strings.Repeat("checkout-", 20)
	for i := range 5000 {
		names = append(names, fmt.Sprintf("%s%d-service", stem, 7919*i))
		keys[names[i]] = true
	}
	meant := names[4321]
	for _, slip := range []string{strings.ToUpper(meant), meant[1:], meant + "s", strings.Replace(meant, "service", "servcie", 1)} {
		want := fmt.Sprintf("; did you mean %q?", meant)
		if fromList, fromMap := Among(slip, names).String(), AmongKeys(slip, keys).String(); fromList != want || fromMap != want {
			t.Errorf("%s: got %q and %q", slip, fromList, fromMap)
		}
	}
	if hint := Hint("warehouse", names); hint != "" {
		t.Error(hint)
	}
}

func TestFewKeysAreListedInOrder(t *testing.T) {
	if hint := AmongKeys("warehouse", map[string]int{"db": 1, "app": 2}).String(); hint != "; choose from app, db" {
		t.Error(hint)
	}
}
