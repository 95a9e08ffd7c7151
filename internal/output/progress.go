package output

import (
	"context"
	"io"
	"sync"

	"biview/engine"
	"biview/internal/base/parallel"
)

// slowness is about how much longer a byte of a format takes to write than one of a table.
var slowness = map[Format]float64{GraphML: 0.5, CYJS: 0.5, XLSX: 4}

// cost is in proportion to the time that a file of known Size takes.
func (f File) cost() float64 {
	// The files of a figure cost the same, and so are written one after another.
	const least, drawing, page = 100e3, 20e6, 400e6
	format := FormatOf(f.Name)
	if format == HTML {
		return page
	} else if !format.IsMeasured() {
		return drawing
	} else if factor, differs := slowness[format]; differs {
		return least + factor*float64(f.Size)
	}
	return least + float64(f.Size)
}

// shares divides a progress among files that are written at the same time.
func shares(files []File, progress engine.Progress) []engine.Progress {
	var (
		mu          sync.Mutex
		done, total float64
	)
	all := make([]engine.Progress, len(files))
	for i, file := range files {
		cost, last := file.cost(), 0.0
		total += cost
		all[i] = func(fraction float64) {
			mu.Lock()
			defer mu.Unlock()
			if fraction > last {
				done, last = done+cost*(fraction-last), fraction
				progress.Report(min(1, done/total))
			}
		}
	}
	return all
}

// writeWatched writes a file of known Size. When the context ends it returns at once, even from the midst of drawing a figure.
func (f File) writeWatched(ctx context.Context, w io.Writer, progress engine.Progress) error {
	_, err := parallel.Detached(ctx, func() (none struct{}, _ error) {
		if f.writeReporting != nil {
			return none, f.writeReporting(&watched{ctx: ctx, w: w}, progress)
		}
		return none, f.Write(&watched{ctx: ctx, w: w, size: f.Size, progress: progress})
	})
	return err
}

// watched reports how much of the expected size is written, and fails every write once its context has ended.
type watched struct {
	ctx           context.Context
	w             io.Writer
	written, size int64
	progress      engine.Progress
}

func (w *watched) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	before := w.written
	if w.written += int64(len(p)); w.written/chunk > before/chunk && w.written < w.size {
		w.progress.Report(float64(w.written) / float64(w.size))
	}
	return w.w.Write(p)
}
