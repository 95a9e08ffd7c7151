package views

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/base/naming"
)

// Locus is a named place on the genome. Its Chromosome is empty if the place is unknown.
type Locus struct {
	Name, Chromosome string
	Position         int64
}

// GenomeData is a network laid on the genome. It never changes, so a background job can build it.
type GenomeData struct {
	tracks [2]track
	// edges have both ends placed, and run from the strongest to the weakest.
	edges           []engine.Edge
	local           []bool
	locals, omitted int
}

// track is one side's loci on the chromosomes that have any.
type track struct {
	loci        []Locus
	chromosomes []chromosome
	// order lists the placed loci along the genome.
	order []int
}

type chromosome struct {
	name   string
	length int64
	loci   []int
}

// NewGenomeData takes edges whose ends are indices into x and y, the length of
// each chromosome, and a test of which edges are local.
func NewGenomeData(x, y []Locus, edges []engine.Edge, lengths map[string]int64, isLocal func(engine.Edge) bool) *GenomeData {
	d := &GenomeData{tracks: [2]track{newTrack(x, lengths), newTrack(y, lengths)}}
	d.edges = slices.DeleteFunc(strongestFirst(edges), func(e engine.Edge) bool { return x[e.X].Chromosome == "" || y[e.Y].Chromosome == "" })
	d.omitted, d.local = len(edges)-len(d.edges), make([]bool, len(d.edges))
	for i, e := range d.edges {
		if d.local[i] = isLocal(e); d.local[i] {
			d.locals++
		}
	}
	return d
}

func newTrack(loci []Locus, lengths map[string]int64) track {
	t := track{loci: loci}
	keys := make([]string, len(loci))
	for i, locus := range loci {
		if keys[i] = chromosomeKey(locus.Chromosome); locus.Chromosome != "" {
			t.order = append(t.order, i)
		}
	}
	slices.SortFunc(t.order, func(a, b int) int {
		return cmp.Or(cmp.Compare(keys[a], keys[b]), cmp.Compare(loci[a].Position, loci[b].Position), a-b)
	})
	for _, i := range t.order {
		name := loci[i].Chromosome
		if len(t.chromosomes) == 0 || t.chromosomes[len(t.chromosomes)-1].name != name {
			t.chromosomes = append(t.chromosomes, chromosome{name: name})
		}
		last := &t.chromosomes[len(t.chromosomes)-1]
		last.length, last.loci = max(1, lengths[name], loci[i].Position), append(last.loci, i)
	}
	return t
}

// chromosomeKey orders numbers by value. Roman numerals, as yeast and worms
// have, are in order once IX, the only one that sorts early, is spelled out.
func chromosomeKey(name string) string {
	return naming.NaturalKey(strings.Replace(name, "IX", "VIIII", 1))
}

// Genome draws X's loci along the top and Y's along the bottom, with the edges
// between them, as in figure 5 of Dewaskar et al. (2023). The zero value is empty.
type Genome struct {
	data *GenomeData
	side int
	// cursor is a place in each track's order.
	cursor [2]int
	// dots is the column of dots in which each locus was last drawn, or -1.
	dots   [2][]int
	height int
}

// SetData replaces the contents, and puts the cursor on Y's end of the strongest edge.
func (g *Genome) SetData(d *GenomeData) {
	if *g = (Genome{side: sideY}); d == nil || len(d.edges) == 0 {
		return
	}
	g.data = d
	for side, t := range d.tracks {
		g.cursor[side] = slices.Index(t.order, end(d.edges[0], side))
	}
}

// Empty reports whether no edge has both ends placed.
func (g *Genome) Empty() bool { return g.data == nil }

func (g *Genome) locus() int { return g.data.tracks[g.side].order[g.cursor[g.side]] }

// Select moves the cursor to a locus of X, or if x is negative of Y, unless its place is unknown.
func (g *Genome) Select(x, y int) {
	side, locus := sideAndIndex(x, y)
	if g.Empty() {
		return
	}
	if place := slices.Index(g.data.tracks[side].order, locus); place >= 0 {
		g.side, g.cursor[side] = side, place
	}
}

// Move goes along the genome, or up and down between the two tracks.
func (g *Genome) Move(dx, dy int) {
	if g.Empty() {
		return
	}
	g.side = clamp(g.side+clamp(dy, -1, 1), sideX, sideY)
	loci := len(g.data.tracks[g.side].order)
	g.cursor[g.side] = clamp(g.cursor[g.side]+clamp(dx, -loci, loci), 0, loci-1)
}

// Click moves the cursor to the nearest locus.
func (g *Genome) Click(x, y int) {
	if g.Empty() || g.dots[sideX] == nil {
		return
	}
	g.side = clamp(2*y/max(1, g.height), sideX, sideY)
	nearest := math.MaxInt
	for place, locus := range g.data.tracks[g.side].order {
		if offset := g.dots[g.side][locus]/canvas.DotsAcross + 1 - x; max(offset, -offset) < nearest {
			g.cursor[g.side], nearest = place, max(offset, -offset)
		}
	}
}

// Readout gives the place of the locus under the cursor, and its edges.
func (g *Genome) Readout() string {
	if g.Empty() {
		return ""
	}
	locus := g.data.tracks[g.side].loci[g.locus()]
	text := fmt.Sprintf("%s  chr%s:%s", locus.Name, locus.Chromosome, Count(int(locus.Position)))
	edges, local, strongest := 0, 0, ""
	for i, e := range g.data.edges {
		if end(e, g.side) != g.locus() {
			continue
		}
		if edges++; edges == 1 {
			strongest = fmt.Sprintf(" · strongest %s, r = %s", g.data.tracks[1-g.side].loci[end(e, 1-g.side)].Name, Fixed(e.Weight, 2))
		}
		if g.data.local[i] {
			local++
		}
	}
	return fmt.Sprintf("%s · %s local, %s distal%s", text, Count(local), Count(edges-local), strongest)
}
