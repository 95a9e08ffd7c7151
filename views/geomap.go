package views

import (
	"fmt"
	"math"
	"slices"

	"biview/internal/base/canvas"
)

// Site is a named place on the Earth, in degrees.
type Site struct {
	Name                string
	Latitude, Longitude float64
	// Value colours the site. Sites with NaN are only the backdrop.
	Value float64
}

// MapSide is the sites of one view.
type MapSide struct {
	Title string
	Sites []Site
}

// Map draws the sites of two views side by side on one projection, as in figure
// 6 of Dewaskar et al. (2023). The zero value is empty.
type Map struct {
	sides [2]MapSide
	scale Scale
	// The extent includes half of spacing, the usual distance between neighbours, on every side.
	south, north, west, east, spacing float64
	side, cursor                      int
	// boxes and perDegree, the pixels in a degree of latitude, are as last drawn.
	boxes     [2]canvas.Rect
	perDegree float64
}

// NewMap leaves out sites whose place is unknown. It may take a while, and can be called in a background job.
func NewMap(x, y MapSide, scale Scale) Map {
	m := Map{scale: scale, south: 90, north: -90, west: 360, east: -360, spacing: math.Inf(1), cursor: -1}
	for side, s := range [2]MapSide{x, y} {
		s.Sites = slices.DeleteFunc(slices.Clone(s.Sites), func(s Site) bool { return !finite(s.Latitude + s.Longitude) })
		m.sides[side], m.spacing = s, min(m.spacing, neighbourDistance(s.Sites))
		for i, site := range s.Sites {
			m.south, m.north = min(m.south, site.Latitude), max(m.north, site.Latitude)
			m.west, m.east = min(m.west, site.Longitude), max(m.east, site.Longitude)
			if m.cursor < 0 && finite(site.Value) {
				m.side, m.cursor = side, i
			}
		}
	}
	if m.cursor < 0 {
		return Map{}
	}
	if !finite(m.spacing) {
		m.spacing = max(m.north-m.south, m.east-m.west, 0.01) / 20
	}
	m.south, m.north, m.west, m.east = m.south-m.spacing/2, m.north+m.spacing/2, m.west-m.spacing/2, m.east+m.spacing/2
	return m
}

// neighbourDistance is the median distance to the nearest other site, which on a grid is its step.
func neighbourDistance(sites []Site) float64 {
	const sampleSize = 50
	distances := []float64{math.Inf(1)}
	for i := 0; i < len(sites); i += 1 + len(sites)/sampleSize {
		nearest := math.Inf(1)
		for _, other := range sites {
			if d := max(math.Abs(other.Latitude-sites[i].Latitude), math.Abs(other.Longitude-sites[i].Longitude)); d > 0 {
				nearest = min(nearest, d)
			}
		}
		distances = append(distances, nearest)
	}
	slices.Sort(distances)
	return distances[(len(distances)-1)/2]
}

// Empty reports whether no site with a value has a place.
func (m *Map) Empty() bool { return m.spacing == 0 }

// longitudeScale is the length of a degree of longitude in degrees of latitude.
func (m *Map) longitudeScale() float64 { return max(0.2, math.Cos((m.south+m.north)/2*math.Pi/180)) }

// pixel is where a place lies in a side's box. A pixel is half a cell, and about square.
func (m *Map) pixel(latitude, longitude float64) (x, y float64) {
	return (longitude - m.west) * m.longitudeScale() * m.perDegree, (m.north - latitude) * m.perDegree
}

// cell is the screen cell of a site.
func (m *Map) cell(side, site int) (x, y int) {
	px, py := m.pixel(m.sides[side].Sites[site].Latitude, m.sides[side].Sites[site].Longitude)
	return m.boxes[side].X + int(px), m.boxes[side].Y + int(py)/2
}

// Move goes to the nearest site in a direction, on either map.
func (m *Map) Move(dx, dy int) {
	if m.Empty() {
		return
	}
	dx, dy = clamp(dx, -1, 1), clamp(dy, -1, 1)
	fromX, fromY := m.cell(m.side, m.cursor)
	m.goToBest(func(x, y int) (int, bool) {
		ahead, aside := (x-fromX)*dx+2*(y-fromY)*dy, (x-fromX)*dy+2*(y-fromY)*dx
		return ahead + 3*max(aside, -aside), ahead > 0
	})
}

// Click moves the cursor to the nearest site.
func (m *Map) Click(atX, atY int) {
	m.goToBest(func(x, y int) (int, bool) { return (x-atX)*(x-atX) + 4*(y-atY)*(y-atY), true })
}

