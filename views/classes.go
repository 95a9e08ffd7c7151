package views

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"biview/engine"
	"biview/internal/base/naming"
)

const (
	otherClass, missingClass = "other", "missing"
	// mostClasses is how many can be told apart by colour and marker.
	mostClasses = 7
)

// Telling is the same as [FirstClassField].
//
// Deprecated: Use [FirstClassField].
func Telling(fields []engine.Field) *engine.Field { return FirstClassField(fields) }

// FirstClassField returns the first field with few enough values to colour by, or nil.
func FirstClassField(fields []engine.Field) *engine.Field {
	for i, field := range fields {
		if distinct := len(slices.Compact(slices.Sorted(slices.Values(field.Values)))); distinct > 1 && distinct <= mostClasses {
			return &fields[i]
		}
	}
	return nil
}

// classify names a field's commonest values, or the quarters of a quantity.
func classify(field engine.Field) (classOf []int, names []string) {
	counts := map[string]int{}
	for _, value := range field.Values {
		counts[value]++
	}
	delete(counts, "")
	nameOf := func(value string) string { return value }
	if numbers := Numbers(field); numbers != nil && len(counts) > mostClasses {
		names, nameOf = quarters(numbers)
	} else {
		names = slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], cmp.Compare(a, b)) })
		names = names[:min(len(names), mostClasses)]
		slices.SortFunc(names, func(a, b string) int { return cmp.Compare(naming.NaturalKey(a), naming.NaturalKey(b)) })
	}
	classOf = make([]int, len(field.Values))
	for i, value := range field.Values {
		name := missingClass
		if value != "" {
			if name = nameOf(value); name != missingClass && !slices.Contains(names, name) {
				name = otherClass
			}
		}
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
		classOf[i] = slices.Index(names, name)
	}
	return classOf, names
}

// Numbers returns a field's values, with NaN where one is missing, or nil if they are not quantities.
func Numbers(field engine.Field) []float64 {
	if field.Categorical {
		return nil
	}
	numbers := make([]float64, len(field.Values))
	for i, text := range field.Values {
		var err error
		if numbers[i], err = strconv.ParseFloat(cmp.Or(text, "NaN"), 64); err != nil {
			return nil
		}
	}
	return numbers
}

func quarters(numbers []float64) (names []string, nameOf func(string) string) {
	sorted := slices.Sorted(slices.Values(numbers))
	sorted = slices.DeleteFunc(sorted, math.IsNaN)
	var cuts []float64
	for quarter := 1; quarter <= 4 && len(sorted) > 0; quarter++ {
		cuts = append(cuts, sorted[(len(sorted)-1)*quarter/4])
	}
	cuts = slices.Compact(cuts)
	for _, cut := range cuts {
		names = append(names, "≤ "+strconv.FormatFloat(cut, 'g', 4, 64))
	}
	return names, func(text string) string {
		value, err := strconv.ParseFloat(text, 64)
		if at, _ := slices.BinarySearch(cuts, value); err == nil && !math.IsNaN(value) {
			return names[at]
		}
		return missingClass
	}
}
