// Package replication tests the listed bimodules in a second cohort, and shows how they fare in place of their tab's panels.
package replication

import (
	"context"
	"errors"
	"slices"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/internal/method"
	"biview/internal/method/bimodules"
	"biview/internal/study"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
)

// Owner is what a [View] needs of its tab.
type Owner struct {
	// Home has the focus when the view closes.
	Home ui.Pane
	// Found returns the finished result with what it was found in, or nil.
	Found func() (*bimodules.Result, method.Source)
	// Select moves the tab's cursor to the module with a label.
	Select func(label string)
}

// View holds the latest test, for as long as the tab lists the modules that it is of.
type View struct {
	host  ui.Host
	owner Owner
	job   *jobs.Job
	// test is of the modules of tested.
	test   *bimodules.Replication
	tested *bimodules.Result
	// line is what the user last typed after :replicate.
	line string

	open bool
	list *listPane
	plot *plotPane
}

// New returns a view that is closed.
func New(host ui.Host, owner Owner) *View {
	v := &View{host: host, owner: owner, job: host.NewJob()}
	v.list, v.plot = &listPane{view: v}, &plotPane{view: v}
	return v
}

// Restore shows the test that a workspace holds, if it has one.
func (v *View) Restore(r *bimodules.Result) {
	if r.Replication != nil {
		v.take(r.Replication, r)
	}
}

func (v *View) take(test *bimodules.Replication, of *bimodules.Result) {
	v.test, v.tested, v.open = test, of, true
	v.list.fill()
}

// Of returns the test of a result's modules, or nil.
func (v *View) Of(r *bimodules.Result) *bimodules.Replication {
	if r == nil || v.test == nil || !bimodules.SameSearch(r.Settings, v.tested.Settings) {
		return nil
	}
	return v.test
}

func (v *View) current() *bimodules.Replication {
	if v.test == nil {
		return nil
	}
	r, _ := v.owner.Found()
	return v.Of(r)
}

// IsOpen reports whether the view takes the place of the tab's panels.
func (v *View) IsOpen() bool { return v.open && v.current() != nil }

// Close gives the tab its panels back.
func (v *View) Close() { v.open = false }

// Warnings are those of the test in view.
func (v *View) Warnings() []string {
	if !v.IsOpen() {
		return nil
	}
	return v.test.Warnings
}

// Panels puts the list beside the plot.
func (v *View) Panels(area canvas.Rect) []ui.Panel {
	left, right := ui.SplitLeft(area, min(100, area.W*3/5))
	return []ui.Panel{{Area: left, Pane: v.list}, {Area: right, Pane: v.plot}}
}

// Keys are for the tab to offer, before its own.
func (v *View) Keys() []ui.Binding {
	return []ui.Binding{
		ui.Key("R", "", "test the modules in a second cohort, or go to and from that test", v.toggle),
		ui.Key("esc", "back", "go back from the second cohort", v.toggle).When(v.IsOpen()),
	}
}

func (v *View) toggle() {
	switch {
	case v.current() == nil:
		v.ask()
	case v.open:
		v.open = false
		v.host.Focus(v.owner.Home)
	default:
		v.open = true
		v.host.Focus(v.list)
	}
}

func (v *View) ask() {
	v.host.Ask(ui.Question{Label: "X and Y of the second cohort: ", Text: v.line, Answer: v.start, Suggest: ui.CompleteLastPath})
}

// Command is :replicate.
func (v *View) Command() ui.Command {
	return ui.Command{Name: "replicate", Argument: "FILE FILE", Help: "test the modules in a second cohort's X and Y, which flags such as --covariates may follow", Do: func(line string) error {
		if line == "" {
			v.ask()
			return nil
		}
		return v.start(line)
	}}
}

func (v *View) start(line string) error {
	found, first := v.owner.Found()
	if v.line = line; found == nil {
		return errors.New("the search has not finished yet; R asks again with the same files")
	}
	settings := bimodules.CohortSettings(found.Settings)
	paths, err := ui.ApplyFlags(&settings, ui.SplitWords(line))
	if err != nil {
		return err
	}
	if len(paths) != 2 || slices.Contains(paths, "") || ui.ReadsKeyboard(settings) || slices.Contains(paths, "-") {
		return errors.New("replicate takes two files, as in :replicate x2.csv y2.csv --covariates samples2.csv; put a name with spaces in double quotes")
	}
	settings.Input.X, settings.Input.Y = paths[0], paths[1]
	cohort := bimodules.FirstCohort{Files: first.Files}
	if first.Inputs != nil {
		cohort.Report = first.Inputs.Report
	}
	jobs.Run(v.job, "second cohort", func(ctx context.Context, progress engine.Progress, _ func(*bimodules.Replication)) (*bimodules.Replication, error) {
		in, err := study.NewLoader(study.Options{Checksums: true}).Load(ctx, settings, progress.Span(0, 0.6))
		if err == nil && first.Inputs != nil && found.LacksParts() {
			found, err = found.WithParts(ctx, first.Inputs, progress.Span(0.6, 0.8))
		}
		if err != nil {
			return nil, err
		}
		test, err := found.WithBaseline(first.Inputs).Replicate(ctx, cohort, method.Source{Settings: settings, Files: in.Files, Inputs: in}, progress.Span(0.8, 1))
		if err == nil {
			test.Warnings = append(test.Warnings, in.Warnings...)
		}
		return test, err
	}, func(test *bimodules.Replication) {
		v.take(test, found)
		for _, notice := range test.Notices {
			v.host.Say(notice)
		}
		v.host.Say(test.Summary() + ".")
		v.host.Focus(v.list)
	})
	return nil
}
