package cli

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"testing"
)

// writeTroubledViews has genotypes with a code for missing values, skewed abundances, and one factor under all.
func writeTroubledViews(t *testing.T) {
	t.Chdir(t.TempDir())
	random := rand.New(rand.NewPCG(1, 3))
	var x, y strings.Builder
	for name, view := range map[string]*strings.Builder{",snp": &x, ",gene": &y} {
		view.WriteString("id")
		for f := range 30 {
			fmt.Fprint(view, name, f)
		}
	}
	for i := range 150 {
		factor := random.NormFloat64()
		fmt.Fprint(&x, "\ns", i)
		fmt.Fprint(&y, "\ns", i)
		for f := range 30 {
			genotype := min(2, max(0, math.Round(1+0.6*(factor+random.NormFloat64()))))
			if f == 0 && i%50 == 0 {
				genotype = 9
			}
			fmt.Fprint(&x, ",", genotype)
			fmt.Fprintf(&y, ",%.3f", math.Exp(0.7*(factor*float64(f%2*2-1)+random.NormFloat64())))
		}
	}
	for name, text := range map[string]string{"x.csv": x.String(), "y.csv": y.String(), "edges.csv": "a,b\nr1,c1\nr2,c2\nr1,c3\nr3,c2"} {
		if err := os.WriteFile(name, []byte(text+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func stderrOf(t *testing.T, command string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if status := Run(t.Context(), strings.Fields(command), &stdout, &stderr); status != 0 {
		t.Fatalf("%s: status %d\n%s", command, status, &stderr)
	}
	return stderr.String()
}

func TestPastingEachNextCommandMendsTheFaultsInOrder(t *testing.T) {
	writeTroubledViews(t)
	command := "bimodules x.csv y.csv --shuffles 0"
	for _, want := range []string{"a misread file (which leaves skewed features", "skewed features (which leaves a giant)", "a giant, run"} {
		said := stderrOf(t, command)
		_, next, _ := strings.Cut(said, "\n  biview ")
		if !strings.Contains(said, "next: to mend "+want) || next == "" {
			t.Fatalf("%s should mend %s, and says\n%s", command, want, said)
		}
		command = next
	}
	if said := stderrOf(t, "bimodules x.csv y.csv --shuffles 0 --min-r 0.9"); !strings.Contains(said, "strongly skewed") {
		t.Errorf("a floor hides the skew:\n%s", said)
	}
}

func TestAFlagWithoutEffectDrawsAWarning(t *testing.T) {
	writeTroubledViews(t)
	for command, want := range map[string]string{
		"communities --network edges.csv --alpha 0.1 --transform log":    "--alpha, --transform have no effect with --network",
		"communities x.csv y.csv --restarts 1 --unweighted":              "--unweighted has no effect with two views",
		"communities x.csv y.csv --restarts 1 --memory 1G":               "--memory has no effect",
		"blockmodel --table y.csv --k 2x2 --starts 1 --remove-pcs 1":     "--remove-pcs has no effect with --table",
		"blockmodel x.csv y.csv --k 2x2 --starts 1 --draws 9":            "--draws has no effect without --method gibbs",
		"blockmodel x.csv y.csv --k 2x2 --starts 1 --max-k 3":            "--max-k has no effect",
		"pairs x.csv y.csv --pcs-from x":                                 "--pcs-from has no effect without --remove-pcs",
		"pairs x.csv y.csv --local-distance 5":                           "--local-distance has no effect",
		"bimodules x.csv y.csv --shuffles 0 --k 2x2":                     "--k has no effect without --out",
		"bimodules x.csv y.csv --shuffles 0 --pcs-from x --remove-pcs 1": "",
	} {
		if said := stderrOf(t, command); !strings.Contains(said, want) || strings.Count(said, "no effect") != min(len(want), 1) {
			t.Errorf("%s says\n%s", command, said)
		}
	}
}

func TestCBCEImpliesNormalPValuesUnlessToldOtherwise(t *testing.T) {
	writeTroubledViews(t)
	for flags, want := range map[string]string{"": "permutation", "--compat cbce": "normal", "--p-values permutation --compat cbce": "permutation"} {
		var stdout, stderr strings.Builder
		Run(t.Context(), strings.Fields("bimodules x.csv y.csv --shuffles 0 --json "+flags), &stdout, &stderr)
		_, next, _ := strings.Cut(stderr.String(), "\n  biview ")
		Run(t.Context(), strings.Fields(next+" --json"), &stdout, &stderr)
		if strings.Count(stdout.String(), `"p_values":"`+want) != 2 {
			t.Errorf("%q, and then %q, should both use %s p-values:\n%s", flags, next, want, &stderr)
		}
	}
}
