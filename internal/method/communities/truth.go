package communities

import (
	"fmt"

	"biview/engine"
	"biview/internal/method"
	"biview/internal/study"
	"biview/sample"
)

// Truth is what was planted in a simulated network. It is the file truth.json.
type Truth struct {
	Format int `json:"format"`
	// X and Y give each node's group. The patterns merge groups that have the same co-communities.
	X        map[string]int32 `json:"x"`
	Y        map[string]int32 `json:"y"`
	XPattern map[string]int32 `json:"x_pattern"`
	YPattern map[string]int32 `json:"y_pattern"`
	Blocks   [][2]int         `json:"blocks"`
}

// TruthOf names what a simulation planted.
func TruthOf(p *sample.PlantedNetwork) Truth {
	x, y := p.Network.X, p.Network.Y
	return Truth{method.TruthFormat, groupsByName(x, p.XGroup), groupsByName(y, p.YGroup), groupsByName(x, p.XPattern), groupsByName(y, p.YPattern), p.Blocks}
}

// groupsByName pairs each name with its group.
func groupsByName(names []string, groups []int32) map[string]int32 {
	byName := make(map[string]int32, len(names))
	for i, name := range names {
		byName[name] = groups[i]
	}
	return byName
}

// Score compares co-communities with the truth.
type Score struct {
	// XNMI and YNMI are the normalised mutual information of the groups with the planted patterns.
	XNMI float64 `json:"x_nmi"`
	YNMI float64 `json:"y_nmi"`
	// Found counts those of the Planted co-communities that have most of their edges in significant blocks.
	Planted int `json:"planted"`
	Found   int `json:"found"`
}

// Simulator implements [method.Truth].
func (Truth) Simulator() string { return "network" }

// Complete implements [method.Truth].
func (t Truth) Complete() bool { return t.Format == method.TruthFormat && t.XPattern != nil }

func matchTruth(truth Truth, path string, in *study.Inputs) (_ func(*Grouping) error, err error) {
	lookUp := func(names []string, byName map[string]int32) []int32 {
		groups := make([]int32, len(names))
		for i, name := range names {
			if groups[i] = byName[name]; groups[i] == 0 {
				err = fmt.Errorf("%s does not know the node %q; give the simulation's own network", path, name)
			}
		}
		return groups
	}
	planted := &sample.PlantedNetwork{
		XGroup: lookUp(in.X.Names, truth.X), XPattern: lookUp(in.X.Names, truth.XPattern),
		YGroup: lookUp(in.Y.Names, truth.Y), YPattern: lookUp(in.Y.Names, truth.YPattern), Blocks: truth.Blocks,
	}
	return func(c *Grouping) error {
		planted.Network = &engine.Network{Edges: c.Edges}
		c.score = &Score{
			XNMI: sample.NMI(planted.XPattern, c.X.Group), YNMI: sample.NMI(planted.YPattern, c.Y.Group),
			Planted: len(planted.Blocks), Found: planted.Found(func(e engine.Edge) bool { return c.BlockOf(e).Significant }),
		}
		return nil
	}, err
}
