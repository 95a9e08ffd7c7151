package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"biview/internal/base/version"
	"biview/internal/output"
	"biview/internal/param"
	"biview/internal/pipeline"
	"biview/internal/report"
)

// finisher prints and saves the result of a whole run. The inputs are nil after a merge that could not read them.
type finisher func(context.Context, *job, *pipeline.Inputs, *pipeline.Work) error

// newLongBatch is newBatch for a command whose work is checkpointed under --out and can be divided by --shard.
func newLongBatch(command *cobra.Command, spec param.Command, finish finisher) *cobra.Command {
	var shard shardFlag
	newBatch(command, spec.Groups, func(ctx context.Context, j *job) error {
		return runLong(ctx, j, spec, pipeline.Shard(shard), finish)
	})
	command.Flags().Var(&shard, "shard", "do only part I of N of the work, and leave it in --out for merge")
	inGroup(command.Flags(), resourcesGroup, "shard")
	return command
}

func runLong(ctx context.Context, j *job, spec param.Command, shard pipeline.Shard, finish finisher) error {
	if shard.Count > 0 && j.out == "" {
		return usagef("--shard needs --out DIR, where merge will find its part")
	}
	in, err := j.begin(ctx, spec)
	if err != nil {
		return err
	}
	if truth := j.settings.Bimodules.Truth; truth != "" {
		// A wrong file should show before the search, not after it.
		if _, err := in.NewScorer(truth); err != nil {
			return err
		}
	}
	work, err := in.Plan(spec, j.settings, shard)
	if err != nil {
		return usageError{err}
	}
	if j.out == "" {
		if err := work.Do(ctx, in, nil, j.stage("searching")); err != nil {
			return err
		}
		return finish(ctx, j, in, work)
	}
	checkpoint, err := j.doWithCheckpoints(ctx, in, work)
	if err != nil {
		return err
	}
	if shard.Count > 0 {
		path := j.inOut(shardName(shard))
		if err := os.Rename(checkpoint, path); err != nil {
			return err
		}
		return j.print(finishedShard{report.Format, shard, path})
	}
	if err := finish(ctx, j, in, work); err != nil {
		return err
	}
	return os.Remove(checkpoint)
}

// doWithCheckpoints resumes and finishes the work, and returns the file that holds it.
func (j *job) doWithCheckpoints(ctx context.Context, in *pipeline.Inputs, work *pipeline.Work) (string, error) {
	work.Version = version.String()
	work.Divide(pipeline.PieceSize)
	path := j.resume(work)
	// Saving now shows at once whether the folder can be written.
	if err := writeWork(path, work); err != nil {
		return "", err
	}
	saved := time.Now()
	err := work.Do(ctx, in, func() error {
		if time.Since(saved) < time.Second {
			return nil
		}
		saved = time.Now()
		return writeWork(path, work)
	}, j.stage("searching"))
	if failed := writeWork(path, work); failed != nil {
		return "", failed
	}
	if ctx.Err() != nil {
		j.note(fmt.Sprintf("%d of %d pieces are saved in %s; the same command resumes", work.Done(), len(work.Pieces), path))
	}
	return path, err
}

// resume takes up the checkpoint of the same run if there is one, and returns
// the file to keep it in. Another run's is left alone, so that a mistyped flag loses nothing.
func (j *job) resume(work *pipeline.Work) string {
	stem := fmt.Sprintf("%s-%d-of-%d.", work.Command, work.Shard.Index, work.Shard.Count)
	entries, _ := os.ReadDir(j.out) // If the folder is unusable, saving will say so.
	var others, reasons []string
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), stem) || filepath.Ext(entry.Name()) != ".checkpoint" {
			continue
		}
		path := j.inOut(entry.Name())
		earlier, err := readWork(path)
		if err == nil {
			err = work.Resume(earlier)
		}
		if err == nil {
			j.note(fmt.Sprintf("resuming from %s, with %d of %d pieces done", path, work.Done(), len(work.Pieces)))
			return path
		}
		others, reasons = append(others, entry.Name()), append(reasons, fmt.Sprintf("not resuming from %s: %v", path, err))
	}
	j.note(reasons...)
	name := stem + "checkpoint"
	for n := 2; slices.Contains(others, name); n++ {
		name = fmt.Sprintf("%s%d.checkpoint", stem, n)
	}
	return j.inOut(name)
}

func writeWork(path string, work *pipeline.Work) error {
	text, err := work.Encode()
	if err != nil {
		return err
	}
	return output.WriteFile(path, true, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}

func readWork(path string) (*pipeline.Work, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return pipeline.ParseWork(text)
}
