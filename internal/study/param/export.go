package param

import (
	"slices"
	"strings"

	"biview/internal/output"
)

// ExportSettings say which files an export writes. They change no result.
type ExportSettings struct {
	Formats List `json:"formats"`
	Figures int  `json:"figures"`
	// Labels is empty, or holds what figures call X and Y.
	Labels List `json:"labels,omitempty"`
}

// Exporting is the group that every batch command takes for --out.
const Exporting Group = "Export"

// The parameters that concern exports.
var (
	Formats = define(Exporting, "formats", "the kinds of file to export; html, pdf and cyjs are the others",
		func(s *Settings) *List { return &s.Export.Formats }, formatNames(true),
		Only(AnyText[List]("KIND,KIND"), "some of "+strings.Join(formatNames(false).Items(), ", ")+", with commas between", func(l List) bool {
			return l.Items() != nil && !slices.ContainsFunc(l.Items(), func(kind string) bool { return !slices.Contains(formatNames(false).Items(), kind) })
		}))
	Figures = define(Exporting, "figures", "draw this many of the leading items; marked ones are always drawn",
		func(s *Settings) *int { return &s.Export.Figures }, 3, Whole("N", 0, 100_000))
	Labels = define(Exporting, "labels", "what figures and the report call X and Y, such as markers,genes",
		func(s *Settings) *List { return &s.Export.Labels }, "",
		Only(AnyText[List]("X,Y"), "two names, with a comma between", func(l List) bool { return l == "" || len(l.Items()) == 2 }))
)

func formatNames(usualOnly bool) List {
	var names []string
	for _, f := range output.Formats {
		if f.Usual || !usualOnly {
			names = append(names, string(f.Format))
		}
	}
	return List(strings.Join(names, ","))
}
