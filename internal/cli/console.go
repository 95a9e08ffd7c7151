package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode"

	"golang.org/x/term"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/pipeline"
)

// plainText writes each character that a terminal would obey as \uXXXX, which
// is also valid inside a JSON string. Each Write must hold whole characters.
type plainText struct{ w io.Writer }

func (p plainText) Write(text []byte) (int, error) {
	clean := make([]byte, 0, len(text))
	for _, r := range string(text) {
		if r != '\n' && r != '\t' && (unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r)) {
			clean = fmt.Appendf(clean, `\u%04x`, r)
		} else {
			clean = append(clean, string(r)...)
		}
	}
	_, err := p.w.Write(clean)
	return len(text), err
}

// console writes progress, notices and warnings to standard error.
type console struct {
	mu  sync.Mutex
	out io.Writer
	// width is the terminal's, or 0 when out is a file or a pipe.
	width int
	quiet bool
	// shown is the length of the progress line on the screen.
	shown int
}

func newConsole(out io.Writer, quiet bool) *console {
	c := &console{out: out, quiet: quiet}
	if file, ok := out.(*os.File); ok {
		c.width, _, _ = term.GetSize(int(file.Fd())) // It fails, with a width of 0, on all but terminals.
	}
	return c
}

func (c *console) note(sentences ...string) {
	if !c.quiet {
		c.say("note: ", sentences)
	}
}

func (c *console) warn(sentences ...string) { c.say("warning: ", sentences) }

func (c *console) say(prefix string, sentences []string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.draw("")
	for _, sentence := range sentences {
		if c.width > 40 {
			sentence = strings.Join(canvas.Wrap(sentence, min(c.width, 110)-len(prefix)), "\n"+strings.Repeat(" ", len(prefix)))
		}
		fmt.Fprintln(plainText{c.out}, prefix+sentence)
	}
}

// clear takes the progress line off the screen.
func (c *console) clear() { c.say("", nil) }

// draw replaces the progress line, with no escape codes.
func (c *console) draw(line string) {
	if c.shown == 0 && line == "" {
		return
	}
	fmt.Fprintf(c.out, "\r%-*s\r", c.shown, line)
	c.shown = len(line)
}

// stage returns the progress of one named step. Quick steps show nothing, and a log gets a line now and then.
func (c *console) stage(name string) engine.Progress {
	if c.quiet {
		return nil
	}
	c.clear()
	interval := 200 * time.Millisecond
	if c.width == 0 {
		interval = 30 * time.Second
	}
	start := time.Now()
	last := start
	return func(done float64) {
		c.mu.Lock()
		defer c.mu.Unlock()
		if time.Since(last) < interval {
			return
		}
		last = time.Now()
		line := progressLine(name, done, last.Sub(start))
		if c.width == 0 {
			fmt.Fprintln(c.out, line)
		} else {
			c.draw(canvas.Head(line, c.width-1))
		}
	}
}

func progressLine(name string, done float64, elapsed time.Duration) string {
	line := fmt.Sprintf("%s %.0f%%", name, 100*done)
	if elapsed > 2*time.Second && done > 0.01 && done < 1 {
		left := time.Duration(float64(elapsed) * (1 - done) / done)
		line += fmt.Sprintf(", about %s left", (left + time.Second).Truncate(time.Second))
	}
	return line
}

func (c *console) advise(advice ...pipeline.Advice) {
	for _, a := range advice {
		if a.Warning {
			c.warn(a.Text)
		} else {
			c.note(a.Text)
		}
	}
}
