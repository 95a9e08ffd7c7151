package loaders

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"biview/engine"
)

func (s cellTable) withSample(name string, scale float64) cellTable {
	c := s.clone()
	c[0][7] = name
	for _, row := range c[1:] {
		value := must(strconv.ParseFloat(row[7], 64))
		if row[7] = shown(scale * value); value == math.Trunc(value) {
			row[7] = shown(math.Round(scale * value))
		}
	}
	return c
}

func (s cellTable) withFeatures(names ...string) cellTable {
	c := s.clone()
	for i, name := range names {
		c[1+i*(len(c)-2)/max(1, len(names)-1)][0] = name
	}
	return c
}

func (s cellTable) withNames(name func(i int) string) cellTable {
	c := s.clone()
	for i := range studySamples {
		c[0][i+1] = name(i)
	}
	return c
}

func sampleCalled(name string, scale float64) func(cellTable) cellTable {
	return func(s cellTable) cellTable { return s.withSample(name, scale) }
}

func featuresCalled(names ...string) func(cellTable) cellTable {
	return func(s cellTable) cellTable { return s.withFeatures(names...) }
}

// nearMisses are real samples and features that resemble what is set aside.
var nearMisses = map[string]func(cellTable) cellTable{
	"a sample called Mean":     sampleCalled("Mean", 1),
	"a sample called Total":    sampleCalled("Total", 1),
	"a sample called SD":       sampleCalled("SD", 1),
	"a sample called Mass":     sampleCalled("Mass", 1),
	"a sample called Label":    sampleCalled("Label", 1),
	"a sample called RT_1":     sampleCalled("RT_1", 3),
	"a sample called CON__1":   sampleCalled("CON__1", 1),
	"a sample called WT_start": sampleCalled("WT_start", 1),
	"a sample called KO RT":    sampleCalled("KO RT", 1),
	"a sample called Mean_1":   sampleCalled("Mean_1", 1),
	"a deep sample":            sampleCalled("S07", 100),
	"a deep, odd sample":       sampleCalled("Anna", 100),
	"a shallow, odd sample":    sampleCalled("Anna", 0.05),
	"a pool":                   sampleCalled("Pool", 30),
	"a blank":                  sampleCalled("Blank", 0.01),
	"a control":                sampleCalled("RT control", 1),
	"genes TOTAL and MASS":     featuresCalled("TOTAL", "MASS", "MAX", "SUM"),
	"traits":                   featuresCalled("length", "retention time", "mass", "depth", "mean"),
	"genes like labels":        featuresCalled("CLASS", "BID", "GROUP", "Order"),
	"genes like decoys":        featuresCalled("REV1", "rev_growth", "CON_A", "Unknown", "Unclassified"),
	"names within names":       featuresCalled("TP53", "TP53|7157", "PC 34:1", "PC 34:1|PC 16:0_18:1"),
	"features in kinds":        featuresCalled("CD4_count", "CD4_frac", "CD8_count", "CD8_frac"),
	"a binary feature": func(s cellTable) cellTable {
		return s.withRow(1, "smoker", func(i int, _ []float64) float64 { return float64(i / len(s) % 2) })
	},
	"samples before and after": func(s cellTable) cellTable {
		return s.withNames(func(i int) string { return sampleName(i/2) + []string{"_pre", "_post"}[i%2] })
	},
	"samples with and without RT": func(s cellTable) cellTable {
		return s.withNames(func(i int) string { return sampleName(i/2) + []string{"", "_RT"}[i%2] })
	},
	"samples by area": func(s cellTable) cellTable {
		return s.withNames(func(i int) string { return "Area_" + strconv.Itoa(i) })
	},
	"a suffix in both": func(s cellTable) cellTable { return s.renamed("%s.bam") },
	"coded -1, 0 and 1": func(s cellTable) cellTable {
		return madeUp(s[1][0][:1], len(s)-1, func(rng *rand.Rand, f int) float64 { return genotypes(rng, f) - 1 })
	},
	"present as 255": func(s cellTable) cellTable {
		return madeUp(s[1][0][:1], len(s)-1, func(rng *rand.Rand, _ int) float64 { return float64(255 * rng.IntN(2)) })
	},
	"copy numbers": func(s cellTable) cellTable {
		return madeUp(s[1][0][:1], len(s)-1, func(rng *rand.Rand, _ int) float64 { return float64(rng.IntN(5) - 2) })
	},
}

