package shell

import (
	"biview/internal/base/canvas"
	"biview/internal/base/theme"
	"biview/tui/internal/ui"
	"biview/views"
)

// refresher is a dialog whose content can change while it is open.
type refresher interface{ refresh() }

// closer is a dialog with work to stop when it closes.
type closer interface{ closed() }

// fieldDialog is a dialog that may have a text field under its cursor, which is then first to see a key.
type fieldDialog interface{ field() *editor }

// Open implements [ui.Host].
func (s *Shell) Open(pane ui.Pane) { s.dialog = pane }

// CloseDialog implements [ui.Host].
func (s *Shell) CloseDialog() {
	if dialog, ok := s.dialog.(closer); ok {
		dialog.closed()
	}
	s.dialog = nil
}

func (s *Shell) dialogKeys() []ui.Binding {
	return []ui.Binding{{Keys: []string{"esc", "q"}, Hint: "close", Help: "close", Do: s.CloseDialog}}
}

// dialogArea is centred on the panels, and leaves the header in view.
func (s *Shell) dialogArea() canvas.Rect {
	const frame = 2
	body := s.body()
	width, height := ui.ReadableWidth, body.H
	if dialog, ok := s.dialog.(ui.Sized); ok {
		width, height = dialog.Size(body.W - frame)
	}
	width, height = min(body.W, width+frame), min(body.H, height+frame)
	return canvas.Rect{X: (body.W - width) / 2, Y: body.Y + (body.H-height)/3, W: width, H: height}
}

// dialogFrame is an empty dialog, kept for as long as its size stays the same.
type dialogFrame struct {
	area     canvas.Rect
	terminal canvas.Terminal
	block    canvas.Block
}

func (s *Shell) drawDialog(c canvas.Canvas) {
	area, terminal, style := s.dialogArea(), c.Terminal(), theme.Dialog
	if s.frame.area != area || s.frame.terminal != terminal {
		empty := style.Renderer(terminal.Renderer()).Width(area.W - style.GetHorizontalBorderSize()).Height(area.H - style.GetVerticalBorderSize())
		s.frame = dialogFrame{area, terminal, canvas.NewBlock(empty.Render())}
	}
	s.frame.block.Draw(c.Sub(area.X-style.GetMarginLeft(), area.Y, area.W+style.GetHorizontalMargins(), area.H))
	c = c.Window(area)
	s.dialog.Draw(c.Inset(1, 1), true)
	caption := func(y int, text string, style canvas.Style) {
		if text != "" {
			c.Text(1, y, " "+canvas.Truncate(text, area.W-captionMargins)+" ", style)
		}
	}
	caption(0, s.dialog.Title(), views.Focus)
	if footed, ok := s.dialog.(ui.Footed); ok {
		caption(area.H-1, footed.Footer(), views.Plain)
	}
}

// confirm asks a question that only y answers with yes. Whatever was open comes back afterwards.
func (s *Shell) confirm(title, text, verb string, yes func()) {
	before := s.dialog
	no := func() { s.dialog = before }
	question := &ui.TextDialog{Name: title, Width: 70, Bindings: []ui.Binding{
		{Keys: []string{"y", "Y"}, Hint: verb, Help: verb, Do: func() {
			no()
			yes()
		}},
		{Keys: []string{"n", "N", "esc", "q"}, Hint: "leave it", Help: "leave it", Do: no},
	}}
	question.Paragraph(text, views.Plain)
	question.Paragraph("", views.Plain)
	question.Paragraph("Press y to "+verb+", or n to leave it as it is.", views.Strong)
	s.dialog = question
}
