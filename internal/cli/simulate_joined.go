package cli

import (
	"context"

	"github.com/spf13/cobra"

	"biview/engine"
	"biview/sample"
)

func newSimulateJoined() *cobra.Command {
	var options sample.JoinedOptions
	command := newSimulator(&cobra.Command{
		Use:   "joined --out DIR",
		Short: "Two views with modules that join into one giant bimodule",
		Long: "Two thirds of each view's features follow one of some hidden factors, with a random sign, and the factors are correlated. " +
			"The search finds one bimodule, whose parts should be the modules. It writes x.tsv, y.tsv and truth.json.",
		Example: "  biview simulate joined --out sim\n  biview bimodules sim/x.tsv sim/y.tsv --truth sim/truth.json",
	}, func(ctx context.Context, j *job) error {
		options.Seed = j.settings.Seed
		return simulateViews(ctx, j, "0.05", func(engine.Progress) (*sample.Study, error) { return sample.Joined(ctx, options) })
	})
	flags := command.Flags()
	flags.IntVar(&options.Samples, "samples", 200, "simulate `N` samples")
	flags.IntVar(&options.XFeatures, "x-features", 600, "give X `N` features")
	flags.IntVar(&options.YFeatures, "y-features", 400, "give Y `N` features")
	flags.IntVar(&options.Modules, "modules", 8, "plant `N` modules")
	flags.Float64Var(&options.Correlation, "correlation", 0.4, "correlate their factors at `R`")
	flags.Float64Var(&options.Loadings[0], "min-loading", 0.6, "correlate a member with its factor at `R` or more")
	flags.Float64Var(&options.Loadings[1], "max-loading", 0.85, "and at `R` or less")
	flags.Float64Var(&options.SizeRatio, "size-ratio", 1, "make the largest module `N` times the smallest")
	flags.Float64Var(&options.Shared, "shared", 0, "let this `SHARE` of each module follow the next one's factor too")
	flags.Float64Var(&options.Zeros, "zeros", 0, "turn this `SHARE` of the values into zeros, and skew the rest")
	inGroup(flags, "Model", "samples", "x-features", "y-features", "modules", "correlation", "min-loading", "max-loading", "size-ratio", "shared", "zeros")
	return command
}
