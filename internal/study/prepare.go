package study

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"biview/engine"
	"biview/internal/base/memory"
	"biview/internal/study/param"
	"biview/loaders"
	"biview/sample"
)

const (
	// smallData is the most cells for which spare copies are worth their memory.
	smallData = 16 << 20
	// compactFrom is the fewest cells of a table that is held compactly. Smaller ones are quicker dense.
	compactFrom = 8 << 20
	// keptDatasets is how many small datasets are kept for a return to earlier settings.
	keptDatasets = 3
)

var builtin = sync.OnceValue(sample.Builtin)

// preparedKey is the part of the settings that a dataset and its report depend on.
type preparedKey struct {
	data    DataKey
	samples string
}

// prepared is a dataset with what has been computed from it.
type prepared struct {
	data   *engine.Dataset
	report *engine.Report
	files  []File
	caches Caches
}

func (d *prepared) small(budget *Budget) bool {
	return (len(d.data.X.Features)+len(d.data.Y.Features))*len(d.data.Samples) <= budget.spareCells()
}

func (l *loading) loadViews(ctx context.Context, progress engine.Progress) error {
	in := l.inputs
	in.Simulated = l.settings.Input.X == ""
	d, err := l.prepared.Remember(preparedKey{in.key.data, in.key.annotation.Samples}, func() (*prepared, error) {
		l.prepared.Forget(func(d *prepared) bool { return !d.small(l.budget) })
		l.latest = nil
		return l.prepare(ctx, progress)
	})
	if err != nil {
		return err
	}
	in.Data, in.Report, in.Files, in.DataCaches = d.data, d.report, slices.Clone(d.files), &d.caches
	labelX, labelY := labels(in.Report.X.Source, in.Report.Y.Source)
	in.X = newSide(labelX, in.Data.X.Features, in.Report.X.Annotations)
	in.Y = newSide(labelY, in.Data.Y.Features, in.Report.Y.Annotations)
	in.Warnings = slices.Clone(in.Report.Warnings)
	l.note(in.Report.Notices...)
	return nil
}

// labels are the files' names without their folders and extensions, if those tell them apart.
func labels(sourceX, sourceY string) (x, y string) {
	x, y = label(sourceX), label(sourceY)
	if x == y || x == "-" || y == "-" || filepath.Base(filepath.Dir(sourceX)) == "fd" || filepath.Base(filepath.Dir(sourceY)) == "fd" {
		return "X", "Y"
	}
	return x, y
}

func label(source string) string {
	name := filepath.Base(withoutCompression(source))
	return strings.TrimSuffix(name, filepath.Ext(name))
}

func (l *loading) prepare(ctx context.Context, progress engine.Progress) (*prepared, error) {
	x, y, err := l.readViews(ctx, progress.Span(0, 0.8))
	if err != nil {
		return nil, err
	}
	options, err := l.prepareOptions(ctx, x, y)
	if err != nil {
		return nil, err
	}
	cells, dense := len(x.Rows)*len(x.Columns), len(x.Values)
	if y != nil {
		cells, dense = cells+len(y.Rows)*len(y.Columns), dense+len(y.Values)
	}
	if options.ReuseTables = l.canGiveUpTables(cells); options.ReuseTables {
		delete(l.files, fileKey{"x", l.settings.Input.X, l.settings.Reading})
		delete(l.files, fileKey{"y", l.settings.Input.Y, l.settings.Reading})
	}
	if cells > smallData {
		// By default garbage may grow as large as the data, and the readers'
		// buffers would stay resident under the search's own.
		if os.Getenv("GOGC") == "" {
			debug.SetGCPercent(10)
		}
		defer debug.FreeOSMemory()
	}
	if err := checkRoom(dense, options.ReuseTables); err != nil {
		return nil, err
	}
	data, report, err := engine.Prepare(ctx, x, y, options, progress.Span(0.8, 1))
	if report != nil {
		// What reading the files warned of stays with the dataset.
		report.Warnings = slices.Concat(l.inputs.Warnings, report.Warnings)
	}
	if l.inputs.Report = report; err != nil {
		return nil, err
	}
	return &prepared{caches: Caches{budget: l.budget}, data: data, report: report, files: l.inputs.Files}, nil
}

