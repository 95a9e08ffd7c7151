package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"biview/internal/output"
	"biview/internal/param"
	"biview/internal/report"
	"biview/internal/workspace"
)

func newBlockmodel() *cobra.Command {
	var marked string
	command := newBatch(&cobra.Command{
		Use:   "blockmodel X Y | --table FILE",
		Short: "Estimate how much each feature belongs to each of several groups",
		Long: "Blockmodel fits the mixed-membership model of Airoldi, Wang and Lin (2013) to the Fisher-transformed correlations of two views, " +
			"or to a ready table, real or binary, which may have gaps. A long table with a column for each way, or --by, gives three or more ways.",
		Example: "  biview blockmodel genes.csv lipids.csv\n" +
			"  biview blockmodel genes.csv metabolites.csv --samples samples.csv --by condition --k 4x3x2 --out results\n" +
			"  biview blockmodel --table interactions.tsv --k 4x6 --method gibbs --json",
	}, param.BlockmodelCommand.Groups, func(ctx context.Context, j *job) error {
		if err := j.useMarked(marked); err != nil {
			return err
		}
		return fitBlockmodel(ctx, j)
	})
	command.Flags().StringVar(&marked, "marked", "", "fit only the features of what is marked in the workspace `FILE`")
	inGroup(command.Flags(), string(param.BlockTable), "marked")
	return command
}

// useMarked writes the marked features into the settings, so that an export's command needs no workspace.
func (j *job) useMarked(path string) error {
	if path == "" {
		return nil
	}
	w, err := workspace.Open(path)
	if err != nil {
		return err
	}
	if !workspace.FitMarked(&j.settings, w.Marks) {
		return fmt.Errorf("%s has no marked bimodules or co-communities; mark some in the explorer, and :save", path)
	}
	return nil
}

func fitBlockmodel(ctx context.Context, j *job) error {
	in, err := j.begin(ctx, param.BlockmodelCommand)
	if err != nil {
		return err
	}
	r, err := in.Blockmodel(ctx, j.settings, j.stage("fitting"))
	if err != nil {
		return err
	}
	j.note(r.Notices...)
	list := report.ListBlockmodel(r)
	// A fit that cannot be scored, as when auto misses the true k, is still shown and saved.
	var unscored error
	if path := j.settings.Blockmodel.Truth; path != "" {
		list.Truth, unscored = r.ScoreAgainst(path)
	}
	w := workspace.New(j.settings, in)
	w.Blockmodel, w.Tab = r, workspace.Blockmodel
	defer j.advise(list.Advice...)
	return errors.Join(unscored, j.finish(ctx, list, w, func() (*output.Bundle, error) {
		return report.BlockmodelBundle(ctx, j.settings.Export, list, in, in.Files)
	}))
}
