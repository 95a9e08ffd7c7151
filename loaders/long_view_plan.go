package loaders

import (
	"cmp"
	"slices"

	"biview/internal/base/heading"
	"biview/internal/base/lazyregexp"
	"biview/internal/base/naming"
	"biview/loaders/internal/text"
)

// keyPair is two columns that may together name each value of a long table.
type keyPair struct {
	// features and samples are in that order if the headings tell, and otherwise as in the file.
	features, samples int
	// headed counts the headings that say so.
	headed int
	// fill is the share of all pairs of their names that the first rows have.
	fill float64
}

// planLongView returns the plan of a view that has a row for each value, or nil if it is the matrix itself.
func (g *grid) planLongView() (*longPlan, error) {
	const widestLong = 40
	o := g.in.options
	if g.in.tidies() || o.Layout == Wide {
		g.in.use("--layout")
	}
	asked := o.Layout == Long || len(o.IDColumns) == 2
	if !g.in.tidies() || o.Layout == Wide || !asked && (len(o.IDColumns) > 0 || len(g.names) < 3 || len(g.names) > widestLong) {
		return nil, nil
	}
	columns := g.usedColumns()
	if len(columns) > 3 && g.hasRowNumbers(columns) {
		columns = columns[1:]
	}
	probe := *g
	probe.sample = g.withLaterRows(columns)
	keys, found := probe.findKeys(columns[:min(len(columns), widestLong)], asked)
	if !found && asked {
		return nil, g.in.errorf("a long table needs a column of samples, one of features and one of values, but its columns are %s; "+
			"name the first two with --id-columns", naming.Examples(g.labels(columns)))
	} else if !found {
		return nil, nil
	}
	p := &longPlan{grid: g, ways: []int{keys.features, keys.samples}}
	values, calls := probe.valueColumns(columns, keys), probe.callColumns(columns, keys)
	if calls != nil && !slices.ContainsFunc(values, func(column int) bool { return !callQuality().MatchString(simplify(g.names[column])) }) {
		values = calls
	}
	if o.ValueColumn != "" {
		values = g.lookUp("--value-column", []string{o.ValueColumn})
	}
	sure := asked || keys.headed == 2
	switch {
	case len(values) == 1:
		p.value = values[0]
		g.numbers.calls = slices.Contains(calls, p.value)
	case len(values) > 1 && slices.Equal(values, calls):
		return nil, g.in.errorf("its genotypes are in the columns %s; join the two alleles in one column, as AG, or name a column of numbers with --value-column",
			naming.Examples(g.labels(calls)))
	case !sure:
		return nil, nil
	default:
		if p.value = g.usualQuantity(values); p.value == noColumn {
			if len(values) == 0 {
				values = without(columns, p.ways...)
			}
			return nil, g.in.errorf("each row gives one %s of one %s, but the values could be in any of the columns %s; choose one with --value-column",
				naming.Quote(g.label(keys.features)), naming.Quote(g.label(keys.samples)), naming.Examples(g.labels(values)))
		}
	}
	g.numbers.logical = true
	return p, g.findMark([]int{p.value})
}

// findKeys returns the likeliest two columns to name the values. Unless the user asked for a long table, they must show that it is one.
func (g *grid) findKeys(columns []int, asked bool) (best keyPair, found bool) {
	if chosen := g.lookUp("--id-columns", g.in.options.IDColumns); len(chosen) == 2 {
		return g.pairOf(chosen[0], chosen[1]), true
	}
	// A first column with a different name in every row is the ids of a wide table.
	hasIDs := g.isUnique(columns[0]) && g.isText(columns[0])
	keys := slices.DeleteFunc(slices.Clone(columns), func(column int) bool {
		name := g.names[column]
		return !asked && g.isUnique(column) || g.profile(column).empty > 2 && !isSampleHeading(name) && !isFeatureHeading(name) ||
			!g.isText(column) && (isValueHeading(name) || g.profile(column).fractions > 0 && !isFeatureHeading(name))
	})
	for i, a := range keys {
		for _, b := range keys[i+1:] {
			pair := g.pairOf(a, b)
			// Rows in no order leave most pairs to come. So does an edge list, whose headings and counts tell it apart.
			plain := len(columns) == 3 && g.isText(a) && g.isText(b) && (pair.headed > 0 || g.isMeasurement(without(columns, a, b)[0]))
			fits := pair.headed == 2 || pair.fill > 0 && (asked || !hasIDs && (pair.fill >= 0.5 || plain) && len(g.sample) >= 8)
			if fits && (!found || cmp.Or(pair.headed-best.headed, cmp.Compare(pair.fill, best.fill)) > 0) {
				best, found = pair, true
			}
		}
	}
	return best, found
}

// pairOf rates two columns as keys. Their fill is 0 if a pair of names repeats.
func (g *grid) pairOf(a, b int) keyPair {
	if isSampleHeading(g.names[a]) || isFeatureHeading(g.names[b]) && !isSampleHeading(g.names[b]) && !isFeatureHeading(g.names[a]) {
		a, b = b, a
	}
	pair := keyPair{features: a, samples: b}
	if isFeatureHeading(g.names[a]) {
		pair.headed++
	}
	// Beside a column of features, "id" is the sample's.
	if isSampleHeading(g.names[b]) || pair.headed == 1 && simplify(g.names[b]) == "id" {
		pair.headed++
	}
	seen := make(map[[2]string]bool)
	for _, row := range g.sample {
		key := [2]string{row.cells[a], row.cells[b]}
		if seen[key] {
			return pair
		}
		seen[key] = true
	}
	pair.fill = float64(len(seen)) / float64(max(1, distinctNames(g.cells(a))*distinctNames(g.cells(b))))
	return pair
}

