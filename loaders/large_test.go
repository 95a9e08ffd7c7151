package loaders

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"biview/internal/base/parallel"
)

// randomTable is a file of several blocks, and its values. Its rows grow shorter, so their number is underestimated.
func randomTable(rows, columns int) (string, []float64) {
	random, values := rand.New(rand.NewPCG(1, 2)), make([]float64, rows*columns)
	file := []byte("id")
	for c := range columns {
		file = fmt.Appendf(file, ",f%d", c)
	}
	for i := range values {
		if i%columns == 0 {
			file = fmt.Appendf(file, "\r\ns%d", i/columns)
		}
		if values[i] = random.NormFloat64(); i > len(values)/3 {
			values[i] = math.Round(values[i])
		}
		if random.IntN(50) == 0 {
			values[i] = math.NaN()
		}
		file = strconv.AppendFloat(append(file, ','), values[i], 'g', -1, 64)
	}
	return string(file), values
}

func sameBits(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Float64bits(x) == math.Float64bits(y) })
}

func TestLargeTablesAreExactOnAnyNumberOfCores(t *testing.T) {
	defer parallel.SetWorkers(0)
	for _, shape := range [][2]int{{12_000, 10}, {6, 25_000}} {
		content, want := randomTable(shape[0], shape[1])
		for workers, stored := range map[int]string{1: content, 5: content, 3: zstandard(content)} {
			parallel.SetWorkers(workers)
			var copied bytes.Buffer
			var progress []float64
			o := Options{Tee: &copied, Progress: func(done float64) { progress = append(progress, done) }}
			got := must(ReadTable(t.Context(), write(t, t.TempDir(), "f", stored), o))
			if !sameBits(got.Values, want) || got.Rows[shape[0]-1] != fmt.Sprint("s", shape[0]-1) {
				t.Errorf("%v on %d workers is misread", shape, workers)
			}
			if copied.String() != stored || len(progress) < 2 || !slices.IsSorted(progress) || progress[len(progress)-1] != 1 {
				t.Errorf("%v: %d of %d bytes were copied, with progress %v", shape, copied.Len(), len(stored), progress)
			}
		}
	}
}

func TestStandardInputMayBeAPipe(t *testing.T) {
	content, want := randomTable(12_000, 10)
	out, in, err := os.Pipe()
	must(0, err)
	defer func(stdin *os.File) { os.Stdin = stdin }(os.Stdin)
	os.Stdin = out
	go func() {
		must(io.WriteString(in, gzipped(content)))
		must(0, in.Close())
	}()
	if got := must(ReadTable(t.Context(), "-", Options{})); !sameBits(got.Values, want) || got.Source != "standard input" {
		t.Errorf("%s is misread", got.Source)
	}
}

func TestWhatComesAfterTheFirstRows(t *testing.T) {
	rows := strings.Repeat("s,1,,2,\n", 50_000)
	start := "id,a,note,b,\n" + rows
	late := must(ReadTable(t.Context(), write(t, t.TempDir(), "f", start+"t,3,ill,4,\n"), Options{}))
	if note := late.RowAnnotations.Field("note"); note.Values[50_000] != "ill" || fmt.Sprint(late.Columns, late.Values[99_998:]) != "[a b] [1 2 3 4]" {
		t.Errorf("a column of rare remarks gives %v and %v", late.Columns, late.Values[99_998:])
	}
	check(t, ReadTable, showTable, []fileCase{
		{name: "the first of two faults", content: start + "t,x,,2\n" + rows + "u,1\n", fails: `line 50002, column 2 ("a"): "x" is not a number`},
		{name: "remarks and numbers", content: start + "t,1,ill,2\nu,1,5,2\n", fails: `line 50002, column 3 ("note"): "ill" is not a number`},
		{name: "a value in no column", content: start + "t,1,,2,9\n", fails: "line 50002: 5 cells where the table has 4"},
		{name: "numbers below words", content: "id,a,b\n" + strings.Repeat("s,low,1\n", 50_000) + "t,1,1\nu,2,1\n", fails: `line 2, column 2 ("a"): "low" is not a number`},
		{name: "gzip cut short", content: gzipped(start)[:len(gzipped(start))-30], fails: "f, line 4"},
	})
}

func TestLimitsRefuseQuickly(t *testing.T) {
	const market = "%%MatrixMarket matrix coordinate real general\n"
	large := "id,a,b,c,d\n" + strings.Repeat("s,1,2,3,4\n", 400_000)
	check(t, ReadTable, showTable, []fileCase{
		{name: "memory", content: large, options: Options{Memory: 10e6}, fails: "of memory, and 10 MB is available"},
		{name: "memory, compressed", content: gzipped(large), options: Options{Memory: 10e6}, fails: "of memory"},
		{name: "line length", content: strings.Repeat("a", 3e6), options: Options{Memory: 4e6}, fails: "line 1: the line is longer than the limit of 1 MB"},
		{name: "features", content: market + "60000000 2 0\n", fails: "limit of 50 million rows or columns"},
		{name: "cells", content: market + "1000000 1000000 0\n", options: Options{Memory: 1e18}, fails: "limit of 100 billion cells"},
		{name: "size claimed", content: market + "100000 100000 0\n", options: Options{Memory: 1e9}, fails: "needs at least 80 GB"},
	})
	var taken bytes.Buffer
	if _, err := ReadTable(t.Context(), write(t, t.TempDir(), "f", large), Options{Memory: 10e6, Tee: &taken}); err == nil || taken.Len() > len(large)/10 {
		t.Errorf("%d bytes were read before %v", taken.Len(), err)
	}
}

func TestBgzipWithoutItsEndMarkDrawsANotice(t *testing.T) {
	const extra = "\x06\x00BC\x02\x00\x00\x00"
	blocked := func(content string) string {
		plain := gzipped(content)
		return plain[:3] + "\x04" + plain[4:10] + extra + plain[10:]
	}
	endMark := blocked("")[:18] + "\x03" + strings.Repeat("\x00", 9)
	check(t, ReadTable, showTable, []fileCase{
		{name: "whole", content: blocked(cleanFile) + endMark, want: cleanTable},
		{name: "cut between blocks", content: blocked(cleanFile), want: cleanTable, notice: "may be truncated"},
	})
}

func TestFailuresToRead(t *testing.T) {
	dir := t.TempDir()
	if _, err := ReadTable(t.Context(), dir+"/none.csv", Options{}); !errors.Is(err, os.ErrNotExist) || strings.Count(err.Error(), "none.csv") != 1 {
		t.Errorf("a missing file gives %v", err)
	}
	if _, err := ReadTable(t.Context(), dir, Options{}); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("a folder gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	content, _ := randomTable(12_000, 10)
	if _, err := ReadTable(ctx, write(t, dir, "f", content), Options{Progress: func(float64) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gives %v", err)
	}
}
