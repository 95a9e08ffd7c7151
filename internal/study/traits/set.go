// Package traits reads the columns of a sample table as traits, and tests the
// modules of any method against them.
package traits

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"biview/engine"
	"biview/engine/trait"
	"biview/internal/base/naming"
)

// None is the value of --traits that turns the tests off.
const None = "none"

// Set is the traits of a dataset's samples.
type Set struct {
	Columns []Column
	// Notices say which columns are tested, which are not, and why.
	Notices []string

	data *engine.Dataset
	// subjects is nil unless some samples share one.
	subjects *engine.Field
}

// Choose reads the named columns of the samples' annotations, or with no names every usable one.
func Choose(ctx context.Context, d *engine.Dataset, report *engine.Report, names []string) (Set, error) {
	s, table := Set{data: d}, report.SampleAnnotations
	if table == nil || slices.Equal(names, []string{None}) {
		return s, nil
	}
	fields, err := namedFields(table, names)
	if err != nil {
		return s, err
	}
	s.subjects = subjectsOf(report)
	var omitted []string
	for _, field := range fields {
		if names == nil && isAdjusted(report, field.Name) {
			continue
		}
		switch column, err := s.usable(ctx, field, names != nil); {
		case ctx.Err() != nil:
			return s, ctx.Err()
		case err == nil:
			s.Columns = append(s.Columns, column)
		case names != nil && !errors.Is(err, errExplained):
			return s, fmt.Errorf("--traits: column %s %w; leave it out", naming.Quote(field.Name), err)
		default:
			omitted = append(omitted, naming.Quote(field.Name)+" "+err.Error())
		}
	}
	s.note(omitted, report)
	return s, nil
}

func namedFields(table *engine.Annotations, names []string) (fields []engine.Field, err error) {
	if names == nil {
		return table.Fields, nil
	}
	for i, name := range names {
		field := table.Field(name)
		switch {
		case len(table.Fields) == 0:
			return nil, errors.New("--traits names columns of --samples, which was not given")
		case field == nil:
			var known []string
			for _, f := range table.Fields {
				known = append(known, f.Name)
			}
			return nil, fmt.Errorf("--traits: the samples have no column %s; they have %s", naming.Quote(name), strings.Join(known, ", "))
		case slices.Index(names, name) == i:
			fields = append(fields, *field)
		}
	}
	return fields, nil
}

func isAdjusted(report *engine.Report, name string) bool {
	design := report.Design
	return slices.Contains(report.Covariates, name) || slices.Contains(report.RedundantCovariates, name) ||
		design != nil && (name == design.Subject || name == design.Time)
}

// subjectsOf returns the declared subjects, or else a column that is named as
// subjects are and repeats. Its visits would otherwise count as independent evidence.
func subjectsOf(report *engine.Report) *engine.Field {
	table := report.SampleAnnotations
	if report.Design != nil && report.Design.Subject != "" {
		return table.Field(report.Design.Subject)
	}
	for i, field := range table.Fields {
		if distinct := len(countValues(field)); namesSubjects(field.Name) && distinct > fewGroups && distinct < len(field.Values)-countMissing(field) {
			return &table.Fields[i]
		}
	}
	return nil
}

var errExplained = errors.New("leaves nothing to test beside the covariates and the design")

func (s Set) usable(ctx context.Context, field engine.Field, asked bool) (Column, error) {
	column, err := readColumn(field, asked)
	if err != nil {
		return column, err
	}
	// Any score that varies in every sample shows whether a test can be made.
	probe := make([]float64, len(s.data.Samples))
	for i := range probe {
		probe[i] = math.Sin(float64(i * i))
	}
	table, err := trait.Test(ctx, s.data, [][]float64{probe}, []trait.Trait{s.trait(column)})
	if err != nil {
		return column, err
	}
	if column.bySubject = table[0][0].BySubject; math.IsNaN(table[0][0].Effect) {
		return column, errExplained
	}
	return column, nil
}

func (s Set) trait(c Column) trait.Trait {
	t := trait.Trait{Values: c.Values, Groups: c.Groups != nil}
	if s.subjects != nil {
		t.Subjects = s.subjects.Values
	}
	return t
}

func (s *Set) note(omitted []string, report *engine.Report) {
	const mostNamed = 6
	var tested, bySubject []string
	for _, c := range s.Columns {
		if tested = append(tested, c.Name); c.bySubject {
			bySubject = append(bySubject, c.Name)
		}
	}
	if tested != nil {
		s.Notices = append(s.Notices, "traits: "+naming.Examples(tested))
	}
	if bySubject != nil {
		notice := fmt.Sprintf("traits that are constant within each %s are tested on its means: %s", naming.Quote(s.subjects.Name), naming.Examples(bySubject))
		if report.Design == nil || report.Design.Subject == "" {
			notice += "; the others need --subject " + naming.ShellWord(s.subjects.Name)
		}
		s.Notices = append(s.Notices, notice)
	}
	if len(omitted) > mostNamed {
		omitted = append(omitted[:mostNamed], fmt.Sprintf("and %d more", len(omitted)-mostNamed))
	}
	if omitted != nil {
		s.Notices = append(s.Notices, "not tested as traits: "+strings.Join(omitted, "; "))
	}
}
