package study

import (
	"slices"

	"biview/engine"
	"biview/internal/study/param"
	"biview/loaders"
)

// readOptions is the one place where settings become a reader's options.
func readOptions(s param.ReadSettings, role string) loaders.Options {
	marks := map[string]byte{"comma": ',', "tab": '\t', "semicolon": ';', "space": ' ', "bar": '|', "colon": ':', "point": '.'}
	options := loaders.Options{
		NA:          s.NA.AllFor(role),
		Sheet:       s.Sheet.OneFor(role),
		Separator:   marks[s.Separator.OneFor(role)],
		Decimal:     marks[s.Decimal.OneFor(role)],
		Encoding:    s.Encoding.OneFor(role),
		Header:      map[string]loaders.Header{"yes": loaders.WithHeader, "no": loaders.WithoutHeader}[s.Header.OneFor(role)],
		Layout:      map[string]loaders.Layout{"long": loaders.Long, "wide": loaders.Wide}[s.Layout.OneFor(role)],
		IDColumns:   s.IDColumns.For(role),
		TextColumns: s.TextColumns.For(role),
		ValueColumn: s.ValueColumn.OneFor(role),
		CompactFrom: compactFrom,
	}
	if keep := s.Keep.AllFor(role); !slices.Contains(keep, param.KeepAll) {
		options.Tidy = &engine.TidyOptions{Keep: keep, Pick: s.Pick.OneFor(role)}
	}
	if !param.IsData(role) {
		options.FlagPrefix = role + "="
	}
	return options
}

// warnOfIdleReading tells of reading flags that were given for no file that was read.
func (l *loading) warnOfIdleReading() {
	var roles []string
	for _, file := range l.inputs.Files {
		roles = append(roles, file.Role)
		if s := l.settings.Reading; s.Pick.OneFor(file.Role) != "" && readOptions(s, file.Role).Tidy == nil {
			l.inputs.Warnings = append(l.inputs.Warnings, file.Path+": --pick has no effect, since --keep all takes the file as written")
		}
	}
	if roles != nil {
		l.inputs.Warnings = append(l.inputs.Warnings, param.IdleReading(l.settings, slices.Compact(roles))...)
	}
}
