package measurements

// Numbers as people's tools write them: with a decimal point or comma, with marks
// between thousands, and with units.

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"lqn.dev/operator/internal/units"
)

// noMark stands for a decimal mark that is not known.
const noMark = 0

func isGap(cell string) bool {
	switch strings.ToLower(cell) {
	case "", "-", "--", "–", "—", "?", "nan", "na", "n/a", "#n/a", "#nv", "null", "nil", "none", "undefined", "no data", `\n`,
		"#div/0!", "#value!", "#ref!", "#num!", "inf", "+inf", "-inf", "infinity", "∞":
		return true
	}
	return false
}

// split divides a cell into its number, with no spaces or apostrophes between thousands, and its unit.
func split(cell string) (number, unit string) {
	if !strings.ContainsFunc(cell, func(r rune) bool { return (r < '0' || r > '9') && r != '.' && r != ',' }) {
		return cell, "" // as most cells are, which saves a copy
	}
	var digits strings.Builder
	cell = strings.Trim(strings.TrimPrefix(cell, "="), `"`)
	for i, r := range cell {
		rest := cell[i+len(string(r)):]
		switch {
		case r == '−':
			digits.WriteByte('-')
		case strings.ContainsRune("0123456789.,+-", r),
			(r == 'e' || r == 'E') && i > 0 && leadingDigits(strings.TrimLeft(rest, "+-")) > 0:
			digits.WriteRune(r)
		case (unicode.IsSpace(r) || r == '\'' || r == '’') && leadingDigits(rest) == 3:
		default:
			return digits.String(), strings.TrimSpace(cell[i:])
		}
	}
	return digits.String(), ""
}

func leadingDigits(text string) int { return len(text) - len(strings.TrimLeft(text, "0123456789")) }

func otherMark(mark byte) byte { return '.' + ',' - mark }

// decimalMark returns the decimal mark that a number shows beyond doubt, or noMark.
func decimalMark(number string) byte {
	last := strings.LastIndexAny(number, ".,")
	if last < 0 {
		return noMark
	}
	mark, whole := number[last], strings.TrimLeft(number[:last], "+-")
	switch {
	case strings.IndexByte(whole, mark) >= 0:
		return otherMark(mark)
	case len(number)-last-1 != 3, leadingDigits(number[last+1:]) != 3, whole == "", len(whole) > 3, whole[0] == '0':
		return mark
	}
	return noMark
}

// parse reads a cell in the base unit. The scale is that of a number with no unit of its own, and the mark
// that of one that does not show its own. A gap is NaN.
func (u Unit) parse(cell string, scale float64, mark byte) (float64, error) {
	if isGap(cell) {
		return math.NaN(), nil
	}
	number, unit := split(cell)
	if own := decimalMark(number); own != noMark {
		mark = own
	}
	value, err := strconv.ParseFloat(plain(number, mark), 64)
	if err != nil {
		return 0, fmt.Errorf("%q is not a number; leave the cell empty for a gap", cell)
	}
	if unit != "" {
		if scale, err = u.scale(unit); err != nil {
			return 0, fmt.Errorf("in %q, %w", cell, err)
		}
	}
	const largest = 1e15
	if math.Abs(value*scale) > largest {
		return 0, fmt.Errorf("%q is too large", cell)
	}
	return units.Significant(value*scale, 15), nil // so that 45% and 0.45 are the very same number
}

// plain writes a number with a decimal point and no thousands. It leaves alone one whose groups are not of three.
func plain(number string, mark byte) string {
	if mark == noMark {
		return number
	}
	groups := strings.Split(number, string(otherMark(mark)))
	if slices.ContainsFunc(groups[1:], func(group string) bool { return leadingDigits(group) != 3 }) {
		return number
	}
	return strings.Replace(strings.Join(groups, ""), ",", ".", 1)
}
