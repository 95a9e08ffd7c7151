package loaders

import (
	"cmp"
	"context"
	"math"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/source"
)

// edgeCost allows for the copy made in sorting, and for the slice's spare room.
const edgeCost = 40

// ReadNetwork reads a bipartite network from an edge list with optional weights,
// an incidence table, or Matrix Market. X is the first column, or the rows.
//
// A repeated edge counts once if there are no weights; otherwise its weights
// are added. A zero or missing weight is no edge, but its nodes are kept, as is
// a name that stands alone on its line.
func ReadNetwork(ctx context.Context, path string, o Options) (*engine.Network, error) {
	n, notices, err := read(ctx, path, o, parseNetwork)
	if err != nil {
		return nil, err
	}
	n.Notices = notices
	return n, nil
}

// networkBuilder gathers edges in any order.
type networkBuilder struct {
	engine.Network
	in       *input
	weighted bool
	// unknown counts the edges whose weight is missing, and lines those of an edge list, with their repeats.
	unknown, lines int
}

func parseNetwork(in *input) (*engine.Network, error) {
	b := &networkBuilder{in: in, weighted: true}
	var err error
	if in.source.Format != source.JSON && in.startsWith(marketBanner) {
		err = b.addMarket()
	} else {
		err = readEitherLayout(in, b.addTable, b.addEdgeList)
	}
	if err != nil {
		return nil, err
	}
	b.sort()
	if err := b.merge(); err != nil {
		return nil, err
	}
	if b.lines > 0 && slices.ContainsFunc(slices.Concat(b.X, b.Y), isTotal) {
		b.dropTotalNodes()
	}
	if len(b.Edges) == 0 {
		return nil, in.errorf("the network has no edges")
	}
	b.report()
	return &b.Network, nil
}

func (b *networkBuilder) add(x, y int, weight float64) error {
	switch {
	case math.IsNaN(weight):
		b.unknown++
	case weight != 0:
		if len(b.Edges) == cap(b.Edges) {
			// append would grow a long slice by only a quarter.
			b.Edges = slices.Grow(b.Edges, len(b.Edges))
		}
		b.Edges = append(b.Edges, engine.Edge{X: int32(x), Y: int32(y), Weight: weight})
		if err := b.in.budget.spend(edgeCost); err != nil {
			return b.in.errorf("%w", err)
		}
	}
	return nil
}

func (b *networkBuilder) addTable(t *engine.Table) error {
	b.X, b.Y = t.Rows, t.Columns
	for i, weight := range t.Values {
		if err := b.add(i/len(b.Y), i%len(b.Y), weight); err != nil {
			return err
		}
	}
	return nil
}

func (b *networkBuilder) addMarket() error {
	m, err := openMarket(b.in)
	if err != nil {
		return err
	}
	b.X, b.Y, b.weighted = keepApart(b.in, m.names(0, countingName)), keepApart(b.in, m.names(1, countingName)), !m.pattern
	return m.eachEntry(func(row, column int, weight float64, line int) error {
		if math.IsInf(weight, 0) {
			return b.in.lineErrorf(line, "the weight is infinite")
		}
		return b.add(row, column, weight)
	})
}

func (b *networkBuilder) addEdgeList(g *grid) error {
	p, err := g.planLong(true)
	if err != nil {
		return err
	}
	b.weighted = p.value != noColumn
	sides := p.newLevels()
	var lone, totals tally
	err = g.eachRow(1, func(cells []string, width, line int) error {
		if isTotalLine(cells[p.ways[0]], cells[p.ways[1]]) {
			totals.add(line)
			return nil
		}
		weight, err := p.number(cells, line)
		if err != nil {
			return err
		}
		ends := make([]int, 0, 2)
		for side, column := range p.ways {
			node, err := sides[side].find(cells[column], line)
			if err != nil {
				return err
			}
			if node != noLevel {
				ends = append(ends, int(node))
			}
		}
		switch {
		case len(ends) == 2 && width <= p.value, len(ends) < 2 && width < len(cells) && b.in.endsAbruptly(line):
			return g.raggedError(line, width)
		case len(ends) == 2:
			b.lines++
			return b.add(ends[0], ends[1], weight)
		case b.weighted && math.Abs(weight) > 0:
			return b.in.lineErrorf(line, "there is a weight, %s, but not two names to join", naming.Quote(cells[p.value]))
		}
		lone.add(line)
		return nil
	})
	totals.note(b.in, "skipped %s of totals", "line")
	lone.note(b.in, "read %s with one name as a node without an edge", "line")
	b.X, b.Y = sides[0].finish().Levels, sides[1].finish().Levels
	return err
}

// sort orders the edges by X and then Y, and keeps repeats in the file's order so that their sum is always the same.
func (b *networkBuilder) sort() {
	if slices.IsSortedFunc(b.Edges, func(p, q engine.Edge) int { return cmp.Or(cmp.Compare(p.X, q.X), cmp.Compare(p.Y, q.Y)) }) {
		return
	}
	byY := make([]engine.Edge, len(b.Edges))
	countingSort(byY, b.Edges, len(b.Y), func(e engine.Edge) int32 { return e.Y })
	countingSort(b.Edges, byY, len(b.X), func(e engine.Edge) int32 { return e.X })
}

func countingSort(to, from []engine.Edge, nodes int, key func(engine.Edge) int32) {
	next := make([]int, nodes+1)
	for _, e := range from {
		next[key(e)+1]++
	}
	for node := range nodes {
		next[node+1] += next[node]
	}
	for _, e := range from {
		to[next[key(e)]] = e
		next[key(e)]++
	}
}

func (b *networkBuilder) merge() error {
	merged, example := b.Edges[:0], ""
	for _, e := range b.Edges {
		last := len(merged) - 1
		if last < 0 || merged[last].X != e.X || merged[last].Y != e.Y {
			merged = append(merged, e)
			continue
		}
		if example == "" {
			example = naming.Quote(b.X[e.X]) + " to " + naming.Quote(b.Y[e.Y])
		}
		if b.weighted {
			if merged[last].Weight += e.Weight; math.IsInf(merged[last].Weight, 0) {
				return b.in.errorf("the weights from %s to %s add up to infinity", naming.Quote(b.X[e.X]), naming.Quote(b.Y[e.Y]))
			}
		}
	}
	if repeats := len(b.Edges) - len(merged); repeats > 0 && b.weighted {
		b.in.notef("added the weights of %s to the first of each, such as %s", naming.Counted(repeats, "repeated edge"), example)
	} else if repeats > 0 {
		b.in.notef("left out %s, such as %s; to count repeats, give a column of weights", naming.Counted(repeats, "repeated edge"), example)
	}
	b.Edges = slices.DeleteFunc(merged, func(e engine.Edge) bool { return e.Weight == 0 })
	return nil
}

func (b *networkBuilder) report() {
	if b.unknown > 0 {
		b.in.notef("took %s for no edge", naming.Counted(b.unknown, "missing weight"))
	}
	inX := make(map[string]bool, len(b.X))
	for _, name := range b.X {
		inX[name] = true
	}
	// Nodes that are only numbered are expected to share their numbers.
	shared := slices.DeleteFunc(slices.Clone(b.Y), func(name string) bool { return !inX[name] || withoutDigits(name) == "" })
	if len(shared) > 0 {
		b.in.notef("found %s on both sides, where each stands for two different nodes: %s", naming.Counted(len(shared), "name"), naming.Examples(shared))
	}
}
