package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"biview/internal/base/memory"
	"biview/internal/output"
	"biview/internal/param"
	"biview/internal/pipeline"
	"biview/internal/report"
	"biview/internal/workspace"
)

const forceAdvice = "choose another folder, or add --force"

// checkOut refuses, before any long work, an --out that is a file or holds another run's results.
func (j *job) checkOut(command param.Command) error {
	if j.out == "" && j.settings.Export != param.Defaults().Export {
		j.warn("--formats and --figures have no effect without --out DIR")
	}
	if info, err := os.Stat(j.out); err == nil && !info.IsDir() {
		return fmt.Errorf("--out takes a folder, but %s is a file", j.out)
	}
	if j.out == "" || j.force {
		return nil
	}
	line := report.Source{Command: command, Settings: j.settings}.CommandLine()
	for _, run := range output.EarlierRuns(j.out, command.Name) {
		if run.Command != line {
			return fmt.Errorf("%s already holds the results of %s; %s", j.out, run.Command, forceAdvice)
		}
	}
	return nil
}

// finish writes the export and the workspace if there is an --out, and prints
// the result. Files come first, since a reader such as head ends the process;
// the result is printed even if they fail.
func (j *job) finish(ctx context.Context, result printable, w *workspace.Workspace, makeBundle func() (*output.Bundle, error)) error {
	if j.out == "" {
		return j.print(result)
	}
	bundle, err := makeBundle()
	if err == nil {
		err = j.save(ctx, bundle, w)
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return errors.Join(err, j.print(result))
}

// tablesOf makes the export of a result that has only its JSON and some tables.
func (j *job) tablesOf(command param.Command, files []pipeline.File, result printable, tables ...output.Table) func() (*output.Bundle, error) {
	return func() (*output.Bundle, error) {
		bundle := report.NewBundle(command.Name, j.settings.Export, report.Source{Command: command, Settings: j.settings, Files: files})
		bundle.JSON, bundle.Tables = result, tables
		return bundle, nil
	}
}

// save writes a bundle into --out, with a workspace of the same name.
func (j *job) save(ctx context.Context, bundle *output.Bundle, w *workspace.Workspace) error {
	path := j.inOut(bundle.Name + workspace.Extension)
	bundle.Files = append(bundle.Files, w.File(path))
	if err := j.write(ctx, bundle); err != nil {
		return err
	}
	j.note(fmt.Sprintf("wrote %s; to explore them: %s", j.written(bundle.Names()), output.ShellCommand("biview", path)))
	return nil
}

// written counts and sizes some files in --out, and says how to write fewer if they are large.
func (j *job) written(names []string) string {
	const large = 10e6
	var total, most int64
	var largest string
	for _, name := range names {
		if info, err := os.Stat(j.inOut(name)); err == nil {
			if total += info.Size(); info.Size() > most {
				most, largest = info.Size(), name
			}
		}
	}
	size := memory.Describe(total)
	if most > large {
		size += fmt.Sprintf(", of which %s is %s; --formats picks the kinds to write", largest, memory.Describe(most))
	}
	return fmt.Sprintf("%d files in %s (%s)", len(names), j.out, size)
}

// write writes a bundle into --out.
func (j *job) write(ctx context.Context, bundle *output.Bundle) error {
	err := bundle.Write(ctx, j.out, j.force, j.stage("writing"))
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%w; %s", err, forceAdvice)
	}
	return err
}

// inOut is the path of a file in --out.
func (j *job) inOut(name string) string { return filepath.Join(j.out, name) }
