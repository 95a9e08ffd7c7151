package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"biview/engine"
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
		search := func(progress engine.Progress) (shard.Work, error) {
			return a.Work, a.Work.Do(ctx, a.Inputs, nil, progress)
		}
		if _, err := step(ctx, j.console, "searching", search); err != nil {
			return err
		}
		return j.conclude(ctx, a)
	}
	a.Work.Divide(shard.PieceSize)
	checkpoint, release := j.resume(a.Work)
	defer release()
	if err := j.doWithCheckpoints(ctx, a.Inputs, a.Work, checkpoint); err != nil {
		return err
	}
	if part.Count > 0 {
		path := j.inOut(shardName(part))
		if err := j.writeShard(path, a.Work); err != nil {
			return err
		}
		return cmp.Or(removeCheckpoint(checkpoint), j.print(ctx, finishedShard{output.JSONFormat, part, path}))
	}
	if err := j.conclude(ctx, a); err != nil {
		return err
	}
	return removeCheckpoint(checkpoint)
}

// removeCheckpoint allows for a twin of this run, which shares the file where there are no locks.
func removeCheckpoint(path string) error {
	if err := os.Remove(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// writeShard keeps another run's finished shard as a checkpoint, unless there is --force.
func (j *job) writeShard(path string, work shard.Work) error {
	if earlier, err := readWork(path); err == nil && !j.force && !work.Head().SameRun(earlier.Head()) {
		kept, release := j.claimCheckpoint(earlier)
		defer release()
		if err := writeWork(kept, earlier, true); err != nil {
			return err
		}
		j.Note(fmt.Sprintf("%s was another run's, and is kept as %s, from which its command resumes", path, kept))
	}
	return writeWork(path, work, true)
}

// doWithCheckpoints finishes the work, and keeps it in a file as it goes.
func (j *job) doWithCheckpoints(ctx context.Context, in *study.Inputs, work shard.Work, path string) error {
	// Saving now shows at once whether the folder can be written.
	if err := writeWork(path, work, true); err != nil {
		return err
	}
	saved := time.Now()
	err := work.Do(ctx, in, func() error {
		if time.Since(saved) < time.Second {
			return nil
		}
		saved = time.Now()
		return writeWork(path, work, true)
	}, j.Stage("searching"))
	if failed := writeWork(path, work, true); failed != nil {
		return failed
	}
	if ctx.Err() != nil {
		j.Note(fmt.Sprintf("%s are saved in %s; the same command resumes", piecesDone(work), path))
	}
	return err
}

// resume takes up the checkpoint of the same run if there is one, and claims a file to keep it in.
// Another run's is left alone, so that a mistyped flag loses nothing, and so is that of a run still under way.
func (j *job) resume(work shard.Work) (path string, release func()) {
	entries, _ := os.ReadDir(j.out) // If the folder is unusable, saving will say so.
	var reasons []string
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), checkpointStem(work)) || filepath.Ext(entry.Name()) != ".checkpoint" {
			continue
		}
		path := j.inOut(entry.Name())
		release, claimed := output.TryLock(path)
		earlier, err := readWork(path)
		if err == nil {
			err = shard.Resume(work, earlier)
		}
		if err == nil {
			j.Note(fmt.Sprintf("resuming from %s, with %s done", path, piecesDone(work)))
			if claimed {
				return path, release
			}
			return j.claimCheckpoint(work)
		}
		if claimed {
			release()
		}
		reasons = append(reasons, fmt.Sprintf("not resuming from %s: %v", path, err))
	}
	j.Note(reasons...)
	return j.claimCheckpoint(work)
}

// claimCheckpoint takes the first name that no other run has.
func (j *job) claimCheckpoint(work shard.Work) (path string, release func()) {
	for n := 1; ; n++ {
		if path = j.inOut(checkpointStem(work) + "checkpoint"); n > 1 {
			path = j.inOut(fmt.Sprintf("%s%d.checkpoint", checkpointStem(work), n))
		}
		release, claimed := output.TryLock(path)
		if !claimed {
			continue
		}
		// Making the file claims it even where there are no locks. Any other failure shows at the next save.
		if _, err := os.Lstat(path); err != nil && !errors.Is(writeWork(path, work, false), fs.ErrExist) {
			return path, release
		}
		release()
	}
}

func checkpointStem(work shard.Work) string {
	head := work.Head()
	return fmt.Sprintf("%s-%d-of-%d.", head.Command, head.Shard.Index, head.Shard.Count)
}

func piecesDone(work shard.Work) string {
	done, pieces := work.Count()
	return fmt.Sprintf("%d of %d pieces", done, pieces)
}

func writeWork(path string, work shard.Work, replace bool) error {
	text, err := shard.Encode(work)
	if err != nil {
		return err
	}
	return output.WriteFile(path, replace, func(w io.Writer) error {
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
