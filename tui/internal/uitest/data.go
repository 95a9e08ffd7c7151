package uitest

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"biview/internal/study/param"
)

// Planted is a bimodule to put in [Views]: features that follow one hidden factor.
type Planted struct {
	X, Y []string
	// Loading is the factor's weight against noise of weight 1.
	Loading float64
}

// Names returns prefix1, prefix2 and so on.
func Names(prefix string, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i+1)
	}
	return names
}

// Views writes two small tables of 60 samples, which hold the planted features
// and 30 of pure noise each, and returns the settings that name them.
func Views(t testing.TB, planted ...Planted) param.Settings {
	t.Helper()
	const samples, noise = 60, 30
	random := rand.New(rand.NewPCG(1, 2))
	header := append([]string{"feature"}, Names("s", samples)...)
	x, y := [][]string{header}, [][]string{slices.Clone(header)}
	for k, p := range append(planted, Planted{X: Names("noiseX", noise), Y: Names("noiseY", noise)}) {
		factor := make([]float64, samples)
		for i := range factor {
			// Waves of different frequencies are uncorrelated, as random draws would not quite be.
			factor[i] = p.Loading * math.Sqrt2 * math.Cos(2*math.Pi*float64((k+1)*i)/samples)
		}
		add := func(table [][]string, names []string) [][]string {
			for _, name := range names {
				row := []string{name}
				for _, shared := range factor {
					row = append(row, fmt.Sprintf("%.3f", shared+random.NormFloat64()))
				}
				table = append(table, row)
			}
			return table
		}
		x, y = add(x, p.X), add(y, p.Y)
	}
	// In the order of the waves, neighbouring samples would resemble each other and draw a warning.
	for _, row := range append(x, y...) {
		cells := row[1:]
		rand.New(rand.NewPCG(3, 4)).Shuffle(samples, func(i, j int) { cells[i], cells[j] = cells[j], cells[i] })
	}
	folder := filepath.Join(t.TempDir(), "study")
	settings := param.Defaults()
	settings.Input.X, settings.Input.Y = writeTable(t, folder, "x.csv", x), writeTable(t, folder, "y.csv", y)
	return settings
}

func writeTable(t testing.TB, folder, name string, rows [][]string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.MkdirAll(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(csv.NewWriter(file).WriteAll(rows), file.Close()); err != nil {
		t.Fatal(err)
	}
	return path
}
