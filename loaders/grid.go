package loaders

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/text"
)

// grid is a plain table whose separator and header have been found. Its rows are the input's remaining lines.
type grid struct {
	in      *input
	sep     text.Separator
	numbers notation
	// names has one entry for each column, which is "" where the header gives none.
	names []string
	// header is the line that holds the names, or 0, and headerText is that line as written.
	header     int
	headerText string
	// marked is set if the header starts with #.
	marked bool
	// sample holds the first rows, each as wide as names.
	sample []record
	// types and missingSchemes are QIIME's rows that say which columns are categorical, and which words are missing.
	types, missingSchemes []string
	// isQIIME is set by a header that only QIIME's metadata has.
	isQIIME bool
	// labelColumns are categorical because the user says so.
	labelColumns []int
	// above holds the lines over the header that run along it, and labelled those of them that describe the columns.
	above    []record
	labelled []engine.Field
	// skips, if set, picks out lines that belong to another table in the file. It sees them in order.
	skips func(text.Line) bool
	// endMark, if set, starts the line that closes the table, and ended says that it was met.
	endMark string
	ended   bool
	// hashed counts the rows that start with # and were not taken for comments, and headers the repeats of the header.
	hashed, headers tally
}

// record is a line cut into cells.
type record struct {
	cells []string
	line  text.Line
}

// filled counts the cells that are not empty, and reach is the width up to the last of them.
func (r record) filled() (count, reach int) {
	for i, cell := range r.cells {
		if cell != "" {
			count, reach = count+1, i+1
		}
	}
	return count, reach
}

func (r record) cell(column int) string {
	if column < len(r.cells) {
		return r.cells[column]
	}
	return ""
}

// findGrid takes the lines up to the first row of a plain table.
func findGrid(in *input, unclear ifUnclear) (*grid, error) {
	g := &grid{in: in, sep: findSeparator(in), numbers: in.notation()}
	records, err := g.splitHead()
	if err != nil {
		return nil, err
	}
	if err := g.findHeader(records, unclear); err != nil {
		return nil, err
	}
	return g, g.skipToRows()
}

func (g *grid) skipToRows() error {
	if len(g.sample) == 0 {
		return g.in.lineErrorf(g.header, "there is a header, but no rows below it")
	}
	for g.in.peek().Number < g.sample[0].line.Number {
		g.in.next()
	}
	return nil
}

func findSeparator(in *input) text.Separator {
	in.use("--separator")
	sep := text.Separator(in.options.Separator)
	// Excel's way of naming the separator.
	if line := strings.Trim(in.peek().Text, `"`); in.startsWith("sep=") && len(line) == len("sep=;") {
		sep = text.Separator(line[len(line)-1])
		in.next()
	}
	if sep == 0 {
		return text.Sniff(in.head())
	}
	return sep
}

// splitHead cuts the first lines into cells, and leaves out the empty rows.
func (g *grid) splitHead() ([]record, error) {
	const mostRecords = 5000
	var records []record
	var cells int64
	for _, line := range g.in.head() {
		if g.sep.OnlyEmptyCells(line.Text) || len(records) == mostRecords {
			continue
		}
		width := g.sep.Count(line.Text)
		if cells += int64(width); cells*nameCost > g.in.budget.left() {
			return nil, g.in.lineErrorf(line.Number, "%w", g.in.budget.refuse(cells*nameCost))
		}
		split, err := g.sep.Split(line.Text, make([]string, 0, min(width, text.MaxCells)))
		if err != nil && !strings.ContainsAny(line.Text[:1], "#%") {
			return nil, g.in.cellErrorf(line.Number, len(split), "", "%w", err)
		}
		records = append(records, record{split, line})
	}
	if len(records) == 0 {
		return nil, g.in.errorf("the file is empty")
	}
	return records, nil
}

// isComment reports whether a line is a comment. One that starts with # is a
// row after all, such as that of sample #7, if it has a row's cells.
func (g *grid) isComment(line string, width int) bool {
	if text.IsRemark(line) {
		return true
	}
	if !strings.HasPrefix(line, "#") {
		return false
	}
	_, next, _ := g.sep.Cut(line, 0)
	// Perseus describes its columns on lines such as #!{Type}.
	return isQIIMEDirective(line) || strings.HasPrefix(line, "#!{") || g.sep.Count(line) < width || next > len(line) || g.sep.OnlyEmptyCells(line[next:])
}

