package loaders

import (
	"slices"
	"strings"

	"biview/internal/base/naming"
	"biview/loaders/internal/text"
)

// ifUnclear is what a reader does with a first row that may or may not be a header.
type ifUnclear int

const (
	// askIfUnclear is for tables of numbers, where either guess would shift the data.
	askIfUnclear ifUnclear = iota
	// headerIfUnclear takes it for a header, and says so.
	headerIfUnclear
	// dataIfUnclear is for lists, where a stray header matches nothing and does no harm.
	dataIfUnclear
)

// layoutOfHead is the first lines of a file, sorted into their parts.
type layoutOfHead struct {
	// width counts the columns up to the last that is used, and used those that are.
	width, used int
	// titles and comments stand above rows, whose first may be the header.
	titles, comments, rows []record
}

// findHeader sets the grid's names and sample.
func (g *grid) findHeader(records []record, unclear ifUnclear) error {
	g.in.use("--header")
	h := g.sortHead(records)
	if len(h.rows) == 0 {
		return g.in.errorf("there is nothing but comments")
	}
	rater := newHeaderRater(g, h.width)
	rating := g.rateHeader(h, rater)
	header, found := record{}, false
	if rating < surelyHeader && g.in.options.Header != WithoutHeader {
		if header, found = h.takeShortHeader(rating); !found {
			header, found = g.commentedHeader(h, rater, rating)
		}
	}
	if !found {
		isHeader, err := g.decide(h, rating, unclear)
		if err != nil {
			return err
		}
		if isHeader {
			header, h.rows = h.rows[0], h.rows[1:]
			header.cells = g.unshifted(resized(header.cells, h.width), h.rows)
		}
	}
	header, err := g.withoutPLINKTitle(header, h)
	if err != nil {
		return err
	}
	g.setHeader(header, h)
	if g.in.tidies() {
		g.takeLinesAbove(h)
	}
	if len(h.titles) > 0 {
		g.in.notef("skipped %s above the table, starting with %s", naming.Counted(len(h.titles), "line"),
			naming.Quote(strings.TrimRight(h.titles[0].line.Text, ",;\t ")))
	}
	return nil
}

// rateHeader passes over the rows above the likeliest header, and rates it.
func (g *grid) rateHeader(h *layoutOfHead, rater *headerRater) headerRating {
	if g.in.options.Header != WithoutHeader {
		if g.in.tidies() {
			h.skipIndentedLines(rater)
			if g.isQIIME || g.headsCalls(h.rows) {
				return surelyHeader
			}
		}
		h.skipGroupNames(rater)
	}
	rating := h.rateFirst(rater)
	if rating == maybeHeader && strings.HasPrefix(h.rows[0].cell(0), "#") {
		return likelyHeader
	}
	return rating
}

// rateFirst rates the first row as the header. Repeats of it, as in files that were joined, do not count against a sure one.
func (h *layoutOfHead) rateFirst(rater *headerRater) headerRating {
	first, below := h.rows[0], h.rows[1:]
	others := slices.DeleteFunc(slices.Clone(below), func(r record) bool { return r.line.Text == first.line.Text })
	if len(others) < len(below) && rater.rate(first.cells, others) == surelyHeader {
		return surelyHeader
	}
	return rater.rate(first.cells, below)
}

func (g *grid) setHeader(header record, h *layoutOfHead) {
	g.header, g.names = header.line.Number, g.in.keepAll(resized(header.cells, h.width), header.line.Number)
	g.headerText = header.line.Text
	g.marked = strings.HasPrefix(header.line.Text, "#") || strings.HasPrefix(g.names[0], "#")
	g.names[0] = strings.TrimSpace(strings.TrimPrefix(g.names[0], "#"))
	g.setSample(h.rows)
}

func (g *grid) setSample(rows []record) {
	g.sample = nil
	for _, row := range rows {
		if g.isRow(row.line) {
			g.sample = append(g.sample, record{resized(row.cells, len(g.names)), row.line})
		}
	}
	g.hashed, g.headers, g.ended = tally{}, tally{}, false
}

