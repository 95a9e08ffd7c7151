package blockmodel

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"biview/engine"
	"biview/engine/blockmodel"
	"biview/internal/study"
	"biview/internal/study/param"
)

// Key is the part of the settings that decides a [Model].
type Key struct {
	inputs study.InputKey
	own    Settings
	seed   uint64
}

// KeyOf returns the Key of some settings.
func KeyOf(s param.Settings) Key {
	own := SettingsOf(s)
	own.Truth, own.TimeLimit = "", 0
	return Key{study.InputKeyOf(s), own, s.Seed}
}

// blockRun is one call of [Fit].
type blockRun struct {
	*Model
	in      *study.Inputs
	s       Settings
	table   *blockTable
	options blockmodel.Options
	classes [2]knownClasses
}

// Fit fits a blockmodel and runs the analyses that the settings ask for.
// It returns a [*TooLargeError] rather than begin what would pass their time limit.
func Fit(ctx context.Context, in *study.Inputs, s param.Settings, progress engine.Progress) (*Model, error) {
	plan, err := planBlocks(in, SettingsOf(s).Table)
	if err != nil {
		return nil, err
	}
	run := &blockRun{Model: &Model{Settings: s}, in: in, s: SettingsOf(s)}
	if err := run.setOptions(plan); err != nil {
		return nil, err
	}
	// This first check spares the memory of a table that no fit could use.
	if err := run.checkCost(plan); err != nil {
		return nil, err
	}
	if run.table, err = plan.tabulate(ctx, in, progress.Span(0, 0.05)); err != nil {
		return nil, err
	}
	progress = progress.Span(0.05, 1)
	run.options.MinSigma2 = run.table.noise
	if err := run.checkAnalyses(); err != nil {
		return nil, err
	}
	if slices.Contains(run.options.K, 0) {
		if err := run.chooseK(ctx, progress.Span(0, 0.5)); err != nil {
			return nil, err
		}
		progress = progress.Span(0.5, 1)
	}
	if err := run.checkCost(plan); err != nil {
		return nil, err
	}
	return run.fit(ctx, progress)
}

// setOptions turns the settings into the engine's options, with zeros in K where it is to be chosen.
func (run *blockRun) setOptions(plan blockPlan) error {
	s, ways := run.s, len(plan.levels)
	o := blockmodel.Options{
		K: s.K.Counts(ways), Start: s.Start, Starts: s.Starts, Priors: make([]blockmodel.Prior, ways),
		Sigma2: s.Sigma2, BurnIn: s.BurnIn, Thin: s.Thin, Draws: s.Draws, Seed: run.Settings.Seed,
	}
	if s.Method != Auto {
		o.Method = s.Method
	} else if s.Start != blockmodel.KMeansStart {
		o.Method = blockmodel.VEM
	}
	if s.Response != Auto {
		o.Response = s.Response
	}
	if len(o.K) > ways {
		return fmt.Errorf("--k %s has %d numbers, but the table has %d ways", s.K, len(o.K), ways)
	}
	alphas := s.Dirichlet.Items()
	if len(alphas) > 1 && len(alphas) != ways {
		return fmt.Errorf("--dirichlet has %d numbers, but the table has %d ways; give one, or one for each", len(alphas), ways)
	}
	for w := 0; w < ways && alphas != nil; w++ {
		alpha, err := strconv.ParseFloat(alphas[w%len(alphas)], 64)
		if err != nil {
			return err
		}
		o.Priors[w].Alpha = []float64{alpha}
	}
	run.options = o
	return run.setClasses(plan)
}

// choiceKey is what an automatic k depends on, besides the table.
type choiceKey struct {
	own  Settings
	seed uint64
}

// chooseK fills in the zeros of K. Another method or analysis reuses the answer.
func (run *blockRun) chooseK(ctx context.Context, progress engine.Progress) (err error) {
	s := run.s
	key := Settings{K: s.K, Response: s.Response, ChooseBy: s.ChooseBy, MaxK: s.MaxK, Dirichlet: s.Dirichlet, Sigma2: s.Sigma2, Starts: s.Starts, Classes: s.Classes}
	run.Choice, err = run.table.choices.Remember(choiceKey{key, run.options.Seed}, func() (*blockmodel.Choice, error) {
		o := blockmodel.ChooseOptions{Options: run.options, Criterion: s.ChooseBy, Largest: s.MaxK}
		o.Method, o.Start = "", ""
		return run.table.chooseK(ctx, o, progress)
	})
	if err == nil {
		run.options.K = run.Choice.K
	}
	return err
}

// fits counts the main fit and those of the analyses.
func (run *blockRun) fits() float64 {
	return float64(1 + run.s.HoldOut + min(len(run.s.Compare), 1))
}

func (run *blockRun) fit(ctx context.Context, progress engine.Progress) (_ *Model, err error) {
	share := 1 / run.fits()
	if run.Fit, err = run.table.fit(ctx, run.options, progress.Span(0, share)); err != nil {
		return nil, err
	}
	run.options.Method, run.options.Response = run.Fit.Method, run.Fit.Response
	run.describe()
	run.enrich()
	if run.s.Compare != "" {
		if err := run.compare(ctx, progress.Span(share, 2*share)); err != nil {
			return nil, err
		}
	}
	if run.s.HoldOut > 0 {
		if err := run.predictClasses(ctx, progress.Span(1-share*float64(run.s.HoldOut), 1)); err != nil {
			return nil, err
		}
	}
	return run.Model, nil
}

// describe names the ways and their groups.
func (run *blockRun) describe() {
	t := run.table
	run.Quantity, run.Cells, run.Notices = t.quantity, t.observed(), slices.Concat(t.notices, run.Notices)
	for w, way := range t.Ways {
		named := Way{Name: way.Name, Levels: way.Levels, Known: run.options.Priors[w].Known}
		if named.Known != nil {
			named.Groups = run.classes[w].names
		} else if w >= 2 {
			named.Groups = ownGroups(run.Fit, w, way.Levels)
		}
		prefix := strings.ToUpper(WayKey(w))
		if w >= 3 {
			prefix = fmt.Sprintf("W%d.", w+1)
		}
		for g := len(named.Groups); g < run.Fit.K[w]; g++ {
			named.Groups = append(named.Groups, prefix+strconv.Itoa(g+1))
		}
		run.Ways = append(run.Ways, named)
	}
}

// ownGroups names the groups after the levels if each is all but alone in one, as
// a few conditions often are, and otherwise returns nil.
func ownGroups(fit *blockmodel.Result, w int, levels []string) []string {
	names := make([]string, fit.K[w])
	for level, weights := range fit.Memberships[w] {
		if first, _ := fit.Leading(w, level); weights[first] >= 0.95 {
			names[first] = levels[level]
		}
	}
	if len(levels) != len(names) || slices.Contains(names, "") {
		return nil
	}
	return names
}
