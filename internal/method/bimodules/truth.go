package bimodules

import (
	"fmt"
	"slices"

	"biview/engine"
	"biview/internal/base/naming"
	"biview/internal/method"
	"biview/internal/study"
	"biview/sample"
)

// Truth is what was planted in a simulation, by feature name. It is the file truth.json.
type Truth struct {
	Format  int          `json:"format"`
	Targets []TrueTarget `json:"targets"`
	Bridges []TrueBridge `json:"bridges"`
}

// TrueTarget is a planted bimodule.
type TrueTarget struct {
	X []string `json:"x"`
	Y []string `json:"y"`
	// Strength is the root mean square population correlation.
	Strength float64 `json:"strength"`
}

// TrueBridge is a true edge outside the targets.
type TrueBridge struct {
	X string  `json:"x"`
	Y string  `json:"y"`
	R float64 `json:"r"`
}

// TruthOf names what a study planted.
func TruthOf(planted *sample.Study) Truth {
	x, y := planted.X.Rows, planted.Y.Rows
	truth := Truth{Format: method.TruthFormat, Targets: []TrueTarget{}, Bridges: []TrueBridge{}}
	for _, t := range planted.Targets {
		truth.Targets = append(truth.Targets, TrueTarget{naming.Pick(x, t.X), naming.Pick(y, t.Y), t.Strength})
	}
	for _, e := range planted.Bridges {
		truth.Bridges = append(truth.Bridges, TrueBridge{x[e.X], y[e.Y], e.Weight})
	}
	return truth
}

// StrongTarget is the strength above which the paper's method recovers a target well.
const StrongTarget = 0.4

// Score compares a result with the truth (Dewaskar et al. 2023, appendix B.2.1).
type Score struct {
	// Recall and Jaccard are means over the targets, and the Strong ones over those stronger than [StrongTarget].
	Recall        float64 `json:"recall"`
	Jaccard       float64 `json:"jaccard"`
	StrongTargets int     `json:"strong_targets"`
	StrongRecall  float64 `json:"strong_recall"`
	StrongJaccard float64 `json:"strong_jaccard"`
	// The two with parts take the best of the bimodules and their parts.
	JaccardWithParts       float64 `json:"jaccard_with_parts"`
	StrongJaccardWithParts float64 `json:"strong_jaccard_with_parts"`
	// EdgeError is the mean, over the bimodules listed, of the share of their essential edges that are false.
	EdgeError float64       `json:"edge_error"`
	Targets   []TargetScore `json:"targets"`
}

// TargetScore is how well the best bimodule recovers one target.
type TargetScore struct {
	Strength float64 `json:"strength"`
	Recall   float64 `json:"recall"`
	Jaccard  float64 `json:"jaccard"`
}

// Simulator implements [method.Truth].
func (Truth) Simulator() string { return "bimodules" }

// Complete implements [method.Truth].
func (t Truth) Complete() bool { return t.Format == method.TruthFormat && t.Targets != nil }

// scorer scores results against a truth.
type scorer struct {
	in      *study.Inputs
	planted sample.Study
}

func matchTruth(truth Truth, path string, in *study.Inputs) (func(*Result) error, error) {
	s := &scorer{in: in}
	x, y := indexer(in.X.Names), indexer(in.Y.Names)
	measured := false
	for i, t := range truth.Targets {
		if len(t.X) == 0 || len(t.Y) == 0 {
			return nil, fmt.Errorf("%s: target %d has an empty side", path, i+1)
		}
		target := sample.Target{X: x(t.X...), Y: y(t.Y...), Strength: t.Strength}
		measured = measured || int(target.X[0]) < len(in.X.Names) && int(target.Y[0]) < len(in.Y.Names)
		s.planted.Targets = append(s.planted.Targets, target)
	}
	if !measured && len(truth.Targets) > 0 {
		return nil, fmt.Errorf("%s names no features of these data; give the simulation's own X and Y, in that order", path)
	}
	for _, b := range truth.Bridges {
		s.planted.Bridges = append(s.planted.Bridges, engine.Edge{X: x(b.X)[0], Y: y(b.Y)[0]})
	}
	return s.score, nil
}

// indexer returns a function from names to ascending indices. Names that
// cleaning dropped get indices past the end, so that they count as missed.
func indexer(names []string) func(...string) []int32 {
	index := make(map[string]int32, len(names))
	for i, name := range names {
		index[name] = int32(i)
	}
	return func(wanted ...string) []int32 {
		found := make([]int32, len(wanted))
		for i, name := range wanted {
			if _, known := index[name]; !known {
				index[name] = int32(len(index))
			}
			found[i] = index[name]
		}
		slices.Sort(found)
		return found
	}
}

// score scores the bimodules listed.
func (s *scorer) score(r *Result) error {
	listed := r.Listed(SettingsOf(r.Settings).All)
	modules, score := r.Modules(), &Score{Targets: make([]TargetScore, len(s.planted.Targets))}
	for i, target := range s.planted.Targets {
		best := TargetScore{Strength: target.Strength}
		for _, b := range listed {
			best.Recall, best.Jaccard = max(best.Recall, target.Recall(b.X, b.Y)), max(best.Jaccard, target.Jaccard(b.X, b.Y))
		}
		withParts := 0.0
		for _, b := range modules {
			withParts = max(withParts, target.Jaccard(b.X, b.Y))
		}
		score.Targets[i] = best
		score.JaccardWithParts += withParts / float64(len(score.Targets))
		score.Recall += best.Recall / float64(len(score.Targets))
		score.Jaccard += best.Jaccard / float64(len(score.Targets))
		if target.Strength > StrongTarget {
			score.StrongTargets++
			score.StrongRecall += best.Recall
			score.StrongJaccard += best.Jaccard
			score.StrongJaccardWithParts += withParts
		}
	}
	score.StrongRecall /= float64(max(1, score.StrongTargets))
	score.StrongJaccard /= float64(max(1, score.StrongTargets))
	score.StrongJaccardWithParts /= float64(max(1, score.StrongTargets))
	for _, b := range listed {
		score.EdgeError += s.planted.EdgeError(b.Edges(s.in)) / float64(len(listed))
	}
	r.score = score
	return nil
}