// sortHead finds the table's width, and where it starts.
func (g *grid) sortHead(records []record) *layoutOfHead {
	h := &layoutOfHead{}
	measured := records
	if g.in.tidies() && g.in.options.Header != WithoutHeader {
		if lines := g.preamble(records); lines > 0 {
			h.titles, records = slices.Clone(records[:lines]), records[lines:]
			h.titles = slices.DeleteFunc(h.titles, func(r record) bool { return strings.HasPrefix(r.cell(0), "#") })
			measured = records
		}
		if header, found := g.qiimeHeader(records); found {
			g.isQIIME, measured = true, []record{header}
			records = slices.DeleteFunc(slices.Clone(records), func(r record) bool { return r.line.Number < header.line.Number })
		}
	}
	h.measure(measured)
	for _, r := range records {
		filled, reach := r.filled()
		switch {
		case strings.EqualFold(r.cell(0), "#q2:types"), g.isQIIME && r.cell(0) == "#sk:types":
			g.types = slices.Clone(r.cells)
		case r.cell(0) == "#q2:missing":
			g.missingSchemes = slices.Clone(r.cells)
		case g.isComment(r.line.Text, h.width):
			if len(h.rows) == 0 {
				h.comments = append(h.comments, r)
			}
		case len(h.rows) > 0 || len(r.cells) >= h.width && reach <= h.width && (2*filled > h.used || reach == h.width) ||
			slices.Contains(g.in.options.KnownIDs, r.cell(0)) && filled == 1:
			h.rows = append(h.rows, r)
		default:
			h.titles = append(h.titles, r)
		}
	}
	if len(h.rows) == 0 {
		h.rows, h.titles = h.titles, nil
	}
	return h
}

// measure takes the width from the commonest kind of line, less its empty columns at the end.
func (h *layoutOfHead) measure(records []record) {
	lines, usual := make(map[int]int), 1
	for _, r := range records {
		if n := len(r.cells); n > 1 && !text.IsRemark(r.line.Text) {
			if lines[n]++; lines[n] > lines[usual] || lines[n] == lines[usual] && n > usual {
				usual = n
			}
		}
	}
	used := make([]bool, usual)
	h.width = 1
	for _, r := range records {
		if len(r.cells) != usual || text.IsRemark(r.line.Text) {
			continue
		}
		for column, cell := range r.cells {
			if cell != "" && !used[column] {
				used[column], h.used, h.width = true, h.used+1, max(h.width, column+1)
			}
		}
	}
}

// skipGroupNames passes over rows above the header that are as wide as it: names of groups of columns, or a comment.
func (h *layoutOfHead) skipGroupNames(rater *headerRater) {
	const mostRows = 5
	for range mostRows {
		if len(h.rows) < 3 {
			return
		}
		upper, lower := h.rows[0], h.rows[1]
		if rater.rate(lower.cells, h.rows[2:]) < surelyHeader {
			return
		}
		gain := distinctNames(lower.cells[1:]) - distinctNames(upper.cells[1:])
		if upper.line.Text[0] == '#' && lower.line.Text[0] != '#' && !isIDName(upper.cells[0]) {
			gain++
		}
		if gain <= 0 {
			return
		}
		h.titles, h.rows = append(h.titles, upper), h.rows[1:]
	}
}

func distinctNames(cells []string) int {
	seen := make(map[string]struct{}, len(cells))
	for _, cell := range cells {
		if cell != "" {
			seen[cell] = struct{}{}
		}
	}
	return len(seen)
}

