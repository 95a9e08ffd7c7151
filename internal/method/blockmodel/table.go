package blockmodel

import (
	"context"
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
	Ways []engine.Way
	// One of these has the cells.
	listed     *engine.Tensor
	correlated *blockmodel.CorrelationTable
	quantity   string
	// noise is the sampling variance of Fisher's z, or zero if the cells are something else.
	noise   float64
	choices study.Cache[choiceKey, *blockmodel.Choice]
}

// tabulate works out the planned cells, or returns those of last time.
func (p blockPlan) tabulate(ctx context.Context, in *study.Inputs, progress engine.Progress) (*blockTable, error) {
	return study.CacheIn[TableSettings, *blockTable](&in.Caches).Remember(p.settings, func() (*blockTable, error) { return newBlockTable(ctx, in, p, progress) })
}

func newBlockTable(ctx context.Context, in *study.Inputs, p blockPlan, progress engine.Progress) (*blockTable, error) {
	t := &blockTable{blockPlan: p}
	if in.Table != nil {
		t.cut(in.Table)
	} else if err := t.correlate(ctx, in, progress); err != nil {
		return nil, err
	}
	if t.observed() == 0 {
		return nil, errors.New("the features chosen have no observed cells")
	}
	if rule := p.settings.Threshold; rule != NoThreshold {
		return t, t.censor(ctx, rule)
	}
	return t, nil
}

func (t *blockTable) censor(ctx context.Context, rule string) (err error) {
	if t.correlated != nil {
		if t.listed, err = t.correlated.Tensor(ctx, nil); err != nil {
			return err
		}
	}
	var tau float64
	t.listed, tau = Censor(t.listed, rule)
	if t.correlated, t.quantity, t.noise = nil, fmt.Sprintf("|r| ≥ %.2f", tau), 0; rule == QuartileThreshold {
		t.quantity = "extreme r"
	}
	return ctx.Err()
}

func (t *blockTable) observed() int {
	if t.correlated != nil {
		return t.correlated.Cells()
	}
	return len(t.listed.Values)
}

func (t *blockTable) fit(ctx context.Context, o blockmodel.Options, progress engine.Progress) (*blockmodel.Result, error) {
	if t.correlated != nil {
		return t.correlated.Fit(ctx, o, progress)
	}
	return blockmodel.Fit(ctx, t.listed, o, progress)
}

// fitLayer fits just one level of the third way.
func (t *blockTable) fitLayer(ctx context.Context, level int, o blockmodel.Options, progress engine.Progress) (*blockmodel.Result, error) {
	if t.correlated != nil {
		return t.correlated.Only(level).Fit(ctx, o, progress)
	}
	return blockmodel.Fit(ctx, blockmodel.SelectLevels(t.listed, 2, []int{level}), o, progress)
}

func (t *blockTable) chooseK(ctx context.Context, o blockmodel.ChooseOptions, progress engine.Progress) (*blockmodel.Choice, error) {
	if t.correlated != nil {
		return t.correlated.Choose(ctx, o, progress)
	}
	return blockmodel.Choose(ctx, t.listed, o, progress)
}

// cut keeps the planned part of a ready table.
func (t *blockTable) cut(whole *engine.Tensor) {
	t.listed, t.quantity = whole, "value"
	for w, features := range t.features {
		if len(features) == len(whole.Ways[w].Levels) {
			continue
		}
		levels := make([]int, len(features))
		for i, feature := range features {
			levels[i] = int(feature)
		}
		t.listed = blockmodel.SelectLevels(t.listed, w, levels)
	}
	if t.layers != nil {
		t.listed = blockmodel.SelectLevels(t.listed, 2, t.layers)
	}
	t.Ways = t.listed.Ways
}

// fisherZ is the quantity of a table of correlations.
const fisherZ = "Fisher z"

func (t *blockTable) correlate(ctx context.Context, in *study.Inputs, progress engine.Progress) (err error) {
	if t.correlated, err = blockmodel.NewCorrelationTable(ctx, in.Data, t.features[0], t.features[1], t.strata, progress); err != nil {
		return err
	}
	t.Ways = t.correlated.Ways
	t.Ways[0].Name, t.Ways[1].Name, t.quantity = in.X.Label, in.Y.Label, fisherZ
	if len(t.strata) > 1 {
		t.Ways[2].Name = t.settings.By
	}
	t.notices = slices.Concat(t.notices, t.correlated.Notices)
	t.noise = 1 / float64(max(in.Data.DegreesOfFreedom()-2, 1))
	if t.strata != nil {
		t.noise = 0
	}
	for _, stratum := range t.strata {
		t.noise += 1 / float64(len(stratum.Samples)-3) / float64(len(t.strata))
	}
	return nil
}

// table returns the table that a result was fitted to.
func (r *Model) table(ctx context.Context, in *study.Inputs, progress engine.Progress) (*blockTable, error) {
	plan, err := planBlocks(in, SettingsOf(r.Settings).Table)
	if err != nil {
		return nil, err
	}
	if !slices.Equal(plan.levels, r.Levels()) {
		return nil, errors.New("the fit is of other data")
	}
	return plan.tabulate(ctx, in, progress)
}
