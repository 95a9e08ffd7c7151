package loaders

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"biview/engine"
)

// cellTable is a table as its cells, with the header first.
type cellTable [][]string

const studySamples = 40

func sampleName(i int) string { return fmt.Sprintf("S%02d", i+1) }

// madeUp returns a view with a row for each feature.
func madeUp(prefix string, features int, value func(rng *rand.Rand, feature int) float64) cellTable {
	rng := rand.New(rand.NewPCG(uint64(prefix[0]), uint64(features)))
	s := cellTable{{"id"}}
	for i := range studySamples {
		s[0] = append(s[0], sampleName(i))
	}
	for f := range features {
		row := []string{prefix + strconv.Itoa(f+1)}
		for range studySamples {
			row = append(row, shown(value(rng, f)))
		}
		s = append(s, row)
	}
	return s
}

func shown(value float64) string {
	return strconv.FormatFloat(math.Round(value*1000)/1000, 'f', -1, 64)
}

func logScale(rng *rand.Rand, _ int) float64  { return 8 + rng.NormFloat64() }
func genotypes(rng *rand.Rand, _ int) float64 { return float64(rng.IntN(2) + rng.IntN(2)) }
func counts(rng *rand.Rand, feature int) float64 {
	return math.Round(math.Exp(2 + float64(feature*7%11)/2 + 0.3*rng.NormFloat64()))
}

func (s cellTable) clone() cellTable {
	c := make(cellTable, len(s))
	for i, row := range s {
		c[i] = slices.Clone(row)
	}
	return c
}

func (s cellTable) transposed() cellTable {
	t := make(cellTable, len(s[0]))
	for _, row := range s {
		for j, cell := range row {
			t[j] = append(t[j], cell)
		}
	}
	return t
}

// numbers returns a row's values under the samples' names.
func (s cellTable) numbers(row int) []float64 {
	var values []float64
	for j, cell := range s[row] {
		if value, err := strconv.ParseFloat(cell, 64); err == nil && len(s[0][j]) == 3 && s[0][j][0] == 'S' {
			values = append(values, value)
		}
	}
	return values
}

// withColumn inserts a column, counted from the end if at is negative. value is given each feature's number and values.
func (s cellTable) withColumn(at int, name string, value func(feature int, values []float64) float64) cellTable {
	c := s.clone()
	at = (at + len(s[0]) + 1) % (len(s[0]) + 1)
	c[0] = slices.Insert(c[0], at, name)
	for i := 1; i < len(c); i++ {
		c[i] = slices.Insert(c[i], at, shown(value(i-1, s.numbers(i))))
	}
	return c
}

// withRow inserts a row in the same way. value is given each sample's number and values.
func (s cellTable) withRow(at int, name string, value func(sample int, values []float64) float64) cellTable {
	row := []string{name}
	for j := 1; j < len(s[0]); j++ {
		var values []float64
		for _, other := range s[1:] {
			if number, err := strconv.ParseFloat(other[j], 64); err == nil && strings.ContainsAny(other[0], "0123456789") {
				values = append(values, number)
			}
		}
		row = append(row, shown(value(j-1, values)))
	}
	return slices.Insert(s.clone(), (at+len(s)+1)%(len(s)+1), row)
}

// renamed writes each sample's name through a format.
func (s cellTable) renamed(format string) cellTable {
	c := s.clone()
	for j := 1; j < len(c[0]); j++ {
		c[0][j] = strings.NewReplacer("%s", c[0][j], "%d", strconv.Itoa(j*7%41)).Replace(format)
	}
	return c
}

// withKinds gives each sample a column for every format. The one at wanted has the real values.
func (s cellTable) withKinds(wanted int, formats ...string) cellTable {
	c := make(cellTable, len(s))
	for i, row := range s {
		c[i] = []string{row[0]}
		for j := 1; j < len(row); j++ {
			for k, format := range formats {
				switch {
				case i == 0:
					c[i] = append(c[i], fmt.Sprintf(format, row[j]))
				case k == wanted:
					c[i] = append(c[i], row[j])
				default:
					c[i] = append(c[i], row[1+(j*(k+3)+i)%studySamples])
				}
			}
		}
	}
	return c
}

// long has a row for each value, with the columns in the given order: s, f and v, then g for a group of samples and n for a row number.
func (s cellTable) long(order string, header ...string) cellTable {
	var l cellTable
	if header != nil {
		l = append(l, header)
	}
	for j := 1; j < len(s[0]); j++ {
		for _, row := range s[1:] {
			cells := map[rune]string{'s': s[0][j], 'f': row[0], 'v': row[j], 'g': []string{"case", "control"}[j%2], 'n': strconv.Itoa(len(l)), 'w': row[1+j%studySamples]}
			var line []string
			for _, letter := range order {
				line = append(line, cells[letter])
			}
			l = append(l, line)
		}
	}
	return l
}

// recoded replaces every value.
func (s cellTable) recoded(code func(feature int, cell string) string) cellTable {
	c := s.clone()
	for i, row := range c[1:] {
		for j := 1; j < len(row); j++ {
			row[j] = code(i, row[j])
		}
	}
	return c
}

func (s cellTable) text(separator string) string {
	var out strings.Builder
	for _, row := range s {
		out.WriteString(strings.Join(row, separator) + "\n")
	}
	return out.String()
}

func (s cellTable) workbook() string {
	book := excelize.NewFile()
	for i, row := range s {
		for j, cell := range row {
			place := must(excelize.CoordinatesToCellName(j+1, i+1))
			if value, err := strconv.ParseFloat(cell, 64); err == nil {
				must(0, book.SetCellFloat("Sheet1", place, value, -1, 64))
			} else {
				must(0, book.SetCellStr("Sheet1", place, cell))
			}
		}
	}
	var out bytes.Buffer
	must(0, book.Write(&out))
	return out.String()
}

// prepared reads two files as the command does, and returns their data and all that was said of them.
func prepared(t *testing.T, x, y string, tidy *engine.TidyOptions) (*engine.Dataset, string, error) {
	t.Helper()
	dir := t.TempDir()
	var tables [2]*engine.Table
	for i, content := range []string{x, y} {
		var err error
		if tables[i], err = ReadTable(t.Context(), write(t, dir, "xy"[i:i+1], content), Options{Tidy: tidy}); err != nil {
			return nil, "", err
		}
	}
	d, report, err := engine.Prepare(t.Context(), tables[0], tables[1], engine.PrepareOptions{ReuseTables: len(x)%2 == 0}, nil)
	return d, strings.Join(slices.Concat(report.Notices, report.Warnings), "\n"), err
}

// difference says how two datasets differ, other than in the sign of a feature.
func difference(got, want *engine.Dataset) string {
	if len(got.Samples) != len(want.Samples) {
		return fmt.Sprintf("the samples are %q", got.Samples)
	}
	for _, views := range [][2]engine.View{{got.X, want.X}, {got.Y, want.Y}} {
		if !slices.Equal(views[0].Features, views[1].Features) {
			return fmt.Sprintf("the features are %q", views[0].Features)
		}
		for i, value := range views[0].Values {
			if math.Abs(math.Abs(value)-math.Abs(views[1].Values[i])) > 1e-12 {
				return fmt.Sprintf("the values of %s differ", views[0].Features[i/len(got.Samples)])
			}
		}
	}
	return ""
}
