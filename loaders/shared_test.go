package loaders

import (
	"fmt"
	"io/fs"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"biview/engine"
	"biview/internal/dev/testenv"
)

// publicTables gives each table's rows and columns, then how R reads its numbers.
var publicTables = map[string]struct {
	rows, columns int
	r             string
}{
	"yeast-brem/x.csv": {112, 3244, "plain(f)"}, "yeast-brem/y.csv.gz": {112, 6216, "plain(f)"},
	"nutrimouse/x.csv": {40, 120, "plain(f)"}, "nutrimouse/y.csv": {40, 21, "plain(f)"},
	"breast-tcga/x.csv": {150, 200, "plain(f)"}, "breast-tcga/y.csv": {150, 184, "plain(f)"}, "breast-tcga/protein.csv": {150, 142, "plain(f)"},
	"liver-toxicity/x.csv.gz": {64, 3116, "plain(f)"}, "liver-toxicity/y.csv": {64, 10, "plain(f)"},
	"he-infants/genera.tsv": {277, 295, "plain(f)"}, "he-infants/mtb.tsv": {277, 120, "plain(f)"},
	"kostic-infants/genera.tsv": {103, 584, "plain(f)"}, "kostic-infants/mtb.tsv": {103, 184, "plain(f)"},
	"kim-adenomas/genera.tsv": {240, 499, "plain(f)"}, "kim-adenomas/mtb.tsv": {240, 462, "plain(f)"},
	"halla-prism/X_dataset.txt": {195, 155, "plain(f)"}, "halla-prism/Y_dataset.txt": {466, 155, "plain(f)"},
	"geuvadis-chr19/x.csv": {91, 1330, "plain(f)"}, "geuvadis-chr19/y.csv.gz": {91, 5408, "plain(f)"},
	"yeast-nitrogen/x.csv.gz": {18, 5620, "plain(f)"}, "yeast-nitrogen/y.csv": {18, 146, "plain(f)"},
	"cru-iberia/x.csv.gz": {360, 330, "plain(f)"}, "cru-iberia/y.csv.gz": {360, 330, "plain(f)"},

	"formats/matrixeqtl/SNP.txt":                            {15, 16, "plain(f)"},
	"formats/matrixeqtl/GE.txt":                             {10, 16, "plain(f)"},
	"formats/matrixeqtl/Covariates.txt":                     {2, 16, "plain(f)"},
	"formats/fastqtl/phenotypes.bed.gz":                     {364, 373, "plain(f, 4)"},
	"formats/fastqtl/covariates.txt.gz":                     {4, 373, "plain(f)"},
	"formats/tensorqtl/GEUVADIS.445_samples.covariates.txt": {26, 445, "plain(f)"},
	"formats/gct/test_p100.gct":                             {96, 96, "plain(f, 12, 22)"},
	"formats/gct/test_v1point2_n5x10.gct":                   {10, 5, "plain(f, 2, 3)"},
	"formats/geo/GSE19161_series_matrix.txt.gz":             {658, 61, `read.delim(f, comment.char = "!")[-1]`},
	"formats/qiime/feature-table.tsv":                       {770, 34, "plain(f, 1, 2)"},
	"formats/metaphlan/merged_abundance_table.txt":          {62, 6, "plain(f, 2, 2)"},
	"formats/featurecounts/featureCountsExample.txt":        {62, 1, "plain(f, 6, 2)"},
	"formats/plink/chr1.raw":                                {199, 300, "read.table(f, header = TRUE)[-(1:6)]"},
	"formats/plink/pheno.txt":                               {199, 1, "read.table(f, header = TRUE)[3]"},
	"formats/vcf/chr22.vcf.gz":                              {10376, 5, `sapply(read.table(f)[-(1:9)], function(s) as.numeric(sub("^[^:]*:([^:]*).*", "\\1", s)))`},
	"formats/vcf/dosage_10markers.vcf":                      {10, 1000, "read.table(f)[-(1:9)]"},
	"formats/mtx/10x/matrix.mtx":                            {240, 80, "market(f)"},
	"formats/mtx/jgl009.mtx":                                {9, 9, "market(f)"},
	"formats/mtx/lund_a.mtx":                                {147, 147, "market(f)"},
	"formats/cr-line-endings/dynamic_transcriptomics.tab":   {5716, 25, "plain(f)"},
}

