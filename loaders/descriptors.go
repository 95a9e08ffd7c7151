package loaders

import (
	"slices"
	"strconv"

	"biview/internal/base/heading"
	"biview/internal/base/naming"
)

// descriptorColumns finds the columns that describe the features, in a table whose header shows that it has a row for each.
// They are read as text, since tools put lists and words among their numbers. Any other table is left to the engine.
func (g *grid) descriptorColumns(id int, columns []int) map[int]bool {
	if !g.in.tidies() || g.header == 0 || id != noColumn && isSampleHeading(g.names[id]) || !describesFeatures(g.names) {
		return nil
	}
	found := make(map[int]bool)
	plain := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return heading.IsNumbered(g.names[column]) })
	for _, column := range plain {
		if name := g.names[column]; heading.Of(name) >= heading.Property && !heading.IsControl(name) {
			found[column] = true
		}
	}
	// A tool's whole export has many such columns, of which a vocabulary can know only some.
	const many = 3
	if len(found) >= many || len(g.headedBy(columns, isPeakHeading)) >= 2 {
		g.addUnlistedDescriptors(found, plain, id)
	}
	g.addClassCounts(found)
	for _, above := range g.above {
		for _, column := range columns {
			if s := heading.StatisticOf(above.cell(column)); s == heading.Mean || s == heading.SD {
				found[column] = true
			}
		}
	}
	var named []string
	for _, column := range columns {
		if found[column] = found[column] && !g.in.keeps(g.names[column]); found[column] && !g.isText(column) {
			named = append(named, g.label(column))
		}
	}
	if named == nil {
		return nil
	}
	g.in.notef("set aside %s describing the features: %s; to read one as data, give --keep and its name", naming.Counted(len(named), "column"), naming.Examples(named))
	return found
}

func isPeakHeading(word string) bool {
	return slices.Contains([]string{"m/z", "mz", "rowm/z", "averagemz", "mzmed", "pepmass", "rt", "rtmed", "retentiontime", "rowretentiontime"}, word)
}

// describesFeatures reports whether a header has a name that only a table of features has, or both a mass and a retention time.
func describesFeatures(names []string) bool {
	const searched = 60
	var mass, time bool
	for _, name := range slices.Concat(names[:min(len(names), searched)], names[max(0, len(names)-searched):]) {
		kind := heading.Of(name)
		if kind == heading.FeatureProperty {
			return true
		} else if kind != heading.Unknown {
			words := heading.Words(name)
			mass, time = mass || slices.Contains(words, "mz"), time || slices.Contains(words, "rt") || slices.Contains(words, "retention")
		}
	}
	return mass && time
}

// addUnlistedDescriptors adds the plainly named columns that stand between known descriptors, hold more than
// numbers, or lack the quantity that the samples' columns are marked with.
func (g *grid) addUnlistedDescriptors(found map[int]bool, plain []int, id int) {
	const longestGap = 4
	isMarked := func(name string) bool {
		rank, _ := heading.Quantity(name)
		return rank >= 0 && !heading.IsQuantity(name) && heading.Of(name) == heading.Unknown
	}
	marked := 0
	for _, name := range g.names {
		if isMarked(name) {
			marked++
		}
	}
	// gap holds the columns since the last descriptor, or since the first column. It is nil after a numbered one.
	gap, next := []int{}, 0
	for _, column := range plain {
		if column != next && (next != id || column != id+1) {
			gap = nil
		}
		next = column + 1
		name := g.names[column]
		switch _, hasQuantity := heading.Quantity(name); {
		case found[column] || heading.Of(name) == heading.Ordinary && !heading.IsControl(name):
			for _, between := range gap {
				found[between] = len(gap) <= longestGap
			}
			found[column], gap = true, []int{}
		case g.profile(column).words > 0 && len(heading.Words(name)) > 1 && !hasQuantity, marked > 3 && (!hasQuantity || heading.IsQuantity(name)):
			found[column] = true
		case gap != nil && !g.isText(column):
			gap = append(gap, column)
		}
	}
}

// addClassCounts adds the columns after XCMS's npeaks, which count the samples of each class that have the peak.
func (g *grid) addClassCounts(found map[int]bool) {
	peaks := slices.Index(g.names, "npeaks")
	for column := peaks + 1; peaks >= 0 && column < len(g.names); column++ {
		if slices.ContainsFunc(g.sample, func(r record) bool {
			count, err := strconv.Atoi(r.cells[column])
			most, _ := strconv.Atoi(r.cells[peaks])
			return err != nil || count > most
		}) {
			return
		}
		found[column] = true
	}
}

// isSampleHeading reports whether a name heads the samples' ids.
func isSampleHeading(name string) bool { return sampleWord().MatchString(simplify(name)) }
