package blockmodel

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"biview/engine"
	"biview/engine/blockmodel"
	"biview/internal/study"
	"biview/internal/study/param"
)

// knownClasses are a side's classes, and those of each level of its way.
type knownClasses struct {
	names []string
	known [][]int
}

// setClasses makes known classes the groups of their ways (section 4.1).
func (run *blockRun) setClasses(plan blockPlan) error {
	for w, p := range []*param.Param{XClasses, YClasses} {
		column := p.Get(run.Settings)
		if column == "" {
			continue
		}
		members, err := classMembers(run.in.Sides()[w], plan.features[w], column)
		if err != nil {
			return fmt.Errorf("--%s: %w", p.Name, err)
		}
		if len(members) < 2 || len(members) > blockmodel.MaxGroups {
			return fmt.Errorf("--%s: %q puts these features in %d classes; it needs from 2 to %d", p.Name, column, len(members), blockmodel.MaxGroups)
		}
		classes := knownClasses{slices.Sorted(maps.Keys(members)), make([][]int, plan.levels[w])}
		for g, name := range classes.names {
			for _, level := range slices.Compact(members[name]) {
				classes.known[level] = append(classes.known[level], g)
			}
		}
		if k := run.options.K[w]; k != 0 && k != len(members) {
			run.Notices = append(run.Notices, fmt.Sprintf("%s has a group for each of its %d classes, not the %d that k gives", run.in.Sides()[w].Label, len(members), k))
		}
		run.classes[w], run.options.K[w], run.options.Priors[w].Known = classes, len(members), classes.known
	}
	return nil
}

// classMembers lists the places in features of each class's members. Semicolons
// or bars separate the classes of a feature that has several.
func classMembers(side *study.Side, features []int32, column string) (map[string][]int, error) {
	members := map[string][]int{}
	field := side.Annotations.Field(column)
	switch {
	case field != nil:
		for level, feature := range features {
			for name := range strings.FieldsFuncSeq(field.Values[feature], func(r rune) bool { return r == ';' || r == '|' }) {
				if name = strings.TrimSpace(name); name != "" {
					members[name] = append(members[name], level)
				}
			}
		}
	case column != ClassesFromSets:
		return nil, fmt.Errorf("%s has no annotation %q%s; give a table that has it with --x-features or --y-features", side.Label, column, fieldsOnOffer(side.Annotations))
	case side.Library == nil:
		return nil, fmt.Errorf("no set names a feature of %s; give some with --sets", side.Label)
	default:
		for _, hit := range side.Library.Test(features) {
			for _, feature := range hit.Members {
				level, _ := slices.BinarySearch(features, feature)
				members[hit.Set] = append(members[hit.Set], level)
			}
		}
	}
	return members, nil
}

// ClassPrediction is how well known classes are recovered when half of the
// features have theirs hidden (section 4.3 and table 9).
type ClassPrediction struct {
	Way  int             `json:"way"`
	Runs int             `json:"runs"`
	Rows []ClassAccuracy `json:"accuracy"`
}

// ClassAccuracy concerns the features with one class or with several, hidden or
// not. A feature is predicted to be in a class if its membership is over 1/k.
type ClassAccuracy struct {
	Multiple bool `json:"multiple"`
	Hidden   bool `json:"hidden"`
	// Features is the mean number in a run.
	Features float64 `json:"features"`
	// Present is the share of their classes that were predicted, and Absent the share of the others that were not.
	Present float64 `json:"present"`
	Absent  float64 `json:"absent"`
	// Chance is what Present would be if the same predictions were dealt to these features at random.
	Chance float64 `json:"chance"`
}

// Kind says in words which features these are.
func (a ClassAccuracy) Kind() string {
	return map[bool]string{false: "one class", true: "several classes"}[a.Multiple] + map[bool]string{false: ", given", true: ", hidden"}[a.Hidden]
}

// checkAnalyses refuses, before any fit, analyses that could not follow it.
func (run *blockRun) checkAnalyses() error {
	if run.s.HoldOut > 0 && run.s.Classes == (param.PerView[string]{}) {
		return errors.New("--hold-out hides known classes; give them with --x-classes or --y-classes")
	}
	if run.s.Compare == "" {
		return nil
	}
	if len(run.table.Ways) < 3 {
		return errors.New("--compare needs a third way with both levels: give --by, or a long table")
	}
	_, err := findLevels(Compare, run.s.Compare.Items(), run.table.Ways[2])
	return err
}

// classTally counts the predictions for one kind of feature.
type classTally struct {
	features, hits float64
	// predicted and actual count the features in each class.
	predicted, actual []float64
}

// predictClasses hides X's classes if it has any, and otherwise Y's.
func (run *blockRun) predictClasses(ctx context.Context, progress engine.Progress) error {
	w, runs := 0, run.s.HoldOut
	if run.classes[0].known == nil {
		w = 1
	}
	known, k := run.classes[w].known, run.options.K[w]
	var tallies [4]classTally
	for i := range tallies {
		tallies[i].predicted, tallies[i].actual = make([]float64, k), make([]float64, k)
	}
	o, random := run.options, rand.New(rand.NewPCG(run.options.Seed, 0xc1a55))
	o.Priors = slices.Clone(o.Priors)
	for i := range runs {
		o.Priors[w].Known = hideHalf(known, random)
		fit, err := run.table.fit(ctx, o, study.Nth(progress, i, runs))
		if err != nil {
			return err
		}
		for level, classes := range known {
			if classes != nil {
				kind := 2*min(len(classes)-1, 1) + 1 - min(len(o.Priors[w].Known[level]), 1)
				tallies[kind].add(classes, fit.Memberships[w][level])
			}
		}
	}
	run.Prediction = &ClassPrediction{Way: w, Runs: runs}
	for kind, tally := range tallies {
		if tally.features > 0 {
			row := tally.accuracy()
			row.Multiple, row.Hidden, row.Features = kind >= 2, kind%2 == 1, tally.features/float64(runs)
			run.Prediction.Rows = append(run.Prediction.Rows, row)
		}
	}
	return nil
}

// hideHalf drops the classes of a random half of the levels with one, and of those with several.
func hideHalf(known [][]int, random *rand.Rand) [][]int {
	shown, seen := slices.Clone(known), map[int]int{}
	for _, level := range random.Perm(len(known)) {
		kind := min(len(known[level]), 2)
		if seen[kind]++; seen[kind]%2 == 0 {
			shown[level] = nil
		}
	}
	return shown
}

func (t *classTally) add(classes []int, memberships []float64) {
	t.features++
	for g, weight := range memberships {
		predicted, actual := oneIf(weight*float64(len(memberships)) > 1), oneIf(slices.Contains(classes, g))
		t.predicted[g] += predicted
		t.actual[g] += actual
		t.hits += predicted * actual
	}
}

func (t *classTally) accuracy() ClassAccuracy {
	var predicted, actual, byChance float64
	for g := range t.actual {
		predicted, actual, byChance = predicted+t.predicted[g], actual+t.actual[g], byChance+t.predicted[g]*t.actual[g]/t.features
	}
	absent := max(t.features*float64(len(t.actual))-actual, 1)
	return ClassAccuracy{Present: t.hits / actual, Absent: 1 - (predicted-t.hits)/absent, Chance: byChance / actual}
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}
