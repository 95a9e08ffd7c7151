package loaders

import (
	"context"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/text"
)

// List is what a file of names, pairs or sets holds.
type List[T string | [2]string | engine.FeatureSet] struct {
	Items []T
	// Notices tell the user what reading decided or left out.
	Notices []string
}

// ReadNames reads a list of names: one to a line, all on one line, or a table's column of ids.
func ReadNames(ctx context.Context, path string, o Options) (List[string], error) {
	names, notices, err := read(ctx, path, o, parseNames)
	return List[string]{names, notices}, err
}

func parseNames(in *input) ([]string, error) {
	head := in.head()
	if in.options.Separator == 0 && len(head) > 0 && isOneToALine(head, in.options.KnownIDs) {
		in.options.Separator = byte(text.None)
	}
	if len(head) == 1 && in.options.Header == DetectHeader {
		names, err := findSeparator(in).Split(head[0].Text, nil)
		if err != nil {
			return nil, in.lineErrorf(head[0].Number, "%w", err)
		}
		return withoutEmpty(in.keepAll(names, head[0].Number)), nil
	}
	if in.options.Header == DetectHeader && len(head) > 0 && in.options.Separator == byte(text.None) && !isHeading(strings.Trim(head[0].Text, `" `)) {
		in.options.Header = WithoutHeader
	}
	g, err := findGrid(in, dataIfUnclear)
	if err != nil {
		return nil, err
	}
	id, _ := g.chooseIDs()
	m, err := g.readColumns([]int{max(id, 0)})
	if err != nil {
		return nil, err
	}
	return withoutEmpty(m.texts[0]), nil
}

// isOneToALine reports whether the spaces or commas in a list are parts of its names.
func isOneToALine(head []text.Line, known []string) bool {
	sep, split := text.Sniff(head), 0
	for _, line := range head[:min(len(head), 20)] {
		if slices.Contains(known, strings.TrimSpace(line.Text)) {
			return true
		}
		if sep.Count(line.Text) > 1 {
			split++
		}
	}
	return sep == text.None || sep == text.Spaces && len(head) > 1 || 2*split <= min(len(head), 20)
}

func withoutEmpty(names []string) []string {
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// ReadIDMap reads pairs of ids that name the same sample, from two columns.
func ReadIDMap(ctx context.Context, path string, o Options) (List[[2]string], error) {
	pairs, notices, err := read(ctx, path, o, parseIDMap)
	return List[[2]string]{pairs, notices}, err
}

func parseIDMap(in *input) ([][2]string, error) {
	g, err := findGrid(in, dataIfUnclear)
	if err != nil {
		return nil, err
	}
	columns := g.lookUp("--id-columns", in.options.IDColumns)
	if len(columns) != 2 {
		columns = g.mappedColumns()
	}
	if len(columns) != 2 {
		return nil, in.errorf("an id map pairs two columns, but this has %s: %s; pick two with --id-columns",
			naming.Counted(len(columns), "column"), naming.Examples(g.labels(columns)))
	}
	m, err := g.readColumns(columns)
	if err != nil {
		return nil, err
	}
	var pairs [][2]string
	for i, id := range m.texts[0] {
		if !g.numbers.isAbsent(id) && !g.numbers.isAbsent(m.texts[1][i]) {
			pairs = append(pairs, [2]string{id, m.texts[1][i]})
		}
	}
	return pairs, nil
}

// mappedColumns returns the columns of an id map, less any extra ones that hold no known id.
func (g *grid) mappedColumns() []int {
	columns := g.usedColumns()
	if len(columns) > 2 && g.hasRowNumbers(columns) {
		columns = columns[1:]
	}
	known := newKnownIDs(g.in.options)
	if holding := slices.DeleteFunc(slices.Clone(columns), func(column int) bool { return known.count(g.cells(column)) == 0 }); len(holding) == 2 {
		return holding
	}
	return columns
}

// ReadSets reads feature sets in the GMT format: on each line a name, a
// description and the members. A member that is repeated counts once.
func ReadSets(ctx context.Context, path string, o Options) (List[engine.FeatureSet], error) {
	sets, notices, err := read(ctx, path, o, parseSets)
	return List[engine.FeatureSet]{sets, notices}, err
}

func parseSets(in *input) ([]engine.FeatureSet, error) {
	sep := findSeparator(in)
	if sep == text.None || slices.ContainsFunc(in.head(), func(line text.Line) bool { return strings.Count(line.Text, "\t") > 1 }) {
		sep = text.Tab
	}
	var sets []engine.FeatureSet
	var cells []string
	members := 0
	for line := range in.lines {
		if line.Text[0] == '#' || sep.OnlyEmptyCells(line.Text) {
			continue
		}
		err := in.budget.spend(int64(len(line.Text) + sep.Count(line.Text)*3*stringCost))
		if err == nil {
			cells, err = sep.Split(line.Text, cells[:0])
		}
		if err != nil {
			return nil, in.lineErrorf(line.Number, "%w", err)
		}
		// Above the first set, a lone cell is a title.
		if _, reach := (record{cells: cells}).filled(); reach < 2 && len(sets) == 0 {
			continue
		}
		names := in.keepAll(cells, line.Number)
		if len(names) < 2 || names[0] == "" {
			return nil, in.lineErrorf(line.Number, "%s is not a set, which has a name, a description and then members, with tabs between", naming.Quote(line.Text))
		}
		set := engine.FeatureSet{Name: names[0], Description: names[1], Members: withoutRepeats(withoutEmpty(names[2:]))}
		sets, members = append(sets, set), members+len(set.Members)
	}
	if members == 0 {
		return nil, in.errorf("no set has members; each line of a GMT file is a name, a description and then the members, with tabs between")
	}
	if describedByMembers(sets) {
		in.notef("the second column, with %s, was read as the sets' descriptions; if it holds members, add a column before it", naming.Quote(sets[0].Description))
	}
	return sets, nil
}

// describedByMembers reports whether many descriptions are also members of some set.
func describedByMembers(sets []engine.FeatureSet) bool {
	uses := map[string]int{}
	for _, set := range sets {
		uses[set.Description]++
	}
	suspects := 0
	for _, set := range sets {
		for _, member := range set.Members {
			// A set named after one of its members may well be described by it too.
			if member != set.Description {
				suspects += uses[member]
				delete(uses, member)
			}
		}
	}
	return 4*suspects > len(sets)
}

func withoutRepeats(names []string) []string {
	seen := make(map[string]bool, len(names))
	return slices.DeleteFunc(names, func(name string) bool {
		repeated := seen[name]
		seen[name] = true
		return repeated
	})
}
