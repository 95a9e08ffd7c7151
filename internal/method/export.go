package method

import (
	"context"
	"slices"

	"biview/engine"
	"biview/internal/base/version"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
)

// Source is what some results were computed from.
type Source struct {
	Settings param.Settings
	Files    []study.File
	// Inputs is nil when the data are not at hand. An export then lacks what needs them.
	Inputs *study.Inputs
}

// Marked is an item that the user picked for export, under whatever settings found it.
type Marked struct {
	workspace.Mark
	// Data are the inputs that it was found in, or nil.
	Data *study.Inputs
}

// Request says what to export.
type Request struct {
	// Result comes from the Source. It may be nil if something is Marked.
	Result Result
	Source
	// Marked, if any, take the place of the result's own items.
	Marked []Marked
	// Noted are marks whose notes go with an export of the whole result.
	Noted   []workspace.Mark
	Options param.ExportSettings
	// Progress, if set, follows the making of the export, before anything is written.
	Progress engine.Progress
}

// Export is an export in the making.
type Export struct {
	Request
	Bundle *output.Bundle

	// Page is set by a method that has more to say in the HTML report than its tables and figures.
	Page func(context.Context) (Page, error)

	command param.Command
}

// NewExport is the one way to an export, for the batch commands and the explorer.
func (c *Command) NewExport(ctx context.Context, request Request) (*output.Bundle, error) {
	request.Settings.Export, request.Marked = request.Options, slices.Clone(request.Marked)
	for i := range request.Marked {
		request.Marked[i].Settings.Export = request.Options
	}
	e := &Export{Request: request, command: c.Command}
	e.Bundle = &output.Bundle{Name: c.Name, Provenance: NewProvenance(), Page: e.writePage, Formats: formatsOf(request.Options)}
	if c.Export != nil {
		return e.Bundle, c.Export(ctx, e)
	}
	e.AddRun(e.Source)
	e.Bundle.JSON = e.Result.Report(e.Inputs)
	if tabular, ok := e.Bundle.JSON.(Tabular); ok {
		e.Bundle.Tables = tabular.Tables()
	}
	if illustrated, ok := e.Result.(Illustrated); ok && request.Options.Figures > 0 {
		e.Bundle.Figures = illustrated.Figures(e.Source)
	}
	return e.Bundle, nil
}

// Covers reports whether there is a result, and every marked item is from a run that gives the same.
func (e *Export) Covers(same func(a, b param.Settings) bool) bool {
	return e.Result != nil && !slices.ContainsFunc(e.Marked, func(m Marked) bool { return !same(m.Settings, e.Settings) })
}

// CommandLine is the batch command that computes some results again.
func CommandLine(command param.Command, s param.Settings) string {
	return output.ShellCommand(append([]string{"biview"}, command.Args(s)...)...)
}

// Outline is what the command's export of a source will be, as far as that is known before the work.
func (c *Command) Outline(source Source, options param.ExportSettings) output.Outline {
	source.Settings.Export = options
	outline := output.Outline{Name: c.Name, Provenance: NewProvenance(), Formats: formatsOf(options), Tables: c.Tables, Files: []string{c.Name + workspace.Extension}}
	outline.Provenance.Runs = append(outline.Provenance.Runs, source.Run(c.Command))
	return outline
}

func formatsOf(options param.ExportSettings) (formats []output.Format) {
	for _, format := range options.Formats.Items() {
		formats = append(formats, output.Format(format))
	}
	return formats
}

// NewProvenance has no runs yet.
func NewProvenance() output.Provenance {
	return output.Provenance{Version: version.String(), Runs: []output.Run{}}
}

// Run is the record of a command's run on the source.
func (s Source) Run(command param.Command) output.Run {
	run := output.Run{Command: CommandLine(command, s.Settings), Inputs: []output.Input{}, Parameters: map[string]string{}}
	for _, file := range s.Files {
		run.Inputs = append(run.Inputs, output.Input(file))
	}
	for _, p := range param.In(command.Groups...) {
		run.Parameters[p.Name] = p.Get(s.Settings)
	}
	return run
}

// AddRun records a source in the provenance, unless it is there already, and returns its number, from 1.
func (e *Export) AddRun(source Source) int {
	run := source.Run(e.command)
	runs := &e.Bundle.Provenance.Runs
	i := slices.IndexFunc(*runs, func(other output.Run) bool {
		return other.Command == run.Command && slices.Equal(other.Inputs, run.Inputs)
	})
	if i < 0 {
		i, *runs = len(*runs), append(*runs, run)
	}
	return i + 1
}
