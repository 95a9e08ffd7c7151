package figure

import (
	"cmp"
	"image/color"
	"math"
	"slices"
	"strings"

	"biview/views"
)

// Map shows the sites of two views side by side on one projection, as in figure
// 6 of Dewaskar et al. (2023). A side whose sites have no places is left out.
type Map struct {
	Caption
	Sides [2]views.MapSide
	Scale views.Scale
	// Hubs are sites of each side that are ringed and named.
	Hubs [2][]string
}

// extent is the span of the sites' latitudes or longitudes.
type extent struct {
	low, high float64
	// step is the distance between lines of a grid that all the sites lie on, or 0.
	step float64
}

func newExtent(values []float64) extent {
	const tolerance = 0.02
	values = slices.Compact(slices.Sorted(slices.Values(values)))
	e := extent{low: values[0], high: values[len(values)-1], step: math.Inf(1)}
	for i := 1; i < len(values); i++ {
		e.step = min(e.step, values[i]-values[i-1])
	}
	// The span gives the step more exactly than two rounded neighbours do.
	lines := math.Round((e.high - e.low) / e.step)
	e.step = (e.high - e.low) / lines
	offGrid := func(v float64) bool { return math.Abs(math.Remainder(v-e.low, e.step)) > tolerance*e.step }
	if len(values) < 3 || lines > min(finestGrid, 3*float64(len(values))) || slices.ContainsFunc(values, offGrid) {
		e.step = 0
	}
	return e
}

// cells is how many cells of its grid the extent has, and cell the one that holds a value.
func (e extent) cells() int         { return e.cell(e.high) + 1 }
func (e extent) cell(v float64) int { return int(math.Round((v - e.low) / e.step)) }

// mapPanel is the sites of one side that have places.
type mapPanel struct {
	views.MapSide
	hubs                  []string
	latitudes, longitudes extent
}

// gridded reports whether the sites fill enough of a grid to be drawn as its cells.
func (m mapPanel) gridded() bool {
	return m.latitudes.step > 0 && m.longitudes.step > 0 && m.latitudes.cells()*m.longitudes.cells() <= 12*len(m.Sites)
}

func (f Map) panels() (panels []mapPanel, values []float64) {
	for i, side := range f.Sides {
		side.Sites = slices.DeleteFunc(slices.Clone(side.Sites), func(s views.Site) bool { return !finite(s.Latitude + s.Longitude) })
		var latitudes, longitudes []float64
		for _, s := range side.Sites {
			latitudes, longitudes, values = append(latitudes, s.Latitude), append(longitudes, s.Longitude), append(values, s.Value)
		}
		if len(side.Sites) > 0 {
			panels = append(panels, mapPanel{side, f.Hubs[i], newExtent(latitudes), newExtent(longitudes)})
		}
	}
	return panels, values
}

// degreeScale spans the extents with a margin, and labels its ticks in degrees.
func degreeScale(extents []extent, positive, negative string) (axis views.Axis, scaleOf func(length float64) scale) {
	axis.Min, axis.Max = math.Inf(1), math.Inf(-1)
	for _, e := range extents {
		pad := max(e.step, (e.high-e.low)/25)
		if pad == 0 {
			pad = 1
		}
		axis.Min, axis.Max = min(axis.Min, e.low-pad), max(axis.Max, e.high+pad)
	}
	return axis, func(length float64) scale {
		s := newScale(axis, length, 22)
		for i, tick := range s.ticks {
			if s.labels[i] += "°"; tick < 0 {
				s.labels[i] = s.labels[i][len("−"):] + negative
			} else if tick > 0 {
				s.labels[i] += positive
			}
		}
		return s
	}
}

