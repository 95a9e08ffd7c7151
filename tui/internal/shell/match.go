package shell

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"biview/internal/study"
)

const mostMatches = 200

// match is a feature whose name, or some annotation, holds the text sought.
type match struct {
	name string
	// inY is false for a feature of X.
	inY bool
	// by names the annotation that matched, with its value.
	by   string
	rank int
}

// How well a text fits, the best first.
const (
	exact = iota
	exactButCase
	prefix
	within
	unlike
)

// matchFeatures returns the best matches among both sides, and shorter names first among equals.
func matchFeatures(ctx context.Context, sides [2]study.Side, text string) ([]match, error) {
	var matches []match
	lower := strings.ToLower(text)
	for i, side := range sides {
		for feature := range side.Names {
			if feature%4096 == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			if m := matchFeature(&side, feature, text, lower); m.rank < 2*unlike {
				m.inY = i == 1
				matches = append(matches, m)
			}
			if len(matches) == 8*mostMatches {
				matches = best(matches)
			}
		}
	}
	return best(matches), nil
}

// matchFeature ranks a match by annotation just below the same kind of match by name.
func matchFeature(side *study.Side, feature int, text, lower string) match {
	m := match{name: side.Names[feature]}
	m.rank = 2 * fit(m.name, text, lower)
	if side.Annotations == nil {
		return m
	}
	for _, field := range side.Annotations.Fields {
		value := field.Values[feature]
		// Numbers, such as positions, would match any digits typed.
		if value == "" || value[0] >= '-' && value[0] <= '9' {
			continue
		}
		if rank := 2*fit(value, text, lower) + 1; rank < m.rank {
			m.rank, m.by = rank, field.Name+" "+value
		}
	}
	return m
}

func fit(candidate, text, lower string) int {
	switch at := strings.Index(strings.ToLower(candidate), lower); {
	case at < 0:
		return unlike
	case at > 0:
		return within
	case candidate == text:
		return exact
	case len(candidate) == len(text):
		return exactButCase
	}
	return prefix
}

func best(matches []match) []match {
	slices.SortStableFunc(matches, func(a, b match) int { return cmp.Or(a.rank-b.rank, len(a.name)-len(b.name)) })
	return matches[:min(len(matches), mostMatches)]
}
