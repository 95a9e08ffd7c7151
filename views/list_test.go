package views

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"biview/internal/base/canvas"
)

func listOf(names []string, values []float64) *List {
	l := &List{}
	l.SetRows(len(names), []Column{
		{Title: "name", Names: NewLabels(names)},
		{Title: "size", Value: func(row int) float64 { return values[row] }, Text: func(row int) string { return Number(values[row]) }},
		{Title: "remark", Expendable: 1, Text: func(int) string { return "nothing to say" }},
		{Expendable: 2, Draw: func(c canvas.Canvas, row int) { shareBar(c, values[row], Accent) }},
	})
	return l
}

func TestNumbersSortAsAStableComparisonWould(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	values := []float64{math.Inf(1), math.Inf(-1), 1e-300}
	for range 500 {
		values = append(values, float64(random.IntN(9)-4), random.NormFloat64())
	}
	for _, sign := range []float64{1, -1} {
		got, want := orderOrIdentity(nil, len(values)), orderOrIdentity(nil, len(values))
		sortByValue(got, func(i int) float64 { return values[i] }, sign < 0)
		slices.SortStableFunc(want, func(a, b int) int { return cmp.Compare(sign*values[a], sign*values[b]) })
		if !slices.Equal(got, want) {
			t.Errorf("orders differ for sign %g", sign)
		}
	}
}

func TestManyNamesSortInNaturalOrder(t *testing.T) {
	order := rand.New(rand.NewPCG(1, 3)).Perm(5000)
	if ranks := rank(Reorder(numbered("a long shared start ", len(order)), order)); !slices.Equal(ranks, order) {
		t.Error("the ranks are not the names' numbers")
	}
}

func TestSortingAndFilteringKeepTheCursorOnItsRow(t *testing.T) {
	l := listOf([]string{"chr10", "Chr2", "chrX", "chr1"}, []float64{3, math.NaN(), 1, 2})
	l.Select(2)
	for _, step := range []struct {
		do   func()
		want []int
	}{
		{l.NextSort, []int{3, 1, 0, 2}},
		{l.NextSort, []int{0, 3, 2, 1}},
		{l.ReverseSort, []int{2, 3, 0, 1}},
		{func() { l.Filter(func(row int) bool { return row != 3 }) }, []int{2, 0, 1}},
	} {
		step.do()
		if row, _ := l.Current(); row != 2 || !slices.Equal(l.Rows(), step.want) {
			t.Errorf("rows %v with the cursor on %d, want %v on 2", l.Rows(), row, step.want)
		}
	}
}

func TestClicksSortAndSelect(t *testing.T) {
	l := listOf([]string{"a", "b", "c"}, []float64{2, 3, 1})
	l.Click(find(t, draw(l, 50, 5, trueColor), "size"))
	l.Click(5, 1)
	if row, _ := l.Current(); row != 1 {
		t.Errorf("cursor on %d, not on the largest", row)
	}
}

func TestANarrowListDropsExpendableColumns(t *testing.T) {
	text := draw(listOf([]string{"a long enough name"}, []float64{12345}), 24, 3, trueColor).Plain()
	wantText(t, text, "12,345", "a long")
	if strings.Contains(text, "remark") {
		t.Error(text)
	}
}

func TestANarrowListKeepsItsOnlyNames(t *testing.T) {
	l := &List{}
	l.SetRows(1, []Column{
		NumberColumn("size", 0, 0, func(int) float64 { return 12345 }),
		{Title: "hub", Expendable: 1, Text: func(int) string { return "Alistipes_shahii" }},
	})
	wantText(t, draw(l, 20, 3, trueColor).Plain(), "12,345 Alistipes…")
}

func TestALongListReadsOnlyAFewRows(t *testing.T) {
	asked := 0
	l := &List{}
	l.SetRows(100_000, []Column{{Text: func(row int) string { asked++; return Count(row) }}})
	l.Move(0, math.MaxInt)
	wantText(t, draw(l, 20, 10, trueColor).Plain(), "▸ 99,999")
	if asked > 300 {
		t.Errorf("asked for %d cells", asked)
	}
}

func TestListSurvivesAnyUse(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for rows := range 30 {
		l := listOf(numbered("a rather long name ", rows*rows), make([]float64, rows*rows))
		shake(t, l, random, l.NextSort, l.ReverseSort, func() { l.Filter(func(int) bool { return random.IntN(3) > 0 }) })
	}
}

func BenchmarkList(b *testing.B) {
	values := make([]float64, 100_000)
	for i := range values {
		values[i] = math.Sin(float64(i))
	}
	l := listOf(numbered("gene", len(values)), values)
	for name, key := range map[string]func(){
		"move":         func() { l.Move(0, 1) },
		"sort-numbers": func() { l.SortBy(1, true) },
		"sort-names":   func() { l.columns[0].Names.ranks = nil; l.SortBy(0, false) },
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				key()
				draw(l, 80, 60, trueColor)
			}
		})
	}
}
