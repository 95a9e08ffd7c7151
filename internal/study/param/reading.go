package param

import (
	"slices"
	"strings"
)

// ReadSettings settle what a file does not say for itself. NA holds for every
// file. The others are for the data, unless an item names another file by its
// flag, as in covariates=no: see [List.For].
type ReadSettings struct {
	NA          List `json:"na,omitempty"`
	Sheet       List `json:"sheet,omitempty"`
	Separator   List `json:"separator,omitempty"`
	Decimal     List `json:"decimal,omitempty"`
	Encoding    List `json:"encoding,omitempty"`
	Header      List `json:"header,omitempty"`
	Layout      List `json:"layout,omitempty"`
	IDColumns   List `json:"id_columns,omitempty"`
	TextColumns List `json:"text_columns,omitempty"`
	ValueColumn List `json:"value_column,omitempty"`
}

// The parameters that say how files are read.
var (
	NA = define(Reading, "na", "more spellings of a missing value, in every file",
		func(s *Settings) *List { return &s.Reading.NA }, "", AnyText[List]("TEXT,TEXT"))
	Sheet = define(Reading, "sheet", "name or number of a workbook's sheet; this and the flags below take x=, y=, covariates= and the like before a value for one file",
		func(s *Settings) *List { return &s.Reading.Sheet }, "", AnyText[List]("SHEET[,SHEET]"))
	Separator = define(Reading, "separator", "what stands between the cells",
		func(s *Settings) *List { return &s.Reading.Separator }, "", perFile("NAME", "comma", "tab", "semicolon", "space", "bar", "colon"))
	Decimal = define(Reading, "decimal", "the decimal mark, where the other may group thousands",
		func(s *Settings) *List { return &s.Reading.Decimal }, "", perFile("MARK", "point", "comma"))
	Encoding = define(Reading, "encoding", "encoding of a file that is not Unicode, such as windows-1251 or shift_jis",
		func(s *Settings) *List { return &s.Reading.Encoding }, "", AnyText[List]("NAME"))
	Header = define(Reading, "header", "whether the first row names the columns",
		func(s *Settings) *List { return &s.Reading.Header }, "", perFile("ANSWER", "yes", "no"))
	Layout = define(Reading, "layout", "whether a network or ready table has a row for each cell, or is the matrix itself",
		func(s *Settings) *List { return &s.Reading.Layout }, "", perFile("NAME", "long", "wide"))
	IDColumns = define(Reading, "id-columns", "name or number of the column of ids (or none), or of each column of names in a long table",
		func(s *Settings) *List { return &s.Reading.IDColumns }, "", AnyText[List]("COL,COL"))
	TextColumns = define(Reading, "text-columns", "columns that are annotations even though they hold numbers",
		func(s *Settings) *List { return &s.Reading.TextColumns }, "", AnyText[List]("COL,COL"))
	ValueColumn = define(Reading, "value-column", "the column of an edge list's weights or a long table's values, or none",
		func(s *Settings) *List { return &s.Reading.ValueColumn }, "", AnyText[List]("COL"))
)

// perFile is a list of choices, each perhaps for one file.
func perFile(placeholder string, names ...List) Kind[List] {
	k := OneOf(placeholder, names...)
	k.step = nil
	k.parse = func(text string) (List, bool) {
		return List(text), !slices.ContainsFunc(List(text).Items(), func(item string) bool {
			_, value := cutRole(item)
			return !slices.Contains(names, List(value))
		})
	}
	return k
}

// cutRole splits an item such as covariates=no. The role is "" if the item names no file.
func cutRole(item string) (role, value string) {
	role, value, found := strings.Cut(item, "=")
	if p := Find(role); found && (role == "x" || role == "y" || p != nil && p.IsPath()) {
		return role, value
	}
	return "", item
}

// IsData reports whether a file's role is to be analysed, rather than to describe what is.
func IsData(role string) bool {
	return role == "x" || role == "y" || role == Network.Name || role == Table.Name
}

// For returns the items for the file with the given role: those that name it, or else, for the data, those that name none.
func (l List) For(role string) []string {
	byRole := make(map[string][]string)
	for _, item := range l.Items() {
		owner, value := cutRole(item)
		byRole[owner] = append(byRole[owner], value)
	}
	if byRole[role] == nil && IsData(role) {
		return byRole[""]
	}
	return byRole[role]
}

// OneFor is For for a setting with one value to a file. Of two that name no file, the second is Y's.
func (l List) OneFor(role string) string {
	items := l.For(role)
	switch {
	case len(items) == 0:
		return ""
	case role == "y":
		return items[len(items)-1]
	}
	return items[0]
}