var publicAnnotations = map[string]string{
	"yeast-brem/x-features.csv": "3244 m0001_chr1_358 [chr pos]", "yeast-brem/y-features.csv": "6216 YAL069W [chr start end orf]",
	"nutrimouse/samples.csv": "40 1 [diet genotype]", "breast-tcga/samples.csv": "150 A0FJ [subtype]",
	"liver-toxicity/samples.csv":    "64 ID202 [Animal.Number Treatment.Group Dose.Group Time.Group]",
	"liver-toxicity/x-features.csv": "3116 A_43_P14555 [geneBank gene.title]",
	"he-infants/metadata.tsv":       "277 BF.13.1 [Subject Study.Group Age Gender]",
	"kostic-infants/metadata.tsv":   "103 G35365 [Subject Study.Group Age Gender]",
	"kim-adenomas/metadata.tsv":     "240 A001 [Dataset Subject Study.Group Age]",
	"kim-adenomas/mtb.map.tsv":      "462 (R)-salsolinol [Superpathway Subpathway Chem.ID High.Confidence.Annotation]",
	"halla-prism/standards.txt":     "466 C18-neg_Cluster_0004 [column 2]",
	"geuvadis-chr19/x-features.csv": "1330 snp_19_1392636 [chr pos]", "geuvadis-chr19/y-features.csv": "5408 ENST00000469492.1 [gene chr start end]",
	"yeast-nitrogen/samples.csv": "18 N_downshift_5min [condition minutes]", "yeast-nitrogen/y-features.csv": "146 mz102.0600 [candidate_metabolites]",
	"cru-iberia/samples.csv":    "360 1981-01 [year month]",
	"cru-iberia/x-features.csv": "330 T_36.75_-9.25 [lat lon]", "cru-iberia/y-features.csv": "330 P_36.75_-9.25 [lat lon]",
	"classic3/row-labels.tsv":        "3891 d0 [class]",
	"formats/matrixeqtl/geneloc.txt": "10 Gene_01 [chr start end]", "formats/matrixeqtl/snpsloc.txt": "15 Snp_01 [chr pos]",
	"formats/matrixeqtl/Covariates.txt": "2 gender [Sam_01 Sam_02 Sam_03 Sam_04]",
	"formats/qiime/sample-metadata.tsv": "34 L1S8 [barcode-sequence body-site year month]",
	"formats/plink/pheno.txt":           "199 6960 [FT10]",
}

// publicNetworks gives the nodes of each side and the edges.
var publicNetworks = map[string][3]int{
	"classic3/edges.tsv.gz": {3891, 4303, 176347}, "small1976/edges.tsv": {13, 34, 141}, "southern-women/edges.tsv": {18, 14, 89},
	"formats/mtx/jgl009.mtx": {9, 9, 50}, "formats/mtx/lund_a.mtx": {147, 147, 2*1298 - 147}, "formats/mtx/10x/matrix.mtx": {240, 80, 4814},
}

