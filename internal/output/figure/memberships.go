package figure

import (
	"fmt"
	"slices"
	"strconv"

	"biview/views"
)

// Memberships is a stacked bar for each item, which shows its shares in some
// groups. XLabel says what the items are, and YLabel what the groups are.
type Memberships struct {
	Caption
	// Names are the items from the top down. Each has one of Shares, with a share for each group, summing to 1.
	Names  []string
	Shares [][]float64
	Groups []string
}

func (f Memberships) layout(room float64) body {
	// More bars than this would be thinner than a printer's dot.
	const mostBars, row = 600, 9.0
	if len(f.Names) == 0 {
		return nothing(f.Caption)
	}
	rows := newNameAxis(f.XLabel, f.Names, nil, nil, len(f.Names), min(row, heatmapHeight/float64(len(f.Names))), min(longestName, room/3))
	x := newScale(views.Axis{Label: "membership", Max: 1}, min(chartWidth, room-rows.room()-overhang), 40)
	top := rows.overhang(room / 2)
	b := body{Caption: f.Caption, width: rows.room() + x.length + overhang, height: top + rows.length() + max(top, roomBelow+2)}
	groups := legend{title: f.YLabel}
	for g, name := range f.Groups {
		number := strconv.Itoa(g + 1)
		if name == number {
			name = ""
		}
		groups.entries = append(groups.entries, entry{name, 10, func(p pen) {
			p.fill(classColor(g), 0, -4, 10, 8)
			p.text(number, style{size: smallSize, color: inkOn(classColor(g)), anchor: 0.5}, 5, 0)
		}})
	}
	b.legends = []legend{groups}
	shares := f.Shares
	if len(shares) > mostBars {
		shares = meanShares(shares, mostBars)
		b.notes = []string{fmt.Sprintf("Each bar is the mean of about %s items.", views.Number(float64(len(f.Shares))/mostBars))}
	}
	b.draw = func(p pen) {
		p = p.at(rows.room(), top)
		drawStacks(p, shares, x.length, rows.length())
		rows.draw(p, false, room/2)
		x.drawBelow(p.at(0, rows.length()+2))
	}
	return b
}

// meanShares averages consecutive items into fewer.
func meanShares(shares [][]float64, count int) [][]float64 {
	means := make([][]float64, count)
	for i := range means {
		pooled := shares[i*len(shares)/count : (i+1)*len(shares)/count]
		means[i] = make([]float64, len(shares[0]))
		for _, item := range pooled {
			for g, share := range item {
				means[i][g] += share / float64(len(pooled))
			}
		}
	}
	return means
}

// drawStacks draws each group as one stepped shape from the left edge, the last
// group first, so that no seams show. It numbers each run of items led by one group.
func drawStacks(p pen, shares [][]float64, width, height float64) {
	cell := height / float64(len(shares))
	end := func(item, group int) (x float64) {
		for _, share := range shares[item][:group+1] {
			x += share * width
		}
		return min(x, width)
	}
	for g := len(shares[0]) - 1; g >= 0; g-- {
		outline := []point{{0, 0}}
		for i := range shares {
			if x, y := end(i, g), float64(i)*cell; i > 0 && x-outline[len(outline)-1].x < 0.2 && outline[len(outline)-1].x-x < 0.2 {
				outline[len(outline)-1].y = y + cell
			} else {
				outline = append(outline, point{x, y}, point{x, y + cell})
			}
		}
		p.path(paint{fill: classColor(g)}, true, append(outline, point{0, height})...)
	}
	leading := func(item int) int { return slices.Index(shares[item], slices.Max(shares[item])) }
	for start, next := 0, 1; next <= len(shares); next++ {
		if cell >= smallestText && next < len(shares) {
			p.line(white, 0.4, 0, float64(next)*cell, width, float64(next)*cell)
		}
		if g := leading(start); next == len(shares) || leading(next) != g {
			p.line(white, 0.4, 0, float64(next)*cell, width, float64(next)*cell)
			if middle := (start + next - 1) / 2; float64(next-start)*cell >= smallSize && g >= 0 {
				number := style{size: smallSize, bold: true, color: inkOn(classColor(g)), anchor: 0.5}
				x, y := end(middle, g)-shares[middle][g]*width/2, float64(start+next)/2*cell
				p.fill(classColor(g), x-4, y-smallSize/2, 8, smallSize)
				p.text(strconv.Itoa(g+1), number, x, y)
			}
			start = next
		}
	}
}
