//go:build linux

package workflow

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"biview/internal/dev/testenv"
)

// writeGenotypes cuts the values of x.tsv into calls, and has PLINK 2 write them as g.pgen, g.pvar.zst and g.psam.
func writeGenotypes(t *testing.T) {
	t.Helper()
	lines := strings.Split(strings.TrimSpace(readFile(t, "x.tsv")), "\n")
	var vcf strings.Builder
	vcf.WriteString("##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT\t" + strings.Join(strings.Fields(lines[0])[1:], "\t"))
	for i, line := range lines[1:] {
		cells := strings.Fields(line)
		fmt.Fprintf(&vcf, "\n1\t%d\t%s\tA\tG\t.\t.\t.\tGT", 1000*(i+1), cells[0])
		for _, cell := range cells[1:] {
			value, err := strconv.ParseFloat(cell, 64)
			must(t, err)
			vcf.WriteString([]string{"\t0/0", "\t0/1", "\t1/1"}[min(max(int(value+1.5), 0), 2)])
		}
	}
	writeFile(t, "g.vcf", vcf.String()+"\n")
	run(t, testenv.Tool(t, "plink2"), "--vcf", "g.vcf", "--make-pgen", "vzs", "--out", "g", "--memory", "700", "--threads", "1")
}

// testdata/y.parquet holds the y.tsv of the simulation below, in single precision.
func TestSlurmCarriesBinaryInputsPartsAndReports(t *testing.T) {
	biview, folder := testenv.Binary(t), filepath.Join(testenv.Root(t), "workflow")
	startSlurm(t)
	t.Chdir(t.TempDir())
	run(t, biview, "simulate", "joined", "--samples", "120", "--x-features", "90", "--y-features", "45", "--modules", "3", "--out", ".")
	describeSamples(t)
	writeGenotypes(t)
	writeFile(t, "y.parquet", readFile(t, filepath.Join(folder, "testdata", "y.parquet")))
	const flags = "--p-values permutation --parts auto --kinship kin.rel --samples samples.csv --traits dose,site --drop-samples dropped.txt --formats html,pdf,tsv --figures 1"
	want := run(t, biview, append([]string{"bimodules", "g.pgen", "y.parquet", "--out", "single"}, strings.Fields(flags)...)...)

	said := mustSnake(t, "--profile="+filepath.Join(folder, "slurm"), "x=g.pgen", "y=y.parquet", "mem_mb=500", "flags="+flags)
	if got := readFile(t, "results/bimodules.txt"); got != want {
		t.Errorf("the workflow printed\n%s\nand a single run\n%s", got, want)
	}
	sameFiles(t, "single", "results")
	figures, err := filepath.Glob("results/figures/*.pdf")
	must(t, err)
	if parts := readFile(t, "results/parts.tsv"); len(figures) == 0 || !strings.Contains(parts, "\n1.2\t") || !strings.Contains(readFile(t, "results/bimodules.html"), "dose") {
		t.Errorf("the run shows too little: it has the figures %q and the parts\n%s", figures, parts)
	}
	_, merge, _ := strings.Cut(said, "rule merge:")
	inputs, _, _ := strings.Cut(merge, "output:")
	for _, name := range strings.Fields("g.pgen g.pvar.zst g.psam y.parquet kin.rel kin.rel.id samples.csv dropped.txt") {
		if !strings.Contains(inputs, name) {
			t.Errorf("%s is not among the inputs of the merge:%s", name, inputs)
		}
	}
	if states := run(t, "squeue", "--noheader", "--states=all", "--format=%T"); strings.Count(states, "COMPLETED") != 3 {
		t.Errorf("want two shards and a merge as jobs, got\n%s", states)
	}
}
