package bench

import (
	"bufio"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"testing"
)

func writeFile(b *testing.B, path string, write func(w *bufio.Writer)) {
	file, err := os.Create(path)
	must(b, err)
	w := bufio.NewWriterSize(file, 1<<20)
	write(w)
	must(b, w.Flush())
	must(b, file.Close())
}

func writeLines(b *testing.B, path string, count int, line func(i int) string) {
	writeFile(b, path, func(w *bufio.Writer) {
		for i := range count {
			fmt.Fprintln(w, line(i))
		}
	})
}

// writeMeasurements writes a table with a column for each sample.
func writeMeasurements(b *testing.B, path, feature, sample string, features, samples int, value func(f, s int) float64) {
	writeFile(b, path, func(w *bufio.Writer) {
		fmt.Fprint(w, feature)
		for s := range samples {
			fmt.Fprintf(w, "\t%s%d", sample, s+1)
		}
		for f := range features {
			fmt.Fprintf(w, "\n%s%d", feature, f+1)
			for s := range samples {
				_, _ = w.Write(strconv.AppendFloat(append(w.AvailableBuffer(), '\t'), value(f, s), 'g', 5, 64)) // Flush reports errors.
			}
		}
		fmt.Fprintln(w)
	})
}

// writeGenotypes writes x.bed, in blocks of 20 linked variants with one call in 500 missing, and y.tsv,
// in which 100 groups of 5 genes each follow one variant.
func writeGenotypes(b *testing.B, dir string, samples, variants, genes int) (x, y string) {
	const block, loci, targets = 20, 100, 5
	random, causes := rand.New(rand.NewPCG(1, 1)), [][]float64{}
	writeFile(b, filepath.Join(dir, "x.bed"), func(w *bufio.Writer) {
		fmt.Fprint(w, "\x6c\x1b\x01")
		alleles, frequency := make([]int, 2*samples), 0.0
		for v := range variants {
			if v%block == 0 {
				frequency = 0.05 + 0.45*random.Float64()
			}
			for i := range alleles {
				if v%block == 0 || random.Uint32() < math.MaxUint32/20 {
					alleles[i] = int(random.Float64() + frequency)
				}
			}
			row, doses := make([]byte, (samples+3)/4), make([]float64, samples)
			for s := range samples {
				dose := alleles[2*s] + alleles[2*s+1]
				code := [...]byte{3, 2, 0}[dose]
				if doses[s] = (float64(dose) - 2*frequency) / math.Sqrt(2*frequency*(1-frequency)); random.IntN(500) == 0 {
					code = 1
				}
				row[s/4] |= code << (s % 4 * 2)
			}
			if _, _ = w.Write(row); v%(variants/loci) == block/2 {
				causes = append(causes, doses)
			}
		}
	})
	writeLines(b, filepath.Join(dir, "x.bim"), variants, func(v int) string { return fmt.Sprintf("%d\trs%d\t0\t%d\tA\tG", 1+v*22/variants, v+1, 1000*(v+1)) })
	writeLines(b, filepath.Join(dir, "x.fam"), samples, func(s int) string { return fmt.Sprintf("S%d S%[1]d 0 0 0 -9", s+1) })
	writeMeasurements(b, filepath.Join(dir, "y.tsv"), "gene", "S", genes, samples, func(g, s int) float64 {
		if g < loci*targets {
			return random.NormFloat64() + 0.5*causes[g/targets][s]
		}
		return random.NormFloat64()
	})
	return filepath.Join(dir, "x.bed"), filepath.Join(dir, "y.tsv")
}

// writeCells writes counts as Cell Ranger does, 3% of them not zero, and a table of 200 proteins.
// The cells are of 10 types, each of which has more of its own 50 genes and 5 proteins.
func writeCells(b *testing.B, dir string, cells, genes int) (x, y string) {
	return writeCellsWith(b, dir, cells, genes, fewMarkers)
}

// markerGenes says how many genes mark each type, and at what rate beyond twice their usual one.
type markerGenes struct {
	count int
	rate  float64
}

var fewMarkers, manyMarkers = markerGenes{50, 0.3}, markerGenes{600, 0.02}

func writeCellsWith(b *testing.B, dir string, cells, genes int, markers markerGenes) (x, y string) {
	const types, proteins, proteinMarkers, density = 10, 200, 5, 0.03
	random := rand.New(rand.NewPCG(2, 2))
	kinds, rates, sum := make([]int, cells), make([]float64, genes), 0.0
	for c := range kinds {
		kinds[c] = random.IntN(types)
	}
	for g := range rates {
		rates[g] = min(math.Exp(1.2*random.NormFloat64()), 30)
		sum += rates[g]
	}
	eachCount := func(do func(g, c, count int)) {
		draws := rand.NewPCG(3, 3)
		for c, kind := range kinds {
			for g, rate := range rates {
				if rate *= density * float64(genes) / sum; g/markers.count == kind {
					rate = min(markers.rate+2*rate, 0.9)
				}
				if u := float64(draws.Uint64()>>11) / (1 << 53); u < rate {
					do(g, c, 1+int(math.Log(u/rate+1e-12)/math.Log(0.2+0.6*rate)))
				}
			}
		}
	}
	entries := 0
	eachCount(func(int, int, int) { entries++ })
	writeFile(b, filepath.Join(dir, "matrix.mtx"), func(w *bufio.Writer) {
		fmt.Fprintf(w, "%%%%MatrixMarket matrix coordinate integer general\n%d %d %d\n", genes, cells, entries)
		eachCount(func(g, c, count int) {
			line := append(strconv.AppendInt(w.AvailableBuffer(), int64(g+1), 10), ' ')
			line = append(strconv.AppendInt(line, int64(c+1), 10), ' ')
			_, _ = w.Write(append(strconv.AppendInt(line, int64(count), 10), '\n'))
		})
	})
	writeLines(b, filepath.Join(dir, "features.tsv"), genes, func(g int) string { return fmt.Sprintf("ID%d\tgene%[1]d\tGene Expression", g+1) })
	writeLines(b, filepath.Join(dir, "barcodes.tsv"), cells, func(c int) string { return fmt.Sprint("cell", c+1) })
	writeMeasurements(b, filepath.Join(dir, "proteins.tsv"), "protein", "cell", proteins, cells, func(p, c int) float64 {
		level := 3 + 0.5*random.NormFloat64()
		if p/proteinMarkers == kinds[c] {
			level += 1.5
		}
		return math.Round(math.Exp(level))
	})
	return filepath.Join(dir, "matrix.mtx"), filepath.Join(dir, "proteins.tsv")
}
