package param

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
)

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

func TestMissingValuesForOneFileAddToThoseForAll(t *testing.T) {
	list := List("-9,y=0,covariates=none")
	if got := fmt.Sprint(list.AllFor("x"), list.AllFor("y"), list.AllFor("covariates")); got != "[-9] [-9 0] [-9 none]" {
		t.Errorf("got %s", got)
	}
}

func TestAValueThatReachesNoFileIsReported(t *testing.T) {
	for flag, want := range map[string]string{
		"na y=0": "", "sheet A,B": "", "id-columns x=a,x=b": "", "header covariates=no": "",
		"na samples=0": "no file is read as samples", "na Y=0": "none of the files", "sheet x=A,x=B": "another value", "sheet A,x=B,y=C": "another value",
	} {
		s := Defaults()
		name, value, _ := strings.Cut(flag, " ")
		err := Find(name).Set(&s, value)
		if got := strings.Join(IdleReading(s, []string{"x", "y", "covariates"}), ""); err != nil || !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("--%s: got %q, %v", flag, got, err)
		}
	}
}

func TestSettingsStoredWithoutKeepReadFilesAsWritten(t *testing.T) {
	for stored, want := range map[string]ReadSettings{
		`{"reading":{"na":"-9,y=0"}}`:           {NA: "-9", Keep: KeepAll},
		`{"reading":{"na":"-9,y=0","keep":""}}`: {NA: "-9,y=0"},
	} {
		var s Settings
		if err := json.Unmarshal([]byte(stored), &s); err != nil || s.Reading != want {
			t.Errorf("%s: got %+v, %v", stored, s.Reading, err)
		}
	}
}
