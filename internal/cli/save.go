package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"biview/internal/base/memory"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
)

const forceAdvice = "choose another folder, or add --force"

// checkOut refuses, before any long work, an --out that is a file or holds another run's results.
func (j *job) checkOut(command param.Command) error {
	if j.out == "" {
		j.warnOfUnused(study.Unless(false, "without --out DIR", param.In(param.Exporting)...))
		j.warnOfUnusedFlags("without --out DIR", "force")
	}
	if info, err := os.Stat(j.out); err == nil && !info.IsDir() {
		return fmt.Errorf("--out takes a folder, but %s is a file", j.out)
	}
	if j.out == "" || j.force {
		return nil
	}
	line := method.CommandLine(command, j.settings)
	for _, run := range output.EarlierRuns(j.out, command.Name) {
		if run.Command != line {
			return fmt.Errorf("%s already holds the results of %s; %s", j.out, run.Command, forceAdvice)
		}
	}
	return nil
}

// checkFiles refuses, once the input is read and before it is analysed, an export that is sure to meet a file in its way.
func (j *job) checkFiles(outline output.Outline) error {
	if j.out == "" {
		return nil
	}
	if err := outline.Check(j.out, j.force); err != nil || j.force {
		return withForceAdvice(err)
	}
	// Only a run that reads a workspace writes marks, so any others are the user's own.
	isWorkspace := func(input output.Input) bool { return strings.EqualFold(filepath.Ext(input.Path), workspace.Extension) }
	if slices.ContainsFunc(outline.Provenance.Runs[0].Inputs, isWorkspace) {
		return nil
	}
	path := j.inOut(outline.Name + workspace.Extension)
	if w, err := workspace.Open(path); err == nil && len(w.Marks) > 0 {
		return fmt.Errorf("%s already exists, and has marks; %s, which keeps them", path, forceAdvice)
	}
	return nil
}

// finish writes the export and the workspace if there is an --out, and prints
// the result. Files come first, since a reader such as head ends the process;
// the result is printed even if they fail.
func (j *job) finish(ctx context.Context, c *method.Command, request method.Request, w *workspace.Workspace) error {
	var err error
	if j.out != "" {
		request.Options = j.settings.Export
		if err = j.save(ctx, c, request, w); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return errors.Join(err, j.print(request.Result.Report(request.Inputs)))
}

// save writes an export into --out, with a workspace of the same name.
func (j *job) save(ctx context.Context, c *method.Command, request method.Request, w *workspace.Workspace) error {
	bundle, err := c.NewExport(ctx, request)
	if err != nil {
		return err
	}
	path := j.inOut(bundle.Name + workspace.Extension)
	bundle.Files = append(bundle.Files, w.File(path))
	write, kept := func() error { return j.write(ctx, bundle) }, ""
	if j.force {
		kept, err = w.Replace(ctx, path, nil, write)
	} else {
		err = write()
	}
	if err != nil {
		return err
	} else if kept != "" {
		j.Note(kept)
	}
	j.Note(fmt.Sprintf("wrote %s; to explore them: %s", j.written(bundle.Names()), output.ShellCommand("biview", path)))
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
	return withForceAdvice(bundle.Write(ctx, j.out, j.force, j.Stage("writing")))
}

func withForceAdvice(err error) error {
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%w; %s", err, forceAdvice)
	}
	return err
}

// inOut is the path of a file in --out.
func (j *job) inOut(name string) string { return filepath.Join(j.out, name) }
