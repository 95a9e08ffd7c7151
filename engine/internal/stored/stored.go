// Package stored reads the features of an [engine.View], whether it is dense or compact.
package stored

import (
	"biview/engine"
	"biview/engine/internal/adjusted"
	"biview/engine/internal/kernel"
)

// Compact returns nil for a dense view.
func Compact(v engine.View) *adjusted.View { return (*adjusted.View)(v.Compact) }

// View gives names to compact features.
func View(names []string, features *adjusted.View) engine.View {
	return engine.View{Features: names, Compact: (*engine.CompactValues)(features)}
}

// Source reads the features one at a time.
func Source(v engine.View) kernel.Source {
	return adjusted.Source(Compact(v), v.Values, len(v.Features))
}

// Vectors lists some features, which the caller must not change. Those of a compact view are expanded into new memory.
func Vectors(v engine.View, features []int32) kernel.Vectors {
	if compact := Compact(v); compact != nil {
		return compact.Vectors(features)
	}
	return kernel.Select(v.Values, len(v.Values)/max(1, len(v.Features)), features)
}

// Bytes is the memory that the view's values take.
func Bytes(v engine.View) int64 {
	if compact := Compact(v); compact != nil {
		return compact.Bytes()
	}
	return 8 * int64(len(v.Values))
}
