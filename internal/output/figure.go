package output

import (
	"io"

	"biview/internal/output/figure"
)

// The types of package figure that bundles are made of.
type (
	Figure  = figure.Figure
	Caption = figure.Caption
	Heatmap = figure.Heatmap
	Graph   = figure.Graph
)

// PDF is a format of figures, beside [SVG] and [PNG].
const PDF Format = "pdf"

func writeFigure(w io.Writer, f figure.Figure, format Format, provenance Provenance) error {
	switch format {
	case PNG:
		return figure.WritePNG(w, f, provenance.line())
	case PDF:
		return figure.WritePDF(w, f, provenance.line())
	}
	return figure.WriteSVG(w, f, provenance.line())
}
