// Package bimodules is the Bimodule Search Procedure of Dewaskar et al. (2023), from
// its parameters to its exports, with the choice of α and the test of single pairs.
package bimodules

import (
	"context"

	"biview/internal/method"
	"biview/internal/study/param"
	"biview/internal/study/shard"
	"biview/internal/study/workspace"
)

// Name is what workspaces call the method.
const Name workspace.Method = "bimodules"

const tuneName = "tune"

// Method declares the search and the commands that serve it.
var Method = method.Declare(&method.Method{
	Name:     Name,
	Commands: []*method.Command{searchCommand, tuneCommand, pairsCommand},
	Stored: workspace.Schema{
		Results: []workspace.Field{workspace.FieldFor[Result]("bimodules"), workspace.FieldFor[Tuning]("tuning")},
		Items:   []workspace.Field{workspace.FieldFor[Bimodule]("bimodule")},
	},
})

var searchCommand = &method.Command{
	Command: param.Command{Name: string(Name), Groups: []param.Group{
		param.Significance, param.NullDistribution, Searching, Reporting, param.Cleaning, param.Matching, param.Reading, param.Annotating, param.Randomness,
	}},
	Arguments: "X Y",
	Short:     "Find groups of features in X and Y that are correlated with each other",
	Long: "Bimodules runs the Bimodule Search Procedure of Dewaskar et al. (2023) from every feature, " +
		"and again on shuffled samples to show how much of the result is chance. " +
		"With --out it saves its progress, and the same command resumes after an interruption.",
	Example: "  biview bimodules markers.csv genes.csv\n" +
		"  biview bimodules genera.tsv metabolites.tsv --transform rank-normal --min-r 0.3 --out results\n" +
		"  biview bimodules markers.csv genes.csv --sets go.gmt --json",
	Shards: &method.Sharding{Plan: planSearch, Empty: emptyWork},
	Truth:  method.ScoreBy(TruthFile, matchTruth),
	Tables: []string{"bimodules", "members", "edges"},
	Run:    finishSearch,
	Unused: unusedBySearch,
	Export: export,
}

var tuneCommand = &method.Command{
	Command: param.Command{Name: tuneName, Groups: []param.Group{
		ChoiceOfAlpha, param.NullDistribution, Searching, param.Cleaning, param.Matching, param.Reading, param.Randomness,
	}},
	Arguments: "X Y",
	Short:     "Choose alpha by its edge error",
	Long: "Tune permutes the samples of half of each view's features and searches the result. Any essential edge that touches " +
		"a permuted feature is false, so their share estimates the edge error. It recommends the largest alpha up to which every mean is acceptable.",
	Example: "  biview tune markers.csv genes.csv\n  biview tune markers.csv genes.csv --alphas 0.01,0.03,0.05 --runs 20",
	Shards:  &method.Sharding{Plan: func(h shard.Header) (shard.Work, error) { return planTuning(h), nil }, Empty: emptyWork, SelfContained: true},
	Tables:  []string{"tuning"},
	Run:     finishTuning,
}

var pairsCommand = &method.Command{
	Command: param.Command{Name: "pairs", Groups: []param.Group{
		PairListing, param.Significance, param.NullDistribution, Searching, param.Cleaning, param.Matching, param.Reading, param.Annotating, param.Randomness,
	}},
	Arguments: "X Y",
	Short:     "List single significant pairs, and what they miss of each bimodule",
	Long: "Pairs tests every correlation between X and Y, and keeps those significant under Benjamini and Hochberg's procedure. " +
		"When both views have genomic positions, local and distal pairs are tested apart. " +
		"Unless told not to, it also finds the bimodules, and lists the essential edges of each that no significant pair shows.",
	Example: "  biview pairs markers.csv genes.csv --alpha 0.01\n" +
		"  biview pairs markers.csv genes.csv --x-features marker-positions.csv --y-features gene-positions.csv --out results",
	Tables: []string{"pairs", "missed_edges", "coverage"},
	Run:    runPairs,
	Unused: unusedByPairs,
}

func emptyWork() shard.Work { return &Work{} }

func finishSearch(ctx context.Context, run *method.Run) (_ method.Result, err error) {
	r := run.Work.(*Work).Result()
	if run.Inputs != nil && r.LacksParts() {
		if r, err = r.WithParts(ctx, run.Inputs, run.Stage("finding parts")); err != nil {
			return nil, err
		}
	}
	if run.Inputs != nil && SettingsOf(run.Settings).Stability {
		run.Stage("measuring stability")
		if r, err = r.WithStability(ctx, run.Inputs); err != nil {
			return nil, err
		}
	}
	run.Stage("weighing the members")
	run.Advise(r.Advice()...)
	return r.WithBaseline(run.Inputs), nil
}

func finishTuning(_ context.Context, run *method.Run) (method.Result, error) {
	t := run.Work.(*Work).Tuning()
	if advice := t.Advice(); advice.Warning {
		run.Advise(advice)
	}
	return t, nil
}
