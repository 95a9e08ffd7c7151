package engine

import (
	"context"
	"fmt"
	"math"

	"biview/engine/internal/dependence"
	"biview/internal/base/naming"
)

// relatedness is a checked kinship table.
type relatedness struct {
	*Table
	// column is where each row's id stands among the columns.
	column []int
}

func (r relatedness) at(i, j int) float64 { return r.Values[i*len(r.Columns)+r.column[j]] }

// readKinship matches the kinship table with the subjects, or failing that with the samples, and decomposes it.
func (p *preparation) readKinship(ctx context.Context, subjects []string) error {
	if p.options.Kinship == nil {
		return nil
	}
	table, err := newRelatedness(p.options.Kinship)
	if err != nil {
		return err
	}
	rows, err := p.locateRelatives(table, subjects)
	if err != nil {
		return err
	}
	if err := table.checkEntries(rows); err != nil {
		return err
	}
	if subjects != nil && !p.design.OfSubjects {
		rows = p.collapseToSubjects(table, rows)
	}
	p.report.Notices = append(p.report.Notices, table.Notices...)
	p.report.Design.Kinship = table.Source
	p.design.Kinship, err = dependence.NewKinship(ctx, len(rows), func(i, j int) float64 { return table.at(rows[i], rows[j])/2 + table.at(rows[j], rows[i])/2 })
	if err == nil && p.design.Kinship.Negative > 0.01 {
		p.report.notef("%s is not positive semi-definite: its negative eigenvalues, %.0f%% of its trace, were set to 0", table.Source, 100*p.design.Kinship.Negative)
	}
	return err
}

func newRelatedness(t *Table) (relatedness, error) {
	if err := t.checkSizes(); err != nil {
		return relatedness{}, err
	}
	const wanted = "a kinship table has a row and a column for each id"
	if len(t.Rows) != len(t.Columns) {
		return relatedness{}, fmt.Errorf("%s is not square: it has %s and %s; %s", t.Source, naming.Counted(len(t.Rows), "row"), naming.Counted(len(t.Columns), "column"), wanted)
	}
	if repeated := repeatedNames(t.Rows); repeated != nil {
		return relatedness{}, fmt.Errorf("%s: repeated id %s; %s", t.Source, naming.Examples(repeated), wanted)
	}
	match := matchNames(t.Rows, t.Columns)
	if absent := unmatched(t.Rows, match); absent != nil {
		return relatedness{}, fmt.Errorf("%s has a row but no column for %s; %s", t.Source, naming.Examples(absent), wanted)
	}
	return relatedness{t, match.partner}, nil
}

func unmatched(ids []string, match idMatch) (absent []string) {
	for i, partner := range match.partner {
		if partner < 0 {
			absent = append(absent, ids[i])
		}
	}
	return absent
}

// locateRelatives returns the table's row for each subject or each sample, whichever it names more fully.
func (p *preparation) locateRelatives(table relatedness, subjects []string) ([]int, error) {
	ids, what := p.views[0].sampleIDs(), "sample"
	best := matchIDs(ids, table.Rows, p.options.IDMap)
	if other := matchIDs(p.views[len(p.views)-1].sampleIDs(), table.Rows, p.options.IDMap); other.count() > best.count() {
		best = other
	}
	if match := matchNames(subjects, table.Rows); match.count()*len(ids) > best.count()*len(subjects) {
		ids, what, best, p.design.OfSubjects = subjects, "subject", match, true
	}
	switch absent := unmatched(ids, best); {
	case best.count() == 0:
		return nil, fmt.Errorf("%s names none of the samples; if it names subjects, give their column with --subject\n  samples: %s\n  its ids: %s",
			table.Source, naming.Examples(ids), naming.Examples(table.Rows))
	case absent != nil:
		return nil, fmt.Errorf("%s lacks %s: %s; add them, or leave their samples out with --drop-samples", table.Source, naming.Counted(len(absent), what), naming.Examples(absent))
	}
	return best.partner, nil
}

func (r relatedness) checkEntries(rows []int) error {
	// Tables are written to a few decimals, and their two halves may have been rounded apart.
	const tolerance = 1e-3
	for _, i := range rows {
		if own := r.at(i, i); !(own > 0 && own < 1e100) {
			return fmt.Errorf("%s relates %s to itself by %g; kinship is greatest on the diagonal, unlike a distance", r.Source, naming.Quote(r.Rows[i]), own)
		}
	}
	for place, i := range rows {
		for _, j := range rows[:place] {
			below, above := r.at(i, j), r.at(j, i)
			if !(math.Abs(below)+math.Abs(above) < 1e100) {
				return fmt.Errorf("%s has no value for %s and %s; fill both halves of the table, with 0 for the unrelated", r.Source, naming.Quote(r.Rows[j]), naming.Quote(r.Rows[i]))
			}
			if math.Abs(below-above) > tolerance*(r.at(i, i)+r.at(j, j)) {
				return fmt.Errorf("%s is not symmetric: row %s has %g for %s, whose own row has %g; both halves of the table must agree",
					r.Source, naming.Quote(r.Rows[i]), below, naming.Quote(r.Rows[j]), above)
			}
		}
	}
	return nil
}

// collapseToSubjects keeps one row for each subject if the table has all of a subject's samples as one individual.
func (p *preparation) collapseToSubjects(table relatedness, rows []int) []int {
	const identical = 0.9
	var firsts []int
	for _, samples := range p.design.Series() {
		first := rows[samples[0]]
		for _, s := range samples {
			if table.at(first, rows[s]) < identical*table.at(first, first) {
				return rows
			}
		}
		firsts = append(firsts, first)
	}
	p.design.OfSubjects = true
	return firsts
}
