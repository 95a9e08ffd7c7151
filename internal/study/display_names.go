package study

import (
	"cmp"
	"fmt"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
)

// DisplayNames returns what screens and figures call some of the side's features:
// their values in the column that --names-from chose, or else their own names.
// The side may be nil. The caller must not change the result.
func (s *Side) DisplayNames(names []string) []string {
	if s == nil || s.displayed == nil {
		return names
	}
	shown := make([]string, len(names))
	for i, name := range names {
		shown[i] = s.DisplayName(name)
	}
	return shown
}

// DisplayName is [Side.DisplayNames] for one feature.
func (s *Side) DisplayName(name string) string {
	if s == nil {
		return name
	}
	return cmp.Or(s.displayed[name], name)
}

// DisplayNames applies each side's [Side.DisplayNames]. The inputs may be nil.
func (in *Inputs) DisplayNames(names [2][]string) [2][]string {
	sides := in.Sides()
	return [2][]string{sides[0].DisplayNames(names[0]), sides[1].DisplayNames(names[1])}
}

// chooseDisplayNames gives each side the first of the columns that it has.
func (in *Inputs) chooseDisplayNames(columns []string) error {
	var known []string
	for _, side := range in.Sides() {
		for _, field := range side.Annotations.Fields {
			known = append(known, field.Name)
		}
		if i := slices.IndexFunc(columns, func(name string) bool { return side.Annotations.Field(name) != nil }); i >= 0 {
			side.displayed = displayedBy(side.Names, side.Annotations.Field(columns[i]))
		}
	}
	for _, name := range columns {
		switch {
		case known == nil:
			return fmt.Errorf("--names-from: the features have no column %q; give a table that has it with --x-features or --y-features", name)
		case !slices.Contains(known, name):
			return fmt.Errorf("--names-from: the features have no column %q; they have %s", name, naming.Examples(known))
		}
	}
	return nil
}

// displayedBy keeps a feature's own name where the column is empty, and beside a value that several share.
func displayedBy(names []string, column *engine.Field) map[string]string {
	copies, displayed := map[string]int{}, make(map[string]string, len(names))
	for i, name := range names {
		displayed[name] = cmp.Or(column.Values[i], name)
		copies[displayed[name]]++
	}
	for name, shown := range displayed {
		if copies[shown] > 1 && shown != name {
			displayed[name] = naming.LastRank(shown) + " (" + naming.LastRank(name) + ")"
		}
	}
	return displayed
}
