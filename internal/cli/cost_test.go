package cli

import (
	"fmt"
	"io"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

// allocated returns the bytes that a function allocates, which unlike its time do not depend on the machine's load.
func allocated(f func()) float64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

// expectProportion fails if four times the size allocates much more than four times the bytes.
func expectProportion(t *testing.T, size int, text func(n int) string, use func(text string)) {
	t.Helper()
	small, large := text(size), text(4*size)
	if from, to := allocated(func() { use(small) }), allocated(func() { use(large) }); to > 6.5*from {
		t.Errorf("size %d allocates %.0f bytes, and size %d allocates %.0f", size, from, 4*size, to)
	}
}

func TestValidationCostsInProportion(t *testing.T) {
	for _, input := range largeInputs {
		t.Run(input.name, func(t *testing.T) {
			expectProportion(t, min(150, input.full/4), input.text, func(text string) {
				o := run(t, text, "validate", "-")
				if input.fault == "" {
					o.expect(t, exitOK)
				} else {
					o.expect(t, exitFailed, input.fault)
				}
				if lines := strings.Count(o.stderr, "\n"); lines > 250 && strings.Count(text, "kind:") <= 2 {
					t.Errorf("%d lines of faults and warnings", lines)
				}
			})
		})
	}
}

func BenchmarkValidate(b *testing.B) {
	for _, input := range largeInputs {
		b.Run(input.name, func(b *testing.B) {
			text := input.text(input.full)
			b.ReportAllocs()
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				Run(b.Context(), []string{"lqn", "validate", "-"}, strings.NewReader(text), io.Discard, io.Discard)
			}
		})
	}
}

func TestASweepReadsItsSourceOnce(t *testing.T) {
	for name, text := range map[string]func(n int) string{
		"JMVA": func(n int) string {
			return plainJMVA(1, `<whatIf type="Arrival Rates" className="c0" values="`+numbered(n, "^e-6;")+`"/>`)
		},
		"a SPEX list":  func(n int) string { return lqnsText(1, "$v = [0"+numbered(n, ",^")+"]\n", "Z u $v -1\n", "") },
		"a SPEX range": func(n int) string { return lqnsText(1, "$v = [0:"+strconv.Itoa(n)+",1]\n", "Z u $v -1\n", "") },
	} {
		t.Run(name, func(t *testing.T) {
			expectProportion(t, 300, text, func(text string) { run(t, text, "sweep", "-", "-o", "csv").expect(t, exitOK) })
		})
	}
}

func TestRangesAreNotSpelledOutToValidate(t *testing.T) {
	text := withTasks(plainTasks(64), "") + sweepOfM("goal: MinimizeCost, parameters: ["+numbered(64, "{path: tasks.t#.threads, range: {from: 1, to: 100000}, unitCost: 1},")+"]")
	const spelledOut = 64 * 100_000 * 8
	if bytes := allocated(func() { run(t, text, "validate", "-").expect(t, exitOK) }); bytes > spelledOut/4 {
		t.Errorf("%.0f bytes", bytes)
	}
}

func TestFaultsPastTheFirstHundredAreCounted(t *testing.T) {
	for _, text := range []string{
		withTasks(plainTasks(1), "objectives: ["+numbered(1234, "1,")+"]"),
		withTasks(plainTasks(1), "objectives: ["+numbered(1234, "{entry: f#, maxResponseTime: 1s},")+"]"),
		withTasks("{name: t, entries: [{name: e0},"+numbered(617, "{name: a#, demand: x, calls: [{to: b#}]},")+"]}", ""),
		withTasks(plainTasks(1), "") + sweepOfM("scenarios: ["+numbered(1234, "{name: s#, set: {entries.f#.demand: 2ms}},")+"]"),
		jmvaOf(`<openclass name="c" rate="1"/>`, numbered(1234, "<servicetime customerclass=\"d#\">1</servicetime>\n"), ""),
		lqnsText(1, "", numbered(1234, "y u f# 1 -1\n"), ""),
	} {
		lines := strings.Split(strings.TrimSpace(run(t, text, "validate", "-").expect(t, exitFailed).stderr), "\n")
		if last := lines[len(lines)-1]; len(lines) != 101 || last != "<stdin>: and 1134 more, not listed" {
			t.Errorf("%.150s: %d lines, the last %q", text, len(lines), last)
		}
	}
}

func TestAFaultAfterTheListIsFullStillStopsWhatDependsOnIt(t *testing.T) {
	wrong := "{name: w, entries: [{name: e0}," + numbered(1100, "{name: a#, calls: [{to: b#}]},") + "]},"
	run(t, withTasks(wrong+"{name: t, entries: [{name: e, start: a}], activities: [{name: a}, {name: b}], flow: [{afterAll: [a, lost], then: b}]}", ""), "validate", "-").
		expect(t, exitFailed, "and 1001 more")
}

func TestWhatMultipliesIsRefusedAtItsLimit(t *testing.T) {
	for says, text := range map[string]string{
		"the limit is 2000000":               withTasks("{name: t, entries: ["+numbered(2001, "{name: e#, parallelCalls: [{to: z, mean: 1000}]},")+"]}", ""),
		"may hold at most 10000000":          withClasses(plainClasses(3200), "limits: ["+numbered(3200, "{name: l#, maxConcurrent: 5},")+"]"),
		"limit of 250000 empty items":        withTasks(plainTasks(1), "objectives: [&o {},"+strings.Repeat("*o,", 250_000)+"]"),
		"20000000 values or 1024 MiB":        withTasks("{name: t, entries: [{name: &n "+strings.Repeat("x", 1<<20)+", calls: ["+numbered(1100, "{to: *n},")+"]}]}", ""),
		"of 1000000 elements and 100 levels": plainJMVA(1, "<solutions>"+numbered(100, "<a>")+numbered(100, "</a>")+"</solutions>"),
	} {
		run(t, text, "validate", "-").expect(t, exitFailed, says)
	}
	text := plainJMVA(5000, `<whatIf type="Arrival Rates" values="`+numbered(5000, "^;")+`"/>`)
	run(t, text, "validate", "-").expect(t, exitOK)
	run(t, text, "sweep", "-").expect(t, exitFailed, "over the limit of 20000000")
}

func TestACycleThroughSharedActivitiesIsFound(t *testing.T) {
	const task = "{name: t, threads: 9, entries: [{name: e0, start: a}, {name: e1, start: b}, {name: e2}], activities: [{name: a}, {name: b}, {name: c, calls: [{to: %s}]}], " +
		"flow: [{afterAny: [a, b], then: c}]}"
	run(t, withTasks(fmt.Sprintf(task, "e1"), ""), "validate", "-").expect(t, exitFailed, "cycle: e1 -> e1;")
	run(t, withTasks(fmt.Sprintf(task, "e0"), ""), "validate", "-").expect(t, exitFailed, "cycle: e0 -> e0;")
	run(t, withTasks(fmt.Sprintf(task, "e2"), ""), "validate", "-").expect(t, exitOK)
}

func TestListsMayNestAndHoldAliases(t *testing.T) {
	model := func(name string) string {
		return strings.TrimPrefix(strings.Replace(withTasks(plainTasks(1), ""), "{name: m}", "{name: "+name+"}", 1), "---\n")
	}
	text := "{kind: List, spare: &b " + model("b") + ", items: &all [{kind: List, items: [" + model("a") + "]}, *b, {kind: List, items: *all}]}"
	if o := run(t, text, "validate", "-").expect(t, exitOK, "LayeredModel a is valid", "LayeredModel b is valid"); strings.Count(o.stdout, "\n") != 2 {
		t.Error(o.stdout)
	}
}
