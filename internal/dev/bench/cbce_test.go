package bench

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"biview/engine"
	"biview/internal/dev/testenv"
)

// BenchmarkAgainstCBCE times the whole command, reading included, beside the
// search alone of the R package cbce, which must be installed.
func BenchmarkAgainstCBCE(b *testing.B) {
	if exec.Command(testenv.Tool(b, "Rscript"), "-e", "library(cbce)").Run() != nil {
		b.Skip("the R package cbce is not installed")
	}
	folder := b.TempDir()
	d := smallShape.dataset(b)
	for _, files := range []struct{ name, x, y, alpha string }{
		{"yeast", testenv.Shared(b, "data", "yeast-brem", "x.csv"), testenv.Shared(b, "data", "yeast-brem", "y.csv.gz"), "0.05"},
		{"simulated", writeCSV(b, filepath.Join(folder, "x.csv"), d.Samples, d.X), writeCSV(b, filepath.Join(folder, "y.csv"), d.Samples, d.Y), "0.01"},
	} {
		b.Run(files.name, func(b *testing.B) {
			command := func(name string, flags ...string) contender {
				binary, args := testenv.Binary(b), append([]string{"bimodules", files.x, files.y, "--alpha", files.alpha}, flags...)
				return timed(name, func() { must(b, exec.Command(binary, args...).Run()) })
			}
			cbce := contender{"cbce", func() float64 { return testenv.Baseline(b, "Rscript", "cbce.R", files.x, files.y, files.alpha) }}
			medians := alternate(b, command("compat", "--compat", "cbce", "--shuffles", "0"), cbce, command("defaults"))
			b.ReportMetric(medians[1]/medians[0], "times-faster/compat")
			b.ReportMetric(medians[1]/medians[2], "times-faster/defaults")
		})
	}
}

// writeCSV writes a view with its samples in rows, to seven digits.
func writeCSV(b *testing.B, path string, samples []string, v engine.View) string {
	text := []byte("sample," + strings.Join(v.Features, ","))
	for i, id := range samples {
		text = append(text, "\n"+id...)
		for f := range v.Features {
			text = strconv.AppendFloat(append(text, ','), v.Feature(f)[i], 'g', 7, 64)
		}
	}
	must(b, os.WriteFile(path, append(text, '\n'), 0o600))
	return path
}
