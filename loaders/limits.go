package loaders

import (
	"errors"
	"fmt"
	"sync/atomic"

	"biview/internal/base/memory"
	"biview/loaders/internal/text"
)

// The limits on a table. Those on lines and on bytes are in the packages that count them.
const (
	maxNames = text.MaxCells
	maxCells = 100_000_000_000
)

// What things take in memory, in bytes.
const (
	numberCost = 8
	stringCost = 16
	// nameCost is a short name with its place in an index.
	nameCost = 80
)

// budget keeps a reader within the memory available. It is safe for concurrent use.
type budget struct {
	limit int64
	spent atomic.Int64
}

func (b *budget) left() int64 { return b.limit - b.spent.Load() }

func (b *budget) spend(bytes int64) error {
	if spent := b.spent.Add(bytes); spent > b.limit {
		return b.refuse(spent)
	}
	return nil
}

func (b *budget) refuse(needed int64) error {
	return fmt.Errorf("reading it needs at least %s of memory, and %s is available; keep fewer features, or use a larger machine",
		memory.Describe(needed), memory.Describe(b.limit))
}

// checkShape refuses a table that is past the limits.
func checkShape(rows, columns int) error {
	if rows > maxNames || columns > maxNames {
		return errors.New("the table is over the limit of 50 million rows or columns")
	}
	if int64(rows)*int64(columns) > maxCells {
		return errors.New("the table is over the limit of 100 billion cells")
	}
	return nil
}

// allocate returns the values of a table whose size is known in advance.
func (in *input) allocate(rows, columns int) ([]float64, error) {
	if err := in.spendOn(rows, columns, int64(rows)*int64(columns)*numberCost); err != nil {
		return nil, err
	}
	return memory.Block[float64](rows * columns), nil
}

// spendOn takes from the budget what a table whose size is known in advance will take.
func (in *input) spendOn(rows, columns int, bytes int64) error {
	err := checkShape(rows, columns)
	if err == nil {
		err = in.budget.spend(bytes)
	}
	if err != nil {
		return in.errorf("%d rows by %d columns: %w", rows, columns, err)
	}
	return nil
}
