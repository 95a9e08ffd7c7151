package shell

import (
	"cmp"
	"errors"
	"path/filepath"

	"biview/internal/base/canvas"
	"biview/internal/study/param"
	"biview/tui/internal/ui"
	"biview/views"
)

// fileRole is a row of the open dialog.
type fileRole struct {
	label, purpose string
	// param is nil for X and Y, which are no parameters, and for a workspace.
	param *param.Param
}

var fileRoles = []fileRole{
	xRow:         {"X", "the first table, such as markers or microbes", nil},
	yRow:         {"Y", "the second, measured on the same samples", nil},
	openRow:      {},
	3:            {"samples", "optional: traits, batches and subjects", param.Samples},
	4:            {"X features", "optional: positions and annotations", param.XFeatures},
	5:            {"Y features", "optional: the same for Y", param.YFeatures},
	6:            {"sets", "optional: a GMT file, for enrichment", param.Sets},
	7:            {"covariates", "optional: what to regress out", param.Covariates},
	networkRow:   {"network", "or an edge list, in place of X and Y", param.Network},
	tableRow:     {"table", "or a ready table, for a blockmodel", param.Table},
	workspaceRow: {"workspace", "or saved work, a .biview file", nil},
}

const (
	xRow, yRow, openRow                = 0, 1, 2
	networkRow, tableRow, workspaceRow = 8, 9, 10
)

// openDialog is a form with a row for each file, which starts as the present session's.
type openDialog struct {
	shell    *Shell
	settings param.Settings
	cursor   int
	// picked marks the rows chosen here, which are kept when the data are replaced.
	picked map[int]bool
	folder string
}

func (s *Shell) showOpen() {
	input := s.Settings().Input
	s.Open(&openDialog{shell: s, settings: s.Settings(), picked: map[int]bool{}, folder: filepath.Dir(cmp.Or(input.X, input.Network, input.Table))})
}

func (d *openDialog) Title() string                { return "Open" }
func (d *openDialog) Size(int) (width, height int) { return 68, len(fileRoles) }
func (d *openDialog) Move(_, dy int)               { d.cursor = max(0, min(d.cursor+dy, len(fileRoles)-1)) }

func (d *openDialog) Click(_, y int) { d.Move(0, y-d.cursor) }

func pathIn(s param.Settings, row int) string {
	if p := fileRoles[row].param; p != nil {
		return p.Get(s)
	}
	return map[int]string{xRow: s.Input.X, yRow: s.Input.Y}[row]
}

func (d *openDialog) Draw(c canvas.Canvas, _ bool) {
	const left = 15
	for row, role := range fileRoles {
		c.Text(3, row, role.label, views.Strong)
		switch path := pathIn(d.settings, row); {
		case row == openRow:
			c.Text(left, row, "[ Open ]", views.Focus)
		case path != "":
			c.Text(left, row, shortenStart(path, c.Width()-left-1), views.Plain)
		default:
			c.Text(left, row, role.purpose, views.Muted)
		}
	}
	c.Set(1, d.cursor, '▸', views.Focus)
}

func (d *openDialog) Keys() []ui.Binding {
	return []ui.Binding{
		ui.Key("enter", "open", "open the files", d.submit).When(d.cursor == openRow),
		ui.Key("enter", "pick a file", "pick a file", d.pick),
		{Keys: []string{"down", "tab"}, Hint: "next", Help: "the next row", Do: func() { d.cursor = (d.cursor + 1) % len(fileRoles) }},
		{Keys: []string{"backspace", "delete"}, Hint: "clear", Help: "do without this file", Off: pathIn(d.settings, d.cursor) == "", Do: func() { d.set(d.cursor, "") }},
	}
}

func (d *openDialog) pick() {
	d.shell.Open(newFilePicker(fileRoles[d.cursor].label, d.folder, d.take, func() { d.shell.Open(d) }))
}

// take fills the row, and moves on to what is still needed.
func (d *openDialog) take(path string) {
	s := d.shell
	if isWorkspace(path) || d.cursor == workspaceRow {
		s.CloseDialog()
		s.openWorkspace(path)
		return
	}
	s.Open(d)
	d.set(d.cursor, path)
	d.folder = filepath.Dir(path)
	switch {
	case d.cursor == xRow && !d.picked[yRow]:
		d.cursor = yRow
	case d.cursor == yRow && d.settings.Input.X == "":
		d.cursor = xRow
	default:
		d.cursor = openRow
	}
}

func (d *openDialog) set(row int, path string) {
	isView := row == xRow || row == yRow
	if path != "" && (isView || row >= networkRow) {
		// What described the old data would not fit the new.
		before := d.settings
		d.settings = d.shell.blankSettings()
		for other := range networkRow {
			if other <= yRow && isView || other > openRow && d.picked[other] {
				putPath(&d.settings, other, pathIn(before, other))
			}
		}
	}
	d.picked[row] = true
	putPath(&d.settings, row, path)
}

func putPath(s *param.Settings, row int, path string) {
	switch row {
	case xRow:
		s.Input.X = path
	case yRow:
		s.Input.Y = path
	default:
		_ = fileRoles[row].param.Set(s, path) // Any text is a path.
	}
}

func (d *openDialog) submit() {
	s, input := d.shell, d.settings.Input
	switch {
	case (input.X == "") != (input.Y == ""):
		s.Fail(errors.New("pick both tables, X and Y"))
	case input == s.Settings().Input:
		s.CloseDialog()
		s.Change(d.settings)
	default:
		s.CloseDialog()
		if err := s.openData(d.settings); err != nil {
			s.Fail(err)
		}
	}
}
