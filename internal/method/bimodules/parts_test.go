package bimodules

import (
	"encoding/json"
	"strings"
	"testing"

	"biview/engine/bimodule"
)

func dividedBimodule() Bimodule {
	module := func(part int, x, y []int32, xNames, yNames string) Bimodule {
		return Bimodule{Bimodule: bimodule.Bimodule{ID: 1, X: x, Y: y}, XNames: strings.Fields(xNames), YNames: strings.Fields(yNames), Part: part}
	}
	b := module(0, []int32{1, 4, 6}, []int32{0, 2}, "a b c", "p q")
	b.Parts = []Bimodule{module(1, []int32{6}, []int32{0}, "c", "p"), module(2, []int32{1}, []int32{2}, "a", "q")}
	return b
}

func TestStoredPartsMustLieWithinTheirBimodule(t *testing.T) {
	if b := dividedBimodule(); b.Validate() != nil {
		t.Fatal(b.Validate())
	}
	for name, spoil := range map[string]func(*Bimodule){
		"a stranger":     func(part *Bimodule) { part.X[0] = 5 },
		"another name":   func(part *Bimodule) { part.YNames[0] = "z" },
		"another number": func(part *Bimodule) { part.Part = 3 },
		"no members":     func(part *Bimodule) { part.X, part.XNames = nil, nil },
		"parts of parts": func(part *Bimodule) { part.Parts = dividedBimodule().Parts },
	} {
		b := dividedBimodule()
		if spoil(&b.Parts[1]); b.Validate() == nil {
			t.Errorf("a part with %s was accepted", name)
		}
	}
}

func TestHavingNoPartsIsStoredApartFromNotHavingLooked(t *testing.T) {
	for _, parts := range [][]Bimodule{nil, {}} {
		var back Bimodule
		text, err := json.Marshal(Bimodule{Parts: parts})
		if err != nil || json.Unmarshal(text, &back) != nil || (back.Parts == nil) != (parts == nil) {
			t.Errorf("%s came back with parts %#v (%v)", text, back.Parts, err)
		}
	}
}

func TestANameGivesRegionsInPlaceOfMarkers(t *testing.T) {
	name := ModuleName{
		Leaders: [2][]string{{"m1", "m2"}, {"k__Bacteria;g__Blautia", "LEU2"}}, Regions: [2]string{"chr3:76–105 kb", "chr5"},
		Points: [2]bool{true, false}, Set: "leucine", Trait: "diet",
	}
	if got := name.String(); !strings.HasPrefix(got, "chr3:76–105 kb × ") || !strings.HasSuffix(got, "Blautia, LEU2 (chr5) · leucine · diet") || strings.Contains(got, "Bacteria") {
		t.Errorf("the name is %q", got)
	}
}
