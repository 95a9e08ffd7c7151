package all

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"

	"biview/internal/method/bimodules"
	"biview/internal/method/blockmodel"
	"biview/internal/method/communities"
	"biview/internal/study/param"
)

func TestEveryParameterRoundTrips(t *testing.T) {
	for _, p := range param.All() {
		s := param.Defaults()
		if err := p.Set(&s, p.Default()); err != nil || s != param.Defaults() {
			t.Errorf("%s: setting the default gives %v", p.Name, err)
		}
		for _, choice := range p.Choices {
			if err := p.Set(&s, choice); err != nil || p.Get(s) != choice {
				t.Errorf("%s: choice %q gives %q, %v", p.Name, choice, p.Get(s), err)
			}
		}
		for _, direction := range []int{1, -1} {
			for range 30 {
				p.Step(&s, direction)
				if again := s; p.Set(&again, p.Get(s)) != nil || again != s {
					t.Fatalf("%s steps to %q, which it does not accept", p.Name, p.Get(s))
				}
			}
			var stored param.Settings
			if text, _ := json.Marshal(s); json.Unmarshal(text, &stored) != nil || stored != s {
				t.Errorf("%s of %q does not survive JSON", p.Name, p.Get(s))
			}
		}
	}
}

// A setting with no parameter would be missing from the command that reproduces a result.
func TestEverySettingHasAParameter(t *testing.T) {
	s := param.Defaults()
	texts := func() (all []string) {
		for _, p := range param.All() {
			all = append(all, p.Get(s))
		}
		return append(all, s.Input.X, s.Input.Y)
	}
	before := texts()
	var visit func(name string, of reflect.Type, edit func(func(reflect.Value)))
	visit = func(name string, of reflect.Type, edit func(func(reflect.Value))) {
		if of.Kind() != reflect.Struct || of == reflect.TypeFor[param.K]() {
			if edit(change); slices.Equal(before, texts()) {
				t.Errorf("no parameter shows %s", name)
			}
			s = param.Defaults()
			return
		}
		for field := range of.Fields() {
			if field.IsExported() {
				visit(name+"."+field.Name, field.Type, func(f func(reflect.Value)) { edit(func(v reflect.Value) { f(v.FieldByIndex(field.Index)) }) })
			}
		}
	}
	visit(editorOf(&s, func(s *param.Settings, f func(*param.Settings)) { f(s) }))
	visit(editorOf(&s, bimodules.Edit))
	visit(editorOf(&s, bimodules.EditTuning))
	visit(editorOf(&s, communities.Edit))
	visit(editorOf(&s, blockmodel.Edit))
}

func editorOf[S any](s *param.Settings, edit func(*param.Settings, func(*S))) (string, reflect.Type, func(func(reflect.Value))) {
	of := reflect.TypeFor[S]()
	return of.String(), of, func(f func(reflect.Value)) { edit(s, func(part *S) { f(reflect.ValueOf(part).Elem()) }) }
}

func change(v reflect.Value) {
	switch {
	case v.CanInt():
		v.SetInt(v.Int() + 1)
	case v.CanUint():
		v.SetUint(v.Uint() + 1)
	case v.CanFloat():
		v.SetFloat(v.Float() + 1)
	case v.Kind() == reflect.Bool:
		v.SetBool(!v.Bool())
	case v.Kind() == reflect.String:
		v.SetString("changed")
	default:
		v.Set(reflect.ValueOf(param.K{X: 7, Y: 9}))
	}
}

func TestBadValuesAreRefused(t *testing.T) {
	for p, texts := range map[*param.Param][]string{
		param.Alpha: {"0", "1", "NaN", "", "5%"}, bimodules.MinR: {"-0.1", "Inf"}, bimodules.ShuffleCount: {"1.5", "-1"}, param.Seed: {"-1"},
		param.Transform: {"sqrt", "log,", "log,log,log"}, bimodules.HeatmapK: {"0x3", "3x", "graphon"}, bimodules.Alphas: {"", "0.1,x", "0.5,1", "NaN"},
	} {
		for _, text := range texts {
			s := param.Defaults()
			if err := p.Set(&s, text); err == nil || s != param.Defaults() || !strings.Contains(err.Error(), p.Range) {
				t.Errorf("%s %q gives %v", p.Name, text, err)
			}
		}
	}
}

func TestStepsReturnToTheLadder(t *testing.T) {
	s := param.Defaults()
	for _, c := range []struct {
		from      float64
		direction int
		to        float64
	}{{0.05, 1, 0.06}, {0.05, -1, 0.04}, {0.033, 1, 0.04}, {0.033, -1, 0.03}, {0.2, 1, 0.2}, {0.9, -1, 0.2}, {1e-9, -1, 1e-9}} {
		s.Alpha = c.from
		if moved := param.Alpha.Step(&s, c.direction); s.Alpha != c.to || moved != (c.from != c.to) {
			t.Errorf("%+v: got %g, moved %v", c, s.Alpha, moved)
		}
	}
}

func TestArgsNameOnlyWhatDiffers(t *testing.T) {
	s := param.Defaults()
	s.Input = param.InputSettings{X: "-x.csv", Y: "my y.csv"}
	s.Alpha, s.Preparation.Transform.Y, s.Reading.NA = 0.01, "log", "-9"
	bimodules.Edit(&s, func(own *bimodules.Settings) { own.All = true })
	bimodules.EditTuning(&s, func(own *bimodules.TuneSettings) { own.Runs = 3 })
	want := []string{"bimodules", "./-x.csv", "my y.csv", "--alpha", "0.01", "--all", "--transform", "none,log", "--na=-9"}
	if got := bimodules.Method.Commands[0].Args(s); !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestJSONFillsDefaultsAndChecksRanges(t *testing.T) {
	want := param.Defaults()
	bimodules.Edit(&want, func(own *bimodules.Settings) { own.K, own.Shuffles = param.K{X: 3, Y: 4}, 0 })
	text, err := json.Marshal(want)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{string(text), `{"p_values": "permutation", "reading": {"keep": ""}, "bimodules": {"parts": "auto", "k": "3x4", "shuffles": 0}}`} {
		var got param.Settings
		if err := json.Unmarshal([]byte(text), &got); err != nil || got != want {
			t.Errorf("%s gives %+v, %v", text, got, err)
		}
	}
	if err := json.Unmarshal([]byte(`{"alpha": 7}`), new(param.Settings)); err == nil {
		t.Error("an alpha of 7 was accepted")
	}
}
