package param

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"biview/internal/base/lazyregexp"
)

// ReadSettings settle what a file does not say for itself. NA and Keep hold for every
// file and the others for the data, unless an item names one file by its flag, as
// in covariates=no: see [List.For].
type ReadSettings struct {
	NA          List `json:"na,omitempty"`
	Keep        List `json:"keep"`
	Pick        List `json:"pick,omitempty"`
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
	NA = define(Reading, "na", "more spellings of a missing value; this and the flags below take x=, y=, covariates= and the like before a value for one file",
		func(s *Settings) *List { return &s.Reading.NA }, "", AnyText[List]("TEXT,TEXT"))
	Keep = define(Reading, "keep", "rows, columns or words to read as data though they look like totals, labels or missing values; all takes a file as written",
		func(s *Settings) *List { return &s.Reading.Keep }, "", AnyText[List]("NAME,NAME")).WhenAbsent(KeepAll)
	Pick = define(Reading, "pick", "which of several versions of the data to take: a kind of column such as iBAQ, a taxonomic rank, strata, or a label",
		func(s *Settings) *List { return &s.Reading.Pick }, "", AnyText[List]("NAME[,NAME]"))
	Sheet = define(Reading, "sheet", "name or number of a workbook's sheet",
		func(s *Settings) *List { return &s.Reading.Sheet }, "", AnyText[List]("SHEET[,SHEET]"))
	Separator = define(Reading, "separator", "what stands between the cells",
		func(s *Settings) *List { return &s.Reading.Separator }, "", perFile("NAME", "comma", "tab", "semicolon", "space", "bar", "colon"))
	Decimal = define(Reading, "decimal", "the decimal mark, where the other may group thousands",
		func(s *Settings) *List { return &s.Reading.Decimal }, "", perFile("MARK", "point", "comma"))
	Encoding = define(Reading, "encoding", "encoding of a file that is not Unicode, such as windows-1251 or shift_jis",
		func(s *Settings) *List { return &s.Reading.Encoding }, "", AnyText[List]("NAME"))
	Header = define(Reading, "header", "whether the first row names the columns",
		func(s *Settings) *List { return &s.Reading.Header }, "", perFile("ANSWER", "yes", "no"))
	Layout = define(Reading, "layout", "whether a view, network or ready table has a row for each cell, or is the matrix itself",
		func(s *Settings) *List { return &s.Reading.Layout }, "", perFile("NAME", "long", "wide"))
	IDColumns = define(Reading, "id-columns", "name or number of the column of ids (or none), or of each column of names in a long table",
		func(s *Settings) *List { return &s.Reading.IDColumns }, "", AnyText[List]("COL,COL"))
	TextColumns = define(Reading, "text-columns", "columns that are annotations even though they hold numbers",
		func(s *Settings) *List { return &s.Reading.TextColumns }, "", AnyText[List]("COL,COL"))
	ValueColumn = define(Reading, "value-column", "the column of an edge list's weights or a long table's values, or none",
		func(s *Settings) *List { return &s.Reading.ValueColumn }, "", AnyText[List]("COL"))
)

// KeepAll is the value of --keep with which nothing is set aside or reshaped.
const KeepAll = "all"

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

// AllFor is For for a setting whose items hold for every file unless they name one.
func (l List) AllFor(role string) []string {
	var values []string
	for _, item := range l.Items() {
		if owner, value := cutRole(item); owner == "" || owner == role {
			values = append(values, value)
		}
	}
	return values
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

// roleLike matches an item that seems meant for one file.
var roleLike = lazyregexp.New(`^[A-Za-z][A-Za-z-]*=.`)

// IdleReading tells of the values of the reading flags that reach none of the files with the given roles.
func IdleReading(s Settings, roles []string) (warnings []string) {
	for _, p := range In(Reading) {
		list := List(p.Get(s))
		for _, item := range list.Items() {
			if why := p.whyIdle(list, item, roles); why != "" {
				warnings = append(warnings, fmt.Sprintf("--%s %q has no effect, since %s", p.Name, item, why))
			}
		}
	}
	return warnings
}

func (p *Param) whyIdle(list List, item string, roles []string) string {
	owner, value := cutRole(item)
	holdsNames := owner == Sets.Name || slices.ContainsFunc(FeatureLists[:], func(own *Param) bool { return own != nil && own.Name == owner })
	switch {
	case owner != "" && !slices.Contains(roles, owner):
		return "no file is read as " + owner + "; the files are " + strings.Join(roles, ", ")
	case p == NA || p == Keep:
		if owner == "" && roleLike().MatchString(item) {
			return "what stands before = is none of the files " + strings.Join(roles, ", ") + " (unless a cell is written so)"
		} else if holdsNames {
			return "that file holds only names"
		}
	case !slices.ContainsFunc(roles, func(role string) bool {
		return list.OneFor(role) == value || (p == IDColumns || p == TextColumns) && slices.Contains(list.For(role), value)
	}):
		return "each file has another value"
	}
	return ""
}

// dropIgnoredRoles removes items such as y=0 from the NA of settings that were stored when those were taken for words.
func (r *ReadSettings) dropIgnoredRoles(stored json.RawMessage) {
	var fields map[string]json.RawMessage
	if json.Unmarshal(stored, &fields) == nil && fields["keep"] == nil && len(r.NA.AllFor("")) < len(r.NA.Items()) {
		r.NA = List(strings.Join(r.NA.AllFor(""), ","))
	}
}
