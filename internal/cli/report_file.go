package cli

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study/param"
)

// takeOutAsReport makes an --out that ends in .html, and is no folder, the name of one file.
// Other endings name folders, which scripts rely on.
func (j *job) takeOutAsReport() {
	if info, err := os.Stat(j.out); output.FormatOf(j.out) != output.HTML || err == nil && info.IsDir() {
		return
	}
	j.reportFile, j.out, j.checksums = j.out, "", true
	j.warnOfUnusedFlags("when --out names one report", param.Formats.Name)
	j.settings.Export.Formats = param.List(output.HTML)
}

// exports reports whether the run writes any files.
func (j *job) exports() bool { return j.out != "" || j.reportFile != "" }

// checkReportFile refuses, before any long work, a report that is in the way.
func (j *job) checkReportFile() error {
	if _, err := os.Lstat(j.reportFile); err == nil && !j.force {
		return withReportAdvice(&output.ExistsError{Paths: []string{j.reportFile}})
	}
	return nil
}

func (j *job) saveReport(ctx context.Context, c *method.Command, request method.Request) error {
	bundle, err := j.newExport(ctx, c, request)
	if err != nil {
		return err
	}
	if _, err := bundle.WriteOne(ctx, j.reportFile, j.force, j.Stage("writing")); err != nil {
		return withReportAdvice(err)
	}
	j.Note("wrote " + j.reportFile)
	return nil
}

func withReportAdvice(err error) error {
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%w; choose another name, or add --force", err)
	}
	return err
}
