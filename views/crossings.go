package views

import (
	"cmp"
	"math"
	"slices"
)

// reduceCrossings orders the nodes of both sides so that few links cross. It starts
// from a breadth-first order (Cuthill and McKee 1969), then moves each node to
// the mean place of its partners (Sugiyama, Tagawa and Toda 1981). Node 0 of X
// ends up in the upper half. With fans, the nodes of Y finally gather by their
// strongest link alone, which suits a crowded picture.
func reduceCrossings(nodes [2]int, links []link, fans bool) (order [2][]int) {
	var incident [2][][]link
	for side := range incident {
		incident[side] = make([][]link, nodes[side])
		for _, l := range links {
			incident[side][l.ends[side]] = append(incident[side][l.ends[side]], l)
		}
	}
	if nodes[sideX] == 0 {
		return [2][]int{nil, orderOrIdentity(nil, nodes[sideY])}
	}
	order = breadthFirst(incident, 0)
	order = breadthFirst(incident, order[sideX][nodes[sideX]-1])
	if slices.Index(order[sideX], 0) > nodes[sideX]/2 {
		slices.Reverse(order[sideX])
	}
	const sweeps = 9
	for sweep := range sweeps {
		side := (sideY + sweep) % 2
		sortByPartners(order[side], incident[side], 1-side, places(order[1-side], nodes[1-side]))
	}
	if fans {
		for node, links := range incident[sideY] {
			incident[sideY][node] = links[:min(1, len(links))]
		}
		sortByPartners(order[sideY], incident[sideY], sideX, places(order[sideX], nodes[sideX]))
	}
	return order
}

// breadthFirst visits every node, starting from one of X.
func breadthFirst(incident [2][][]link, start int) (order [2][]int) {
	visited := [2][]bool{make([]bool, len(incident[sideX])), make([]bool, len(incident[sideY]))}
	type stop struct{ side, node int }
	explore := func(first stop) {
		for queue := []stop{first}; len(queue) > 0; queue = queue[1:] {
			at := queue[0]
			if visited[at.side][at.node] {
				continue
			}
			visited[at.side][at.node] = true
			order[at.side] = append(order[at.side], at.node)
			for _, l := range incident[at.side][at.node] {
				queue = append(queue, stop{1 - at.side, l.ends[1-at.side]})
			}
		}
	}
	explore(stop{sideX, start})
	for side := range incident {
		for node := range incident[side] {
			explore(stop{side, node})
		}
	}
	return order
}

// sortByPartners breaks ties by sign and then by number, so that a fan of links
// falls into one band of each colour.
func sortByPartners(order []int, incident [][]link, other int, place []int) {
	centre, negative := make([]float64, len(order)), make([]int, len(order))
	for node, links := range incident {
		if len(links) == 0 {
			centre[node] = math.Inf(1)
			continue
		}
		// Strong links pull far harder, so that they stay short and the weak ones do the crossing.
		total := 0.0
		for _, l := range links {
			pull := math.Pow(l.weight, 4) + 1e-9
			centre[node], total = centre[node]+pull*float64(place[l.ends[other]]-place[links[0].ends[other]]), total+pull
		}
		centre[node] = centre[node]/total + float64(place[links[0].ends[other]])
		if links[0].weight < 0 {
			negative[node] = 1
		}
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(centre[a], centre[b]), negative[a]-negative[b], a-b)
	})
}
