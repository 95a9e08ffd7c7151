package bimodules

import (
	"cmp"
	"context"
	"slices"
	"strconv"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/base/parallel"
	"biview/internal/study"
)

// IsPart reports whether the module is a part of a bimodule.
func (b *Bimodule) IsPart() bool { return b.Part > 0 }

// Label implements [method.Module]: "3" for a bimodule, and "3.2" for its second part.
func (b *Bimodule) Label() string {
	if b.IsPart() {
		return strconv.Itoa(b.ID) + "." + strconv.Itoa(b.Part)
	}
	return strconv.Itoa(b.ID)
}

// Title is "Bimodule 3" or "Part 3.2".
func (b *Bimodule) Title() string {
	if b.IsPart() {
		return "Part " + b.Label()
	}
	return "Bimodule " + b.Label()
}

// Unstable reports whether it is a part of which less than half comes back under resampling.
func (b *Bimodule) Unstable() bool { return b.IsPart() && b.PartStability < 0.5 }

// WantsParts reports whether bimodules are to be divided. cbce has no parts.
func (s Settings) WantsParts() bool { return s.Parts == "auto" && s.Compat != "cbce" }

// Modules returns what a reader is shown: each listed bimodule, and after it its parts.
func (r *Result) Modules() (modules []*Bimodule) {
	s := SettingsOf(r.Settings)
	for i := range r.All {
		b := &r.All[i]
		if !s.All && !b.Representative {
			continue
		}
		if !s.WantsParts() && b.Parts != nil {
			whole := *b
			b, whole.Parts = &whole, nil
		}
		modules = append(modules, b)
		for k := range b.Parts {
			modules = append(modules, &b.Parts[k])
		}
	}
	return modules
}

// CountParts counts the parts among some modules.
func CountParts(modules []*Bimodule) int {
	return len(slices.DeleteFunc(slices.Clone(modules), func(b *Bimodule) bool { return !b.IsPart() }))
}

// listed is [Result.Modules] without the parts, which hang under them.
func (r *Result) listed() []*Bimodule { return slices.DeleteFunc(r.Modules(), (*Bimodule).IsPart) }

// undivided returns the places of the listed bimodules that are still to be looked at for parts.
func (r *Result) undivided() (places []int) {
	s := SettingsOf(r.Settings)
	for i := range r.All {
		if b := &r.All[i]; s.WantsParts() && b.Parts == nil && (s.All || b.Representative) {
			places = append(places, i)
		}
	}
	return places
}

// LacksParts reports whether [Result.WithParts] has anything to do.
func (r *Result) LacksParts() bool { return r.undivided() != nil }

// WithParts returns a copy of r in which each listed bimodule has its parts, if the settings ask for them.
func (r *Result) WithParts(ctx context.Context, in *study.Inputs, progress engine.Progress) (*Result, error) {
	if in.Data == nil {
		return nil, study.ErrNeedsViews
	}
	divided, places := *r, r.undivided()
	divided.All = slices.Clone(r.All)
	// A large bimodule spreads over the cores by itself, and dividing one at a time bounds the memory.
	const largeCells = 1 << 20
	var small, large []*Bimodule
	for _, i := range places {
		if b := &divided.All[i]; r.Samples*(len(b.X)+len(b.Y)) < largeCells {
			small = append(small, b)
		} else {
			large = append(large, b)
		}
	}
	done, options, errs := parallel.Counter(len(places), progress), searchOptions(r.Settings), make([]error, len(small))
	for _, b := range large {
		if err := b.divide(ctx, in, options); err != nil {
			return nil, err
		}
		done()
	}
	cancelled := parallel.For(ctx, len(small), func(i int) {
		errs[i] = small[i].divide(ctx, in, options)
		done()
	})
	if err := cmp.Or(cancelled, cmp.Or(errs...)); err != nil {
		return nil, err
	}
	return &divided, nil
}

func (b *Bimodule) divide(ctx context.Context, in *study.Inputs, options bimodule.Options) error {
	parts, err := bimodule.Parts(ctx, in.Data, b.Bimodule, options)
	b.Parts = make([]Bimodule, len(parts))
	for i, p := range parts {
		b.Parts[i] = Bimodule{Bimodule: p.Bimodule, XNames: in.X.NamesOf(p.X), YNames: in.Y.NamesOf(p.Y), Part: p.ID, PartStability: p.Stability}
		b.Parts[i].ID = b.ID
	}
	return err
}

// PartOf gives each member of X and of Y the number of its part, or 0 if it has none.
func (b *Bimodule) PartOf() [2][]int32 {
	of := [2][]int32{make([]int32, len(b.X)), make([]int32, len(b.Y))}
	whole, _ := b.Features()
	for i := range b.Parts {
		own, _ := b.Parts[i].Features()
		for side, members := range own {
			for _, member := range members {
				place, _ := slices.BinarySearch(whole[side], member)
				of[side][place] = int32(i + 1)
			}
		}
	}
	return of
}
