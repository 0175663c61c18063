package sweep

// One field has several paths: entries.query.delay is also tasks.db.entries.query.delay.

import "lqn.dev/operator/internal/fieldpath"

// clashes reports whether an axis changes a field, which another path has led to. A source's
// variable may rightly change many, and an axis that only repeats the model's value changes none.
func (s *Subject) clashes(a *axis, field fieldpath.Field) bool {
	return s.model.Source() == nil && a.field.Is(field) && a.changesModel()
}

// changesModel reports whether the first or the last of the axis's values is other than the model's.
func (a *axis) changesModel() bool {
	count := len(a.numbers())
	return count > 0 && (a.field.ChangedBy(string(a.value(0))) || a.field.ChangedBy(string(a.value(count-1))))
}
