package traits

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"biview/engine"
	"biview/internal/base/naming"
)

const (
	// leastGroup is the fewest samples that make a group. Those of smaller groups count as missing.
	leastGroup = 3
	// mostGroups bounds the groups of a column that nobody asked for by name.
	mostGroups = 20
	// leastSamples is the fewest values that a column must have.
	leastSamples = 6
)

// Column is a column of the sample table, read as a trait.
type Column struct {
	Name string
	// Groups names the groups in order. It is nil for a quantity.
	Groups []string
	// Values has each sample's quantity, or its index in Groups, or NaN.
	Values []float64
	// bySubject is set if it is constant within subjects, and so tested on their means.
	bySubject bool
}

// Kind is "number", "two groups" or "several groups".
func (c Column) Kind() string {
	switch len(c.Groups) {
	case 0:
		return "number"
	case 2:
		return "two groups"
	}
	return "several groups"
}

// readColumn reads a field as a trait, or says why it is none. A column that was
// asked for by name is taken even if it looks like an id.
func readColumn(field engine.Field, asked bool) (Column, error) {
	counts := countValues(field)
	numbers, words := parseNumbers(field)
	switch observed := len(field.Values) - countMissing(field); {
	case observed == 0:
		return Column{}, errors.New("is empty")
	case observed < leastSamples:
		return Column{}, fmt.Errorf("has only %s", naming.Counted(observed, "value"))
	case len(counts) == 1:
		return Column{}, errors.New("is constant")
	case !asked && isID(field.Name, counts, observed, words == nil):
		return Column{}, errors.New("holds ids")
	case field.Categorical || len(counts) == 2 || words == nil && namesLabels(field.Name) && len(counts) <= mostGroups:
	case words == nil:
		return Column{Name: field.Name, Values: numbers}, nil
	case observed > 3*len(words) && len(counts) > 5:
		return Column{}, fmt.Errorf("holds numbers but also %s, which --na can name as missing", naming.Examples(slices.Compact(slices.Sorted(slices.Values(words)))))
	}
	return readGroups(field, counts, asked)
}

func readGroups(field engine.Field, counts map[string]int, asked bool) (Column, error) {
	c, grouped, observed := Column{Name: field.Name}, 0, 0
	for _, label := range slices.SortedFunc(maps.Keys(counts), compareLabels) {
		if observed += counts[label]; counts[label] >= leastGroup {
			c.Groups, grouped = append(c.Groups, label), grouped+counts[label]
		}
	}
	switch {
	case len(c.Groups) < 2:
		return Column{}, fmt.Errorf("has no two groups of %d samples", leastGroup)
	case !asked && (len(c.Groups) > mostGroups || 2*grouped < observed):
		return Column{}, fmt.Errorf("has %d groups", len(counts))
	}
	for _, label := range field.Values {
		value := math.NaN()
		if group := slices.Index(c.Groups, label); group >= 0 {
			value = float64(group)
		}
		c.Values = append(c.Values, value)
	}
	return c, nil
}

func compareLabels(a, b string) int {
	x, errX := strconv.ParseFloat(a, 64)
	y, errY := strconv.ParseFloat(b, 64)
	switch {
	case errX == nil && errY == nil:
		return cmp.Or(cmp.Compare(x, y), cmp.Compare(a, b))
	case errX == nil:
		return -1
	case errY == nil:
		return 1
	}
	return cmp.Or(cmp.Compare(naming.NaturalKey(a), naming.NaturalKey(b)), cmp.Compare(a, b))
}

func countValues(field engine.Field) map[string]int {
	counts := map[string]int{}
	for _, value := range field.Values {
		counts[value]++
	}
	delete(counts, "")
	return counts
}

func countMissing(field engine.Field) (missing int) {
	for _, value := range field.Values {
		if value == "" {
			missing++
		}
	}
	return missing
}

// parseNumbers gives NaN for what is missing or infinite, and lists the values that are no numbers.
func parseNumbers(field engine.Field) (numbers []float64, words []string) {
	for _, text := range field.Values {
		value, err := strconv.ParseFloat(cmp.Or(text, "NaN"), 64)
		if err != nil {
			words = append(words, text)
		}
		if err != nil || math.IsInf(value, 0) {
			value = math.NaN()
		}
		numbers = append(numbers, value)
	}
	return numbers, words
}
