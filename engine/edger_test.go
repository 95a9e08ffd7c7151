package engine_test

import (
	"fmt"
	"math"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/internal/dev/testenv"
)

// scaleInR prints log counts per million of the features of a table: by edgeR's
// TMM, and then with size factors from DESeq2's formula, in its "poscounts" form if no feature is free of zeros.
const scaleInR = `suppressMessages(library(edgeR))
y <- as.matrix(read.table(file("stdin")))
logMeans <- rowMeans(log(y))
if (all(is.infinite(logMeans))) logMeans <- rowSums(log(pmax(y, 1))) / ncol(y)
factors <- apply(y, 2, function(counts) exp(median((log(counts) - logMeans)[is.finite(logMeans) & counts > 0]))) / colSums(y)
for (f in list(calcNormFactors(y), factors / exp(mean(log(factors)))))
cat(format(t(cpm(y, lib.size = colSums(y) * f, log = TRUE)), digits = 15), "\n")`

var scalings = []engine.Transform{engine.TMM, engine.MedianRatio}

func TestLogCPMIsEdgeRs(t *testing.T) {
	rscript := testenv.Tool(t, "Rscript")
	for _, typical := range []float64{0.03, 2, 100} {
		x, _ := counts(1, typical, true)
		n := len(x.Columns)
		for s := range n {
			x.Values[s%len(x.Rows)*n+s]++ // No sample is empty.
		}
		var table strings.Builder
		for row := range slices.Chunk(x.Values, n) {
			fmt.Fprintln(&table, strings.Trim(fmt.Sprint(row), "[]"))
		}
		command := exec.CommandContext(t.Context(), rscript, "-e", scaleInR)
		command.Stdin = strings.NewReader(table.String())
		printed, err := command.Output()
		if err != nil {
			t.Fatal(err)
		}
		for i, line := range strings.Split(strings.TrimSpace(string(printed)), "\n") {
			var want []float64
			for field := range strings.FieldsSeq(line) {
				value, _ := strconv.ParseFloat(field, 64)
				want = append(want, value)
			}
			d, _ := prepare(t, x, nil, engine.PrepareOptions{TransformX: scalings[i]})
			for f, name := range d.X.Features {
				row := want[slices.Index(x.Rows, name)*n:][:n]
				floats.AddConst(-stat.Mean(row, nil), row)
				if floats.Scale(1/floats.Norm(row, 2), row); !floats.EqualApprox(d.X.Feature(f), row, 1e-10) {
					t.Fatalf("%s of counts about %g: feature %s differs by %g", scalings[i], typical, name, floats.Distance(d.X.Feature(f), row, math.Inf(1)))
				}
			}
		}
	}
}

// The values are correlations of the first feature with the next two after scaleInR, with edgeR 3.40.2.
func TestLogCPMIsThatRecordedFromEdgeR(t *testing.T) {
	x, _ := readCase(t, "library-size")
	x.SamplesIn = engine.InColumns
	for i, want := range [][]float64{{0.062636229021, -0.141197543603}, {0.219717445710, 0.008339378381}} {
		d, _ := prepare(t, x, x, engine.PrepareOptions{TransformX: scalings[i], TransformY: scalings[i]})
		if got := d.Correlations([]int32{0}, []int32{1, 2}); !floats.EqualApprox(got, want, 1e-10) {
			t.Errorf("%s: got %v, want %v", scalings[i], got, want)
		}
	}
}
