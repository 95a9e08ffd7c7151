package shell

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"biview/engine"
	"biview/internal/study/workspace"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

// safekeeping writes unsaved marks to disk as they change, so that no way of
// ending the session loses them.
type safekeeping struct {
	// saved are the marks last written to a workspace, or read from one.
	saved ui.Marks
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

func (k *safekeeping) flush() error {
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

func (s *Shell) startSafekeeping() {
	k := &s.safe
	k.store = workspace.NewRecovery(s.options.RecoveryFolder, s.Settings().Input)
	k.saved, k.reading, k.writing = s.marks, s.NewJob(), s.NewJob()
	jobs.Run(k.reading, "", func(context.Context, engine.Progress, func(ui.Marks)) (ui.Marks, error) {
		k.mu.Lock()
		defer k.mu.Unlock()
		// A damaged file of another session is no reason to trouble this one.
		marks, _ := k.store.Earlier()
		return marks, nil
	}, func(marks ui.Marks) {
		if k.earlier = notIn(marks, s.marks); len(k.earlier) > 0 {
			s.Say(s.recoveryOffer())
		}
	})
}

// notIn returns the marks that are not among others with the same note.
func notIn(marks, others ui.Marks) ui.Marks {
	return slices.DeleteFunc(slices.Clone(marks), func(mark workspace.Mark) bool {
		i := others.Index(mark.Method, mark.X, mark.Y)
		return i >= 0 && others[i].Note == mark.Note
	})
}

func (s *Shell) keepUnsaved() { s.keep(false) }

func (s *Shell) keep(forgetEarlier bool) {
	k := &s.safe
	if last := k.wanted.Load(); last != nil && last.forgetEarlier {
		forgetEarlier = true
	}
	k.wanted.Store(&safeState{notIn(s.marks, k.saved), forgetEarlier})
	jobs.Run(k.writing, "", func(context.Context, engine.Progress, func(struct{})) (struct{}, error) {
		return struct{}{}, k.flush()
	}, func(struct{}) {})
}

func (s *Shell) recoveryOffer() string {
	if len(s.safe.earlier) == 0 {
		return ""
	}
	return fmt.Sprintf("An earlier session left %s unsaved: :recover or :forget.", views.Plural(len(s.safe.earlier), "mark"))
}

// settleEarlier takes in the marks of earlier sessions, or gives them up.
func (s *Shell) settleEarlier(recovered bool) {
	earlier, verb := s.safe.earlier, "Forgot"
	if len(earlier) == 0 {
		s.Say("No earlier session on these inputs left marks unsaved.")
		return
	}
	if recovered {
		s.marks, verb = workspace.MergeMarks(s.marks, earlier), "Recovered"
	}
	s.safe.earlier = nil
	s.keep(true)
	s.Say(fmt.Sprintf("%s %s. M lists the marks.", verb, views.Plural(len(earlier), "mark")))
}

// farewell makes sure that unsaved marks are on disk, and says where.
func (s *Shell) farewell() (string, error) {
	state := s.safe.wanted.Load()
	if err := s.safe.flush(); err != nil || state == nil || len(state.marks) == 0 {
		return "", err
	}
	return fmt.Sprintf("Kept %s in %s. Open the same data and type :recover.",
		views.Plural(len(state.marks), "unsaved mark"), s.safe.store.Path()), nil
}
