package loaders

import (
	"cmp"
	"slices"
	"strings"

	"biview/engine"
	"biview/loaders/internal/text"
)

const geoTableStart, geoTableEnd = "!series_matrix_table_begin", "!series_matrix_table_end"

// parseSeriesMatrix reads a GEO series matrix: lines about the series and its samples, then the table between two marks.
func parseSeriesMatrix(in *input) (*engine.Table, error) {
	var about []text.Line
	for !in.startsWith(geoTableStart) {
		isAboutSamples := in.startsWith("!Sample_")
		line, ok := in.next()
		if !ok {
			return nil, in.lineErrorf(in.scanner.Number(), "the file ends before %s, so it is truncated", geoTableStart)
		}
		if isAboutSamples {
			if err := in.budget.spend(int64(len(line.Text)) * 2 * stringCost); err != nil {
				return nil, in.errorf("%w", err)
			}
			about = append(about, line)
		}
	}
	in.next()
	if head := in.head(); len(head) == 2 && strings.Contains(head[1].Text, geoTableEnd) {
		return nil, in.lineErrorf(head[1].Number, "the table is empty; GEO keeps the values of sequencing studies in the series' supplementary files")
	}
	g, err := fixedGrid(in, geoTableEnd)
	if err != nil {
		return nil, err
	}
	p := g.presetPlan(0, 1, engine.InColumns, nil)
	if p.about, err = g.sampleFields(about); err != nil {
		return nil, err
	}
	t, err := p.read()
	if err == nil && !g.ended {
		err = in.lineErrorf(in.scanner.Number(), "the file ends before %s, so it is truncated", geoTableEnd)
	}
	return t, err
}

// geoKey names a field. A characteristic belongs to a channel, "_ch1" or "_ch2", which other lines have in their names.
type geoKey struct{ name, channel string }

// sampleFields makes annotations of the lines about the samples. Each characteristic,
// written "name: value", gets a field of its own, since samples need not list them in the same order.
func (g *grid) sampleFields(lines []text.Line) ([]engine.Field, error) {
	var keys []geoKey
	values := make(map[geoKey][]string)
	for _, line := range lines {
		cells, err := g.split(line, 1, nil)
		if err != nil {
			return nil, err
		}
		cells = g.in.keepAll(resized(cells, len(g.names)), line.Number)
		label := cells[0][min(len(cells[0]), len("!Sample_")):]
		channel, isCharacteristic := strings.CutPrefix(label, "characteristics")
		for column := 1; column < len(cells); column++ {
			key, value := geoKey{name: label}, cells[column]
			if name, rest, found := strings.Cut(value, ":"); found && isCharacteristic {
				key, value = geoKey{strings.TrimSpace(name), channel}, strings.TrimSpace(rest)
			}
			if values[key] == nil {
				if err := g.in.budget.spend(int64(len(cells)) * 2 * stringCost); err != nil {
					return nil, g.in.errorf("%w", err)
				}
				keys, values[key] = append(keys, key), make([]string, len(cells))
			}
			values[key][column] = cmp.Or(values[key][column], value)
		}
	}
	return varyingFields(keys, values), nil
}

// varyingFields leaves out the fields that never vary, such as those of a common
// reference. A name that is still in two channels then ends in its channel.
func varyingFields(keys []geoKey, values map[geoKey][]string) []engine.Field {
	keys = slices.DeleteFunc(keys, func(key geoKey) bool {
		return !slices.ContainsFunc(values[key][1:], func(value string) bool { return value != values[key][1] })
	})
	uses := make(map[string]int)
	for _, key := range keys {
		uses[key.name]++
	}
	fields := make([]engine.Field, len(keys))
	for i, key := range keys {
		if fields[i] = (engine.Field{Name: key.name, Values: values[key]}); uses[key.name] > 1 {
			fields[i].Name += key.channel
		}
	}
	return fields
}
