package communities

import (
	"slices"
	"strings"
	"unicode"

	"biview/engine/cocommunity"
	"biview/views"
)

// namingSides are the sides whose groups' names say what a block is. One that is
// merely numbered, as documents and markers often are, gives its room to the other.
func (f *found) namingSides() []int {
	switch x, y := merelyNumbered(f.groupNames[0]), merelyNumbered(f.groupNames[1]); {
	case x && !y:
		return []int{1}
	case y && !x:
		return []int{0}
	}
	return []int{0, 1}
}

// merelyNumbered reports whether the names, as in "d17, d204", differ only in their digits.
func merelyNumbered(names []string) bool {
	withoutDigits := strings.Join(strings.FieldsFunc(strings.Join(names, ", "), unicode.IsDigit), "")
	stems := strings.Split(withoutDigits, ", ")
	return len(stems) > len(names) && len(slices.Compact(stems)) == 1
}

func (f *found) groupName(side int, b cocommunity.Block) string {
	return f.groupNames[side][[2]int{b.XGroup, b.YGroup}[side]-1]
}

func (f *found) blockName(b cocommunity.Block) string {
	var names []string
	for _, side := range f.namingSides() {
		names = append(names, f.groupName(side, b))
	}
	return strings.Join(names, " × ")
}

// nameColumns keep the last however narrow the list.
func (f *found) nameColumns() (columns []views.Column) {
	sides := f.namingSides()
	for i, side := range sides {
		columns = append(columns, views.Column{
			Title: sideLetters[side] + " group", Expendable: 2 * (len(sides) - 1 - i), Text: func(row int) string { return f.groupName(side, f.ranked[row]) },
		})
	}
	return columns
}
