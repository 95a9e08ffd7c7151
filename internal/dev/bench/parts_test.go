package bench

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/dev/testenv"
	"biview/sample"
)

// joinedDesigns each change the usual one: 8 modules whose factors correlate at 0.4, in 200 samples.
var joinedDesigns = []struct {
	name   string
	change func(*sample.JoinedOptions)
}{
	{"usual", func(*sample.JoinedOptions) {}},
	{"4 modules in 1000 samples", func(o *sample.JoinedOptions) { o.Modules, o.Samples, o.Correlation = 4, 1000, 0.5 }},
	{"12 modules in 120 samples", func(o *sample.JoinedOptions) { o.Modules, o.Samples, o.Correlation = 12, 120, 0.5 }},
	{"unequal sizes", func(o *sample.JoinedOptions) { o.SizeRatio = 10 }},
	{"shared features", func(o *sample.JoinedOptions) { o.Shared = 0.2 }},
	{"weak loadings", func(o *sample.JoinedOptions) { o.Loadings = [2]float64{0.3, 0.6} }},
	{"sparse", func(o *sample.JoinedOptions) { o.Zeros = 0.8 }},
}

// eachJoinedStudy runs a benchmark for each design, on five studies of it.
func eachJoinedStudy(b *testing.B, run func(b *testing.B, studies []*sample.Study)) {
	for _, design := range joinedDesigns {
		b.Run(design.name, func(b *testing.B) {
			var studies []*sample.Study
			for seed := range uint64(5) {
				options := sample.JoinedOptions{Samples: 200, XFeatures: 600, YFeatures: 400, Modules: 8, Correlation: 0.4, Seed: seed + 1}
				design.change(&options)
				study, err := sample.Joined(b.Context(), options)
				must(b, err)
				studies = append(studies, study)
			}
			for b.Loop() {
				run(b, studies)
			}
		})
	}
}

func prepared(b *testing.B, study *sample.Study, transform engine.Transform) *engine.Dataset {
	d, _, err := engine.Prepare(b.Context(), study.X, study.Y, engine.PrepareOptions{TransformX: transform, TransformY: transform}, nil)
	must(b, err)
	return d
}

// recovered returns the mean, over a study's targets, of the best Jaccard similarity to a module.
func recovered(study *sample.Study, modules []bimodule.Bimodule) (mean float64) {
	for _, target := range study.Targets {
		best := 0.0
		for _, m := range modules {
			best = max(best, target.Jaccard(m.X, m.Y))
		}
		mean += best / float64(len(study.Targets))
	}
	return mean
}

// withParts returns the representatives of a search, and after them their parts.
func withParts(b *testing.B, d *engine.Dataset) (modules []bimodule.Bimodule, stabilities []float64) {
	options := bimodule.Options{Alpha: 0.05, PValues: engine.PermutationPValues}
	result, err := bimodule.Search(b.Context(), d, options, nil)
	must(b, err)
	modules = result.Representatives()
	for _, whole := range result.Representatives() {
		parts, err := bimodule.Parts(b.Context(), d, whole, options)
		must(b, err)
		for _, p := range parts {
			modules, stabilities = append(modules, p.Bimodule), append(stabilities, p.Stability)
		}
	}
	return modules, stabilities
}

// BenchmarkJoinedModules reports accuracy, not time.
func BenchmarkJoinedModules(b *testing.B) {
	eachJoinedStudy(b, func(b *testing.B, studies []*sample.Study) {
		var search, parts, ranked, stability []float64
		for _, study := range studies {
			modules, stabilities := withParts(b, prepared(b, study, engine.NoTransform))
			search = append(search, recovered(study, modules[:len(modules)-len(stabilities)]))
			parts, stability = append(parts, recovered(study, modules)), append(stability, stabilities...)
			modules, _ = withParts(b, prepared(b, study, engine.RankNormal))
			ranked = append(ranked, recovered(study, modules))
		}
		for unit, values := range map[string][]float64{"jaccard/search": search, "jaccard/parts": parts, "jaccard/ranked": ranked, "stability": stability} {
			b.ReportMetric(stat.Mean(values, nil), unit)
		}
	})
}

// BenchmarkJoinedModulesByWGCNA gives both views as one table to the R package WGCNA.
func BenchmarkJoinedModulesByWGCNA(b *testing.B) {
	rscript := testenv.Tool(b, "Rscript")
	eachJoinedStudy(b, func(b *testing.B, studies []*sample.Study) {
		arguments, folder := []string{filepath.Join("testdata", "wgcna.R")}, b.TempDir()
		for i, study := range studies {
			d := prepared(b, study, engine.NoTransform)
			for name, view := range []engine.View{d.X, d.Y} {
				arguments = append(arguments, writeCSV(b, filepath.Join(folder, fmt.Sprintf("%d-%d.csv", i, name)), d.Samples, view))
			}
		}
		printed, err := exec.Command(rscript, arguments...).Output()
		must(b, err)
		lines := strings.Split(strings.TrimSpace(string(printed)), "\n")
		var jaccards []float64
		for i, line := range lines[len(lines)-len(studies):] {
			jaccards = append(jaccards, recovered(studies[i], labelledModules(b, line, len(studies[i].X.Rows))))
		}
		b.ReportMetric(stat.Mean(jaccards, nil), "jaccard/wgcna")
	})
}

func labelledModules(b *testing.B, line string, xFeatures int) []bimodule.Bimodule {
	labels := strings.Fields(line)
	modules := make([]bimodule.Bimodule, len(labels)+1)
	for i, text := range labels {
		label, err := strconv.Atoi(text)
		must(b, err)
		if m := &modules[label]; i < xFeatures {
			m.X = append(m.X, int32(i))
		} else {
			m.Y = append(m.Y, int32(i-xFeatures))
		}
	}
	return modules[1:]
}

// BenchmarkSingleModules reports how often a module of one factor is split.
func BenchmarkSingleModules(b *testing.B) {
	const runs = 100
	for name, zeros := range map[string]float64{"normal": 0, "sparse": 0.8} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				split := 0.0
				for seed := range runs {
					scale := 1 + 9*(seed%2)
					study, err := sample.Joined(b.Context(), sample.JoinedOptions{
						Samples: 120 + 880*seed/(runs-1), XFeatures: 60 * scale, YFeatures: 40 * scale, Modules: 1, Zeros: zeros, Seed: uint64(seed),
					})
					must(b, err)
					if _, stabilities := withParts(b, prepared(b, study, engine.NoTransform)); stabilities != nil {
						split++
					}
				}
				b.ReportMetric(100*split/runs, "%split")
			}
		})
	}
}

// BenchmarkPartsOfYeast times the whole command without parts and with them.
func BenchmarkPartsOfYeast(b *testing.B) {
	x, y := testenv.Shared(b, "data", "yeast-brem", "x.csv"), testenv.Shared(b, "data", "yeast-brem", "y.csv.gz")
	for _, parts := range []string{"none", "auto"} {
		b.Run("parts="+parts, func(b *testing.B) {
			binary := testenv.Binary(b)
			for b.Loop() {
				must(b, exec.Command(binary, "bimodules", x, y, "--parts", parts).Run())
			}
		})
	}
}
