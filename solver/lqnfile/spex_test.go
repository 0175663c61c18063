package lqnfile_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"

	"lqn.dev/operator/solver/lqnfile"
	"lqn.dev/operator/solver/model"
)

func TestExpressions(t *testing.T) {
	const others = `$map = array_create_map(4, 7, 0.3, 11) $large = "large" $l = "l" $arge = "arge" $size = str_concat($l, $arge)` + "\n"
	for expression, want := range map[string]float64{
		"$list[0] + $list[2]":                     11,
		"$range[$list[0] + 1]":                    30,
		"array_get($_list, 1)":                    7,
		"$map[4] + $map[0.1 + 0.2]":               18,
		"array_has($map, 0) + array_has($map, 4)": 1,
		"array_create_map(8, 1, 2, 5)[2]":         5,
		"max(array_create_map(8, 1, 2, 5))":       5,
		"double(str($list[1], 5))":                75,
		"str_cmp($size, $large) == 0 ? 16 : 4":    16,
		`str_cmp($size, "small") == 0 ? 16 : 4`:   4,
		"array_has($list, 3) + bool(5)":           1,
		"array_create(4, 5, 6)[2]":                6,
		"max(array_create(4, 9, 6))":              9,
		"double(2 > 1 && !(1 == 2))":              1,
		"min(@infinity, 8) % 5":                   3,
		"min(1 / 0, 8)":                           8,
		"2 * Infinity":                            math.Inf(1),
		"$list[1] > 5 ? @infinity : 2":            math.Inf(1),
		"round(exp(log(pow(2, 3)))) ** 2":         64,
		"normal(3, 0) + uniform(2, 2)":            5,
		"floor(sqrt(abs(0 - 17))) + ceil(.5)":     5,
	} {
		file := read(t, "$x = "+expression+"\n$list = [1, 7, 10]\n$range = [10 : 50, 10]\n"+others+sample(t, "small.lqn"), lqnfile.Settings{})
		if got := file.Variables[0].Value; got != want {
			t.Errorf("%s = %g, want %g", expression, got, want)
		}
	}
}

func TestAListThatIsUsedByIndexIsNotSwept(t *testing.T) {
	text := "$i = [0, 1]\n$threads = [3, 6]\n$prices = [5, 9]\n" + sample(t, "small.lqn", "m 3", "m {$threads[$i]}") + "R 0 $cost = $prices[$i] -1"
	if diff := cmp.Diff([]lqnfile.Variable{{Name: "i", Values: []float64{0, 1}}}, read(t, text, lqnfile.Settings{}).Variables); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	second := read(t, text, lqnfile.Settings{Variables: map[string]float64{"i": 1}})
	if threads, cost := second.Model.Tasks[1].Threads, second.Row(solved(), 1)["$cost"]; threads != 6 || cost != 9 {
		t.Errorf("the second point has %d threads and costs %g, want 6 and 9", threads, cost)
	}
}

