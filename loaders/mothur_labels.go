package loaders

import (
	"slices"
	"strings"

	"biview/internal/base/naming"
)

// everyLabel is the --pick that reads a mothur file's rows whatever their labels.
const everyLabel = "all"

// mothurLabels sorts the rows of a mothur file by label. As mothur writes it, every label has a row for every group.
type mothurLabels struct {
	wanted string
	// names are the labels in order, each with its count of rows and the line of its first.
	names       []string
	rows, lines []int
	// taken says of each group whether a row of it was read, and groups lists them in order.
	taken  map[string]bool
	groups []string
	// repeats is set once a group has had a second row.
	repeats  bool
	lastLine int
}

func newMothurLabels(wanted string) *mothurLabels {
	return &mothurLabels{wanted: wanted, taken: make(map[string]bool)}
}

// sameLabel allows for a spreadsheet's writing 0.03 as 0,03 or 0.030.
func sameLabel(a, b string) bool {
	x, isNumber := parseEitherMark(a)
	y, isNumberToo := parseEitherMark(b)
	return a == b || isNumber && isNumberToo && x == y
}

// skips reports whether a line belongs to another table than the one to read. It may see a line twice.
func (l *mothurLabels) skips(label, group string, line int) bool {
	if simplify(label) == "label" {
		return true
	}
	at := slices.IndexFunc(l.names, func(name string) bool { return sameLabel(name, label) })
	if at < 0 && len(l.names) < mostCategories {
		at, l.names, l.rows, l.lines = len(l.names), append(l.names, strings.Clone(label)), append(l.rows, 0), append(l.lines, line)
	}
	takes := l.wanted == "" && at == 0 || l.wanted == everyLabel || l.wanted != "" && sameLabel(label, l.wanted)
	if line > l.lastLine {
		if l.lastLine = line; at >= 0 {
			l.rows[at]++
		}
		group = strings.Clone(group)
		taken, seen := l.taken[group]
		if l.taken[group], l.repeats = taken || takes, l.repeats || seen; !seen {
			l.groups = append(l.groups, group)
		}
	}
	return !takes
}

// report says what was set aside, or else why the user must choose.
func (l *mothurLabels) report(in *input) error {
	if len(l.names) < 2 {
		return nil
	}
	usual := slices.Index(l.rows, slices.Max(l.rows))
	switch {
	case l.wanted == everyLabel:
		in.notef("took the rows of every label: %s", naming.Examples(l.names))
	case l.wanted != "":
		in.notef("took the rows labelled %s, and set aside %s", naming.Quote(l.wanted),
			naming.Examples(slices.DeleteFunc(slices.Clone(l.names), func(name string) bool { return sameLabel(name, l.wanted) })))
		if lost := slices.DeleteFunc(l.groups, func(group string) bool { return l.taken[group] }); len(lost) > 0 {
			in.notef("left out %s with no row labelled %s: %s; if a label is damaged, correct it",
				naming.Counted(len(lost), "group"), naming.Quote(l.wanted), naming.Examples(lost))
		}
	case l.repeats:
		return in.errorf("it holds a table for each of the labels %s; choose one, as with --pick %s", naming.Examples(l.names), naming.Quote(l.names[usual]))
	default:
		odd := 0
		if usual == 0 {
			odd = 1
		}
		return in.lineErrorf(l.lines[odd], "the label is %s and not %s as on line %d, though no group has two rows; "+
			"correct it, or give --pick %s if the OTUs are the same in every row", naming.Quote(l.names[odd]), naming.Quote(l.names[usual]), l.lines[usual], everyLabel)
	}
	return nil
}
