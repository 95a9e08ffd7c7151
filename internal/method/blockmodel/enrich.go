package blockmodel

import (
	"biview/engine"
	"biview/engine/enrich"
	"biview/internal/study"
)

// Selection says how the features tested for enrichment were picked.
type Selection string

// The selections.
const (
	// FirstGroup and SecondGroup are the features whose first or second membership is a group.
	FirstGroup  Selection = "first_group"
	SecondGroup Selection = "second_group"
	// FirstClass and SecondClass are those whose first or second group goes with a class of the other side.
	FirstClass  Selection = "first_class"
	SecondClass Selection = "second_class"
	// KeptClass are those with a class in both compared conditions, and ChangedClass in only one.
	KeptClass    Selection = "kept_class"
	ChangedClass Selection = "changed_class"
)

// Enrichment is a set that is over-represented among some features of X or Y.
type Enrichment struct {
	Way       int       `json:"way"`
	Selection Selection `json:"selection"`
	// Of names the group or class, and Features counts what it selects.
	Of       string `json:"of"`
	Features int    `json:"features"`

	Set         string   `json:"set"`
	Description string   `json:"description"`
	Members     []string `json:"members"`
	Size        int      `json:"set_size"`
	Fold        float64  `json:"fold"`
	Log10P      float64  `json:"log10_p"`
	Log10Q      float64  `json:"log10_q"`
}

// Hit returns the overlap as the other methods have it, with a zero for each member's index.
func (e Enrichment) Hit() enrich.Hit {
	return enrich.Hit{Set: e.Set, Description: e.Description, Members: make([]int32, len(e.Members)), Size: e.Size, Fold: e.Fold, Log10P: e.Log10P, Log10Q: e.Log10Q}
}

// Label says in a few words which features were tested.
func (e Enrichment) Label() string {
	prefixes := map[Selection]string{SecondGroup: "2nd in ", FirstClass: "with ", SecondClass: "2nd with ", KeptClass: "keep ", ChangedClass: "only with "}
	return prefixes[e.Selection] + e.Of
}

// enrich is section 4.2, for the groups themselves as well as their classes, and for both sides.
func (run *blockRun) enrich() {
	for w := range 2 {
		test, associations := run.enricher(w), run.Associations(w)
		for rank, selection := range []Selection{FirstGroup, SecondGroup} {
			for g, name := range run.Ways[w].Groups {
				test(selection, name, func(level int) bool { return associations[level].Group[rank] == g })
			}
		}
		for rank, selection := range []Selection{FirstClass, SecondClass} {
			for class, name := range run.Ways[PartnerWay(w)].Groups {
				test(selection, name, func(level int) bool { return associations[level].Class[rank] == class })
			}
		}
	}
}

// enricher returns a function that tests some levels of a way and records the hits.
// The background is the table's own features: against all that were measured,
// every group of a chosen list would only show why the list was chosen.
func (run *blockRun) enricher(w int) func(selection Selection, of string, picks func(level int) bool) {
	side, features := run.in.Sides()[w], run.table.features[w]
	if side.Library == nil {
		return func(Selection, string, func(int) bool) {}
	}
	var sets []engine.FeatureSet
	for _, hit := range side.Library.Test(features) {
		sets = append(sets, engine.FeatureSet{Name: hit.Set, Description: hit.Description, Members: side.NamesOf(hit.Members)})
	}
	table := study.Side{Names: run.Ways[w].Levels, Library: enrich.New(run.Ways[w].Levels, sets)}
	return func(selection Selection, of string, picks func(level int) bool) {
		var picked []int32
		for level := range features {
			if picks(level) {
				picked = append(picked, int32(level))
			}
		}
		for _, hit := range table.Enrichment(picked) {
			run.Enrichment = append(run.Enrichment, Enrichment{
				w, selection, of, len(picked), hit.Set, hit.Description, table.NamesOf(hit.Members), hit.Size, hit.Fold, hit.Log10P, hit.Log10Q,
			})
		}
	}
}
