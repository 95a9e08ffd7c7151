// Package theme holds biview's colours and text styles, as lipgloss declares them.
package theme

import "github.com/charmbracelet/lipgloss"

// The colours are all of middle lightness, so they read on black and on white.
// Sign is orange against blue, which every common colour blindness keeps apart.
var (
	Grey     = color("#858b95", "245", "8")
	Slate    = color("#666d7a", "242", "8")
	Teal     = color("#12a091", "36", "6")
	DeepTeal = color("#17695f", "23", "4")
	Orange   = color("#e06c1f", "166", "9")
	Blue     = color("#3d8ee6", "68", "12")
	Amber    = color("#b88700", "136", "3")
	Red      = color("#e5484d", "167", "1")
	Green    = color("#3a9f4f", "71", "2")
	Violet   = color("#a371e6", "134", "5")
	Pink     = color("#d65a9f", "169", "13")
	Mint     = color("#1fe0b8", "43", "10")
	White    = color("#ffffff", "231", "15")
	Black    = color("#000000", "16", "0")
)

func color(hex, among256, among16 string) lipgloss.CompleteColor {
	return lipgloss.CompleteColor{TrueColor: hex, ANSI256: among256, ANSI: among16}
}

// The text styles, by what they mean.
var (
	Plain  = lipgloss.NewStyle()
	Strong = Plain.Bold(true)
	// Muted is for labels, units and hints.
	Muted = Plain.Foreground(Grey)
	// Border is for rules, axes and the frames of panels without the focus.
	Border = Plain.Foreground(Slate)
	// Accent is for keys, and Focus for the frame and title of the focused panel.
	Accent = Plain.Foreground(Teal)
	Focus  = Accent.Bold(true)
	// Selected is the cursor's row or the current tab.
	Selected = Strong.Foreground(White).Background(DeepTeal)
	Good     = Plain.Foreground(Green)
	Warning  = Plain.Foreground(Amber)
	Failure  = Strong.Foreground(Red)
	Positive = Plain.Foreground(Orange)
	Negative = Plain.Foreground(Blue)

	// Dialog is the frame that sets a dialog apart from the panels beneath it.
	Dialog = Plain.Border(lipgloss.ThickBorder()).BorderForeground(Teal).Margin(0, 1)
)
