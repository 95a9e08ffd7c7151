package study

import (
	"biview/internal/study/param"
	"biview/loaders"
)

// readOptions is the one place where settings become a reader's options.
func readOptions(s param.ReadSettings, role string) loaders.Options {
	marks := map[string]byte{"comma": ',', "tab": '\t', "semicolon": ';', "space": ' ', "bar": '|', "colon": ':', "point": '.'}
	options := loaders.Options{
		NA:          s.NA.Items(),
		Sheet:       s.Sheet.OneFor(role),
		Separator:   marks[s.Separator.OneFor(role)],
		Decimal:     marks[s.Decimal.OneFor(role)],
		Encoding:    s.Encoding.OneFor(role),
		Header:      map[string]loaders.Header{"yes": loaders.WithHeader, "no": loaders.WithoutHeader}[s.Header.OneFor(role)],
		Layout:      map[string]loaders.Layout{"long": loaders.Long, "wide": loaders.Wide}[s.Layout.OneFor(role)],
		IDColumns:   s.IDColumns.For(role),
		TextColumns: s.TextColumns.For(role),
		ValueColumn: s.ValueColumn.OneFor(role),
	}
	if !param.IsData(role) {
		options.FlagPrefix = role + "="
	}
	return options
}
