package study

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"biview/engine"
	"biview/internal/study/param"
)

// smallStudy writes two views of six samples with the given extra files, and returns settings that name the views.
func smallStudy(t *testing.T, extra map[string]string) param.Settings {
	t.Helper()
	t.Chdir(t.TempDir())
	extra["x.csv"] = "id,m1,m2,m3\na,1,0,2\nb,2,1,2\nc,3,0,1\nd,4,1,0\ne,5,0,1\nf,6,1,1\n"
	extra["y.csv"] = "id,g1,g2,g3\na,2,9,1\nb,4,3,1\nc,7,5,8\nd,8,1,2\ne,11,7,4\nf,12,2,6\n"
	for name, text := range extra {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s := param.Defaults()
	s.Input.X, s.Input.Y = "x.csv", "y.csv"
	return s
}

func mustLoad(t *testing.T, p *Loader, s param.Settings) *Inputs {
	t.Helper()
	in, err := p.Load(t.Context(), s, nil)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

func wantWords(t *testing.T, text string, words ...string) {
	t.Helper()
	for _, word := range words {
		if !strings.Contains(text, word) {
			t.Errorf("%q does not mention %q", text, word)
		}
	}
}

func TestExplorerPreparesAgainWithoutReading(t *testing.T) {
	s, p := smallStudy(t, map[string]string{}), NewLoader(Options{Interactive: true})
	text, _ := os.ReadFile("x.csv")
	first := mustLoad(t, p, s)
	if want := (File{"x", "x.csv", fmt.Sprintf("%x", sha256.Sum256(text))}); first.Files[0] != want {
		t.Errorf("files %v", first.Files)
	}
	if err := errors.Join(os.Remove("x.csv"), os.Remove("y.csv")); err != nil {
		t.Fatal(err)
	}
	changed := s
	if changed.Alpha = 0.01; mustLoad(t, p, changed) != first {
		t.Error("another α loaded the inputs again")
	}
	changed.Preparation.Transform.Y = engine.Rank
	ranked := mustLoad(t, p, changed)
	if slices.Equal(ranked.Data.Y.Values, first.Data.Y.Values) || !slices.Equal(ranked.Files, first.Files) {
		t.Error("the transform did not take effect, or the files were forgotten")
	}
	if mustLoad(t, p, s).Data != first.Data {
		t.Error("going back prepared the data again")
	}
}

func TestBatchKeepsNoTableAsRead(t *testing.T) {
	s, p := smallStudy(t, map[string]string{}), NewLoader(Options{})
	first := mustLoad(t, p, s)
	if len(p.files) > 0 {
		t.Errorf("%d files are still held", len(p.files))
	}
	s.Preparation.MinVarying = 0.01
	if !slices.Equal(mustLoad(t, p, s).Data.X.Values, first.Data.X.Values) {
		t.Error("a second load saw the reused storage")
	}
}

func TestCorrectedFileIsReadAgain(t *testing.T) {
	s, p := smallStudy(t, map[string]string{"c.csv": "id,age\np,1\nq,2\n"}), NewLoader(Options{Interactive: true})
	s.Preparation.Covariates = "c.csv"
	if _, err := p.Load(t.Context(), s, nil); err == nil {
		t.Fatal("covariates of other samples were accepted")
	}
	if err := os.WriteFile("c.csv", []byte("id,age\na,1\nb,5\nc,2\nd,8\ne,3\nf,3\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if in := mustLoad(t, p, s); in.Data.DegreesOfFreedom() != 4 {
		t.Errorf("%d degrees of freedom", in.Data.DegreesOfFreedom())
	}
}

func TestLoadsAtOnceShareOneResult(t *testing.T) {
	s, p := smallStudy(t, map[string]string{}), NewLoader(Options{Interactive: true})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Load(cancelled, s, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled load gives %v", err)
	}
	var loaded [4]*Inputs
	var running sync.WaitGroup
	for i := range loaded {
		running.Go(func() { loaded[i], _ = p.Load(t.Context(), s, nil) })
	}
	running.Wait()
	if distinct := slices.Compact(loaded[:]); len(distinct) != 1 || distinct[0].Data == nil {
		t.Errorf("got %v", distinct)
	}
}

func TestPositionsDecideReach(t *testing.T) {
	s := smallStudy(t, map[string]string{
		"xf.csv": "id,chrom,pos\nm1,chr1,1000\nm2,chrM,50\n",
		"yf.csv": "id,chr,gene_start,gene_end\ng1,1,2000,1100\ng2,1,1101,1200\ng3,MT,10,900\n",
	})
	s.Annotation = param.AnnotationSettings{XFeatures: "xf.csv", YFeatures: "yf.csv", LocalDistance: 100}
	in := mustLoad(t, NewLoader(Options{}), s)
	near := in.LocalFeatures()
	for x, want := range [][]Reach{{Local, Distal, Distal}, {Distal, Distal, Local}, {"", "", ""}} {
		for y := range want {
			if got := in.Reach(int32(x), int32(y)); got != want[y] || slices.Contains(near(int32(x)), int32(y)) != (got == Local) {
				t.Errorf("m%d and g%d are %q, want %q; near are %v", x+1, y+1, got, want[y], near(int32(x)))
			}
		}
	}
	if pairs, err := engine.SignificantPairs(t.Context(), in.Data, engine.PairOptions{Alpha: s.Alpha, Local: near}, nil); err != nil || pairs.LocalTests != 2 || pairs.DistalTests != 7 {
		t.Errorf("pairs %+v, %v", pairs, err)
	}
}

func TestPlacesAndSetsByAnotherName(t *testing.T) {
	s := smallStudy(t, map[string]string{
		"yf.csv":   "id,symbol,Latitude,lon,class\ng1,LEU2,40.5,-3,a\ng2,HIS3,95,0,a\ng3,URA3,41,2,b\n",
		"sets.gmt": "amino\tabout\tLEU2\tHIS3\tTRP1\nother\tabout\tTP53\n",
	})
	s.Annotation.YFeatures, s.Annotation.Sets, s.Annotation.EnrichBy = "yf.csv", "sets.gmt", "class"
	in := mustLoad(t, NewLoader(Options{}), s)
	if places := in.Y.Places; places[0] != (Place{40.5, -3}) || places[1].Longitude == 0 || in.X.Places != nil {
		t.Errorf("places %v", places)
	}
	if in.X.Library != nil || in.Y.Library.Sets != 3 {
		t.Errorf("libraries %+v and %+v", in.X.Library, in.Y.Library)
	}
	wantWords(t, strings.Join(in.Notices, "\n"), `by their column "symbol"`)

	s.Annotation.YFeatures, s.Annotation.EnrichBy = "", ""
	wantWords(t, strings.Join(mustLoad(t, NewLoader(Options{}), s).Warnings, "\n"), "no member of the sets", "LEU2")
}

func TestSideLabels(t *testing.T) {
	for paths, want := range map[[2]string][2]string{
		{filepath.Join("data", "genes.csv.gz"), "taxa.v2.tsv"}:            {"genes", "taxa.v2"},
		{filepath.Join("rna", "all.tsv"), filepath.Join("lc", "all.tsv")}: {"X", "Y"},
	} {
		if x, y := labels(paths[0], paths[1]); [2]string{x, y} != want {
			t.Errorf("%q are called %q and %q", paths, x, y)
		}
	}
}
