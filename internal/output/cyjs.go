package output

import (
	"encoding/json"
	"io"
	"slices"
	"strconv"
)

// cyElement is a node or an edge in Cytoscape's JSON.
type cyElement struct {
	Data     map[string]any     `json:"data"`
	Position map[string]float64 `json:"position,omitempty"`
}

func newCyElement(id string, fields []string, cells []Cell) cyElement {
	data := map[string]any{"id": id}
	for i, field := range fields {
		data[field] = cells[i].value()
	}
	return cyElement{Data: data}
}

// writeCYJS writes Cytoscape's JSON, whose positions Cytoscape keeps. GraphML
// it always lays out afresh, leaving the coordinates as columns.
func writeCYJS(w io.Writer, d drawing) error {
	nodeID := func(i int) string { return "n" + strconv.Itoa(i) }
	x, y := slices.Index(nodeFields, "x"), slices.Index(nodeFields, "y")
	nodes, edges := make([]cyElement, len(d.nodes)), make([]cyElement, len(d.edges))
	for i, node := range d.nodes {
		nodes[i] = newCyElement(nodeID(i), nodeFields, node)
		nodes[i].Position = map[string]float64{"x": node[x].number, "y": node[y].number}
	}
	for i, e := range d.edges {
		edges[i] = newCyElement("e"+strconv.Itoa(i), edgeFields, edgeCells(e))
		edges[i].Data["source"], edges[i].Data["target"] = nodeID(int(e.X)), nodeID(int(e.Y))
	}
	return json.NewEncoder(w).Encode(struct {
		Data     map[string]string      `json:"data"`
		Elements map[string][]cyElement `json:"elements"`
	}{
		map[string]string{"name": d.name, "provenance": d.provenance.line()},
		map[string][]cyElement{"nodes": nodes, "edges": edges},
	})
}
