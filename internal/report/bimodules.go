package report

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"biview/engine/bimodule"
	"biview/internal/base/naming"
	"biview/internal/pipeline"
)

// BimoduleList is the --json object of bimodules.
type BimoduleList struct {
	Format          int                 `json:"format"`
	Samples         int                 `json:"samples"`
	XFeatures       int                 `json:"x_features"`
	YFeatures       int                 `json:"y_features"`
	Alpha           float64             `json:"alpha"`
	MinR            float64             `json:"min_r"`
	EffectiveNumber float64             `json:"effective_number"`
	Shuffled        []int               `json:"shuffled"`
	SeedCounts      bimodule.SeedCounts `json:"seed_counts"`
	StrongestR      float64             `json:"strongest_r"`
	DetectableR     float64             `json:"detectable_r"`
	SuggestedMinR   float64             `json:"suggested_min_r,omitempty"`
	Advice          []pipeline.Advice   `json:"advice"`
	Bimodules       []ListedBimodule    `json:"bimodules"`
	// Score is set by the caller, for --truth.
	Score *pipeline.Score `json:"score,omitempty"`

	result *pipeline.Bimodules
}

// ListedBimodule is one entry of a [BimoduleList].
type ListedBimodule struct {
	ID                    int      `json:"id"`
	X                     []string `json:"x"`
	Y                     []string `json:"y"`
	Log10P                float64  `json:"log10_p"`
	Strength              float64  `json:"strength"`
	Seeds                 int      `json:"seeds"`
	Representative        bool     `json:"representative"`
	Fragile               bool     `json:"fragile"`
	ConnectivityThreshold float64  `json:"connectivity_threshold"`
	EssentialEdges        int      `json:"essential_edges"`
	TreeMultiplicity      float64  `json:"tree_multiplicity"`
	// The rest need --stability, positions or sets.
	Stable      *pipeline.AlphaRange `json:"stable_alpha,omitempty"`
	LocalEdges  *int                 `json:"local_edges,omitempty"`
	DistalEdges *int                 `json:"distal_edges,omitempty"`
	XEnrichment []EnrichedSet        `json:"x_enrichment,omitempty"`
	YEnrichment []EnrichedSet        `json:"y_enrichment,omitempty"`
}

// ListBimodules lists the bimodules that the result's settings ask for. With
// nil inputs it leaves out what needs them.
func ListBimodules(in *pipeline.Inputs, r *pipeline.Bimodules) BimoduleList {
	all := r.Settings.Bimodules.All
	list := BimoduleList{
		Format: Format, Samples: r.Samples, XFeatures: r.XFeatures, YFeatures: r.YFeatures,
		Alpha: r.Settings.Alpha, MinR: r.Settings.Bimodules.MinR, EffectiveNumber: r.EffectiveNumber, Shuffled: r.ShuffledCounts(all),
		SeedCounts: r.Seeds, StrongestR: r.StrongestR, DetectableR: r.DetectableR, SuggestedMinR: r.SuggestedMinR,
		Advice: orEmpty(r.Advice()), Bimodules: []ListedBimodule{}, result: r,
	}
	for _, b := range r.Listed(all) {
		list.Bimodules = append(list.Bimodules, listBimodule(in, b))
	}
	return list
}

// listBimodule describes one bimodule. With nil inputs it leaves out what needs them.
func listBimodule(in *pipeline.Inputs, b pipeline.Bimodule) ListedBimodule {
	listed := ListedBimodule{
		ID: b.ID, X: b.XNames, Y: b.YNames, Log10P: b.Log10P, Strength: b.Strength, Seeds: b.Seeds,
		Representative: b.Representative, Fragile: b.Fragile, ConnectivityThreshold: b.ConnectivityThreshold,
		EssentialEdges: b.EssentialEdges, TreeMultiplicity: b.TreeMultiplicity, Stable: b.Stable,
	}
	if in == nil {
		return listed
	}
	listed.XEnrichment, listed.YEnrichment = enrichedSets(&in.X, b.X), enrichedSets(&in.Y, b.Y)
	if in.HasPositions() {
		counts := map[pipeline.Reach]int{}
		for _, e := range in.Edges(b.Bimodule) {
			counts[in.Reach(e.X, e.Y)]++
		}
		listed.LocalEdges, listed.DistalEdges = new(counts[pipeline.Local]), new(counts[pipeline.Distal])
	}
	return listed
}

