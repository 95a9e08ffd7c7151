package shell

import (
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"biview/engine"
	"biview/internal/base/canvas"
	"biview/tui/internal/jobs"
	"biview/views"
)

func (s *Shell) drawTitle(c canvas.Canvas) {
	tabs := s.tabLine()
	start := s.width - tabs.Width()
	tabs.Draw(c, start, 0)
	x := c.Text(1, 0, "biview", views.Focus)
	for _, line := range s.dataLines() {
		if x+line.Width() < start {
			line.Draw(c, x, 0)
			return
		}
	}
}

// tabLine has one span for each tab.
func (s *Shell) tabLine() views.Line {
	line := make(views.Line, len(s.tabs))
	for i, tab := range s.tabs {
		line[i] = views.Span{Text: fmt.Sprintf(" %d %s ", i+1, tab.Name()), Style: views.Muted}
		if tab == s.current {
			line[i].Style = views.Selected
		}
	}
	return line
}

// dataLines describe the data, at more length first.
func (s *Shell) dataLines() []views.Line {
	in := s.inputs.state.Inputs
	if in == nil {
		return nil
	}
	part := func(text string, style canvas.Style) views.Span {
		if text == "" {
			return views.Span{}
		}
		return views.Span{Text: "  " + text, Style: style}
	}
	var simulated, size, adjusted views.Span
	if in.Simulated {
		simulated = part("simulated data", views.Warning)
	}
	if in.Data != nil {
		size, adjusted = part(views.Plural(len(in.Data.Samples), "sample"), views.Muted), part(s.adjustments(), views.Accent)
	} else if in.Network != nil {
		size = part(views.Plural(len(in.Network.Edges), "edge"), views.Muted)
	}
	x, y := views.Count(len(in.X.Names)), views.Count(len(in.Y.Names))
	names := part(in.X.Label+" × "+in.Y.Label, views.Plain)
	counted := part(fmt.Sprintf("%s %s × %s %s", x, in.X.Label, y, in.Y.Label), views.Plain)
	if len(in.X.Label) == 1 && len(in.Files) > 0 {
		// Labels such as x and y say nothing, but their folder or file may.
		name := filepath.Base(in.Files[0].Path)
		if folder := filepath.Base(filepath.Dir(in.Files[0].Path)); len(folder) > 2 {
			name = folder
		}
		names, counted = part(name, views.Plain), part(name+"  "+x+" × "+y, views.Plain)
	}
	return []views.Line{
		{simulated, counted, size, adjusted}, {simulated, names, size, adjusted}, {simulated, size, adjusted},
		{simulated, adjusted}, {simulated, names}, {simulated, size}, {simulated},
	}
}

// adjustments says what was done to the values, since every result depends on it.
func (s *Shell) adjustments() string {
	settings, report := s.inputs.state.Settings.Preparation, s.inputs.state.Inputs.Report
	var parts []string
	if t := settings.Transform; t.X != t.Y {
		parts = append(parts, fmt.Sprintf("%s × %s", t.X, t.Y))
	} else if t.X != engine.NoTransform {
		parts = append(parts, string(t.X))
	}
	if n := len(report.Covariates); n > 0 {
		parts = append(parts, views.Plural(n, "covariate"))
	}
	for _, allowed := range []struct {
		name string
		set  bool
	}{{"depth", settings.AdjustDepth}, {"subjects", settings.Subject != ""}, {"time", settings.Time != ""}, {"kinship", settings.Kinship != ""}} {
		if allowed.set {
			parts = append(parts, allowed.name)
		}
	}
	if settings.RemovePCs > 0 {
		parts = append(parts, "−"+views.Plural(settings.RemovePCs, "PC"))
	}
	if settings.MinVarying > 0 {
		parts = append(parts, fmt.Sprintf("varying ≥ %g", settings.MinVarying))
	}
	return strings.Join(parts, ", ")
}

// drawStatus draws the dials and the summary, and returns the column after them.
func (s *Shell) drawStatus(c canvas.Canvas) int {
	line, _ := s.statusLine()
	return line.Draw(c, 0, 0)
}

// statusLine gives up the dials' keys, the last dial's first, as far as it must to
// fit the summary. With each span comes what a click on it does, if anything.
func (s *Shell) statusLine() (line views.Line, actions []func()) {
	status := s.current.Status()
	add := func(text string, style canvas.Style, action func()) {
		line, actions = append(line, views.Span{Text: text, Style: style}), append(actions, action)
	}
	for keyed := len(status.Dials); ; keyed-- {
		line, actions = nil, nil
		for i, dial := range status.Dials {
			add(" "+dial.Label+" ", views.Plain, nil)
			add(dial.Value, views.Strong, nil)
			for _, b := range dial.Keys {
				if i < keyed {
					add(" "+b.Keys[0], views.Accent, b.Do)
				}
			}
			add("  ", views.Plain, nil)
		}
		add(" ", views.Plain, nil)
		for _, span := range status.Summary {
			add(span.Text, span.Style, nil)
		}
		if len(s.marks) > 0 {
			add("  ✓ "+views.Count(len(s.marks)), views.Good, s.showMarks)
		}
		if line.Width() <= s.width || keyed == 0 {
			break
		}
	}
	if word := " marked"; len(s.marks) > 0 && line.Width()+len(word) <= s.width {
		add(word, views.Good, s.showMarks)
	}
	return line, actions
}

func (s *Shell) progressLine(terminal canvas.Terminal, now time.Time) views.Line {
	running := s.pool.Progress(now)
	if len(running) == 0 {
		if s.pool.Stopped() {
			return views.Line{{Text: "  stopped · x resumes ", Style: views.Warning}}
		}
		return nil
	}
	const frameTime = 100 * time.Millisecond
	spinner := []rune("⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏")
	if terminal.ASCII {
		spinner = []rune(`|/-\`)
	}
	// The newest is what the user last asked for. An older one may be another tab's.
	newest := running[len(running)-1]
	return views.Line{
		{Text: "  " + string(spinner[int(newest.Elapsed/frameTime)%len(spinner)]), Style: views.Accent},
		{Text: " " + describeProgress(newest) + " "},
	}
}

func describeProgress(p jobs.Progress) string {
	text := p.Label
	if p.Done > 0 {
		text += fmt.Sprintf(" %d%%", int(100*p.Done))
	}
	switch seconds := int(p.Left.Seconds()) + 1; {
	case p.Left == 0 && p.Elapsed >= 2*time.Second:
		return fmt.Sprintf("%s · %d s so far", text, int(p.Elapsed.Seconds()))
	case p.Left == 0:
		return text
	case seconds < 100:
		return fmt.Sprintf("%s · %d s left", text, seconds)
	case seconds < 100*60:
		return fmt.Sprintf("%s · %.0f min left", text, p.Left.Minutes())
	}
	return fmt.Sprintf("%s · %.1f h left", text, p.Left.Hours())
}