func TestWhatResemblesALayoutReadsAsItIs(t *testing.T) {
	for name, change := range nearMisses {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, views := range [][2]cellTable{{madeUp("G", 8, logScale), madeUp("M", 6, logScale)}, {madeUp("G", 33, counts), madeUp("M", 31, counts)}} {
				x, y := change(views[0]), change(views[1])
				for i := range y[1:] {
					// Features that both views have would leave it unclear which way the samples run.
					y[i+1][0] = "M" + strconv.Itoa(i)
				}
				checkUnchanged(t, x.text("\t"), y.text("\t"))
				checkUnchanged(t, x.transposed().text(","), y.transposed().text(","))
			}
		})
	}
}

func checkUnchanged(t *testing.T, x, y string) {
	t.Helper()
	want, _, err := prepared(t, x, y, nil)
	if err != nil {
		t.Fatal(err)
	}
	got, said, err := prepared(t, x, y, &engine.TidyOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if difference(got, want) != "" || strings.Contains(said, "genotype") {
		t.Errorf("%s\n%s", difference(got, want), said)
	}
}

func TestKeepOverridesAGuess(t *testing.T) {
	change := func(s cellTable) string {
		return s.withColumn(1, "Entrez_Gene_Id", whole(1, 9999)).withColumn(-1, "Total", sumOf).withRow(1, "Label", twoClasses).withRow(-1, "__no_feature", whole(1, 99)).text(",")
	}
	d, said, err := prepared(t, change(madeUp("G", 8, logScale)), change(madeUp("M", 6, logScale)), &engine.TidyOptions{Keep: []string{"entrez_gene_id", "Total", "Label", "__no_feature"}})
	if err != nil || len(d.Samples) != studySamples+2 || len(d.X.Features) != 10 || strings.Contains(said, "set aside") {
		t.Errorf("got %v, and was told %s", err, said)
	}
}

func TestWhatCouldMeanTwoThingsStops(t *testing.T) {
	x, y := madeUp("G", 8, logScale), madeUp("M", 6, logScale)
	numbered := func(s cellTable, prefix string) cellTable {
		return s.withNames(func(i int) string { return prefix + strconv.Itoa(i) })
	}
	ofGenes := func(s cellTable) cellTable {
		s[0][0] = "gene"
		return s
	}
	for _, c := range []struct {
		name       string
		x, y       cellTable
		pick, want string
	}{
		{"unknown kinds", x.withKinds(0, "%s_a", "%s_b"), y, "", `marked "b", "a"; choose one with --pick x="a"`},
		{"a kind that is not there", x.withKinds(0, "%s_num", "%s_frac"), y, "tpm", "choose one with --pick"},
		{"only numbers in common", numbered(x, "tumour_"), numbered(y, "normal_"), "", "no sample id in common"},
		{"features with affixes", ofGenes(madeUp("rna_G", 8, logScale).renamed("a%d")), ofGenes(madeUp("protein_G", 8, logScale).renamed("b%d")), "", "no sample id in common"},
		{"samples and patients", numbered(x, "sample_"), numbered(y, "patient_"), "", "no sample id in common"},
		{"no names at all", x[1:], y[1:], "", "no sample id in common"},
	} {
		if _, said, err := prepared(t, c.x.text(","), c.y.text(","), &engine.TidyOptions{Pick: c.pick}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, and was told %s", c.name, err, said)
		}
	}
}

func TestACodeAmongGenotypes(t *testing.T) {
	y := madeUp("M", 6, logScale).text(",")
	for least, codes := range map[float64]map[string]bool{
		0:  {"9": true, "-9": true, "-99": true, "255": true, "-127": true, "-1": false, "3": false, "7": false, "-5": false},
		-1: {"9": true, "-9": true, "99": true, "3": false},
		1:  {"9": true, "-9": true, "-1": false},
	} {
		coded := func(code string) string {
			x := madeUp("G", 8, func(rng *rand.Rand, f int) float64 { return least + genotypes(rng, f) })
			x[1][3], x[2][9], x[5][20] = code, code, code
			return x.text(",")
		}
		want, said, _ := prepared(t, coded("NA"), y, &engine.TidyOptions{})
		if strings.Contains(said, "genotype") {
			t.Errorf("from %g, with no code: was told %s", least, said)
		}
		for code, sure := range codes {
			got, said, err := prepared(t, coded(code), y, &engine.TidyOptions{})
			if err != nil || (difference(got, want) == "") != sure || !strings.Contains(said, " "+code+" ") || !strings.Contains(said, "from "+shown(least)) {
				t.Errorf("%s, from %g: got %v, and was told %s", code, least, err, said)
			}
		}
	}
}

func TestAllelesInDigitsDrawAWarning(t *testing.T) {
	x := lettered("", [3]string{"11", "12", "22"}, [3]string{"22", "21", "00"}).change(madeUp("G", 8, genotypes)).text(",")
	for keep, warns := range map[string]bool{"": true, "12": false} {
		_, said, err := prepared(t, x, madeUp("M", 6, logScale).text(","), &engine.TidyOptions{Keep: []string{keep}})
		if err != nil || strings.Contains(said, "pairs of alleles") != warns {
			t.Errorf("got %v, and was told %s", err, said)
		}
	}
}

func TestALabelThatBothViewsHaveIsNoPair(t *testing.T) {
	x, y := madeUp("G", 8, logScale), madeUp("M", 6, logScale)
	want, _, _ := prepared(t, x.text(","), y.text(","), nil)
	for name, value := range map[string]func(int, []float64) float64{"Gruppe": twoClasses, "age": scattered(20, 70)} {
		got, said, err := prepared(t, x.withRow(1, name, value).text(","), y.withRow(-1, name, value).transposed().text(","), &engine.TidyOptions{})
		if err != nil || difference(got, want) != "" {
			t.Errorf("%s: got %v, and was told %s", name, err, said)
		}
		checkUnchanged(t, x.withRow(1, name, value).text(","), y.text(","))
	}
}

func TestALabelUnderTwoNamesIsNoPair(t *testing.T) {
	x, y := madeUp("G", 8, logScale), madeUp("M", 6, logScale)
	want, _, _ := prepared(t, x.text(","), y.text(","), nil)
	labelled := x.withRow(1, "Diagnosis", twoClasses).text(",")
	got, said, err := prepared(t, labelled, y.withRow(1, "Disease", twoClasses).text(","), &engine.TidyOptions{})
	if err != nil || difference(got, want) != "" {
		t.Errorf("got %v, and was told %s", err, said)
	}
	checkUnchanged(t, labelled, y.withRow(1, "carrier", twoClasses).text(","))
}

func TestSpreadsBesideMeansAreNoSamples(t *testing.T) {
	x, y := madeUp("G", 8, logScale), madeUp("M", 6, logScale)
	want, _, _ := prepared(t, x.text(","), y.text(","), nil)
	for _, kinds := range [][]string{{"%s_mean", "%s_sd"}, {"Average %s", "SEM %s"}} {
		got, said, err := prepared(t, x.withKinds(0, kinds...).text(","), y.withKinds(0, kinds...).text(","), &engine.TidyOptions{})
		if err != nil || difference(got, want) != "" {
			t.Errorf("%s: got %v, and was told %s", kinds, err, said)
		}
	}
}
