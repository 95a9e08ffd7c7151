package engine

import (
	"cmp"
	"slices"
	"strings"

	"biview/internal/base/heading"
)

// affix is what stands round a sample's id in a name, such as "LFQ intensity " or ".bam".
type affix struct{ prefix, suffix string }

func (a affix) String() string { return strings.Trim(a.prefix+" "+a.suffix, " _-.:,|/") }

// cut returns the id in a name, if the name has the affix.
func (a affix) cut(name string) (string, bool) {
	if len(name) <= len(a.prefix)+len(a.suffix) || !strings.HasPrefix(name, a.prefix) || !strings.HasSuffix(name, a.suffix) {
		return name, false
	}
	return name[len(a.prefix) : len(name)-len(a.suffix)], true
}

// idsIn returns the ids in those names that have the affix.
func (a affix) idsIn(names []string) []string {
	var ids []string
	for _, name := range names {
		if id, found := a.cut(name); found {
			ids = append(ids, id)
		}
	}
	return ids
}

func isWordByte(c byte) bool { return c-'0' <= 9 || (c|0x20)-'a' < 26 || c >= 0x80 }

// wordSpans returns where each word of a name starts and ends. A capital after a small letter or a digit starts a word.
func wordSpans(name string) (spans [][2]int) {
	const mostWords = 24
	for i := range len(name) {
		switch c := name[i]; {
		case !isWordByte(c):
		case i == 0 || !isWordByte(name[i-1]) || c-'A' < 26 && name[i-1]-'A' >= 26:
			spans = append(spans, [2]int{i, i + 1})
		default:
			spans[len(spans)-1][1] = i + 1
		}
	}
	if len(spans) > mostWords {
		return nil
	}
	return spans
}

// idSet holds ids by their loose keys.
type idSet map[string]bool

func newIDSet(ids []string) idSet {
	set := make(idSet, len(ids))
	for _, id := range ids {
		set[looseKey(id)] = true
	}
	return set
}

// within calls found for each run of a name's words that is in the set, with the numbers of words before and after it.
func (set idSet) within(name string, found func(a affix, before, after int)) {
	spans := wordSpans(name)
	for first, from := range spans {
		for last, to := range spans[first:] {
			start, end, after := from[0], to[1], len(spans)-1-first-last
			// An id may start or end with a bracket, as Spectronaut's "[1] S01" does.
			if !set[looseKey(name[start:end])] {
				if first == 0 {
					start = 0
				}
				if after == 0 {
					end = len(name)
				}
				if end-start == to[1]-from[0] || !set[looseKey(name[start:end])] {
					continue
				}
			}
			found(affix{name[:start], name[end:]}, first, after)
		}
	}
}

// someNames returns enough names to show their affixes. They come in runs, since kinds of column may alternate.
func someNames(names []string) []string {
	const runs, runLength = 15, 40
	if len(names) <= runs*runLength {
		return names
	}
	var some []string
	for _, start := range evenlySpaced(len(names), runs) {
		some = append(some, names[start:start+runLength]...)
	}
	return some
}

// columnKind is an affix that stands round many ids, and how many.
type columnKind struct {
	affix
	count int
}

// kindsAround lists the affixes that stand round most of the set's ids that names have, the commonest first.
func (set idSet) kindsAround(names []string) []columnKind {
	var kinds []columnKind
	seen := make(map[affix]int)
	for _, name := range someNames(names) {
		set.within(name, func(a affix, _, _ int) {
			if seen[a]++; seen[a] == 2 {
				kinds = append(kinds, columnKind{affix: a})
			}
		})
	}
	slices.SortStableFunc(kinds, func(a, b columnKind) int { return cmp.Compare(seen[b.affix], seen[a.affix]) })
	const mostKinds = 50
	kinds = kinds[:min(len(kinds), mostKinds)]
	for i, k := range kinds {
		for id := range newIDSet(k.idsIn(names)) {
			if set[id] {
				kinds[i].count++
			}
		}
	}
	slices.SortStableFunc(kinds, func(a, b columnKind) int { return cmp.Compare(b.count, a.count) })
	if len(kinds) == 0 {
		return nil
	}
	most := kinds[0].count
	return slices.DeleteFunc(kinds, func(k columnKind) bool { return 2*k.count <= most })
}

