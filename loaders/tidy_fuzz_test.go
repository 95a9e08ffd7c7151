package loaders

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"biview/engine"
	"biview/internal/dev/testenv"
)

// readTidily turns tidying on, with a pick that goes with the other options.
func readTidily[T any](read func(context.Context, string, Options) (T, error)) func(context.Context, string, Options) (T, error) {
	picks := []string{"", "zeros", "phenotypes", "0.03", "strata", "frac", "species"}
	return func(ctx context.Context, path string, o Options) (T, error) {
		choice := len(o.NA) + len(o.KnownIDs) + len(o.TextColumns) + int(o.Header)
		o.Tidy = &engine.TidyOptions{Pick: picks[choice%len(picks)]}
		return read(ctx, path, o)
	}
}

// firstSamples keeps a view small.
func (s cellTable) firstSamples(n int) cellTable {
	c := s.clone()
	for i := range c {
		c[i] = c[i][:min(len(c[i]), n+1)]
	}
	return c
}

func layoutSeeds() []fileCase {
	seeds := slices.Concat(toolTables, sampleTables)
	add := func(cases []layoutCase, view cellTable) {
		for _, c := range cases {
			changed := c.change(view).firstSamples(14)
			seeds = append(seeds, fileCase{content: changed[:min(len(changed), 25)].text(",")})
		}
	}
	add(layoutCases, madeUp("G", 5, counts))
	add(genotypeLayouts, madeUp("G", 5, genotypes))
	return seeds
}

// readAndPrepare also has each table tidied, alone and beside a clean one.
func readAndPrepare(t testing.TB) func(context.Context, string, Options) (*engine.Table, error) {
	other := must(ReadTable(t.Context(), write(t, t.TempDir(), "y", madeUp("M", 2, logScale).firstSamples(8).text(",")), keeping()))
	return func(ctx context.Context, path string, o Options) (*engine.Table, error) {
		table, err := readTidily(ReadTable)(ctx, path, o)
		for _, y := range []*engine.Table{nil, other, table} {
			if err == nil && len(table.Values) < 1e4 {
				// Any error is an answer. Only a panic, or a table that was changed, is a fault.
				_, _, _ = engine.Prepare(ctx, table, y, engine.PrepareOptions{}, nil)
			}
		}
		return table, err
	}
}

func FuzzTidyTable(f *testing.F) { fuzz(f, readAndPrepare(f), flawInTable, "", layoutSeeds()) }

func FuzzTidyAnnotations(f *testing.F) {
	fuzz(f, readTidily(ReadAnnotations), flawInAnnotations, "", sampleTables)
}

func FuzzTidyTensor(f *testing.F) { fuzz(f, readTidily(ReadTensor), flawInTensor, "", toolTables) }

// editCells makes one edit such as a person might, which a fuzzer's bytes seldom amount to.
func editCells(rng *rand.Rand, s cellTable) cellTable {
	words := []string{"", "", "NA", "0", "-9", "Inf", "A", "AG", "H", "id", "Total", "Mean", "m/z", "|", "_", "#", "a|b", "k__", "sample", "label", "STRING"}
	i := rng.IntN(len(s))
	j := rng.IntN(len(s[i]))
	switch word := words[rng.IntN(len(words))]; rng.IntN(7) {
	case 0:
		return s[:i+1]
	case 1:
		return s.firstSamples(j)
	case 2:
		return slices.Insert(s, rng.IntN(len(s)), slices.Clone(s[i]))
	case 3:
		s[i] = slices.Repeat([]string{word}, len(s[i]))
	case 4:
		for _, row := range s[min(1, i):] {
			row[min(j, len(row)-1)] = word
		}
	case 5:
		s[0][min(j, len(s[0])-1)] = word
	default:
		s[i][j] = word
	}
	return s
}

func TestEditedLayoutsGiveASoundTableOrAnError(t *testing.T) {
	trials := 300
	if testenv.IsLong() {
		trials = 15_000
	}
	rng, seeds, dir, read := rand.New(rand.NewPCG(1, 2)), layoutSeeds(), t.TempDir(), readAndPrepare(t)
	for range trials {
		var s cellTable
		for line := range strings.Lines(seeds[rng.IntN(len(seeds))].content) {
			s = append(s, strings.Split(strings.NewReplacer("\t", ",", "\n", "").Replace(line), ","))
		}
		for range 1 + rng.IntN(3) {
			s = editCells(rng, s)
		}
		path, o := write(t, dir, "f", s.text(",")), fuzzOptions(uint16(rng.IntN(2)*rng.IntN(1<<16)))
		o.Separator = 0
		table, err := read(t.Context(), path, o)
		checkOutcome(t, table, err, flawInTable)
		annotations, err := readTidily(ReadAnnotations)(t.Context(), path, o)
		checkOutcome(t, annotations, err, flawInAnnotations)
		tensor, err := readTidily(ReadTensor)(t.Context(), path, o)
		checkOutcome(t, tensor, err, flawInTensor)
	}
}

// BenchmarkTidying reads and prepares two clean views, with and without looking for what to set aside.
func BenchmarkTidying(b *testing.B) {
	dir := b.TempDir()
	symbols := madeUp("G", 50_000, counts)
	rng := rand.New(rand.NewPCG(1, 2))
	for i := 1; i < len(symbols); i += 4 {
		symbols[i][0] = strings.Map(func(rune) rune { return 'A' + rng.Int32N(26) }, "symbol")
	}
	y := write(b, dir, "y", madeUp("M", 100, logScale).text("\t"))
	for name, x := range map[string]cellTable{"tall": symbols, "wide": symbols.transposed()} {
		path := write(b, dir, name, x.text("\t"))
		for _, o := range []Options{{}, keeping()} {
			b.Run(fmt.Sprintf("%s/tidy=%t", name, o.Tidy != nil), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					tableX, tableY := must(ReadTable(b.Context(), path, o)), must(ReadTable(b.Context(), y, o))
					if _, _, err := engine.Prepare(b.Context(), tableX, tableY, engine.PrepareOptions{ReuseTables: true}, nil); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
