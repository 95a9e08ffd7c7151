package shell

import (
	"slices"
	"strings"

	"biview/internal/base/canvas"
	"biview/internal/output"
	"biview/internal/study/param"
	"biview/tui/internal/jobs"
	"biview/tui/internal/ui"
	"biview/views"
)

// exportDialog is a form whose rows are the folder, the scopes and the formats.
type exportDialog struct {
	shell    *Shell
	exporter ui.Exporter
	folder   editor
	scopes   []scope
	scope    int
	wanted   []bool
	cursor   int

	job *jobs.Job
	// forecast is nil until the scope numbered sizing has been sized.
	forecast output.Forecast
	sizing   int
}

func (s *Shell) showExport() {
	exporter := s.current.Tab.(ui.Exporter)
	d := &exportDialog{shell: s, exporter: exporter, scopes: s.scopes(exporter), job: s.NewJob(), sizing: -1}
	for _, format := range output.Formats {
		d.wanted = append(d.wanted, slices.Contains(s.Settings().Export.Formats.Items(), string(format.Format)))
	}
	s.Open(d)
}

func (d *exportDialog) rows() int                    { return 1 + len(d.scopes) + len(output.Formats) }
func (d *exportDialog) Title() string                { return "Export" }
func (d *exportDialog) Size(int) (width, height int) { return 76, d.rows() + 4 }
func (d *exportDialog) Move(_, dy int)               { d.cursor = max(0, min(d.cursor+dy, d.rows()-1)) }

func (d *exportDialog) field() *editor {
	if d.cursor == 0 {
		return &d.folder
	}
	return nil
}

// line is where a row is drawn, with a hint and a gap before the scopes, and a gap before the formats.
func (d *exportDialog) line(row int) int {
	switch {
	case row > len(d.scopes):
		return row + 3
	case row > 0:
		return row + 2
	}
	return row
}

func (d *exportDialog) Draw(c canvas.Canvas, _ bool) {
	const left = 12
	c.Text(1, 0, "To", views.Strong)
	c.Text(1, d.line(1), "What", views.Strong)
	c.Text(1, d.line(1+len(d.scopes)), "Formats", views.Strong)
	d.folder.draw(c.Sub(left, 0, c.Width()-left-1, 1), defaultFolder(d.exporter), d.cursor == 0)
	c.Text(left, 1, "a folder, or one file such as report.html", views.Muted)
	for i, scope := range d.scopes {
		box := "( ) "
		if i == d.scope {
			box = "(●) "
		}
		c.Text(left, d.line(1+i), box+scope.name, views.Plain)
	}
	for i, format := range output.Formats {
		box, y := "[ ] ", d.line(1+len(d.scopes)+i)
		if d.wanted[i] {
			box = "[✓] "
		}
		c.Text(left, y, box+string(format.Format), views.Plain)
		d.drawSize(c, left+20, y, format.Format)
		c.Text(left+22, y, format.Use, views.Muted)
	}
	total, style := d.total()
	c.Text(1, d.line(d.rows()), "Size", views.Strong)
	c.Text(left, d.line(d.rows()), total, style)
	c.Set(left-2, d.line(d.cursor), '▸', views.Focus)
}

func (d *exportDialog) Click(_, y int) {
	for row := range d.rows() {
		if d.line(row) == y {
			d.cursor = row
			d.choose()
		}
	}
}

func (d *exportDialog) choose() {
	if format := d.cursor - 1 - len(d.scopes); format >= 0 {
		d.wanted[format] = !d.wanted[format]
	} else if d.cursor > 0 {
		d.scope = d.cursor - 1
	}
}

func (d *exportDialog) Keys() []ui.Binding {
	return []ui.Binding{
		ui.Key("enter", "export", "export", d.submit),
		{Keys: []string{"down", "tab"}, Hint: "choices", Help: "the next row", Do: func() { d.cursor = (d.cursor + 1) % d.rows() }},
		ui.Key("space", "choose", "choose", d.choose).When(d.cursor > 0),
	}
}

func (d *exportDialog) path() string { return strings.TrimSpace(d.folder.text()) }

func (d *exportDialog) chosen() (formats []output.Format) {
	for i, format := range output.Formats {
		if d.wanted[i] {
			formats = append(formats, format.Format)
		}
	}
	return formats
}

func (d *exportDialog) submit() {
	s, next := d.shell, d.shell.Settings()
	if param.Formats.Set(&next, output.JoinFormats(d.chosen())) != nil {
		s.Say("Choose at least one format.")
		return
	}
	s.CloseDialog()
	s.Change(next)
	if err := s.export(d.exporter, d.scopes[d.scope], d.path()); err != nil {
		s.Fail(err)
	}
}
