// Package shard divides a long run among machines, and saves it as it goes.
package shard

import (
	"context"
	"errors"
	"fmt"

	"biview/engine"
	"biview/internal/base/version"
	"biview/internal/study"
	"biview/internal/study/param"
)

// Shard is part Index, counted from 1, of a run cut into Count.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

// Whole is the one shard of a run that is not cut.
var Whole = Shard{1, 1}

func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

// Header says which run some [Work] belongs to.
type Header struct {
	// Version is that of the program.
	Version  string         `json:"version"`
	Command  string         `json:"command"`
	Settings param.Settings `json:"settings"`
	Files    []study.File   `json:"files"`
	Shape    study.Shape    `json:"shape"`
	Shard    Shard          `json:"shard"`
}

// NewHeader describes one shard of a command's run on two views.
func NewHeader(command string, s param.Settings, in *study.Inputs, shard Shard) Header {
	return Header{version.String(), command, s, in.Files, in.Shape(), shard}
}

// Head lets a struct that embeds the header be [Work].
func (h *Header) Head() *Header { return h }

// Work is one shard of a run, cut into pieces, as a struct that JSON can hold.
// Saved while unfinished it is a checkpoint, and once finished it is what merge joins.
type Work interface {
	Head() *Header
	// Count returns how many pieces are finished, and how many there are.
	Count() (done, all int)
	// Divide cuts the pieces to about so many multiplications, so that a
	// checkpoint loses less. Every shard of a run must use the same size.
	Divide(size float64)
	// Do finishes the pieces, and calls checkpoint, which may be nil, after each.
	Do(ctx context.Context, in *study.Inputs, checkpoint func() error, progress engine.Progress) error
	// TakeOver replaces the pieces by those of an earlier attempt, unless they were cut in another way.
	TakeOver(earlier Work) bool
	// Add appends the pieces of another shard of the run.
	Add(other Work)
}

// PieceSize is about the multiplications, samples × X × Y, between two
// checkpoints. Each piece has a fixed cost, so cutting pays only when there is
// half a minute or so to lose.
const PieceSize = 2e12

// Resume takes over what an earlier attempt at the same work finished.
func Resume(w, earlier Work) error {
	if difference := w.Head().differenceFrom(earlier.Head()); difference != "" {
		return fmt.Errorf("it has %s", difference)
	}
	if earlier.Head().Shard != w.Head().Shard || !w.TakeOver(earlier) {
		return errors.New("its work was divided in another way")
	}
	return nil
}