func (m *Map) goToBest(cost func(x, y int) (int, bool)) {
	least := math.MaxInt
	for side, s := range m.sides {
		for i := range s.Sites {
			if c, ok := cost(m.cell(side, i)); ok && c < least {
				m.side, m.cursor, least = side, i, c
			}
		}
	}
}

// Readout names the site under the cursor, with its place and value.
func (m *Map) Readout() string {
	if m.Empty() {
		return ""
	}
	site, value := m.sides[m.side].Sites[m.cursor], "not a member"
	if finite(site.Value) {
		value = m.scale.Name + " = " + Number(site.Value)
	}
	return fmt.Sprintf("%s  %s %s · %s", site.Name, degrees(site.Latitude, "N", "S"), degrees(site.Longitude, "E", "W"), value)
}

func degrees(value float64, positive, negative string) string {
	if value < 0 {
		positive = negative
	}
	return fmt.Sprintf("%.4g°%s", math.Abs(value), positive)
}

// Draw shows both maps, each under its title, above the legend.
func (m *Map) Draw(c canvas.Canvas, focused bool) {
	if m.Empty() || c.Width() < 8 || c.Height() < 3 {
		return
	}
	half, across := c.Width()/2, (m.east-m.west)*m.longitudeScale()
	m.perDegree = min(float64(half-2)/across, float64(2*(c.Height()-2))/(m.north-m.south))
	width, height := int(math.Ceil(across*m.perDegree)), int(math.Ceil((m.north-m.south)*m.perDegree/2))
	for side, s := range m.sides {
		m.boxes[side] = canvas.Rect{X: side*half + (half-width)/2, Y: 1 + (c.Height()-2-height)/2, W: width, H: height}
		c.Sub(side*half, 0, half, c.Height()).TextCentered(m.boxes[side].Y-1, s.Title, Plain)
		m.drawSites(c.Window(m.boxes[side]), s.Sites)
	}
	if focused {
		x, y := m.cell(m.side, m.cursor)
		c.Set(x, y, '◆', cursorStyle(c))
	}
	legend := c.Row(c.Height()-1).Inset(1, 0)
	extent := degrees(m.south, "N", "S") + "–" + degrees(m.north, "N", "S") + ", " + degrees(m.west, "E", "W") + "–" + degrees(m.east, "E", "W")
	if m.scale.drawLegend(legend)+2+canvas.Width(extent) <= legend.Width() {
		legend.TextRight(legend.Width(), 0, extent, Muted)
	}
}

func (m *Map) drawSites(c canvas.Canvas, sites []Site) {
	// shown holds the site at each pixel; one with a value covers one without.
	shown := make([]*Site, c.Width()*2*c.Height())
	for i, site := range sites {
		left, top := m.pixel(site.Latitude+m.spacing/2, site.Longitude-m.spacing/2)
		right, bottom := m.pixel(site.Latitude-m.spacing/2, site.Longitude+m.spacing/2)
		x0, y0 := clamp(int(left+0.5), 0, c.Width()-1), clamp(int(top+0.5), 0, 2*c.Height()-1)
		for y := y0; y < clamp(int(bottom+0.5), y0+1, 2*c.Height()); y++ {
			for x := x0; x < clamp(int(right+0.5), x0+1, c.Width()); x++ {
				if at := y*c.Width() + x; shown[at] == nil || !finite(shown[at].Value) {
					shown[at] = &sites[i]
				}
			}
		}
	}
	for y := range c.Height() {
		for x := range c.Width() {
			m.drawCell(c, x, y, shown[2*y*c.Width()+x], shown[(2*y+1)*c.Width()+x])
		}
	}
}

func (m *Map) drawCell(c canvas.Canvas, x, y int, upper, lower *Site) {
	if terminal := c.Terminal(); hasPixels(terminal) {
		c.Pixels(x, y, m.color(upper, terminal), m.color(lower, terminal))
		return
	}
	for _, site := range []*Site{upper, lower} {
		if site != nil && finite(site.Value) {
			m.scale.paint(c, x, y, m.visible(site), m.visible(site))
			return
		} else if site != nil {
			c.Set(x, y, '·', Muted)
		}
	}
}

func (m *Map) color(site *Site, terminal canvas.Terminal) canvas.Color {
	switch {
	case site == nil:
		return 0
	case finite(site.Value):
		return m.scale.color(m.visible(site), terminal)
	case terminal.Colors == canvas.Colors16:
		return missingColor
	}
	return m.scale.color(0, terminal).Mix(missingColor, 0.3)
}

// visible keeps the weakest members from fading into the backdrop.
func (m *Map) visible(site *Site) float64 {
	return math.Copysign(max(math.Abs(site.Value), m.scale.Limit/4), site.Value)
}
