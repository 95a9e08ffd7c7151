package communities

import (
	"biview/engine/cocommunity"
	"biview/internal/study/param"
)

// Settings are the parameters of the search for co-communities, besides α.
type Settings struct {
	K          param.K `json:"k"`
	Restarts   int     `json:"restarts"`
	Unweighted bool    `json:"unweighted,omitempty"`
	SkipMoves  bool    `json:"skip_moves,omitempty"`
	// Truth is the path of a simulation's truth.
	Truth string `json:"truth,omitempty"`
}

var section = param.NewSection[Settings]("communities", "communities")

// SettingsOf returns this method's part of some settings.
func SettingsOf(s param.Settings) Settings { return section.Of(s) }

// Edit changes this method's part of some settings.
func Edit(s *param.Settings, change func(*Settings)) { section.Edit(s, change) }

// Searching is the group that concerns co-communities.
const Searching param.Group = "Co-communities"

// GraphonK chooses the numbers of groups by the paper's appendix C.
var GraphonK = param.K{Rule: "graphon"}

// MostGroups bounds the groups on a side, and so the blocks to test.
const MostGroups = 500

// The parameters that concern co-communities.
var (
	K = param.Define(section, Searching, "k", "groups of X nodes and of Y nodes, at the finest level",
		func(s *Settings) *param.K { return &s.K }, param.AutoK, param.GroupCounts(MostGroups, param.AutoK.Rule, GraphonK.Rule))
	Restarts = param.Define(section, Searching, "restarts", "runs of k-means, among which co-modularity chooses",
		func(s *Settings) *int { return &s.Restarts }, cocommunity.DefaultRestarts, param.Along(param.Whole("N", 1, 100_000), 1, 10, 20, 50, 100, 250, 500, 1000))
	Unweighted = param.Define(section, Searching, "unweighted", "count every edge of a network as 1, whatever its weight",
		func(s *Settings) *bool { return &s.Unweighted }, false, param.Toggle())
	SkipMoves = param.Define(section, Searching, "skip-moves", "keep the groups of the best restart, and move no nodes between them",
		func(s *Settings) *bool { return &s.SkipMoves }, false, param.Toggle())
	TruthFile = param.Define(section, Searching, "truth", "score the groups against the truth.json that simulate network wrote",
		func(s *Settings) *string { return &s.Truth }, "", param.AnyText[string]("FILE"))
)
