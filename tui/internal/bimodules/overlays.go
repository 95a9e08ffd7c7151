package bimodules

import (
	"slices"

	"biview/internal/base/canvas"
	"biview/internal/method"
	"biview/internal/method/bimodules"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/tui/internal/replication"
	"biview/tui/internal/traits"
	"biview/tui/internal/ui"
)

// overlays are the two views that can take the place of the tab's panels.
type overlays struct {
	tab         *tab
	traits      *traits.View
	replication *replication.View
	// tested is what the traits were last asked for.
	tested traitSubject
}

type traitSubject struct {
	result   *found
	settings param.Settings
	inputs   *study.Inputs
}

func newOverlays(t *tab) *overlays {
	o := &overlays{tab: t}
	o.traits = traits.New(t.host, traits.Owner{Home: func() ui.Pane { return t.list }, Current: o.label, Select: o.goTo, Tested: t.list.refill})
	o.replication = replication.New(t.host, replication.Owner{Home: t.list, Found: o.finished, Select: o.goTo})
	return o
}

// finished returns the listed result, or nil while there is none or it is partial.
func (o *overlays) finished() (*bimodules.Result, method.Source) {
	t := o.tab
	if t.list.result == nil || t.list.result.partial {
		return nil, method.Source{}
	}
	r := t.reported()
	return r, method.Source{Settings: r.Settings, Files: t.list.result.files, Inputs: t.search.inputs}
}

func (o *overlays) sync() {
	r, source := o.finished()
	subject := traitSubject{o.tab.list.result, source.Settings, source.Inputs}
	if subject == o.tested {
		return
	}
	if o.tested = subject; r == nil {
		o.traits.Withdraw()
	} else {
		o.traits.Show(source, r)
	}
}

func (o *overlays) label() string {
	if b := o.tab.list.current(); b != nil {
		return b.Label()
	}
	return ""
}

func (o *overlays) goTo(label string) {
	rows := o.tab.list.rows
	if row := slices.IndexFunc(rows, func(b *bimodules.Bimodule) bool { return b.Label() == label }); row >= 0 {
		o.tab.list.goTo(rows[row])
	}
}

// panels is nil unless a view is open.
func (o *overlays) panels(area canvas.Rect) []ui.Panel {
	switch {
	case o.replication.IsOpen():
		return o.replication.Panels(area)
	case o.traits.IsOpen():
		return o.traits.Panels(area)
	}
	return nil
}

// keys let only one view be open at a time.
func (o *overlays) keys() []ui.Binding {
	closing := func(other func(), keys []ui.Binding) []ui.Binding {
		for i, key := range keys {
			keys[i].Do = func() {
				other()
				key.Do()
			}
		}
		return keys
	}
	return append(closing(o.traits.Close, o.replication.Keys()), closing(o.replication.Close, o.traits.Keys())...)
}

func (o *overlays) close() {
	o.traits.Close()
	o.replication.Close()
}

// completed adds to a result what a workspace and an export hold beside the search.
func (o *overlays) completed(r *bimodules.Result) *bimodules.Result {
	return r.WithBaseline(o.tab.search.inputs).WithReplication(o.replication.Of(r))
}