// isRow reports whether a line below the header holds data. Lines must come in order.
func (g *grid) isRow(line text.Line) bool {
	g.ended = g.ended || g.endMark != "" && strings.HasPrefix(strings.TrimPrefix(line.Text, `"`), g.endMark)
	if g.ended || g.sep.OnlyEmptyCells(line.Text) || g.isComment(line.Text, len(g.names)) || g.skips != nil && g.skips(line) {
		return false
	}
	if line.Text == g.headerText {
		g.headers.add(line.Number)
		return false
	}
	if line.Text[0] == '#' {
		if g.isQIIMEMetadata() {
			return false
		}
		g.hashed.add(line.Number)
	}
	return true
}

// noteOddLines tells what isRow made of the lines that could be taken two ways.
func (g *grid) noteOddLines() {
	g.headers.note(g.in, "skipped %s, as in files that were joined", "repeated header")
	g.hashed.note(g.in, "kept %s starting with # as data; to make one a comment, put a space after the #", "full row")
}

// isQIIMEMetadata reports whether QIIME's rules hold: # always starts a comment, and a row may stop short.
func (g *grid) isQIIMEMetadata() bool {
	return g.isQIIME || g.types != nil || g.marked && simplify(g.names[0]) == "sampleid"
}

// split cuts a row, which must have at least a few cells and nothing beyond the last column.
func (g *grid) split(line text.Line, fewest int, cells []string) ([]string, error) {
	cells, err := g.sep.Split(line.Text, cells[:0])
	if err != nil {
		return nil, g.cellErrorf(line.Number, len(cells), "%w", err)
	}
	if _, reach := (record{cells: cells}).filled(); len(cells) < fewest || reach > len(g.names) {
		return nil, g.raggedError(line.Number, len(cells))
	}
	return cells, nil
}

// eachRow gives do a cell for each column of every row, and how many the row had. They last only for the call.
func (g *grid) eachRow(fewest int, do func(cells []string, width, line int) error) error {
	var cells []string
	for line := range g.in.lines {
		if !g.isRow(line) {
			continue
		}
		var err error
		if cells, err = g.split(line, fewest, cells); err != nil {
			return err
		}
		if err := do(resized(cells, len(g.names)), len(cells), line.Number); err != nil {
			return err
		}
	}
	g.noteOddLines()
	return nil
}

func resized(cells []string, width int) []string {
	return append(cells, make([]string, max(0, width-len(cells)))...)[:width]
}

func (g *grid) raggedError(line, cells int) error {
	advice := "the file is ragged or truncated"
	switch {
	case cells > len(g.names) && g.sep == text.Comma:
		advice = "a name or number with a comma in it needs quotes"
	case cells > len(g.names) && g.sep == text.Spaces:
		advice = "a name with a space in it needs quotes"
	}
	return g.in.lineErrorf(line, "%s where the table has %d; %s (or, if %s do not separate the cells, give --separator)",
		naming.Counted(cells, "cell"), len(g.names), advice, separatorNames[g.sep])
}

var separatorNames = map[text.Separator]string{
	text.Tab: "tabs", text.Comma: "commas", text.Semicolon: "semicolons", text.Bar: "bars", text.Spaces: "spaces", text.None: "line ends",
}

func (g *grid) cellErrorf(line, column int, format string, args ...any) error {
	return g.in.cellErrorf(line, column, record{cells: g.names}.cell(column), format, args...)
}

// label is how a notice refers to a column.
func (g *grid) label(column int) string {
	if g.names[column] == "" {
		return "column " + strconv.Itoa(column+1)
	}
	return g.names[column]
}

// flagName is how a flag refers to a column.
func (g *grid) flagName(column int) string { return cmp.Or(g.names[column], strconv.Itoa(column+1)) }

func (g *grid) labels(columns []int) []string {
	labels := make([]string, len(columns))
	for i, column := range columns {
		labels[i] = g.label(column)
	}
	return labels
}

// lookUp returns the columns that a flag picks by name or number, and tells of any that the file lacks.
func (g *grid) lookUp(flag string, wanted []string) []int {
	g.in.use(flag)
	var columns []int
	for _, name := range wanted {
		column := slices.Index(g.names, name)
		if column < 0 {
			column = slices.IndexFunc(g.names, func(own string) bool { return strings.EqualFold(own, name) })
		}
		if n, err := strconv.Atoi(name); column < 0 && err == nil && n <= len(g.names) {
			column = n - 1
		}
		if column < 0 {
			g.in.notef("has no column %s, so %s leaves it as it is", naming.Quote(name), flag)
		} else if !slices.Contains(columns, column) {
			columns = append(columns, column)
		}
	}
	return columns
}
