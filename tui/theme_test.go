package tui

import "testing"

func TestThemeOverridesTheEnvironment(t *testing.T) {
	for _, c := range []struct {
		theme, colors string
		light         bool
	}{{"", "", false}, {"auto", "0;15", true}, {"light", "", true}, {"light", "15;0", true}, {"dark", "0;15", false}} {
		getenv := func(name string) string { return map[string]string{"COLORFGBG": c.colors}[name] }
		if got := (Options{Theme: c.theme}).terminal(getenv).Light; got != c.light {
			t.Errorf("%+v: light is %v", c, got)
		}
	}
}