// recurringAffixes lists the words that start or end several names, and counts those names.
func recurringAffixes(names []string) (all []affix, seen map[affix]int) {
	seen = make(map[affix]int)
	for _, name := range someNames(names) {
		spans := wordSpans(name)
		for i := 1; i < len(spans); i++ {
			for _, a := range [...]affix{{prefix: name[:spans[i][0]]}, {suffix: name[spans[i-1][1]:]}} {
				if seen[a]++; seen[a] == 2 {
					all = append(all, a)
				}
			}
		}
	}
	return all, seen
}

// quantityAffix finds the most usual quantity, or the wanted one, that starts or ends several names.
func quantityAffix(names []string, wanted string) (best affix, found bool) {
	all, seen := recurringAffixes(names)
	all = slices.DeleteFunc(all, func(a affix) bool { return !a.is(wanted) && !heading.IsQuantity(a.String()) })
	if len(all) == 0 {
		return best, false
	}
	best = slices.MinFunc(all, func(a, b affix) int { return a.order(wanted) - b.order(wanted) })
	// "LFQ Intensity" may be only the end of "MaxLFQ Intensity".
	for _, a := range all {
		if seen[a] == seen[best] && strings.HasPrefix(a.prefix, best.prefix) && strings.HasSuffix(a.suffix, best.suffix) {
			best = a
		}
	}
	return best, true
}

func (a affix) is(wanted string) bool {
	return wanted != "" && slices.Equal(heading.Words(strings.ToLower(a.String())), heading.Words(strings.ToLower(wanted)))
}

// noQuantity is the order of an affix that should not be taken unasked.
const noQuantity = 1000

// order is least for the kind of column to take: the wanted one, then the bare ids, then the most usual quantity.
func (a affix) order(wanted string) int {
	words := func(s string) string { return " " + strings.Join(heading.Words(strings.ToLower(s)), " ") + " " }
	rank, _ := heading.Quantity(a.String())
	switch {
	case a.is(wanted):
		return -3
	case wanted != "" && strings.Contains(words(a.String()), words(wanted)):
		return -2
	case a == affix{}:
		return -1
	case rank < 0:
		return noQuantity
	}
	return rank
}

// commonAffix returns the whole words that most names start and end with.
func commonAffix(names []string) affix {
	some := someNames(names)
	name := some[len(some)/2]
	spans := wordSpans(name)
	isCommon := func(a affix) bool { return 2*len(a.idsIn(some)) > len(some) }
	var common affix
	for i := 1; i < len(spans); i++ {
		if a := (affix{prefix: name[:spans[i][0]]}); isCommon(a) {
			common = a
		}
	}
	for i := len(spans) - 1; i > 0; i-- {
		if a := (affix{common.prefix, name[spans[i-1][1]:]}); isCommon(a) {
			common = a
		}
	}
	return common
}

// possibleIDs returns the lists that may be the ids in some names: the names themselves, and what is left without their affixes.
func possibleIDs(names []string, wanted string) [][]string {
	lists := [][]string{names}
	if a, found := quantityAffix(names, wanted); found {
		names = a.idsIn(names)
		lists = append(lists, names)
	}
	common := commonAffix(names)
	for _, a := range [...]affix{{suffix: common.suffix}, {prefix: common.prefix}, common} {
		if ids := a.idsIn(names); !slices.ContainsFunc(lists, func(list []string) bool { return slices.Equal(list, ids) }) {
			lists = append(lists, ids)
		}
	}
	return lists
}

// cutByPosition finds the set's ids in names whose other words vary, as in "6_S01" or "run2/S01_L001". The ids must stand
// at the same word of each name and pair one to one, in only one way. It returns the names with those cut down, and how many were.
func (set idSet) cutByPosition(names []string) (ids []string, count int) {
	type position struct{ before, after int }
	found := make(map[position]map[int]string)
	var order []position
	for i, name := range names {
		name = name[strings.LastIndexAny(name, `/\`)+1:]
		set.within(name, func(a affix, before, after int) {
			at := position{before, after}
			if found[at] == nil {
				found[at], order = make(map[int]string), append(order, at)
			}
			found[at][i], _ = a.cut(name)
		})
	}
	slices.SortStableFunc(order, func(a, b position) int { return len(found[b]) - len(found[a]) })
	for _, at := range order {
		cut := slices.Clone(names)
		for i, id := range found[at] {
			cut[i] = id
		}
		switch {
		case 2*len(found[at]) <= count:
			return ids, count
		case repeatedNames(cut) != nil:
		case ids == nil:
			ids, count = cut, len(found[at])
		case len(found[at]) == count && !slices.Equal(cut, ids):
			return nil, 0
		}
	}
	return ids, count
}
