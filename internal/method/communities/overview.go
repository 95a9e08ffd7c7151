package communities

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/traits"
)

// level is the groups and blocks at one k, as --json has them.
type level struct {
	K            [2]int                 `json:"k"`
	Comodularity float64                `json:"global_comodularity"`
	X            map[string]int32       `json:"x"`
	Y            map[string]int32       `json:"y"`
	XGroups      []group                `json:"x_groups"`
	YGroups      []group                `json:"y_groups"`
	Blocks       output.Records[ranked] `json:"blocks"`

	result *Grouping
	traits *traits.Table
}

// group is one group of a side.
type group struct {
	Group int `json:"group"`
	Size  int `json:"size"`
	// Comodularity is the row or column co-modularity.
	Comodularity float64              `json:"comodularity"`
	Enrichment   []method.EnrichedSet `json:"enrichment,omitempty"`
	Name         string               `json:"name"`
}

func (c *Grouping) describe(in *study.Inputs) *level {
	k := c.K()
	l := &level{
		K: [2]int{k.X, k.Y}, Comodularity: c.Comodularity, X: groupsByName(c.XNames, c.X.Group), Y: groupsByName(c.YNames, c.Y.Group),
		XGroups: []group{}, YGroups: []group{}, Blocks: rankedColumns.Records(make([]ranked, len(c.Blocks))), result: c,
	}
	features, names := c.Features(in), c.GroupNames(in)
	for side, groups := range [2]*[]group{&l.XGroups, &l.YGroups} {
		s := c.Sides()[side]
		for i, size := range s.Sizes {
			*groups = append(*groups, group{i + 1, size, s.Comodularity[i], method.EnrichedSets(features[side], s.Members(i+1)), names[side][i]})
		}
	}
	for i, b := range c.Blocks {
		l.Blocks.Rows[i].block = b
	}
	l.traits = method.ReportedTraits(c, in)
	for rank, b := range c.Ranked() {
		l.Blocks.Rows[(b.XGroup-1)*k.Y+b.YGroup-1] = ranked{rank + 1, b, l.traits.Labelled(strconv.Itoa(rank + 1))}
	}
	return l
}

func (l *level) groups() (groups []sideGroup) {
	for side, listed := range [2][]group{l.XGroups, l.YGroups} {
		for _, g := range listed {
			groups = append(groups, sideGroup{method.SideNames[side], g})
		}
	}
	return groups
}

// printFiner says what lies below the overview.
func (l *report) printFiner(w *output.Printer) {
	var finer []string
	for _, level := range l.levels[1:] {
		finer = append(finer, fmt.Sprintf("%s among %d×%d groups", level.result.Count(), level.K[0], level.K[1]))
	}
	fmt.Fprintf(w, "\nFiner levels: %s.\n--k %s prints the finest, and --json and --out hold it.\n", strings.Join(finer, "; "), l.result.K())
}

// levelTables hold every level, numbered from the overview, if there are several.
func (l *report) levelTables() []output.Table {
	if len(l.levels) == 1 {
		return nil
	}
	var numbers []int
	heading := []string{"side", "feature"}
	for i := range l.levels {
		numbers, heading = append(numbers, i), append(heading, "level_"+strconv.Itoa(i+1))
	}
	key := output.Columns[int]{
		{Name: "level", Value: func(i int) output.Cell { return output.Int(i + 1) }},
		{Name: "k", Value: func(i int) output.Cell { return output.Text(l.levels[i].result.K().String()) }},
	}
	return []output.Table{
		output.TableOf("level_nodes", heading, l.addNodeLevels),
		output.Flatten("level_groups", numbers, key, l.nestedGroups, nestedGroupColumns),
		output.Flatten("level_blocks", numbers, key, func(i int) []block { return l.levels[i].result.Blocks }, BlockColumns),
	}
}

func (l *report) addNodeLevels(add func(...output.Cell)) {
	for side, groups := range l.levels[0].result.Sides() {
		for _, node := range groups.Order {
			row := []output.Cell{output.Text(method.SideNames[side]), output.Text(l.result.Names()[side][node])}
			for _, level := range l.levels {
				row = append(row, output.Int(int(level.result.Sides()[side].Group[node])))
			}
			add(row...)
		}
	}
}

// nestedGroup is a group with its parent in the level above, if there is one.
type nestedGroup struct {
	sideGroup
	parent output.Cell
}

var nestedGroupColumns = append(output.Through(groupColumns, func(g nestedGroup) sideGroup { return g.sideGroup }),
	output.Column[nestedGroup]{Name: "parent", Value: func(g nestedGroup) output.Cell { return g.parent }})

func (l *report) nestedGroups(level int) (groups []nestedGroup) {
	for _, g := range l.levels[level].groups() {
		groups = append(groups, nestedGroup{sideGroup: g})
	}
	if level > 0 {
		parents := l.levels[level].result.Parents(l.levels[level-1].result)
		for i, parent := range slices.Concat(parents[:]...) {
			groups[i].parent = output.Int(parent)
		}
	}
	return groups
}
