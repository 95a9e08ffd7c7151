package bimodules

import (
	"context"
	"fmt"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/base/naming"
	"biview/internal/base/parallel"
	"biview/internal/method"
	"biview/internal/output"
	"biview/internal/study"
	"biview/internal/study/traits"
)

// report is the --json object of bimodules.
type report struct {
	Format          int                       `json:"format"`
	Samples         int                       `json:"samples"`
	XFeatures       int                       `json:"x_features"`
	YFeatures       int                       `json:"y_features"`
	Alpha           float64                   `json:"alpha"`
	PValues         engine.PValues            `json:"p_values"`
	MinR            float64                   `json:"min_r"`
	EffectiveNumber float64                   `json:"effective_number"`
	Shuffled        []int                     `json:"shuffled"`
	SeedCounts      bimodule.SeedCounts       `json:"seed_counts"`
	StrongestR      float64                   `json:"strongest_r"`
	DetectableR     float64                   `json:"detectable_r"`
	SuggestedMinR   float64                   `json:"suggested_min_r,omitempty"`
	Advice          []study.Advice            `json:"advice"`
	Bimodules       output.Records[described] `json:"bimodules"`
	Score           *Score                    `json:"score,omitempty"`

	result *Result
	traits *traits.Table
}

// Report lists the bimodules that the result's settings ask for.
func (r *Result) Report(in *study.Inputs) method.Report {
	l := r.summary()
	l.Advice = output.OrEmpty(append(in.Advice(), l.Advice...))
	listed := r.listed()
	rows := make([]described, len(listed))
	_ = parallel.For(context.Background(), len(rows), func(i int) { rows[i] = describe(in, listed[i]) }) // Only a context fails it.
	shown := bimoduleColumns
	if r.LacksParts() {
		shown = without(shown, "parts") // An empty list would say that each has one signal.
	}
	l.traits = method.ReportedTraits(r, in)
	for i := range rows {
		rows[i].addTraits(l.traits.Row)
	}
	l.Bimodules, l.Score = shown.Leading(firstInJSON...).Records(rows), r.score
	return l
}

// summary tells of the search as a whole.
func (r *Result) summary() *report {
	s := SettingsOf(r.Settings)
	return &report{
		Format: output.JSONFormat, Samples: r.Samples, XFeatures: r.XFeatures, YFeatures: r.YFeatures,
		Alpha: r.Settings.Alpha, PValues: r.Settings.PValues, MinR: s.MinR, EffectiveNumber: r.EffectiveNumber, Shuffled: r.ShuffledCounts(s.All),
		SeedCounts: r.Seeds, StrongestR: r.StrongestR, DetectableR: r.DetectableR, SuggestedMinR: r.SuggestedMinR,
		Advice: output.OrEmpty(r.Advice()), result: r,
	}
}

// Print writes a summary and a table. Columns that are empty throughout are left out.
func (l *report) Print(w *output.Printer) {
	r, rows := l.result, l.Bimodules.Rows
	fmt.Fprintf(w, "%s at α = %g", naming.Counted(len(rows), "bimodule"), l.Alpha)
	if l.MinR > 0 {
		fmt.Fprintf(w, " and min r = %g", l.MinR)
	}
	if chance, checked := r.ByChance(SettingsOf(r.Settings).All); checked {
		fmt.Fprintf(w, ", %.1f by chance", chance)
	}
	fmt.Fprintf(w, " (%d distinct, effective number %.1f)\n", len(r.All), l.EffectiveNumber)
	fmt.Fprintf(w, "%d samples, %d × %d features; %s\n%s\n", l.Samples, l.XFeatures, l.YFeatures, r.Power(), r.SeedAccount())
	if s := l.Score; s != nil {
		fmt.Fprintf(w, "Against %s: recall %.3f, Jaccard %.3f, edge error %.3f; for the %d stronger than %g: recall %.3f, Jaccard %.3f\n",
			naming.Counted(len(s.Targets), "target"), s.Recall, s.Jaccard, s.EdgeError, s.StrongTargets, StrongTarget, s.StrongRecall, s.StrongJaccard)
		if CountParts(r.Modules()) > 0 {
			fmt.Fprintf(w, "With the parts: Jaccard %.3f; for the stronger ones %.3f\n", s.JaccardWithParts, s.StrongJaccardWithParts)
		}
	}
	if len(rows) > 0 {
		var shown []described
		for _, row := range rows {
			shown = append(append(shown, row), row.parts...)
		}
		if len(shown) > len(rows) {
			fmt.Fprintln(w, partsSentence(r.Modules()))
		}
		if l.traits != nil {
			fmt.Fprintln(w, method.TraitSummary(l.traits))
		}
		fmt.Fprintln(w)
		columns.Filled(shown).Print(w, shown)
	}
}

// partsSentence counts the parts among some modules, which must have some.
func partsSentence(modules []*Bimodule) string {
	divided := 0
	for _, b := range modules {
		divided += min(1, len(b.Parts))
	}
	return fmt.Sprintf("%s, indented below, in %s of several signals; a part's stability is how much of it comes back under resampling",
		naming.Counted(CountParts(modules), partNoun), naming.Counted(divided, noun))
}
