package blockmodel

import (
	"context"
	"fmt"
	"slices"

	"biview/engine"
	"biview/internal/study"
)

// Comparison is the class of Y that each feature of X goes with, in two
// conditions that were fitted apart (section 4.4).
type Comparison struct {
	Levels [2]string `json:"levels"`
	// Classes go by condition, feature, and first or second membership. A feature with no second has −1.
	Classes [2][][2]int `json:"classes"`
}

// Keeps reports whether a feature's first membership gives it the same class in both conditions.
func (c *Comparison) Keeps(feature int) bool {
	return c.Classes[0][feature][0] == c.Classes[1][feature][0]
}

// ClassFate counts the features of one class, as in table 10.
type ClassFate struct {
	// Kept are in it under both conditions, by their first membership and by their second.
	Kept, KeptSecond int
	// Only are in it under just one of the two.
	Only [2]int
}

// Fates counts the features of each of k classes.
func (c *Comparison) Fates(k int) []ClassFate {
	fates := make([]ClassFate, k)
	for feature, a := range c.Classes[0] {
		b := c.Classes[1][feature]
		if a[0] == b[0] {
			fates[a[0]].Kept++
		} else {
			fates[a[0]].Only[0]++
			fates[b[0]].Only[1]++
		}
		if a[1] == b[1] && a[1] >= 0 {
			fates[a[1]].KeptSecond++
		}
	}
	return fates
}

// Summary says how many features keep their class, and how many would if the two fits were unrelated.
func (c *Comparison) Summary(k int) string {
	kept, byChance, features := 0, 0.0, len(c.Classes[0])
	for _, fate := range c.Fates(k) {
		kept += fate.Kept
		byChance += float64(fate.Kept+fate.Only[0]) * float64(fate.Kept+fate.Only[1]) / float64(features)
	}
	return fmt.Sprintf("%d of %d features keep their class between %s and %s (%.0f would by chance), and %d change it.",
		kept, features, c.Levels[0], c.Levels[1], byChance, features-kept)
}

// compare needs Y's groups to mean the same in both fits, so each level with no
// known class is given its first membership in the joint fit as one.
func (run *blockRun) compare(ctx context.Context, progress engine.Progress) error {
	levels, err := findLevels(Compare, run.s.Compare.Items(), run.table.Ways[2])
	if err != nil {
		return err
	}
	o, known := run.options, make([][]int, len(run.Ways[1].Levels))
	copy(known, run.classes[1].known)
	for level, classes := range known {
		if first, _ := run.Fit.Leading(1, level); classes == nil {
			known[level] = []int{first}
		}
	}
	o.K, o.Priors = slices.Clone(o.K), slices.Clone(o.Priors)
	o.K[2], o.Priors[1].Known = 1, known
	c := &Comparison{}
	for i, level := range levels {
		c.Levels[i] = run.Ways[2].Levels[level]
		fit, err := run.table.fitLayer(ctx, level, o, study.Nth(progress, i, len(levels)))
		if err != nil {
			return fmt.Errorf("%s: %w", c.Levels[i], err)
		}
		for _, a := range associations(fit, 0) {
			c.Classes[i] = append(c.Classes[i], a.Class)
		}
	}
	run.Comparison = c
	run.enrichComparison()
	return nil
}

// enrichComparison tests the features that keep each class, and those that have it in one condition only (table 11).
func (run *blockRun) enrichComparison() {
	c, test := run.Comparison, run.enricher(0)
	for class, name := range run.Ways[1].Groups {
		test(KeptClass, name, func(level int) bool { return c.Keeps(level) && c.Classes[0][level][0] == class })
		for i, condition := range c.Levels {
			test(ChangedClass, name+" in "+condition, func(level int) bool { return !c.Keeps(level) && c.Classes[i][level][0] == class })
		}
	}
}
