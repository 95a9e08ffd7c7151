package output

import (
	"context"
	"io"

	"biview/internal/output/figure"
)

// FigureFormats are those that every figure can be written in.
var FigureFormats = []Format{SVG, PNG, PDF}

// NamedFigure is a figure, and the name of its files without the extension.
type NamedFigure struct {
	Name string
	// Make is called once for each format, perhaps at the same time.
	Make func(context.Context) (figure.Figure, error)
}

// Ready names a figure that is made already.
func Ready(name string, f figure.Figure) NamedFigure {
	return NamedFigure{name, func(context.Context) (figure.Figure, error) { return f, nil }}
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
