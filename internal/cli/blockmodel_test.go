package cli

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"biview/internal/dev/testenv"
	"biview/internal/method/blockmodel"
	"biview/internal/method/blockmodel/papertables"
)

func decodeRun[T any](t *testing.T, args string) (result T) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if status := Run(t.Context(), strings.Fields(args+" --json"), &stdout, &stderr); status != exitDone {
		t.Fatalf("status %d: %s", status, &stderr)
	}
	if err := json.Unmarshal(stdout.Bytes(), &result); err != nil {
		t.Fatal(err)
	}
	return result
}

func TestBlockmodelsMatchOrBeatThePapersTableOne(t *testing.T) {
	testenv.Long(t)
	direct := decodeRun[papertables.Report](t, "simulate blocks-study --tables 1 --methods direct").Tables[0].Mean
	// Fewer runs, starts and sweeps than the command's own keep this under a minute.
	mean := decodeRun[papertables.Report](t, "simulate blocks-study --tables 1 --methods vem,gibbs --runs 4 --starts 3 --burn-in 40 --draws 20").Tables[0].Mean
	t.Log(direct, mean)
	if direct["direct"] < 0.92 || mean["vem"] < mean[papertables.PaperVEM] || mean["gibbs"] < mean[papertables.PaperMCMC] {
		t.Error("want direct at 0.92, and vem and gibbs at the paper's own")
	}
}

func TestYeastNitrogenFitsByConditionAndInThreeWays(t *testing.T) {
	t.Chdir(testenv.Shared(t, "data", "yeast-nitrogen"))
	type fit struct {
		Cells      int
		X, Y       map[string][]float64
		Explained  float64
		Enrichment []blockmodel.Enrichment
		Comparison struct {
			Kept    map[string]string
			Changed map[string][2]string
		}
	}
	const command = "blockmodel x.csv.gz y.csv --samples samples.csv --by condition --sets go-slim.gmt "
	for _, condition := range []string{"N_downshift", "N_upshift", "Rapamycin"} {
		if one := decodeRun[fit](t, command+"--k 3x3 --only "+condition); one.Cells != 5620*146 || one.Explained < 0.5 {
			t.Errorf("%s: %d cells, %.2f explained", condition, one.Cells, one.Explained)
		}
	}
	all := decodeRun[fit](t, command+"--k 4x4x3 --compare N_downshift,Rapamycin")
	if all.Cells != 5620*146*3 || len(all.X) != 5620 || len(all.Y) != 146 || all.Explained < 0.5 || len(all.Comparison.Kept)+len(all.Comparison.Changed) != 5620 {
		t.Errorf("%d cells, %.2f explained", all.Cells, all.Explained)
	}
	// Starvation and rapamycin both shut down the making of ribosomes.
	if !slices.ContainsFunc(all.Enrichment, func(e blockmodel.Enrichment) bool {
		return e.Selection == blockmodel.FirstGroup && strings.Contains(e.Set, "rRNA processing") && e.Log10Q < -10
	}) {
		t.Error("no group of genes is enriched for rRNA processing")
	}
}

func TestAFitOfMarkedFeaturesCanBeRepeated(t *testing.T) {
	t.Chdir("../study/workspace/testdata")
	args := append(strings.Fields("blockmodel x.tsv.gz y.tsv.gz --marked version1.biview --k 2x2 --formats tsv --out"), t.TempDir())
	for range 2 {
		var out strings.Builder
		if status := Run(t.Context(), args, &out, &out); status != exitDone || !strings.Contains(out.String(), "9 features match") {
			t.Fatalf("status %d: %s", status, &out)
		}
	}
}
