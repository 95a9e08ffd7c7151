package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"biview/engine"
	"biview/internal/method"
	"biview/internal/study/shard"
	"biview/internal/study/workspace"
)

// newMethodCommand makes a batch command from its declaration.
func newMethodCommand(m *method.Method, c *method.Command) *cobra.Command {
	var (
		part   shardFlag
		marked string
	)
	command := newBatch(&cobra.Command{Use: c.Name + " " + c.Arguments, Short: c.Short, Long: c.Long, Example: c.Example}, c.Groups,
		func(ctx context.Context, j *job) error {
			if part.Count > 0 && j.out == "" {
				return usagef("--shard needs --out DIR, where merge will find its part")
			}
			if err := j.useMarked(ctx, c.Marks, marked); err != nil {
				return err
			}
			return j.run(ctx, m, c, shard.Shard(part))
		})
	if c.Shards != nil {
		command.Flags().Var(&part, "shard", "do only part I of N of the work, and leave it in --out for merge")
		inGroup(command.Flags(), resourcesGroup, "shard")
	}
	if c.Marks != nil {
		command.Flags().StringVar(&marked, "marked", "", c.Marks.Help)
		inGroup(command.Flags(), string(c.Marks.Group), "marked")
	}
	return command
}

func (j *job) useMarked(ctx context.Context, use *method.MarkUse, path string) error {
	if path == "" {
		return nil
	}
	w, err := j.open(ctx, path)
	if err != nil {
		return err
	}
	if !use.Apply(&j.settings, w.Marks) {
		return fmt.Errorf("%s has no marked bimodules or co-communities; mark some in the explorer, and :save", path)
	}
	return nil
}

// analysis is a run of a method's command, with all that it needs to end.
type analysis struct {
	method.Run
	method  *method.Method
	command *method.Command
	score   method.Scorer
}

// newAnalysis reads the truth, if there is one, so that a wrong file shows before the work.
func (j *job) newAnalysis(m *method.Method, c *method.Command, source method.Source) (*analysis, error) {
	score, err := c.Truth.Scorer(source.Settings, source.Inputs)
	return &analysis{method.Run{Console: j.console, Source: source}, m, c, score}, err
}

// run does a command's work, or with a part other than the zero one only that shard of it.
func (j *job) run(ctx context.Context, m *method.Method, c *method.Command, part shard.Shard) error {
	if part.Count == 0 {
		j.takeOutAsReport()
	}
	if err := j.checkOut(c.Command); err != nil {
		return err
	}
	in, err := j.load(ctx)
	if err != nil {
		return err
	}
	a, err := j.newAnalysis(m, c, method.Source{Settings: j.settings, Files: in.Files, Inputs: in})
	j.warnOfUnusedByMethod(a)
	if err == nil && part.Count == 0 {
		err = j.checkFiles(c.Outline(a.Source, j.settings.Export))
	}
	switch {
	case err != nil:
		return err
	case c.Shards != nil:
		return j.runInPieces(ctx, a, part)
	}
	return j.conclude(ctx, a)
}

// conclude computes the result, then scores, saves and prints it.
func (j *job) conclude(ctx context.Context, a *analysis) error {
	result, err := step(ctx, j.console, "summing up", func(engine.Progress) (method.Result, error) { return a.command.Run(ctx, &a.Run) })
	if err != nil {
		return err
	}
	if closer, ok := result.(io.Closer); ok {
		defer func() { _ = closer.Close() }() // It has only temporary files to give up.
	}
	defer func() {
		if ctx.Err() == nil {
			j.giveAdvice(a)
		}
	}()
	w := workspace.New(a.Settings, a.Inputs)
	w.Inputs, w.Tab = a.Files, a.method.Name
	if stored := result.Stored(); stored != nil {
		w.Results = []workspace.Result{stored}
	}
	// A result that cannot be scored, as when auto misses the true k, is still shown and saved.
	return errors.Join(a.score(result), j.finish(ctx, a.command, method.Request{Result: result, Source: a.Source}, w))
}
