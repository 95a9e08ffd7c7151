package study

import (
	"slices"

	"biview/engine"
	"biview/engine/enrich"
	"biview/internal/base/naming"
)

// EnrichmentFDR is the false discovery rate at which enrichment is reported.
const EnrichmentFDR = 0.05

// Side describes the features of one view, or the nodes on one side of a network.
type Side struct {
	// Label is a short name for the side, such as its file's.
	Label string
	Names []string
	// Annotations, Positions and Places are in the order of Names. The first is
	// never nil, and the others are nil unless some feature has one.
	Annotations *engine.Annotations
	Positions   []Position
	Places      []Place
	// Library holds the sets that name features of this side, and is nil if none does.
	Library *enrich.Library
	// Listed are the names in the side's file of [param.FeatureLists], if one was given.
	Listed []string

	// displayed maps each name to the one shown for it. It is nil unless a column supplies those.
	displayed map[string]string
}

func newSide(label string, names []string, carried *engine.Annotations) Side {
	side := Side{Label: label, Names: names, Annotations: &engine.Annotations{IDs: names}}
	if carried != nil {
		side.Annotations.IDs, side.Annotations.Fields = carried.IDs, carried.Fields
	}
	return side
}

// NamesOf returns the names of the features at the given indices.
func (s *Side) NamesOf(features []int32) []string { return naming.Pick(s.Names, features) }

// Enrichment returns the sets over-represented among the features, the most significant first.
func (s *Side) Enrichment(features []int32) []enrich.Hit {
	if s.Library == nil {
		return nil
	}
	return enrich.Significant(s.Library.Test(features), EnrichmentFDR)
}

// AllSets returns every set of the side's library, with its measured members.
func (s *Side) AllSets() []enrich.Hit {
	if s.Library == nil {
		return nil
	}
	all := make([]int32, len(s.Names))
	for i := range all {
		all[i] = int32(i)
	}
	return s.Library.Test(all)
}

// Holds reports whether the features at the given indices have the given names.
func (s *Side) Holds(features []int32, names []string) bool {
	return slices.EqualFunc(features, names, func(i int32, name string) bool {
		return i >= 0 && int(i) < len(s.Names) && s.Names[i] == name
	})
}
