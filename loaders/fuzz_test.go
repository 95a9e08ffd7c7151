package loaders

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime/metrics"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"biview/engine"
)

const fuzzMemory = 16 << 20

// fuzzOptions spreads the bits of choice over the flags. Zero sets none.
func fuzzOptions(choice uint16) Options {
	take := func(n uint16) int {
		taken := choice % n
		choice /= n
		return int(taken)
	}
	return Options{
		Memory: fuzzMemory, Header: Header(take(3)), Layout: Layout(take(3)),
		Separator: "\x00,\t; "[take(5)], Decimal: "\x00.,"[take(3)],
		IDColumns:   [][]string{nil, {"2"}, {"3", "1"}, {"0", "x"}}[take(4)],
		TextColumns: [][]string{nil, {"1", "2"}}[take(2)],
		ValueColumn: []string{"", "none", "1"}[take(3)],
		NA:          [][]string{nil, {"-9", "a"}}[take(2)],
		KnownIDs:    [][]string{nil, {"p", "q", "1"}}[take(2)],
	}
}

func allocated() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// fuzz holds a reader to this: a sound result or an error that is safe to print, in bounded memory.
// Each input comes after prefix, which keeps the fuzzer within one format.
func fuzz[T any](f *testing.F, read func(context.Context, string, Options) (T, error), flaw func(T) string, prefix string, seeds ...[]fileCase) {
	for _, c := range slices.Concat(seeds...) {
		if rest, ok := strings.CutPrefix(c.content, prefix); ok {
			f.Add(rest, uint16(0))
		}
	}
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, content string, choice uint16) {
		path, before := write(t, dir, "f", prefix+content), allocated()
		result, err := read(t.Context(), path, fuzzOptions(choice))
		checkOutcome(t, result, err, flaw)
		if used := allocated() - before; used > 16*fuzzMemory {
			t.Fatalf("%d bytes were allocated", used)
		}
	})
}

func checkOutcome[T any](t *testing.T, result T, err error, flaw func(T) string) {
	t.Helper()
	if err == nil && flaw(result) != "" {
		t.Fatal(flaw(result))
	}
	if err != nil && strings.ContainsAny(err.Error(), "\x1b\x07") {
		t.Fatalf("the error is %q", err)
	}
}

func flawInNames(names []string) string {
	if slices.ContainsFunc(names, func(name string) bool { return name == "" || !utf8.ValidString(name) }) {
		return fmt.Sprintf("a name is empty or invalid in %q", names)
	}
	return ""
}

func flawInAnnotations(a *engine.Annotations) string {
	if a != nil && slices.ContainsFunc(a.Fields, func(f engine.Field) bool { return len(f.Values) != len(a.IDs) }) {
		return fmt.Sprintf("fields and ids differ in number: %v", a)
	}
	return ""
}

func flawInTable(t *engine.Table) string {
	if len(t.Values) == 0 || len(t.Values) != len(t.Rows)*len(t.Columns) ||
		t.RowAnnotations != nil && !slices.Equal(t.RowAnnotations.IDs, t.Rows) || t.ColumnAnnotations != nil && !slices.Equal(t.ColumnAnnotations.IDs, t.Columns) {
		return fmt.Sprintf("values, names and annotations do not fit: %v", t)
	}
	return cmp.Or(flawInNames(t.Rows), flawInNames(t.Columns), flawInAnnotations(t.RowAnnotations), flawInAnnotations(t.ColumnAnnotations))
}

func flawInNetwork(n *engine.Network) string {
	for i, e := range n.Edges {
		ordered := i == 0 || cmp.Or(cmp.Compare(n.Edges[i-1].X, e.X), cmp.Compare(n.Edges[i-1].Y, e.Y)) < 0
		if !ordered || int(e.X) >= len(n.X) || int(e.Y) >= len(n.Y) || e.Weight == 0 || !(math.Abs(e.Weight) <= math.MaxFloat64) {
			return fmt.Sprintf("edge %d of %v", i, n)
		}
	}
	if distinctNames(n.X) < len(n.X) || distinctNames(n.Y) < len(n.Y) {
		return fmt.Sprintf("names repeat or are empty in %q, %q", n.X, n.Y)
	}
	return ""
}

func flawInTensor(t *engine.Tensor) string {
	if len(t.Ways) < 2 || len(t.Index) != len(t.Ways)*len(t.Values) || slices.ContainsFunc(t.Values, math.IsNaN) {
		return fmt.Sprintf("ways, indices and values do not fit: %v", t)
	}
	for i, level := range t.Index {
		if levels := t.Ways[i%len(t.Ways)].Levels; int(level) >= len(levels) || levels[level] == "" {
			return fmt.Sprintf("index %d of %v", i, t)
		}
	}
	return ""
}

func FuzzTable(f *testing.F) {
	fuzz(f, ReadTable, flawInTable, "", sameAsClean, tableContents, badTables, fieldFormats)
}
func FuzzVCF(f *testing.F) { fuzz(f, ReadTable, flawInTable, "##fileformat=VCF", fieldFormats) }
func FuzzGCT(f *testing.F) { fuzz(f, ReadTable, flawInTable, "#1.", fieldFormats) }
func FuzzGEO(f *testing.F) { fuzz(f, ReadTable, flawInTable, "!Series_", fieldFormats) }
func FuzzMarket(f *testing.F) {
	fuzz(f, ReadTable, flawInTable, marketBanner, fieldFormats, networkFiles)
}
func FuzzNetwork(f *testing.F) {
	fuzz(f, ReadNetwork, flawInNetwork, "", networkFiles)
}
func FuzzTensor(f *testing.F) { fuzz(f, ReadTensor, flawInTensor, "", tensorFiles) }
func FuzzAnnotations(f *testing.F) {
	fuzz(f, ReadAnnotations, flawInAnnotations, "", annotationFiles)
}

func FuzzLists(f *testing.F) {
	readAll := func(ctx context.Context, path string, o Options) ([]string, error) {
		list, _ := ReadNames(ctx, path, o)
		names := list.Items
		pairs, _ := ReadIDMap(ctx, path, o)
		sets, _ := ReadSets(ctx, path, o)
		for _, pair := range pairs.Items {
			names = append(names, pair[:]...)
		}
		for _, set := range sets.Items {
			names = append(append(names, set.Name), set.Members...)
		}
		return names, nil
	}
	fuzz(f, readAll, flawInNames, "", nameLists, idMaps, setFiles)
}

// FuzzCompanions varies the files that stand beside a .bed or Matrix Market file.
func FuzzCompanions(f *testing.F) {
	f.Add(bedBytes[3:], plinkFiles["g.bim"], plinkFiles["g.fam"])
	f.Add("", "E1\tACT\nE2\tTUB\n", "AA\nCC\n")
	dir := f.TempDir()
	matrix := write(f, dir, "matrix.mtx", marketBanner+" matrix coordinate pattern general\n2 2 1\n1 2\n")
	f.Fuzz(func(t *testing.T, genotypes, rows, columns string) {
		for name, content := range map[string]string{"g.bim": rows, "genes.tsv": rows, "g.fam": columns, "barcodes.tsv": columns} {
			write(t, dir, name, content)
		}
		for _, path := range []string{matrix, write(t, dir, "g.bed", bedBytes[:3]+genotypes)} {
			table, err := ReadTable(t.Context(), path, Options{Memory: fuzzMemory})
			checkOutcome(t, table, err, flawInTable)
		}
	})
}
