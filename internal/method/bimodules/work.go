package bimodules

import (
	"context"
	"errors"
	"maps"
	"slices"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/study"
	"biview/internal/study/shard"
)

// Work is the [shard.Work] of bimodules or tune.
type Work struct {
	shard.Header
	Pieces []Piece `json:"pieces"`
	// XNames and YNames name the members of the bimodules found.
	XNames map[int32]string `json:"x_names"`
	YNames map[int32]string `json:"y_names"`
}

// realSearch is the Run of a piece that searches the data as they are.
const realSearch = -1

// Piece is one search, or a part of one.
type Piece struct {
	// Run counts the shuffles or half-permutations from 0, or is -1 for the real search.
	Run int `json:"run"`
	// Part, from 0, is the share of the seeds when they are cut into Parts.
	Part  int `json:"part"`
	Parts int `json:"parts"`
	// Result or Trials is set once the piece is done.
	Result *bimodule.Result `json:"result,omitempty"`
	Trials []bimodule.Trial `json:"trials,omitempty"`
}

func (p Piece) done() bool { return p.Result != nil || p.Trials != nil }

func newWork(header shard.Header) *Work {
	return &Work{Header: header, XNames: map[int32]string{}, YNames: map[int32]string{}}
}

// planTuning deals the half-permutations out to the shards.
func planTuning(header shard.Header) *Work {
	w := newWork(header)
	for run := w.Shard.Index - 1; run < TuneSettingsOf(w.Settings).Runs; run += w.Shard.Count {
		w.Pieces = append(w.Pieces, Piece{Run: run, Parts: 1})
	}
	return w
}

// planSearch gives a shard its share of the search and of the shuffles.
func planSearch(header shard.Header) (shard.Work, error) {
	w, s, shard := newWork(header), header.Settings, header.Shard
	if SettingsOf(s).SkipFound && shard.Count > 1 {
		return nil, errors.New("a shard cannot skip features that other shards have found; drop --skip-found or --shard")
	}
	// Whole shuffles cost less than parts, so only those that do not go round are cut by seeds.
	whole := SettingsOf(s).Shuffles / shard.Count * shard.Count
	for run := realSearch; run < SettingsOf(s).Shuffles; run++ {
		if run == realSearch || run >= whole {
			w.Pieces = append(w.Pieces, Piece{Run: run, Part: shard.Index - 1, Parts: shard.Count})
		} else if run%shard.Count == shard.Index-1 {
			w.Pieces = append(w.Pieces, Piece{Run: run, Parts: 1})
		}
	}
	return w, nil
}

// Divide implements [shard.Work].
func (w *Work) Divide(size float64) {
	if w.Command == tuneName || SettingsOf(w.Settings).SkipFound {
		return
	}
	const mostParts = 32
	whole := float64(w.Shape.Samples) * float64(w.Shape.XFeatures) * float64(w.Shape.YFeatures)
	var pieces []Piece
	for _, p := range w.Pieces {
		cuts := int(min(max(whole/float64(p.Parts)/size, 1), mostParts))
		for cut := range cuts {
			pieces = append(pieces, Piece{Run: p.Run, Part: p.Part*cuts + cut, Parts: p.Parts * cuts})
		}
	}
	w.Pieces = pieces
}

// Count implements [shard.Work].
func (w *Work) Count() (done, all int) {
	return len(slices.DeleteFunc(slices.Clone(w.Pieces), func(p Piece) bool { return !p.done() })), len(w.Pieces)
}

// TakeOver implements [shard.Work].
func (w *Work) TakeOver(earlier shard.Work) bool {
	samePlan := func(a, b Piece) bool { return a.Run == b.Run && a.Part == b.Part && a.Parts == b.Parts }
	if !slices.EqualFunc(w.Pieces, earlier.(*Work).Pieces, samePlan) {
		return false
	}
	w.Pieces = nil
	w.Add(earlier)
	return true
}

// Add implements [shard.Work].
func (w *Work) Add(other shard.Work) {
	from := other.(*Work)
	w.Pieces = append(w.Pieces, from.Pieces...)
	maps.Copy(w.XNames, from.XNames)
	maps.Copy(w.YNames, from.YNames)
}

// Do implements [shard.Work].
func (w *Work) Do(ctx context.Context, in *study.Inputs, checkpoint func() error, progress engine.Progress) error {
	done, all := w.Count()
	step, left := 0, all-done
	for i := range w.Pieces {
		if w.Pieces[i].done() {
			continue
		}
		if err := w.doPiece(ctx, in, &w.Pieces[i], study.Nth(progress, step, left)); err != nil {
			return err
		}
		if step++; checkpoint != nil {
			if err := checkpoint(); err != nil {
				return err
			}
		}
	}
	return nil
}

func (w *Work) doPiece(ctx context.Context, in *study.Inputs, p *Piece, progress engine.Progress) (err error) {
	options := boundedOptions(in, w.Settings)
	options.Shard, options.Shards = p.Part, p.Parts
	switch {
	case w.Command == tuneName:
		p.Trials, err = bimodule.EdgeErrors(ctx, in.Data, options, TuneSettingsOf(w.Settings).Alphas.Numbers(), p.Run, progress)
	case p.Run != realSearch:
		p.Result, err = searcherOf(in).Shuffle(ctx, options, p.Run, progress)
	case p.Parts > w.Shard.Count || SettingsOf(w.Settings).Stability:
		p.Result, err = searcherOf(in).Search(ctx, options, progress)
	default:
		// Nothing will use this search's steps again.
		p.Result, err = searcherOf(in).SearchOnce(ctx, options, progress)
	}
	if err == nil && p.Run == realSearch {
		for _, b := range p.Result.Bimodules {
			for _, x := range b.X {
				w.XNames[x] = in.X.Names[x]
			}
			for _, y := range b.Y {
				w.YNames[y] = in.Y.Names[y]
			}
		}
	}
	return err
}

// Result sums up finished work of the bimodules command, with its shuffle check.
func (w *Work) Result() *Result {
	byRun := map[int][]*bimodule.Result{}
	for _, p := range w.Pieces {
		byRun[p.Run] = append(byRun[p.Run], p.Result)
	}
	joined := func(run int) *bimodule.Result {
		if parts := byRun[run]; len(parts) == 1 {
			return parts[0]
		}
		return bimodule.Merge(searchOptions(w.Settings), byRun[run]...)
	}
	r := newResult(w.Settings, w.Shape, joined(realSearch), lookUp(w.XNames), lookUp(w.YNames))
	for run := range SettingsOf(w.Settings).Shuffles {
		r.Shuffled = append(r.Shuffled, countShuffled(run, joined(run)))
	}
	return r
}

func lookUp(names map[int32]string) func([]int32) []string {
	return func(features []int32) []string {
		found := make([]string, len(features))
		for i, feature := range features {
			found[i] = names[feature]
		}
		return found
	}
}
