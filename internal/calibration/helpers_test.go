package calibration

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"lqn.dev/operator/internal/fieldpath"
	"lqn.dev/operator/internal/kinds"
	"lqn.dev/operator/internal/manifest"
	"lqn.dev/operator/internal/resource"
	"lqn.dev/operator/internal/units"
)

// changes are fields with their values, as for lqn solve --set.
type changes map[string]string

func parse(t testing.TB, kind, spec string, sets changes) resource.Model {
	t.Helper()
	set := manifest.Set{Kinds: kinds.All}
	if err := set.Add("m.yaml", []byte("apiVersion: capacity.lqn.dev/v1alpha1\nkind: "+kind+"\nspec:\n"+spec)); err != nil {
		t.Fatal(err)
	}
	if err := set.Documents[0].Check(); err != nil {
		t.Fatal(err)
	}
	return changed(t, set.Documents[0].Model(), sets)
}

func changed(t testing.TB, m resource.Model, sets changes) resource.Model {
	t.Helper()
	m = m.Clone()
	for path, value := range sets {
		if err := m.Set(path, value); err != nil {
			t.Fatal(err)
		}
	}
	return m
}

// between draws a value for a field.
type between func(low, high float64, unit string) string

// measure solves the true model under random loads, and returns the CSV of some figures with relative noise.
func measure(t *testing.T, truth resource.Model, intervals int, noise float64, load func(between) changes, columns ...string) string {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(low, high float64, unit string) string {
		value := low + (high-low)*random.Float64()
		if unit == "whole" {
			return fmt.Sprint(int(value))
		}
		return fmt.Sprint(value, unit)
	}
	var csv strings.Builder
	csv.WriteString("time," + strings.Join(columns, ",") + "\n")
	for i := range intervals {
		m := changed(t, truth, load(draw))
		m.Solver().Seed = int32(i)
		if err := m.Predict(t.Context(), resource.Options{}); err != nil {
			t.Fatal(err)
		}
		fmt.Fprint(&csv, i)
		for _, column := range columns {
			field, err := fieldpath.NewGetter(m.Object())("status." + column)
			if err != nil {
				t.Fatal(err)
			}
			value, _ := units.ParseNumber(field.Value)
			fmt.Fprintf(&csv, ",%.6g", value*(1+noise*random.NormFloat64()))
		}
		csv.WriteString("\n")
	}
	return csv.String()
}

func study(t testing.TB, m resource.Model, csv string) *Study {
	t.Helper()
	s, err := New(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := s.Read([]byte(csv)); err != nil {
		t.Fatal(err)
	}
	return s
}

// calibrate returns the fitted model, and all that was said of it.
func calibrate(t *testing.T, m resource.Model, csv string) (resource.Model, string) {
	t.Helper()
	s := study(t, m, csv)
	report, err := s.Fit(t.Context(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	text := page(report) + s.Warnings.Error()
	return report.Model, text
}

func page(report *Report) string {
	text := ""
	for _, section := range report.Sections {
		text += strings.Join(section.Lines, "\n") + "\n" + section.Table.String()
	}
	return text + strings.Join(report.Warnings, "\n")
}

func number(t *testing.T, m resource.Model, path string) float64 {
	t.Helper()
	field, err := m.Getter()(path)
	if err != nil {
		t.Fatal(err)
	}
	if value, err := units.ParseNumber(field.Value); err == nil {
		return value
	}
	value, _ := units.ParseSeconds(field.Value)
	return value
}

func wantNear(t *testing.T, got, want resource.Model, tolerance float64, paths ...string) {
	t.Helper()
	for _, path := range paths {
		if got, want := number(t, got, path), number(t, want, path); math.Abs(got-want) > tolerance*want {
			t.Errorf("%s is %g, want %g within %g", path, got, want, tolerance)
		}
	}
}

func wantSaid(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in the report:\n%s", phrase, text)
		}
	}
}
