package blockmodel

import (
	"slices"
	"testing"

	"biview/internal/study/param"
)

func TestNamesKeepCommasAndQuotes(t *testing.T) {
	names := []string{"2,3-butanediol", `5" UTR`, "LEU2"}
	if got := NewNames(names).Items(); !slices.Equal(got, names) {
		t.Errorf("got %q", got)
	}
	if got := Names(` a , b,,`).Items(); !slices.Equal(got, []string{"a", "b"}) {
		t.Errorf("got %q", got)
	}
}

func TestGroupsOfAnyNumberOfWays(t *testing.T) {
	for text, want := range map[string][]int{"auto": {0, 0, 0}, "4": {4, 4, 0}, "4×6×2": {4, 6, 2}, "autox4": {0, 4, 0}, "4x": nil, "0x2": nil, "201": nil} {
		s := param.Defaults()
		if err := K.Set(&s, text); (err != nil) != (want == nil) || err == nil && !slices.Equal(SettingsOf(s).K.Counts(3), want) {
			t.Errorf("%q gives %q, %v", text, SettingsOf(s).K, err)
		}
	}
}
