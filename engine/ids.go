package engine

import (
	"strings"
	"unicode"
)

// idMatch pairs the ids of one list with those of another.
type idMatch struct {
	// partner has, for each id of the first list, its index in the second, or -1.
	partner []int
	// exact counts the pairs whose ids are equal or joined by the id map.
	exact int
	// loose lists the ids of the first list that matched only by looseKey.
	loose []int
}

func (m idMatch) count() int { return m.exact + len(m.loose) }

// matchIDs pairs a with b. The id map may be written in either direction.
func matchIDs(a, b []string, idMap map[string]string) idMatch {
	if len(idMap) == 0 {
		return matchNames(a, b)
	}
	forward, backward := matchNames(renamed(a, idMap), b), matchNames(a, renamed(b, idMap))
	mapped := func(m idMatch, key func(i, j int) string) (n int) {
		for i, j := range m.partner {
			if j >= 0 && idMap[key(i, j)] != "" {
				n++
			}
		}
		return n
	}
	if mapped(backward, func(_, j int) string { return b[j] }) > mapped(forward, func(i, _ int) string { return a[i] }) {
		return backward
	}
	return forward
}

func renamed(ids []string, idMap map[string]string) []string {
	out := make([]string, len(ids))
	for i, id := range ids {
		if out[i] = idMap[id]; out[i] == "" {
			out[i] = id
		}
	}
	return out
}

// matchNames pairs equal names, then those whose loose keys are one-to-one.
func matchNames(a, b []string) idMatch {
	first := make(map[string]int, len(b))
	for j := len(b) - 1; j >= 0; j-- {
		first[b[j]] = j
	}
	m := idMatch{partner: make([]int, len(a))}
	for i, id := range a {
		m.partner[i] = -1
		if j, ok := first[id]; ok && id != "" {
			m.partner[i] = j
			m.exact++
		}
	}
	if m.exact == len(a) {
		return m
	}
	// One list is often a view's features, of which only those that the other has are worth indexing.
	var inA, inB map[string]int
	var candidates []int
	if len(a) > len(b) {
		inB, _ = uniqueKeys(b, nil)
		inA, candidates = uniqueKeys(a, inB)
	} else {
		inA, candidates = uniqueKeys(a, nil)
		inB, _ = uniqueKeys(b, inA)
	}
	for _, i := range candidates {
		if m.partner[i] >= 0 || a[i] == "" {
			continue
		}
		key := looseKey(a[i])
		if j, ok := inB[key]; ok && j >= 0 && inA[key] >= 0 {
			m.partner[i] = j
			m.loose = append(m.loose, i)
		}
	}
	return m
}

// uniqueKeys maps each loose key to the index of its id, or to -1 if several different ids have it.
// Unless among is nil, it takes only the keys that among has. It also lists the ids that it took.
func uniqueKeys(ids []string, among map[string]int) (index map[string]int, taken []int) {
	index = make(map[string]int, len(among))
	for i, id := range ids {
		key := looseKey(id)
		if _, wanted := among[key]; among != nil && !wanted {
			continue
		}
		taken = append(taken, i)
		if earlier, seen := index[key]; !seen {
			index[key] = i
		} else if earlier >= 0 && ids[earlier] != id {
			index[key] = -1
		}
	}
	return index, taken
}

// looseKey is the same for an id and for what R's make.names, a change of
// letter case or a spreadsheet that drops leading zeros makes of it.
func looseKey(id string) string {
	key := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' {
			return unicode.ToLower(r)
		}
		return '.'
	}, id)
	if len(key) > 1 && key[0] == 'x' && strings.IndexByte("0123456789_.", key[1]) >= 0 {
		key = key[1:]
	}
	if strings.Trim(key, "0123456789") == "" {
		return strings.TrimLeft(key, "0")
	}
	return key
}

// repeatedNames lists once each name that occurs more than once.
func repeatedNames(names []string) []string {
	var repeated []string
	seen := make(map[string]int, len(names))
	for _, name := range names {
		if seen[name]++; seen[name] == 2 {
			repeated = append(repeated, name)
		}
	}
	return repeated
}
