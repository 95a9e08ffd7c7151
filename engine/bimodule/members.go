package bimodule

import (
	"cmp"
	"fmt"
	"slices"

	"biview/engine"
	"biview/engine/internal/bounds"
)

// checkMembers reports whether a bimodule from the caller can be one of d's.
func (b Bimodule) checkMembers(d *engine.Dataset) error {
	if b.pairs() == 0 || !slices.IsSorted(b.X) || !slices.IsSorted(b.Y) {
		return fmt.Errorf("bimodule %d needs members on both sides, in ascending order", b.ID)
	}
	err := cmp.Or(bounds.Check(b.X, len(d.X.Features), "features of X"), bounds.Check(b.Y, len(d.Y.Features), "features of Y"))
	if err != nil {
		return fmt.Errorf("bimodule %d: %w", b.ID, err)
	}
	return nil
}

// fits reports whether b has members on both sides, all of them among d's features, and d's sizes agree.
func (b Bimodule) fits(d *engine.Dataset) bool {
	return b.pairs() > 0 && bounds.Fit(d, b.X, b.Y)
}
