package blockmodel

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"biview/engine"
	"biview/engine/blockmodel"
	"biview/internal/study"
	"biview/internal/study/param"
)

// mostStrata keeps a continuous annotation from being taken for a condition.
const mostStrata = 100

// blockPlan is a table before its cells are worked out, which may be too many.
type blockPlan struct {
	settings TableSettings
	// features are those of X and Y that the table has, as indices into the sides.
	features [2][]int32
	// strata are the samples of two views, and layers the levels kept of a ready table's third way.
	strata  []blockmodel.Stratum
	layers  []int
	levels  []int
	cells   int
	notices []string
}

func planBlocks(in *study.Inputs, s TableSettings) (p blockPlan, err error) {
	if in.Table == nil && in.Data == nil {
		return p, errors.New("a blockmodel needs two views or --table; for a network, give its incidence table as --table")
	}
	p.settings = s
	for w, names := range []Names{s.Names.X, s.Names.Y} {
		if p.features[w], err = p.choose(in.Sides()[w], slices.Concat(in.Sides()[w].Listed, names.Items())); err != nil {
			return p, err
		}
		p.levels = append(p.levels, len(p.features[w]))
	}
	if in.Table != nil {
		return p, p.planTable(in.Table)
	}
	if err := p.planStrata(in.Report.SampleAnnotations); err != nil {
		return p, err
	}
	if len(p.strata) > 1 {
		p.levels = append(p.levels, len(p.strata))
	}
	p.cells = int(cellsOf(p.levels))
	return p, nil
}

// choose returns the features with the given names, or all if there are none.
func (p *blockPlan) choose(side *study.Side, names []string) (features []int32, err error) {
	wanted := map[string]bool{}
	for _, name := range names {
		wanted[name] = true
	}
	for i, name := range side.Names {
		if len(names) == 0 || wanted[name] || wanted[side.Annotations.IDs[i]] {
			features = append(features, int32(i))
		}
	}
	if len(features) == 0 {
		return nil, fmt.Errorf("%s has none of the %d features listed: they have names like %q, and its own are like %q", side.Label, len(wanted), names[0], side.Names[0])
	}
	if len(names) > 0 {
		p.notices = append(p.notices, fmt.Sprintf("%s: %d features match the %d names listed", side.Label, len(features), len(wanted)))
	}
	return features, nil
}

func (p *blockPlan) planTable(t *engine.Tensor) (err error) {
	if p.settings.By != "" {
		return errors.New("--by splits the samples of two views; a ready table gets more ways from more columns of a long table")
	}
	for _, way := range t.Ways[2:] {
		p.levels = append(p.levels, len(way.Levels))
	}
	if only := p.settings.Only.Items(); only != nil {
		if len(t.Ways) < 3 {
			return errors.New("--only picks levels of a third way, and the table has two")
		}
		if p.layers, err = findLevels(Only, only, t.Ways[2]); err != nil {
			return err
		}
		p.levels[2] = len(p.layers)
	}
	p.cells = int(min(float64(len(t.Values)), cellsOf(p.levels)))
	return nil
}

func (p *blockPlan) planStrata(samples *engine.Annotations) error {
	s := p.settings
	if s.By == "" {
		if s.Only != "" {
			return errors.New("--only picks levels of a sample annotation; name it with --by")
		}
		return nil
	}
	field := samples.Field(s.By)
	if field == nil {
		return fmt.Errorf("--by: the samples have no annotation %q%s; give a table that has it with --samples", s.By, fieldsOnOffer(samples))
	}
	way := engine.Way{Name: s.By, Levels: slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(field.Values))), func(v string) bool { return v == "" })}
	if len(way.Levels) == 0 || len(way.Levels) > mostStrata {
		return fmt.Errorf("--by: %q has %d different values; choose an annotation with a few, such as a condition", s.By, len(way.Levels))
	}
	if only := s.Only.Items(); only != nil {
		if _, err := findLevels(Only, only, way); err != nil {
			return err
		}
		way.Levels = only
	}
	used := 0
	for _, name := range way.Levels {
		stratum := blockmodel.Stratum{Name: name}
		for i, value := range field.Values {
			if value == name {
				stratum.Samples = append(stratum.Samples, i)
			}
		}
		p.strata, used = append(p.strata, stratum), used+len(stratum.Samples)
	}
	if used < len(field.Values) {
		p.notices = append(p.notices, fmt.Sprintf("%s: using %d of the %d samples", s.By, used, len(field.Values)))
	}
	return nil
}

func fieldsOnOffer(a *engine.Annotations) string {
	if a == nil || len(a.Fields) == 0 {
		return ""
	}
	var names []string
	for _, field := range a.Fields[:min(8, len(a.Fields))] {
		names = append(names, field.Name)
	}
	return " (there is " + strings.Join(names, ", ") + ")"
}

// findLevels looks up the levels that a parameter names.
func findLevels(p *param.Param, names []string, way engine.Way) (levels []int, err error) {
	for _, name := range names {
		level := slices.Index(way.Levels, name)
		if level < 0 {
			return nil, fmt.Errorf("--%s: %s has no level %q; it has %s", p.Name, way.Name, name, strings.Join(way.Levels[:min(12, len(way.Levels))], ", "))
		}
		if slices.Contains(levels, level) {
			return nil, fmt.Errorf("--%s names %q twice", p.Name, name)
		}
		levels = append(levels, level)
	}
	return levels, nil
}

// Cells is how many cells the settings' table has, or zero if they give none.
func Cells(in *study.Inputs, s param.Settings) int {
	plan, _ := planBlocks(in, SettingsOf(s).Table)
	return plan.cells
}
