package loaders

import (
	"math"
	"slices"
	"strings"

	"biview/internal/base/lazyregexp"
	"biview/loaders/internal/decimal"
	"biview/loaders/internal/text"
)

// notation is how one file writes its numbers.
type notation struct {
	mark byte
	// grouped allows the other mark between thousands, as in 1,234.5 or 1.234,5.
	grouped bool
	// logical reads TRUE and FALSE as 1 and 0.
	logical bool
	// na and naNumbers are the user's own missing values.
	na        []string
	naNumbers []float64
	words     *missingWords
	// calls reads genotypes in letters.
	calls bool
}

func (in *input) notation() notation {
	in.use("--decimal")
	n := notationOf(in.options)
	n.words = in.words
	return n
}

func notationOf(o Options) notation {
	n := notation{mark: '.', na: o.NA}
	if o.Decimal != 0 {
		n.mark, n.grouped = o.Decimal, true
	}
	for _, spelling := range o.NA {
		if value, ok := parseEitherMark(spelling); ok {
			n.naNumbers = append(n.naNumbers, value)
		}
	}
	return n
}

// cellKind is what a cell holds.
type cellKind int

const (
	missingCell cellKind = iota
	numberCell
	textCell
)

// kind classifies a cell before the decimal mark is known.
func (n *notation) kind(cell string) cellKind {
	if len(n.na) == 0 && isBareNumber(cell) {
		return numberCell
	}
	if n.isMissing(cell) {
		return missingCell
	}
	for _, mark := range []byte{'.', ','} {
		if _, ok := (&notation{mark: mark, grouped: true, logical: n.logical}).parse(cell); ok {
			return numberCell
		}
	}
	return textCell
}

// isBareNumber spots the commonest cells, digits with a sign and a point, without working out their values.
func isBareNumber(cell string) bool {
	digits, points := 0, 0
	for i := range len(cell) {
		if c := cell[i]; c-'0' <= 9 {
			digits++
		} else if c == '.' {
			points++
		} else if c != '-' || i > 0 {
			return false
		}
	}
	return digits > 0 && points <= 1
}

func parseEitherMark(cell string) (float64, bool) {
	return decimal.Parse(strings.Replace(cell, ",", ".", 1), '.')
}

// isAbsent reports whether a cell is missing even in a column of words, where "None" and "-" are words.
func (n *notation) isAbsent(cell string) bool {
	switch cell {
	case "", "NA", "na", "N/A", "n/a", "NaN", "nan", "NULL", "null", "<NA>", `\N`, ".",
		"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!":
		return cell == "" || !n.words.keeps(cell)
	}
	return slices.Contains(n.na, cell) || n.words.isAbsent(cell)
}

// isMissing reports whether a cell among numbers is a missing one.
func (n *notation) isMissing(cell string) bool {
	if n.isAbsent(cell) {
		return true
	}
	if last := cell[len(cell)-1]; last-'0' <= 9 {
		return false
	}
	switch strings.ToLower(cell) {
	case "na", "n/a", "n.a.", "#na", "nan", "-nan", "null", "none", "missing", "-", "--", "–", "—", "?":
		return true
	}
	return n.words.isMissingNumber(cell)
}

// parse reads a cell as a number. A missing value is NaN.
func (n *notation) parse(cell string) (float64, bool) {
	value, ok := decimal.Parse(cell, n.mark)
	switch {
	case ok:
	case n.isMissing(cell):
		return math.NaN(), true
	case n.calls:
		if value, ok = parseCall(cell); !ok {
			cell, _ = text.Clean(cell)
			return parseCall(cell)
		}
	default:
		value, ok = n.parseUnusual(cell)
	}
	if slices.Contains(n.naNumbers, value) {
		value = math.NaN()
	}
	return value, ok
}

func (n *notation) parseUnusual(cell string) (float64, bool) {
	const longest = 100
	if len(cell) > longest {
		return 0, false
	}
	cell, _ = text.Clean(cell)
	cell = strings.Replace(cell, "−", "-", 1)
	switch strings.ToLower(cell) {
	case "":
		return math.NaN(), true
	case "inf", "+inf", "infinity", "+infinity":
		return math.Inf(1), true
	case "-inf", "-infinity":
		return math.Inf(-1), true
	case "true":
		return 1, n.logical
	case "false":
		return 0, n.logical
	}
	if match := thousands().FindStringSubmatch(cell); match != nil {
		if between := match[1]; between[0] != n.mark && (n.grouped || between != "." && between != ",") {
			cell = strings.ReplaceAll(cell, between, "")
		}
	}
	return decimal.Parse(cell, n.mark)
}

// thousands matches a number whose digits may be grouped, and captures what is between the groups.
var thousands = lazyregexp.New(`^[-+]?[1-9]\d{0,2}(?:([.,' \x{202f}])\d{3})+(?:[.,]\d+)?$`)

// mayBeThousands reports whether a cell such as 1.234 has the wrong mark to be a fraction, in a file not known to group its digits.
func (n *notation) mayBeThousands(cell string) bool {
	if len(cell) < len("1.000") || cell[len(cell)-4] != '.' && cell[len(cell)-4] != ',' {
		return false
	}
	_, ok := n.parse(cell)
	return !ok && thousands().MatchString(cell)
}

// hideMissing turns the user's numeric codes for a missing value into NaN.
func (n *notation) hideMissing(values []float64) {
	for _, code := range n.naNumbers {
		for i, value := range values {
			if value == code {
				values[i] = math.NaN()
			}
		}
	}
}

// numberLike matches what a person would call a number but biview will not guess at: (12), 12-, <0.5, 12%, $12.
var numberLike = lazyregexp.New(`^([<>≤≥~].*|\(?[-+]?[$€£]?[\d.,]*\d ?[%)€-]|[-+]?[$€£][\d.,]+|[０-９．－]+)$`)

// withUnit matches a quantity such as 12.5 mg/dL.
var withUnit = lazyregexp.New(`^[-+]?\d[\d.,]* [\pL°/]{1,7}$`)
