package study

import (
	"fmt"
	"strings"
	"testing"
)

func TestPLINKChromosomeCodes(t *testing.T) {
	onChromosomes := func(prefix, chromosomes string) string {
		table := "id,chr,pos\n"
		for i, name := range strings.Fields(chromosomes) {
			table += fmt.Sprintf("%s%d,%s,100\n", prefix, i+1, name)
		}
		return table
	}
	for name, c := range map[string]struct{ x, y, want string }{
		"human":                 {"23 24 26", "chrX chrY chrM", "X Y MT"},
		"shared by X and Y":     {"25 PAR2 PAR1", "1 22 X", "X X X"},
		"the other side has XY": {"1 23 25", "1 X XY", "1 X XY"},
		"autosomes to 22":       {"1 22 23", "1 2 22", "1 22 X"},
		"coded on both sides":   {"1 22 23", "1 22 23", "1 22 23"},
		"cattle on this side":   {"1 23 29", "1 2 X", "1 23 29"},
		"cattle on the other":   {"1 23 24", "1 29 X", "1 23 24"},
		"an X of its own":       {"23 24 X", "1 2 X", "23 24 X"},
		"no sign of a human":    {"1 2 23", "1 2 3", "1 2 23"},
	} {
		t.Run(name, func(t *testing.T) {
			s := smallStudy(t, map[string]string{"xf.csv": onChromosomes("m", c.x), "yf.csv": onChromosomes("g", c.y)})
			s.Annotation.XFeatures, s.Annotation.YFeatures = "xf.csv", "yf.csv"
			in := mustLoad(t, NewLoader(Options{}), s)
			var got []string
			for _, p := range in.X.Positions {
				got = append(got, p.Chromosome)
			}
			noted := strings.Contains(strings.Join(in.Notices, "\n"), "as PLINK codes")
			if strings.Join(got, " ") != c.want || noted != (c.want != c.x) {
				t.Errorf("got %s with notices %q, want %s", got, in.Notices, c.want)
			}
		})
	}
}
