package views

// nest moves each row that has its parent in the list to just below it. Rows
// otherwise keep their order, so a sort applies among siblings.
func nest(rows []int, parent func(row int) int) []int {
	present := make(map[int]bool)
	for _, row := range rows {
		if above := parent(row); above != row {
			present[above] = false
		}
	}
	for _, row := range rows {
		if _, wanted := present[row]; wanted {
			present[row] = true
		}
	}
	children, top := make(map[int][]int), make([]int, 0, len(rows))
	for _, row := range rows {
		if above := parent(row); above != row && present[above] {
			children[above] = append(children[above], row)
		} else {
			top = append(top, row)
		}
	}
	nested := rows[:0]
	for _, row := range top {
		nested = append(append(nested, row), children[row]...)
	}
	return nested
}
