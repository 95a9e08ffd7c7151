package bimodules

import (
	"cmp"
	"fmt"
	"slices"

	"biview/internal/method/bimodules"
	"biview/tui/internal/ui"
)

// linkCache spares a scan of every member for each key pressed while links are in view.
type linkCache struct {
	listed   *found
	chosen   choice
	features ui.Features
	links    []ui.Link
}

func (t *tab) Links(features ui.Features) []ui.Link {
	switch l, c := t.list, &t.links; {
	case l.result == nil && t.search.main.Busy():
		return []ui.Link{{Text: "searching…"}}
	case l.result == nil:
		return nil
	case c.listed != l.result || c.chosen != l.choice || !slices.Equal(c.features.X, features.X) || !slices.Equal(c.features.Y, features.Y):
		*c = linkCache{l.result, l.choice, features, t.findLinks(features)}
	}
	return t.links.links
}

func (t *tab) findLinks(features ui.Features) []ui.Link {
	type hit struct {
		b    *bimodules.Bimodule
		x, y int
	}
	var hits []hit
	sought := membersOf(features.X, features.Y)
	for _, b := range t.list.rows {
		if x, y := sought.shared(b); x+y > 0 {
			hits = append(hits, hit{b, x, y})
		}
	}
	if hits == nil {
		return []ui.Link{{Text: fmt.Sprintf("in no listed bimodule at α %g", t.list.result.Settings.Alpha)}}
	}
	several := features.AreSeveral()
	// Of two that share as much, the smaller is the more about it.
	closeness := func(h hit) float64 { return float64((h.x+h.y)*(h.x+h.y)) / float64(len(h.b.X)+len(h.b.Y)) }
	slices.SortStableFunc(hits, func(a, b hit) int {
		return cmp.Or(cmp.Compare(float64(b.x*b.y)*closeness(b), float64(a.x*a.y)*closeness(a)), cmp.Compare(closeness(b), closeness(a)))
	})
	links := make([]ui.Link, len(hits))
	for i, h := range hits {
		name := t.list.result.name(h.b)
		about := fmt.Sprintf("rms r %.2f, %s", h.b.Strength, name)
		if several {
			about = features.Overlap(h.x, h.y, name)
		}
		links[i] = t.link(fmt.Sprintf("%s: %s, %s", h.b.Title(), size(h.b), about), h.b)
		if goThere := links[i].Go; !several {
			links[i].Go = func() func() {
				t.detail.Pinpoint(features)
				return goThere()
			}
		}
	}
	return links
}

func (t *tab) link(text string, b *bimodules.Bimodule) ui.Link {
	return ui.Link{Text: text, Tab: t, Go: func() func() {
		from := t.list.current()
		t.overlays.close()
		t.list.goTo(b)
		return func() { t.list.goTo(from) }
	}}
}
