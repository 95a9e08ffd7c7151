package bimodules

import (
	"errors"
	"fmt"
	"slices"

	"biview/internal/method"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
)

// Stored implements [method.Result].
func (r *Result) Stored() workspace.Result { return r }

// FoundWith implements [workspace.Result].
func (r *Result) FoundWith() *param.Settings { return &r.Settings }

// Validate implements [workspace.Stored].
func (r *Result) Validate() error {
	for i := range r.All {
		if b := &r.All[i]; b.ID != i+1 || b.IsPart() || b.Validate() != nil || int(slices.Max(b.X)) >= r.XFeatures || int(slices.Max(b.Y)) >= r.YFeatures {
			return fmt.Errorf("bimodule %d is inconsistent", i+1)
		}
	}
	return r.Replication.validate()
}

// BelongsTo implements [workspace.Indexed].
func (r *Result) BelongsTo(in *study.Inputs) bool {
	return !slices.ContainsFunc(r.All, func(b Bimodule) bool { return !method.BelongsTo(&b, in) })
}

// Members implements [workspace.Indexed].
func (r *Result) Members() (x, y []string) {
	for _, b := range r.All {
		x, y = append(x, b.XNames...), append(y, b.YNames...)
	}
	return x, y
}

// Validate implements [workspace.Stored].
func (b *Bimodule) Validate() error {
	indices, names := b.Features()
	for side, members := range indices {
		if len(members) == 0 || len(members) != len(names[side]) || !slices.IsSorted(members) || members[0] < 0 {
			return errors.New("its members are inconsistent")
		}
	}
	for i := range b.Parts {
		if part := &b.Parts[i]; b.IsPart() || part.ID != b.ID || part.Part != i+1 || part.Validate() != nil || !b.holds(part) {
			return fmt.Errorf("its part %d is inconsistent", i+1)
		}
	}
	return nil
}

func (b *Bimodule) holds(part *Bimodule) bool {
	whole, wholeNames := b.Features()
	own, ownNames := part.Features()
	for side, members := range own {
		for i, member := range members {
			if place, found := slices.BinarySearch(whole[side], member); !found || wholeNames[side][place] != ownNames[side][i] {
				return false
			}
		}
	}
	return true
}

// Features implements [method.Module].
func (b *Bimodule) Features() ([2][]int32, [2][]string) {
	return [2][]int32{b.X, b.Y}, [2][]string{b.XNames, b.YNames}
}

// Stored implements [method.Result].
func (t *Tuning) Stored() workspace.Result { return t }

// FoundWith implements [workspace.Result].
func (t *Tuning) FoundWith() *param.Settings { return &t.Settings }

// Validate implements [workspace.Stored]. A Tuning has no indices.
func (t *Tuning) Validate() error { return nil }
