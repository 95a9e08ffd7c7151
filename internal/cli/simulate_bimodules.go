package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"biview/engine"
	"biview/internal/method/bimodules"
	"biview/internal/output"
	"biview/sample"
)

func newSimulateBimodules() *cobra.Command {
	var options sample.BimoduleOptions
	command := newSimulator(&cobra.Command{
		Use:   "bimodules --out DIR",
		Short: "Two views with planted bimodules and bridges between them",
		Long: "This is the model in appendix B of Dewaskar et al. (2023), whose study has 100,000 and 20,000 features and 500 targets. " +
			"It writes x.tsv, y.tsv and truth.json; bimodules --truth scores a result against that.",
		Example: "  biview simulate bimodules --out sim\n  biview bimodules sim/x.tsv sim/y.tsv --alpha 0.01 --truth sim/truth.json",
	}, func(ctx context.Context, j *job) error {
		options.Seed = j.settings.Seed
		return simulateViews(ctx, j, "0.01", func(progress engine.Progress) (*sample.Study, error) { return sample.Bimodules(ctx, options, progress) })
	})
	flags := command.Flags()
	flags.IntVar(&options.Samples, "samples", 200, "simulate `N` samples")
	flags.IntVar(&options.XFeatures, "x-features", 10_000, "give X `N` features")
	flags.IntVar(&options.YFeatures, "y-features", 2_000, "give Y `N` features")
	flags.IntVar(&options.Targets, "targets", 50, "plant `N` bimodules")
	inGroup(flags, "Model", "samples", "x-features", "y-features", "targets")
	return command
}

// simulatedViews is the --json object of simulate bimodules and simulate joined.
type simulatedViews struct {
	Format  int    `json:"format"`
	X       string `json:"x"`
	Y       string `json:"y"`
	Truth   string `json:"truth"`
	Targets int    `json:"targets"`
	Bridges int    `json:"bridges"`
	alpha   string
}

func (s simulatedViews) Print(w *output.Printer) {
	fmt.Fprintf(w, "Planted %d bimodules and %d bridge edges. To find and score them:\n  %s\n", s.Targets, s.Bridges,
		output.ShellCommand("biview", "bimodules", s.X, s.Y, "--alpha", s.alpha, "--truth", s.Truth))
}

// simulateViews writes what plant makes, and suggests a search of it at alpha.
func simulateViews(ctx context.Context, j *job, alpha string, plant func(engine.Progress) (*sample.Study, error)) error {
	planted, err := simulate(ctx, j, plant)
	if err != nil {
		return err
	}
	truth := bimodules.TruthOf(planted)
	if err := writeSimulation(ctx, j, truth, viewTable("x", planted.X), viewTable("y", planted.Y)); err != nil {
		return err
	}
	return j.print(ctx, simulatedViews{output.JSONFormat, j.inOut("x.tsv"), j.inOut("y.tsv"), j.inOut(truthFile), len(truth.Targets), len(truth.Bridges), alpha})
}
