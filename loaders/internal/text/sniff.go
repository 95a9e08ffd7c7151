package text

import (
	"slices"
	"strings"

	"biview/loaders/internal/decimal"
)

// Sniffing looks at no more than this, which is plenty.
const sniffedLines, sniffedCells = 60, 50

// fit says how well a separator explains some lines.
type fit struct {
	// split counts the lines that it divides at all, and even those that it divides into the commonest number of cells.
	split, even int
	// numbers counts the cells that are numbers.
	numbers int
}

// Sniff finds the separator of the first lines of a file, or [None].
//
// Tabs are hardly ever part of a name, so they win if most lines have one.
// Otherwise the mark that gives the most even rows wins, and then the one that
// gives the most numbers. Spaces are common in names, and must win on both counts.
func Sniff(head []Line) Separator {
	var lines []string
	for _, line := range head {
		if len(lines) < sniffedLines && !IsRemark(line.Text) {
			lines = append(lines, line.Text)
		}
	}
	if sep, found := beforeLastTabs(lines); found {
		return sep
	}
	return sniffLines(lines)
}

// beforeLastTabs finds the separator of lines whose only tabs are at their ends. It must give
// three cells and some numbers, or the lines could be a column of names.
func beforeLastTabs(lines []string) (Separator, bool) {
	trimmed := make([]string, len(lines))
	for i, line := range lines {
		if trimmed[i] = strings.TrimRight(line, "\t "); strings.Contains(trimmed[i], "\t") {
			return None, false
		}
	}
	if !slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, "\t") }) {
		return None, false
	}
	sep := sniffLines(trimmed)
	f := sep.fit(trimmed)
	return sep, 2*f.even > len(lines) && f.numbers >= f.even && sep.Count(trimmed[len(lines)/2]) > 2
}

func sniffLines(lines []string) Separator {
	tabs, spaces := Tab.fit(lines), Spaces.fit(lines)
	if 2*tabs.split > len(lines) {
		// Columns that were lined up by eye have runs of tabs. One uneven line may be just R's header.
		if aligned := spaces.even == len(lines) && tabs.even < tabs.split-1 && spaces.numbers == tabs.numbers; !aligned {
			return Tab
		}
		return Spaces
	}
	best, bestFit := None, fit{}
	for _, sep := range []Separator{Tab, Semicolon, Comma, Bar} {
		if f := sep.fit(lines); f.even > bestFit.even || f.even == bestFit.even && f.numbers > bestFit.numbers {
			best, bestFit = sep, f
		}
	}
	fitsMore := spaces.even > bestFit.even || spaces.even == bestFit.even && spaces.split > bestFit.split
	if fitsMore && (spaces.numbers > bestFit.numbers || 2*bestFit.even < spaces.even) {
		return Spaces
	}
	return best
}

// IsRemark reports whether line is a comment whatever its cells: a # or %, then a space or another.
func IsRemark(line string) bool {
	line = strings.TrimPrefix(line, `"`)
	return len(line) > 1 && (line[0] == '#' || line[0] == '%') && (line[1] == ' ' || line[1] == line[0])
}

func (sep Separator) fit(lines []string) fit {
	var f fit
	widths := make(map[int]int)
	for _, line := range lines {
		width := sep.Count(line)
		if width < 2 {
			continue
		}
		f.split++
		widths[width]++
		f.even = max(f.even, widths[width])
		for i, at := 0, 0; i < min(width, sniffedCells); i++ {
			var cell string
			cell, at, _ = sep.Cut(line, at) // An unclosed cell is the last, and is no number.
			if _, ok := decimal.Parse(strings.Replace(cell, ",", ".", 1), '.'); ok {
				f.numbers++
			}
		}
	}
	return f
}
