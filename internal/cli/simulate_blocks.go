package cli

import (
	"context"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"biview/engine"
	"biview/internal/method/blockmodel"
	"biview/internal/output"
	"biview/sample"
)

// waySizes is a flag such as 100x150.
type waySizes []int

func (s *waySizes) Type() string   { return "NxN" }
func (s *waySizes) String() string { return string(blockmodel.NewGroups(*s...)) }

func (s *waySizes) Set(text string) error {
	*s = nil
	for part := range strings.SplitSeq(strings.ReplaceAll(text, "×", "x"), "x") {
		n, err := strconv.Atoi(part)
		if err != nil || n < 1 {
			return fmt.Errorf("must be a whole number for each way, such as 4x6 or 4x6x2, not %q", text)
		}
		*s = append(*s, n)
	}
	return nil
}

func newSimulateBlocks() *cobra.Command {
	o := sample.BlockOptions{Levels: []int{100, 150}, K: []int{4, 6}, Alpha: [][]float64{{0}}}
	command := newSimulator(&cobra.Command{
		Use:   "blocks --out DIR",
		Short: "A table of two or more ways with mixed memberships",
		Long: "This is the model in section 3.1 of Airoldi, Wang and Lin (2013). It writes table.tsv, " +
			"which is a long table if there are more than two ways, and truth.json; blockmodel --truth scores a fit against that.",
		Example: "  biview simulate blocks --out sim\n  biview blockmodel --table sim/table.tsv --k 4x6 --truth sim/truth.json\n" +
			"  biview simulate blocks --size 40x30x6 --k 3x4x2 --missing --out sim3",
	}, func(ctx context.Context, j *job) error {
		o.Seed = j.settings.Seed
		return simulateBlocks(ctx, j, o)
	})
	flags := command.Flags()
	flags.Var((*waySizes)(&o.Levels), "size", "levels in each way")
	flags.Var((*waySizes)(&o.K), "k", "groups in each way")
	flags.Float64Var(&o.Alpha[0][0], "dirichlet", 0.05, "draw memberships from a Dirichlet with parameter `A`; smaller is purer")
	flags.Float64Var(&o.Sigma2, "sigma2", 0.01, "add noise of variance `V`")
	flags.BoolVar(&o.Missing, "missing", false, "leave out 2/9 of the cells, as in section 3.3")
	inGroup(flags, "Model", "size", "k", "dirichlet", "sigma2", "missing")
	return command
}

// simulatedBlocks is the --json object of simulate blocks.
type simulatedBlocks struct {
	Format int    `json:"format"`
	Table  string `json:"table"`
	Truth  string `json:"truth"`
	K      []int  `json:"k"`
	Cells  int    `json:"cells"`
}

func (s simulatedBlocks) Print(w *output.Printer) {
	fmt.Fprintf(w, "Simulated %d cells in %s blocks. To fit and score them:\n  %s\n", s.Cells, blockmodel.Times(s.K),
		output.ShellCommand("biview", "blockmodel", "--table", s.Table, "--k", string(blockmodel.NewGroups(s.K...)), "--truth", s.Truth))
}

func simulateBlocks(ctx context.Context, j *job, o sample.BlockOptions) error {
	planted, err := simulate(ctx, j, func(engine.Progress) (*sample.BlockStudy, error) { return sample.Blocks(o) })
	if err != nil {
		return err
	}
	if err := writeSimulation(ctx, j, blockmodel.TruthOf(planted), tensorTable("table", planted.Table)); err != nil {
		return err
	}
	return j.print(ctx, simulatedBlocks{output.JSONFormat, j.inOut("table.tsv"), j.inOut(truthFile), o.K, len(planted.Table.Values)})
}
