package shell_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/method"
	"biview/internal/method/bimodules"
	"biview/internal/output"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui/internal/jobs"
	"biview/tui/internal/shell"
	"biview/tui/internal/ui"
	"biview/tui/internal/uitest"
	"biview/views"
)

// fakeTab lists three items and analyses nothing. Item i holds the features a<i> and b<i>.
type fakeTab struct {
	views.List
	name  string
	host  ui.Host
	state ui.State
	job   *jobs.Job
	deck  ui.Deck
}

type fakePane struct{ name string }

func (p *fakePane) Title() string                { return p.name }
func (p *fakePane) Keys() []ui.Binding           { return nil }
func (p *fakePane) Draw(c canvas.Canvas, _ bool) { c.Text(0, 0, "inside "+p.name, views.Plain) }

func (p *fakePane) Footer() string {
	return "the long read-out of the pane " + p.name + ", down to its last word"
}

func fake(name string) func(ui.Host) ui.Tab {
	return func(host ui.Host) ui.Tab {
		t := &fakeTab{name: name, host: host, job: host.NewJob()}
		t.SetRows(3, []views.Column{{Title: "item", Text: t.itemName}})
		t.deck.Pages = []ui.Page{{Name: "Front", Pane: &fakePane{"Front"}}, {Name: "Back", Pane: &fakePane{"Back"}}}
		return t
	}
}

func (t *fakeTab) itemName(row int) string { return fmt.Sprint(t.name, " item ", row+1) }

func (t *fakeTab) Name() string  { return t.name }
func (t *fakeTab) Title() string { return "Items" }
func (t *fakeTab) Method() *method.Method {
	command := &method.Command{Command: param.Command{Name: "items"}, Export: exportItems}
	return &method.Method{Name: workspace.Method(strings.ToLower(t.name)), Commands: []*method.Command{command}}
}
func (t *fakeTab) Sync(state ui.State) { t.state = state }
func (t *fakeTab) Explain() []ui.Term  { return []ui.Term{{Label: "item", Meaning: "One of three."}} }

func (t *fakeTab) Parameters() []param.Group {
	return []param.Group{param.Significance, bimodules.Searching, param.Cleaning}
}

func (t *fakeTab) Panels(area canvas.Rect) []ui.Panel {
	left, right := ui.SplitLeft(area, 30)
	return []ui.Panel{{Area: left, Pane: t}, {Area: right, Deck: &t.deck}}
}

func (t *fakeTab) Status() ui.Status {
	synced := fmt.Sprintf("synced at %g, %s", t.state.Settings.Alpha, t.state.Settings.Preparation.Transform.X)
	return ui.Status{Dials: []ui.Dial{ui.AlphaDial(t.host, "The level.")}, Summary: views.Line{{Text: synced}}}
}

func (t *fakeTab) Keys() []ui.Binding {
	run := func(work func(context.Context) error) func() {
		return func() {
			jobs.Run(t.job, "working", func(ctx context.Context, _ engine.Progress, _ func(int)) (int, error) {
				return 0, work(ctx)
			}, func(int) {})
		}
	}
	return []ui.Binding{
		ui.Key("F", "", "fail", run(func(context.Context) error { return errors.New("no \x1b[2Jluck") })),
		ui.Key("W", "", "work for ever", run(func(ctx context.Context) error {
			<-ctx.Done()
			return ctx.Err()
		})),
	}
}

func (t *fakeTab) Selection() (workspace.Mark, bool) {
	row, _ := t.Current()
	return workspace.Mark{
		Method: t.Method().Name, Name: t.itemName(row), Settings: t.state.Settings,
		X: []string{fmt.Sprint("a", row+1)}, Y: []string{fmt.Sprint("b", row+1), "new\nline\x1b"},
	}, true
}

func (t *fakeTab) Reveal(mark workspace.Mark) { t.Select(int(mark.X[0][1] - '1')) }

func (t *fakeTab) Links(features ui.Features) []ui.Link {
	var links []ui.Link
	for row := range 3 {
		if slices.Contains(features.X, fmt.Sprint("a", row+1)) {
			links = append(links, ui.Link{Text: "held by " + t.itemName(row), Go: func() func() {
				from, _ := t.Current()
				t.Select(row)
				return func() { t.Select(from) }
			}})
		}
	}
	return links
}

func (t *fakeTab) Export(request *method.Request) { request.Result = &bimodules.Result{} }

func exportItems(_ context.Context, e *method.Export) error {
	e.Bundle.Tables = []output.Table{output.TableOf("items", []string{"name", "note"}, func(add func(...output.Cell)) {
		for _, item := range e.Marked {
			add(output.Text(item.Name), output.Text(item.Note))
		}
	})}
	return nil
}

var fakeTabs = []func(ui.Host) ui.Tab{fake("First"), fake("Second")}

// options are those of a session on small data, in a folder of its own.
func options(t *testing.T) shell.Options {
	t.Helper()
	t.Chdir(t.TempDir())
	settings := uitest.Views(t, uitest.Planted{X: uitest.Names("a", 3), Y: uitest.Names("b", 3)})
	return shell.Options{Settings: settings, Tabs: fakeTabs, RecoveryFolder: t.TempDir()}
}

func start(t *testing.T) *uitest.Session {
	t.Helper()
	return uitest.StartWith(t, options(t))
}
