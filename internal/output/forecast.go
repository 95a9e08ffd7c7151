package output

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"biview/internal/base/memory"
	"biview/internal/base/naming"
	"biview/internal/base/parallel"
)

// Forecast is what an export will write, by format. The workspace and the manifest have the format "".
type Forecast map[Format]Amount

// Amount is some files and an estimate of their size.
type Amount struct {
	Files int
	Bytes int64
}

// largeExport is the size from which the user is told beforehand.
const largeExport = 20e6

// usualSizes stand for files that would have to be drawn to be measured.
var usualSizes = map[Format]int64{SVG: 50e3, PNG: 200e3, PDF: 50e3, HTML: 2e6}

// IsMeasured reports whether a [Forecast] of the format rests on the results, and not on a usual size.
func (f Format) IsMeasured() bool { return usualSizes[f] == 0 }

// Forecast estimates the export from the numbers of its rows and edges, and a sample of them.
func (b *Bundle) Forecast(ctx context.Context) (Forecast, error) {
	return forecast(ctx, slices.Concat(b.formatted(ctx), b.Files), manifestFiles)
}

// manifestFiles is how many files an export into a folder has besides its own.
const manifestFiles = 1

// forecast also sets each file's Size.
func forecast(ctx context.Context, files []File, others int) (Forecast, error) {
	err := parallel.For(ctx, len(files), func(i int) {
		if files[i].measure != nil {
			files[i].Size = files[i].measure()
		}
	})
	f := Forecast{"": {Files: others}}
	for _, file := range files {
		format := FormatOf(file.Name)
		f[format] = Amount{f[format].Files + 1, f[format].Bytes + file.Size}
	}
	return f, err
}

// Total sums up some formats and the workspace, or with none given everything.
func (f Forecast) Total(formats ...Format) (total Amount) {
	for format, amount := range f {
		if formats == nil || format == "" || slices.Contains(formats, format) {
			total = Amount{total.Files + amount.Files, total.Bytes + amount.Bytes}
		}
	}
	return total
}

// IsLarge reports whether the size is worth a word before the writing.
func (a Amount) IsLarge() bool { return a.Bytes >= largeExport }

// Size gives the bytes to two digits, since they are an estimate.
func (a Amount) Size() string {
	unit := int64(1)
	for a.Bytes >= 100*unit {
		unit *= 10
	}
	return memory.Describe((a.Bytes + unit/2) / unit * unit)
}

func (a Amount) String() string {
	return fmt.Sprintf("about %s in %s", a.Size(), naming.Counted(a.Files, "file"))
}

// Bulk names the formats that take a tenth or more, the largest first, as in "graphml 47 MB, tsv 16 MB".
func (f Forecast) Bulk() string {
	var sizes []string
	for _, format := range slices.SortedFunc(maps.Keys(f), func(a, b Format) int { return cmp.Or(cmp.Compare(f[b].Bytes, f[a].Bytes), cmp.Compare(a, b)) }) {
		if format != "" && 10*f[format].Bytes >= f.Total().Bytes {
			sizes = append(sizes, string(format)+" "+f[format].Size())
		}
	}
	return strings.Join(sizes, ", ")
}

// Leaner lists the formats without the bulky ones that only repeat the tables, or, where
// there are none, without the bulky tables too. It returns nil if that saves little.
func (f Forecast) Leaner() []Format {
	for _, spared := range []Format{TSV, ""} {
		var kept []Format
		for _, known := range Formats {
			if amount := f[known.Format]; amount.Files > 0 && (known.Format == spared || !known.Format.IsMeasured() || 10*amount.Bytes < f.Total().Bytes) {
				kept = append(kept, known.Format)
			}
		}
		if kept != nil && 4*f.Total(kept...).Bytes <= 3*f.Total().Bytes {
			return kept
		}
	}
	return nil
}

// JoinFormats writes formats as --formats takes them.
func JoinFormats(formats []Format) string {
	names := make([]string, len(formats))
	for i, format := range formats {
		names[i] = string(format)
	}
	return strings.Join(names, ",")
}
