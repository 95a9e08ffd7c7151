package cli

import (
	"context"
	"slices"

	"github.com/spf13/cobra"

	"biview/engine/blockmodel"
	model "biview/internal/method/blockmodel"
	"biview/internal/method/blockmodel/papertables"
	"biview/internal/output"
)

func newBlocksStudy() *cobra.Command {
	var (
		o       papertables.Options
		methods []string
	)
	command := newSimulator(&cobra.Command{
		Use:   "blocks-study",
		Short: "Repeat the blockmodel paper's tables, beside its own figures",
		Long: "This simulates, fits and scores the designs of tables 1 to 6 of Airoldi, Wang and Lin (2013), which takes some minutes. " +
			"Its chains are short; the paper's are --chains 10 --burn-in 1000 --thin 10 --draws 500, and take hours.",
		Example: "  biview simulate blocks-study\n  biview simulate blocks-study --tables 1 --methods direct",
	}, func(ctx context.Context, j *job) error {
		for _, method := range methods {
			o.Methods = append(o.Methods, blockmodel.Method(method))
		}
		o.Seed = j.settings.Seed
		return runBlocksStudy(ctx, j, o)
	})
	flags := command.Flags()
	flags.IntSliceVar(&o.Tables, "tables", []int{1, 2, 3, 4, 5, 6}, "repeat the tables numbered `N,N`")
	flags.StringSliceVar(&methods, "methods", []string{"direct", "vem", "gibbs"}, "fit by the methods `NAME,NAME`")
	flags.IntVar(&o.Runs, "runs", 10, "simulate each design `N` times")
	flags.IntVar(&o.Starts, "starts", 10, "give direct and vem `N` starts")
	flags.IntVar(&o.Chains, "chains", 4, "give gibbs `N` chains")
	flags.IntVar(&o.BurnIn, "burn-in", 100, "discard `N` sweeps of each")
	flags.IntVar(&o.Thin, "thin", 2, "then keep one sweep in `N`")
	flags.IntVar(&o.Draws, "draws", 50, "until there are `N` draws")
	inGroup(flags, "Study", "tables", "methods", "runs", "starts", "chains", "burn-in", "thin", "draws")
	return command
}

func runBlocksStudy(ctx context.Context, j *job, o papertables.Options) error {
	unknown := func(m blockmodel.Method) bool {
		return m == model.Auto || !slices.Contains(model.FitMethod.Choices, string(m))
	}
	switch {
	case len(o.Tables) == 0 || slices.Min(o.Tables) < 1 || slices.Max(o.Tables) > 6:
		return usagef("--tables takes numbers from 1 to 6")
	case len(o.Methods) == 0 || slices.ContainsFunc(o.Methods, unknown):
		return usagef("--methods takes direct, vem and gibbs")
	case min(o.Runs, o.Starts, o.Chains, o.BurnIn, o.Thin, o.Draws-3) < 1 || max(o.Runs, o.Starts, o.Chains) > 1000:
		return usagef("runs, starts and chains must be from 1 to 1000, burn-in and thin at least 1, and draws at least 4")
	}
	planned := j.simulated("study")
	if err := j.checkFiles(output.Outline{Name: planned.Name, Provenance: planned.Provenance, Formats: planned.Formats, Tables: []string{"study"}}); err != nil {
		return err
	}
	report, err := papertables.Repeat(ctx, o, j.Stage("fitting"))
	if err != nil {
		return err
	}
	if err := j.print(ctx, report); err != nil || j.out == "" {
		return err
	}
	return j.write(ctx, j.simulated("study", report.Table()))
}
