package report

import (
	"fmt"
	"io"
	"strings"

	"biview/internal/base/canvas"
)

// Column is a column of a printed table.
type Column struct {
	Title string
	// Text columns are aligned left, and the others right.
	Text bool
}

var oneLine = strings.NewReplacer("\n", " ", "\r", " ", "\t", " ")

// printTable writes rows in aligned columns under their titles. Write errors are left to w, as bufio keeps them.
func printTable(w io.Writer, columns []Column, rows [][]string) {
	titles, widths := make([]string, len(columns)), make([]int, len(columns))
	for i, column := range columns {
		titles[i] = column.Title
	}
	rows = append([][]string{titles}, rows...)
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], canvas.Width(cell))
		}
	}
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-canvas.Width(cell))
			if cells[i] = padding + oneLine.Replace(cell); columns[i].Text {
				cells[i] = oneLine.Replace(cell) + padding
			}
		}
		fmt.Fprintln(w, strings.TrimRight(strings.Join(cells, "  "), " "))
	}
}

// firstNames joins as many names as fit in width cells, and counts the rest.
func firstNames(names []string, width int) string {
	text := ""
	for i, name := range names {
		more := fmt.Sprintf(" +%d", len(names)-i)
		switch {
		case i == 0:
			// The end of a long name, such as a taxonomy, tells most.
			if text = name; canvas.Width(name) > width {
				text = "…" + canvas.Tail(name, width-1)
			}
		case canvas.Width(text)+2+canvas.Width(name) > width:
			return text + more
		default:
			text += ", " + name
		}
	}
	return text
}

const namesWidth = 24
