package main

import (
	"strings"
	"testing"
)

func TestFlags(t *testing.T) {
	for argument, wantInError := range map[string]string{
		`--worker-pod={"nodeSelector": {"pool": "batch"}, "affinity": {}, "resources": {"limits": {"cpu": 1}}}`: "",
		`--worker-pod={"image": "other"}`: `unknown field "image"`,
		`--worker-pod={`:                  "--worker-pod",
		"--max-concurrent-solves=0":       "at least 1",
		"--max-concurrent-pods=-1":        "at least 0",
		"--stuck-after=0s":                "from 1s",
		"--max-attempts=17":               "from 1 to 16",
		"--solve-timeout=0s":              "at least 1s",
		"--retry-delay=-1s":               "from 0s",
		"--job-ttl=0s":                    "at least 10s",
		"stray":                           "unexpected argument",
	} {
		_, err := parseFlags([]string{argument})
		if (err == nil) != (wantInError == "") || err != nil && !strings.Contains(err.Error(), wantInError) {
			t.Errorf("%s: got the error %v, want %q", argument, err, wantInError)
		}
	}
}
