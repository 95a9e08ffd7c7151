package views

import "biview/internal/base/canvas"

// The text colours are all of middle lightness, so they read on black and on
// white. Sign is orange against blue, which every common colour blindness keeps apart.
var (
	grey   = canvas.RGB(0x858b95, canvas.Grey)
	slate  = canvas.RGB(0x666d7a, canvas.Grey)
	teal   = canvas.RGB(0x12a091, canvas.Cyan)
	orange = canvas.RGB(0xe06c1f, canvas.BrightRed)
	blue   = canvas.RGB(0x3d8ee6, canvas.BrightBlue)
	amber  = canvas.RGB(0xb88700, canvas.Yellow)
	red    = canvas.RGB(0xe5484d, canvas.Red)
	green  = canvas.RGB(0x3a9f4f, canvas.Green)
	violet = canvas.RGB(0xa371e6, canvas.Magenta)
	pink   = canvas.RGB(0xd65a9f, canvas.BrightMagenta)
	mint   = canvas.RGB(0x1fe0b8, canvas.BrightGreen)
	white  = canvas.RGB(0xffffff, canvas.BrightWhite)
	black  = canvas.RGB(0x000000, canvas.Black)
)

// The styles of the whole explorer, by what they mean.
var (
	Plain  = canvas.Style{}
	Strong = canvas.Style{Attr: canvas.Bold}
	// Muted is for labels, units and hints.
	Muted = canvas.Style{Fg: grey}
	// Border is for rules, axes and the frames of panels without the focus.
	Border = canvas.Style{Fg: slate}
	// Accent is for keys, and Focus for the frame and title of the focused panel.
	Accent = canvas.Style{Fg: teal}
	Focus  = canvas.Style{Fg: teal, Attr: canvas.Bold}
	// Selected is the cursor's row or the current tab.
	Selected = canvas.Style{Fg: white, Bg: canvas.RGB(0x17695f, canvas.Blue), Attr: canvas.Bold}
	Good     = canvas.Style{Fg: green}
	Warning  = canvas.Style{Fg: amber}
	Failure  = canvas.Style{Fg: red, Attr: canvas.Bold}
	Positive = canvas.Style{Fg: orange}
	Negative = canvas.Style{Fg: blue}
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
