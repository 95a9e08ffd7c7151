package views

import (
	"biview/internal/base/canvas"
	"biview/internal/base/theme"
)

var (
	slate  = canvas.ColorOf(theme.Slate)
	teal   = canvas.ColorOf(theme.Teal)
	orange = canvas.ColorOf(theme.Orange)
	blue   = canvas.ColorOf(theme.Blue)
	amber  = canvas.ColorOf(theme.Amber)
	red    = canvas.ColorOf(theme.Red)
	green  = canvas.ColorOf(theme.Green)
	violet = canvas.ColorOf(theme.Violet)
	pink   = canvas.ColorOf(theme.Pink)
	mint   = canvas.ColorOf(theme.Mint)
	white  = canvas.ColorOf(theme.White)
	black  = canvas.ColorOf(theme.Black)
)

// The styles of the theme, as the canvas draws them.
var (
	Plain    = canvas.StyleOf(theme.Plain)
	Strong   = canvas.StyleOf(theme.Strong)
	Muted    = canvas.StyleOf(theme.Muted)
	Border   = canvas.StyleOf(theme.Border)
	Accent   = canvas.StyleOf(theme.Accent)
	Focus    = canvas.StyleOf(theme.Focus)
	Selected = canvas.StyleOf(theme.Selected)
	Good     = canvas.StyleOf(theme.Good)
	Warning  = canvas.StyleOf(theme.Warning)
	Failure  = canvas.StyleOf(theme.Failure)
	Positive = canvas.StyleOf(theme.Positive)
	Negative = canvas.StyleOf(theme.Negative)
)

// Signed is the style of a number by its sign.
func Signed(value float64) canvas.Style {
	if value < 0 {
		return Negative
	}
	return Positive
}

var (
	categoryColors = []canvas.Color{blue, orange, teal, violet, amber, pink, green, red}
	categoryMarks  = []rune("●○▲✕■▼+")
	categoryFills  = []rune("█▒▓░")
)

// Category returns the style of the i-th class, with a point marker and a bar
// fill that tell it from its neighbours where there is no colour.
func Category(i int) (style canvas.Style, marker, fill rune) {
	return canvas.Style{Fg: categoryColors[i%len(categoryColors)]},
		categoryMarks[i%len(categoryMarks)], categoryFills[i%len(categoryFills)]
}