// Print writes a summary and a table. Columns that are empty throughout are left out.
func (l BimoduleList) Print(w io.Writer) {
	r := l.result
	fmt.Fprintf(w, "%s at α = %g", naming.Counted(len(l.Bimodules), "bimodule"), l.Alpha)
	if l.MinR > 0 {
		fmt.Fprintf(w, " and min r = %g", l.MinR)
	}
	if chance, checked := r.ByChance(r.Settings.Bimodules.All); checked {
		fmt.Fprintf(w, ", %.1f by chance", chance)
	}
	fmt.Fprintf(w, " (%d distinct, effective number %.1f)\n", len(r.All), l.EffectiveNumber)
	fmt.Fprintf(w, "%d samples, %d × %d features; %s\n%s\n", l.Samples, l.XFeatures, l.YFeatures, r.Power(), r.SeedAccount())
	if s := l.Score; s != nil {
		fmt.Fprintf(w, "Against %s: recall %.3f, Jaccard %.3f, edge error %.3f; for the %d stronger than %g: recall %.3f, Jaccard %.3f\n",
			naming.Counted(len(s.Targets), "target"), s.Recall, s.Jaccard, s.EdgeError, s.StrongTargets, pipeline.StrongTarget, s.StrongRecall, s.StrongJaccard)
	}
	if len(l.Bimodules) == 0 {
		return
	}
	var columns []Column
	rows := make([][]string, len(l.Bimodules))
	for _, column := range bimoduleColumns {
		if slices.ContainsFunc(l.Bimodules, func(b ListedBimodule) bool { return column.of(b) != "" }) {
			columns = append(columns, column.Column)
			for i, b := range l.Bimodules {
				rows[i] = append(rows[i], column.of(b))
			}
		}
	}
	fmt.Fprintln(w)
	printTable(w, columns, rows)
}

var bimoduleColumns = []struct {
	Column
	of func(ListedBimodule) string
}{
	{Column{Title: "id"}, func(b ListedBimodule) string { return strconv.Itoa(b.ID) }},
	{Column{Title: "X"}, func(b ListedBimodule) string { return strconv.Itoa(len(b.X)) }},
	{Column{Title: "Y"}, func(b ListedBimodule) string { return strconv.Itoa(len(b.Y)) }},
	{Column{Title: "rms r"}, func(b ListedBimodule) string { return fmt.Sprintf("%.2f", b.Strength) }},
	{Column{Title: "log10 p"}, func(b ListedBimodule) string { return fmt.Sprintf("%.1f", b.Log10P) }},
	{Column{Title: "seeds"}, func(b ListedBimodule) string { return strconv.Itoa(b.Seeds) }},
	{Column{Title: "edges"}, func(b ListedBimodule) string { return strconv.Itoa(b.EssentialEdges) }},
	{Column{Title: "local"}, func(b ListedBimodule) string {
		if b.LocalEdges == nil {
			return ""
		}
		return strconv.Itoa(*b.LocalEdges)
	}},
	{Column{"stable α", true}, func(b ListedBimodule) string {
		if b.Stable == nil {
			return ""
		}
		return fmt.Sprintf("%g to %g", b.Stable.Low, b.Stable.High)
	}},
	{Column{"note", true}, func(b ListedBimodule) string {
		var notes []string
		if b.Fragile {
			notes = append(notes, "fragile")
		}
		if !b.Representative {
			notes = append(notes, "overlaps")
		}
		return strings.Join(notes, ", ")
	}},
	{Column{"X members", true}, func(b ListedBimodule) string { return firstNames(b.X, namesWidth) }},
	{Column{"Y members", true}, func(b ListedBimodule) string { return firstNames(b.Y, namesWidth) }},
	{Column{"X enriched for", true}, func(b ListedBimodule) string { return topSet(b.XEnrichment) }},
	{Column{"Y enriched for", true}, func(b ListedBimodule) string { return topSet(b.YEnrichment) }},
}
