package heading

import "testing"

func TestOnlyANameOfKnownWordsHasAKind(t *testing.T) {
	for want, names := range map[Kind][]string{
		FeatureProperty: {"Entrez_Gene_Id", "taxonomy_id", "Protein.IDs", "mzmed"},
		Identifier:      {"row ID", "PatientID", "id"},
		Property:        {"row m/z", "Average Rt(min)", "Mol..weight..kDa.", "p-value", "log2FoldChange", "CCS (angstrom^2)"},
		Ordinary:        {"MASS", "SD", "Length"},
		Unknown:         {"", "Total cholesterol", "RT_2", "BID", "lipid", "Blank", "Intensity", "MS2"},
	} {
		for _, name := range names {
			if got := Of(name); got != want {
				t.Errorf("%q is of kind %d, want %d", name, got, want)
			}
		}
	}
}

func TestTheLongestQuantityInAnAffixRanksIt(t *testing.T) {
	previous := -1
	for _, affix := range []string{"LFQ.intensity.", ".mzML Peak area", "Intensity ", "_num", "iBAQ ", "_frac"} {
		rank, _ := Quantity(affix)
		if rank <= previous {
			t.Errorf("%q has rank %d, after %d", affix, rank, previous)
		}
		previous = rank
	}
	if rank, known := Quantity("MS/MS count "); rank >= 0 || !known {
		t.Errorf("a count of spectra has rank %d", rank)
	}
}
