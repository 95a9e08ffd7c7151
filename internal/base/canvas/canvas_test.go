package canvas

import (
	"strings"
	"testing"
	"unicode"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/vt"
	"pgregory.net/rapid"
)

var (
	orange = RGB(0xe06c1f, Red)
	grey   = RGB(0x858b95, Grey)
)

func TestWindowsClip(t *testing.T) {
	c := New(8, 4, Terminal{})
	inside := c.Sub(1, 0, 6, 3).Box(Style{})
	inside.Sub(-2, 0, 20, 5).Text(0, 0, "abcdefghij", Style{})
	inside.Text(0, 1, "below", Style{})
	if got, want := c.Plain(), " ╭────╮\n │cdef│\n ╰────╯\n"; got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestEscapeCodesSuitTheTerminal(t *testing.T) {
	for depth, want := range map[Depth]string{
		TrueColor: "\x1b[0;1;38;2;224;108;31ma\x1b[0;38;2;133;139;149mb\x1b[39;48;2;224;108;31mc\x1b[0m",
		Colors256: "\x1b[0;1;38;5;166ma\x1b[0;38;5;245mb\x1b[39;48;5;166mc\x1b[0m",
		Colors16:  "\x1b[0;1;31ma\x1b[0;2mb\x1b[0;41mc\x1b[0m",
		NoColor:   "\x1b[0;1ma\x1b[0;2mb\x1b[0;7mc\x1b[0m",
	} {
		c := New(3, 1, Terminal{Colors: depth})
		c.Set(0, 0, 'a', Style{Fg: orange, Attr: Bold})
		c.Set(1, 0, 'b', Style{Fg: grey})
		c.Set(2, 0, 'c', Style{Bg: orange})
		if got := c.String(); got != want {
			t.Errorf("depth %d: got %q, want %q", depth, got, want)
		}
	}
}

func TestAnEmulatorSeesThePixelsDrawn(t *testing.T) {
	const width = 50
	color := func(i int) Color { return RGB(uint32(i/3)*0x010305, Blue) }
	c := New(width, 1, Terminal{Colors: TrueColor})
	for x := range width {
		c.Pixels(x, 0, color(x), color(width+x/2))
	}
	screen := vt.NewEmulator(width, 1)
	if _, err := screen.WriteString(c.String()); err != nil {
		t.Fatal(err)
	}
	for x := range width {
		cell := screen.CellAt(x, 0)
		_, _, upper, _ := cell.Style.Fg.RGBA()
		_, _, lower, _ := cell.Style.Bg.RGBA()
		if cell.Content != "▀" || uint8(upper) != uint8(color(x)) || uint8(lower) != uint8(color(width+x/2)) {
			t.Fatalf("cell %d is %+v", x, cell)
		}
	}
}

func TestWidth(t *testing.T) {
	t.Setenv("LC_ALL", "ja_JP.UTF-8")
	for text, want := range map[string]int{
		"LEU2": 4, "遺伝子": 6, "e\u0301": 1, "─█α×": 4, "🧬": 2, "🇯🇵": 2, "a\u202eb": 2, "\x1b[2J": 4, "\xff": 1, "❤\ufe0f": 1,
	} {
		if got := Width(text); got != want {
			t.Errorf("Width(%q) = %d, want %d", text, got, want)
		}
	}
}

var awkwardText = rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]string{
	"a", " ", "遺", "é", "\u0301", "\x1b[31m", "\x1b]52;c;\a", "\u009b", "\x9b", "\r", "\n", "\x00", "\x7f",
	"🧬", "👩\u200d🔬", "👍🏽", "🇯🇵", "❤\ufe0f", "1\u20e3", "\u202e", "\u2028", "⣿",
}), 0, 12), func(parts []string) string { return strings.Join(parts, "") })

