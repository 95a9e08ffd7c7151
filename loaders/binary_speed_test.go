package loaders

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/parquet-go/parquet-go/format"

	"biview/internal/dev/testenv"
)

func benchmarkReading(b *testing.B, path string) {
	b.Helper()
	cells := 0
	for b.Loop() {
		cells += len(must(ReadTable(b.Context(), path, Options{})).Values)
	}
	b.ReportMetric(float64(cells)/1e6/b.Elapsed().Seconds(), "Mcells/s")
}

// BenchmarkParquet reads 10,000 genes by 200 samples of 64-bit numbers.
func BenchmarkParquet(b *testing.B) {
	rng, columns := rand.New(rand.NewPCG(1, 1)), make([]parquetColumn, 201)
	for c := range columns {
		columns[c].name = fmt.Sprint("s", c)
		for row := range 10_000 {
			var cell any = rng.NormFloat64()
			if c == 0 {
				cell = fmt.Sprint("g", row)
			}
			columns[c].cells = append(columns[c].cells, cell)
		}
	}
	benchmarkReading(b, write(b, b.TempDir(), "f", parquetWriter{codec: format.Snappy}.file(columns...)))
}

// BenchmarkPGEN reads 50,000 variants by 1,000 samples, a fifth of them with dosages.
func BenchmarkPGEN(b *testing.B) {
	stem := filepath.Join(b.TempDir(), "g")
	runPLINK(b, testenv.Tool(b, "plink2"), stem, "--dummy", "1000", "50000", "dosage-freq=0.2", "--seed", "1", "--make-pgen")
	benchmarkReading(b, stem+".pgen")
}
