package report

import (
	"slices"

	"biview/internal/base/version"
	"biview/internal/output"
	"biview/internal/param"
	"biview/internal/pipeline"
)

// Source is what some results were computed from.
type Source struct {
	Command  param.Command
	Settings param.Settings
	Files    []pipeline.File
}

// CommandLine is the batch command that computes the results again.
func (s Source) CommandLine() string {
	return output.ShellCommand(append([]string{"biview"}, s.Command.Args(s.Settings)...)...)
}

func (s Source) run() output.Run {
	run := output.Run{Command: s.CommandLine(), Inputs: []output.Input{}, Parameters: map[string]string{}}
	for _, file := range s.Files {
		run.Inputs = append(run.Inputs, output.Input(file))
	}
	for _, p := range param.In(s.Command.Groups...) {
		run.Parameters[p.Name] = p.Get(s.Settings)
	}
	return run
}

// NewBundle returns an empty export, in the formats asked for, of results from
// one source or several.
func NewBundle(name string, options param.ExportSettings, sources ...Source) *output.Bundle {
	b := &output.Bundle{Name: name, Provenance: output.Provenance{Version: version.String(), Runs: []output.Run{}}}
	for _, format := range options.Formats.Items() {
		b.Formats = append(b.Formats, output.Format(format))
	}
	for _, source := range sources {
		addRun(b, source)
	}
	return b
}

// addRun records a source in a bundle's provenance, unless it is there already,
// and returns its number, from 1.
func addRun(b *output.Bundle, source Source) int {
	run := source.run()
	i := slices.IndexFunc(b.Provenance.Runs, func(other output.Run) bool {
		return other.Command == run.Command && slices.Equal(other.Inputs, run.Inputs)
	})
	if i < 0 {
		b.Provenance.Runs = append(b.Provenance.Runs, run)
		return len(b.Provenance.Runs)
	}
	return i + 1
}
