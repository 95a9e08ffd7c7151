package views

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"biview/engine"
	"biview/internal/base/canvas"
)

func TestOverlappingPointsHideNoClass(t *testing.T) {
	const classes = 5
	random := rand.New(rand.NewPCG(1, 1))
	for name, c := range map[string]struct {
		points int
		value  func() float64
	}{
		"two genotypes": {100, func() float64 { return float64(random.IntN(2)) }},
		"one place":     {10, func() float64 { return 1 }},
		"a dense cloud": {5000, random.NormFloat64},
	} {
		d := ScatterData{By: &engine.Field{Categorical: true}, Names: make([]string, c.points)}
		for i := range c.points {
			d.X, d.Y = append(d.X, c.value()), append(d.Y, c.value())
			d.By.Values = append(d.By.Values, strconv.Itoa(i%classes))
		}
		var s Scatter
		s.SetData(d)
		screen := canvas.New(60, 20, canvas.Terminal{Colors: canvas.TrueColor})
		s.Draw(screen, false)
		cells, plot := map[canvas.Color]int{}, screen.Window(s.area.rect)
		total := 0
		for i := range plot.Width() * plot.Height() {
			if char, style := plot.At(i%plot.Width(), i/plot.Width()); char != ' ' {
				cells[style.Fg]++
				total++
			}
		}
		for class := range classes {
			// The classes are alike, so each is due a fifth of the cells.
			if style, _, _ := Category(class); 2*classes*cells[style.Fg] < total {
				t.Errorf("%s: class %d has %d of %d cells:\n%s", name, class, cells[style.Fg], total, screen.Plain())
			}
		}
	}
}
