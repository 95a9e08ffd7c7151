package source

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"biview/internal/base/lazyregexp"
)

// sheetRow is a row's cells as stored.
type sheetRow struct {
	// line holds them with tabs between, and filled counts those that are not empty.
	line   string
	filled int
	// labelled holds, by column, what the sheet shows for whole numbers whose format makes them look like ids.
	labelled map[int]string
}

func (r sheetRow) cells() []string { return strings.Split(r.line, "\t") }

var (
	wholeNumber = lazyregexp.New(`^\d+$`)
	// idLike is digits with letters or dashes, and quantityLike what such a text is when it is a word, a time or an amount.
	idLike       = lazyregexp.New(`^[\pL\d][\pL\d _./#:-]*$`)
	quantityLike = lazyregexp.New(`^[\d .:/]*$|^\D*$|\d[.:]\d|^\d+ `)
	// zeroPadded is an id such as S01.
	zeroPadded = lazyregexp.New(`(^|\D)0\d`)
	idHeading  = lazyregexp.New(`(?i)(^|[^a-z])(id|iid|name|barcode)$|^(sample|subject|patient|individual|participant|specimen|source|target|from|to)(s|id|name)?$`)
)

// showsAsID reports whether a number format has made a label, such as S01 or 12-003, of a whole number.
func showsAsID(stored, shown string) bool {
	return wholeNumber().MatchString(stored) && idLike().MatchString(shown) && !quantityLike().MatchString(shown)
}

// idPlaces are the parts of a sheet where names stand.
type idPlaces struct {
	header  int
	columns map[int]bool
}

// findIDPlaces takes the first row that is about as full as any for the header. Ids are in the first column
// of the table, under a heading such as "sample", and wherever labels are padded with zeros, as no amount is.
func findIDPlaces(rows []sheetRow) idPlaces {
	fullest := 0
	for _, row := range rows {
		fullest = max(fullest, row.filled)
	}
	places := idPlaces{slices.IndexFunc(rows, func(row sheetRow) bool { return 2*row.filled > fullest }), make(map[int]bool)}
	if places.header < 0 {
		return places
	}
	headings := rows[places.header].cells()
	first := len(headings)
	for i, row := range rows[places.header:] {
		if row.filled > 0 {
			first = min(first, len(row.line)-len(strings.TrimLeft(row.line, "\t")))
		}
		for column, shown := range row.labelled {
			places.columns[column] = places.columns[column] || i > 0 && zeroPadded().MatchString(shown)
		}
	}
	for column, heading := range headings {
		places.columns[column] = places.columns[column] || column == first || idHeading().MatchString(heading)
	}
	return places
}

// showIDs puts the labels that the sheet shows in place of the numbers that are ids. Elsewhere, as in a
// column of prices that are shown with their currency, the numbers stay.
func (p idPlaces) showIDs(rows []sheetRow) {
	for i, row := range rows {
		if row.labelled == nil {
			continue
		}
		cells := row.cells()
		for column, shown := range row.labelled {
			if p.columns[column] || i == p.header && (i+1 == len(rows) || rows[i+1].labelled[column] == "") {
				cells[column] = shown
			}
		}
		rows[i].line = strings.Join(cells, "\t")
	}
}

// longNumber finds what may be a number of 16 digits or more.
var longNumber = lazyregexp.New(`\d{16}|\d[eE]\+?(1[5-9]|[2-9]\d)\b`)

// longIDWarning tells of an id that is stored as a number with more than the 15 digits that Excel keeps, or returns "".
func (p idPlaces) longIDWarning(rows []sheetRow, isNumber func(row, column int) bool) string {
	const longest, mostAsked = 1e15, 100
	asked, last := 0, 0
	for column, holdsIDs := range p.columns {
		if holdsIDs {
			last = max(last, column)
		}
	}
	for i, row := range rows {
		cells := strings.SplitN(row.line, "\t", last+2)
		if i == p.header {
			cells = row.cells()
		}
		for column, cell := range cells {
			if !p.columns[column] && i != p.header || !longNumber().MatchString(cell) || asked == mostAsked {
				continue
			}
			if number, err := strconv.ParseFloat(cell, 64); err == nil && number >= longest {
				if asked++; isNumber(i, column) {
					return fmt.Sprintf("the id %s on line %d is stored as a number, of which a spreadsheet keeps only 15 digits, "+
						"so such ids may be wrong or run together; enter them again as text", cell, i+1)
				}
			}
		}
	}
	return ""
}