func (f Map) layout(room float64) body {
	const left, gap, heading, tallest = 32.0, 20.0, 12.0, 260.0
	panels, values := f.panels()
	if !slices.ContainsFunc(values, finite) {
		return nothing(f.Caption)
	}
	first, last := panels[0], panels[len(panels)-1]
	latitude, yScale := degreeScale([]extent{first.latitudes, last.latitudes}, "N", "S")
	longitude, xScale := degreeScale([]extent{first.longitudes, last.longitudes}, "E", "W")
	// The projection is equirectangular, true to scale at the middle latitude. A long thin strip is widened.
	narrowing := max(0.2, math.Cos((latitude.Min+latitude.Max)/2*math.Pi/180))
	shape := max(0.15, min((latitude.Max-latitude.Min)/((longitude.Max-longitude.Min)*narrowing), 3))
	width := min((room-left)/float64(len(panels))-gap, tallest/shape)
	c := chart{xScale(width), yScale(width * shape)}
	limit, shade := f.Scale.FigureColors(values)
	// The weakest members must not fade into the backdrop, so the scale leaves out its palest part.
	colorOf := func(value float64) color.NRGBA { return shade(math.Copysign(limit/4+math.Abs(value)*3/4, value)) }
	b := body{Caption: f.Caption, width: left + float64(len(panels))*(width+gap), height: heading + c.y.length + roomBelow - axisTitleRoom}
	b.legends = []legend{scaleLegend(f.Scale, values, limit, colorOf), {entries: []entry{swatchEntry("measured, but not a member", backdrop)}}}
	if hubs := slices.Concat(first.hubs, last.hubs); len(hubs) > 0 {
		b.legends[1].entries = append(b.legends[1].entries, entry{"hub", 6, func(p pen) { drawRing(p, point{3, 0}) }})
		b.notes = []string{"The hubs are " + strings.Join(slices.Compact(slices.Sorted(slices.Values(hubs))), ", ") + "."}
	}
	b.draw = func(p pen) {
		c.y.drawBeside(p.at(left, heading))
		for i, m := range panels {
			p, title := p.at(left+float64(i)*(width+gap), heading), style{size: textSize, bold: true}
			p.text(title.cut(m.Title, width), title, 0, -heading/2-1)
			m.draw(p, c, limit, colorOf)
			p.outline(black, axisRule, 0, 0, width, c.y.length)
			c.x.drawBelow(p.at(0, c.y.length))
		}
	}
	return b
}

var backdrop = rgb(0xdcdcdc)

func drawRing(p pen, at point) {
	p.circle(paint{stroke: white, thickness: 1.8}, at.x, at.y, 2.8)
	p.circle(paint{stroke: black, thickness: 0.8}, at.x, at.y, 2.8)
}

func (m mapPanel) draw(p pen, c chart, limit float64, colorOf func(float64) color.NRGBA) {
	ink := func(value float64) color.NRGBA {
		if !finite(value) {
			return backdrop
		}
		return colorOf(value)
	}
	if m.gridded() {
		m.drawGrid(p, c, limit, ink)
	} else {
		m.drawDots(p, c, ink)
	}
	for _, s := range m.Sites {
		if slices.Contains(m.hubs, s.Name) {
			drawRing(p, c.at(s.Longitude, s.Latitude))
		}
	}
}

func (m mapPanel) drawGrid(p pen, c chart, limit float64, ink func(float64) color.NRGBA) {
	across, down := m.longitudes.cells(), m.latitudes.cells()
	colors, values := slices.Repeat([]color.NRGBA{white}, across*down), make([]float64, across*down)
	for _, s := range m.Sites {
		if at := (down-1-m.latitudes.cell(s.Latitude))*across + m.longitudes.cell(s.Longitude); colors[at] == white || finite(s.Value) {
			colors[at], values[at] = ink(s.Value), s.Value
		}
	}
	corner := c.at(m.longitudes.low-m.longitudes.step/2, m.latitudes.high+m.latitudes.step/2)
	opposite := c.at(m.longitudes.high+m.longitudes.step/2, m.latitudes.low-m.latitudes.step/2)
	p = p.at(corner.x, corner.y)
	if p.grid(colors, across, opposite.x-corner.x, opposite.y-corner.y); p.inline {
		p.markNegatives(values, across, limit, opposite.x-corner.x, opposite.y-corner.y, ink)
	}
}

// drawDots puts members over the other sites, and makes the negative ones triangles.
func (m mapPanel) drawDots(p pen, c chart, ink func(float64) color.NRGBA) {
	// NaN sorts first.
	for _, s := range slices.SortedStableFunc(slices.Values(m.Sites), func(a, b views.Site) int { return cmp.Compare(math.Abs(a.Value), math.Abs(b.Value)) }) {
		class, at := 0, c.at(s.Longitude, s.Latitude)
		if s.Value < 0 {
			class = 1
		}
		p.marker(class, ink(s.Value), at.x, at.y, 1.3*pointRadius(len(m.Sites)))
	}
}
