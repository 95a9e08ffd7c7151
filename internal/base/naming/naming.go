// Package naming handles lists of names: it keeps repeated ones apart, picks
// some by index, and quotes and counts them for messages.
package naming

import (
	"fmt"
	"slices"
)

// KeepApart renames repeats as name#2, name#3 and so on, passing over names
// that are taken. It also lists, once each, the names that were repeated.
func KeepApart(names []string) (distinct, repeated []string) {
	copies := make(map[string]int, len(names))
	for _, name := range names {
		copies[name] = 0
	}
	if len(copies) == len(names) {
		return names, nil
	}
	distinct = slices.Clone(names)
	for i, name := range names {
		if copies[name]++; copies[name] == 2 {
			repeated = append(repeated, name)
		}
		for ; copies[name] > 1; copies[name]++ {
			distinct[i] = fmt.Sprintf("%s#%d", name, copies[name])
			if _, taken := copies[distinct[i]]; !taken {
				break
			}
		}
	}
	return distinct, repeated
}

// Indices returns 0, 1, … n−1.
func Indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// Pick returns the items at the given indices, and the zero value for -1.
func Pick[T any, Index int | int32](items []T, indices []Index) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		if index >= 0 {
			picked[i] = items[index]
		}
	}
	return picked
}
