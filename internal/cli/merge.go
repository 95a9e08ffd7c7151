package cli

import (
	"context"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"biview/engine"
	"biview/internal/method"
	"biview/internal/method/all"
	"biview/internal/study"
	"biview/internal/study/shard"
)

func newMerge() *cobra.Command {
	return newBatch(&cobra.Command{
		Use:   "merge DIR...",
		Short: "Join the shards of a run",
		Long: "Merge joins the shards that bimodules or tune left in the folders, and gives exactly what a single run would. " +
			"It refuses shards that are missing, repeated or from different runs. It reads the run's input again for the parts, edges and annotations.",
		Example: "  biview bimodules markers.csv genes.csv --shard 1/2 --out part1\n" +
			"  biview bimodules markers.csv genes.csv --shard 2/2 --out part2\n  biview merge part1 part2 --out results",
		Args: countArgs(1, math.MaxInt, "the --out folders of the shards"),
	}, nil, merge)
}

func merge(ctx context.Context, j *job) error {
	work, err := step(ctx, j.console, "reading the shards", func(progress engine.Progress) (shard.Work, error) {
		var shards []shard.Saved
		for i, path := range j.args {
			found, err := readShards(path)
			if err != nil {
				return nil, err
			}
			shards = append(shards, found...)
			progress.Report(float64(i+1) / float64(len(j.args)))
		}
		return shard.Merge(shards)
	})
	if err != nil {
		return err
	}
	head := work.Head()
	head.Settings.Export = j.settings.Export
	j.settings, j.checksums = head.Settings, true
	m, c := all.Command(head.Command)
	j.takeOutAsReport()
	if err := j.checkOut(c.Command); err != nil {
		return err
	}
	source := method.Source{Settings: head.Settings, Files: head.Files}
	if err := j.checkFiles(c.Outline(source, j.settings.Export)); err != nil {
		return err
	}
	if !c.Shards.SelfContained {
		if source.Inputs = j.loadAgain(ctx, head); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	a, err := j.newAnalysis(m, c, source)
	if err != nil {
		return err
	}
	a.Work = work
	return j.conclude(ctx, a)
}

// loadAgain returns the inputs that the shards ran on, or warns and returns nil.
func (j *job) loadAgain(ctx context.Context, head *shard.Header) *study.Inputs {
	in, err := j.load(ctx)
	if err == nil {
		err = head.CheckInputs(in)
	}
	if err == nil {
		return in
	}
	if ctx.Err() == nil {
		j.Warn(fmt.Sprintf("parts, edges, annotations and all else that needs the input are left out: %v; to have them, merge from the folder where the shards ran", err))
	}
	return nil
}
