package resource

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"reflect"
)

// HashAt is the Hash that a given version of the solver has for the resources' specs.
func HashAt(solverVersion string, resources ...Resource) (string, error) {
	sum := sha256.New()
	encoder := json.NewEncoder(sum)
	for _, r := range resources {
		original := reflect.ValueOf(r.Spec()).Elem()
		spec := reflect.New(original.Type()).Elem()
		spec.Set(original)
		for _, name := range [...]string{"Control", "Parallelism"} {
			if field := spec.FieldByName(name); field.IsValid() {
				field.SetZero()
			}
		}
		if err := encoder.Encode([]any{solverVersion, KindOf(r), spec.Interface()}); err != nil {
			return "", fmt.Errorf("hashing the spec: %w", err)
		}
	}
	return hex.EncodeToString(sum.Sum(nil)[:10]), nil
}
