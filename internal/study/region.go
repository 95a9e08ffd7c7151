package study

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// regionShare is how much of a group's weight its region must hold.
const regionShare = 0.8

// Region says where on the genome or the Earth some features lie, each counted by the square
// of its weight. It is empty if they have no positions, or are spread over the genome.
func (s *Side) Region(features []int32, weights []float64) string {
	switch {
	case s.Positions != nil:
		return s.locus(features, weights)
	case s.Places != nil:
		return s.area(features, weights)
	}
	return ""
}

// IsPoint reports whether a feature is a marker, with a position but no length, or a place on a map.
func (s *Side) IsPoint(feature int32) bool {
	if s.Positions != nil {
		p := s.Positions[feature]
		return p.Chromosome != "" && p.End-p.Start <= 1
	}
	return s.Places != nil
}

// locus is a stretch of one chromosome, as in "chr3:76–105 kb", or else a few whole ones.
func (s *Side) locus(features []int32, weights []float64) string {
	const mostChromosomes = 3
	shares, total := map[string]float64{}, 0.0
	for i, f := range features {
		square := float64(weights[i] * weights[i])
		if total += square; s.Positions[f].Chromosome != "" {
			shares[s.Positions[f].Chromosome] += square
		}
	}
	heaviest := slices.SortedFunc(maps.Keys(shares), func(a, b string) int {
		return cmp.Or(cmp.Compare(float32(shares[b]), float32(shares[a])), cmp.Compare(a, b))
	})
	held := 0.0
	for i, chromosome := range heaviest[:min(len(heaviest), mostChromosomes)] {
		switch held += shares[chromosome]; {
		case held < regionShare*total:
		case i == 0:
			return s.stretch(chromosome, features)
		case len(features) >= 4*(i+1): // Any few features lie on few chromosomes.
			return chromosomeLabel(strings.Join(heaviest[:i+1], "+"))
		}
	}
	return ""
}

func (s *Side) stretch(chromosome string, features []int32) string {
	from, to := math.Inf(1), math.Inf(-1)
	for _, f := range features {
		if p := s.Positions[f]; p.Chromosome == chromosome {
			from, to = min(from, float64(p.Start)), max(to, float64(p.End))
		}
	}
	unit, scale, decimals := "kb", 1e3, 0
	switch {
	case to < 1e4:
		return fmt.Sprintf("%s:%s", chromosomeLabel(chromosome), span(from, to, 0))
	case to >= 1e7 || to-from >= 5e5 && to >= 1e6:
		unit, scale, decimals = "Mb", 1e6, 1
	case to >= 1e6:
		unit, scale, decimals = "Mb", 1e6, 2
	}
	return fmt.Sprintf("%s:%s %s", chromosomeLabel(chromosome), span(from/scale, to/scale, decimals), unit)
}

// chromosomeLabel puts "chr" back, but not before the name of a scaffold.
func chromosomeLabel(name string) string {
	if first, _, _ := strings.Cut(name, "+"); len(first) > 4 {
		return name
	}
	return "chr" + name
}

func span(from, to float64, decimals int) string {
	low, high := fmt.Sprintf("%.*f", decimals, from), fmt.Sprintf("%.*f", decimals, to)
	if low == high {
		return low
	}
	return low + "–" + high
}

// area bounds the middle of the weight in latitude and in longitude, as in "37–40°N 9–5°W".
func (s *Side) area(features []int32, weights []float64) string {
	var latitudes, longitudes []weighted
	for i, f := range features {
		if p, square := s.Places[f], weights[i]*weights[i]; !math.IsNaN(p.Latitude) {
			latitudes, longitudes = append(latitudes, weighted{p.Latitude, square}), append(longitudes, weighted{p.Longitude, square})
		}
	}
	if latitudes == nil {
		return ""
	}
	return degrees(latitudes, "S", "N") + " " + degrees(longitudes, "W", "E")
}

type weighted struct{ value, weight float64 }

func degrees(points []weighted, negative, positive string) string {
	slices.SortStableFunc(points, func(a, b weighted) int { return cmp.Compare(a.value, b.value) })
	total := 0.0
	for _, p := range points {
		total += p.weight
	}
	low, high, below := points[0].value, points[0].value, 0.0
	for _, p := range points {
		if below <= total*(1-regionShare)/2 {
			low = p.value
		}
		if below <= total*(1+regionShare)/2 {
			high = p.value
		}
		below += p.weight
	}
	decimals := 0
	if high-low < 2 {
		decimals = 1
	}
	switch {
	case low >= 0:
		return span(low, high, decimals) + "°" + positive
	case high <= 0:
		return span(-low, math.Abs(high), decimals) + "°" + negative
	}
	return fmt.Sprintf("%.*f°%s–%.*f°%s", decimals, -low, negative, decimals, high, positive)
}
