package output

import (
	"github.com/charmbracelet/lipgloss"
	"github.com/charmbracelet/lipgloss/table"

	"biview/internal/base/canvas"
	"biview/internal/base/theme"
)

// mostStyledRows bounds a styled table. A longer one scrolls its heading away, and would be slow to style.
const mostStyledRows = 300

// OnTerminal makes the printer style its tables for a terminal of some width.
func (p *Printer) OnTerminal(terminal canvas.Terminal, width int) *Printer {
	p.renderer, p.width = terminal.Renderer(), width
	return p
}

// styledTable has a rule under its titles, and cuts columns of text so that no row wraps.
func (p *Printer) styledTable(columns []Heading, rows [][]string, widths []int) string {
	const gap, narrowestText = 2, 12
	excess := gap*(len(widths)-1) - p.width
	for _, width := range widths {
		excess += width
	}
	for ; excess > 0; excess-- {
		widest := -1
		for i, column := range columns {
			if column.Text && widths[i] > narrowestText && (widest < 0 || widths[i] > widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			break
		}
		widths[widest]--
	}
	shown := make([][]string, len(rows))
	for r, row := range rows {
		for i, cell := range row {
			shown[r] = append(shown[r], canvas.Truncate(canvas.Printable(OneLine(cell)), widths[i]))
		}
	}
	return table.New().Headers(shown[0]...).Rows(shown[1:]...).Wrap(false).
		Border(lipgloss.NormalBorder()).BorderStyle(theme.Border.Renderer(p.renderer)).
		BorderTop(false).BorderBottom(false).BorderLeft(false).BorderRight(false).BorderColumn(false).
		StyleFunc(func(row, column int) lipgloss.Style {
			style := theme.Plain
			if row == table.HeaderRow {
				style = theme.Focus
			} else if column == 0 {
				style = theme.Strong
			}
			if !columns[column].Text {
				style = style.Align(lipgloss.Right)
			}
			return style.Renderer(p.renderer).PaddingLeft(min(column, 1) * gap)
		}).String()
}
