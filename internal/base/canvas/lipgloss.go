package canvas

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/cellbuf"
)

// Text that is laid out as a block, such as a dialog, is rendered by lipgloss and
// then placed on the canvas. Dense cells are drawn directly, which is far quicker.

// ColorOf converts a colour of the theme.
func ColorOf(color lipgloss.TerminalColor) Color {
	complete, ok := color.(lipgloss.CompleteColor)
	if !ok {
		return 0
	}
	hex, _ := strconv.ParseUint(strings.TrimPrefix(complete.TrueColor, "#"), 16, 24)
	basic, _ := strconv.Atoi(complete.ANSI)
	return RGB(uint32(hex), Basic(basic))
}

// StyleOf converts a style of the theme.
func StyleOf(style lipgloss.Style) Style {
	return Style{
		Fg: ColorOf(style.GetForeground()), Bg: ColorOf(style.GetBackground()),
		Attr: attrOf(style.GetBold(), style.GetFaint(), style.GetUnderline(), style.GetReverse()),
	}
}

// attrOf takes the attributes in the order of their bits.
func attrOf(set ...bool) (attr Attr) {
	for bit, on := range set {
		if on {
			attr |= 1 << bit
		}
	}
	return attr
}

// renderers keep text attributes at every depth, which lipgloss's colourless profile would drop.
var renderers = func() (all [TrueColor + 1]*lipgloss.Renderer) {
	for depth := range all {
		all[depth] = lipgloss.NewRenderer(io.Discard)
		all[depth].SetColorProfile(profiles[max(Colors16, Depth(depth))])
	}
	return all
}()

// Renderer renders lipgloss styles for the terminal, without asking it anything.
func (t Terminal) Renderer() *lipgloss.Renderer { return renderers[t.Colors] }

// Lipgloss returns a style as lipgloss must render it for the terminal.
func (t Terminal) Lipgloss(s Style) lipgloss.Style {
	if s = s.reduce(t.Colors); s == (Style{}) {
		// lipgloss passes text straight through a style with nothing set.
		return t.Renderer().NewStyle()
	}
	return t.Renderer().NewStyle().Foreground(s.Fg.lipgloss()).Background(s.Bg.lipgloss()).
		Bold(s.Attr&Bold != 0).Faint(s.Attr&Faint != 0).Underline(s.Attr&Underline != 0).Reverse(s.Attr&Reverse != 0)
}

func (c Color) lipgloss() lipgloss.TerminalColor {
	if c == 0 {
		return lipgloss.NoColor{}
	}
	return lipgloss.CompleteColor{
		TrueColor: fmt.Sprintf("#%06x", uint32(c)&0xffffff), ANSI256: strconv.Itoa(c.index256()), ANSI: strconv.Itoa(int(c.basic())),
	}
}

// Printable is s as [Canvas.Text] would draw it, but with its line breaks. Pass a
// user's text through it before lipgloss, which would take escape codes for styles.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		switch char, width := printable(r); {
		case r == '\n':
			return r
		case width < 0:
			return -1
		default:
			return char
		}
	}, s)
}

// Block is text that lipgloss has rendered, made ready to draw many times. It has a row for each line.
type Block [][]styledText

type styledText struct {
	text  string
	style Style
}

// NewBlock reads the styles in lipgloss's output, and drops any other escape code.
func NewBlock(rendered string) Block {
	var (
		block Block
		codes cellbuf.Style
	)
	parser := ansi.GetParser()
	defer ansi.PutParser(parser)
	for line := range strings.SplitSeq(rendered, "\n") {
		var row []styledText
		for line != "" {
			text, _, _ := strings.Cut(line, "\x1b")
			end := len(text)
			if end > 0 {
				row = append(row, styledText{text, styleOfCodes(codes)})
			} else if _, _, end, _ = ansi.DecodeSequence(line, ansi.NormalState, parser); ansi.HasCsiPrefix(line) && parser.Command() == 'm' {
				cellbuf.ReadStyle(parser.Params(), &codes)
			}
			line = line[max(1, end):]
		}
		block = append(block, row)
	}
	return block
}

func styleOfCodes(codes cellbuf.Style) Style {
	convert := func(color ansi.Color) Color {
		if color == nil {
			return 0
		}
		basic, _ := color.(ansi.BasicColor)
		r, g, b, _ := color.RGBA()
		return RGB(r>>8<<16|g>>8<<8|b>>8, Basic(basic))
	}
	return Style{convert(codes.Fg), convert(codes.Bg),
		attrOf(codes.Attrs&cellbuf.BoldAttr != 0, codes.Attrs&cellbuf.FaintAttr != 0, codes.UlStyle != cellbuf.NoUnderline, codes.Attrs&cellbuf.ReverseAttr != 0)}
}

// Draw puts the block at the top left of c.
func (b Block) Draw(c Canvas) {
	for y, row := range b[:min(len(b), c.Height())] {
		x := 0
		for _, run := range row {
			x = c.Text(x, y, run.text, run.style)
		}
	}
}
