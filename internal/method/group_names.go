package method

import (
	"strings"

	"biview/internal/base/naming"
)

// Group is what there is to name a group of features by.
type Group struct {
	// Members has the most characteristic first, and Enrichment the most significant.
	Members    []string
	Enrichment []EnrichedSet
}

const (
	// namingMembers is how many members make a name.
	namingMembers = 3
	// leastCover is the share of a group that a set must hold to name it. A small set can be
	// highly enriched in a large group, and yet say nothing of most of it.
	leastCover = 0.2
)

// GroupNames names the groups of one side, each by its most significant set that
// holds a fifth of it, or else by its leading members. Groups with the same set get both.
func GroupNames(groups []Group) []string {
	names, copies := make([]string, len(groups)), map[string]int{}
	for i, g := range groups {
		for _, set := range g.Enrichment {
			if float64(len(set.Members)) >= leastCover*float64(len(g.Members)) {
				names[i] = set.name()
				break
			}
		}
		copies[names[i]]++
	}
	for i, g := range groups {
		leading := strings.Join(naming.LastRanks(g.Members[:min(namingMembers, len(g.Members))]), ", ")
		if names[i] == "" {
			names[i] = leading
		} else if copies[names[i]] > 1 {
			names[i] += ": " + leading
		}
	}
	return names
}