// takeShortHeader finds the header that R writes, which has no cell above the row names.
func (h *layoutOfHead) takeShortHeader(below headerRating) (record, bool) {
	if len(h.titles) == 0 {
		return record{}, false
	}
	last := h.titles[len(h.titles)-1]
	filled, reach := last.filled()
	// Above two columns, a short header looks just like a title.
	if filled != h.width-1 || reach != filled || h.width == 2 && below > notHeader && last.line.Text[0] != '"' {
		return record{}, false
	}
	// A header that starts with "sample" has lost a name, unless the rows start with numbers and then ids.
	first := h.rows[0]
	_, isNumber := parseEitherMark(first.cell(1))
	numbered := withoutDigits(first.cell(0)) == "" && (!isNumber || !hasFraction(first.cell(1)))
	if h.width > 2 && isIDName(last.cells[0]) && !numbered {
		return record{}, false
	}
	h.titles = h.titles[:len(h.titles)-1]
	return record{slices.Concat([]string{""}, last.cells), last.line}, true
}

// commentedHeader finds a header written as a comment, such as "# id,a,b".
func (g *grid) commentedHeader(h *layoutOfHead, rater *headerRater, below headerRating) (record, bool) {
	for _, comment := range slices.Backward(h.comments) {
		filled, reach := comment.filled()
		if reach == h.width+1 && comment.cells[0] == "#" {
			comment.cells, filled = comment.cells[1:], filled-1
		} else if reach != h.width {
			continue
		}
		// Any sentence of the right length would do as a header, so it must be named as one or be the only candidate.
		// No sentence has tabs between its words, as HUMAnN's "# Pathway" line has.
		named := isIDName(comment.cells[0]) || g.in.tidies() && rater.allNumbers(h.rows[len(h.rows)-1].cells[1:]) &&
			(g.sep == text.Tab || g.sep != text.Spaces && h.width > 4)
		if filled == h.width && (named || below == notHeader) && rater.rate(comment.cells, h.rows) > below {
			if !named && !g.mayBePLINKTitle(comment, h.rows) {
				g.in.notef("the comment on line %d was taken for the header: %s", comment.line.Number, naming.Quote(comment.line.Text))
			}
			return comment, true
		}
	}
	return record{}, false
}

// decide settles whether the first row is the header.
func (g *grid) decide(h *layoutOfHead, rating headerRating, unclear ifUnclear) (bool, error) {
	first := h.rows[0].line
	if choice := g.in.options.Header; choice != DetectHeader {
		return choice == WithHeader, nil
	}
	for _, title := range h.titles {
		// What looks like a title is more likely a header of the wrong width.
		if filled, _ := title.filled(); filled > 1 && rating < maybeHeader && (g.sep != text.Spaces || 2*filled > h.width) {
			return false, g.in.lineErrorf(title.line.Number, "the header has %s, but line %d has %d; "+
				"if this line is only a title, start it with # or give --header no", naming.Counted(filled, "name"), first.Number, h.width)
		}
	}
	switch {
	case rating == maybeHeader && unclear == askIfUnclear:
		return false, g.in.lineErrorf(first.Number, "cannot tell whether this line names the columns or holds data: %s; "+
			"give --header yes or --header no", naming.Quote(first.Text))
	case rating == maybeHeader && unclear == headerIfUnclear:
		g.in.notef("line %d was taken for a header: %s; if it is data, give --header no", first.Number, naming.Quote(first.Text))
		return true, nil
	}
	return rating > maybeHeader, nil
}

func (g *grid) noteNoHeader() {
	if g.header == 0 && g.in.options.Header == DetectHeader {
		g.in.notef("the first line was read as data; if it names the columns, give --header yes")
	}
}

// unshifted repairs R's short header after a spreadsheet has padded it on the wrong side.
func (g *grid) unshifted(names []string, rows []record) []string {
	last := len(names) - 1
	if last == 0 || names[last] != "" || slices.Index(names, "") < last || isIDName(names[0]) || names[0][0] == '#' {
		return names
	}
	filled := 0
	for _, row := range rows {
		if row.cell(last) != "" {
			filled++
		}
	}
	if 2*filled <= len(rows) {
		return names
	}
	g.in.notef("the header has no name above the last column, so its names were moved one to the right, as R means them")
	return slices.Concat([]string{""}, names[:last])
}
