package ui

import (
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/param"
)

// Illustrator is a [Pane] whose content can be exported as a figure.
type Illustrator interface {
	// Figure is what the pane shows, or the zero value if that is nothing.
	// Its Make runs in the background, so must not read the pane.
	Figure() output.NamedFigure
}

// FigureSource is what a result was found with, under the labels that the user has set since.
func FigureSource(host Host, found param.Settings, in *study.Inputs) method.Source {
	found.Export = host.Settings().Export
	return method.Source{Settings: found, Inputs: in}
}
