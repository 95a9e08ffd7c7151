package output

import (
	"context"

	"github.com/klauspost/compress/flate"

	"biview/engine"
)

// A table is sampled in runs of rows, since neighbours pack together. One of known length is not read to its end.
const (
	sampleRun    = 64
	samplePeriod = 2048
	sampleReach  = 64 * samplePeriod
)

// tableSize is a table's number of rows, and an estimate of its bytes in each format.
type tableSize struct {
	rows      int
	tsv, xlsx int64
}

func (t Table) measure(ctx context.Context) tableSize {
	var tsv, xlsx counter
	var text []byte
	packer, _ := flate.NewWriter(&xlsx, xlsxLevel) // The level is valid, and a counter takes every write.
	encoder, rows, sampled := newSheetEncoder(len(t.Columns)), 0, 0
	for row := range t.Rows {
		if rows%samplePeriod < sampleRun {
			if ctx.Err() != nil || t.Length > 0 && rows >= sampleReach {
				break
			}
			text = appendTSVRow(text[:0], row)
			tsv.bytes, sampled = tsv.bytes+int64(len(text)), sampled+1
			text = encoder.appendRow(text[:0], rows%sheetRows+2, row)
			_, _ = packer.Write(text)
		}
		rows++
	}
	_ = packer.Close()
	rows = max(rows, t.Length)
	whole := func(sample counter) int64 {
		return int64(float64(sample.bytes) * float64(rows) / float64(max(1, sampled)))
	}
	return tableSize{rows, int64(len(appendTSVRow(nil, t.header()))) + whole(tsv), whole(xlsx)}
}

func measureJSON(object any) int64 {
	var size counter
	fields := fieldsWithList(object)
	if fields == nil {
		_ = WriteJSON(&size, object) // The writing will report a failure.
	}
	for _, field := range fields {
		if list, isList := field.value.(streamed); isList {
			size.bytes += list.jsonSize()
		} else {
			_ = writeJSON(&size, field.value, indented.deeper(), nil)
		}
	}
	return size.bytes
}

func (l List[R]) jsonSize() int64 {
	encoder := newRecordEncoder(l.Columns, indented.deeper().deeper())
	var text []byte
	rows := 0
	for row := range l.Rows {
		text, _ = encoder.appendRow(append(text, ','), row)
		if rows++; rows == samplePeriod {
			break
		}
	}
	return int64(len(text)) * int64(l.Length) / int64(max(1, rows))
}

// measureGraphs estimates a file of graphs, from how it writes an edge and its bytes for a node without its names.
func (b *Bundle) measureGraphs(appendEdge func(text []byte, number int, e engine.Edge) []byte, nodeBytes int) (size int64) {
	var text []byte
	nodes, edges := 0, 0
	for _, g := range b.Graphs {
		for _, names := range [2][]string{g.X, g.Y} {
			for _, name := range names {
				size += int64(nodeBytes + 2*len(name) + len(g.Name))
			}
		}
		step := len(g.Edges)/sampleRun + 1
		for i := 0; i < len(g.Edges); i += step {
			e := g.Edges[i]
			text = appendEdge(text[:0], edges+i, engine.Edge{X: int32(nodes) + e.X, Y: int32(nodes+len(g.X)) + e.Y, Weight: e.Weight})
			size += int64(len(text) * min(step, len(g.Edges)-i))
		}
		nodes, edges = nodes+len(g.X)+len(g.Y), edges+len(g.Edges)
	}
	return size
}

func measureSets(sets []engine.FeatureSet) int64 {
	var size counter
	_ = writeGMT(&size, sets)
	return size.bytes
}
