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
	Page func(context.Context, io.Writer) error
	// Annex holds more sets, graphs and figures, to be written under its own Name.
	Annex *Bundle
	// Files are written as they are, whatever the Formats.
	Files []File
}

// File is a file of a [Bundle].
type File struct {
	// Name is the path within the export's folder, with forward slashes.
	Name  string
	Write func(io.Writer) error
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
	drafts, errs := make([]*draft, len(files), len(files)+1), make([]error, len(files))
	defer func() {
		for _, d := range drafts {
			if d != nil {
				d.discard()
			}
		}
	}()
	done := parallel.Counter(len(files), progress)
	cancelled := parallel.For(ctx, len(files), func(i int) {
		drafts[i], errs[i] = newDraft(filepath.Join(dir, files[i].Name), func(w io.Writer) error {
			return files[i].Write(cancellable{ctx, w})
		})
		done()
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
	return b.publish(dir, drafts, replace)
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

func (b *Bundle) formatted(ctx context.Context) []File {
	var files []File
	add := func(wanted bool, stem string, format Format, write func(io.Writer) error) {
		if wanted && (len(b.Formats) == 0 || slices.Contains(b.Formats, format)) {
			files = append(files, File{stem + "." + string(format), write})
		}
	}
	for _, table := range b.Tables {
		add(true, table.Name, TSV, table.WriteTSV)
	}
	add(len(b.Tables) > 0, b.Name, XLSX, func(w io.Writer) error { return writeXLSX(ctx, w, b.Tables, b.Provenance) })
	add(b.JSON != nil, b.Name, JSON, func(w io.Writer) error { return writeJSONWith(w, b.JSON, b.Provenance) })
	add(len(b.Sets) > 0, b.Name, GMT, func(w io.Writer) error { return writeGMT(w, b.Sets) })
	add(len(b.Graphs) > 0, b.Name, GraphML, func(w io.Writer) error { return writeGraphML(w, b.drawing()) })
	add(len(b.Graphs) > 0, b.Name, CYJS, func(w io.Writer) error { return writeCYJS(w, b.drawing()) })
	add(b.Page != nil, b.Name, HTML, func(w io.Writer) error { return b.Page(ctx, w) })
	for _, named := range b.Figures {
		for _, format := range FigureFormats {
			add(true, "figures/"+named.Name, format, func(w io.Writer) error { return named.Write(ctx, w, format, b.Provenance) })
		}
	}
	if b.Annex != nil {
		annex := *b.Annex
		annex.Provenance, annex.Formats = b.Provenance, b.Formats
		files = append(files, annex.formatted(ctx)...)
	}
	return files
}

func namesOf(files []File) []string {
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = file.Name
	}
	return names
}

// cancellable fails every write once its context has ended.
type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}