// lqns 5.32 solves this file at 3 and then at 7.
func TestAMapIsSweptInTheOrderOfItsIndexes(t *testing.T) {
	file := read(t, "$n = array_create_map(2, 5, 1, 3, 2, 7)\n"+sample(t, "small.lqn", "m 3", "m $n"), lqnfile.Settings{})
	if diff := cmp.Diff([]lqnfile.Variable{{Name: "n", Value: 3, Values: []float64{3, 7}}}, file.Variables); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestFaultsInMapsAndText(t *testing.T) {
	doubling := `$t0 = "1" $n = double($t99)`
	for i := range 99 {
		doubling += fmt.Sprintf(" $t%d = str($t%d, $t%[2]d)", i+1, i)
	}
	for parameters, want := range map[string]string{
		"$n = array_create_map(1, 2)[0]":   "gives it no value",
		"$n = array_create_map(1, 2, 3)":   "takes pairs",
		"$n = str_cmp(1)":                  "takes 2",
		`$n = 1 + "one"`:                   "gives text",
		"$n = double($a) $a = str($a, $a)": "in terms of itself",
		"$n = 1 $a = str($b)":              "$b has no value",
		doubling:                           "longer than the limit",
	} {
		_, err := lqnfile.Read([]byte(parameters+"\n"+sample(t, "small.lqn", "m 3", "m $n")), lqnfile.Settings{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got the error %v, want %q", parameters, err, want)
		}
	}
}

func TestRandomFunctionsHaveTheirMoments(t *testing.T) {
	const draws = 4000
	for call, want := range map[string]struct{ mean, variance float64 }{
		"rand()": {0.5, 1.0 / 12}, "uniform(2, 8)": {5, 3}, "normal(10, 2)": {10, 4}, "gamma(6, 4)": {6, 9}, "poisson(3)": {3, 3},
	} {
		text := "$x = [" + strings.Repeat(call+",", draws-1) + call + "]\n" + sample(t, "small.lqn")
		values := read(t, text, lqnfile.Settings{}).Variables[0].Values
		mean, variance := stat.MeanVariance(values, nil)
		if math.Abs(mean-want.mean) > 4*math.Sqrt(want.variance/draws) || math.Abs(variance/want.variance-1) > 0.12 {
			t.Errorf("%s has the mean %g and the variance %g, want %v", call, mean, variance, want)
		}
		if !cmp.Equal(values, read(t, text, lqnfile.Settings{}).Variables[0].Values) {
			t.Errorf("%s gives other numbers on a second reading", call)
		}
	}
}

func TestUnlimitedMultiplicities(t *testing.T) {
	want := small()
	want.Processors[1].Cores, want.Tasks[1].Threads = model.Unlimited, model.Unlimited
	for _, value := range []string{"0", "@infinity", "inf", "Infinity", "$none", "$all", "{$none * 3}", "{2 > 1 ? @infinity : 1}"} {
		const variables = "$none = 0 $all = @infinity"
		for _, file := range []string{
			variables + "\n" + sample(t, "small.lqn", "m 2", "m "+value, "m 3", "m "+value+" q $all"),
			sample(t, "small.lqnx", `ty="2"`, `ty="`+value+`"`, `ty="3"`, `ty="`+value+`"`, "<processor", "<parameters>"+variables+"</parameters><processor"),
			sample(t, "small.json", `ty": 2`, `ty": "`+value+`"`, `ty": 3`, `ty": "`+value+`"`, `"general"`, `"parameters": "`+variables+`", "general"`),
		} {
			if diff := cmp.Diff(want, read(t, file, lqnfile.Settings{}).Model, sameModel); diff != "" {
				t.Errorf("%s (-want +got):\n%s", value, diff)
			}
		}
	}
	if got := read(t, "$n = 0\n"+sample(t, "small.lqn", "m 10", "m $n"), lqnfile.Settings{}).Model.Tasks[0].Threads; got != 0 {
		t.Errorf("a variable of 0 gives %d clients", got)
	}
}

func TestPragmasAndVariablesControlFeedback(t *testing.T) {
	// Each iteration halves $z, from 1, or at half the weight takes a quarter off.
	for control, want := range map[string]int{
		"":                               10,
		"#pragma spex-convergence=0.1":   4,
		"$spex_convergence = 0.1":        4,
		"#pragma spex-iteration-limit=3": 3,
		"#pragma spex-convergence=0.1,spex-underrelaxation=0.5": 7,
		"$spex_iteration_limit = 0 $spex_convergence = 1e-18":   60,
	} {
		got := 0
		text := fmt.Sprintf("%s\n$z = 1\n%sC 0 $z = $z / 2 -1", control, sample(t, "small.lqn"))
		_, _, err := lqnfile.Converge([]byte(text), lqnfile.Settings{}, func(*model.Model) (*model.Result, error) {
			got++
			return solved(), nil
		})
		if err != nil || got != want {
			t.Errorf("%q: got %d iterations and the error %v, want %d", control, got, err, want)
		}
	}
}

func TestTextInAReport(t *testing.T) {
	file := read(t, `$name = "big" $n = 3 $digits = str($n, 0)`+"\n"+sample(t, "small.lqn")+"R 0 $name $digits -1", lqnfile.Settings{})
	if diff := cmp.Diff(map[string]float64{"$digits": 30}, file.Row(solved(), 0)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if got, want := file.ReportWarnings().Error(), "line 16: the column $name holds text, so it is empty"; got != want {
		t.Errorf("got the warnings %q, want %q", got, want)
	}
}
