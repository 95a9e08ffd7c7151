package param

import "testing"

func TestReadingFlagsReachTheFilesTheyName(t *testing.T) {
	for list, want := range map[List][4]string{
		"":                         {},
		"Data":                     {"Data", "Data", "Data", ""},
		"Genes,Lipids":             {"Genes", "Lipids", "Genes", ""},
		"Data,y=2,covariates=Meta": {"Data", "2", "Data", "Meta"},
		"n=40":                     {"n=40", "n=40", "n=40", ""},
	} {
		if got := [4]string{list.OneFor("x"), list.OneFor("y"), list.OneFor("network"), list.OneFor("covariates")}; got != want {
			t.Errorf("%q gives %q, want %q", list, got, want)
		}
	}
	s := Defaults()
	if Header.Set(&s, "yes,samples=no") != nil || Header.Set(&s, "sample=no") == nil || Header.Set(&s, "x=maybe") == nil {
		t.Error("--header should take yes or no, for a file that a flag gives")
	}
}
