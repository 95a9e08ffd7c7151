package cli

import (
	"context"

	"github.com/spf13/cobra"

	"biview/internal/output"
	"biview/internal/param"
	"biview/internal/pipeline"
	"biview/internal/report"
	"biview/internal/workspace"
)

func newBimodules() *cobra.Command {
	return newLongBatch(&cobra.Command{
		Use:   "bimodules X Y",
		Short: "Find groups of features in X and Y that are correlated with each other",
		Long: "Bimodules runs the Bimodule Search Procedure of Dewaskar et al. (2023) from every feature, " +
			"and again on shuffled samples to show how much of the result is chance. " +
			"With --out it saves its progress, and the same command resumes after an interruption.",
		Example: "  biview bimodules markers.csv genes.csv\n" +
			"  biview bimodules genera.tsv metabolites.tsv --transform rank-normal --min-r 0.3 --out results\n" +
			"  biview bimodules markers.csv genes.csv --sets go.gmt --json",
	}, param.BimodulesCommand, finishBimodules)
}

func finishBimodules(ctx context.Context, j *job, in *pipeline.Inputs, work *pipeline.Work) (err error) {
	r, s := work.Bimodules(), j.settings.Bimodules
	if in != nil && s.Stability {
		if r, err = in.WithStability(ctx, r); err != nil {
			return err
		}
	}
	list := report.ListBimodules(in, r)
	if in != nil && s.Truth != "" {
		scorer, err := in.NewScorer(s.Truth)
		if err != nil {
			return err
		}
		list.Score = scorer.Score(r.Listed(s.All))
	}
	w := workspace.New(j.settings, in)
	w.Inputs, w.Bimodules, w.Tab = work.Files, r, workspace.Bimodules
	defer j.advise(list.Advice...)
	return j.finish(ctx, list, w, func() (*output.Bundle, error) {
		return report.BimoduleBundle(ctx, j.settings.Export, r, work.Files, report.BimoduleItems(in, work.Files, r))
	})
}
