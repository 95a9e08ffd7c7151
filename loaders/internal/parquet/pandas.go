package parquet

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
)

// pandasFrame is what pandas says of the data frame that it wrote.
type pandasFrame struct {
	// IndexColumns holds the name of each stored level of the index, or an object for a range that is not stored.
	IndexColumns []json.RawMessage `json:"index_columns"`
	Columns      []struct {
		Field string `json:"field_name"`
		Type  string `json:"pandas_type"`
	} `json:"columns"`
}

// applyPandas moves a data frame's index, which is stored last, to the front, where pandas shows it.
func (f *File) applyPandas(metadata []keyValue) {
	var frame pandasFrame
	for _, entry := range metadata {
		if entry.Key == "pandas" {
			_ = json.Unmarshal([]byte(entry.Value), &frame) // What does not fit is only a hint that is lost.
		}
	}
	levels, categorical := make(map[string]int), make(map[string]bool)
	for i, encoded := range frame.IndexColumns {
		var name string
		if json.Unmarshal(encoded, &name) == nil {
			levels[name] = i - len(frame.IndexColumns)
		}
	}
	for _, c := range frame.Columns {
		categorical[c.Field] = c.Type == "categorical"
	}
	for _, c := range f.columns {
		c.categorical = categorical[c.name]
		// Programs that pass such a file on may keep the column and drop what pandas said of it.
		if _, known := levels[c.name]; !known && isUnnamedIndex(c.name) {
			levels[c.name] = -1
		}
	}
	slices.SortStableFunc(f.columns, func(a, b *column) int { return cmp.Compare(levels[a.name], levels[b.name]) })
	if first := f.columns[0]; isUnnamedIndex(first.name) {
		first.name = ""
	}
}

func isUnnamedIndex(name string) bool { return strings.HasPrefix(name, "__index_level_") }
