package loaders

import (
	"io"

	"biview/engine"
)

// Options settle what a file does not say for itself. The zero value suits most files.
type Options struct {
	// NA lists spellings of a missing value besides the usual ones (--na).
	NA []string
	// Sheet is the name of a workbook's sheet, or its number from 1 (--sheet).
	Sheet string
	// Separator is the byte between cells (--separator). A space stands for any run of spaces and tabs.
	Separator byte
	// Decimal is the decimal mark, '.' or ',' (--decimal). The other may then group thousands.
	Decimal byte
	// Encoding is that of a file with no byte-order mark, by its WHATWG name, such as "windows-1251" (--encoding).
	Encoding string
	// Header says whether the first row names the columns (--header).
	Header Header
	// Layout says how a view, a network or a ready table is written (--layout).
	Layout Layout
	// IDColumns picks the column of ids ("none" if there is none), or the columns of a long table that
	// name its ways (--id-columns). Columns go by name, or by number from 1.
	IDColumns []string
	// TextColumns are annotations even if they hold numbers (--text-columns).
	TextColumns []string
	// ValueColumn holds a long table's values or an edge list's weights, or is "none" (--value-column).
	ValueColumn string
	// Tidy, if set, reads a file as the field's tools mean it: with views in long form, genotypes in letters, several
	// lines of header and the standard words for missing. It is passed on in a table, for [engine.Prepare] to set aside
	// totals, counters and the like. The biview command sets it unless --keep is all.
	Tidy *engine.TidyOptions

	// KnownIDs are the samples or features that a file of annotations or names
	// should describe. They show whether its first row is a header, and which column holds the ids.
	KnownIDs []string
	// FlagPrefix is what messages tell the user to put before a flag's value so that it reaches this file.
	FlagPrefix string
	// Memory is how many bytes the result may take. Zero means what the system has available.
	Memory int64
	// CompactFrom, if positive, lets [ReadTable] hold a table of at least so many cells in [engine.Table.Compact],
	// with no Values, if they are whole numbers from 0 to 254 or are mostly zero.
	CompactFrom int64
	// Progress is told how much of the file has been read.
	Progress engine.Progress
	// Tee is given every byte of the file as stored, such as for a checksum. A
	// pipe cannot be read a second time.
	Tee io.Writer
	// Warn is told of what may make the result wrong. If it is nil, that goes among the notices.
	Warn func(sentence string)
	// TeeCompanion is called with each file that is read because it stands beside
	// this one, such as PLINK's .bim, and returns the Tee for it.
	TeeCompanion func(path string) io.Writer
}

// Header says whether a table's first row names its columns.
type Header int

// The answers to that.
const (
	DetectHeader Header = iota
	WithHeader
	WithoutHeader
)

// Layout is the way that a network or a table of interactions is written.
type Layout int

// The layouts.
const (
	DetectLayout Layout = iota
	// Long has a row for each edge or cell.
	Long
	// Wide has a row for each node of one side, and a column for each of the other.
	Wide
)