// bubbletea measures with x/ansi, and would cut a row that it found too wide.
func TestAnyTextKeepsRowsWholeAndHarmless(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		terminal := Terminal{ASCII: rapid.Bool().Draw(t, "ascii")}
		c := New(12, 2, terminal)
		for range 4 {
			window := c.Sub(rapid.IntRange(0, 5).Draw(t, "left"), 0, rapid.IntRange(0, 12).Draw(t, "width"), 2)
			window.Text(rapid.IntRange(-3, 12).Draw(t, "x"), rapid.IntRange(0, 1).Draw(t, "y"), awkwardText.Draw(t, "text"), Style{})
			window.Dot(rapid.IntRange(-3, 24).Draw(t, "dot"), 1, Style{})
		}
		rows := strings.Split(c.String(), "\n")
		for _, row := range rows {
			forbidden := func(r rune) bool { return !unicode.IsGraphic(r) || terminal.ASCII && r > unicode.MaxASCII }
			if len(rows) != 2 || strings.ContainsFunc(row, forbidden) || ansi.StringWidth(row) != 12 || Width(row) != 12 {
				t.Fatalf("rows are %q", rows)
			}
		}
	})
}

func TestCuttingFitsAndLosesNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text, width := awkwardText.Draw(t, "text"), rapid.IntRange(2, 12).Draw(t, "width")
		lines := Wrap(text, width)
		for _, cut := range append(lines, Truncate(text, width), Head(text, width), Tail(text, width)) {
			if Width(cut) > width {
				t.Fatalf("%q is wider than %d", cut, width)
			}
		}
		squeeze := strings.NewReplacer(" ", "", "\n", "")
		if squeeze.Replace(strings.Join(lines, "")) != squeeze.Replace(text) {
			t.Fatalf("wrapped as %q", lines)
		}
	})
}

func TestLinesInBrailleAndASCII(t *testing.T) {
	for terminal, want := range map[Terminal]string{{}: "⠉⠒⠤⣀\n⠒⠒⠒⠒", {ASCII: true}: "'--.\n----"} {
		c := New(4, 2, terminal)
		c.Line(0, 0, 7, 3, Style{})
		c.Line(7, 5, 0, 5, Style{})
		if got := c.Plain(); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

func TestASCIIKeepsLettersAndWidths(t *testing.T) {
	c := New(20, 1, Terminal{ASCII: true})
	c.Text(0, 0, "Ñe\u0301 5×8 −1 遺|", Style{})
	if got, want := c.Plain(), "Ne 5x8 -1 ??|"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestDetect(t *testing.T) {
	for _, test := range []struct {
		env  map[string]string
		want Terminal
	}{
		{map[string]string{"TERM": "xterm-256color", "COLORTERM": "truecolor"}, Terminal{Colors: TrueColor}},
		{map[string]string{"TERM": "xterm-256color", "COLORTERM": "truecolor", "NO_COLOR": "1"}, Terminal{}},
		{map[string]string{"TERM": "screen-256color", "COLORFGBG": "0;15"}, Terminal{Colors: Colors256, Light: true}},
		{map[string]string{"TERM": "linux", "COLORFGBG": "15;0"}, Terminal{Colors: Colors16}},
		{map[string]string{"TERM": "screen"}, Terminal{Colors: Colors16}},
		{map[string]string{"TERM": "xterm-kitty"}, Terminal{Colors: TrueColor}},
		{map[string]string{"TERM": "xterm-direct"}, Terminal{Colors: TrueColor}},
		{map[string]string{"TERM": "xterm-256color", "CLICOLOR": "0"}, Terminal{}},
		{map[string]string{"TERM": "vt100"}, Terminal{}},
	} {
		if got := Detect(func(name string) string { return test.env[name] }); got != test.want {
			t.Errorf("%v: got %+v, want %+v", test.env, got, test.want)
		}
	}
}

// BenchmarkFrame paints and encodes the worst screen of 200×60: two new colours in every cell.
func BenchmarkFrame(b *testing.B) {
	for name, depth := range map[string]Depth{"true": TrueColor, "256": Colors256} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				c := New(200, 60, Terminal{Colors: depth})
				for i := range 200 * 60 {
					c.Pixels(i%200, i/200, RGB(uint32(i)*2654435761, Red), RGB(uint32(i)*40503, Blue))
				}
				_ = c.String()
			}
		})
	}
}
