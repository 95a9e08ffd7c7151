package study

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"biview/engine"
)

// Position is where a feature lies on the genome.
type Position struct {
	// Chromosome has no "chr" prefix, and is empty when the position is unknown.
	Chromosome string
	// Start is at most End, whatever the strand.
	Start, End int64
}

// Place is where a feature lies on the Earth, in degrees. Both are NaN when it is unknown.
type Place struct {
	Latitude, Longitude float64
}

// Reach says how far apart on the genome the two ends of an edge lie.
type Reach string

// The reach of an edge is empty when a position is unknown.
const (
	Local  Reach = "local"
	Distal Reach = "distal"
)

// HasPositions reports whether both sides lie on a genome.
func (in *Inputs) HasPositions() bool { return in.X.Positions != nil && in.Y.Positions != nil }

// Reach is Local for features on one chromosome with at most the local distance between them.
func (in *Inputs) Reach(x, y int32) Reach {
	if !in.HasPositions() {
		return ""
	}
	a, b := &in.X.Positions[x], &in.Y.Positions[y]
	switch {
	case a.Chromosome == "" || b.Chromosome == "":
		return ""
	case a.Chromosome == b.Chromosome && max(a.Start-b.End, b.Start-a.End) <= int64(in.key.annotation.LocalDistance):
		return Local
	}
	return Distal
}

// column returns the values of the first field with one of the names, in any letter case.
func column(a *engine.Annotations, names ...string) []string {
	for _, field := range a.Fields {
		if slices.Contains(names, strings.ToLower(field.Name)) {
			return field.Values
		}
	}
	return nil
}

func number(text string) float64 {
	if value, err := strconv.ParseFloat(text, 64); err == nil && !math.IsInf(value, 0) {
		return value
	}
	return math.NaN()
}

// positionsOf returns nil unless some feature has a position.
func positionsOf(a *engine.Annotations) []Position {
	chromosomes, starts, ends := column(a, "chr"), column(a, "start"), column(a, "end")
	if point := column(a, "pos"); starts == nil {
		starts, ends = point, point
	} else if ends == nil {
		ends = starts
	}
	if chromosomes == nil || starts == nil {
		return nil
	}
	positions, known := make([]Position, len(a.IDs)), false
	for i := range positions {
		start, end := number(starts[i]), number(ends[i])
		if math.IsNaN(end) {
			end = start
		}
		if chromosomes[i] != "" && math.Abs(start)+math.Abs(end) < 1e15 {
			positions[i], known = Position{chromosomeName(chromosomes[i]), int64(min(start, end)), int64(max(start, end))}, true
		}
	}
	if !known {
		return nil
	}
	return positions
}

// chromosomeName makes chr1, Chr01 and 1 the same, and likewise chrM and MT.
func chromosomeName(text string) string {
	name := strings.TrimPrefix(strings.ToUpper(text), "CHR")
	if trimmed := strings.TrimLeft(name, "0"); trimmed != "" {
		name = trimmed
	}
	if name == "M" {
		return "MT"
	}
	return name
}

// placesOf returns nil unless some feature has a latitude and a longitude.
func placesOf(a *engine.Annotations) []Place {
	latitudes, longitudes := column(a, "lat", "latitude"), column(a, "lon", "long", "lng", "longitude")
	if latitudes == nil || longitudes == nil {
		return nil
	}
	places, known := make([]Place, len(a.IDs)), false
	for i := range places {
		places[i] = Place{math.NaN(), math.NaN()}
		if p := (Place{number(latitudes[i]), number(longitudes[i])}); math.Abs(p.Latitude) <= 90 && math.Abs(p.Longitude) <= 360 {
			places[i], known = p, true
		}
	}
	if !known {
		return nil
	}
	return places
}

// LocalFeatures returns a function that lists the features of Y local to one of X, in ascending order.
func (in *Inputs) LocalFeatures() func(x int32) []int32 {
	positions, distance := in.Y.Positions, int64(in.key.annotation.LocalDistance)
	byStart, longest := map[string][]int32{}, int64(0)
	for y, p := range positions {
		byStart[p.Chromosome] = append(byStart[p.Chromosome], int32(y))
		longest = max(longest, p.End-p.Start)
	}
	for _, features := range byStart {
		slices.SortFunc(features, func(a, b int32) int { return cmp.Compare(positions[a].Start, positions[b].Start) })
	}
	return func(x int32) (near []int32) {
		p := in.X.Positions[x]
		features := byStart[p.Chromosome]
		first, _ := slices.BinarySearchFunc(features, p.Start-distance-longest, func(y int32, start int64) int { return cmp.Compare(positions[y].Start, start) })
		for _, y := range features[first:] {
			if positions[y].Start > p.End+distance {
				break
			}
			if in.Reach(x, y) == Local {
				near = append(near, y)
			}
		}
		slices.Sort(near)
		return near
	}
}