// checkRoom refuses tables that have fitted in memory, but leave none for the 16-bit copy that every correlation needs.
func checkRoom(cells int, inPlace bool) error {
	bytes := 2.0
	if !inPlace {
		bytes += 8
	}
	return memory.Check("beyond the tables themselves, the analysis", bytes*float64(cells), "keep fewer features, or allow more memory")
}

// canGiveUpTables reports whether the tables as read are not worth keeping.
func (l *loading) canGiveUpTables(cells int) bool {
	if l.inputs.Simulated {
		return false
	}
	return !l.options.Interactive || cells > l.budget.spareCells() && rereadable(l.settings.Input.X) && rereadable(l.settings.Input.Y)
}

// readViews returns a nil y when the settings name only X.
func (l *loading) readViews(ctx context.Context, progress engine.Progress) (x, y *engine.Table, err error) {
	paths := l.settings.Input
	if l.inputs.Simulated {
		return builtin().X, builtin().Y, nil
	}
	requests := [2]request{{role: "x", path: paths.X, progress: progress.Span(0, 0.5)}, {role: "y", path: paths.Y, progress: progress.Span(0.5, 1)}}
	l.readAhead(ctx, requests)
	x, err = read(ctx, l, requests[0], loaders.ReadTable)
	if err == nil && paths.Y != "" {
		y, err = read(ctx, l, requests[1], loaders.ReadTable)
	}
	return x, y, err
}

func (l *loading) prepareOptions(ctx context.Context, x, y *engine.Table) (engine.PrepareOptions, error) {
	s := l.settings.Preparation
	axes := map[string]engine.Axis{"rows": engine.InRows, "columns": engine.InColumns}
	options := engine.PrepareOptions{
		SamplesInX: axes[s.SamplesIn.X], SamplesInY: axes[s.SamplesIn.Y], ByPosition: s.ByPosition,
		MaxMissing: s.MaxMissing, MinVarying: s.MinVarying, TransformX: s.Transform.X, TransformY: s.Transform.Y,
		Adjust: s.Adjust.Items(), Categorical: s.Categorical.Items(), RemovePCs: s.RemovePCs, PCsFromX: s.PCsFrom == "x",
		AdjustDepth: s.AdjustDepth, Subject: s.Subject, Time: s.Time,
	}
	if s.MaxMissing == 0 {
		options.MaxMissing = -1
	}
	if l.inputs.Simulated {
		options.SampleAnnotations = builtin().Samples
	}
	known := possibleSamples(x, y)
	var err error
	if s.IDMap != "" {
		options.IDMap, err = l.readIDMap(ctx, request{role: param.IDMap.Name, path: s.IDMap, knownIDs: known})
	}
	if s.Covariates != "" && err == nil {
		options.Covariates, err = read(ctx, l, request{role: param.Covariates.Name, path: s.Covariates, knownIDs: known}, loaders.ReadAnnotations)
	}
	if path := l.settings.Annotation.Samples; path != "" && err == nil {
		options.SampleAnnotations, err = read(ctx, l, request{role: param.Samples.Name, path: path, knownIDs: known}, loaders.ReadAnnotations)
	}
	if s.Kinship != "" && err == nil {
		options.Kinship, err = read(ctx, l, request{role: param.Kinship.Name, path: s.Kinship, knownIDs: known}, loaders.ReadKinship)
	}
	if err == nil {
		options.DropSamples, err = l.samplesToDrop(ctx, known)
	}
	return options, err
}

// possibleSamples lists the names on every axis that might be the samples'.
func possibleSamples(tables ...*engine.Table) []string {
	var ids []string
	for _, t := range tables {
		if t != nil && t.SamplesIn != engine.InColumns {
			ids = append(ids, t.Rows...)
		}
		if t != nil && t.SamplesIn != engine.InRows {
			ids = append(ids, t.Columns...)
		}
	}
	return ids
}

func (l *loading) readIDMap(ctx context.Context, r request) (map[string]string, error) {
	pairs, err := readList(ctx, l, r, loaders.ReadIDMap)
	if err != nil {
		return nil, err
	}
	idMap := make(map[string]string, len(pairs))
	for _, pair := range pairs {
		if earlier, seen := idMap[pair[0]]; seen && earlier != pair[1] {
			return nil, fmt.Errorf("%s: %q corresponds to both %q and %q; keep one of them", r.path, pair[0], earlier, pair[1])
		}
		idMap[pair[0]] = pair[1]
	}
	return idMap, nil
}
