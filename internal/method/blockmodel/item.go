package blockmodel

import (
	"errors"
	"slices"
	"strings"

	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/study"
)

// NoGroup stands for the side that an [Item] of one group leaves out.
const NoGroup = -1

// Item is a group of X or of Y, or the block of one of each, with all that is needed to export it on its own.
type Item struct {
	K []int `json:"k"`
	// Groups count from 0, and GroupIDs are what the fit calls them, such as X2.
	Groups   [2]int    `json:"groups"`
	GroupIDs [2]string `json:"group_ids"`
	// Names are the features whose first membership the groups are, the purest first, and Shares those memberships.
	Names  [2][]string  `json:"names"`
	Shares [2][]float64 `json:"shares"`
	// Means has a block's entries of B, one for each combination of the groups of any further ways.
	Means []float64 `json:"means,omitempty"`

	// indices place the features in the inputs of an export.
	indices [2][]int32
}

// Item gathers a group of X and one of Y, either of which may be [NoGroup].
func (r *Model) Item(groups [2]int) *Item {
	item := &Item{K: r.Fit.K, Groups: groups}
	for w, g := range groups {
		if g == NoGroup {
			continue
		}
		levels := r.Members(w)[g]
		item.GroupIDs[w], item.Names[w] = r.Ways[w].Groups[g], naming.Pick(r.Ways[w].Levels, levels)
		for _, level := range levels {
			item.Shares[w] = append(item.Shares[w], r.Fit.Memberships[w][level][g])
		}
	}
	if item.isBlock() {
		layers := len(r.Fit.B) / (r.Fit.K[0] * r.Fit.K[1])
		item.Means = r.Fit.B[(groups[0]*r.Fit.K[1]+groups[1])*layers:][:layers]
	}
	return item
}

// Has reports whether an item's groups are among the fit's, with the same members.
func (r *Model) Has(item *Item) bool {
	if !slices.Equal(r.Fit.K, item.K) {
		return false
	}
	own := r.Item(item.Groups)
	return slices.Equal(own.Names[0], item.Names[0]) && slices.Equal(own.Names[1], item.Names[1])
}

func (item *Item) isBlock() bool { return !slices.Contains(item.Groups[:], NoGroup) }

// Title is what the explorer and figures call it.
func (item *Item) Title() string {
	if item.isBlock() {
		return "Block " + item.GroupIDs[0] + " × " + item.GroupIDs[1]
	}
	return "Group " + item.GroupIDs[0] + item.GroupIDs[1]
}

// Label implements [method.Module]. It goes into the names of files, so it never holds a known class's own name.
func (item *Item) Label() string {
	var parts []string
	for w, g := range item.Groups {
		if g != NoGroup {
			parts = append(parts, strings.ToUpper(WayKey(w))+Times([]int{g + 1}))
		}
	}
	return strings.Join(parts, "-")
}

// Features implements [method.Module].
func (item *Item) Features() ([2][]int32, [2][]string) { return item.indices, item.Names }

// locatedIn returns a copy that has the indices of its features in some inputs, which may be nil.
func (item *Item) locatedIn(in *study.Inputs) *Item {
	g, located := method.Subgraph{Source: method.Source{Inputs: in}, Names: item.Names}, *item
	g.Locate()
	for w, names := range item.Names {
		located.indices[w] = make([]int32, len(names))
		copy(located.indices[w], g.Members[w])
	}
	return &located
}

// Validate implements [workspace.Stored].
func (item *Item) Validate() error {
	valid := len(item.K) >= 2 && item.Groups != [2]int{NoGroup, NoGroup}
	for w, g := range item.Groups {
		valid = valid && g >= NoGroup && g < item.K[w] && len(item.Names[w]) == len(item.Shares[w]) && (g == NoGroup) == (len(item.Names[w]) == 0)
	}
	if !valid {
		return errors.New("the blockmodel's group is empty or inconsistent")
	}
	return nil
}

// GroupNames says what each group of a way is, after its id: see [method.GroupNames]. A known class needs no more
// than its own name. in may be nil.
func (r *Model) GroupNames(w int, in *study.Inputs) []string {
	way := r.Ways[w]
	if way.Known != nil {
		return way.Groups
	}
	groups, shown := make([]method.Group, len(way.Groups)), r.DisplayNames(w, in)
	for g, levels := range r.Members(w) {
		groups[g].Members = naming.Pick(shown, levels)
	}
	for _, e := range r.Enrichment {
		if g := slices.Index(way.Groups, e.Of); e.Way == w && e.Selection == FirstGroup && g >= 0 {
			groups[g].Enrichment = append(groups[g].Enrichment, e.set())
		}
	}
	names := method.GroupNames(groups)
	for g, id := range way.Groups {
		if names[g] != id {
			names[g] = strings.TrimSpace(id + " " + names[g])
		}
	}
	return names
}

// DisplayNames are what screens and figures call the levels of a way. in may be nil.
func (r *Model) DisplayNames(w int, in *study.Inputs) []string {
	if w >= 2 {
		return r.Ways[w].Levels
	}
	return in.Sides()[w].DisplayNames(r.Ways[w].Levels)
}
