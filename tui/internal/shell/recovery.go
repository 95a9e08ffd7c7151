package shell

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	"biview/engine"
	"biview/internal/output"
	"biview/internal/study/workspace"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

// recoveryState writes unsaved marks to disk as they change, so that no way of
// ending the session loses them.
type recoveryState struct {
	// saved are the marks last written to a workspace, or read from one.
	saved ui.Marks
	// known are those that each workspace held when this session last read or wrote it.
	known map[string]ui.Marks
	// earlier are those that other sessions left unsaved.
	earlier          ui.Marks
	reading, writing *jobs.Job

	// wanted is what the file should hold. Each write takes the newest, so their order does not matter.
	wanted atomic.Pointer[safeState]
	mu     sync.Mutex
	// store and written are guarded by mu.
	store   *workspace.Recovery
	written *safeState
}

type safeState struct {
	marks ui.Marks
	// forgetEarlier removes the other sessions' files, once marks are safe.
	forgetEarlier bool
}

func (k *recoveryState) flush() error {
	k.mu.Lock()
	defer k.mu.Unlock()
	state := k.wanted.Load()
	if state == k.written {
		return nil
	}
	if err := k.store.Keep(state.marks); err != nil {
		return fmt.Errorf("marks are not safe until you :save them: %w", err)
	}
	if k.written = state; state.forgetEarlier {
		return k.store.ForgetEarlier()
	}
	return nil
}

func (s *Shell) startRecovery() {
	k := &s.recovery
	k.store = workspace.NewRecovery(s.options.RecoveryFolder, s.Settings().Input)
	k.saved, k.reading, k.writing = s.marks, s.NewJob(), s.NewJob()
	k.known = map[string]ui.Marks{placeOf(s.savePath): s.marks}
	jobs.Run(k.reading, "", func(context.Context, engine.Progress, func(ui.Marks)) (ui.Marks, error) {
		k.mu.Lock()
		defer k.mu.Unlock()
		// A damaged file of another session is no reason to trouble this one.
		marks, _ := k.store.Earlier()
		return marks, nil
	}, func(marks ui.Marks) {
		if k.earlier = workspace.NotIn(marks, s.marks); len(k.earlier) > 0 {
			s.Say(s.recoveryOffer())
		}
	})
}

func (s *Shell) keepUnsaved() { s.keep(false) }

func (s *Shell) keep(forgetEarlier bool) {
	k := &s.recovery
	if last := k.wanted.Load(); last != nil && last.forgetEarlier {
		forgetEarlier = true
	}
	k.wanted.Store(&safeState{workspace.NotIn(s.marks, k.saved), forgetEarlier})
	jobs.Run(k.writing, "", func(context.Context, engine.Progress, func(struct{})) (struct{}, error) {
		return struct{}{}, k.flush()
	}, func(struct{}) {})
}

func (s *Shell) recoveryOffer() string {
	if len(s.recovery.earlier) == 0 {
		return ""
	}
	return fmt.Sprintf("An earlier session left %s unsaved: :recover or :forget.", views.Plural(len(s.recovery.earlier), "mark"))
}

// settleEarlier takes in the marks of earlier sessions, or gives them up.
func (s *Shell) settleEarlier(recovered bool) {
	earlier, verb := s.recovery.earlier, "Forgot"
	if len(earlier) == 0 {
		s.Say("No earlier session on these inputs left marks unsaved.")
		return
	}
	if recovered {
		s.marks, verb = workspace.MergeMarks(s.marks, earlier), "Recovered"
	}
	s.recovery.earlier = nil
	s.keep(true)
	s.Say(fmt.Sprintf("%s %s. M lists the marks.", verb, views.Plural(len(earlier), "mark")))
}

// closingMessage makes sure that unsaved marks are on disk, and says where.
func (s *Shell) closingMessage() (string, error) {
	state := s.recovery.wanted.Load()
	if err := s.recovery.flush(); state == nil || len(state.marks) == 0 {
		return "", nil
	} else if err != nil {
		return rescue(state.marks)
	}
	return fmt.Sprintf("Kept %s in %s. Open the same data and type :recover.",
		views.Plural(len(state.marks), "unsaved mark"), s.recovery.store.Path()), nil
}

// rescue saves marks wherever it can. If it can nowhere, they are spelt out for the user to copy.
func rescue(marks ui.Marks) (string, error) {
	counted := views.Plural(len(marks), "unsaved mark")
	path, err := workspace.Rescue(marks)
	if err == nil {
		return fmt.Sprintf("Kept %s in %s, since the usual folder cannot be written. To reopen: %s", counted, path, output.ShellCommand("biview", path)), nil
	}
	lines := make([]string, len(marks))
	for i, mark := range marks {
		lines[i] = fmt.Sprintf("%s\n  note: %s\n  X: %s\n  Y: %s", mark.Name, mark.Note, strings.Join(mark.X, ", "), strings.Join(mark.Y, ", "))
	}
	return strings.Join(lines, "\n"), fmt.Errorf("no folder could take the %s above: %w", counted, err)
}
