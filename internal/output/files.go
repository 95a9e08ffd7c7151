package output

import (
	"context"
	"io"
	"slices"
	"sync"

	"biview/engine"
)

// formatted lists the bundle's files in its Formats. It reads no results.
func (b *Bundle) formatted(ctx context.Context) []File {
	var files []File
	add := func(wanted bool, stem string, format Format, file File) {
		if wanted && b.wants(format) {
			file.Name, file.Size = stem+"."+string(format), usualSizes[format]
			files = append(files, file)
		}
	}
	sizes := make([]func() tableSize, len(b.Tables))
	for i, table := range b.Tables {
		sizes[i] = sync.OnceValue(func() tableSize { return table.measure(ctx) })
		add(true, table.Name, TSV, File{Write: table.WriteTSV, measure: func() int64 { return sizes[i]().tsv }})
	}
	add(len(b.Tables) > 0, b.Name, XLSX, b.workbook(ctx, sizes))
	add(b.JSON != nil, b.Name, JSON, File{
		Write: func(w io.Writer) error { return writeJSONWith(w, b.JSON, b.Provenance) }, measure: func() int64 { return measureJSON(b.JSON) },
	})
	add(len(b.Sets) > 0, b.Name, GMT, File{
		Write: func(w io.Writer) error { return writeGMT(w, b.Sets) }, measure: func() int64 { return measureSets(b.Sets) },
	})
	drawn := sync.OnceValue(func() *drawing { return b.drawing(ctx) })
	add(len(b.Graphs) > 0, b.Name, GraphML, File{
		Write: func(w io.Writer) error { return writeGraphML(w, drawn()) }, measure: func() int64 { return b.measureGraphs(appendGraphMLEdge, graphMLNodeBytes) },
	})
	add(len(b.Graphs) > 0, b.Name, CYJS, File{
		Write: func(w io.Writer) error { return writeCYJS(w, drawn()) }, measure: func() int64 { return b.measureGraphs(appendCYJSEdge, cyjsNodeBytes) },
	})
	add(b.Page != nil, b.Name, HTML, File{writeReporting: func(w io.Writer, progress engine.Progress) error { return b.Page(ctx, w, progress) }})
	figureFormats := slices.DeleteFunc(slices.Clone(FigureFormats), func(format Format) bool { return !b.wants(format) })
	for _, named := range b.Figures {
		named = named.shared(len(figureFormats))
		for _, format := range figureFormats {
			add(true, "figures/"+named.Name, format, File{Write: func(w io.Writer) error { return named.Write(ctx, w, format, b.Provenance) }})
		}
	}
	if b.Annex != nil {
		annex := *b.Annex
		annex.Provenance, annex.Formats = b.Provenance, b.Formats
		files = append(files, annex.formatted(ctx)...)
	}
	return files
}

func (b *Bundle) wants(format Format) bool {
	return len(b.Formats) == 0 || slices.Contains(b.Formats, format)
}

// workbook is the xlsx file, given the size of each table.
func (b *Bundle) workbook(ctx context.Context, sizes []func() tableSize) File {
	return File{
		measure: func() (bytes int64) {
			for _, size := range sizes {
				bytes += size().xlsx
			}
			return bytes
		},
		writeReporting: func(w io.Writer, progress engine.Progress) error {
			tables := slices.Clone(b.Tables)
			for i := range tables {
				tables[i].Length = sizes[i]().rows
			}
			return writeXLSX(ctx, w, tables, b.Provenance, progress)
		},
	}
}

func namesOf(files []File) []string {
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = file.Name
	}
	return names
}
