package detail

import (
	"context"
	"fmt"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/tui/internal/ui"
	"biview/views"
)

// mapPane shows where the members lie, among all the places measured.
type mapPane struct {
	base
	views.Map
}

func (p *mapPane) hidden() bool {
	s := p.subject()
	return !s.hasData() || s.Inputs.X.Places == nil && s.Inputs.Y.Places == nil
}

func (p *mapPane) refresh() {
	compute(&p.base, "map", func(_ context.Context, s Subject, _ engine.Progress) (views.Map, error) {
		means := meanOver(s, func(r float64) float64 { return r })
		var sides [2]views.MapSide
		for i, side := range s.sides() {
			sides[i].Title = fmt.Sprintf("%s: %s of %s", side.Label, views.Count(len(side.members)), views.Count(len(side.Names)))
			for feature, place := range side.Places {
				site := views.Site{Name: side.DisplayName(side.Names[feature]), Latitude: place.Latitude, Longitude: place.Longitude, Value: math.NaN()}
				if member, ok := slices.BinarySearch(side.members, int32(feature)); ok {
					site.Value = means[i][member]
				}
				sides[i].Sites = append(sides[i].Sites, site)
			}
		}
		return views.NewMap(sides[0], sides[1], views.CorrelationScale("mean r", slices.Concat(means[0], means[1]))), nil
	}, func(m views.Map) { p.Map = m })
}

func (p *mapPane) Title() string { return "Members on the map" }

func (p *mapPane) Draw(c canvas.Canvas, focused bool) {
	if p.drawAbsence(c) {
		return
	}
	if p.Empty() {
		views.Message(c, "No member has a latitude and longitude.", views.Muted)
	}
	p.Map.Draw(c, focused)
}

func (p *mapPane) Footer() string { return p.footer(p.Readout()) }

func (p *mapPane) Explain() []ui.Term {
	return []ui.Term{{Label: "mean r", Meaning: "A member's mean correlation with the other side. Grey places were measured but are not members."}}
}
