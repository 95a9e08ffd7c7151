package shell

import (
	"path/filepath"
	"slices"
	"strings"

	"biview/internal/base/canvas"
	"biview/tui/internal/ui"
	"biview/views"
)

// filePicker lists a folder. What is typed narrows the list, or is itself a path.
type filePicker struct {
	role, folder string
	typed        editor
	list         views.List
	// names are those listed for the text in listed. A folder's ends in a separator.
	names  []string
	listed string
	pick   func(path string)
	cancel func()
}

const parentFolder = ".." + string(filepath.Separator)

func newFilePicker(role, folder string, pick func(string), cancel func()) *filePicker {
	p := &filePicker{role: role, pick: pick, cancel: cancel}
	p.enter(folder)
	return p
}

func (p *filePicker) enter(folder string) {
	p.folder = filepath.Clean(folder)
	p.typed.set("")
	p.read()
}

func (p *filePicker) read() {
	p.listed = p.typed.text()
	inside, wanted := filepath.Split(p.listed)
	p.names = nil
	if p.listed == "" {
		p.names = []string{parentFolder}
	}
	folder := p.path(inside) + string(filepath.Separator)
	for _, path := range ui.CompletePath(folder, false) {
		if name := strings.TrimPrefix(path, folder); strings.Contains(strings.ToLower(name), strings.ToLower(wanted)) {
			p.names = append(p.names, inside+name)
		}
	}
	p.list.SetRows(len(p.names), []views.Column{{Title: "name", Text: func(row int) string { return p.names[row] }, Style: func(row int) canvas.Style {
		if isFolder(p.names[row]) {
			return views.Accent
		}
		return views.Plain
	}}})
	p.list.Select(max(0, slices.Index(p.names, p.listed)))
}

func isFolder(name string) bool { return strings.HasSuffix(name, string(filepath.Separator)) }

// path leads to a name in the folder, unless that is a whole path already.
func (p *filePicker) path(name string) string {
	if name = ui.ExpandHome(name); filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(p.folder, name)
}

func (p *filePicker) refresh() {
	if p.typed.text() != p.listed {
		p.read()
	}
}

func (p *filePicker) field() *editor               { return &p.typed }
func (p *filePicker) Title() string                { return "Pick the file for " + p.role }
func (p *filePicker) Size(int) (width, height int) { return 68, 18 }
func (p *filePicker) Move(_, dy int)               { p.list.Move(0, dy) }
func (p *filePicker) Click(x, y int)               { p.list.Click(x, max(1, y)) }

func (p *filePicker) Footer() string {
	folder, _ := filepath.Abs(p.folder) // Without it, there is only no footer.
	return shortenStart(folder, 60)
}

// Draw puts the line to type on in place of the list's heading.
func (p *filePicker) Draw(c canvas.Canvas, focused bool) {
	p.list.Draw(c, focused)
	c.Row(0).Fill(' ', views.Plain)
	p.typed.draw(c.Sub(2, 0, c.Width()-3, 1), "type part of a name, or a path", true)
	if len(p.names) == 0 {
		c.Text(2, 1, "No file matches.", views.Muted)
	}
}

func (p *filePicker) Keys() []ui.Binding {
	row, listed := p.list.Current()
	return []ui.Binding{
		ui.Key("enter", "pick", "pick the file, or enter the folder", func() {
			if name := p.names[row]; isFolder(name) {
				p.enter(p.path(name))
			} else {
				p.pick(p.path(name))
			}
		}).When(listed),
		ui.Key("esc", "back", "back to the form", p.cancel),
	}
}
