// Package output writes results in the formats that other programs read. It
// knows the formats and nothing of the methods.
//
// Files are written whole or not at all, never replace others unasked, and are
// the same bytes for the same results.
package output

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"

	"biview/engine"
	"biview/internal/base/parallel"
	"biview/internal/output/figure"
)

// Bundle is one export: results that are written together into a folder.
// Nothing is drawn or formatted before [Bundle.Write].
type Bundle struct {
	// Name, such as "bimodules", names the files that hold the whole export.
	Name       string
	Provenance Provenance
	// OtherInputs are files that must not be written over, besides those of the Provenance.
	OtherInputs []Input
	// Formats limits what is written. Empty means all.
	Formats []Format

	// Tables become one TSV file each, and the sheets of NAME.xlsx.
	Tables []Table
	// JSON is a struct for NAME.json, to which the provenance is added.
	JSON any
	// Sets become NAME.gmt.
	Sets []engine.FeatureSet
	// Graphs stand side by side in NAME.graphml and NAME.cyjs.
	Graphs []figure.Graph
	// Figures become files in the folder "figures".
	Figures []NamedFigure
	// Page writes NAME.html.
	Page func(context.Context, io.Writer, engine.Progress) error
	// Annex holds more sets, graphs and figures, to be written under its own Name.
	Annex *Bundle
	// Files are written as they are, whatever the Formats.
	Files []File

	// Announce, if set, is told what is about to be written.
	Announce func(Forecast)
}

// File is a file of a [Bundle].
type File struct {
	// Name is the path within the export's folder, with forward slashes.
	Name  string
	Write func(io.Writer) error
	// Size, if set, is an estimate of its bytes.
	Size int64

	// measure, if set, finds the Size.
	measure func() int64
	// writeReporting takes the place of Write where the bytes do not show the progress.
	writeReporting func(io.Writer, engine.Progress) error
}

// Names lists the files that the bundle writes.
func (b *Bundle) Names() []string {
	return append(namesOf(append(b.formatted(context.Background()), b.Files...)), manifestName(b.Name))
}

// Write writes the bundle into dir, which it makes if need be. No file is put in
// place until all are complete. With replace, it also removes what an earlier
// export of the same name wrote there and this one does not, lest that be taken
// for part of it. Without, it returns an [*ExistsError] rather than change a file.
// An input is never replaced or removed.
func (b *Bundle) Write(ctx context.Context, dir string, replace bool, progress engine.Progress) error {
	if err := b.spareInputs(inFolder(dir, b.Names())...); err != nil {
		return err
	}
	formatted := b.formatted(ctx)
	files := slices.Concat(formatted, b.Files)
	if err := b.announce(ctx, files, manifestFiles); err != nil {
		return err
	}
	drafts, errs := make([]*draft, len(files), len(files)+1), make([]error, len(files))
	defer func() {
		for _, d := range drafts {
			if d != nil {
				d.discard()
			}
		}
	}()
	// The longest start first, so that the cores end together.
	order, reports := make([]int, len(files)), shares(files, progress)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(files[j].cost(), files[i].cost()) })
	cancelled := parallel.For(ctx, len(files), func(turn int) {
		i := order[turn]
		drafts[i], errs[i] = newDraft(filepath.Join(dir, files[i].Name), func(w io.Writer) error { return files[i].writeWatched(ctx, w, reports[i]) })
		reports[i](1)
	})
	if err := cmp.Or(cancelled, cmp.Or(errs...)); err != nil {
		return err
	}
	// The manifest comes last, so that its presence shows a finished export.
	last, err := b.draftManifest(dir, formatted, drafts)
	if err != nil {
		return err
	}
	drafts = append(drafts, last)
	progress.Report(1)
	return b.publish(dir, drafts, replace)
}

// announce sets the files' sizes, and passes them on.
func (b *Bundle) announce(ctx context.Context, files []File, others int) error {
	expected, err := forecast(ctx, files, others)
	if err == nil && b.Announce != nil {
		b.Announce(expected)
	}
	return err
}

func (b *Bundle) publish(dir string, drafts []*draft, replace bool) error {
	var outdated []string
	if replace {
		outdated = b.outdated(dir)
	} else if paths := clashing(drafts); paths != nil {
		return &ExistsError{paths}
	}
	folders := map[string]bool{}
	for _, d := range drafts {
		if err := d.publish(replace); err != nil {
			return err
		}
		folders[filepath.Dir(d.path)] = true
	}
	for folder := range folders {
		syncFolder(folder)
	}
	for _, path := range outdated {
		if err := os.Remove(path); err != nil {
			return err
		}
		if folder := filepath.Dir(path); folder != filepath.Clean(dir) {
			_ = os.Remove(folder) // It fails, as it should, until the folder is empty.
		}
	}
	return nil
}

func clashing(drafts []*draft) []string {
	var paths []string
	for _, d := range drafts {
		if d.clashes() {
			paths = append(paths, d.path)
		}
	}
	return paths
}
