package param

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// K is a number of groups for each view, or the name of a rule that chooses them.
type K struct {
	X, Y int
	Rule string
}

// AutoK lets the method choose.
var AutoK = K{Rule: "auto"}

// String gives "8x6" or the rule.
func (k K) String() string {
	if k.Rule != "" {
		return k.Rule
	}
	return fmt.Sprintf("%dx%d", k.X, k.Y)
}

var timesSigns = strings.NewReplacer("×", "x", "X", "x", ",", "x", " ", "")

// Factors splits text such as 4x6 or 4×6 at its signs.
func Factors(text string) []string { return strings.Split(timesSigns.Replace(text), "x") }

// GroupCounts is a K written as 8x6, as one number for both views, or as one of the rules.
func GroupCounts(most int, rules ...string) Kind[K] {
	return Kind[K]{
		placeholder: "KXxKY",
		allowed:     fmt.Sprintf("%s, or numbers of groups from 1 to %d such as 8x6", strings.Join(rules, ", "), most),
		choices:     rules,
		parse: func(text string) (K, bool) {
			if slices.Contains(rules, text) {
				return K{Rule: text}, true
			}
			first, second, two := strings.Cut(timesSigns.Replace(text), "x")
			if !two {
				second = first
			}
			x, errX := strconv.Atoi(first)
			y, errY := strconv.Atoi(second)
			return K{X: x, Y: y}, errX == nil && errY == nil && min(x, y) >= 1 && max(x, y) <= most
		},
		format: K.String,
	}
}

// MarshalText writes K as its flag takes it.
func (k K) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads what MarshalText writes. Whether a rule exists is for each parameter to say.
func (k *K) UnmarshalText(text []byte) error {
	*k = K{}
	if _, err := fmt.Sscanf(string(text), "%dx%d", &k.X, &k.Y); err != nil {
		*k = K{Rule: string(text)}
	}
	return nil
}