func TestEveryPublicFileIsRead(t *testing.T) {
	root := testenv.Shared(t, "data")
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			name := filepath.ToSlash(must(filepath.Rel(root, path)))
			t.Run(name, func(t *testing.T) { checkPublicFile(t, name, path) })
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func checkPublicFile(t *testing.T, name, path string) {
	covered := name == "README.md" || strings.HasPrefix(name, "formats/mtx/10x/")
	expect := func(got, want string) {
		if covered = true; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if want, ok := publicTables[name]; ok {
		table := must(ReadTable(t.Context(), path, Options{}))
		expect(fmt.Sprint(len(table.Rows), len(table.Columns)), fmt.Sprint(want.rows, want.columns))
		t.Log(table.Notices)
	}
	if want, ok := publicAnnotations[name]; ok {
		a := must(ReadAnnotations(t.Context(), path, Options{}))
		var fields []string
		for _, field := range a.Fields[:min(4, len(a.Fields))] {
			fields = append(fields, field.Name)
		}
		expect(fmt.Sprintf("%d %s %v", len(a.IDs), a.IDs[0], fields), want)
		t.Log(a.Notices)
	}
	if want, ok := publicNetworks[name]; ok {
		n := must(ReadNetwork(t.Context(), path, Options{}))
		expect(fmt.Sprint([3]int{len(n.X), len(n.Y), len(n.Edges)}), fmt.Sprint(want))
		t.Log(n.Notices)
	}
	if strings.HasSuffix(name, ".gmt") {
		sets := must(ReadSets(t.Context(), path, Options{})).Items
		expect(fmt.Sprint(sets[0].Name, len(sets[0].Members)), "C:1,3-beta-D-glucan synthase complex3")
	}
	if !covered {
		t.Error("no expectation covers this file")
	}
}

const readersInR = `
plain <- function(f, described = 1, skip = 1) {
  lines <- readLines(f, warn = FALSE)[-seq_len(skip)]
  cells <- do.call(rbind, strsplit(lines, if (grepl("\t", lines[1])) "\t" else ","))
  suppressWarnings(apply(cells[, -seq_len(described), drop = FALSE], 1:2, as.numeric))
}
market <- function(f) {
  e <- read.table(f, comment.char = "%", fill = TRUE)
  m <- matrix(0, e[1, 1], e[1, 2])
  e <- as.matrix(e[-1, ])
  m[e[, 1:2]] <- ifelse(is.na(e[, 3]), 1, e[, 3])
  if (grepl("symmetric", readLines(f, 1))) m[e[, 2:1]] <- e[, 3]
  m
}
summarise <- function(m) {
  v <- as.vector(t(as.matrix(m)))
  cat(sprintf("%.17g\n", c(sum(is.na(v)), sum(v * (seq_along(v) %% 97 + 1), na.rm = TRUE))))
}
`

// R's own readers give the same missing cells, and the same sum with each value weighted by its place.
func TestPublicTablesHoldWhatRReads(t *testing.T) {
	rscript, script := testenv.Tool(t, "Rscript"), readersInR
	var names []string
	for name, table := range publicTables {
		names = append(names, name)
		script += fmt.Sprintf("f <- %q; summarise(%s)\n", testenv.Shared(t, "data", name), table.r)
	}
	figures := strings.Fields(string(must(exec.Command(rscript, write(t, t.TempDir(), "read.R", script)).Output())))
	for i, name := range names {
		var missing, sum float64
		for place, value := range must(ReadTable(t.Context(), testenv.Shared(t, "data", name), Options{})).Values {
			if math.IsNaN(value) {
				missing++
			} else {
				sum += value * float64((place+1)%97+1)
			}
		}
		wantMissing, wantSum := must(strconv.ParseFloat(figures[2*i], 64)), must(strconv.ParseFloat(figures[2*i+1], 64))
		if missing != wantMissing || math.Abs(sum-wantSum) > 1e-10*math.Abs(wantSum) {
			t.Errorf("%s: %g missing and sum %g, but R has %g and %g", name, missing, sum, wantMissing, wantSum)
		}
	}
}

// plink2 writes one set of random genotypes in four formats, which must all read alike.
func TestPLINKsFormatsAgree(t *testing.T) {
	plink, stem := testenv.Tool(t, "plink2"), filepath.Join(t.TempDir(), "g")
	for _, args := range [][]string{
		{"--dummy", "103", "500", "0.05", "acgt", "--seed", "1", "--make-bed"},
		{"--bfile", stem, "--export", "A"}, {"--bfile", stem, "--export", "Av"}, {"--bfile", stem, "--export", "vcf", "bgz"},
	} {
		if out, err := exec.Command(plink, append(args, "--threads", "1", "--memory", "640", "--out", stem)...).CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, out)
		}
	}
	load := func(extension string) *engine.Table { return must(ReadTable(t.Context(), stem+extension, Options{})) }
	bed, raw, traw, vcf := load(".bed"), load(".raw"), load(".traw"), load(".vcf.gz")
	if !slices.Equal(bed.Columns, raw.Rows) || !slices.Equal(bed.Rows, vcf.Rows) || len(bed.Values) != 103*500 || len(vcf.Notices) > 0 {
		t.Fatalf("names differ, or there are notices: %v", vcf.Notices)
	}
	for i, dose := range bed.Values {
		// plink2 exports counts of the reference allele, which is the .bim file's second.
		others := []float64{vcf.Values[i], 2 - traw.Values[i], 2 - raw.Values[i%103*500+i/103]}
		if slices.ContainsFunc(others, func(other float64) bool { return fmt.Sprint(other) != fmt.Sprint(dose) }) {
			t.Fatalf("genotype %d is %g in the .bed file, but %v in the others", i, dose, others)
		}
	}
	if !slices.Equal(bed.RowAnnotations.Field("pos").Values, vcf.RowAnnotations.Field("pos").Values) {
		t.Error("positions differ")
	}
}
