package views

import (
	"fmt"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/canvas"
)

// Draw shows the two tracks, the edges between them, and a line of counts.
func (g *Genome) Draw(c canvas.Canvas, focused bool) {
	if g.Empty() || c.Width() < 8 {
		return
	}
	c = c.Inset(1, 0)
	g.height = c.Height() - 1
	rails := [2]int{1, g.height - 2}
	g.drawTrack(c.Row(rails[sideX]), c.Row(0), sideX)
	g.drawTrack(c.Row(rails[sideY]), c.Row(rails[sideY]+1), sideY)
	g.drawEdges(c.Sub(0, 2, c.Width(), g.height-4), focused)
	if focused {
		x, name := g.dots[g.side][g.locus()]/canvas.DotsAcross, g.data.tracks[g.side].loci[g.locus()].Name
		c.Set(x, rails[g.side], '◆', Selected)
		name = canvas.Truncate(name, c.Width()/3)
		c.Text(clamp(x-canvas.Width(name)/2, 0, c.Width()-canvas.Width(name)), rails[g.side]+1-2*g.side, name, Selected)
	}
	g.drawCounts(c.Row(g.height))
}

// drawTrack gives each chromosome a width in step with its length.
func (g *Genome) drawTrack(rail, labels canvas.Canvas, side int) {
	t := g.data.tracks[side]
	g.dots[side] = places(nil, len(t.loci))
	var total, done float64
	for _, chromosome := range t.chromosomes {
		total += float64(chromosome.length)
	}
	least := min(3, rail.Width()/len(t.chromosomes))
	edge := func(i int) int { return i*least + int(done/total*float64(rail.Width()+1-least*len(t.chromosomes))) }
	for i, chromosome := range t.chromosomes {
		left := min(edge(i), rail.Width()-1)
		done += float64(chromosome.length)
		width := max(1, edge(i+1)-left-1)
		rail.HLine(left, 0, width, Border)
		for _, locus := range chromosome.loci {
			share := float64(max(0, t.loci[locus].Position)) / float64(chromosome.length)
			g.dots[side][locus] = left*canvas.DotsAcross + int(share*float64(width*canvas.DotsAcross-1))
			rail.Set(g.dots[side][locus]/canvas.DotsAcross, 0, '━', Strong)
		}
		for _, label := range []string{chromosome.caption(t.loci), "chr" + chromosome.name, chromosome.name} {
			if canvas.Width(label) <= width {
				labels.Sub(left, 0, width, 1).TextCentered(0, label, Muted)
				break
			}
		}
	}
}

func (c chromosome) caption(loci []Locus) string {
	megabases := func(locus int) string { return Fixed(float64(loci[locus].Position)/1e6, 2) }
	span := megabases(c.loci[0])
	if last := megabases(c.loci[len(c.loci)-1]); last != span {
		span += "–" + last
	}
	return fmt.Sprintf("chr%s · %s at %s Mb", c.name, Count(len(c.loci)), span)
}

// drawEdges draws the strongest edge of each stretch of either track, and local edges over distal ones.
func (g *Genome) drawEdges(c canvas.Canvas, focused bool) {
	var distal, local, own []engine.Edge
	for i, e := range g.data.edges {
		switch {
		case focused && end(e, g.side) == g.locus():
			own = append(own, e)
		case g.data.local[i]:
			local = append(local, e)
		default:
			distal = append(distal, e)
		}
	}
	weakest, strongest := math.Abs(g.data.edges[len(g.data.edges)-1].Weight), math.Abs(g.data.edges[0].Weight)
	draw := func(edges []engine.Edge, style func(l link) edgeStyle) {
		dots := c.Width() * canvas.DotsAcross
		links, _ := backbone(edges, g.dots, [2]int{dots, dots}, 0)
		for _, l := range slices.Backward(links[:min(len(links), c.Width()/3)]) {
			style(l).down(c, l.ends[sideX], l.ends[sideY])
		}
	}
	plain := c.Terminal().Colors == canvas.NoColor
	draw(distal, func(l link) edgeStyle {
		return edgeStyle{style: signedEdgeStyle(l.weight, relativeStrength(l.weight, weakest, strongest)).style, dashed: plain}
	})
	draw(local, func(link) edgeStyle { return edgeStyle{style: Plain} })
	draw(own, func(link) edgeStyle { return edgeStyle{style: Focus, thick: len(own) < 4} })
}

func (g *Genome) drawCounts(c canvas.Canvas) {
	d := g.data
	distal := Line{{"━", Positive}, {"━ ", Negative}}
	if c.Terminal().Colors == canvas.NoColor {
		distal = Line{{"- - ", Plain}}
	}
	line := slices.Concat(Line{{"━━ ", Plain}, {Count(d.locals) + " local  ", Muted}}, distal, Line{{Count(len(d.edges)-d.locals) + " distal", Muted}})
	if d.omitted > 0 {
		line = append(line, Span{fmt.Sprintf(" · %s unplaced", Count(d.omitted)), Muted})
	}
	if note := "X above, Y below · strongest edges drawn"; line.Draw(c, 0, 0)+2+canvas.Width(note) <= c.Width() {
		c.TextRight(c.Width(), 0, note, Muted)
	}
}
