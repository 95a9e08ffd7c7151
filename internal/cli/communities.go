package cli

import (
	"context"

	"github.com/spf13/cobra"

	"biview/internal/output"
	"biview/internal/param"
	"biview/internal/report"
	"biview/internal/workspace"
	"biview/sample"
)

func newCommunities() *cobra.Command {
	return newBatch(&cobra.Command{
		Use:   "communities X Y | --network FILE",
		Short: "Divide a bipartite network into groups, and find the pairs of groups that belong together",
		Long: "Communities runs Bartlett's co-modularity method on a bipartite network, or on the significant correlations between two views. " +
			"A block of the network is a co-community if it stays dense on edges that were held out of the grouping.",
		Example: "  biview communities markers.csv genes.csv --k 8x6 --sets go.gmt\n" +
			"  biview communities --network reviews.tsv --x-features films.tsv --enrich-by genre --out results",
	}, param.CommunitiesCommand.Groups, communities)
}

func communities(ctx context.Context, j *job) error {
	in, err := j.begin(ctx, param.CommunitiesCommand)
	if err != nil {
		return err
	}
	var planted *sample.PlantedNetwork
	if path := j.settings.Communities.Truth; path != "" {
		if planted, err = in.ReadNetworkTruth(path); err != nil {
			return err
		}
	}
	found, err := in.Communities(ctx, j.settings, nil, j.stage("grouping"))
	if err != nil {
		return err
	}
	j.note(found.Notices...)
	j.warn(found.Warnings...)
	list := report.ListCommunities(in, found)
	if planted != nil {
		list.Score = found.Score(*planted)
	}
	w := workspace.New(j.settings, in)
	w.Communities, w.Tab = found, workspace.Communities
	return j.finish(ctx, list, w, func() (*output.Bundle, error) {
		return report.CommunityBundle(j.settings.Export, list, in, in.Files, report.CommunityItems(in, in.Files, found)), nil
	})
}
