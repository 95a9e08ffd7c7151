package blockmodel_test

import (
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
	testenv.Long(t)
	k, right, paperRight := []int{4, 6}, map[blockmodel.Criterion]int{}, 0
	for seed := range uint64(10) {
		table := simulate(t, sample.BlockOptions{Levels: []int{100, 150}, K: k, Seed: seed + 1}).Table
		for _, criterion := range []blockmodel.Criterion{blockmodel.BIC, blockmodel.HeldOut} {
			choice, err := blockmodel.Choose(t.Context(), table, blockmodel.ChooseOptions{Criterion: criterion}, nil)
			if err != nil {
				t.Fatal(err)
			}
			if slices.Equal(choice.K, k) {
				right[criterion]++
			}
			byPaper := slices.MinFunc(choice.Curve, func(a, b blockmodel.Candidate) int { return int(a.PaperBIC - b.PaperBIC) })
			if criterion == blockmodel.BIC && slices.Equal(byPaper.K, k) {
				paperRight++
			}
		}
	}
	t.Logf("right of 10: %v; the paper's BIC %d", right, paperRight)
	if right[blockmodel.BIC] < 8 {
		t.Error("want at least 8 by BIC")
	}
}
