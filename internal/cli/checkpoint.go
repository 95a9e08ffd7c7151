package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"biview/internal/method/all"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/shard"
)

// runInPieces is run for a command whose work is checkpointed under --out and can be divided by --shard.
func (j *job) runInPieces(ctx context.Context, a *analysis, part shard.Shard) (err error) {
	if a.Work, err = a.command.Shards.Plan(shard.NewHeader(a.command.Name, a.Settings, a.Inputs, cmp.Or(part, shard.Whole))); err != nil {
		return usageError{err}
	}
	if j.out == "" {
		if err := a.Work.Do(ctx, a.Inputs, nil, j.Stage("searching")); err != nil {
			return err
		}
		return j.conclude(ctx, a)
	}
	checkpoint, err := j.doWithCheckpoints(ctx, a.Inputs, a.Work)
	if err != nil {
		return err
	}
	if part.Count > 0 {
		path := j.inOut(shardName(part))
		if err := os.Rename(checkpoint, path); err != nil {
			return err
		}
		return j.print(finishedShard{output.JSONFormat, part, path})
	}
	if err := j.conclude(ctx, a); err != nil {
		return err
	}
	return os.Remove(checkpoint)
}

// doWithCheckpoints resumes and finishes the work, and returns the file that holds it.
func (j *job) doWithCheckpoints(ctx context.Context, in *study.Inputs, work shard.Work) (string, error) {
	work.Divide(shard.PieceSize)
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
	}, j.Stage("searching"))
	if failed := writeWork(path, work); failed != nil {
		return "", failed
	}
	if ctx.Err() != nil {
		j.Note(fmt.Sprintf("%s are saved in %s; the same command resumes", piecesDone(work), path))
	}
	return path, err
}

// resume takes up the checkpoint of the same run if there is one, and returns
// the file to keep it in. Another run's is left alone, so that a mistyped flag loses nothing.
func (j *job) resume(work shard.Work) string {
	head := work.Head()
	stem := fmt.Sprintf("%s-%d-of-%d.", head.Command, head.Shard.Index, head.Shard.Count)
	entries, _ := os.ReadDir(j.out) // If the folder is unusable, saving will say so.
	var others, reasons []string
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), stem) || filepath.Ext(entry.Name()) != ".checkpoint" {
			continue
		}
		path := j.inOut(entry.Name())
		earlier, err := readWork(path)
		if err == nil {
			err = shard.Resume(work, earlier)
		}
		if err == nil {
			j.Note(fmt.Sprintf("resuming from %s, with %s done", path, piecesDone(work)))
			return path
		}
		others, reasons = append(others, entry.Name()), append(reasons, fmt.Sprintf("not resuming from %s: %v", path, err))
	}
	j.Note(reasons...)
	name := stem + "checkpoint"
	for n := 2; slices.Contains(others, name); n++ {
		name = fmt.Sprintf("%s%d.checkpoint", stem, n)
	}
	return j.inOut(name)
}

func piecesDone(work shard.Work) string {
	done, pieces := work.Count()
	return fmt.Sprintf("%d of %d pieces", done, pieces)
}

func writeWork(path string, work shard.Work) error {
	text, err := shard.Encode(work)
	if err != nil {
		return err
	}
	return output.WriteFile(path, true, func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	})
}

func readWork(path string) (shard.Work, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return shard.Parse(text, func(name string) shard.Work {
		if _, c := all.Command(name); c != nil && c.Shards != nil {
			return c.Shards.Empty()
		}
		return nil
	})
}
