package views

import (
	"math"
	"math/rand/v2"
	"testing"

	"biview/internal/base/canvas"
)

func TestEffectsReadWithoutColour(t *testing.T) {
	var g EffectGrid
	g.SetData([]string{"first", "second"}, []string{"dose", "diet"}, [][]Effect{
		{{Value: -0.71, Significant: true}, {Value: 0.5, Unsigned: true, Significant: true}},
		{{Value: 0.12}, {Value: math.NaN()}},
	})
	c := draw(&g, 40, 5, canvas.Terminal{})
	wantText(t, c.Plain(), "dose", "second", "−0.71*", " 0.50*", "+0.12 ", "–")
	g.Click(find(t, c, "0.12"))
	if row, column := g.Cursor(); row != 1 || column != 0 {
		t.Errorf("a click on a cell went to %d, %d", row, column)
	}
}

func TestEffectGridFollowsItsCursor(t *testing.T) {
	cells := make([][]Effect, 50)
	for i := range cells {
		cells[i] = make([]Effect, 30)
	}
	var g EffectGrid
	g.SetData(numbered("m", 50), numbered("t", 30), cells)
	g.SetCursor(49, 29)
	wantText(t, draw(&g, 60, 10, trueColor).Plain(), "m49", "t29", "◂")
	for seed := range uint64(10) {
		shake(t, &g, rand.New(rand.NewPCG(seed, 1)))
	}
}

func TestBoxesLineUpWithTheirAxis(t *testing.T) {
	plot := BoxPlot{Label: "score", Groups: []string{"wt", "ko"}, Values: [][]float64{{0, 2, 4, 5, 6}, {7, 8, 8, 9, 10, 30}}}
	c := canvas.New(120, 10, trueColor)
	plot.Draw(c)
	wantText(t, c.Plain(), "wt n=5", "ko n=6", "score")
	plot.Values = [][]float64{{0, 2, 4, 5, 6}, {7, 8, 8, 9, 10}}
	c = canvas.New(120, 10, trueColor)
	plot.Draw(c)
	median, _ := find(t, c, "█")
	if tick, _ := find(t, c.Row(9), "4"); tick != median {
		t.Errorf("the median is off its tick:\n%s", c.Plain())
	}
	for size := range 12 {
		plot.Draw(canvas.New(3*size, size, trueColor))
	}
}

func TestNarrowBoxesKeepTheirLabels(t *testing.T) {
	c := canvas.New(38, 10, trueColor)
	BoxPlot{Label: "score (X, Y)", Groups: []string{"150 mg, 6 h", "1500 mg, 6 h"}, Values: [][]float64{{0, 1}, {2, 3}}}.Draw(c)
	wantText(t, c.Plain(), "score (X, Y)", "150 mg, 6 h", "1500 mg, 6 h")
}
