package output

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"

	"biview/engine"
)

// cyjsNodeBytes is the usual size of a node, without its names.
const cyjsNodeBytes = 150

// writeCYJS writes Cytoscape's JSON, whose positions Cytoscape keeps. GraphML
// it always lays out afresh, leaving the coordinates as columns.
func writeCYJS(w io.Writer, d *drawing) error {
	about, err := json.Marshal(map[string]string{"name": d.name, "provenance": d.provenance.line()})
	if err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, chunk)
	_, _ = out.WriteString(`{"data":` + string(about) + `,"elements":{"edges":[`) // bufio keeps an error for the next call.
	if err := d.writeEdges(out, appendCYJSEdge); err != nil {
		return err
	}
	_, _ = out.WriteString(`],"nodes":[`)
	for i, node := range d.nodes() {
		text, err := cyjsNode(i, node)
		if err != nil {
			return err
		} else if i > 0 {
			_ = out.WriteByte(',')
		}
		if _, err := out.Write(text); err != nil {
			return err
		}
	}
	_, _ = out.WriteString("]}}\n")
	return out.Flush()
}

func cyjsNode(number int, cells []Cell) ([]byte, error) {
	data := map[string]any{"id": "n" + strconv.Itoa(number)}
	for i, field := range nodeFields {
		if data[field] = cells[i].number; cells[i].kind == textCell {
			data[field] = plain(cells[i].text)
		}
	}
	x, y := slices.Index(nodeFields, "x"), slices.Index(nodeFields, "y")
	return json.Marshal(map[string]map[string]any{"data": data, "position": {"x": cells[x].number, "y": cells[y].number}})
}

// appendCYJSEdge writes the edgeFields and the ends, in order of name.
func appendCYJSEdge(text []byte, number int, e engine.Edge) []byte {
	if number > 0 {
		text = append(text, ',')
	}
	var room [32]byte
	value := appendEdgeValue(room[:0], e.Weight, appendJSONNumber)
	if math.IsNaN(e.Weight) || math.IsInf(e.Weight, 0) {
		value = []byte("null")
	}
	text = append(append(text, `{"data":{"color":"`...), edgeColor(e)...)
	text = strconv.AppendInt(append(text, `","id":"e`...), int64(number), 10)
	text = strconv.AppendInt(append(text, `","source":"n`...), int64(e.X), 10)
	text = strconv.AppendInt(append(text, `","target":"n`...), int64(e.Y), 10)
	text = append(append(text, `","value":`...), value...)
	return append(append(append(text, `,"weight":`...), bytes.TrimPrefix(value, []byte{'-'})...), "}}"...)
}
