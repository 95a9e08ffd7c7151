package method

import (
	"fmt"
	"strconv"
	"strings"

	"biview/internal/output"
	"biview/internal/study"
)

// EnrichedSet is a set that is over-represented in a finding.
type EnrichedSet struct {
	Set         string   `json:"set"`
	Description string   `json:"description"`
	Members     []string `json:"members"`
	Size        int      `json:"size"`
	Fold        float64  `json:"fold"`
	Log10P      float64  `json:"log10_p"`
	Log10Q      float64  `json:"log10_q"`
}

// EnrichedSets tests some features of a side, which may be nil, for enrichment.
func EnrichedSets(side *study.Side, features []int32) []EnrichedSet {
	if side == nil {
		return nil
	}
	var sets []EnrichedSet
	for _, hit := range side.Enrichment(features) {
		sets = append(sets, EnrichedSet{hit.Set, hit.Description, side.NamesOf(hit.Members), hit.Size, hit.Fold, hit.Log10P, hit.Log10Q})
	}
	return sets
}

func topSet(sets []EnrichedSet) string {
	if len(sets) == 0 {
		return ""
	}
	return fmt.Sprintf("%s (log10 q %.1f)", sets[0].name(), sets[0].Log10Q)
}

func (s EnrichedSet) name() string {
	if _, err := strconv.ParseFloat(s.Set, 64); err == nil {
		// A bare number, such as a chromosome's, needs the name of its column.
		return strings.TrimSpace(s.Description + " " + s.Set)
	}
	return s.Set
}

// TopSet is the name of the most significant set, if there is one.
func TopSet(sets []EnrichedSet) output.Cell {
	if len(sets) == 0 {
		return output.Cell{}
	}
	return output.Text(sets[0].Set)
}

// Enrichment is that of a module's members in X and in Y.
type Enrichment [2][]EnrichedSet

// Any reports whether either side is enriched for a set.
func (e Enrichment) Any() bool { return e[0] != nil || e[1] != nil }

// Top names the most significant set of either side, or is empty.
func (e Enrichment) Top() string {
	switch {
	case !e.Any():
		return ""
	case e[0] == nil || e[1] != nil && e[1][0].Log10Q < e[0][0].Log10Q:
		return e[1][0].name()
	}
	return e[0][0].name()
}

// TopSetColumns give each side's leading set in tables, and all of its sets in JSON.
func TopSetColumns[R any](of func(R) Enrichment) (columns output.Columns[R]) {
	for side, name := range SideNames {
		columns = append(columns, output.Column[R]{
			Name: name + "_top_set", Only: output.InTables, Title: strings.ToUpper(name) + " enriched for",
			Value: func(row R) output.Cell { return TopSet(of(row)[side]) }, Text: func(row R) string { return topSet(of(row)[side]) },
		}, output.Column[R]{Name: name + "_enrichment", Only: output.InJSON, Nested: func(row R) any { return output.OrAbsent(of(row)[side]) }})
	}
	return columns
}

// EnrichmentColumns follow the columns that say what was tested.
var EnrichmentColumns = output.Columns[EnrichedSet]{
	{Name: "set", Value: func(s EnrichedSet) output.Cell { return output.Text(s.Set) }},
	{Name: "description", Value: func(s EnrichedSet) output.Cell { return output.Text(s.Description) }},
	{Name: "overlap", Value: func(s EnrichedSet) output.Cell { return output.Int(len(s.Members)) }},
	{Name: "set_size", Value: func(s EnrichedSet) output.Cell { return output.Int(s.Size) }},
	{Name: "fold", Value: func(s EnrichedSet) output.Cell { return output.Number(s.Fold) }},
	{Name: "log10_p", Value: func(s EnrichedSet) output.Cell { return output.Number(s.Log10P) }},
	{Name: "log10_q", Value: func(s EnrichedSet) output.Cell { return output.Number(s.Log10Q) }},
	{Name: "members", Value: func(s EnrichedSet) output.Cell { return output.Text(strings.Join(s.Members, ", ")) }},
}

// EnrichmentTable has a row for each set that a side of an item is enriched for.
func EnrichmentTable[E Entry](name, noun string, entries []E, of func(E) Enrichment) output.Table {
	type hit struct {
		side string
		set  EnrichedSet
	}
	columns := append(output.Columns[hit]{{Name: "side", Value: func(h hit) output.Cell { return output.Text(h.side) }}},
		output.Through(EnrichmentColumns, func(h hit) EnrichedSet { return h.set })...)
	return output.Flatten(name, entries, KeyColumn[E](noun), func(e E) (hits []hit) {
		for side, sets := range of(e) {
			for _, set := range sets {
				hits = append(hits, hit{SideNames[side], set})
			}
		}
		return hits
	}, columns)
}
