package bimodules

import (
	"slices"

	"biview/internal/method/bimodules"
	"biview/tui/internal/ui"
)

// folding says which bimodules hide their parts. Its zero value hides none.
type folding struct {
	all bool
	// except holds the IDs of the present search that were folded or unfolded one by one.
	except map[int]bool
}

func (l *list) folded(b *bimodules.Bimodule) bool { return l.folding.all != l.folding.except[b.ID] }

// parent is the row of a part's bimodule, or a bimodule's own.
func (l *list) parent(row int) int {
	if !l.rows[row].IsPart() {
		return row
	}
	parent, _ := slices.BinarySearchFunc(l.wholes(), l.rows[row].ID, func(b *bimodules.Bimodule, id int) int { return b.ID - id })
	return parent
}

// fold hides or shows the parts of a row's bimodule.
func (l *list) fold(row int, hide bool) {
	b := l.rows[l.parent(row)]
	if len(b.Parts) == 0 || l.folded(b) == hide {
		return
	}
	if l.folding.except == nil {
		l.folding.except = map[int]bool{}
	}
	l.folding.except[b.ID] = hide != l.folding.all
	l.refold(row)
}

func (l *list) foldAll() {
	l.folding = folding{all: !l.folding.all}
	row, _ := l.Current()
	l.refold(row)
}

// refold keeps the cursor on a row, or takes it to the bimodule that now hides that row.
func (l *list) refold(row int) {
	if l.setFilter(l.filter); !l.Select(row) {
		l.Select(l.parent(row))
	}
	l.anchor = l.current()
}

// treeSign stands before a bimodule with parts, and before each of those.
func (l *list) treeSign(b *bimodules.Bimodule) string {
	switch {
	case b.Unstable():
		return "?"
	case b.IsPart():
		return "│"
	case len(b.Parts) == 0:
		return " "
	case l.folded(b):
		return "+"
	}
	return "▾"
}

func (l *list) foldKey() ui.Binding {
	return ui.Key("F", "fold", "fold or unfold the parts of every bimodule; ← and → do so for one", l.foldAll).When(l.parts > 0)
}
