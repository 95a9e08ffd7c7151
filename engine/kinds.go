package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"biview/internal/base/heading"
	"biview/internal/base/naming"
)

// takeOwnKind chooses one kind of column in a view whose own names show that each sample has several.
func (v *workingView) takeOwnKind() error {
	names, wanted := v.allSampleIDs(), v.table.Tidy.Pick
	a, found := quantityAffix(names, wanted)
	if !found || v.hasKind {
		return nil
	}
	ids := a.idsIn(names)
	kinds := newIDSet(ids).kindsAround(names)
	measures, known := false, 0
	for _, k := range kinds {
		_, isQuantity := heading.Quantity(k.String())
		if isQuantity || k.affix == (affix{}) {
			known++
		}
		// Beside bare ids, RT is as likely a treatment.
		measures = measures || k.order(wanted) < noQuantity && (k.affix != affix{} || !strings.EqualFold(a.String(), "rt"))
	}
	switch {
	case len(kinds) > 1 && (measures && (known > 1 || v.differInScale(kinds)) || a.is(wanted)):
		return v.takeKind(kinds)
	case 2*len(ids) > len(names) && a.order(wanted) < noQuantity && !allDigits(ids):
		v.picked = v.picked || a.is(wanted)
		v.setAsideWithout([]columnKind{{affix: a}})
	}
	return nil
}

// warnOfKinds points out unknown kinds of column that were taken for samples, though they cannot be one quantity.
func (v *workingView) warnOfKinds() {
	const fewestIDs = 4
	names := v.allSampleIDs()
	if v.hasKind || len(names) > mostAffixedNames/10 {
		return
	}
	all, seen := recurringAffixes(names)
	// Each of several kinds marks at most half of the names.
	all = slices.DeleteFunc(all, func(a affix) bool { return seen[a] < fewestIDs || 2*seen[a] > len(someNames(names)) })
	if len(all) == 0 {
		return
	}
	commonest := slices.MaxFunc(all, func(a, b affix) int { return seen[a] - seen[b] })
	// Numbers are shared by unrelated samples, such as liver_1 and gut_1.
	ids := commonest.idsIn(names)
	kinds := newIDSet(ids).kindsAround(names)
	if len(kinds) < 2 || allDigits(ids) || !v.differInScale(kinds) || v.keeps(commonest.String()) {
		return
	}
	var marks []string
	for _, k := range kinds {
		marks = append(marks, k.String())
	}
	v.log.concern(Misread, fmt.Sprintf("%s: the %s marked %s were all read as samples, but are on different scales; if each sample has several, "+
		"choose one kind, as with --pick %s%s, and if not, give --keep %[4]s%[5]s", v.table.Source, v.axis, naming.Examples(marks), v.role, naming.Quote(commonest.String())))
}

// differInScale reports whether one kind of column is nearly always over twice another of the same sample, or the other way round.
func (v *workingView) differInScale(kinds []columnKind) bool {
	const comparedSamples, nearlyAlways = 30, 0.9
	l := v.table.lines(v.axis)
	lineOf, ids := make(map[string]int, len(l.names)), kinds[0].idsIn(l.names)
	for line, name := range l.names {
		lineOf[name] = line
	}
	return l.places >= fewestToJudge && slices.ContainsFunc(kinds[1:], func(other columnKind) bool {
		var above, below, compared float64
		for _, id := range naming.Pick(ids, evenlySpaced(len(ids), comparedSamples)) {
			partner, found := lineOf[other.prefix+id+other.suffix]
			if !found {
				continue
			}
			for _, place := range evenlySpaced(l.places, checkedPlaces) {
				a, b := math.Abs(l.at(lineOf[kinds[0].prefix+id+kinds[0].suffix], place)), math.Abs(l.at(partner, place))
				if a+b > 0 {
					compared++
				}
				if a > 2*b {
					above++
				} else if b > 2*a {
					below++
				}
			}
		}
		return max(above, below) > nearlyAlways*compared
	})
}

// takeKind keeps one kind of a view's sample columns, and cuts their names down to the ids.
func (v *workingView) takeKind(kinds []columnKind) error {
	wanted := v.table.Tidy.Pick
	best := slices.MinFunc(kinds, func(a, b columnKind) int {
		if order := a.order(wanted) - b.order(wanted); order != 0 {
			return order
		}
		return len(a.String()) - len(b.String())
	})
	var others []string
	for _, k := range kinds {
		if k != best {
			others = append(others, k.String())
		}
	}
	v.hasKind, v.picked = true, v.picked || best.order(wanted) < -1
	if others != nil && (best.order(wanted) == noQuantity || wanted != "" && best.order(wanted) >= -1 && !strings.EqualFold(wanted, "strata")) {
		return fmt.Errorf("%s: each sample has %d %s, marked %s; choose one with --pick %s%s",
			v.table.Source, len(kinds), v.axis, naming.Examples(append(others, best.String())), v.role, naming.Quote(best.String()))
	}
	v.setAsideWithout(kinds)
	ids, example, unwanted := slices.Clone(v.allSampleIDs()), "", []int(nil)
	for i, name := range ids {
		if own, found := kindOf(name, kinds); found && own != best {
			unwanted = append(unwanted, i)
		} else if found {
			if ids[i], _ = best.cut(name); example == "" {
				example = fmt.Sprintf("%s as %s", naming.Quote(name), naming.Quote(ids[i]))
			}
		}
	}
	v.renameSamples(ids)
	if others != nil {
		v.remove(v.axis, unwanted)
		v.log.notef("%s: each sample has %d %s; took those like %s, and set aside those marked %s; to take another kind, give --pick %s%s",
			v.table.Source, len(kinds), v.axis, example, naming.Examples(others), v.role, naming.Quote(others[0]))
	} else if best.affix != (affix{}) {
		v.log.notef("%s: read the samples' names without what they all share, such as %s", v.table.Source, example)
	}
	return nil
}

// kindOf returns the longest of some affixes that a name has.
func kindOf(name string, kinds []columnKind) (longest columnKind, found bool) {
	for _, k := range kinds {
		if _, has := k.cut(name); has && (!found || len(k.prefix)+len(k.suffix) > len(longest.prefix)+len(longest.suffix)) {
			longest, found = k, true
		}
	}
	return longest, found
}

// setAsideWithout removes the "samples" that have neither a number nor the quantity that the others are marked with.
func (v *workingView) setAsideWithout(kinds []columnKind) {
	if !slices.ContainsFunc(kinds, func(k columnKind) bool { rank, _ := heading.Quantity(k.String()); return rank >= 0 }) {
		return
	}
	v.setAside(v.axis, v.table.lines(v.axis).where(func(name string) bool {
		_, marked := kindOf(name, kinds)
		return !marked && !heading.IsNumbered(name)
	}), describesFeatures)
}

func (v *workingView) renameSamples(ids []string) {
	about := v.table.annotations(v.axis)
	if about != nil {
		about = &Annotations{Source: about.Source, IDs: ids, Fields: about.Fields}
	}
	v.ownTable().setLines(v.axis, ids, about)
}

func allDigits(ids []string) bool {
	return !slices.ContainsFunc(ids, func(id string) bool { return strings.Trim(id, "0123456789") != "" })
}
