package views

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"biview/internal/base/canvas"
)

var (
	trueColor = canvas.Terminal{Colors: canvas.TrueColor}
	terminals = []canvas.Terminal{trueColor, {Colors: canvas.Colors16, Light: true}, {}, {Colors: canvas.Colors256, ASCII: true}}
)

type widget interface {
	Draw(c canvas.Canvas, focused bool)
	Move(dx, dy int)
	Click(x, y int)
}

func draw(w widget, width, height int, terminal canvas.Terminal) canvas.Canvas {
	c := canvas.New(width, height, terminal)
	w.Draw(c, true)
	return c
}

func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from\n%s", part, text)
		}
	}
}

// find returns the screen cell at which some text starts.
func find(t *testing.T, c canvas.Canvas, text string) (x, y int) {
	t.Helper()
	for y, row := range strings.Split(c.Plain(), "\n") {
		if before, _, found := strings.Cut(row, text); found {
			return canvas.Width(before), y
		}
	}
	t.Fatalf("%q is missing from\n%s", text, c.Plain())
	return 0, 0
}

func numbered(prefix string, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = fmt.Sprint(prefix, i)
	}
	return names
}

// shake uses a widget at random, on every kind of terminal and at sizes down to
// nothing, and checks that it stays inside its canvas.
func shake(t *testing.T, w widget, random *rand.Rand, actions ...func()) {
	t.Helper()
	const far = 1 << 30
	steps := []int{0, 0, 1, -1, 7, far, -far}
	actions = append(actions,
		func() { w.Move(steps[random.IntN(len(steps))], steps[random.IntN(len(steps))]) },
		func() { w.Click(random.IntN(130)-5, random.IntN(40)-5) },
		func() {
			width, height := random.IntN(120), random.IntN(30)
			c := canvas.New(width+1, height+1, terminals[random.IntN(len(terminals))])
			w.Draw(c.Sub(0, 0, width, height), random.IntN(2) == 0)
			if outside := c.Row(height).Plain() + c.Sub(width, 0, 1, height).Plain(); strings.TrimSpace(outside) != "" {
				t.Fatalf("drew outside %d×%d:\n%s", width, height, c.Plain())
			}
		})
	for range 60 {
		actions[random.IntN(len(actions))]()
	}
}
