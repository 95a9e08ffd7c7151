package loaders

import (
	"cmp"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/base/heading"
	"biview/internal/base/naming"
)

// preamble counts the records above a header that describe its columns, as in cBioPortal's clinical files:
// lines that start with # or include a line of types, and then a line that starts by naming the ids.
func (g *grid) preamble(records []record) int {
	const mostLines = 10
	types, hashed := -1, true
	for i, r := range records[:min(len(records), mostLines)] {
		if first := r.cell(0); !strings.HasPrefix(first, "#") && i > 0 && isIDName(first) && (types >= 0 || hashed && i > 1) {
			if types >= 0 {
				g.types = categoricalIfString(records[types].cells)
			}
			return i
		}
		if hashed = hashed && strings.HasPrefix(r.cell(0), "#"); isTypesLine(r) {
			types = i
		}
	}
	return 0
}

func isTypesLine(r record) bool {
	filled, reach := r.filled()
	return filled > 1 && !slices.ContainsFunc(r.cells[:reach], func(cell string) bool {
		return !slices.Contains([]string{"STRING", "NUMBER", "BOOLEAN"}, strings.TrimPrefix(cell, "#"))
	})
}

func categoricalIfString(types []string) []string {
	kinds := make([]string, len(types))
	for i, kind := range types {
		if strings.HasSuffix(kind, "STRING") {
			kinds[i] = "categorical"
		}
	}
	return kinds
}

// skipIndentedLines passes over lines above the header that start where the samples' columns do, as MS-DIAL's and Progenesis's.
func (h *layoutOfHead) skipIndentedLines(rater *headerRater) {
	const mostLines = 20
	first := slices.IndexFunc(h.rows, func(r record) bool { return r.cell(0) != "" || r.cell(1) != "" })
	if first < 1 || first > mostLines || first+1 >= len(h.rows) || rater.rate(h.rows[first].cells, h.rows[first+1:]) < surelyHeader {
		return
	}
	names := distinctNames(h.rows[first].cells)
	if slices.ContainsFunc(h.rows[:first], func(r record) bool { return distinctNames(r.cells) >= names }) {
		return
	}
	h.titles, h.rows = append(h.titles, h.rows[:first]...), h.rows[first:]
}

// takeLinesAbove keeps the titles that run along the header, and leaves those that it has no use for in h.
func (g *grid) takeLinesAbove(h *layoutOfHead) {
	for _, title := range h.titles {
		if _, reach := title.filled(); reach > 1 && reach <= len(g.names) {
			g.above = append(g.above, record{resized(slices.Clone(title.cells), len(g.names)), title.line})
		}
	}
	joined := g.joinHeaderLines()
	h.titles = slices.DeleteFunc(h.titles, func(title record) bool {
		label := slices.IndexFunc(title.cells, func(cell string) bool { return cell != "" })
		filled, reach := title.filled()
		// A label stands over the last column that describes the features, and a value over each sample.
		isLabelled := label > 1 && reach <= len(g.names) && filled > 2 && title.cells[label+1] != "" && len(g.sample) > 0 &&
			(g.profile(label).numbers == 0 || heading.Of(g.names[label]) != heading.Unknown)
		if isLabelled {
			line := title.line.Number
			g.labelled = append(g.labelled, engine.Field{Name: g.in.keep(title.cells[label], line), Values: g.in.keepAll(resized(title.cells, len(g.names)), line)})
			g.in.notef("line %d describes the columns, so it was kept as an annotation of them", line)
		}
		return isLabelled || title.line.Number == joined
	})
}

// joinHeaderLines completes a header whose names repeat or leave gaps, because a line above or below it holds
// the other half of each, as with a sample over its "area" and "height". It returns that line's number, or 0.
func (g *grid) joinHeaderLines() int {
	others := slices.Clone(g.above)
	slices.Reverse(others)
	if len(g.sample) > 1 && !slices.ContainsFunc(g.sample[0].cells[1:], func(cell string) bool { return g.numbers.kind(cell) == numberCell }) {
		others = append(others, g.sample[0])
	}
	if g.header == 0 || len(others) == 0 {
		return 0
	}
	own, partial := filledRightwards(g.names), g.partlyNamed()
	for _, other := range others {
		names, halves := slices.Clone(g.names), filledRightwards(g.in.keepAll(other.cells, other.line.Number))
		for _, column := range partial {
			upper, lower := halves[column], own[column]
			if other.line.Number > g.header {
				upper, lower = lower, upper
			}
			names[column] = strings.TrimSpace(upper + " " + lower)
		}
		if len(partial) == 0 || distinctNames(naming.Pick(names, partial)) < len(partial) {
			continue
		}
		if other.line.Number > g.header {
			g.sample = g.sample[1:]
		}
		for column, name := range names {
			g.names[column] = cmp.Or(name, g.in.keep(other.cells[column], other.line.Number))
		}
		g.in.notef("lines %d and %d were joined as the header, with names such as %s",
			min(g.header, other.line.Number), max(g.header, other.line.Number), naming.Quote(names[partial[0]]))
		return other.line.Number
	}
	return 0
}

// partlyNamed lists the columns of numbers that share their name, or its merged cell, with another. They must be most of them.
func (g *grid) partlyNamed() []int {
	names, uses := filledRightwards(g.names), make(map[string]int)
	var numeric []int
	for column := 1; column < len(names); column++ {
		if p := g.profile(column); p.numbers > 0 && p.words <= p.numbers && heading.Of(g.names[column]) < heading.Property {
			uses[names[column]]++
			numeric = append(numeric, column)
		}
	}
	all := len(numeric)
	if numeric = slices.DeleteFunc(numeric, func(column int) bool { return uses[names[column]] == 1 }); len(numeric) < 4 || 2*len(numeric) < all {
		return nil
	}
	return numeric
}

// filledRightwards repeats each cell but the first into the empty ones after it, as a merged cell covers them.
func filledRightwards(cells []string) []string {
	filled := slices.Clone(cells)
	for i := 2; i < len(filled); i++ {
		filled[i] = cmp.Or(filled[i], filled[i-1])
	}
	return filled
}

// qiimeHeader returns the header of a file whose first name is one that only QIIME's metadata has.
// That header gives the width, since any row may stop short.
func (g *grid) qiimeHeader(records []record) (record, bool) {
	for _, r := range records {
		if name := strings.ToLower(r.cell(0)); slices.Contains([]string{"sample-id", "feature-id", "#sampleid", "#sample id"}, name) {
			return r, len(r.cells) > 1
		} else if !strings.HasPrefix(name, "#") {
			next := slices.IndexFunc(records, func(other record) bool { return isQIIMEDirective(other.cell(0)) })
			return r, next > 0 && isIDName(name) && len(r.cells) > 1
		}
	}
	return record{}, false
}

func isQIIMEDirective(cell string) bool {
	return strings.HasPrefix(cell, "#q2:") || strings.HasPrefix(cell, "#sk:")
}
