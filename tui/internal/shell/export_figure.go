package shell

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/method"
	"biview/internal/output"
	"biview/tui/internal/ui"
)

var errNoFigure = errors.New("nothing in view can be drawn as a figure; v turns to other views")

// figureInView is that of the dialog or the focused panel, or else of one that the user has turned to, or else of the first that has one.
func (s *Shell) figureInView() output.NamedFigure {
	if dialog, ok := s.dialog.(ui.Illustrator); ok {
		return dialog.Figure()
	}
	visible := s.visiblePanels()
	turned := slices.DeleteFunc(slices.Clone(visible), func(p ui.Panel) bool { return p.Deck == nil || p.Shown() == p.Deck.Pages[0].Pane })
	// From a list, v turns the last deck.
	slices.Reverse(turned)
	for _, panel := range slices.Concat([]ui.Panel{s.focusedPanel()}, turned, visible) {
		if pane, ok := panel.Shown().(ui.Illustrator); ok {
			if f := pane.Figure(); f.Make != nil {
				return f
			}
		}
	}
	return output.NamedFigure{}
}

// askFigure offers a name for the figure in view, whose ending picks the format.
func (s *Shell) askFigure() {
	f := s.figureInView()
	if f.Make == nil {
		s.Fail(errNoFigure)
		return
	}
	s.Ask(ui.Question{Label: "Save the figure (.pdf, .svg or .png) as ", Text: f.Name + "." + string(output.PDF), Answer: func(path string) error {
		if path = strings.TrimSpace(path); path == "" {
			return errors.New("the figure needs a file name")
		} else if !slices.Contains(output.FigureFormats, output.FormatOf(path)) {
			path += "." + string(output.PDF)
		}
		s.writeFigure(f, path)
		return nil
	}})
}

func (s *Shell) exportFigure(path string) error {
	f := s.figureInView()
	if f.Make == nil {
		return errNoFigure
	}
	s.writeFigure(f, path)
	return nil
}

func (s *Shell) writeFigure(f output.NamedFigure, path string) {
	path, state := ui.ExpandHome(path), s.inputs.state
	source := method.Source{Settings: state.Settings}
	if state.Inputs != nil {
		source.Files = state.Inputs.Files
	}
	provenance := method.NewProvenance()
	if exporter, ok := s.current.Tab.(ui.Exporter); ok {
		request := method.Request{Source: source}
		exporter.Export(&request)
		provenance.Runs = append(provenance.Runs, request.Run(exporter.Method().Commands[0].Command))
	}
	s.write("drawing", false, func(ctx context.Context, replace bool, _ engine.Progress, _ func(string)) (string, error) {
		return "Saved the figure as " + path + ".", output.WriteFile(path, replace, func(w io.Writer) error {
			return f.Write(ctx, w, output.FormatOf(path), provenance)
		})
	}, func() {})
}
