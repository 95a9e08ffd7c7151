package null

import (
	"context"

	"biview/internal/base/parallel"
)

// Features describes each feature of a view, whose values are one feature after another.
func Features(ctx context.Context, values []float64, samples int) ([]Feature, error) {
	const batch = 256
	features := make([]Feature, len(values)/samples)
	err := parallel.For(ctx, (len(features)+batch-1)/batch, func(b int) {
		for i := b * batch; i < min(len(features), (b+1)*batch); i++ {
			features[i] = NewFeature(values[i*samples:][:samples])
		}
	})
	return features, err
}
