package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"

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
	// stage is the step under way, or nil.
	stage *stage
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

// clear ends the stage, and takes its line off the screen.
func (c *console) clear() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.stage != nil {
		c.stage.timer.Stop()
	}
	c.stage = nil
	c.draw("")
}

// close also silences work that was left running.
func (c *console) close() {
	c.clear()
	c.mu.Lock()
	defer c.mu.Unlock()
	c.out = io.Discard
}

// draw replaces the progress line, with no escape codes.
func (c *console) draw(line string) {
	if c.shown == 0 && line == "" {
		return
	}
	fmt.Fprintf(c.out, "\r%-*s\r", c.shown, line)
	c.shown = len(line)
}

// Advise implements [method.Console].
func (c *console) Advise(advice ...study.Advice) { c.advice = append(c.advice, advice...) }
