package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"time"

	uv "github.com/charmbracelet/ultraviolet"
	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
)

const (
	// stillFor is longer than the explorer takes to start showing a job's progress.
	stillFor = 500 * time.Millisecond
	tick     = 20 * time.Millisecond
)

// terminal is a program running on a pseudo-terminal whose screen is emulated.
type terminal struct {
	command *exec.Cmd
	pty     *os.File
	timeout time.Duration

	mu     sync.Mutex
	screen *vt.Emulator
	// changed is when the program last wrote, or was sent anything.
	changed time.Time
}

func start(command []string, size string, timeout time.Duration) (*terminal, error) {
	window, err := parseSize(size)
	if err != nil {
		return nil, err
	}
	t := &terminal{
		command: exec.Command(command[0], command[1:]...),
		timeout: timeout,
		screen:  vt.NewEmulator(int(window.Cols), int(window.Rows)),
	}
	t.command.Env = append(os.Environ(), "TERM=xterm-256color", "COLORTERM=truecolor", "NO_COLOR=", "COLORFGBG=")
	if t.pty, err = pty.StartWithSize(t.command, window); err != nil {
		return nil, err
	}
	// Both copies end with an error when the program does, which the steps will notice.
	go func() { _, _ = io.Copy(t, t.pty) }()
	go func() { _, _ = io.Copy(t.pty, t.screen) }()
	return t, nil
}

func parseSize(size string) (*pty.Winsize, error) {
	var window pty.Winsize
	if _, err := fmt.Sscanf(size, "%dx%d", &window.Cols, &window.Rows); err != nil {
		return nil, fmt.Errorf("size %q is not like 160x50", size)
	}
	return &window, nil
}

// Write takes the program's output.
func (t *terminal) Write(output []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.changed = time.Now()
	return t.screen.Write(output)
}

// send spaces the keys out, since a program takes a burst for pasted text.
func (t *terminal) send(keys ...string) error {
	for _, key := range keys {
		if _, err := t.pty.WriteString(key); err != nil {
			return err
		}
		time.Sleep(tick)
	}
	_, err := t.Write(nil)
	return err
}

func (t *terminal) resize(size string) error {
	window, err := parseSize(size)
	if err != nil {
		return err
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.changed = time.Now()
	t.screen.Resize(int(window.Cols), int(window.Rows))
	return pty.Setsize(t.pty, window)
}

func (t *terminal) still() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return !t.changed.IsZero() && time.Since(t.changed) > stillFor
}

func (t *terminal) await(done func() bool) error {
	for deadline := time.Now().Add(t.timeout); !done(); time.Sleep(tick) {
		if time.Now().After(deadline) {
			return errors.New("timed out")
		}
	}
	return nil
}

func (t *terminal) text() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.screen.String()
}

func (t *terminal) cells() [][]uv.Cell {
	t.mu.Lock()
	defer t.mu.Unlock()
	rows := make([][]uv.Cell, t.screen.Height())
	for y := range rows {
		rows[y] = make([]uv.Cell, t.screen.Width())
		for x := range rows[y] {
			if cell := t.screen.CellAt(x, y); cell != nil {
				rows[y][x] = *cell
			}
		}
	}
	return rows
}

func (t *terminal) close() error {
	if err := t.command.Process.Kill(); err != nil && !errors.Is(err, os.ErrProcessDone) {
		return err
	}
	_, err := t.command.Process.Wait()
	return errors.Join(err, t.pty.Close())
}
