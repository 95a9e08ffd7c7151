//go:build unix

package e2e

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"reflect"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"
	"golang.org/x/term"

	"biview/internal/dev/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// patience only turns a hang into a failure.
const patience = time.Minute

// terminal runs biview on an emulated screen that never answers a query.
type terminal struct {
	t       *testing.T
	command *exec.Cmd
	// host is the terminal's end of the line, and device the program's.
	host, device *os.File
	modes        *term.State

	output chan []byte
	screen *vt.Emulator
	// received is everything that the program has written.
	received strings.Builder
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// start runs biview in a folder, which also takes its unsaved marks.
func start(t *testing.T, folder string, environment []string, args ...string) *terminal {
	t.Helper()
	const width, height = 120, 36
	s := &terminal{t: t, screen: vt.NewEmulator(width, height), output: make(chan []byte, 1<<12)}
	var err error
	s.host, s.device, err = pty.Open()
	must(t, err)
	must(t, pty.Setsize(s.host, &pty.Winsize{Cols: width, Rows: height}))
	s.modes, err = term.GetState(int(s.device.Fd()))
	must(t, err)

	s.command = exec.Command(testenv.Binary(t), args...)
	s.command.Dir, s.command.Env = folder, append([]string{"TERM=xterm-256color", "XDG_STATE_HOME=" + folder}, environment...)
	s.command.Stdin, s.command.Stdout, s.command.Stderr = s.device, s.device, s.device
	s.command.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	must(t, s.command.Start())
	// Each of these fails only if the test has done it already.
	t.Cleanup(func() { _ = errors.Join(s.command.Process.Kill(), s.command.Wait(), s.device.Close(), s.host.Close()) })

	go func() { _, _ = io.Copy(io.Discard, s.screen) }()
	go func() {
		for {
			chunk := make([]byte, 1<<14)
			n, err := s.host.Read(chunk)
			if err != nil {
				return
			}
			s.output <- chunk[:n]
		}
	}()
	return s
}

func (s *terminal) send(keys string) *terminal {
	s.t.Helper()
	_, err := s.host.WriteString(keys)
	must(s.t, err)
	return s
}

func (s *terminal) until(what string, reached func() bool) *terminal {
	s.t.Helper()
	for deadline := time.After(patience); !reached(); {
		select {
		case chunk := <-s.output:
			s.received.Write(chunk)
			_, err := s.screen.Write(chunk)
			must(s.t, err)
		case <-deadline:
			s.t.Fatalf("never saw %q:\n%s", what, s.screen.String())
		}
	}
	return s
}

// await reads the program's output until the screen shows a text.
func (s *terminal) await(text string) *terminal {
	s.t.Helper()
	return s.until(text, func() bool { return strings.Contains(s.screen.String(), text) })
}

// ends checks the exit status, and that the terminal is as it was found.
func (s *terminal) ends(status int) *terminal {
	s.t.Helper()
	_ = s.command.Wait() // Its error is the status.
	if got := s.command.ProcessState.ExitCode(); got != status {
		s.t.Errorf("exit status %d, want %d", got, status)
	}
	const sentinel = "the end of the output"
	_, err := s.device.WriteString(sentinel)
	must(s.t, err)
	s.until(sentinel, func() bool { return strings.HasSuffix(s.received.String(), sentinel) })

	if modes, err := term.GetState(int(s.device.Fd())); err != nil || !reflect.DeepEqual(modes, s.modes) {
		s.t.Errorf("the line's modes were not restored (%v)", err)
	}
	for name, codes := range map[string][2]string{
		"the alternate screen": {"?1049h", "?1049l"}, "the hidden cursor": {"?25l", "?25h"},
		"the mouse": {"?1002h", "?1002l"}, "bracketed paste": {"?2004h", "?2004l"},
	} {
		if output := s.received.String(); strings.LastIndex(output, codes[0]) > strings.LastIndex(output, codes[1]) {
			s.t.Errorf("%s was left on", name)
		}
	}
	return s
}
