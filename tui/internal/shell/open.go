package shell

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"biview/engine"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
)

// Successor is the session that replaces this one, once other data have been
// read. It appears only during [Shell.Deliver], after which this shell is closed.
func (s *Shell) Successor() *Shell { return s.successor }

// openCommand takes what the biview command does: two tables or a workspace, and flags.
func (s *Shell) openCommand(line string) error {
	if line == "" {
		s.showOpen()
		return nil
	}
	settings := s.blankSettings()
	paths, err := ui.ApplyFlags(&settings, ui.SplitWords(line))
	switch {
	case err != nil:
		return err
	case len(paths) == 1 && isWorkspace(paths[0]):
		s.openWorkspace(paths[0])
		return nil
	case len(paths) == 2:
		settings.Input.X, settings.Input.Y = paths[0], paths[1]
	case len(paths) > 0 || settings.Input == param.InputSettings{}:
		return errors.New("open takes two tables, a .biview workspace, or --network or --table; alone, it lets you pick files")
	}
	return s.openData(settings)
}

// blankSettings keep only what does not depend on the data.
func (s *Shell) blankSettings() param.Settings {
	settings := param.Defaults()
	settings.Export = s.Settings().Export
	return settings
}

func isWorkspace(path string) bool { return strings.EqualFold(filepath.Ext(path), workspace.Extension) }

func (s *Shell) openData(settings param.Settings) error {
	if input := settings.Input; (input.X != "" && input.Network+input.Table != "") || (input.Network != "" && input.Table != "") {
		return errors.New("open two tables, a network or a ready table, but only one of the three")
	}
	if ui.ReadsKeyboard(settings) {
		return errors.New("open needs files, since standard input is the keyboard")
	}
	s.replaceSession(func(ctx context.Context, next *Options, progress engine.Progress) error {
		next.Settings = settings
		_, err := next.Loader.Load(ctx, settings, progress)
		if err != nil && strings.Contains(err.Error(), " --") {
			return fmt.Errorf("%w (flags go after the files, as in :open X Y --FLAG VALUE)", err)
		}
		return err
	})
	return nil
}

func (s *Shell) openWorkspace(path string) {
	s.replaceSession(func(_ context.Context, next *Options, _ engine.Progress) (err error) {
		if next.Workspace, err = workspace.Open(path); err == nil {
			next.Settings, next.WorkspacePath = next.Workspace.Settings, path
		}
		return err
	})
}

// replaceSession reads in the background, so that a failure leaves this session as it is.
func (s *Shell) replaceSession(read func(context.Context, *Options, engine.Progress) error) {
	next := s.options
	next.Workspace, next.WorkspacePath, next.Loader = nil, "", study.NewLoader(s.options.Loader.Options())
	jobs.Run(s.opening, "reading", func(ctx context.Context, progress engine.Progress, _ func(Options)) (Options, error) {
		options := next
		err := read(ctx, &options, progress)
		return options, err
	}, s.handOver)
}

// handOver ends this session, unless that would lose a file being written or an unsaved mark.
func (s *Shell) handOver(next Options) {
	if s.writing() {
		s.Fail(errors.New("files are still being written; open the other data once that is done"))
		return
	}
	closingMessage, err := s.closingMessage()
	if err != nil {
		s.Fail(err)
		return
	}
	s.pool.Stop()
	s.successor = New(next)
	s.successor.commands = s.commands
	s.successor.Resize(s.width, s.height)
	if closingMessage != "" {
		s.successor.Say(closingMessage)
	}
}

// openHint is for a newcomer, who starts on the built-in sample.
func (s *Shell) openHint() string {
	if s.Settings().Input == (param.InputSettings{}) {
		return "open your data"
	}
	return ""
}
