package engine_test

import (
	"math"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/engine/blockmodel"
	"biview/engine/cocommunity"
	"biview/engine/enrich"
	"biview/engine/replicate"
)

func handBuiltTable() *engine.Table {
	t := &engine.Table{Source: "t", Rows: strings.Fields("a b c d e f g h"), Columns: []string{"u", "v"}, SamplesIn: engine.InRows}
	for i := range 16 {
		t.Values = append(t.Values, math.Sin(float64(i*i)))
	}
	return t
}

func smallDataset(t *testing.T) *engine.Dataset {
	d, _, err := engine.Prepare(t.Context(), handBuiltTable(), handBuiltTable(), engine.PrepareOptions{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func errorOf[T any](_ T, err error) error { return err }

var firstPair = bimodule.Bimodule{X: []int32{0}, Y: []int32{0}}

// analyse gives d to every call that takes a Dataset and returns an error.
func analyse(t *testing.T, d *engine.Dataset) map[string]error {
	ctx, o, alphas := t.Context(), bimodule.Options{Alpha: 0.05}, []float64{0.01}
	return map[string]error{
		"SignificantPairs": errorOf(engine.SignificantPairs(ctx, d, engine.PairOptions{Alpha: 0.05}, nil)),
		"Search":           errorOf(bimodule.Search(ctx, d, o, nil)),
		"Shuffle":          errorOf(bimodule.Shuffle(ctx, d, o, 0, nil)),
		"EdgeErrors":       errorOf(bimodule.EdgeErrors(ctx, d, o, alphas, 0, nil)),
		"Stability":        errorOf(bimodule.NewSearcher(d, 0).Stability(ctx, o, []bimodule.Bimodule{firstPair}, alphas)),
		"Parts":            errorOf(bimodule.Parts(ctx, d, bimodule.Bimodule{X: []int32{0, 1}, Y: []int32{0, 1}}, o)),
		"replicate":        errorOf(replicate.Test(ctx, d, nil, nil)),
		"Correlations":     errorOf(blockmodel.Correlations(d, nil, nil, nil)),
	}
}

func TestMalformedDatasetsGiveErrors(t *testing.T) {
	for want, spoil := range map[string]func(*engine.Dataset){
		"view X has 15 values":      func(d *engine.Dataset) { d.X.Values = d.X.Values[1:] },
		"for 0 features":            func(d *engine.Dataset) { d.Y.Features = nil },
		"and 7 samples":             func(d *engine.Dataset) { d.Samples = d.Samples[1:] },
		"degrees of freedom":        func(d *engine.Dataset) { *d = engine.Dataset{} },
		"Removed has 3 values":      func(d *engine.Dataset) { d.Removed[0] = d.Removed[0][:3] },
		"Removed is NaN":            func(d *engine.Dataset) { d.Removed[0][1] = math.NaN() },
		`"v" of Y is NaN`:           func(d *engine.Dataset) { d.Y.Values[9] = math.NaN() },
		`"u" of X is -Inf`:          func(d *engine.Dataset) { d.X.Values[0] = math.Inf(-1) },
		`"u" of X has length 1e+09`: func(d *engine.Dataset) { d.X.Values[0] = 1e9 },
	} {
		d := smallDataset(t)
		spoil(d)
		for call, err := range analyse(t, d) {
			if call == "Correlations" && strings.Contains(want, "length") {
				continue // It scales the features itself.
			}
			if err == nil || call != "Parts" && !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %q", call, err, want)
			}
		}
		// These return no error, and must only not panic.
		bimodule.Edges(d, firstPair)
		bimodule.Scores(d, firstPair)
		replicate.Fix(d, firstPair)
		d.Whiten(make([]float64, 8), nil)
	}
	for call, err := range analyse(t, nil) {
		if err == nil {
			t.Errorf("%s accepts nil", call)
		}
	}
}

func TestOtherMalformedInputsGiveErrors(t *testing.T) {
	ctx, d := t.Context(), smallDataset(t)
	prepare := func(x *engine.Table, o engine.PrepareOptions) error {
		_, _, err := engine.Prepare(ctx, x, handBuiltTable(), o, nil)
		return err
	}
	ragged := &engine.Annotations{IDs: d.Samples, Fields: []engine.Field{{Name: "age", Values: []string{"1"}}}}
	annotated := handBuiltTable()
	annotated.RowAnnotations = ragged
	network := func(e engine.Edge) *engine.Network {
		return &engine.Network{X: []string{"a"}, Y: []string{"b"}, Edges: []engine.Edge{e}}
	}
	fit := func(tensor *engine.Tensor) error {
		return errorOf(blockmodel.Fit(ctx, tensor, blockmodel.Options{K: []int{1, 1}}, nil))
	}
	ways := []engine.Way{{Levels: []string{"a"}}, {Levels: []string{"b", "c"}}}
	short := &engine.Tensor{Ways: ways, Index: []int32{0}, Values: []float64{1, 2}}
	stray := bimodule.Bimodule{X: []int32{0}, Y: []int32{2}}
	for input, err := range map[string]error{
		"nil table":            prepare(nil, engine.PrepareOptions{}),
		"table's annotations":  prepare(annotated, engine.PrepareOptions{}),
		"covariates":           prepare(handBuiltTable(), engine.PrepareOptions{Covariates: ragged}),
		"sample annotations":   prepare(handBuiltTable(), engine.PrepareOptions{SampleAnnotations: ragged}),
		"NaN option":           prepare(handBuiltTable(), engine.PrepareOptions{MaxMissing: math.NaN()}),
		"annotations to align": errorOf(ragged.Align(d.Samples)),
		"local features":       errorOf(engine.SignificantPairs(ctx, d, engine.PairOptions{Alpha: 0.05, Local: func(int32) []int32 { return []int32{2} }}, nil)),
		"bimodule":             errorOf(bimodule.NewSearcher(d, 0).Stability(ctx, bimodule.Options{Alpha: 0.05}, []bimodule.Bimodule{stray}, []float64{0.1})),
		"features":             errorOf(blockmodel.Correlations(d, []int32{-1}, nil, nil)),
		"stratum":              errorOf(blockmodel.Correlations(d, nil, nil, []blockmodel.Stratum{{Samples: []int{0, 1, 2, 8}}})),
		"nil network":          errorOf(cocommunity.NewFinder(nil, cocommunity.Setup{})),
		"stray edge":           errorOf(cocommunity.NewFinder(network(engine.Edge{X: 1, Weight: 1}), cocommunity.Setup{})),
		"NaN weight":           errorOf(cocommunity.NewFinder(network(engine.Edge{Weight: math.NaN()}), cocommunity.Setup{})),
		"nil tensor":           fit(nil),
		"short index":          fit(short),
		"selected levels":      fit(blockmodel.SelectLevels(short, 1, []int{0})),
		"NaN cell":             fit(&engine.Tensor{Ways: ways, Index: []int32{0, 0, 0, 1}, Values: []float64{1, math.NaN()}}),
		"tensor to choose for": errorOf(blockmodel.Choose(ctx, short, blockmodel.ChooseOptions{}, nil)),
	} {
		if err == nil {
			t.Errorf("no error for the %s", input)
		}
	}
	score, _ := bimodule.Scores(d, stray)
	if len(score)+len(replicate.Fix(d, stray).X)+len(bimodule.Edges(d, stray))+len(enrich.New(d.X.Features, nil).Test(stray.Y)) > 0 {
		t.Error("a feature that does not exist gave a result")
	}
}

func TestLibraryLeavesTheGarbageCollectorAlone(t *testing.T) {
	settings := func() []uint64 {
		samples := []metrics.Sample{{Name: "/gc/gogc:percent"}, {Name: "/gc/gomemlimit:bytes"}}
		metrics.Read(samples)
		return []uint64{samples[0].Value.Uint64(), samples[1].Value.Uint64()}
	}
	before := settings()
	for call, err := range analyse(t, smallDataset(t)) {
		if err != nil {
			t.Errorf("%s: %v", call, err)
		}
	}
	if after := settings(); !slices.Equal(before, after) {
		t.Errorf("the settings went from %v to %v", before, after)
	}
}
