//go:build unix

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// reference is the file MODEL.ref.json: the true figures by workload, and those that LQNS gave.
type reference struct {
	Workloads map[string]figures
	LQNS      struct {
		Outcome   string
		Workloads map[string]figures
	}
}

// score has the relative errors of the models that a solver answered. A model's
// error is the mean over its workloads; for throughput, over its closed ones.
type score struct {
	models               int
	throughput, response []float64
}

// add counts a model. It is unanswered if a workload has no response time.
func (s *score) add(got, want map[string]figures, closed map[string]bool) {
	s.models++
	var throughput, response []float64
	for name, truth := range want {
		if got[name].ResponseTimeSeconds == 0 {
			return
		}
		response = append(response, math.Abs(got[name].ResponseTimeSeconds/truth.ResponseTimeSeconds-1))
		if closed[name] {
			throughput = append(throughput, math.Abs(got[name].Throughput/truth.Throughput-1))
		}
	}
	s.response = append(s.response, stat.Mean(response, nil))
	if len(throughput) > 0 {
		s.throughput = append(s.throughput, stat.Mean(throughput, nil))
	}
}

func (s *score) cells() string {
	return fmt.Sprintf("%d of %d\t%s\t%s", len(s.response), s.models, meanAndWorst(s.throughput), meanAndWorst(s.response))
}

func meanAndWorst(errors []float64) string {
	if len(errors) == 0 {
		return "-"
	}
	return fmt.Sprintf("%.1f%% (%.1f%%)", 100*stat.Mean(errors, nil), 100*slices.Max(errors))
}

// accuracy prints the errors of lqn, and the recorded ones of LQNS, for each folder.
func (b bench) accuracy(folders []string) error {
	fmt.Fprintln(b.out, "MODELS\tSOLVER\tANSWERED\tTHROUGHPUT ERROR (WORST)\tRESPONSE ERROR (WORST)")
	for _, folder := range folders {
		files, err := os.ReadDir(folder)
		if err != nil {
			return err
		}
		var ours, theirs score
		for _, file := range files {
			if model, ok := strings.CutSuffix(file.Name(), ".ref.json"); ok {
				if err := b.compare(filepath.Join(folder, model), &ours, &theirs); err != nil {
					return err
				}
			}
		}
		if ours.models == 0 {
			return fmt.Errorf("%s has no file named MODEL.ref.json", folder)
		}
		fmt.Fprintf(b.out, "%s\tlqn\t%s\n\tlqns\t%s\n", filepath.Base(folder), ours.cells(), theirs.cells())
	}
	return nil
}

func readReference(model string) (truth reference, err error) {
	data, err := os.ReadFile(model + ".ref.json")
	if err != nil {
		return truth, err
	}
	if err := json.Unmarshal(data, &truth); err != nil {
		return truth, fmt.Errorf("reading the reference of %s: %w", model, err)
	}
	return truth, nil
}

func (b bench) compare(model string, ours, theirs *score) error {
	truth, err := readReference(model)
	if err != nil {
		return err
	}
	answer, _, err := b.solve(model)
	if err != nil && !errors.Is(err, errNoAnswer) {
		return err
	}
	got, closed := answer.byWorkload()
	ours.add(got, truth.Workloads, closed)
	switch truth.LQNS.Outcome {
	case "not published":
	case "converged":
		theirs.add(truth.LQNS.Workloads, truth.Workloads, closed)
	default:
		theirs.models++
	}
	return nil
}
