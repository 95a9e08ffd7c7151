package output

import (
	"context"
	"io"
	"sync"

	"biview/internal/output/figure"
)

// FigureFormats are those that every figure can be written in.
var FigureFormats = []Format{SVG, PNG, PDF}

// NamedFigure is a figure, and the name of its files without the extension.
type NamedFigure struct {
	Name string
	// Make may be called more than once, and its figure drawn in several formats at the same time.
	Make func(context.Context) (figure.Figure, error)
}

// Ready names a figure that is made already.
func Ready(name string, f figure.Figure) NamedFigure {
	return NamedFigure{name, func(context.Context) (figure.Figure, error) { return f, nil }}
}

// shared is made once for so many writes, and let go after the last. A giant's figure takes long to make, and much memory.
func (n NamedFigure) shared(writes int) NamedFigure {
	var (
		mu   sync.Mutex
		made figure.Figure
	)
	return NamedFigure{n.Name, func(ctx context.Context) (f figure.Figure, err error) {
		mu.Lock()
		defer mu.Unlock()
		if f = made; f == nil {
			f, err = n.Make(ctx)
		}
		if writes, made = writes-1, nil; writes > 0 && err == nil {
			made = f
		}
		return f, err
	}}
}

// Write makes the figure and writes it in one of [FigureFormats].
func (n NamedFigure) Write(ctx context.Context, w io.Writer, format Format, provenance Provenance) error {
	f, err := n.Make(ctx)
	switch {
	case err != nil:
		return err
	case format == PNG:
		return figure.WritePNG(w, f, provenance.line())
	case format == PDF:
		return figure.WritePDF(w, f, provenance.line())
	}
	return figure.WriteSVG(w, f, provenance.line())
}
