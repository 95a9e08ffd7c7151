package study

import (
	"context"
	"os"
	"slices"

	"biview/internal/study/param"
	"biview/loaders"
)

// samplesToDrop takes an item for a file of ids if there is such a file, and no such sample.
func (l *loading) samplesToDrop(ctx context.Context, known []string) (ids []string, err error) {
	for _, item := range l.settings.Preparation.DropSamples.Items() {
		listed := []string{item}
		if info, absent := os.Stat(item); absent == nil && !info.IsDir() && !slices.Contains(known, item) {
			if listed, err = readList(ctx, l, request{role: param.DropSamples.Name, path: item, knownIDs: known}, loaders.ReadNames); err != nil {
				return nil, err
			}
		}
		ids = append(ids, listed...)
	}
	return ids, nil
}
