// Package blockmodel is the mixed-membership blockmodel of Airoldi, Wang and
// Lin (2013), from its parameters to its exports.
package blockmodel

import (
	"context"
	"slices"

	"biview/internal/method"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
)

// Name is what workspaces call the method.
const Name workspace.Method = "blockmodel"

// Method declares the fit of a blockmodel.
var Method = method.Declare(&method.Method{
	Name:     Name,
	Commands: []*method.Command{command},
	Stored:   workspace.Schema{Results: []workspace.Field{workspace.FieldFor[Model]("blockmodel")}, Items: []workspace.Field{workspace.FieldFor[Item]("block")}},
})

var command = &method.Command{
	Command: param.Command{Name: string(Name), Groups: []param.Group{
		Fitting, param.TableInput, Tabulating, Analysing, Starting, param.Cleaning, param.Matching, param.Reading, param.Annotating, param.Randomness,
	}},
	Arguments: "X Y | --table FILE",
	Short:     "Estimate how much each feature belongs to each of several groups",
	Long: "Blockmodel fits the mixed-membership model of Airoldi, Wang and Lin (2013) to the Fisher-transformed correlations of two views, " +
		"or to a ready table, real or binary, which may have gaps. A long table with a column for each way, or --by, gives three or more ways.",
	Example: "  biview blockmodel genes.csv lipids.csv\n" +
		"  biview blockmodel genes.csv metabolites.csv --samples samples.csv --by condition --k 4x3x2 --out results\n" +
		"  biview blockmodel --table interactions.tsv --k 4x6 --method gibbs --json",
	Truth:  method.ScoreBy(TruthFile, matchTruth),
	Marks:  &method.MarkUse{Help: "fit only the features of what is marked in the workspace `FILE`", Group: Tabulating, Apply: FitMarked},
	Tables: []string{"block_means", "block_groups", "x_memberships", "y_memberships", "convergence"},
	Run:    run,
	Unused: unused,
	Export: export,
}

func run(ctx context.Context, run *method.Run) (method.Result, error) {
	r, err := Fit(ctx, run.Inputs, run.Settings, run.Stage("fitting"))
	if err != nil {
		return nil, err
	}
	run.Note(r.Notices...)
	if r.isHuge() {
		run.Note("the table is too large to write cell by cell; an export has its block means and memberships")
	}
	run.Advise(r.Advice()...)
	return r, nil
}

// FitMarked restricts the blockmodel to the features of the marked bimodules and
// co-communities, and reports whether there are any.
func FitMarked(s *param.Settings, marks []workspace.Mark) bool {
	var x, y []string
	for _, m := range marks {
		if m.Method != Name {
			x, y = append(x, m.X...), append(y, m.Y...)
		}
	}
	if len(x) == 0 || len(y) == 0 {
		return false
	}
	distinct := func(names []string) Names { return NewNames(slices.Compact(slices.Sorted(slices.Values(names)))) }
	Edit(s, func(own *Settings) { own.Table.Names = param.PerView[Names]{X: distinct(x), Y: distinct(y)} })
	return true
}
