package cli

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"biview/engine"
	"biview/internal/method"
	"biview/internal/method/bimodules"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
)

func newReplicate() *cobra.Command {
	return withJob(&cobra.Command{
		Use:   "replicate FILE.biview X Y",
		Short: "Test saved bimodules and their parts in another cohort",
		Long: "Replicate tests the modules of a workspace on other samples. Members, weights and signs stay as they were found, so the p-values are honest. " +
			"Features match by name. The saved transforms and filters apply unless flags change them, and covariates are the new cohort's own.",
		Example: "  biview replicate results/bimodules.biview markers2.csv genes2.csv\n" +
			"  biview replicate study.biview genera2.tsv metabolites2.tsv --covariates samples2.tsv --adjust sex,age --out second",
		Args: countArgs(3, 3, "a workspace and two files, FILE.biview X Y"),
	}, slices.Concat(bimodules.CohortParameters(), param.In(param.Exporting)), replicate)
}

func replicate(ctx context.Context, j *job) error {
	path := j.args[0]
	if !strings.EqualFold(filepath.Ext(path), workspace.Extension) {
		return usagef("replicate takes a workspace first, as biview bimodules --out DIR and :save write, but %s does not end in %s", path, workspace.Extension)
	}
	w, err := j.open(ctx, path)
	if err != nil {
		return err
	}
	found := workspace.ResultOf[*bimodules.Result](w)
	if found == nil {
		return fmt.Errorf("%s holds no bimodules; biview bimodules X Y --out DIR writes a workspace that does", path)
	}
	saved := bimodules.CohortSettings(found.Settings)
	saved.Export = j.settings.Export
	if j.settings, err = cohortFlags(j.command).over(saved, j.args[1:]); err != nil {
		return err
	}
	command := &method.Command{Command: param.Command{Name: "replicate", Groups: bimodules.CohortGroups, Workspace: path, Saved: &saved}, Tables: []string{"replication", "replication_edges", "replication_missing"}}
	j.takeOutAsReport()
	if err := j.checkOut(command.Command); err != nil {
		return err
	}
	tested := found
	if found.Baseline == nil {
		tested = found.WithBaseline(j.firstCohort(ctx, w, found))
	}
	j.checksums = j.checksums || tested.Baseline == nil
	in, err := j.load(ctx)
	if err != nil {
		return err
	}
	source := method.Source{Settings: j.settings, Files: append([]study.File{workspace.InputFile(path)}, in.Files...), Inputs: in}
	if err := j.checkFiles(command.Outline(source, j.settings.Export)); err != nil {
		return err
	}
	test, err := step(ctx, j.console, "testing", func(progress engine.Progress) (*bimodules.Replication, error) {
		return tested.Replicate(ctx, bimodules.FirstCohort{Files: w.Inputs, Report: w.Report}, source, progress)
	})
	if err != nil {
		return err
	}
	j.Note(test.Notices...)
	defer j.Warn(test.Warnings...)
	w.Results[slices.Index(w.Results, workspace.Result(found))], w.Tab = tested.WithReplication(test), bimodules.Name
	return j.finish(ctx, command, method.Request{Result: test, Source: source}, w)
}

func (j *job) open(ctx context.Context, path string) (*workspace.Workspace, error) {
	return step(ctx, j.console, "opening the workspace", func(engine.Progress) (*workspace.Workspace, error) { return workspace.Open(path) })
}

// firstCohort loads the data of a workspace that holds no weights, or returns nil.
func (j *job) firstCohort(ctx context.Context, w *workspace.Workspace, found *bimodules.Result) *study.Inputs {
	if !study.SameData(found.Settings, w.Settings) {
		return nil
	}
	in, err := w.Load(ctx, study.NewLoader(study.Options{Checksums: true}), j.Stage("reading the first cohort"))
	if err != nil && ctx.Err() == nil {
		j.Note(err.Error())
	}
	return in
}

// cohortFlags returns the command's flags for the second cohort, to be applied over the saved settings.
func cohortFlags(command *cobra.Command) (flags paramFlags) {
	for _, p := range param.InOrderOfEffect(bimodules.CohortParameters()) {
		if flag := command.Flags().Lookup(p.Name); flag != nil {
			if own, ok := flag.Value.(*paramFlag); ok && own.params[0] == p {
				flags = append(flags, own)
			}
		}
	}
	return flags
}
