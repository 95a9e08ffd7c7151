package figure

import (
	"math"
	"math/rand/v2"
	"slices"

	"biview/views"
)

// Boxes is a box plot for each of some groups, over their points.
type Boxes struct {
	Caption
	Groups []Box
}

// Box is the values of one group. Those that are not finite are left out.
type Box struct {
	Name   string
	Values []float64
}

// quartiles are those of R's quantile, type 7, with Tukey's whiskers.
type quartiles struct{ low, first, median, third, high float64 }

func quartilesOf(sorted []float64) quartiles {
	at := func(share float64) float64 {
		whole, fraction := math.Modf(share * float64(len(sorted)-1))
		below := sorted[int(whole)]
		return below + fraction*(sorted[min(int(whole)+1, len(sorted)-1)]-below)
	}
	q := quartiles{first: at(0.25), median: at(0.5), third: at(0.75)}
	q.low, q.high = q.first, q.third
	for _, v := range sorted {
		if reach := 1.5 * (q.third - q.first); v >= q.first-reach && v <= q.third+reach {
			q.low, q.high = min(q.low, v), max(q.high, v)
		}
	}
	return q
}

func (f Boxes) layout(room float64) body {
	const widestSlot, top = 52.0, textSize / 2
	groups, names := make([][]float64, len(f.Groups)), make([]string, len(f.Groups))
	for i, g := range f.Groups {
		groups[i] = slices.DeleteFunc(slices.Sorted(slices.Values(g.Values)), func(v float64) bool { return !finite(v) })
		names[i] = g.Name
	}
	all := slices.Concat(groups...)
	if len(all) == 0 {
		return nothing(f.Caption)
	}
	y := newScale(padded(f.YLabel, all), chartHeight, 24)
	slot := min(max(widestSlot, 0.7*chartWidth/float64(len(groups))), (room-y.roomBeside())/float64(len(groups)))
	width, label := slot*float64(len(groups)), style{size: textSize, anchor: 0.5}
	level := label.width(names...) <= slot-3 && slot >= 28
	for i, values := range groups {
		if !level {
			names[i] = label.cut(names[i], longestName/2) + " (" + views.Count(len(values)) + ")"
		}
	}
	turned, below := newNameAxis(f.XLabel, names, nil, nil, len(names), slot, longestName), roomBelow+textSize+1
	if !level {
		below = turned.room()
	}
	return body{
		Caption: f.Caption, width: y.roomBeside() + width, height: top + y.length + below,
		notes: []string{"Boxes span the quartiles, with a line at the median; whiskers reach the last point within 1.5 boxes."},
		draw: func(p pen) {
			p = p.at(y.roomBeside(), top)
			random := rand.New(rand.NewPCG(1, 1))
			for i, values := range groups {
				drawBox(p.at((float64(i)+0.5)*slot, 0), y, values, i, min(0.32*slot, 18), pointRadius(2*len(all)), random)
			}
			y.drawBeside(p)
			p = p.at(0, y.length)
			if p.line(black, axisRule, 0, 0, width, 0); !level {
				turned.draw(p, true, width)
				return
			}
			for i, name := range names {
				p.text(name, label, (float64(i)+0.5)*slot, textSize)
				p.text("n = "+views.Count(len(groups[i])), style{size: smallSize, color: grey, anchor: 0.5}, (float64(i)+0.5)*slot, 2*textSize+1)
			}
			p.text(label.cut(f.XLabel, width), label, width/2, below-textSize/2-1)
		},
	}
}

// drawBox draws a group's points and its box, centred on the pen.
func drawBox(p pen, y scale, sorted []float64, class int, half, radius float64, random *rand.Rand) {
	if len(sorted) == 0 {
		return
	}
	at := func(value float64) float64 { return y.length - y.at(value) }
	q, ink := quartilesOf(sorted), classColor(class%len(classColors))
	p.fill(paler(ink, 0.85), -half, at(q.third), 2*half, at(q.first)-at(q.third))
	for _, v := range sorted {
		p.dot(translucent(ink, 0.65), 1.5*half*(random.Float64()-0.5), at(v), radius)
	}
	p.line(black, axisRule, 0, at(q.low), 0, at(q.first))
	p.line(black, axisRule, 0, at(q.high), 0, at(q.third))
	p.outline(black, axisRule, -half, at(q.third), 2*half, at(q.first)-at(q.third))
	p.line(black, 1.3, -half, at(q.median), half, at(q.median))
}
