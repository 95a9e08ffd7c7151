package method

import (
	"encoding/json"
	"fmt"
	"os"

	"biview/internal/study"
	"biview/internal/study/param"
)

// TruthFormat is the version of the truth.json of every simulator.
const TruthFormat = 1

// Truth is what a simulator planted, as its truth.json holds it.
type Truth interface {
	// Simulator names the simulate command that writes this kind of truth.
	Simulator() string
	// Complete tells a file of this kind from those of the other simulators.
	Complete() bool
}

// Scorer records in a result how well it recovers the truth.
type Scorer func(Result) error

// Scoring is a command's --truth.
type Scoring struct {
	file *param.Param
	read func(path string, in *study.Inputs) (Scorer, error)
}

// ScoreBy declares how a result R is scored against the truth T in the file that a parameter
// names. match pairs the truth with the inputs, so that a wrong file shows before the work.
func ScoreBy[T Truth, R Result](file *param.Param, match func(truth T, path string, in *study.Inputs) (func(R) error, error)) *Scoring {
	return &Scoring{file, func(path string, in *study.Inputs) (Scorer, error) {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		var truth T
		if json.Unmarshal(text, &truth) != nil || !truth.Complete() {
			return nil, fmt.Errorf("%s is not a truth.json written by biview simulate %s", path, truth.Simulator())
		}
		score, err := match(truth, path, in)
		return func(r Result) error { return score(r.(R)) }, err
	}}
}

// Scorer reads the truth that the settings name. With no scoring, truth or inputs, the Scorer does nothing.
func (scoring *Scoring) Scorer(s param.Settings, in *study.Inputs) (Scorer, error) {
	if scoring == nil || in == nil || scoring.file.Get(s) == "" {
		return func(Result) error { return nil }, nil
	}
	return scoring.read(scoring.file.Get(s), in)
}
