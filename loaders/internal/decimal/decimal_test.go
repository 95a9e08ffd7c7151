package decimal

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var syntax = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

// agree holds Parse and Row, with either mark, to strconv.ParseFloat bit for bit.
func agree(t *testing.T, s string) {
	t.Helper()
	want, _ := strconv.ParseFloat(s, 64)
	valid := syntax.MatchString(s)
	if got, ok := Parse(s, '.'); ok != valid || ok && math.Float64bits(got) != math.Float64bits(want) {
		t.Fatalf("Parse(%q) = %v, %v; want %v, %v", s, got, ok, want, valid)
	}
	if strings.ContainsAny(s, ",;") {
		return
	}
	line, got := "7;"+strings.ReplaceAll(s, ".", ",")+";123456789", make([]float64, 3)
	filled, next := Row(line, 0, ';', ',', got)
	if valid && (filled != 3 || next != len(line)+1 || math.Float64bits(got[1]) != math.Float64bits(want)) || !valid && (filled != 1 || next != 2) {
		t.Fatalf("Row(%q) filled %v and stopped at %d; want %v in the middle", line, got[:filled], next, want)
	}
}

func FuzzParse(f *testing.F) {
	for _, s := range []string{
		"", "-", "+", ".", "-.", "e5", "1e", "1e+", "1.2.3", "--1", "-+1", "0x10", "1_000", "inf", "NaN", "1 ", "0", "-0", "-0.0e999", "+.5", "5.",
		"9007199254740992", "9007199254740993", "18446744073709551615", "18446744073709551616", "9999999999999999999",
		"0.000000000000000000000000001", "0.30000000000000004", "1e22", "1e23", "1e-22", "1e-23", "4.9e-324", "2.4e-324",
		"1.7976931348623157e308", "1.8e308", "1e99999999999999999999", "1e-99999999999999999999", "0.0000018446744073709551616",
	} {
		f.Add(s)
	}
	f.Fuzz(agree)
}

func TestRandomNumbersRoundAsStrconvDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		value := random.NormFloat64() * math.Pow(10, float64(random.IntN(40)-20))
		agree(t, strconv.FormatFloat(value, "efg"[random.IntN(3)], random.IntN(22)-1, 64))
	}
}

// The hardest numbers lie on, or a last digit away from, the midpoint of two neighbouring floats.
func TestMidpointsRoundAsStrconvDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 5_000 {
		midpoint := new(big.Float).SetUint64(1<<53 | random.Uint64N(1<<53) | 1)
		midpoint.SetMantExp(midpoint, -random.IntN(80)*random.IntN(2)-random.IntN(4))
		for digits := 17; digits <= 20; digits++ {
			agree(t, midpoint.Text('g', digits))
		}
	}
}

func BenchmarkRow(b *testing.B) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, format := range []string{"%.0f", "%.4f", "%.6g", "%.17g"} {
		cells, values := make([]string, 10_000), make([]float64, 10_000)
		for i := range cells {
			cells[i] = fmt.Sprintf(format, 3*random.NormFloat64())
		}
		line := strings.Join(cells, ",")
		b.Run(format[1:], func(b *testing.B) {
			b.SetBytes(int64(len(line)))
			for b.Loop() {
				Row(line, 0, ',', '.', values)
			}
		})
	}
}

func TestRowsReadAsTheirCellsDo(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range 100_000 {
		cells := make([]string, 3)
		for i := range cells {
			for range random.IntN(10) {
				cells[i] += []string{"0", "1", "3", "5", "7", "8", "9", "9", ".", "-", "e", "é"}[random.IntN(9+random.IntN(4))]
			}
		}
		values := make([]float64, len(cells))
		filled, _ := Row(strings.Join(cells, "\t")+"\t12345678", 0, '\t', '.', values)
		for i, cell := range cells[:min(filled+1, len(cells))] {
			if want, ok := Parse(cell, '.'); ok != (i < filled) || ok && math.Float64bits(want) != math.Float64bits(values[i]) {
				t.Fatalf("%q gave %v", cells, values[:filled])
			}
		}
	}
}
