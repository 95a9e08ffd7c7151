package shell

import (
	"fmt"
	"slices"
	"strconv"

	"biview/tui/internal/ui"
)

// Key handles a key, named as in [ui.Binding].
func (s *Shell) Key(key string) {
	defer s.sync()
	s.messages.dismiss()
	switch {
	case s.tooSmall():
		s.quitting = key == "q"
	case s.prompt != nil:
		s.promptKey(key)
	default:
		s.press(key)
	}
}

// Paste handles pasted text, which is only ever typed and never obeyed.
func (s *Shell) Paste(text string) {
	defer s.sync()
	if s.prompt != nil {
		s.prompt.line.insert(text)
		s.prompt.edited()
	} else if dialog, ok := s.dialog.(fieldDialog); ok && dialog.field() != nil {
		dialog.field().insert(text)
	}
}

func (s *Shell) press(key string) {
	if dialog, ok := s.dialog.(fieldDialog); ok && dialog.field() != nil && dialog.field().key(key) {
		return
	}
	for _, b := range s.activeKeys() {
		if !b.Off && slices.Contains(b.Keys, key) {
			b.Do()
			return
		}
	}
}

// activeKeys lists the bindings in the order in which they are offered a key.
func (s *Shell) activeKeys() []ui.Binding {
	if s.dialog != nil {
		return slices.Concat(s.dialog.Keys(), moveKeys(ui.Panel{Area: s.dialogArea(), Pane: s.dialog}), s.dialogKeys())
	}
	panel := s.focusedPanel()
	return slices.Concat(panel.Shown().Keys(), tabKeys(s.current), moveKeys(panel), s.shellKeys())
}

func tabKeys(tab ui.Tab) []ui.Binding {
	var keys []ui.Binding
	for _, dial := range tab.Status().Dials {
		keys = append(keys, dial.Keys...)
	}
	return append(keys, tab.Keys()...)
}

func moveKeys(panel ui.Panel) []ui.Binding {
	mover, moves := panel.Shown().(ui.Mover)
	move := func(help string, dx, dy int, keys ...string) ui.Binding {
		return ui.Binding{Keys: keys, Help: help, Off: !moves, Do: func() { mover.Move(dx, dy) }}
	}
	zoomer, zooms := panel.Shown().(ui.Zoomer)
	zoom := func(hint, help string, step int, keys ...string) ui.Binding {
		return ui.Binding{Keys: keys, Hint: hint, Help: help, Off: !zooms, Do: func() { zoomer.Zoom(step) }}
	}
	page := max(1, panel.Area.H-4)
	return []ui.Binding{
		move("up", 0, -1, "up", "k"),
		move("down", 0, +1, "down", "j"),
		move("left", -1, 0, "left", "h"),
		move("right", +1, 0, "right", "l"),
		move("a page up", 0, -page, "pgup", "ctrl+b"),
		move("a page down", 0, +page, "pgdown", "ctrl+f"),
		move("a page left", -page, 0, "shift+left", "H"),
		move("a page right", +page, 0, "shift+right", "L"),
		move("to the top", 0, -ui.Far, "g", "home"),
		move("to the bottom", 0, +ui.Far, "G", "end"),
		zoom("zoom", "zoom in", +1, "+", "="),
		zoom("", "zoom out", -1, "-"),
		zoom("", "zoom to fit", 0, "0"),
	}
}

// shellKeys work in every tab.
func (s *Shell) shellKeys() []ui.Binding {
	deck := s.nearestDeck()
	keys := slices.Concat([]ui.Binding{s.remedyKey(), s.backKey()}, s.itemKeys(), []ui.Binding{
		ui.Key("v", "view", "the next view, in a panel that has several", func() { deck.Turn(+1) }).When(deck != nil),
		ui.Key("V", "", "the view before", func() { deck.Turn(-1) }).When(deck != nil),
		ui.Key("/", "find", "find a feature, annotation or set, and what holds it in each tab", s.askFeature),
		ui.Key(":", "command", "type a command; Tab completes it", s.askCommand),
		ui.Key("tab", "panel", "the next panel", func() { s.moveFocus(+1) }),
		ui.Key("shift+tab", "", "the panel before", func() { s.moveFocus(-1) }),
		ui.Key("z", "enlarge", "enlarge the panel, or shrink it again", func() { s.current.enlarged = !s.current.enlarged }),
		ui.Key("O", s.openHint(), "open other data, annotations or a workspace", s.showOpen),
		ui.Key("p", "parameters", "see and change every parameter", s.showParameters),
		ui.Key("u", "", "undo a parameter change", s.undo),
		{Keys: []string{"U", "ctrl+r"}, Help: "redo it", Do: s.redo},
		ui.Key("x", "", "stop the work in progress, or resume it", s.stopOrResume),
		ui.Key("!", "", "warnings in full, and earlier messages", s.showMessages),
	})
	for i, tab := range s.tabs {
		keys = append(keys, ui.Key(strconv.Itoa(i+1), "", fmt.Sprintf("the %s tab", tab.Name()), func() { s.showTab(tab) }))
	}
	return append(keys, ui.Key("?", "help", "keys, and what each number means", s.showHelp), ui.Key("q", "quit", "quit", s.quit))
}

// backKey undoes one step of looking closer.
func (s *Shell) backKey() ui.Binding {
	tab := s.current
	return ui.Key("esc", "back", "back: from an enlarged panel, from a link, or to the first panel", func() {
		switch {
		case tab.enlarged:
			tab.enlarged = false
		case len(s.followed) > 0:
			s.goBack()
		default:
			tab.focus = 0
		}
	}).When(tab.enlarged || len(s.followed) > 0 || tab.focus > 0)
}

func (s *Shell) stopOrResume() {
	switch {
	case s.pool.Stopped() && !s.pool.Working():
		s.pool.Resume()
	case !s.pool.Stop():
		s.Say("Nothing is running.")
	}
}

func (s *Shell) quit() {
	if s.quitting = true; s.writing() {
		s.Say("Quitting once the files are written. Ctrl-C gives them up.")
	}
}
