// Screenshot runs a program in an emulated terminal, presses keys and saves the
// screen as PNG.
//
//	go run ./internal/dev/screenshot [flags] STEP... -- COMMAND...
//
// A step is one of:
//
//	FILE.png     save the screen
//	print        write the screen's text to standard output
//	wait=TEXT    wait until the screen shows TEXT
//	click=X,Y    click a cell, counted from 0
//	size=WxH     resize the terminal
//	enter, esc, tab, space, up, down, left, right, pgup, pgdown, home, end, backspace
//	anything else, which is typed one key at a time
//
// Each step starts when the screen has been still for a moment. The program
// sees a true-colour terminal; put env before COMMAND for another kind:
//
//	go run ./internal/dev/screenshot -size 80x24 wait=bimodules jj a.png -- env NO_COLOR=1 biview
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"
)

const fontFolder = "/usr/share/fonts/truetype/dejavu/"

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "screenshot:", err)
		os.Exit(1)
	}
}

func run(args []string) (err error) {
	split := slices.Index(args, "--")
	if split < 0 || split == len(args)-1 {
		return errors.New("usage: screenshot [flags] STEP... -- COMMAND; go doc ./internal/dev/screenshot lists the steps")
	}
	flags := flag.NewFlagSet("screenshot", flag.ExitOnError)
	size := flags.String("size", "160x50", "columns and rows")
	light := flags.Bool("light", false, "use a light background")
	points := flags.Float64("points", 15, "font size in pixels")
	regular := flags.String("font", fontFolder+"DejaVuSansMono.ttf", "a monospaced TrueType font")
	bold := flags.String("bold-font", fontFolder+"DejaVuSansMono-Bold.ttf", "its bold face")
	timeout := flags.Duration("timeout", time.Minute, "the longest wait in one step")
	if err := flags.Parse(args[:split]); err != nil {
		return err
	}
	camera, err := newCamera(*regular, *bold, *points, *light)
	if err != nil {
		return err
	}
	term, err := start(args[split+1:], *size, *timeout)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, term.close()) }()
	for _, step := range flags.Args() {
		if err := perform(step, term, camera); err != nil {
			return fmt.Errorf("step %q: %w; the screen shows:\n%s", step, err, term.text())
		}
	}
	return nil
}

var namedKeys = map[string]string{
	"enter": "\r", "esc": "\x1b", "tab": "\t", "space": " ", "backspace": "\x7f",
	"up": "\x1b[A", "down": "\x1b[B", "right": "\x1b[C", "left": "\x1b[D",
	"pgup": "\x1b[5~", "pgdown": "\x1b[6~", "home": "\x1b[H", "end": "\x1b[F",
}

func perform(step string, term *terminal, camera *camera) error {
	verb, argument, _ := strings.Cut(step, "=")
	if verb == "wait" {
		return term.await(func() bool { return strings.Contains(term.text(), argument) })
	}
	if err := term.await(term.still); err != nil {
		return err
	}
	switch {
	case strings.HasSuffix(step, ".png"):
		return camera.save(step, term.cells())
	case step == "print":
		_, err := fmt.Println(term.text())
		return err
	case verb == "size":
		return term.resize(argument)
	case verb == "click":
		var x, y int
		if _, err := fmt.Sscanf(argument, "%d,%d", &x, &y); err != nil {
			return err
		}
		return term.send(fmt.Sprintf("\x1b[<0;%[1]d;%[2]dM\x1b[<0;%[1]d;%[2]dm", x+1, y+1))
	case namedKeys[step] != "":
		return term.send(namedKeys[step])
	}
	return term.send(strings.Split(step, "")...)
}
