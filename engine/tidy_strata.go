package engine

import (
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"biview/internal/base/heading"
	"biview/internal/base/lazyregexp"
)

// taxonStratum matches what HUMAnN and PICRUSt put after a function's name.
var taxonStratum = lazyregexp.New(`^([gs]__.|unclassified$)`)

// setAsideStrata removes features such as "pathway|species" that stand beside their sums, or with --pick strata the sums.
func (v *workingView) setAsideStrata() {
	axis := v.axis.across()
	l := v.table.lines(axis)
	strataOf := findStrata(l)
	var sums, strata []int
	for _, sum := range slices.Sorted(maps.Keys(strataOf)) {
		own := strataOf[sum]
		// Strata that have strata are a taxonomy, of which no rank is the one to analyse.
		if slices.ContainsFunc(own, func(line int) bool { return strataOf[line] != nil }) || isClade(l.names[sum]) {
			v.takeRank(l.names[sum])
			return
		}
		byName := !slices.ContainsFunc(own, func(line int) bool { return !taxonStratum().MatchString(l.names[line][len(l.names[sum])+1:]) })
		if byName || len(own) > 1 && l.addsUp(sum, own) {
			sums, strata = append(sums, sum), append(strata, own...)
		}
	}
	if len(sums) == 0 {
		return
	}
	if strings.EqualFold(v.table.Tidy.Pick, "strata") {
		v.picked = true
		v.setAside(axis, sums, aside{reason: "summing strata"})
		return
	}
	slices.Sort(strata)
	v.setAside(axis, strata, aside{reason: "of strata beside their sums (--pick strata takes these instead)"})
}

func isClade(name string) bool { return len(name) > 3 && name[1:3] == "__" }

// takeRank keeps the clades of the rank that the user picked from a taxonomy whose ranks overlap, or else points that out.
func (v *workingView) takeRank(example string) {
	if !isClade(example) {
		return
	}
	l := v.table.lines(v.axis.across())
	rankOf := func(name string) string {
		letter, _, _ := strings.Cut(strings.TrimSpace(name[strings.LastIndexAny(name, "|;")+1:]), "__")
		return heading.Rank(letter)
	}
	pick := strings.ToLower(v.table.Tidy.Pick)
	if others := l.where(func(name string) bool { return rankOf(name) != pick }); pick != "" && len(others) < len(l.names) {
		v.picked = true
		v.setAside(v.axis.across(), others, aside{reason: "of other ranks than " + pick})
		return
	}
	var ranks []string
	for _, name := range l.names {
		if rank := rankOf(name); rank != "" && !slices.Contains(ranks, rank) {
			ranks = append(ranks, rank)
		}
	}
	if len(ranks) > 1 {
		v.log.notef("%s: the clades are of %d ranks, and each is the sum of those below it; keep one rank to avoid counting them twice, as with --pick %s%s",
			v.table.Source, len(ranks), v.role, ranks[len(ranks)-1])
	}
}

// findStrata lists, for each line, those whose names go on from its own: after a bar anywhere in the
// table, or after any other mark directly below it.
func findStrata(l lines) map[int][]int {
	strataOf := make(map[int][]int)
	if barred := l.where(func(name string) bool { return strings.IndexByte(name, '|') > 0 }); barred != nil {
		index := make(map[string]int, len(l.names))
		for line, name := range l.names {
			index[name] = line
		}
		for _, line := range barred {
			if sum, found := index[l.names[line][:strings.LastIndexByte(l.names[line], '|')]]; found {
				strataOf[sum] = append(strataOf[sum], line)
			}
		}
		if len(strataOf) > 0 {
			return strataOf
		}
	}
	sum := 0
	for line, name := range l.names {
		rest, found := strings.CutPrefix(name, l.names[sum])
		if found && len(rest) > 1 && rest[0] < unicode.MaxASCII && !isWordByte(rest[0]) {
			strataOf[sum] = append(strataOf[sum], line)
		} else {
			sum = line
		}
	}
	return strataOf
}

// addsUp reports whether a line is the sum of some others.
func (l lines) addsUp(sum int, parts []int) bool {
	const tolerance = 0.002
	checked := 0
	for _, place := range evenlySpaced(l.places, checkedPlaces) {
		whole, rest := l.at(sum, place), 0.0
		for _, part := range l.across(parts, place) {
			rest += part
		}
		if math.Abs(whole-rest) > tolerance*math.Abs(whole) {
			return false
		} else if whole != 0 && !missing(whole) {
			checked++
		}
	}
	return checked >= min(fewestPlaces, l.places)
}
