package communities

import "strconv"

// label is the rank of the block under the cursor, by which its traits go.
func (l *list) label() string {
	if l.item == nil {
		return ""
	}
	return strconv.Itoa(l.item.ID)
}

func (l *list) chooseLabel(label string) {
	if rank, err := strconv.Atoi(label); err == nil {
		l.choose(rank - 1)
	}
}

// relist shows the top traits, and keeps the cursor on its row.
func (l *list) relist() {
	row, ok := l.Current()
	if l.SetRows(len(l.tab.shown.ranked), l.columns()); ok {
		l.Select(row)
	}
}
