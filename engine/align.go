package engine

import (
	"errors"
	"fmt"
	"slices"

	"biview/internal/base/naming"
)

// Align returns the annotations of the given features, in their order. Those
// that a does not describe have missing values, and the result's Notices say
// how many matched. The names may be a's IDs, one of its fields, or its field
// names when the table is transposed; they match as sample ids do in [Prepare].
func (a *Annotations) Align(features []string) (*Annotations, error) {
	if a == nil {
		return nil, errors.New("the annotations are nil")
	}
	if err := a.checkSizes(); err != nil {
		return nil, err
	}
	at := a.locate(features, nil)
	if at.match.count() == 0 {
		return nil, at.noMatchError("features")
	}
	aligned := at.aligned()
	if repeated := at.repeated(); repeated != nil {
		aligned.Notices = append(aligned.Notices, fmt.Sprintf("%s: only the first entry was used for %s", a.Source, naming.Examples(repeated)))
	}
	return aligned, nil
}

// Field returns the field with the given name, or nil. a may be nil.
func (a *Annotations) Field(name string) *Field {
	if a != nil {
		for i := range a.Fields {
			if a.Fields[i].Name == name {
				return &a.Fields[i]
			}
		}
	}
	return nil
}

// location says where some wanted ids are in a table of annotations.
type location struct {
	wanted []string
	// table is the annotations, rearranged so that its IDs are what matched.
	table *Annotations
	match idMatch
}

func (l location) betterThan(other location) bool {
	mine, theirs := l.match.count(), other.match.count()
	return mine > theirs || mine == theirs && l.match.exact > other.match.exact
}

// locate looks for ids among a's IDs, then its field names, then each field.
func (a *Annotations) locate(ids []string, idMap map[string]string) location {
	best := location{ids, a, matchIDs(ids, a.IDs, idMap)}
	if 2*best.match.count() > min(len(ids), len(a.IDs)) && best.repeated() == nil {
		return best
	}
	if m := matchIDs(ids, a.fieldNames(), idMap); m.count() > best.match.count() {
		best = location{ids, a.transposed(), m}
	}
	for i, field := range a.Fields {
		// A column of small numbers would match ids such as 1, 2, 3 by chance.
		if m := matchIDs(ids, field.Values, idMap); m.count() > best.match.count() {
			if keyed := (location{ids, a.keyedBy(i), m}); keyed.repeated() == nil {
				best = keyed
			}
		}
	}
	return best
}

func (a *Annotations) fieldNames() []string {
	names := make([]string, len(a.Fields))
	for i, field := range a.Fields {
		names[i] = field.Name
	}
	return names
}

func (a *Annotations) transposed() *Annotations {
	t := &Annotations{Source: a.Source, IDs: a.fieldNames(), Notices: a.Notices}
	for row, name := range a.IDs {
		values := make([]string, len(a.Fields))
		for i, field := range a.Fields {
			values[i] = field.Values[row]
		}
		t.Fields = append(t.Fields, Field{Name: name, Values: values})
	}
	return t
}

func (a *Annotations) keyedBy(field int) *Annotations {
	notice := fmt.Sprintf("%s: the ids were taken from column %q", a.Source, a.Fields[field].Name)
	return &Annotations{
		Source:  a.Source,
		IDs:     a.Fields[field].Values,
		Fields:  slices.Delete(slices.Clone(a.Fields), field, field+1),
		Notices: append(slices.Clone(a.Notices), notice),
	}
}

// repeated lists the matched ids that the table has more than once.
func (l location) repeated() []string {
	repeated := repeatedNames(l.table.IDs)
	if repeated == nil {
		return nil
	}
	matched := make(map[string]bool)
	for _, row := range l.match.partner {
		if row >= 0 {
			matched[l.table.IDs[row]] = true
		}
	}
	if repeated = slices.DeleteFunc(repeated, func(id string) bool { return !matched[id] }); len(repeated) == 0 {
		return nil
	}
	return repeated
}

func (l location) aligned() *Annotations {
	t := l.table
	notices := slices.Concat(t.Notices, l.match.looseNotice(t.Source, l.wanted, t.IDs))
	if n := l.match.count(); n < len(l.wanted) {
		notices = append(notices, fmt.Sprintf("%s: %d of %d names were found", t.Source, n, len(l.wanted)))
	}
	return &Annotations{Source: t.Source, IDs: l.wanted, Fields: t.pickFields(l.match.partner), Notices: notices}
}

func (l location) noMatchError(what string) error {
	return fmt.Errorf("%s describes none of the %s\n  %s: %s\n  its rows: %s\n  its columns: %s",
		l.table.Source, what, what, naming.Examples(l.wanted), naming.Examples(l.table.IDs), naming.Examples(l.table.fieldNames()))
}

// pickFields returns the fields cut down to the given rows. a may be nil.
func (a *Annotations) pickFields(rows []int) []Field {
	if a == nil {
		return nil
	}
	fields := slices.Clone(a.Fields)
	for i := range fields {
		fields[i].Values = naming.Pick(fields[i].Values, rows)
	}
	return fields
}

func (a *Annotations) addFields(fields []Field) {
	for _, field := range fields {
		if a.Field(field.Name) == nil {
			a.Fields = append(a.Fields, field)
		}
	}
}
