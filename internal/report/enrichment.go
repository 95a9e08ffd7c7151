package report

import (
	"fmt"
	"strconv"
	"strings"

	"biview/internal/output"
	"biview/internal/pipeline"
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

// enrichedSets tests some features of a side for enrichment.
func enrichedSets(side *pipeline.Side, features []int32) []EnrichedSet {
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
	name := sets[0].Set
	if _, err := strconv.ParseFloat(name, 64); err == nil {
		// A bare number, such as a chromosome's, needs the name of its column.
		name = strings.TrimSpace(sets[0].Description + " " + name)
	}
	return fmt.Sprintf("%s (log10 q %.1f)", name, sets[0].Log10Q)
}

func topSetCell(sets []EnrichedSet) output.Cell {
	if len(sets) == 0 {
		return output.Cell{}
	}
	return output.Text(sets[0].Set)
}

// enrichmentColumns follow the columns that say which item and side was tested.
var enrichmentColumns = []string{"set", "description", "overlap", "set_size", "fold", "log10_p", "log10_q", "members"}

// cells fills the enrichmentColumns.
func (s EnrichedSet) cells() []output.Cell {
	return []output.Cell{
		output.Text(s.Set), output.Text(s.Description), output.Int(len(s.Members)), output.Int(s.Size),
		output.Number(s.Fold), output.Number(s.Log10P), output.Number(s.Log10Q), output.Text(strings.Join(s.Members, ", ")),
	}
}
