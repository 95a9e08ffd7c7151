package figure

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"biview/internal/base/naming"
	"biview/views"
)

// chromosomes lays chromosomes end to end along a line, each in step with its length.
type chromosomes struct {
	names   []string
	lengths map[string]int64
	starts  map[string]float64
	// gap is the distance between chromosomes.
	perBase, gap float64
}

func newChromosomes(lengths map[string]int64, width float64) chromosomes {
	c := chromosomes{lengths: lengths, starts: map[string]float64{}}
	c.names = slices.SortedFunc(maps.Keys(lengths), func(a, b string) int { return cmp.Or(views.CompareChromosomes(a, b), cmp.Compare(a, b)) })
	gap, bases := min(2, 0.2*width/float64(len(lengths))), 0.0
	for _, name := range c.names {
		bases += float64(lengths[name])
	}
	c.gap, c.perBase = gap, (width-gap*float64(len(lengths)-1))/bases
	x := 0.0
	for _, name := range c.names {
		c.starts[name] = x
		x += c.width(name) + gap
	}
	return c
}

func (c chromosomes) width(name string) float64 { return float64(c.lengths[name]) * c.perBase }

func (c chromosomes) at(l views.Locus) float64 {
	return c.starts[l.Chromosome] + float64(max(0, l.Position))*c.perBase
}

// eachLabel gives the name and the middle of each chromosome that has room for its name.
func (c chromosomes) eachLabel(s style, label func(name string, at float64)) {
	free := -s.size
	for _, name := range c.names {
		text := s.cut(name, max(c.width(name), 3*s.size))
		if middle, half := c.starts[name]+c.width(name)/2, s.width(text)/2; middle-half >= free {
			label(text, middle)
			free = middle + half + 1
		}
	}
}

// track is one side of a [Genome].
type track struct {
	chromosomes
	side    int
	heading string
	loci    []views.Locus
	length  float64
	// named lists the loci that are named, from left to right.
	named  []int
	labels []string
	hubs   []string
}

const (
	trackBar     = 5.0
	trackScale   = 9.0
	trackHeading = 11.0
)

// newTrack shows the whole genome, unless the loci keep to a few chromosomes or the genome has very many.
func newTrack(side int, heading string, loci []views.Locus, genome map[string]int64, width float64) *track {
	const few, many = 3, 50
	lengths := map[string]int64{}
	for _, l := range loci {
		if l.Chromosome != "" {
			lengths[l.Chromosome] = max(1, lengths[l.Chromosome], genome[l.Chromosome], l.Position)
		}
	}
	if len(lengths) > few && len(genome) <= many {
		for name, length := range genome {
			if name != "" {
				lengths[name] = max(1, lengths[name], length)
			}
		}
	}
	t := &track{chromosomes: newChromosomes(lengths, width), side: side, loci: loci, length: width}
	place := "by chromosome"
	if len(lengths) == 1 {
		place = "on chromosome " + strings.TrimPrefix(t.names[0], "chr")
	}
	t.heading = heading + " (" + views.Count(len(loci)) + ") " + place
	return t
}

var locusStyle = style{size: smallSize, upwards: true}

// name chooses the loci to name. X's are mostly markers, whose names say little beside their places.
func (t *track) name(hubs []string, strength []float64) {
	most := [2]int{4, int(t.length / 14)}[t.side]
	names := make([]string, len(t.loci))
	for i, l := range t.loci {
		names[i] = l.Name
	}
	for _, i := range byImportance(names, hubs, strength) {
		near := func(other int) bool {
			return t.side == 0 && max(t.at(t.loci[i])-t.at(t.loci[other]), t.at(t.loci[other])-t.at(t.loci[i])) < longestName/1.5
		}
		if t.loci[i].Chromosome != "" && (slices.Contains(hubs, names[i]) || len(t.named) < most && !slices.ContainsFunc(t.named, near)) {
			t.named = append(t.named, i)
		}
	}
	slices.SortStableFunc(t.named, func(a, b int) int { return cmp.Compare(t.at(t.loci[a]), t.at(t.loci[b])) })
	t.labels, t.hubs = locusStyle.shorten(naming.LastRanks(views.Reorder(names, t.named)), longestName/2), hubs
}

// labelRoom is the height of the names: X's lie level and Y's stand up.
func (t *track) labelRoom() float64 {
	if t.side == 0 {
		return smallSize + 3
	}
	return style{size: smallSize, bold: true}.width(t.labels...) + 3
}

func (t *track) room() float64 {
	return trackBar + trackScale + leaderRoom + t.labelRoom() + trackHeading
}

// draw puts X's track above the pen, and Y's below it.
func (t *track) draw(p pen) {
	out := float64(2*t.side - 1)
	for _, name := range t.names {
		p.fill(paleGrey, t.starts[name], 0, t.width(name), out*trackBar)
	}
	for _, l := range t.loci {
		if l.Chromosome != "" {
			p.line(SideColors[t.side], 0.6, t.at(l), 0, t.at(l), out*trackBar)
		}
	}
	t.drawNames(p, out)
	t.drawScale(p.at(0, out*(trackBar+trackScale/2+0.5)))
	heading := style{size: textSize, bold: true, color: SideColors[t.side]}
	p.text(heading.cut(t.heading, t.length), heading, 0, out*(t.room()-textSize/2-1))
}

// drawScale names the chromosomes, or gives positions along the only one.
func (t *track) drawScale(p pen) {
	s := style{size: smallSize, anchor: 0.5}
	var texts []string
	var places []float64
	label := func(text string, at float64) {
		// The lines to the names pass behind.
		half := s.width(text) / 2
		at = max(half, min(at, t.length-half))
		p.fill(white, at-half-0.5, -s.size/2, 2*half+1, s.size)
		texts, places = append(texts, text), append(places, at)
	}
	if len(t.names) > 1 {
		t.eachLabel(s, label)
	} else {
		t.eachPosition(label)
	}
	for i, text := range texts {
		p.text(text, s, places[i], 0)
	}
}

func (t *track) eachPosition(label func(text string, at float64)) {
	unit, name := 1e3, " kb"
	if t.lengths[t.names[0]] > 2e6 {
		unit, name = 1e6, " Mb"
	}
	x := newScale(views.Axis{Max: float64(t.lengths[t.names[0]]) / unit}, t.length, 50)
	for i, tick := range x.ticks {
		label(x.labels[i]+name, x.at(tick))
	}
}

func (t *track) drawNames(p pen, out float64) {
	items := make([]float64, len(t.named))
	for i, locus := range t.named {
		items[i] = t.at(t.loci[locus])
	}
	s, gap, start := locusStyle, smallSize+1, trackBar+trackScale
	s.anchor = 1
	if t.side == 0 {
		s = style{size: smallSize, anchor: 0.5}
		gap = style{size: smallSize, bold: true}.width(t.labels...) + 4
	}
	places := spread(items, gap, gap/2, t.length-gap/2)
	for i, x := range items {
		p.path(paint{stroke: lightGrey, thickness: 0.3}, false, point{x, out * trackBar}, point{x, out * start}, point{places[i], out * (start + leaderRoom)})
	}
	for i, locus := range t.named {
		y := start + leaderRoom + 1.5
		if s.bold = slices.Contains(t.hubs, t.loci[locus].Name); t.side == 0 {
			y += smallSize / 2
		}
		p.text(t.labels[i], s, places[i], out*y)
	}
}
