package study

import (
	"context"
	"fmt"

	"biview/internal/study/traits"
)

func (l *loading) chooseTraits(ctx context.Context) (err error) {
	in := l.inputs
	if in.Data != nil {
		in.Traits, err = traits.Choose(ctx, in.Data, in.Report, l.settings.Traits.Items())
		l.note(in.Traits.Notices...)
	}
	return err
}

// HasTraits reports whether there is anything to test modules against. The inputs may be nil.
func (in *Inputs) HasTraits() bool { return in != nil && len(in.Traits.Columns) > 0 }

// TestTraits tests some modules of these inputs together. It returns nil without traits or modules.
func (in *Inputs) TestTraits(ctx context.Context, modules []traits.Module) (*traits.Table, error) {
	if !in.HasTraits() {
		return nil, nil
	}
	return CacheIn[string, *traits.Table](&in.Caches).Remember(fmt.Sprint(modules), func() (*traits.Table, error) {
		return in.Traits.Test(ctx, modules)
	})
}
