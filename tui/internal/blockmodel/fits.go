package blockmodel

import (
	"context"
	"errors"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/method/blockmodel"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

const (
	// Past largeTable cells, a rough fit is shown while k is chosen, and none is begun while the tab is out of view.
	largeTable = 500_000
	// keptFits is how many results are kept for a return to their settings.
	keptFits = 12
)

// fitted is a result, with what the panes would otherwise each work out.
type fitted struct {
	*blockmodel.Model
	// inputs is nil for a stored result until its data are loaded.
	inputs *study.Inputs
	files  []study.File
	// provisional marks a rough fit that stands in while k is chosen.
	provisional bool
	ways        []fittedWay
	// items holds the groups and blocks that the cursor has been on.
	items map[[2]int]*blockmodel.Item
}

// fittedWay lists the levels of a way in the order that the table shows them in: X and Y by group,
// the purest first, and further ways, such as times or conditions, in their own order.
type fittedWay struct {
	order        []int
	names        *views.Labels
	groupNames   []string
	members      [][]int
	associations []blockmodel.Association
	// row is each name's place in order.
	row map[string]int
}

func newFitted(r *blockmodel.Model, in *study.Inputs, files []study.File) *fitted {
	f := &fitted{Model: r, inputs: in, files: files, items: map[[2]int]*blockmodel.Item{}}
	for w, way := range r.Ways {
		shown := fittedWay{members: r.Members(w), associations: r.Associations(w), row: map[string]int{}}
		if shown.order = slices.Concat(shown.members...); w >= 2 {
			slices.Sort(shown.order)
		}
		shown.names, shown.groupNames = views.NewLabels(views.Reorder(r.DisplayNames(w, in), shown.order)), r.GroupNames(w, in)
		for row, level := range shown.order {
			shown.row[way.Levels[level]] = row
		}
		f.ways = append(f.ways, shown)
	}
	return f
}

func wayLetter(w int) string { return strings.ToUpper(blockmodel.WayKey(w)) }

// fits runs the fit that the settings ask for. The last result stays until the next is ready.
type fits struct {
	job     *jobs.Job
	current *fitted
	kept    study.Cache[blockmodel.Key, *fitted]
	// asked are the settings last acted on, and inputs their data.
	asked  param.Settings
	inputs *study.Inputs
	// refusal is set when the fit asked for is too large to begin.
	refusal study.Advice
}

// outcome is a fit, or the reason why none was begun.
type outcome struct {
	fit     *fitted
	refusal study.Advice
}

func (s *fits) sync(state ui.State) {
	in, settings := state.Inputs, state.Settings
	if in == nil || in.Network != nil || state.Aside && isLarge(in, settings) {
		return
	}
	if in == s.inputs && blockmodel.KeyOf(s.asked) == blockmodel.KeyOf(settings) &&
		(s.refusal.Text == "" || blockmodel.SettingsOf(s.asked).TimeLimit == blockmodel.SettingsOf(settings).TimeLimit) {
		return
	}
	s.asked, s.inputs, s.refusal = settings, in, study.Advice{}
	s.job.Cancel()
	// Fits of other inputs would keep those in memory.
	s.kept.Within(in.Budget).Forget(func(f *fitted) bool { return !study.SameInputs(f.Settings, settings) })
	if f, kept := s.kept.Get(blockmodel.KeyOf(settings)); kept {
		if f.inputs == nil && settings.Annotation.NamesFrom != "" {
			// A stored fit has been shown by its features' own names until now.
			f = newFitted(f.Model, in, f.files)
		}
		s.current, f.inputs = f, in
		return
	}
	rough := s.current == nil && isLarge(in, settings) && blockmodel.SettingsOf(settings).K == blockmodel.Auto
	jobs.Run(s.job, label(blockmodel.SettingsOf(settings)), func(ctx context.Context, progress engine.Progress, early func(outcome)) (outcome, error) {
		if rough {
			fitRoughly(ctx, in, settings, early)
		}
		r, err := blockmodel.Fit(ctx, in, settings, progress)
		if tooLarge, ok := errors.AsType[*blockmodel.TooLargeError](err); ok {
			return outcome{refusal: tooLarge.Advice}, nil
		} else if err != nil {
			return outcome{}, err
		}
		return outcome{fit: newFitted(r, in, in.Files)}, nil
	}, s.take)
}

func isLarge(in *study.Inputs, s param.Settings) bool { return blockmodel.Cells(in, s) > largeTable }

// fitRoughly gives a first answer with three groups a side. If it cannot, the real fit will say why.
func fitRoughly(ctx context.Context, in *study.Inputs, s param.Settings, early func(outcome)) {
	blockmodel.Edit(&s, func(b *blockmodel.Settings) {
		b.K, b.Method, b.Starts, b.HoldOut, b.Compare = blockmodel.NewGroups(3, 3), blockmodel.Auto, 2, 0, ""
	})
	if r, err := blockmodel.Fit(ctx, in, s, nil); err == nil {
		f := newFitted(r, in, in.Files)
		f.provisional = true
		early(outcome{fit: f})
	}
}

func (s *fits) take(o outcome) {
	if s.refusal = o.refusal; o.fit == nil {
		return
	}
	if s.current = o.fit; !o.fit.provisional {
		s.kept.Put(blockmodel.KeyOf(o.fit.Settings), o.fit)
	}
}

func label(s blockmodel.Settings) string {
	if s.Method == blockmodel.Auto {
		return "k " + times(s.K)
	}
	return string(s.Method) + " " + times(s.K)
}

func times(k blockmodel.Groups) string { return strings.ReplaceAll(string(k), "x", "×") }

// problem says why the fit asked for is not coming, if it is not.
func (s *fits) problem() string {
	switch err := s.job.Err(); {
	case errors.Is(err, jobs.ErrStopped):
		return "The fit was stopped. x resumes it."
	case err != nil:
		return "No fit: " + study.Advice{Text: " " + err.Error()}.Live()[1:]
	}
	return s.refusal.Live()
}
