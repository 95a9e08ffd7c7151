package bimodules

import (
	"context"
	"slices"
	"strings"

	"biview/internal/base/canvas"
	"biview/internal/method/bimodules"
	"biview/internal/study/param"
	"biview/views"
)

type changeKind int

// What can become of a bimodule, in the order in which it is reported.
const (
	unchanged changeKind = iota
	appeared
	merged
	split
	grew
	shrank
	shifted
	vanished
)

var changeNames = []string{"", "new", "merged", "split", "grew", "shrank", "shifted", "vanished"}

func (k changeKind) String() string { return changeNames[k] }

func (k changeKind) style() canvas.Style {
	switch k {
	case appeared:
		return views.Good
	case merged, split:
		return views.Accent
	case vanished:
		return views.Warning
	}
	return views.Muted
}

// change is how one bimodule came about, or went.
type change struct {
	kind changeKind
	// now is nil if it vanished, and was is empty if it appeared.
	now *bimodules.Bimodule
	was []*bimodules.Bimodule
}

// changes is what a change of parameters did to the list.
type changes struct {
	// cause names the parameters, with their old and new values.
	cause         string
	before, after listing
	// of has one entry for each row of after, and then one for each that vanished.
	of []change
}

// compare follows each earlier bimodule to its nearest kin. A later one that
// several lead to is a merger; one that none leads to split off from its own
// nearest kin, or else is new.
func compare(ctx context.Context, before, after listing) (*changes, error) {
	c := &changes{cause: cause(before.result.Settings, after.result.Settings), before: before, after: after, of: make([]change, len(after.rows))}
	earlier, later := newIndex(before.rows), newIndex(after.rows)
	for _, b := range before.rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if row := later.kin(b); row >= 0 {
			c.of[row].was = append(c.of[row].was, b)
		} else {
			c.of = append(c.of, change{kind: vanished, was: []*bimodules.Bimodule{b}})
		}
	}
	for row, b := range after.rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.of[row] = classify(b, c.of[row].was, earlier)
	}
	return c, nil
}

func classify(now *bimodules.Bimodule, was []*bimodules.Bimodule, earlier index) change {
	c := change{now: now, was: was}
	if len(was) == 0 {
		c.kind = appeared
		if row := earlier.kin(now); row >= 0 {
			c.kind, c.was = split, earlier.rows[row:row+1]
		}
		return c
	}
	switch growth := len(now.XNames) + len(now.YNames) - len(was[0].XNames) - len(was[0].YNames); {
	case len(was) > 1:
		c.kind = merged
	case growth > 0:
		c.kind = grew
	case growth < 0:
		c.kind = shrank
	case !slices.Equal(now.XNames, was[0].XNames) || !slices.Equal(now.YNames, was[0].YNames):
		c.kind = shifted
	}
	return c
}

func cause(from, to param.Settings) string {
	var parts []string
	for _, p := range param.In(param.Significance, param.NullDistribution, bimodules.Searching, param.Cleaning, param.Matching, param.Reading, param.Randomness) {
		if old, value := p.Get(from), p.Get(to); old != value && p.Set(&from, value) == nil {
			name := p.Name
			if p == param.Alpha {
				name = "α"
			}
			parts = append(parts, strings.TrimSpace(name+" "+old)+" → "+value)
		}
	}
	return strings.Join(parts, ", ")
}

func (c *changes) sentence() string {
	if summary := c.summary(); summary != "" {
		return c.cause + ": " + summary + ". c lists them."
	}
	return c.cause + ": the same bimodules."
}

// summary counts each kind of change, as in "3 new, 12 grew, 2 vanished".
func (c *changes) summary() string {
	counts := make([]int, len(changeNames))
	for _, one := range c.of {
		counts[one.kind]++
	}
	var parts []string
	for kind := appeared; kind <= vanished; kind++ {
		if counts[kind] > 0 {
			parts = append(parts, views.Count(counts[kind])+" "+kind.String())
		}
	}
	return strings.Join(parts, ", ")
}
