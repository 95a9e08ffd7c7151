package loaders

import (
	"cmp"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/source"
)

// use records that a reader has acted on a flag.
func (in *input) use(flag string) {
	if in.used == nil {
		in.used = make(map[string]bool)
	}
	in.used[flag] = true
}

// noteUnusedOptions tells of the options that were given for a file, and that its format or role has no use for.
func (in *input) noteUnusedOptions(o Options) {
	pick := cmp.Or(o.Tidy, &engine.TidyOptions{}).Pick
	// A workbook or a Parquet file has cells of its own.
	isText := in.source.Sheet == "" && !in.isParquet()
	for _, option := range []struct {
		flag         string
		given, taken bool
	}{
		{"--sheet", o.Sheet != "", in.source.Sheet != ""},
		{"--separator", o.Separator != 0, in.used["--separator"] && isText},
		{"--encoding", o.Encoding != "", in.given > 0 && isText},
		{"--decimal", o.Decimal != 0, in.used["--decimal"] && !in.isParquet()},
		{"--header", o.Header != DetectHeader, in.used["--header"] && !in.isParquet()},
		{"--layout", o.Layout != DetectLayout, in.used["--layout"]},
		{"--id-columns", len(o.IDColumns) > 0, in.used["--id-columns"]},
		{"--text-columns", len(o.TextColumns) > 0, in.used["--text-columns"]},
		{"--value-column", o.ValueColumn != "", in.used["--value-column"]},
		{"--pick " + naming.Quote(pick), pick != "", in.used["--pick"]},
	} {
		if option.given && !option.taken {
			in.notices = append(in.notices, in.name+": "+option.flag+" has no effect on this file")
		}
	}
}

func (in *input) isParquet() bool { return in.source.Format == source.Parquet }

// tidies reports whether the file is to be read as the field's tools mean it.
func (in *input) tidies() bool { return in.options.Tidy != nil }

// keeps reports whether the user says that a name or a word is data.
func (in *input) keeps(name string) bool { return in.words.keeps(name) }

// pick returns the user's choice among the versions of the data, which the caller must then honour.
func (in *input) pick() string {
	in.use("--pick")
	return in.options.Tidy.Pick
}

// passOnTidying leaves it to the engine to tidy a table, and to make the user's choice unless the reader has.
func (in *input) passOnTidying(t *engine.Table) {
	if !in.tidies() {
		return
	}
	t.Tidy = &engine.TidyOptions{Keep: in.options.Tidy.Keep}
	if !in.used["--pick"] {
		t.Tidy.Pick = in.pick()
	}
}
