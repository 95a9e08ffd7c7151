package blockmodel_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"biview/engine/blockmodel"
	"biview/internal/dev/testenv"
	"biview/sample"
)

func TestChooseFindsThePlantedGroups(t *testing.T) {
	for name, c := range map[string]struct {
		table sample.BlockOptions
		o     blockmodel.ChooseOptions
		want  []int
	}{
		"by BIC":            {table: sample.BlockOptions{Levels: []int{40, 50}, K: []int{3, 4}}},
		"by held-out cells": {table: sample.BlockOptions{Levels: []int{40, 50}, K: []int{3, 3}}, o: blockmodel.ChooseOptions{Criterion: blockmodel.HeldOut, Largest: 5}},
		"three ways":        {table: sample.BlockOptions{Levels: []int{20, 15, 10}, K: []int{3, 2, 2}}},
		"on a sample":       {table: sample.BlockOptions{Levels: []int{400, 300}, K: []int{2, 2}}, o: blockmodel.ChooseOptions{Largest: 3}},
		"no structure":      {table: sample.BlockOptions{Levels: []int{40, 50}, K: []int{1, 1}}},
		"one way given": {
			table: sample.BlockOptions{Levels: []int{40, 50}, K: []int{3, 3}},
			o:     blockmodel.ChooseOptions{Options: blockmodel.Options{K: []int{0, 4}}}, want: []int{3, 4},
		},
	} {
		choice, err := blockmodel.Choose(t.Context(), simulate(t, c.table).Table, c.o, nil)
		if err != nil {
			t.Fatal(err)
		}
		if c.want == nil {
			c.want = c.table.K
		}
		if !slices.Equal(choice.K, c.want) || choice.AtLimit || choice.Cells > 100_000 {
			t.Errorf("%s: k %v from %d cells, want %v", name, choice.K, choice.Cells, c.want)
		}
	}
}

func TestChooseFindsKInMostOfThePapersSimulations(t *testing.T) {
	// The simulated noise has a standard deviation of 0.1, which no prediction can beat by much.
	const noise = 0.1
	k, tables := []int{4, 6}, 1
	if testenv.IsLong() {
		tables = 10
	}
	var byBIC, byHeldOut, byPaper int
	for seed := range uint64(tables) {
		table := simulate(t, sample.BlockOptions{Levels: []int{100, 150}, K: k, Seed: seed + 1}).Table
		choose := func(criterion blockmodel.Criterion) *blockmodel.Choice {
			choice, err := blockmodel.Choose(t.Context(), table, blockmodel.ChooseOptions{Criterion: criterion}, nil)
			if err != nil {
				t.Fatal(err)
			}
			return choice
		}
		bic, heldOut := choose(blockmodel.BIC), choose(blockmodel.HeldOut)
		paper := slices.MinFunc(bic.Curve, func(a, b blockmodel.Candidate) int { return cmp.Compare(a.PaperBIC, b.PaperBIC) })
		for count, chosen := range map[*int][]int{&byBIC: bic.K, &byHeldOut: heldOut.K, &byPaper: paper.K} {
			if slices.Equal(chosen, k) {
				*count++
			}
		}
		at := slices.IndexFunc(heldOut.Curve, func(c blockmodel.Candidate) bool { return slices.Equal(c.K, heldOut.K) })
		off := max(heldOut.K[0]-k[0], k[0]-heldOut.K[0], heldOut.K[1]-k[1], k[1]-heldOut.K[1])
		if rmse := heldOut.Curve[at].Value; off > 1 || math.Abs(rmse/noise-1) > 0.1 {
			t.Errorf("seed %d: held-out cells choose %v, and are predicted with an error of %.3f", seed+1, heldOut.K, rmse)
		}
	}
	t.Logf("right of %d: BIC %d, held-out cells %d, the paper's BIC %d", tables, byBIC, byHeldOut, byPaper)
	if 10*byBIC < 8*tables || 10*byHeldOut < 4*tables {
		t.Error("want at least 8 in 10 by BIC, and 4 by held-out cells")
	}
}
