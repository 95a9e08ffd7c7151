// Package communities is Bartlett's co-modularity method, from its parameters to its exports.
package communities

import (
	"context"

	"biview/internal/method"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
)

// Name is what workspaces call the method.
const Name workspace.Method = "communities"

// Method declares the search for co-communities.
var Method = method.Declare(&method.Method{
	Name:     Name,
	Commands: []*method.Command{command},
	Stored: workspace.Schema{
		Results: []workspace.Field{workspace.FieldFor[Grouping]("communities")},
		Items:   []workspace.Field{workspace.FieldFor[CoCommunity]("cocommunity")},
	},
})

var command = &method.Command{
	Command: param.Command{Name: string(Name), Groups: []param.Group{
		param.NetworkInput, Searching, param.Significance, param.NullDistribution, param.Cleaning, param.Matching, param.Reading, param.Annotating, param.Randomness,
	}},
	Arguments: "X Y | --network FILE",
	Short:     "Divide a bipartite network into groups, and find the pairs of groups that belong together",
	Long: "Communities runs Bartlett's co-modularity method on a bipartite network, or on the significant correlations between two views. " +
		"A block of the network is a co-community if it stays dense on edges that were held out of the grouping.",
	Example: "  biview communities markers.csv genes.csv --k 8x6 --sets go.gmt\n" +
		"  biview communities --network reviews.tsv --x-features films.tsv --enrich-by genre --out results",
	Truth:  method.ScoreBy(TruthFile, matchTruth),
	Tables: []string{"communities", "community_members", "community_edges", "network_groups", "network_blocks", "network_nodes"},
	Run:    run,
	Unused: unused,
	Export: export,
}

func unused(_ param.Settings, in *study.Inputs, _ bool) []study.Unused {
	return []study.Unused{study.Unless(in.Network != nil, "with two views, whose edges have no weights", Unweighted)}
}

func run(ctx context.Context, run *method.Run) (method.Result, error) {
	found, err := Find(ctx, run.Inputs, run.Settings, nil, run.Stage("grouping"))
	if err != nil {
		return nil, err
	}
	run.Note(found.Notices...)
	run.Warn(found.Warnings...)
	return found, nil
}