func isFeatureHeading(name string) bool { return featureWord().MatchString(simplify(name)) }

func isValueHeading(name string) bool {
	return valueWord().MatchString(simplify(name)) || heading.IsQuantity(name)
}

// valueColumns lists the columns of numbers that are not just facts about a key.
func (g *grid) valueColumns(columns []int, keys keyPair) []int {
	columns = without(columns, append(g.lookUp("--text-columns", g.in.options.TextColumns), keys.features, keys.samples)...)
	numeric := slices.DeleteFunc(columns, func(column int) bool {
		return g.isText(column) && !g.isLogical(column) || g.profile(column).empty == len(g.sample)
	})
	if len(numeric) == 1 {
		return numeric
	}
	return slices.DeleteFunc(numeric, func(column int) bool {
		return simplify(g.names[column]) != "value" && (g.follows(column, keys.features) || g.follows(column, keys.samples))
	})
}

var (
	// callHeading heads the genotypes of a long table, and callQuality the numbers that come with them.
	callHeading = lazyregexp.New(`^(genotype|geno|gt|call|allele[12]?)`)
	callQuality = lazyregexp.New(`(score|qual|quality|confidence|depth|^gq|^dp|^theta|^[rxy]|^[xy]raw)$`)
)

// callColumns lists the columns of genotypes in letters that are not just facts about a key.
func (g *grid) callColumns(columns []int, keys keyPair) (found []int) {
	for _, column := range without(columns, keys.features, keys.samples) {
		if !callHeading().MatchString(simplify(g.names[column])) || g.follows(column, keys.features) || g.follows(column, keys.samples) {
			continue
		}
		var letters letterSet
		calls, others := g.numbers.countCalls(g.cells(column), &letters)
		if _, fits := findScheme(letters.String(), false); fits && calls > others {
			found = append(found, column)
		}
	}
	return found
}

// follows reports whether a column is the same wherever key is.
func (g *grid) follows(column, key int) bool {
	values := make(map[string]string)
	for _, row := range g.sample {
		if earlier, seen := values[row.cells[key]]; seen && earlier != row.cells[column] {
			return false
		}
		values[row.cells[key]] = row.cells[column]
	}
	return len(values) < len(g.sample)
}

// usualQuantity picks, of several columns, the one headed "value" or else with the most usual quantity.
func (g *grid) usualQuantity(columns []int) int {
	best, bestRank := noColumn, 0
	for _, column := range columns {
		name := g.names[column]
		if simplify(name) == "value" {
			return column
		}
		if rank, _ := heading.Quantity(name); heading.IsQuantity(name) && rank >= 0 && (best == noColumn || rank < bestRank) {
			best, bestRank = column, rank
		}
	}
	// Beside a result, a count may be that of the beads or events behind it.
	if slices.ContainsFunc(columns, func(column int) bool { return resultWord().MatchString(simplify(g.names[column])) }) {
		return noColumn
	}
	return best
}

// withLaterRows returns the first rows. If those may all be of one sample or feature, it looks ahead for the next one's.
func (g *grid) withLaterRows(columns []int) []record {
	const fewestRows, laterRows, mostBytes = 500, 20, 64 << 20
	if len(g.sample) < fewestRows {
		return g.sample
	}
	constant := slices.IndexFunc(columns, func(column int) bool {
		first := g.sample[0].cells[column]
		return (g.isText(column) || isSampleHeading(g.names[column]) || len(columns) == 3) && first != "" &&
			!slices.ContainsFunc(g.sample, func(r record) bool { return r.cells[column] != first })
	})
	if constant < 0 || !slices.ContainsFunc(columns, func(column int) bool { return !g.isMeasurement(column) && g.isUnique(column) }) {
		return g.sample
	}
	// The first row's own name comes round again where the next block starts.
	rows, in, size := g.sample, g.in, int64(0)
	unique := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return g.isMeasurement(column) || !g.isUnique(column) })[0]
	names := make(map[string]bool)
	for _, name := range g.cells(unique) {
		names[name] = true
	}
	var cells []string
	for next := 0; len(rows) < len(g.sample)+laterRows && size < min(mostBytes, in.budget.left()/8); next++ {
		if next == len(in.pending) {
			if in.pending = append(in.pending, in.scan(new(text.Buffer))...); next == len(in.pending) {
				break
			}
		}
		line := in.pending[next]
		size += int64(len(line.Text)) + 2*stringCost
		cells, _ = g.sep.Split(line.Text, cells[:0]) // A faulty line is reported when it is read.
		if line.Number > g.sample[len(g.sample)-1].line.Number && len(cells) >= len(g.names) && names[cells[unique]] {
			rows = append(slices.Clip(rows), record{slices.Clone(cells[:len(g.names)]), line})
		}
	}
	return rows
}
