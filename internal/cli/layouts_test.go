package cli

import (
	"encoding/json"
	"math"
	"path/filepath"
	"strings"
	"testing"
)

// Each folder of testdata/layouts is one made-up study as some tool would save it: 40 samples,
// 8 features of X, 6 of Y, and one true pair, G1 with M1.
func TestEachLayoutGivesTheOneTruePair(t *testing.T) {
	for _, c := range []struct {
		folder, flags string
		samples       int
		// r is the pair's correlation, if it is known, and says is part of the notes.
		r    float64
		says string
	}{
		{"gene-id-column", "", 40, 0.907, `"Entrez_Gene_Id"`},
		{"mz-and-rt-columns", "", 40, 0.907, `"row m/z", "row retention time"`},
		{"total-first", "", 40, 0.907, `"Total"`},
		{"label-row", "", 40, 0.907, `"Label"`},
		{"htseq-counters", "", 40, 0.945, `"__no_feature"`},
		{"bracken", "", 40, 0.945, `--pick x="frac"`},
		{"humann-strata", "", 40, 0.945, "16 rows of strata"},
		{"mothur-shared", "--pick 0.03", 40, 0.945, `set aside "0.05"`},
		{"mothur-shared", "--pick x=0.05", 40, 0, `set aside "0.03"`},
		{"maxquant", "", 40, 0.907, `"REV__Q1", "CON__P2"`},
		{"long-view", "", 40, 0.907, "long table"},
		{"hapmap", "", 40, 0.939, "genotypes"},
		{"genotype-missing-code", "--na x=-1", 40, 0, "filled 10 missing values"},
		{"zero-is-missing", "--na y=0", 40, 0.696, "y.tsv: filled"},
		{"covariate-missing-words", "--covariates c.tsv", 38, 0, `"not provided"`},
		{"clinical-header", "--covariates c.tsv", 38, 0, `"[Not Available]"`},
		{"plink-no-header", "--covariates c.tsv", 40, 0.906, "family"},
	} {
		t.Run(c.folder, func(t *testing.T) {
			status, out, notes := pairsIn(t, c.folder, c.flags)
			var got struct {
				Samples int
				X       int `json:"x_features"`
				Y       int `json:"y_features"`
				Pairs   []struct {
					X, Y string
					R    float64
				}
			}
			if err := json.Unmarshal([]byte(out), &got); err != nil || status != 0 {
				t.Fatalf("exit status %d: %s", status, notes)
			}
			if got.Samples != c.samples || got.X != 8 || got.Y != 6 || len(got.Pairs) != 1 || got.Pairs[0].X != "G1" || got.Pairs[0].Y != "M1" ||
				c.r != 0 && math.Abs(math.Abs(got.Pairs[0].R)-c.r) > 0.0005 || !strings.Contains(notes, c.says) {
				t.Errorf("got %+v\n%s", got, notes)
			}
		})
	}
}

func TestALayoutThatNeedsAFlagNamesIt(t *testing.T) {
	for _, c := range []struct {
		folder, flags string
		status        int
		says          string
	}{
		{"mothur-shared", "", 1, `labels "0.03", "0.05"; choose one, as with --pick`},
		{"mothur-shared", "--pick 0.1", 1, `the labels are "0.03", "0.05"`},
		{"genotype-missing-code", "", 0, "warning: x.tsv: all values are from 0 to 2 but for -1 in 10 cells"},
		{"zero-is-missing", "--na covariates=0", 0, `warning: --na "covariates=0" has no effect`},
		{"zero-is-missing", "--sheet y=2", 0, "y.tsv: --sheet has no effect"},
		{"htseq-counters", "--keep all --pick x=a", 0, "--pick has no effect"},
		{"long-view", "--layout wide", 1, "x.tsv"},
	} {
		t.Run(c.folder, func(t *testing.T) {
			if status, _, notes := pairsIn(t, c.folder, c.flags); status != c.status || !strings.Contains(notes, c.says) {
				t.Errorf("%s: exit status %d: %s", c.flags, status, notes)
			}
		})
	}
}

func TestKeepReadsAColumnAsASample(t *testing.T) {
	for _, flags := range []string{"--keep all", "--keep Entrez_Gene_Id"} {
		t.Run(flags, func(t *testing.T) {
			if _, out, notes := pairsIn(t, "gene-id-column", flags); !strings.Contains(out, `"samples":41,`) {
				t.Errorf("got %s%s", out, notes)
			}
		})
	}
}

func pairsIn(t *testing.T, folder, flags string) (status int, out, notes string) {
	t.Helper()
	t.Chdir(filepath.Join("testdata", "layouts", folder))
	var stdout, stderr strings.Builder
	status = Run(t.Context(), strings.Fields("pairs x.tsv y.tsv --json "+flags), &stdout, &stderr)
	return status, stdout.String(), stderr.String()
}
