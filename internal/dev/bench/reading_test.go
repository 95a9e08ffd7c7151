package bench

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strconv"
	"testing"

	"biview/internal/dev/testenv"
	"biview/loaders"
)

// tableKind is a shape of table, and a way of writing its numbers.
type tableKind struct {
	name    string
	columns int
	cell    func(text []byte, random *rand.Rand) []byte
}

func withDigits(digits int) func([]byte, *rand.Rand) []byte {
	return func(text []byte, random *rand.Rand) []byte {
		return strconv.AppendFloat(text, random.NormFloat64(), 'g', digits, 64)
	}
}

var tableKinds = []tableKind{
	{"6-digits", 500, withDigits(6)},
	{"17-digits", 500, withDigits(17)},
	{"genotypes", 500, func(text []byte, random *rand.Rand) []byte { return append(text, "0012"[random.IntN(4)]) }},
	{"samples-in-rows", 50_000, withDigits(6)},
}

// write makes a CSV file of at least size bytes. Its rows repeat after 4 MB, which is too long for a processor to learn.
func (k tableKind) write(b *testing.B, size int) string {
	var rows [][]byte
	for random, made := rand.New(rand.NewPCG(1, 2)), 0; made < 4e6; made += len(rows[len(rows)-1]) {
		var row []byte
		for range k.columns {
			row = k.cell(append(row, ','), random)
		}
		rows = append(rows, row)
	}
	file, err := os.Create(filepath.Join(b.TempDir(), "table.csv"))
	must(b, err)
	out := bufio.NewWriterSize(file, 1<<20)
	fmt.Fprint(out, "id")
	for column := range k.columns {
		fmt.Fprint(out, ",c", column)
	}
	for row, written := 0, 0; written < size; row++ {
		fmt.Fprintf(out, "\nr%d%s", row, rows[row%len(rows)])
		written += len(rows[row%len(rows)])
	}
	fmt.Fprintln(out)
	must(b, out.Flush())
	must(b, file.Sync())
	must(b, file.Close())
	return file.Name()
}

// timeReading reads a table into fresh memory, as a new process would, and reports
// the peak of resident memory as a multiple of the table's numbers.
func timeReading(b *testing.B, path string) (secondsEach float64) {
	peak, numbers := testenv.WatchMemory(b), 0
	for b.Loop() {
		table, err := loaders.ReadTable(b.Context(), path, loaders.Options{})
		must(b, err)
		b.StopTimer()
		numbers = len(table.Values)
		debug.FreeOSMemory()
		b.StartTimer()
	}
	b.ReportMetric(peak()/(8*float64(numbers)/1e6), "memory/numbers")
	return seconds(b)
}

// BenchmarkReadAgainstFread reads 200 MB beside the best of three runs of R's data.table::fread on as many threads.
func BenchmarkReadAgainstFread(b *testing.B) {
	const script = `a <- commandArgs(TRUE); library(data.table); setDTthreads(as.integer(a[2])); ` +
		`cat(min(replicate(3, system.time(fread(a[1], showProgress = FALSE))[["elapsed"]])))`
	rscript := testenv.Tool(b, "Rscript")
	for _, kind := range tableKinds {
		b.Run(kind.name, func(b *testing.B) {
			path := kind.write(b, 200e6)
			out, err := exec.Command(rscript, "-e", script, path, strconv.Itoa(runtime.GOMAXPROCS(0))).Output()
			must(b, err)
			fread, err := strconv.ParseFloat(string(out), 64)
			must(b, err)
			b.ReportMetric(fread/timeReading(b, path), "times-faster")
			b.ReportMetric(fread, "s/fread")
		})
	}
}

// BenchmarkReadTenfold reads 200 MB and then 2 GB.
func BenchmarkReadTenfold(b *testing.B) {
	testenv.Long(b)
	var small float64
	b.Run("200MB", func(b *testing.B) { small = timeReading(b, tableKinds[0].write(b, 200e6)) })
	b.Run("2GB", func(b *testing.B) {
		if large := timeReading(b, tableKinds[0].write(b, 2e9)); small > 0 {
			b.ReportMetric(large/small, "times-longer")
		}
	})
}
