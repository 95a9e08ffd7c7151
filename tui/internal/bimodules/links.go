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
	all      bool
	features ui.Features
	links    []ui.Link
}

func (t *tab) Links(features ui.Features) []ui.Link {
	switch l, c := t.list, &t.links; {
	case l.result == nil && t.search.main.Busy():
		return []ui.Link{{Text: "searching…"}}
	case l.result == nil:
		return nil
	case c.listed != l.result || c.all != l.all || !slices.Equal(c.features.X, features.X) || !slices.Equal(c.features.Y, features.Y):
		*c = linkCache{l.result, l.all, features, t.findLinks(features)}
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
	several := len(features.X) > 1 || len(features.Y) > 1
	slices.SortStableFunc(hits, func(a, b hit) int { return cmp.Or(b.x*b.y-a.x*a.y, b.x+b.y-a.x-a.y) })
	links := make([]ui.Link, len(hits))
	for i, h := range hits {
		text := fmt.Sprintf("Bimodule %d: %s, rms r %.2f, %s", h.b.ID, size(h.b), h.b.Strength, t.list.result.name(h.b))
		if several {
			text = fmt.Sprintf("Bimodule %d: %s, sharing %d×%d", h.b.ID, size(h.b), h.x, h.y)
		}
		links[i] = t.link(text, h.b)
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
		t.list.goTo(b)
		return func() { t.list.goTo(from) }
	}}
}
