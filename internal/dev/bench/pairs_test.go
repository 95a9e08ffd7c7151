package bench

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"

	"biview/internal/dev/testenv"
)

// BenchmarkAgainstMatrixEQTL times the whole pairs command with its defaults, which also searches for
// bimodules, and with --pairs-only, in turns with the R package MatrixEQTL, which must be installed. That
// gets OpenBLAS's widest kernels, its quickest slice size, fread, and the very p-value at which the significant pairs end.
func BenchmarkAgainstMatrixEQTL(b *testing.B) {
	testenv.Long(b)
	if exec.Command(testenv.Tool(b, "Rscript"), "-e", "library(MatrixEQTL); library(data.table)").Run() != nil {
		b.Skip("the R packages MatrixEQTL and data.table are not both installed")
	}
	for _, s := range []shape{smallShape, paperShape} {
		b.Run(s.name, func(b *testing.B) {
			binary, folder := testenv.Binary(b), b.TempDir()
			must(b, exec.Command(binary, "simulate", "bimodules", "--out", folder, "--samples", strconv.Itoa(s.n),
				"--x-features", strconv.Itoa(s.p), "--y-features", strconv.Itoa(s.q), "--targets", strconv.Itoa(s.targets)).Run())
			x, y, theirs := filepath.Join(folder, "x.tsv"), filepath.Join(folder, "y.tsv"), filepath.Join(folder, "eqtls.tsv")
			own := normalPairs(b, binary, x, y)
			threshold := fmt.Sprint(0.05 * float64(len(own)+1) / float64(s.p) / float64(s.q))
			slice := fmt.Sprint(matrixEQTL(b, x, y, threshold, theirs, "0")[0])
			var readings []float64
			medians := alternate(b, contender{"eqtl", func() float64 {
				times := matrixEQTL(b, x, y, threshold, theirs, slice)
				readings = append(readings, times[0])
				return times[0] + times[1]
			}},
				timed("pairs", func() { must(b, exec.Command(binary, "pairs", x, y).Run()) }),
				timed("pairs-only", func() { must(b, exec.Command(binary, "pairs", x, y, "--pairs-only").Run()) }))
			wantSamePairs(b, own, theirs)
			b.Logf("both find %d pairs; Matrix eQTL has slices of %s", len(own), slice)
			b.ReportMetric(slices.Sorted(slices.Values(readings))[len(readings)/2], "s/eqtl-reading")
			b.ReportMetric(medians[0]/medians[1], "times-faster")
			b.ReportMetric(medians[0]/medians[2], "times-faster-pairs-only")
		})
	}
}

// matrixEQTL returns the numbers that the script prints.
func matrixEQTL(b *testing.B, args ...string) (numbers []float64) {
	command := exec.Command(testenv.Tool(b, "Rscript"), append([]string{filepath.Join("testdata", "matrixeqtl.R")}, args...)...)
	if command.Stderr = os.Stderr; cpu.X86.HasAVX512F {
		command.Env = append(os.Environ(), "OPENBLAS_CORETYPE=SkylakeX") // OpenBLAS 0.3.21 does not recognise newer processors.
	}
	out, err := command.Output()
	must(b, err)
	for _, word := range strings.Fields(string(out)) {
		number, err := strconv.ParseFloat(word, 64)
		must(b, err)
		numbers = append(numbers, number)
	}
	return numbers
}

// normalPairs returns log10 p and log10 q of the pairs that are significant under normal theory, by their names.
func normalPairs(b *testing.B, binary, x, y string) map[[2]string][2]float64 {
	out, err := exec.Command(binary, "pairs", x, y, "--p-values", "normal", "--pairs-only", "--json").Output()
	must(b, err)
	var report struct {
		Pairs []struct {
			X, Y string
			P    float64 `json:"log10_p"`
			Q    float64 `json:"log10_q"`
		}
	}
	must(b, json.Unmarshal(out, &report))
	pairs := map[[2]string][2]float64{}
	for _, p := range report.Pairs {
		pairs[[2]string{p.X, p.Y}] = [2]float64{p.P, p.Q}
	}
	return pairs
}

func wantSamePairs(b *testing.B, own map[[2]string][2]float64, path string) {
	text, err := os.ReadFile(path)
	must(b, err)
	count := 0
	for line := range strings.Lines(string(text)) {
		var names [2]string
		var p, q float64
		_, err := fmt.Sscan(line, &names[0], &names[1], &p, &q)
		must(b, err)
		// R's p-values end at the smallest float64.
		if got, found := own[names]; !found || p > 1e-300 && (math.Abs(got[0]-math.Log10(p)) > 1e-6 || math.Abs(got[1]-math.Log10(q)) > 1e-6) {
			b.Fatalf("Matrix eQTL has %q, and biview %v", line, got)
		}
		count++
	}
	if count != len(own) {
		b.Fatalf("Matrix eQTL has %d pairs, and biview %d", count, len(own))
	}
}
