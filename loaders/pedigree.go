package loaders

import (
	"cmp"
	"fmt"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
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
