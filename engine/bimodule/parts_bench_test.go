package bimodule_test

import (
	"fmt"
	"testing"

	"biview/engine/bimodule"
	"biview/sample"
)

// BenchmarkPartsOfAGiant divides 10,000 × 2,000 members into twelve parts, and measures their stability.
func BenchmarkPartsOfAGiant(b *testing.B) {
	for _, samples := range []int{200, 1000} {
		b.Run(fmt.Sprintf("%d samples", samples), func(b *testing.B) {
			study, d := joined(b, sample.JoinedOptions{Samples: samples, XFeatures: 15_000, YFeatures: 3000, Modules: 12, Correlation: 0.4})
			giant := union(study.Targets)
			for b.Loop() {
				parts, err := bimodule.Parts(b.Context(), d, giant, bimodule.Options{Alpha: 0.05})
				check(b, err)
				b.ReportMetric(float64(len(parts)), "parts")
			}
		})
	}
}
