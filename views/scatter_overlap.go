package views

import (
	"cmp"
	"slices"

	"biview/internal/base/canvas"
)

// classCell is the points of one class that fall in one cell of the screen.
type classCell struct {
	class int
	cell  [2]int
	dots  [][2]int
	// turn runs from 0 to 1 over a class's cells, so that classes claim cells at the same pace.
	turn float64
}

// drawClasses draws points so that no class hides another. A cell has one colour,
// so classes take turns at the cells they share, and the others line up
// beside them if there is room. A class with nothing in view goes as far as it must.
func (a PlotArea) drawClasses(c canvas.Canvas, classes []Series) {
	taken, shown := map[[2]int]bool{}, make([]bool, len(classes))
	place := func(p classCell, aside int) bool {
		cell, s := [2]int{p.cell[0] + aside, p.cell[1]}, classes[p.class]
		if taken[cell] || cell[0] < 0 || cell[0] >= c.Width() {
			return false
		}
		if taken[cell], shown[p.class] = true, true; s.Marker != 0 {
			c.Set(cell[0], cell[1], s.Marker, s.Style)
			return true
		}
		for _, dot := range p.dots {
			c.Dot(dot[0]+aside*canvas.DotsAcross, dot[1], s.Style)
		}
		return true
	}
	covered := slices.DeleteFunc(a.cellsOfClasses(classes), func(p classCell) bool { return place(p, 0) })
	stepped := map[[2]int]int{}
	for _, p := range covered {
		for aside := 1; aside <= 1+stepped[p.cell] || !shown[p.class] && aside < c.Width(); aside++ {
			if place(p, aside) || place(p, -aside) {
				stepped[p.cell]++
				break
			}
		}
	}
}

// cellsOfClasses are in the order of their turns.
func (a PlotArea) cellsOfClasses(classes []Series) []classCell {
	var all []classCell
	for class, s := range classes {
		first, at := len(all), map[[2]int]int{}
		for i := range s.X {
			if !a.holds(s.X[i], s.Y[i]) {
				continue
			}
			x, y := a.dot(s.X[i], s.Y[i])
			cell := [2]int{x / canvas.DotsAcross, y / canvas.DotsDown}
			if _, known := at[cell]; !known {
				at[cell], all = len(all), append(all, classCell{class: class, cell: cell})
			}
			all[at[cell]].dots = append(all[at[cell]].dots, [2]int{x, y})
		}
		own := all[first:]
		slices.SortStableFunc(own, func(p, q classCell) int { return len(q.dots) - len(p.dots) })
		for i := range own {
			own[i].turn = float64(i) / float64(len(own))
		}
	}
	slices.SortStableFunc(all, func(p, q classCell) int { return cmp.Compare(p.turn, q.turn) })
	return all
}
