package output

// In limits named columns to tables or to JSON, for those that stand in another place in each.
// Only the latter are printed.
func (columns Columns[R]) In(only Destination) (limited Columns[R]) {
	for _, c := range columns {
		if c.Only != Anywhere && c.Only != only {
			c.Name = ""
		}
		if c.Only = only; only == InTables {
			c.Title = ""
		}
		limited = append(limited, c)
	}
	return limited
}
