package bimodule

import (
	"context"
	"sync"

	"biview/engine"
	"biview/engine/internal/kernel"
	"biview/engine/internal/null"
	"biview/engine/internal/screening"
	"biview/engine/internal/stored"
)

// preparedView is what searches need of a view beside its values. Each part is made
// once, when it is first needed, and that of X serves the shuffles too.
type preparedView struct {
	source   kernel.Source
	screened *screening.View

	mu sync.Mutex
	// shapes describe each feature to the guard.
	shapes []null.Feature
	sparse *sparseView
}

func newPreparedView(d *engine.Dataset, v engine.View) *preparedView {
	source := stored.Source(v)
	return &preparedView{source: source, screened: screening.NewView(source, len(d.Removed))}
}

func (p *preparedView) describeShapes(ctx context.Context, permutations *null.Permutations) ([]null.Feature, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.shapes == nil {
		shapes, err := permutations.Features(ctx, p.source)
		if err != nil {
			return nil, err
		}
		p.shapes = shapes
	}
	return p.shapes, nil
}
