package bimodule_test

import (
	"slices"
	"testing"

	"biview/engine"
	"biview/engine/bimodule"
)

// The groups are known biology: each must lie within a part of its own, of one bimodule.
func TestPublicGiantsComeApart(t *testing.T) {
	for _, c := range []struct {
		folder, x, y string
		least, most  int
		groups       [][]string
	}{
		{"breast-tcga", "x.csv", "y.csv", 5, 8, [][]string{{"CCNA2", "E2F1", "hsa-mir-106b"}, {"CTSK", "CXCL12", "hsa-mir-199a-1"}, {"NCF4", "hsa-mir-142", "hsa-mir-150", "hsa-mir-155"}}},
		{"yeast-brem", "x.csv", "y.csv.gz", 2, 2, [][]string{{"LEU2", "LEU1", "BAT1"}, {"STE2", "STE6", "MATALPHA1"}}},
		{"liver-toxicity", "x.csv.gz", "y.csv", 2, 2, [][]string{{"ALT.IU.L.", "AST.IU.L."}, {"ALB.g.dL."}}},
		{"nutrimouse", "x.csv", "y.csv", 3, 4, nil},
		{"kim-adenomas", "genera.tsv", "mtb.tsv", 4, 7, nil},
		{"halla-prism", "X_dataset.txt", "Y_dataset.txt", 4, 7, nil},
	} {
		t.Run(c.folder, func(t *testing.T) {
			d := reference{X: "data/" + c.folder + "/" + c.x, Y: "data/" + c.folder + "/" + c.y}.dataset(t)
			options := bimodule.Options{Alpha: 0.05, Seed: 1, PValues: engine.PermutationPValues}
			result, err := bimodule.Search(t.Context(), d, options, nil)
			check(t, err)
			for _, b := range result.Representatives() {
				parts, err := bimodule.Parts(t.Context(), d, b, options)
				check(t, err)
				if len(parts) >= c.least && len(parts) <= c.most && keptApart(d, parts, c.groups) {
					for _, p := range parts {
						t.Logf("%d.%d: %d × %d, stability %.2f", b.ID, p.ID, len(p.X), len(p.Y), p.Stability)
					}
					return
				}
			}
			t.Errorf("no bimodule has %d to %d parts that keep %v apart", c.least, c.most, c.groups)
		})
	}
}

func keptApart(d *engine.Dataset, parts []bimodule.Part, groups [][]string) bool {
	homes := map[int]bool{}
	for _, group := range groups {
		for _, p := range parts {
			members := slices.Concat(names(d.X, p.X), names(d.Y, p.Y))
			if !slices.ContainsFunc(group, func(name string) bool { return !slices.Contains(members, name) }) {
				homes[p.ID] = true
			}
		}
	}
	return len(homes) == len(groups)
}
