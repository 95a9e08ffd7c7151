package engine

import (
	"fmt"
	"slices"

	"biview/internal/base/heading"
	"biview/internal/base/lazyregexp"
	"biview/internal/base/naming"
)

// mostAffixedNames bounds the search for ids within names. A longer axis holds features.
const mostAffixedNames = 200_000

// affixMatch is a way in which two lists of names hold the same ids.
type affixMatch struct {
	// kinds has each list's affixes, if they are the same in all its names. Otherwise ids has its names cut down.
	kinds [2][]columnKind
	ids   [2][]string
	count int
	// sure is set if an affix is one that tools put round samples' names.
	sure bool
}

var (
	sampleAffix = lazyregexp.New(`(?i)\b(sample|subject|patient)s?(\b|_)`)
	fileEnding  = lazyregexp.New(`(?i)\.(bam|sam|cram|fastq|fq|cel|raw|mzml|mzxml|txt|tsv)\b`)
	// madeUpName is what a reader calls a row or column that has no name, so that it matches none.
	madeUpName = lazyregexp.New(`^(row|column) \d+ of `)
)

// marksSamples reports whether an affix is a quantity or a file's ending.
func (k columnKind) marksSamples() bool {
	_, known := heading.Quantity(k.String())
	return known || fileEnding().MatchString(k.suffix)
}

// matchAffixes finds the ids that two lists of names have within them. wanted holds each one's --pick.
func matchAffixes(names [2][]string, wanted [2]string) (best affixMatch) {
	if min(len(names[0]), len(names[1])) == 0 || max(len(names[0]), len(names[1])) > mostAffixedNames ||
		madeUpName().MatchString(names[0][0]) || madeUpName().MatchString(names[1][0]) {
		return best
	}
	for side := range names {
		for _, ids := range possibleIDs(names[side], wanted[side]) {
			if m := matchAround(ids, names); m.count > best.count {
				best = m
			}
		}
	}
	for side, own := range names {
		// Numbers turn up in names by chance.
		if other := names[1-side]; 2*best.count <= min(len(own), len(other)) && !allDigits(other) && len(own) <= mostAffixedNames/10 {
			if ids, count := newIDSet(other).cutByPosition(own); count > best.count {
				best = affixMatch{count: count}
				best.ids[side] = ids
			}
		}
	}
	return best
}

// matchAround finds the affixes that stand round the given ids in both lists.
func matchAround(ids []string, names [2][]string) affixMatch {
	var m affixMatch
	var found [2][]string
	set, unmarked, saysSample := newIDSet(ids), 0, false
	for side := range names {
		if m.kinds[side] = set.kindsAround(names[side]); m.kinds[side] == nil {
			return affixMatch{}
		}
		first := m.kinds[side][0]
		found[side] = first.idsIn(names[side])
		if slices.ContainsFunc(m.kinds[side], columnKind.marksSamples) {
			m.sure = true
		} else if first.affix != (affix{}) {
			unmarked++
			saysSample = sampleAffix().MatchString(first.String())
		}
	}
	match := matchNames(found[0], found[1])
	m.count = match.count()
	shared := slices.DeleteFunc(naming.Pick(found[1], match.partner), func(id string) bool { return id == "" })
	// "gene_1" and "lipid_1" have only their numbers in common, and so may "gene_1" and sample 1.
	if allDigits(shared) && (unmarked > 1 || unmarked == 1 && !saysSample && (m.sure || 5*m.count < 4*max(len(found[0]), len(found[1])))) {
		return affixMatch{}
	}
	return m
}

// mayHoldSamples reports whether nothing about a table says that an axis holds its features.
func (t *Table) mayHoldSamples(axis Axis) bool {
	const manySamples = 1000
	if axis == InRows && featureTitle().MatchString(t.RowTitle) || axis == InColumns && sampleTitle().MatchString(t.RowTitle) && len(t.Rows) < len(t.Columns) {
		return false
	}
	return len(t.names(axis)) <= max(manySamples, len(t.names(axis.across())))
}

