package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"biview/internal/dev/testenv"
	"biview/internal/method"
	"biview/internal/study"
)

// findBimodules runs the command in the folder of a public data set, and returns its result and its warnings.
// bimoduleList is what these tests read of the --json object.
type bimoduleList struct {
	EffectiveNumber float64 `json:"effective_number"`
	Shuffled        []int
	SuggestedMinR   float64 `json:"suggested_min_r"`
	Advice          []study.Advice
	Bimodules       []listedBimodule
}

type listedBimodule struct {
	X, Y        []string
	Fragile     bool
	YEnrichment []method.EnrichedSet `json:"y_enrichment"`
	LocalEdges  *int                 `json:"local_edges"`
	DistalEdges *int                 `json:"distal_edges"`
}

func findBimodules(t *testing.T, study, args string) (bimoduleList, string) {
	t.Helper()
	t.Chdir(testenv.Shared(t, "data", study))
	var stdout, stderr bytes.Buffer
	if status := Run(t.Context(), strings.Fields("bimodules --json "+args), &stdout, &stderr); status != exitDone {
		t.Fatalf("status %d: %s", status, &stderr)
	}
	var list bimoduleList
	if err := json.Unmarshal(stdout.Bytes(), &list); err != nil {
		t.Fatal(err)
	}
	return list, stderr.String()
}

func sizes(list bimoduleList) (all []string) {
	for _, b := range list.Bimodules {
		all = append(all, fmt.Sprintf("%dx%d", len(b.X), len(b.Y)))
	}
	return all
}

func meanShuffled(list bimoduleList) (mean float64) {
	for _, count := range list.Shuffled {
		mean += float64(count) / float64(len(list.Shuffled))
	}
	return mean
}

// The sizes and numbers of families come from an independent NumPy prototype.
func TestFloorSplitsTheGiants(t *testing.T) {
	for _, c := range []struct {
		study, views, giant, floor string
		families                   int
		parts                      []string
	}{
		{"breast-tcga", "x.csv y.csv", "175x155", "0.6", 8, []string{"4x3", "2x5", "5x2"}},
		{"halla-prism", "X_dataset.txt Y_dataset.txt", "109x328", "0.3", 23, []string{"7x59", "6x16", "10x10"}},
		{"kim-adenomas", "genera.tsv mtb.tsv", "111x380", "0.3", 18, []string{"4x62", "16x21", "9x10"}},
	} {
		t.Run(c.study, func(t *testing.T) {
			args := c.views + " --all --shuffles 0 --p-values normal" // The sizes are those of a reference that assumes normality.
			whole, warnings := findBimodules(t, c.study, args)
			if !slices.Contains(sizes(whole), c.giant) || !strings.Contains(warnings, "is a giant") {
				t.Errorf("with no floor: %v\n%s", sizes(whole), warnings)
			}
			split, _ := findBimodules(t, c.study, args+" --min-r "+c.floor)
			if families, _ := findBimodules(t, c.study, c.views+" --shuffles 0 --compat cbce --min-r "+c.floor); len(families.Bimodules) != c.families {
				t.Errorf("%d families by cbce's rules, want %d", len(families.Bimodules), c.families)
			}
			for _, part := range c.parts {
				if !slices.Contains(sizes(split), part) {
					t.Errorf("no %s among %v", part, sizes(split))
				}
			}
			suggested, warnings := findBimodules(t, c.study, fmt.Sprint(args, " --min-r ", whole.SuggestedMinR))
			if suggested.EffectiveNumber < 3 || strings.Contains(warnings, "giant") {
				t.Errorf("the suggested floor of %g gives %v", whole.SuggestedMinR, sizes(suggested))
			}
		})
	}
}

func TestSizeCapIsExplained(t *testing.T) {
	list, warnings := findBimodules(t, "breast-tcga", "x.csv y.csv --compat cbce --shuffles 0")
	if len(list.Bimodules) > 0 || !strings.Contains(warnings, "past the size cap. To split it, try --min-r") {
		t.Errorf("%v\n%s", sizes(list), warnings)
	}
}

