package loaders

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/loaders/internal/text"
)

// famNames are the columns of a .fam file, as a .raw file heads them.
var famNames = []string{"FID", "IID", "PAT", "MAT", "SEX", "PHENOTYPE"}

func (g *grid) hasPLINKIDs() bool { return g.headed("fid", "iid") }

// namePLINKColumns gives a header to a PLINK file of covariates or phenotypes
// that has none. It is known by two columns of ids that are the same, or by a first that is all 0.
func (g *grid) namePLINKColumns() {
	if g.header > 0 || len(g.names) < 3 || !g.isUnique(1) || g.profile(1).fractions > 0 {
		return
	}
	if !slices.ContainsFunc(g.sample, func(r record) bool { return r.cells[0] != r.cells[1] && r.cells[0] != "0" }) {
		copy(g.names, famNames[:2])
	}
}

// plinkIDs returns the individuals' ids, with their families' only if they are not unique without.
func plinkIDs(in *input, families, individuals []string) []string {
	if distinctNames(individuals) == len(individuals) {
		return individuals
	}
	ids := make([]string, len(individuals))
	for i := range ids {
		ids[i] = fmt.Sprintf("%s_%s", cmp.Or(families[i], "0"), individuals[i])
	}
	if distinctNames(ids) < len(ids) {
		return individuals
	}
	in.notef("an IID is used in several families, so samples are named FID_IID, such as %s", naming.Quote(ids[0]))
	return ids
}

func (g *grid) finishPLINKSamples(t *engine.Table) {
	if family := t.RowAnnotations.Field(g.names[0]); family != nil {
		t.Rows = plinkIDs(g.in, family.Values, t.Rows)
		t.RowAnnotations.IDs = t.Rows
		tidyPedigree(t.RowAnnotations.Fields)
	}
}

// tidyPedigree hides PLINK's codes for an unknown parent, sex or phenotype.
func tidyPedigree(fields []engine.Field) {
	for i, field := range fields {
		switch field.Name {
		case "FID":
			fields[i].Categorical = true
		case "PAT", "MAT":
			hide(field.Values, "0")
			fields[i].Categorical = true
		case "PHENOTYPE":
			hide(field.Values, "-9")
		case "SEX":
			// Outside a pedigree, 0 may be one of the sexes.
			if slices.ContainsFunc(fields, func(f engine.Field) bool { return f.Name == "PAT" }) {
				hide(field.Values, "0")
			}
		}
	}
}

// nameFamilyColumn knows a PLINK file with no header whose families have ids of their own: the samples' ids are in its second column.
func (g *grid) nameFamilyColumn() error {
	o := g.in.options
	if !g.in.tidies() || g.header > 0 || len(g.names) < 3 || len(o.IDColumns) > 0 || g.profile(0).fractions+g.profile(1).fractions > 0 {
		return nil
	}
	if !g.hasPLINKIDs() {
		known := newKnownIDs(o)
		first, second := known.count(g.cells(0)), known.count(g.cells(1))
		// PLINK puts blanks between cells. In a spreadsheet's file, a first column of a few classes may be a covariate.
		isFamily := g.sep == text.Spaces || g.sep == text.Tab && g.in.source.Sheet == "" || 5*distinctNames(g.cells(0)) > len(g.sample)
		switch {
		case g.repeatsOften(1) || !isFamily:
			return nil
		case len(known) == 0:
			// A view has no ids to go by, but names in its second column can only be them.
			if !g.isText(1) || g.isText(2) || g.isText(0) && g.isUnique(0) {
				return nil
			}
		case 2*second <= min(len(g.sample), len(known)) || first > second:
			return nil
		case first == second && g.isUnique(0):
			if g.sep != text.Spaces {
				return nil
			}
			return g.in.errorf("both of its first two columns hold the samples' ids; say which with --id-columns 1, or name the columns in a header such as FID IID")
		}
		copy(g.names, famNames[:2])
		g.in.notef("with no header, its first two columns were taken for PLINK's family and sample ids; if the first is data, give --id-columns 2")
	}
	if len(g.names) == len(famNames) && !slices.ContainsFunc(g.sample, func(r record) bool { return !isPedigreeRow(r.cells, g.cells(1)) }) {
		copy(g.names, famNames)
	}
	return nil
}

// isPedigreeRow reports whether cells are a line of a .fam file: each parent is 0 or another sample, and the sex is a code.
func isPedigreeRow(cells, samples []string) bool {
	isParent := func(id string) bool { return id == "0" || slices.Contains(samples, id) }
	return isParent(cells[2]) && isParent(cells[3]) && slices.Contains([]string{"0", "1", "2"}, cells[4])
}

// plinkMissing is PLINK's code for a missing phenotype or covariate.
const plinkMissing = -9

// hasPLINKPhenotypes reports whether the columns after the ids are phenotypes or covariates, in which PLINK reads -9 as missing.
func (g *grid) hasPLINKPhenotypes() bool {
	return g.in.tidies() && (g.hasPLINKIDs() || g.headed("iid")) && !g.in.keeps("-9")
}

func (g *grid) hidePLINKMissingIn(fields []engine.Field) {
	cells := 0
	for _, field := range fields {
		for i, value := range field.Values {
			if number, ok := parseEitherMark(value); ok && number == plinkMissing {
				field.Values[i], cells = "", cells+1
			}
		}
	}
	g.notePLINKMissing(cells)
}

func (g *grid) notePLINKMissing(cells int) {
	if cells > 0 {
		g.in.notef("read -9 as missing in %s, as PLINK does; if it is a value, give --keep=-9", naming.Counted(cells, "cell"))
	}
}

// annotateIIDs gives the samples of a .traw file, which are named FID_IID, their IIDs to be matched by.
func (g *grid) annotateIIDs(t *engine.Table) {
	if !g.in.tidies() || t.ColumnAnnotations != nil {
		return
	}
	ids := make([]string, len(t.Columns))
	for i, name := range t.Columns {
		// Where the two are the same, they may have underscores of their own.
		if half := len(name) / 2; len(name)%2 == 1 && name[half] == '_' && name[:half] == name[half+1:] {
			ids[i] = name[:half]
		} else if _, ids[i], _ = strings.Cut(name, "_"); ids[i] == "" {
			return
		}
	}
	t.ColumnAnnotations = g.in.annotations(t.Columns, []engine.Field{{Name: "IID", Values: ids, Categorical: true}})
}
