package engine

import (
	"context"
	"fmt"
	"slices"

	"biview/engine/internal/adjusted"
	"biview/internal/base/memory"
	"biview/internal/base/packed"
)

// loadCompact is load for a compact table.
func (v *workingView) loadCompact(ctx context.Context, reuse bool) error {
	if v.packed = v.table.packed(); reuse {
		v.table.Compact = nil
	}
	if v.axis == InRows {
		v.packed = v.packed.Pick(v.samples, nil).Transposed()
	} else {
		v.packed = v.packed.Pick(nil, v.samples)
	}
	v.features = make([]featureSummary, v.report.Features)
	return v.eachFeature(ctx, func(i int, scratch *scratch) { v.features[i] = v.tally(i, scratch).summarise() })
}

func (v *workingView) cells() int { return len(v.samples) * len(v.features) }

func (v *workingView) nonZeros() int {
	count := v.cells()
	for _, f := range v.features {
		count -= int(f.zeros)
	}
	return count
}

// denseCause names an option whose results cannot be held in the view's compact form, or is empty.
func (p *preparation) denseCause(v *workingView) string {
	_, coded := v.packed.(*packed.Codes)
	hasGaps := slices.ContainsFunc(v.features, func(f featureSummary) bool { return f.missing > 0 })
	switch {
	case p.options.AdjustDepth && !v.unweighted:
		return "--adjust-depth"
	case p.report.Design != nil:
		return "--subject, --time or --kinship"
	case v.transform == CLR && hasGaps, coded && (v.transform == TMM || v.transform == MedianRatio):
		return "--transform " + string(v.transform)
	}
	return ""
}

// suitOptions gives a compact view a form that can hold what the options make of it.
func (p *preparation) suitOptions(ctx context.Context, v *workingView) error {
	if v.packed == nil {
		return nil
	}
	n, cells, nonZeros := len(v.samples), v.cells(), v.nonZeros()
	_, coded := v.packed.(*packed.Codes)
	if bySize := v.transform == TMM || v.transform == MedianRatio || v.unweighted; coded && bySize && packed.MaybeSparse(nonZeros, cells) {
		v.packed = packed.ToSparse(v.packed, nonZeros)
	}
	cause := p.denseCause(v)
	if cause == "" {
		return nil
	}
	// The search needs a 16-bit copy too.
	const bytesEach = 8 + 2
	work := fmt.Sprintf("%s: with %s every value is held in full, which", v.table.Source, cause)
	if err := memory.Check(work, bytesEach*float64(cells), "leave that out, keep fewer features or samples, or allow more memory"); err != nil {
		return err
	}
	m := v.packed
	v.values, v.stride, v.packed = memory.Block[float64](cells), n, nil
	return packed.Expand(ctx, v.values, m)
}

// newCompactCleaner returns a function that transforms and fills one feature, and standardises it.
func (v *workingView) newCompactCleaner(transform transformer, removed [][]float64) func(i int, t tally, scratch *scratch) status {
	var raw adjusted.Raw
	var store func(i int, t tally, scratch *scratch)
	switch m := v.packed.(type) {
	case *packed.Codes:
		raw, store = v.newCoded(m, transform)
	case *packed.Sparse:
		raw, store = v.newSparse(m, transform)
	}
	v.builder = adjusted.NewBuilder(raw, v.centres)
	v.builder.NextRound(removed)
	return func(i int, t tally, scratch *scratch) status {
		store(i, t, scratch)
		return statusAfter(v.builder.Standardise(i, scratch.values))
	}
}

func (v *workingView) newCoded(m *packed.Codes, transform transformer) (adjusted.Raw, func(int, tally, *scratch)) {
	raw := &adjusted.Coded{Matrix: m, Most: int(v.report.Distribution.Max), Fill: make([]float64, len(v.features))}
	if v.transform != NoTransform {
		raw.Levels = make([][]float64, len(v.features))
	}
	return raw, func(i int, t tally, scratch *scratch) {
		levels := &packed.Whole
		if raw.Levels != nil {
			levels = &packed.Levels{packed.Missing: packed.Whole[packed.Missing]}
			codes := slices.DeleteFunc(slices.Clone(t.values), missing)
			transform(t, scratch)
			for k, code := range codes {
				levels[int(code)] = t.values[k]
			}
			raw.Levels[i] = slices.Clone(levels[:int(v.features[i].most)+1])
		}
		if v.features[i].missing > 0 {
			m.LookUp(scratch.values, i, levels)
			raw.Fill[i] = observedMean(scratch.values)
		}
	}
}

func (v *workingView) newSparse(m *packed.Sparse, transform transformer) (adjusted.Raw, func(int, tally, *scratch)) {
	raw := &adjusted.Sparse{Matrix: m, Background: make([]float64, len(v.features))}
	if v.transform == NoTransform && v.sizes == nil && v.report.Distribution.Missing == 0 {
		return raw, func(int, tally, *scratch) {}
	}
	raw.Matrix = &packed.Sparse{Width: m.Width, Starts: m.Starts, Columns: m.Columns, Values: memory.Block[float64](len(m.Values))}
	return raw, func(i int, t tally, scratch *scratch) {
		transform(t, scratch)
		if gaps := int(v.features[i].missing); gaps > 0 {
			t.fill(m.Width - gaps)
		}
		if _, values := raw.Matrix.Entries(i); copy(values, t.values) < len(t.values) {
			raw.Background[i] = t.values[len(values)]
		}
	}
}
