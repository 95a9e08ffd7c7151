package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/output"
	"biview/internal/study"
)

// console writes progress, notices and warnings to standard error.
type console struct {
	mu  sync.Mutex
	out io.Writer
	// width is the terminal's, or 0 when out is a file or a pipe.
	width int
	quiet bool
	// shown is the length of the progress line on the screen.
	shown int
	// advice waits until the result is printed.
	advice []study.Advice
}

func newConsole(out io.Writer, quiet bool) *console {
	return &console{out: out, quiet: quiet, width: terminalWidth(out)}
}

// terminalWidth is 0 for a file or a pipe.
func terminalWidth(out io.Writer) (width int) {
	if file, ok := out.(*os.File); ok {
		width, _, _ = term.GetSize(int(file.Fd())) // It fails, with a width of 0, on all but terminals.
	}
	return width
}

func (c *console) Note(sentences ...string) {
	if !c.quiet {
		c.say("note: ", sentences)
	}
}

func (c *console) Warn(sentences ...string) { c.say("warning: ", sentences) }

func (c *console) say(prefix string, sentences []string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.draw("")
	for _, sentence := range sentences {
		if c.width > 40 {
			sentence = strings.Join(canvas.Wrap(sentence, min(c.width, 110)-len(prefix)), "\n"+strings.Repeat(" ", len(prefix)))
		}
		fmt.Fprintln(output.NewPrinter(c.out), prefix+sentence)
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

// Stage returns the progress of one named step. Quick steps show nothing, and a log gets a line now and then.
func (c *console) Stage(name string) engine.Progress {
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

// Advise implements [method.Console].
func (c *console) Advise(advice ...study.Advice) { c.advice = append(c.advice, advice...) }
