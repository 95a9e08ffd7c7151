package study

import (
	"slices"
	"testing"
)

func TestARegionHoldsMostOfTheWeight(t *testing.T) {
	on := func(chromosomes ...string) (side Side) {
		for i, chromosome := range chromosomes {
			side.Positions = append(side.Positions, Position{chromosome, 76_000 + 10_000*int64(i), 76_400 + 10_000*int64(i)})
		}
		return side
	}
	for _, c := range []struct {
		side Side
		want string
	}{
		{on("3", "3", "3", "3", "3", "12"), "chr3:76–116 kb"},
		{on("3"), "chr3:76 kb"},
		{on("12", "3", "3", "3", "3", "3", "12", "12"), "chr3+12"},
		{on("1", "2"), ""},
		{on("1", "2", "3", "4", "5", "6", "7", "8", "9", "10", "11", "12"), ""},
		{on("", "", "3"), ""},
		{Side{Positions: []Position{{"X", 41_200_000, 41_270_000}, {"X", 43_000_000, 43_010_000}}}, "chrX:41.2–43.0 Mb"},
		{Side{Places: []Place{{37.2, -9.2}, {40.1, -5.3}}}, "37–40°N 9–5°W"},
		{Side{Places: []Place{{-1.2, -3}, {-0.4, 2}}}, "1.2–0.4°S 3°W–2°E"},
		{Side{}, ""},
	} {
		features := make([]int32, len(c.side.Positions)+len(c.side.Places))
		for i := range features {
			features[i] = int32(i)
		}
		if got := c.side.Region(features, slices.Repeat([]float64{-0.5}, len(features))); got != c.want {
			t.Errorf("%v%v is %q, want %q", c.side.Positions, c.side.Places, got, c.want)
		}
	}
}