// orientByAffixes looks for the samples' ids within their names, or in a column beside them, where the names
// as they stand do not match. If it finds them it renames the samples, and settles both views' axes.
func (p *preparation) orientByAffixes(x, y *workingView, plain orientation) (bool, error) {
	// Two views of the same genes share the names of their features.
	sharesFeatures := plain.x == InRows && featureTitle().MatchString(x.table.RowTitle) || plain.y == InRows && featureTitle().MatchString(y.table.RowTitle)
	if x.table.Tidy == nil || y.table.Tidy == nil || plain.usable() && !sharesFeatures {
		return false, nil
	}
	best, axes := bestAffixMatch(x, y, plain)
	if best.count <= minDegreesOfFreedom {
		return !plain.usable() && (p.takeIDField(x, y) || p.takeIDField(y, x)), nil
	}
	for side, v := range p.views {
		v.axis = axes[side]
		if ids := best.ids[side]; ids != nil {
			v.log.warnf("%s: %s", v.table.Source, describeCut(v.allSampleIDs(), ids))
			v.renameSamples(ids)
		} else if best.kinds[side] != nil {
			if err := v.takeKind(best.kinds[side]); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

func bestAffixMatch(x, y *workingView, plain orientation) (best affixMatch, axes [2]Axis) {
	bestScore := 0.0
	for _, ax := range x.axis.candidates() {
		for _, ay := range y.axis.candidates() {
			if plain.usable() && (ax == plain.x || ay == plain.y) {
				continue
			}
			a, b := x.table.names(ax), y.table.names(ay)
			m := matchAffixes([2][]string{a, b}, [2]string{x.table.Tidy.Pick, y.table.Tidy.Pick})
			score := float64(m.count) / float64(min(len(a), len(b)))
			switch guess, _ := guessAxis(x.table); {
			case m.count <= minDegreesOfFreedom:
				continue
			case m.sure:
				score += 2
			case score < 0.5, x.axis == UnknownAxis && !x.table.mayHoldSamples(ax), y.axis == UnknownAxis && !y.table.mayHoldSamples(ay):
				continue
			case guess == ax:
				score++
			}
			if score > bestScore {
				best, bestScore, axes = m, score, [2]Axis{ax, ay}
			}
		}
	}
	return best, axes
}

func describeCut(names, ids []string) string {
	i := 0
	for i < len(ids)-1 && names[i] == ids[i] {
		i++
	}
	return fmt.Sprintf("matched the samples by a part of each name, such as %s in %s; if that is wrong, give --id-map", naming.Quote(ids[i]), naming.Quote(names[i]))
}

// takeIDField names a view's samples by the annotation that holds the other view's ids, if one does.
func (p *preparation) takeIDField(v, other *workingView) bool {
	for _, axis := range v.axis.candidates() {
		about := v.table.annotations(axis)
		if about == nil || v.axis == UnknownAxis && !v.table.mayHoldSamples(axis) {
			continue
		}
		for _, field := range about.Fields {
			if repeatedNames(field.Values) != nil || allDigits(field.Values) && field.Name != "IID" {
				continue
			}
			for _, theirs := range other.axis.candidates() {
				ids := other.table.names(theirs)
				if count := matchIDs(field.Values, ids, p.options.IDMap).count(); count > minDegreesOfFreedom && 2*count > min(len(ids), len(field.Values)) {
					v.axis, other.axis = axis, theirs
					v.log.notef("%s: the samples go by %s, which has the other file's ids", v.table.Source, naming.Quote(field.Name))
					v.renameSamples(field.Values)
					return true
				}
			}
		}
	}
	return false
}

// locateWithin finds samples in a table of annotations when the names on either side have more than their ids.
func (a *Annotations) locateWithin(wanted []string) location {
	best := location{wanted: wanted, table: a}
	for _, table := range []*Annotations{a, a.transposed()} {
		names := [2][]string{wanted, table.IDs}
		m := matchAffixes(names, [2]string{})
		if m.count <= max(minDegreesOfFreedom, best.match.count()) || len(m.kinds[0]) > 1 || len(m.kinds[1]) > 1 {
			continue
		}
		for side := range names {
			if m.ids[side] != nil {
				names[side] = m.ids[side]
			} else if m.kinds[side] != nil {
				names[side] = slices.Clone(names[side])
				for i, name := range names[side] {
					names[side][i], _ = m.kinds[side][0].cut(name)
				}
			}
		}
		match, noted := matchNames(names[0], names[1]), *table
		i := slices.IndexFunc(match.partner, func(j int) bool { return j >= 0 })
		if i < 0 {
			continue
		}
		noted.Notices = append(slices.Clone(table.Notices), fmt.Sprintf("%s: matched the samples by a part of each name, such as %s with %s",
			a.Source, naming.Quote(table.IDs[match.partner[i]]), naming.Quote(wanted[i])))
		best = location{wanted, &noted, idMatch{partner: match.partner, exact: match.count()}}
	}
	return best
}
