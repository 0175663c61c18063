package warnings

import (
	"strconv"
	"testing"

	"lqn.dev/operator/solver/fault"
)

func TestALogListsEachKindWithinItsBound(t *testing.T) {
	var l Log
	for range 150 {
		l.Addf(fault.Place{}, "common")
	}
	clone := l.Clone()
	l.Addf(fault.Place{}, "rare %d", 1)
	l.Addf(fault.Place{}, "rare %d", 2)
	if all := l.List(); len(all) != 102 || all[100].Message != "rare 1" || all[101].Omitted != 51 {
		t.Errorf("got %d, which end with %v", len(all), all[99:])
	}
	for i := range 1000 {
		clone.For(strconv.Itoa(i)).Addf(fault.Place{}, "unique")
	}
	if all := clone.List(); len(all) != 201 || all.Count() != 1150 {
		t.Errorf("%d are listed of %d", len(all), all.Count())
	}
}
