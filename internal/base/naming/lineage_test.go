package naming

import (
	"slices"
	"testing"
)

func TestLastRank(t *testing.T) {
	for name, want := range map[string]string{
		"d__Bacteria;p__Firmicutes_A;o__Tissierellales;f__;g__":         "o__Tissierellales",
		"k__Bacteria|p__Firmicutes":                                     "p__Firmicutes",
		"k__Bacteria; g__Escherichia; s__coli":                          "g__Escherichia coli",
		"d__Bacteria;g__Escherichia;s__Escherichia coli":                "s__Escherichia coli",
		"D_0__Bacteria;D_4__Muribaculaceae;D_5__uncultured bacterium":   "D_4__Muribaculaceae",
		"d__Bacteria;f__Lachnospiraceae;__;__":                          "f__Lachnospiraceae",
		"Bacteria;Firmicutes;Clostridia;NA":                             "Clostridia",
		"P04637;P04637-2;K7PPA8":                                        "P04637;P04637-2;K7PPA8",
		"sp|P04637|P53_HUMAN":                                           "sp|P04637|P53_HUMAN",
		"PWY-5100: pyruvate fermentation|g__Blautia.s__Blautia_obeum|x": "PWY-5100: pyruvate fermentation|g__Blautia.s__Blautia_obeum|x",
		"k__;p__": "k__;p__",
		";":       ";",
	} {
		if got := LastRank(name); got != want {
			t.Errorf("%q gives %q, want %q", name, got, want)
		}
	}
}

func TestLastRanksStayApart(t *testing.T) {
	names := []string{"k__A;f__B;g__C", "k__A;f__D;g__C", "k__A;f__E;g__", "k__A;f__E;__", "k__A;f__F", "k__A;f__F", "LEU2"}
	want := []string{"f__B;g__C", "f__D;g__C", "k__A;f__E;g__", "k__A;f__E;__", "f__F", "f__F", "LEU2"}
	if got := LastRanks(names); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
