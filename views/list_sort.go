package views

import (
	"encoding/binary"
	"slices"
	"strings"

	"biview/internal/base/naming"
)

// sort orders rows by the column; ties keep their order.
func (c Column) sort(rows []int, descending bool) {
	value := c.Value
	switch {
	case value != nil || len(rows) == 0:
	case c.Names != nil:
		if c.Names.ranks == nil {
			c.Names.ranks = rank(c.Names.whole)
		}
		value = func(row int) float64 { return float64(c.Names.ranks[c.nameOf(row)]) }
	default:
		texts := make([]string, slices.Max(rows)+1)
		for _, row := range rows {
			texts[row] = c.text(row)
		}
		ranks := rank(texts)
		value = func(row int) float64 { return float64(ranks[row]) }
	}
	sortByValue(rows, value, descending)
}

// rank gives each text its place in natural order; equal texts share one.
func rank(texts []string) []int {
	keys := make([]string, len(texts))
	for i, text := range texts {
		keys[i] = naming.NaturalKey(text)
	}
	order := orderOrIdentity(nil, len(keys))
	sortStrings(order, keys, 0)
	ranks := make([]int, len(keys))
	for place := 1; place < len(order); place++ {
		if ranks[order[place]] = place; keys[order[place]] == keys[order[place-1]] {
			ranks[order[place]] = ranks[order[place-1]]
		}
	}
	return ranks
}

// sortStrings orders keys that agree before a byte, eight more bytes at a time.
func sortStrings(order []int, keys []string, from int) {
	const fewKeys = 1000
	if len(order) < fewKeys || !slices.ContainsFunc(order, func(i int) bool { return len(keys[i]) > from }) {
		slices.SortFunc(order, func(a, b int) int { return strings.Compare(keys[a], keys[b]) })
		return
	}
	word := func(i int) uint64 {
		var bytes [8]byte
		copy(bytes[:], keys[i][min(from, len(keys[i])):])
		return binary.BigEndian.Uint64(bytes[:])
	}
	radixSort(order, word)
	for start, end := 0, 0; start < len(order); start = end {
		for first := word(order[start]); end < len(order) && word(order[end]) == first; {
			end++
		}
		sortStrings(order[start:end], keys, from+8)
	}
}
