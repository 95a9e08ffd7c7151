package blockmodel

import (
	"errors"
	"fmt"
	"slices"

	"biview/engine"
	"biview/engine/blockmodel"
	"biview/internal/study"
)

// blockTable is the table that a blockmodel is fitted to.
type blockTable struct {
	blockPlan
	*engine.Tensor
	quantity string
	// noise is the sampling variance of Fisher's z, or zero if the cells are something else.
	noise   float64
	choices study.Cache[choiceKey, *blockmodel.Choice]
}

// tabulate works out the planned cells, or returns those of last time.
func (p blockPlan) tabulate(in *study.Inputs) (*blockTable, error) {
	return study.CacheIn[TableSettings, *blockTable](&in.Caches).Remember(p.settings, func() (*blockTable, error) { return newBlockTable(in, p) })
}

func newBlockTable(in *study.Inputs, p blockPlan) (*blockTable, error) {
	t := &blockTable{blockPlan: p}
	if in.Table != nil {
		t.cut(in.Table)
	} else if err := t.correlate(in); err != nil {
		return nil, err
	}
	if len(t.Values) == 0 {
		return nil, errors.New("the features chosen have no observed cells")
	}
	if rule := p.settings.Threshold; rule != NoThreshold {
		var tau float64
		t.Tensor, tau = Censor(t.Tensor, rule)
		if t.quantity, t.noise = fmt.Sprintf("|r| ≥ %.2f", tau), 0; rule == QuartileThreshold {
			t.quantity = "extreme r"
		}
	}
	return t, nil
}

// cut keeps the planned part of a ready table.
func (t *blockTable) cut(whole *engine.Tensor) {
	t.Tensor, t.quantity = whole, "value"
	for w, features := range t.features {
		if len(features) == len(whole.Ways[w].Levels) {
			continue
		}
		levels := make([]int, len(features))
		for i, feature := range features {
			levels[i] = int(feature)
		}
		t.Tensor = blockmodel.SelectLevels(t.Tensor, w, levels)
	}
	if t.layers != nil {
		t.Tensor = blockmodel.SelectLevels(t.Tensor, 2, t.layers)
	}
}

func (t *blockTable) correlate(in *study.Inputs) (err error) {
	if t.Tensor, err = blockmodel.Correlations(in.Data, t.features[0], t.features[1], t.strata); err != nil {
		return err
	}
	t.Ways[0].Name, t.Ways[1].Name, t.quantity = in.X.Label, in.Y.Label, "Fisher z"
	if len(t.strata) > 1 {
		t.Ways[2].Name = t.settings.By
	}
	t.notices = slices.Concat(t.notices, t.Notices)
	t.noise = 1 / float64(max(in.Data.DegreesOfFreedom()-2, 1))
	if t.strata != nil {
		t.noise = 0
	}
	for _, stratum := range t.strata {
		t.noise += 1 / float64(len(stratum.Samples)-3) / float64(len(t.strata))
	}
	return nil
}

// Table returns the table that a result was fitted to.
func (r *Model) Table(in *study.Inputs) (*engine.Tensor, error) {
	plan, err := planBlocks(in, SettingsOf(r.Settings).Table)
	if err != nil {
		return nil, err
	}
	if !slices.Equal(plan.levels, r.Levels()) {
		return nil, errors.New("the fit is of other data")
	}
	t, err := plan.tabulate(in)
	if err != nil {
		return nil, err
	}
	return t.Tensor, nil
}
