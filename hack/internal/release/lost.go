package release

import (
	"fmt"
	"maps"
	"slices"
)

// Lost compares two values of decoded JSON, and describes each part of stored
// that is absent from kept, or different there. Further keys in kept are no loss.
func Lost(path string, stored, kept any) []string {
	var lost []string
	switch stored := stored.(type) {
	case nil:
	case map[string]any:
		fields, _ := kept.(map[string]any)
		for _, key := range slices.Sorted(maps.Keys(stored)) {
			if value, found := fields[key]; found || stored[key] == nil {
				lost = append(lost, Lost(path+"."+key, stored[key], value)...)
			} else {
				lost = append(lost, fmt.Sprintf("%s.%s is lost", path, key))
			}
		}
	case []any:
		items, _ := kept.([]any)
		if len(items) != len(stored) {
			return []string{fmt.Sprintf("%s had %d items, and has %d", path, len(stored), len(items))}
		}
		for i := range stored {
			lost = append(lost, Lost(fmt.Sprintf("%s[%d]", path, i), stored[i], items[i])...)
		}
	default:
		if asFloat(stored) != asFloat(kept) {
			return []string{fmt.Sprintf("%s was %#v, and is %#v", path, stored, kept)}
		}
	}
	return lost
}

// asFloat evens out the decoders: that of Kubernetes gives a whole number as an int64.
func asFloat(value any) any {
	if whole, isWhole := value.(int64); isWhole {
		return float64(whole)
	}
	return value
}
