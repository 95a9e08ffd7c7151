package ui

import (
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui/internal/jobs"
)

// Host is what the shell does for tabs and panes.
type Host interface {
	// Settings are the newest that the user asked for, which dials show.
	// Results are computed from [State.Settings].
	Settings() param.Settings
	// Change replaces the settings, in a way that u undoes.
	Change(param.Settings)
	// NewJob returns a slot for background work; see [jobs.Run].
	NewJob() *jobs.Job

	// Say and Fail show a message until the next key, and keep it in the log.
	Say(text string)
	Fail(err error)
	// Copy puts names on the clipboard, and says so.
	Copy(names []string)
	// Ask opens a prompt on the bottom line.
	Ask(Question)
	// Open shows a pane over the panels, where it takes all keys until Esc.
	Open(Pane)
	// CloseDialog does what Esc does to that pane.
	CloseDialog()
	// Focus gives the focus to one of the current tab's panes, turning its deck to it.
	Focus(Pane)

	// Marks are those of every tab.
	Marks() Marks
	// Links lists the items of a method's tab that hold any of the features.
	// It may start that tab's analysis, so ask again on each Sync.
	Links(workspace.Method, Features) []Link
	// Follow goes to a link's item. Esc comes back.
	Follow(Link)
}

// Question is a prompt for one line of text.
type Question struct {
	Label string
	// Text is what the line holds at first.
	Text string
	// Prose keeps the line breaks and tabs of pasted text, which otherwise become spaces.
	Prose bool
	// Suggest, if set, is called whenever the line changes.
	Suggest func(text string) []Suggestion
	// Answer is called on Enter. Its error is shown as a message.
	Answer func(text string) error
}

// Suggestion is something that a prompt offers to fill in.
type Suggestion struct {
	// Text replaces the whole line.
	Text string
	// Name is what the menu shows, if not Text, and Detail stands beside it.
	Name, Detail string
}

// Set changes one parameter, or says what values it allows.
func Set(host Host, p *param.Param, value string) {
	next := host.Settings()
	if err := p.Set(&next, value); err != nil {
		host.Fail(err)
		return
	}
	host.Change(next)
}
