// Package uitest drives the explorer in tests, with no terminal and no sleeping.
package uitest

import (
	"cmp"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"biview/internal/base/canvas"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui/internal/jobs"
	"biview/tui/internal/shell"
	"biview/tui/internal/ui"
)

var update = flag.Bool("update", false, "rewrite the golden screens")

// timeout only turns a hang into a failure.
const timeout = 5 * time.Minute

// Session is a running explorer. Its methods wait until all background work has
// ended; those of the embedded shell do not.
type Session struct {
	*shell.Shell
	// Terminal is what the screen is drawn for.
	Terminal canvas.Terminal
	// Clipboard is the text last copied.
	Clipboard string

	t testing.TB
}

// Start opens tabs at 80×24 on the inputs that the settings name, which for
// [param.Defaults] is the built-in sample.
func Start(t testing.TB, settings param.Settings, tabs ...func(ui.Host) ui.Tab) *Session {
	t.Helper()
	return StartWith(t, shell.Options{Settings: settings, Tabs: tabs})
}

// Open starts on a workspace, as "biview FILE.biview" does.
func Open(t testing.TB, path string, tabs ...func(ui.Host) ui.Tab) *Session {
	t.Helper()
	w, err := workspace.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	return StartWith(t, shell.Options{Settings: w.Settings, Workspace: w, WorkspacePath: path, Tabs: tabs})
}

// StartWith is [Start] with every option of the shell.
func StartWith(t testing.TB, options shell.Options) *Session {
	t.Helper()
	s := &Session{t: t, Terminal: canvas.Terminal{Colors: canvas.TrueColor}}
	options.Loader = cmp.Or(options.Loader, study.NewLoader(study.Options{Interactive: true}))
	if options.RecoveryFolder == "" {
		options.RecoveryFolder = t.TempDir()
	}
	options.Copy = func(text string) error {
		s.Clipboard = text
		return nil
	}
	s.Shell = shell.New(options)
	t.Cleanup(func() {
		if _, err := s.Close(); err != nil {
			t.Error(err)
		}
	})
	return s.Settle()
}

// Settle waits until all background work has ended, and fails the test if any panicked.
func (s *Session) Settle() *Session {
	s.t.Helper()
	deadline := time.After(timeout)
	for !s.Idle() {
		select {
		case <-s.Ready():
			s.Deliver()
			s.Shell = cmp.Or(s.Successor(), s.Shell)
		case <-deadline:
			s.t.Fatalf("background work did not end:\n%s", s.Screen())
		}
	}
	for _, err := range s.Failures() {
		if errors.Is(err, jobs.ErrPanic) {
			s.t.Fatal(err)
		}
	}
	// Panes learn their size by being drawn, as they would be after any event.
	s.Canvas()
	return s
}

// Press sends keys, named as in [ui.Binding].
func (s *Session) Press(keys ...string) *Session {
	s.t.Helper()
	for _, key := range keys {
		s.Key(key)
		s.Settle()
	}
	return s
}

// Enter types a line such as ":k 8x6" or "/LEU2", and presses Enter.
func (s *Session) Enter(line string) *Session {
	s.t.Helper()
	for _, char := range line {
		s.Key(strings.Replace(string(char), " ", "space", 1))
	}
	return s.Press("enter")
}

// Size resizes the screen.
func (s *Session) Size(width, height int) *Session {
	s.t.Helper()
	s.Resize(width, height)
	return s.Settle()
}

// ClickOn clicks the first place where the screen shows a text.
func (s *Session) ClickOn(text string) *Session {
	s.t.Helper()
	for y, line := range strings.Split(s.Screen(), "\n") {
		if before, _, found := strings.Cut(line, text); found {
			s.Click(canvas.Width(before), y, time.Now())
			return s.Settle()
		}
	}
	s.t.Fatalf("the screen does not show %q:\n%s", text, s.Screen())
	return s
}

// Canvas draws the screen.
func (s *Session) Canvas() canvas.Canvas { return s.Draw(s.Terminal, time.Now()) }

// Screen is the text on screen.
func (s *Session) Screen() string { return s.Canvas().Plain() }

// Shows fails the test unless the screen holds every one of the texts.
func (s *Session) Shows(texts ...string) *Session {
	s.t.Helper()
	return s.check(texts, true, "does not show")
}

// Lacks fails the test if the screen holds any of the texts.
func (s *Session) Lacks(texts ...string) *Session {
	s.t.Helper()
	return s.check(texts, false, "shows")
}

func (s *Session) check(texts []string, wanted bool, fault string) *Session {
	s.t.Helper()
	screen := s.Screen()
	for _, text := range texts {
		if strings.Contains(screen, text) != wanted {
			s.t.Fatalf("the screen %s %q:\n%s", fault, text, screen)
		}
	}
	return s
}

// Golden compares the screen with testdata/NAME.txt, which -update rewrites.
func (s *Session) Golden(name string) *Session {
	s.t.Helper()
	Compare(s.t, filepath.Join("testdata", name+".txt"), s.Screen()+"\n")
	return s
}

// Compare fails the test unless a file holds the text. With -update it writes the file.
func Compare(t testing.TB, path, text string) {
	t.Helper()
	if *update {
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	stored, err := os.ReadFile(path)
	if want := strings.ReplaceAll(string(stored), "\r\n", "\n"); err != nil || want != text {
		t.Errorf("%s is out of date (%v); if the change is meant, run this test with -update.\nIt holds:\n%s\nIt should hold:\n%s", path, err, want, text)
	}
}
