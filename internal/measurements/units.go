package measurements

// Units as they are written in a cell, after a column's name, or in a row of their own.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"lqn.dev/operator/internal/units"
)

// scale returns the size, in the base unit, of a unit as it is written.
func (u Unit) scale(unit string) (float64, error) {
	if unit = strings.TrimPrefix(unit, "in "); unit == "" || unit == "-" {
		return 1, nil
	}
	switch u {
	case Share:
		switch fold(unit) {
		case "%", "percent", "per cent", "percentage", "pct", "prozent", "0-100", "0-100%", "% busy", "% cpu", "cpu %":
			return 0.01, nil
		case "ratio", "fraction", "share", "0-1", "0..1":
			return 1, nil
		}
		return 0, fmt.Errorf("%q is not a unit of utilization; write a share from 0 to 1, or a percentage", unit)
	case Seconds:
		return timeScale(unit)
	case PerSecond:
		return rateScale(unit)
	case Cores:
		return coreScale(unit)
	default:
		things := []string{"", "#", "count", "number", "cores", "cpus", "vcpus", "servers", "threads", "users", "clients", "requests", "replicas", "pods", "instances", "nodes", "hosts"}
		if factor, rest := cutMultiple(unit); slices.Contains(things, fold(rest)) || slices.Contains(things, fold(rest)+"s") {
			return factor, nil
		}
		return 0, fmt.Errorf("%q is not a unit of a count; write a bare number", unit)
	}
}

// timeScale knows the names that are written out, beside those of a model.
func timeScale(unit string) (float64, error) {
	switch strings.TrimSuffix(strings.TrimSuffix(fold(strings.TrimSpace(unit)), "."), "s") {
	case "nanosecond", "nsec":
		unit = "ns"
	case "microsecond", "micro", "usec", "μsec":
		unit = "us"
	case "millisecond", "milli", "msec", "millisekunden":
		unit = "ms"
	case "sec", "sek", "sekunde", "sekunden":
		unit = "s"
	case "min", "minuten":
		unit = "min"
	}
	return units.ParseUnit(unit)
}

// cutMultiple takes off the K or Mil that a dashboard puts before a unit.
func cutMultiple(unit string) (float64, string) {
	for _, m := range []struct {
		prefix string
		factor float64
	}{{"Mil", 1e6}, {"M", 1e6}, {"K", 1e3}, {"k", 1e3}} {
		if rest, ok := strings.CutPrefix(unit, m.prefix); ok && !strings.HasPrefix(fold(unit), "msg") && !strings.HasPrefix(fold(unit), "message") {
			return m.factor, strings.TrimSpace(rest)
		}
	}
	return 1, unit
}

// coreScale knows millicores, the microcores and nanocores of the Kubernetes metrics API, and top's percent of one core.
func coreScale(unit string) (float64, error) {
	switch fold(unit) {
	case "mcpu", "mcores", "millicores", "millicpu":
		return 1e-3, nil
	}
	if factor, err := Count.scale(unit); err == nil {
		return factor, nil
	}
	switch fold(unit) {
	case "%":
		return 1e-2, nil
	case "m":
		return 1e-3, nil
	case "u":
		return 1e-6, nil
	case "n", "nanocores":
		return 1e-9, nil
	}
	return 0, fmt.Errorf("%q is not a unit of cores; write a bare number, or millicores such as 500m", unit)
}

func rateScale(unit string) (float64, error) {
	factor, rest := cutMultiple(unit)
	switch rest = fold(rest); rest {
	case "", "rps", "qps", "tps", "ops", "reqps", "iops", "hz", "s^-1", "s-1", "s⁻¹":
		return factor, nil
	case "rpm", "opm", "qpm", "tpm", "min^-1", "min-1", "min⁻¹":
		return factor / 60, nil
	}
	things, per, found := strings.Cut(strings.NewReplacer("per ", "/", "pro ", "/").Replace(rest), "/")
	things = strings.TrimLeft(things, "x× ")
	if count, what := split(things); count != "" { // as in 1/s, or 1000 req/s
		each, err := strconv.ParseFloat(count, 64)
		found, factor = found && err == nil && each > 0 && leadingDigits(count) == len(count) && !strings.ContainsAny(what, "^0123456789"), factor*each
	} else if strings.HasPrefix(things, "thousand") {
		factor *= 1e3
	}
	if !found {
		return 0, fmt.Errorf("%q is not a unit of rate; write a bare number for one second, or a unit such as req/s or /min", unit)
	}
	seconds, err := timeScale(per)
	if err != nil {
		return 0, err
	}
	return factor / seconds, nil
}

// bareUnit takes a unit out of any brackets. It reports false for a cell that begins with a number.
func bareUnit(cell string) (string, bool) {
	if isGap(cell) {
		return "", true
	}
	if unit := strings.Trim(cell, "()[]{}<> "); unit != cell {
		_, err := strconv.ParseFloat(unit, 64)
		return unit, err != nil
	}
	number, _ := split(cell)
	return cell, number == "" || slices.Contains([]string{"0-1", "0..1", "0-100"}, number)
}

// unitsIn returns the units, by column, of a row that holds nothing else, or nil. Without
// another unit beside it, 1/s is taken for one only straight under the header.
func (r *reading) unitsIn(row row, first bool) []string {
	found := make([]string, len(r.columns))
	var known, perTime bool
	for i, c := range r.columns {
		unit, ok := bareUnit(row.cell(c.position))
		switch {
		case c.Unit == PerSecond && strings.HasPrefix(strings.ReplaceAll(unit, " ", ""), "1/") && !ok:
			perTime = true
		case !ok:
			return nil
		default:
			_, err := c.Unit.scale(unit)
			known = known || unit != "" && err == nil
		}
		found[i] = unit
	}
	if known || perTime && first {
		return found
	}
	return nil
}
