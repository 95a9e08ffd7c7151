package bimodules

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"biview/engine"
	"biview/engine/bimodule"
	"biview/internal/method"
	"biview/internal/study"
	"biview/internal/study/param"
	"biview/internal/study/shard"
	"biview/sample"
)

func plantedInputs(t *testing.T) *study.Inputs {
	t.Helper()
	planted, err := sample.Bimodules(t.Context(), sample.BimoduleOptions{Samples: 80, XFeatures: 160, YFeatures: 90, Targets: 8, Seed: 3}, nil)
	if err != nil {
		t.Fatal(err)
	}
	data, _, err := engine.Prepare(t.Context(), planted.X, planted.Y, engine.PrepareOptions{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return &study.Inputs{
		Data: data, X: study.Side{Names: data.X.Features}, Y: study.Side{Names: data.Y.Features},
		Files: []study.File{{Role: "x", Path: "x.csv", SHA256: "0a"}}, DataCaches: &study.Caches{},
	}
}

// looseSettings let the shuffles find something too.
func looseSettings() param.Settings {
	s := param.Defaults()
	s.Alpha = 0.3
	Edit(&s, func(own *Settings) { own.Shuffles = 3 })
	EditTuning(&s, func(own *TuneSettings) { own.Runs, own.Alphas = 3, "0.05,0.2" })
	return s
}

func parse(text []byte) (shard.Work, error) {
	return shard.Parse(text, func(string) shard.Work { return emptyWork() })
}

func stored(t *testing.T, w shard.Work) *Work {
	t.Helper()
	text, err := shard.Encode(w)
	if err == nil {
		w, err = parse(text)
	}
	if err != nil {
		t.Fatal(err)
	}
	return w.(*Work)
}

func plan(t *testing.T, in *study.Inputs, command *method.Command, s param.Settings, part shard.Shard) *Work {
	t.Helper()
	w, err := command.Shards.Plan(shard.NewHeader(command.Name, s, in, part))
	if err != nil {
		t.Fatal(err)
	}
	return w.(*Work)
}

func runShards(t *testing.T, in *study.Inputs, command *method.Command, s param.Settings, count int) []shard.Saved {
	t.Helper()
	var shards []shard.Saved
	for index := count; index >= 1; index-- {
		w := plan(t, in, command, s, shard.Shard{Index: index, Count: count})
		w.Divide(2e5)
		if err := w.Do(t.Context(), in, nil, nil); err != nil {
			t.Fatal(err)
		}
		shards = append(shards, shard.Saved{Path: fmt.Sprint("part", index), Work: stored(t, w)})
	}
	return shards
}

func finished(w *Work) int {
	done, _ := w.Count()
	return done
}

func singleRun(t *testing.T, in *study.Inputs, s param.Settings) *Result {
	t.Helper()
	r, errSearch := Search(t.Context(), in, s, nil, nil)
	runs, errShuffles := Shuffle(t.Context(), in, s, nil, nil, nil)
	if err := errors.Join(errSearch, errShuffles); err != nil || len(r.All) < 2 {
		t.Fatalf("found %+v, %v", r, err)
	}
	return r.WithShuffled(runs)
}

func TestShardsMergeToTheSingleRun(t *testing.T) {
	in := plantedInputs(t)
	s := looseSettings()
	Edit(&s, func(own *Settings) { own.SeedFractionX = 0.7 })
	want := singleRun(t, in, s)
	wantTuning, err := Tune(t.Context(), in, s, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, count := range []int{2, 5} {
		if whole, err := shard.Merge(runShards(t, in, searchCommand, s, count)); err != nil || !reflect.DeepEqual(whole.(*Work).Result(), want) {
			t.Errorf("%d shards give other bimodules; error %v", count, err)
		}
		if whole, err := shard.Merge(runShards(t, in, tuneCommand, s, count)); err != nil || !reflect.DeepEqual(whole.(*Work).Tuning(), wantTuning) {
			t.Errorf("%d shards give another tuning; error %v", count, err)
		}
	}
}

func TestMergeRefuses(t *testing.T) {
	in := plantedInputs(t)
	good := runShards(t, in, searchCommand, looseSettings(), 3)
	for want, spoil := range map[string]func(*Work){
		"repeated":            func(w *Work) { w.Shard.Index = 1 },
		`--alpha "0.1"`:       func(w *Work) { w.Settings.Alpha = 0.1 },
		"other contents":      func(w *Work) { w.Files[0].SHA256 = "0b" },
		"4 shards, not 3":     func(w *Work) { w.Shard.Count = 4 },
		"biview v9":           func(w *Work) { w.Version = "v9" },
		"the command tune":    func(w *Work) { w.Command = "tune" },
		"part3 is unfinished": func(w *Work) { w.Pieces[0].Result = nil },
	} {
		shards := slices.Clone(good)
		shards[0].Work = stored(t, shards[0].Work)
		spoil(shards[0].Work.(*Work))
		_, err := shard.Merge(shards)
		wantWords(t, fmt.Sprint(err), want)
	}
	_, err := shard.Merge(good[1:2])
	wantWords(t, fmt.Sprint(err), "missing: 1/3, 3/3")

	good[0].Head().Files[0].Path, good[0].Head().Settings.Input.X = "/mnt/x.csv", "/mnt/x.csv"
	if _, err := shard.Merge(good); err != nil {
		t.Errorf("the same file under another path was refused: %v", err)
	}
	text, _ := shard.Encode(good[0].Work)
	for _, damaged := range [][]byte{text[:len(text)/2], bytes.Replace(text, []byte(`"seeds":`), []byte(`"seedz":`), 1), []byte("{}")} {
		_, err := parse(damaged)
		wantWords(t, fmt.Sprint(err), "damaged")
	}
}

func TestWorkResumesToTheSameResult(t *testing.T) {
	in := plantedInputs(t)
	s := looseSettings()
	var checkpoint, w *Work
	// Each attempt is interrupted after its third piece.
	for attempts := 1; w == nil || finished(w) < len(w.Pieces); attempts++ {
		w = plan(t, in, searchCommand, s, shard.Whole)
		w.Divide(5e5)
		if checkpoint != nil {
			if err := shard.Resume(w, checkpoint); err != nil || finished(w) != 3*(attempts-1) {
				t.Fatalf("attempt %d starts with %d pieces done; error %v", attempts, finished(w), err)
			}
		}
		ctx, interrupt := context.WithCancel(t.Context())
		err := w.Do(ctx, in, func() error {
			if checkpoint = stored(t, w); finished(w)%3 == 0 {
				interrupt()
			}
			return nil
		}, nil)
		if interrupt(); err != nil && !errors.Is(err, context.Canceled) {
			t.Fatal(err)
		}
	}
	if len(w.Pieces) != 8 || !reflect.DeepEqual(w.Result(), singleRun(t, in, s)) {
		t.Errorf("%d resumed pieces give another result", len(w.Pieces))
	}
	s.Seed++
	other := plan(t, in, searchCommand, s, shard.Whole)
	wantWords(t, fmt.Sprint(shard.Resume(other, checkpoint)), "--seed")
}

func TestConnectsNeedsAPathToEveryMember(t *testing.T) {
	b := bimodule.Bimodule{X: []int32{0, 1, 2}, Y: []int32{0, 1}}
	for _, c := range []struct {
		edges [][2]int32
		want  bool
	}{
		{[][2]int32{{0, 0}, {1, 0}, {1, 1}, {2, 1}}, true},
		{[][2]int32{{0, 0}, {1, 0}, {2, 1}}, false},
		{[][2]int32{{0, 0}, {0, 5}, {1, 0}, {2, 1}, {2, 5}}, false},
	} {
		pairs := Pairs{Pairs: &engine.Pairs{}}
		for _, e := range c.edges {
			pairs.Significant = append(pairs.Significant, engine.Pair{Edge: engine.Edge{X: e[0], Y: e[1]}})
		}
		if pairs.Connects(b) != c.want || pairs.Contains(2, 0) || !pairs.Contains(2, 1) {
			t.Errorf("wrong for %v", c.edges)
		}
	}
}