func TestChanceIsReportedAndRemedied(t *testing.T) {
	const remedy = "--p-values permutation"
	raw, warnings := findBimodules(t, "geuvadis-chr19", "x.csv y.csv.gz --p-values normal")
	if !strings.Contains(warnings, "mostly chance") || !strings.Contains(warnings, remedy) {
		t.Errorf("warnings: %s", warnings)
	}
	remedied, _ := findBimodules(t, "geuvadis-chr19", "x.csv y.csv.gz --all "+remedy)
	t.Logf("%d found and %v shuffled; with the remedies %d and %v", len(raw.Bimodules), raw.Shuffled, len(remedied.Bimodules), remedied.Shuffled)
	if meanShuffled(remedied) >= 1 {
		t.Errorf("%v by chance despite the remedies", remedied.Shuffled)
	}
}

func TestYeastIsSoundAndEnriched(t *testing.T) {
	list, warnings := findBimodules(t, "yeast-brem", "x.csv y.csv.gz --sets go-slim.gmt")
	t.Logf("%d found and %v shuffled", len(list.Bimodules), list.Shuffled)
	if meanShuffled(list) >= 2 || strings.Contains(warnings, "warning") {
		t.Errorf("%v by chance\n%s", list.Shuffled, warnings)
	}
	for _, c := range []struct{ chromosome, gene, set string }{{"_chr3_", "LEU2", "amino acid metabolic"}, {"_chr14_", "", "mitochondrial translation"}} {
		if !slices.ContainsFunc(list.Bimodules, func(b listedBimodule) bool {
			elsewhere := slices.DeleteFunc(slices.Clone(b.X), func(marker string) bool { return strings.Contains(marker, c.chromosome) })
			return 2*len(elsewhere) < len(b.X) && (c.gene == "" || slices.Contains(b.Y, c.gene)) &&
				slices.ContainsFunc(b.YEnrichment, func(s method.EnrichedSet) bool { return strings.Contains(s.Set, c.set) && s.Log10Q < -5 })
		}) {
			t.Errorf("no bimodule of %s markers is enriched for %s", c.chromosome, c.set)
		}
	}
}

func TestRunResumesAfterInterruptAndKill(t *testing.T) {
	data, out := testenv.Shared(t, "data", "yeast-brem"), t.TempDir()
	args := []string{"bimodules", filepath.Join(data, "x.csv"), filepath.Join(data, "y.csv.gz"), "--json", "--shuffles", "60", "--threads", "1"}
	want, err := exec.Command("biview", args...).Output()
	if err != nil {
		t.Fatal(err)
	}
	args = append(args, "--out", out, "--formats", "tsv")
	piecesDone := func() int {
		if work, err := readWork(filepath.Join(out, "bimodules-1-of-1.checkpoint")); err == nil {
			done, _ := work.Count()
			return done
		}
		return 0
	}
	for _, c := range []struct {
		signal os.Signal
		status int
	}{{os.Kill, -1}, {os.Interrupt, exitInterrupted}} {
		before, command := piecesDone(), exec.Command("biview", args...)
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		for deadline := time.Now().Add(time.Minute); piecesDone() <= before && time.Now().Before(deadline); {
			time.Sleep(10 * time.Millisecond)
		}
		_ = command.Process.Signal(c.signal) // If it has ended already, its status says so.
		if err := command.Wait(); command.ProcessState.ExitCode() != c.status {
			t.Fatalf("after %v: %v", c.signal, err)
		}
	}
	var stderr bytes.Buffer
	command := exec.Command("biview", args...)
	command.Stderr = &stderr
	if got, err := command.Output(); err != nil || !bytes.Equal(got, want) || !strings.Contains(stderr.String(), "resuming") {
		t.Errorf("the resumed run differs; error %v\n%s", err, &stderr)
	}
}
