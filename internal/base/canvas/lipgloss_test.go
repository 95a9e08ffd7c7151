package canvas

import (
	"testing"

	"github.com/charmbracelet/lipgloss"
)

func TestLipglossAndTheCanvasDrawAStyleAlike(t *testing.T) {
	teal := lipgloss.CompleteColor{TrueColor: "#12a091", ANSI: "6"}
	grey := lipgloss.CompleteColor{TrueColor: "#858b95", ANSI: "8"}
	plain := lipgloss.NewStyle()
	for _, themed := range []lipgloss.Style{plain, plain.Bold(true), plain.Foreground(grey), plain.Foreground(teal).Reverse(true), plain.Background(teal)} {
		for depth := range TrueColor + 1 {
			terminal, style := Terminal{Colors: depth}, StyleOf(themed)
			direct, placed := New(8, 1, terminal), New(8, 1, terminal)
			direct.Text(0, 0, "a 遺 é", style)
			NewBlock(terminal.Lipgloss(style).Render("a 遺 é")).Draw(placed)
			if direct.String() != placed.String() {
				t.Errorf("depth %d: %q through lipgloss, %q directly", depth, placed.String(), direct.String())
			}
		}
	}
}

func TestEscapeCodesInTextAreNotTakenForStyles(t *testing.T) {
	c := New(20, 2, Terminal{Colors: TrueColor})
	NewBlock(Printable("\x1b[31mred\tx\n\x1b]0;t\a")).Draw(c)
	if _, style := c.At(6, 0); c.Plain() != "�[31mred x\n�]0;t�" || style != (Style{}) {
		t.Errorf("drew %q", c.String())
	}
}
