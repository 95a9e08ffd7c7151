package output

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"html"
	"io"
	"strconv"

	"biview/engine"
)

// graphMLTypes gives the type of each field that is not a string.
var graphMLTypes = map[string]string{
	"degree": "int", "x": "double", "y": "double", "size": "double", "value": "double", "weight": "double",
}

// graphMLNodeBytes is the usual size of a node, without its names.
const graphMLNodeBytes = 260

func writeGraphML(w io.Writer, d *drawing) error {
	out := bufio.NewWriterSize(w, chunk)
	fmt.Fprintln(out, `<?xml version="1.0" encoding="UTF-8"?>`)
	fmt.Fprintln(out, `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`)
	graphKeys := declareKeys(out, "graph", "graph_", []string{"provenance"})
	nodeKeys := declareKeys(out, "node", "", nodeFields)
	declareKeys(out, "edge", "e_", edgeFields)
	fmt.Fprintf(out, `<graph id="%s" edgedefault="undirected">%s`+"\n",
		html.EscapeString(d.name), appendData(nil, graphKeys, []Cell{Text(d.provenance.line())}))
	var data []byte
	for i, node := range d.nodes() {
		data = appendData(data[:0], nodeKeys, node)
		fmt.Fprintf(out, `<node id="n%d">%s</node>`+"\n", i, data)
	}
	if err := d.writeEdges(out, appendGraphMLEdge); err != nil {
		return err
	}
	fmt.Fprintln(out, "</graph>\n</graphml>")
	return out.Flush()
}

// appendGraphMLEdge writes the ends and the edgeFields.
func appendGraphMLEdge(text []byte, _ int, e engine.Edge) []byte {
	var room [32]byte
	value := appendEdgeValue(room[:0], e.Weight, appendNumber)
	text = strconv.AppendInt(append(text, `<edge source="n`...), int64(e.X), 10)
	text = strconv.AppendInt(append(text, `" target="n`...), int64(e.Y), 10)
	text = append(append(text, `"><data key="e_value">`...), value...)
	text = append(append(text, `</data><data key="e_weight">`...), bytes.TrimPrefix(value, []byte{'-'})...)
	return append(append(append(text, `</data><data key="e_color">`...), edgeColor(e)...), "</data></edge>\n"...)
}

// declareKeys declares the fields of one kind of element and returns their ids.
func declareKeys(out io.Writer, kind, prefix string, fields []string) []string {
	ids := make([]string, len(fields))
	for i, field := range fields {
		ids[i] = prefix + field
		fmt.Fprintf(out, `<key id="%s" for="%s" attr.name="%s" attr.type="%s"/>`+"\n",
			ids[i], kind, field, cmp.Or(graphMLTypes[field], "string"))
	}
	return ids
}

func appendData(data []byte, keys []string, cells []Cell) []byte {
	for i, cell := range cells {
		data = append(append(append(data, `<data key="`...), keys[i]...), `">`...)
		if cell.kind == textCell {
			data = append(data, html.EscapeString(plain(cell.text))...)
		} else {
			data = appendNumber(data, cell.number)
		}
		data = append(data, "</data>"...)
	}
	return data
}
