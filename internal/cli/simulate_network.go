package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"biview/engine"
	"biview/internal/method/communities"
	"biview/internal/output"
	"biview/internal/study/param"
	"biview/sample"
)

func newSimulateNetwork() *cobra.Command {
	var (
		options sample.NetworkOptions
		k       string
	)
	command := newSimulator(&cobra.Command{
		Use:   "network --out DIR",
		Short: "A bipartite network with uneven degrees and planted co-communities",
		Long: "This is the model in section 4.1 of Bartlett's paper, whose study has 8x6 to 80x60 groups and densities of 0.039, 0.15, 0.34 and 0.6. " +
			"It writes edges.tsv and truth.json; communities --truth scores a result against that.",
		Example: "  biview simulate network --out sim\n  biview communities --network sim/edges.tsv --k 8x6 --truth sim/truth.json",
	}, func(ctx context.Context, j *job) error {
		s := j.settings
		if err := communities.K.Set(&s, k); err != nil || communities.SettingsOf(s).K.Rule != "" {
			return usagef("--k must be numbers of groups from 1 to %d such as 8x6, not %q", communities.MostGroups, k)
		}
		options.KX, options.KY, options.Seed = communities.SettingsOf(s).K.X, communities.SettingsOf(s).K.Y, s.Seed
		return simulateNetwork(ctx, j, options)
	})
	flags := command.Flags()
	flags.StringVar(&k, "k", "8x6", "plant `KXxKY` groups")
	flags.IntVar(&options.GroupSize, "group-size", 150, "put `N` nodes in each group")
	flags.Float64Var(&options.Inside, "density", 0.15, "join this `SHARE` of the pairs inside a co-community")
	flags.Float64Var(&options.Outside, "outside-density", 0.0013, "join this `SHARE` of the other pairs; equal densities give no structure")
	flags.IntVar(&options.Blocks, "blocks", 0, "plant `N` co-communities; 0 means the square root of KX times KY")
	flags.BoolVar(&options.Distinct, "distinct", false, "give every group its own pattern of co-communities")
	inGroup(flags, "Model", "k", "group-size", "density", "outside-density", "blocks", "distinct")
	return command
}

// simulatedNetwork is the --json object of simulate network.
type simulatedNetwork struct {
	Format  int    `json:"format"`
	Network string `json:"network"`
	Truth   string `json:"truth"`
	K       [2]int `json:"k"`
	Edges   int    `json:"edges"`
	Blocks  int    `json:"blocks"`
}

func (s simulatedNetwork) Print(w *output.Printer) {
	fmt.Fprintf(w, "Planted %d co-communities in a network of %d edges. To find and score them:\n  %s\n", s.Blocks, s.Edges,
		output.ShellCommand("biview", "communities", "--network", s.Network, "--k", param.K{X: s.K[0], Y: s.K[1]}.String(), "--truth", s.Truth))
}

func simulateNetwork(ctx context.Context, j *job, options sample.NetworkOptions) error {
	planted, err := simulate(ctx, j, func(engine.Progress) (*sample.PlantedNetwork, error) { return sample.Network(ctx, options) })
	if err != nil {
		return err
	}
	if err := writeSimulation(ctx, j, communities.TruthOf(planted), edgeListTable("edges", planted.Network)); err != nil {
		return err
	}
	return j.print(ctx, simulatedNetwork{
		output.JSONFormat, j.inOut("edges.tsv"), j.inOut(truthFile),
		[2]int{options.KX, options.KY}, len(planted.Network.Edges), len(planted.Blocks),
	})
}
