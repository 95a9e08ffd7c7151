package figure

import (
	"cmp"
	"fmt"
	"slices"

	"biview/views"
)

// Hotspots plots pairs of loci of many modules, X's place across and Y's up.
// Local effects fall on the diagonal, and a locus that acts at a distance makes a column.
type Hotspots struct {
	Caption
	Modules []LocusPairs
	// Lengths holds every chromosome that was measured.
	Lengths map[string]int64
}

// LocusPairs are some edges of one module.
type LocusPairs struct {
	// A module with no Name is drawn in grey, with what no other has.
	Name  string
	Pairs [][2]views.Locus
}

func (f Hotspots) layout(room float64) body {
	const side, mostNamed, edge, mostDots = 330.0, 8, 26.0, 20_000
	modules, lengths, dots := slices.Clone(f.Modules), map[string]int64{}, 0
	for name, length := range f.Lengths {
		if name != "" {
			lengths[name] = max(1, length)
		}
	}
	bySize := func(a, b LocusPairs) int {
		return cmp.Or(cmp.Compare(min(len(b.Name), 1), min(len(a.Name), 1)), cmp.Compare(len(b.Pairs), len(a.Pairs)))
	}
	slices.SortStableFunc(modules, bySize)
	// Overlapping modules would hide one another, so a locus and its partner's chromosome go to the largest.
	seen := map[[2]views.Locus]bool{}
	for i, m := range modules {
		modules[i].Pairs = slices.DeleteFunc(slices.Clone(m.Pairs), func(pair [2]views.Locus) bool {
			pair[0] = views.Locus{Chromosome: pair[0].Chromosome}
			repeated := seen[pair]
			seen[pair] = true
			return repeated || lengths[pair[0].Chromosome] == 0 || lengths[pair[1].Chromosome] == 0
		})
		dots += len(modules[i].Pairs)
	}
	modules = slices.DeleteFunc(modules, func(m LocusPairs) bool { return len(m.Pairs) == 0 })
	if dots == 0 {
		return nothing(f.Caption)
	}
	slices.SortStableFunc(modules, bySize)
	length, stride := min(side, room-edge), 1+dots/mostDots
	genome := newChromosomes(lengths, length)
	b := body{Caption: f.Caption, width: edge + length, height: length + edge, legends: make([]legend, 1)}
	named := 0
	for ; named < min(mostNamed, len(modules)) && modules[named].Name != ""; named++ {
		b.legends[0].entries = append(b.legends[0].entries, markerEntry(modules[named].Name, named, classColor(named)))
	}
	if len(modules) > named {
		b.legends[0].entries = append(b.legends[0].entries, markerEntry("others", 0, lightGrey))
	}
	if b.notes = []string{"What several modules share is drawn once, for the largest."}; stride > 1 {
		b.notes = append(b.notes, fmt.Sprintf("One pair in %d is drawn.", stride))
	}
	b.draw = func(p pen) {
		p = p.at(edge, 0)
		f.drawAxes(p, genome, length, edge)
		for i, m := range slices.Backward(modules) {
			class, ink := i, translucent(classColor(i), 0.8)
			if i >= named {
				class, ink = 0, lightGrey
			}
			for k := 0; k < len(m.Pairs); k += stride {
				p.marker(class, ink, genome.at(m.Pairs[k][0]), length-genome.at(m.Pairs[k][1]), 1.2*pointRadius(dots))
			}
		}
	}
	return b
}

func (f Hotspots) drawAxes(p pen, genome chromosomes, length, edge float64) {
	for _, name := range genome.names[1:] {
		at := genome.starts[name] - genome.gap/2
		p.line(paleGrey, 0.4, at, 0, at, length)
		p.line(paleGrey, 0.4, 0, length-at, length, length-at)
	}
	p.outline(black, axisRule, 0, 0, length, length)
	level, title := style{size: smallSize, anchor: 0.5}, style{size: textSize, anchor: 0.5}
	upright := level
	upright.upwards = true
	genome.eachLabel(level, func(name string, at float64) { p.text(name, level, at, length+smallSize) })
	genome.eachLabel(level, func(name string, at float64) { p.text(name, upright, -smallSize, length-at) })
	p.text(title.cut(f.XLabel+", by chromosome", length), title, length/2, length+edge-textSize)
	title.upwards = true
	p.text(title.cut(f.YLabel+", by chromosome", length), title, textSize-edge, length/2)
}
