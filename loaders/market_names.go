package loaders

import (
	"path/filepath"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/text"
)

// marketNames are the names of a Matrix Market file's rows or columns.
type marketNames struct {
	names  []string
	fields []engine.Field
	// counts is set for Cell Ranger's files, whose columns are samples.
	counts bool
}

// nameSuffixes take the place of .mtx in the files that name its rows, and its columns.
var nameSuffixes = [2][]string{
	{".rownames", ".rownames.txt", ".rows", ".rows.txt", "_rows.txt", ".mtx_rows"},
	{".colnames", ".colnames.txt", ".cols", ".cols.txt", "_cols.txt", ".mtx_cols"},
}

// findMarketNames looks beside a Matrix Market file for the names of its rows
// (side 0) or columns (side 1). Their names are nil if there is no such file.
func findMarketNames(in *input, side, count int) (marketNames, error) {
	stem := withoutExtension(in.path)
	var paths []string
	for _, suffix := range nameSuffixes[side] {
		paths = append(paths, stem+suffix)
	}
	path := firstExisting(paths...)
	// Cell Ranger's matrix.mtx, to whose names GEO adds a prefix.
	prefix, counts := strings.CutSuffix(stem, "matrix")
	if !counts {
		prefix = filepath.Dir(stem) + string(filepath.Separator)
	}
	if counts = path == ""; counts {
		path = [2]string{firstExisting(prefix+"features.tsv", prefix+"genes.tsv"), firstExisting(prefix + "barcodes.tsv")}[side]
	}
	if path == "" {
		return marketNames{}, nil
	}
	found, err := readCompanion(in, path, func(list *input) (marketNames, error) { return parseMarketNames(list, counts && side == 0) })
	if err == nil && len(found.names) != count {
		err = in.errorf("the matrix has %s, but %s has %s", naming.Counted(count, [2]string{"row", "column"}[side]), path, naming.Counted(len(found.names), "name"))
	}
	found.counts = counts
	in.fillNames(found.names, [2]string{"row", "column"}[side])
	return found, err
}

// parseMarketNames reads a name from each line. Cell Ranger lists a feature's id, then its name and its type.
func parseMarketNames(in *input, features bool) (marketNames, error) {
	width := 1
	if features {
		width = min(3, text.Tab.Count(in.peek().Text))
	}
	m, err := readMatrix(in, rowFormat{texts: width, isRow: func(text.Line) bool { return true }, parse: func(line text.Line, into *row) error {
		cells, err := text.Tab.Split(line.Text, nil)
		if err != nil || len(cells) < width {
			return in.lineErrorf(line.Number, "%s does not have the first line's cells; the file is ragged or truncated", naming.Quote(line.Text))
		}
		copy(into.texts, in.keepAll(cells[:width], line.Number))
		return nil
	}})
	if err != nil {
		return marketNames{}, err
	}
	if width == 1 {
		return marketNames{names: m.texts[0]}, nil
	}
	found := marketNames{names: m.texts[1], fields: []engine.Field{{Name: "id", Values: m.texts[0], Categorical: true}}}
	if width == 3 {
		found.fields = append(found.fields, engine.Field{Name: "type", Values: m.texts[2], Categorical: true})
	}
	return found, nil
}
