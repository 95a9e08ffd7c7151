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

	"biview/engine"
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
	if j.reportFile != "" {
		return j.checkReportFile()
	} else if j.out == "" {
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
	var saveErr error
	if request.Options = j.settings.Export; j.reportFile != "" {
		saveErr = j.saveReport(ctx, c, request)
	} else if j.out != "" {
		saveErr = j.save(ctx, c, request, w)
	}
	report, err := step(ctx, j.console, "describing", func(engine.Progress) (method.Report, error) { return request.Result.Report(request.Inputs), nil })
	if err != nil {
		return err
	}
	return errors.Join(saveErr, j.print(ctx, report))
}

func (j *job) newExport(ctx context.Context, c *method.Command, request method.Request) (*output.Bundle, error) {
	return step(ctx, j.console, "preparing the export", func(progress engine.Progress) (*output.Bundle, error) {
		request.Progress = progress
		return c.NewExport(ctx, request)
	})
}

// save writes an export into --out, with a workspace of the same name.
func (j *job) save(ctx context.Context, c *method.Command, request method.Request, w *workspace.Workspace) error {
	bundle, err := j.newExport(ctx, c, request)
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

// written counts and sizes some files in --out.
func (j *job) written(names []string) string {
	var total int64
	for _, name := range names {
		if info, err := os.Stat(j.inOut(name)); err == nil {
			total += info.Size()
		}
	}
	return fmt.Sprintf("%d files in %s (%s)", len(names), j.out, memory.Describe(total))
}

// write writes a bundle into --out.
func (j *job) write(ctx context.Context, bundle *output.Bundle) error {
	defer j.clear()
	bundle.Announce = j.announce
	return withForceAdvice(bundle.Write(ctx, j.out, j.force, j.Stage("writing")))
}

// announce gives the size of a large export, and the way to a smaller one, while there is time to stop it.
func (j *job) announce(forecast output.Forecast) {
	if !forecast.Total().IsLarge() {
		return
	}
	text := fmt.Sprintf("writing %s to %s", forecast.Total(), j.out)
	if leaner := forecast.Leaner(); leaner != nil && j.command.Flag(param.Formats.Name) != nil {
		text += fmt.Sprintf(" (%s); --formats %s would write %s", forecast.Bulk(), output.JoinFormats(leaner), forecast.Total(leaner...).Size())
	}
	j.Note(text)
}

func withForceAdvice(err error) error {
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%w; %s", err, forceAdvice)
	}
	return err
}

// inOut is the path of a file in --out.
func (j *job) inOut(name string) string { return filepath.Join(j.out, name) }
