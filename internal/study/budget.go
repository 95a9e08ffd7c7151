package study

import (
	"context"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"biview/engine"
	"biview/internal/base/memory"
)

const (
	// searchesAtOnce are the one that the user waits for or a check of it, a tuning, and one bimodule's stability.
	searchesAtOnce = 3
	// searchShares cover those searches, and the steps that are kept with each dataset, which take a quarter of a share.
	searchShares = searchesAtOnce + 1
	// spareCellBytes are those of a cell as it was read, and of its spare datasets with their roundings.
	spareCellBytes = 8 + (keptDatasets-1)*11
)

// Budget divides the explorer's --memory among all its caches: half for the searches,
// a quarter for spare copies of the data, and a quarter for the results that every tab
// keeps, of which the least recently used go first. A nil Budget bounds nothing.
type Budget struct {
	bytes    int64
	searches chan struct{}
	clock    atomic.Int64

	mu sync.Mutex
	// caches return nil once they have been collected.
	caches []func() budgeted
}

// budgeted is a [Cache] of any type.
type budgeted interface {
	// held returns its bytes, and when the stalest result that has any was used.
	held() (bytes, stalest int64)
	drop(used int64)
}

// newBudget returns nil for a batch run, which does one thing at a time.
func newBudget(o Options) *Budget {
	if !o.Interactive || o.Memory <= 0 {
		return nil
	}
	return &Budget{bytes: o.Memory, searches: make(chan struct{}, searchesAtOnce)}
}

// searchMemory is the part of some bytes that one search's caches may take.
func (b *Budget) searchMemory(whole int64) int64 {
	if b == nil {
		return whole
	}
	return max(1, b.bytes/2/searchShares)
}

// spareCells is the most cells for which spare copies are kept.
func (b *Budget) spareCells() int {
	if b == nil {
		return smallData
	}
	return int(min(smallData, b.bytes/4/spareCellBytes))
}

// Search runs a search once there is a share for its caches.
func Search[T any](ctx context.Context, b *Budget, search func() (T, error)) (none T, _ error) {
	if b != nil {
		select {
		case b.searches <- struct{}{}:
			defer func() { <-b.searches }()
		case <-ctx.Done():
			return none, ctx.Err()
		}
	}
	return search()
}

// Held is the bytes of the results that are kept.
func (b *Budget) Held() int64 {
	b.mu.Lock()
	defer b.mu.Unlock()
	bytes, _, _ := b.survey()
	return bytes
}

func (b *Budget) add(cache func() budgeted) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.caches = append(slices.DeleteFunc(b.caches, func(other func() budgeted) bool { return other() == nil }), cache)
}

// trim drops results until the rest fit. It spares the one last used at some time, which is in use in any case.
func (b *Budget) trim(spared int64) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for {
		bytes, cache, used := b.survey()
		if bytes <= b.bytes/4 || used >= spared {
			return
		}
		cache.drop(used)
	}
}

// survey sums up the caches, and finds the result that was used longest ago.
func (b *Budget) survey() (total int64, stalest budgeted, used int64) {
	for _, get := range b.caches {
		if cache := get(); cache != nil {
			bytes, own := cache.held()
			if total += bytes; bytes > 0 && (stalest == nil || own < used) {
				stalest, used = cache, own
			}
		}
	}
	return total, stalest, used
}

// Growing is a result that works out more after it is kept.
type Growing interface {
	// Growth is about how many times as large it becomes, or 0 if it keeps to a budget itself.
	Growth() int64
}

// bytesOf leaves out the inputs, which are not there for the result's sake.
func bytesOf(result any) int64 {
	growth := int64(1)
	if growing, ok := result.(Growing); ok {
		if growth = growing.Growth(); growth == 0 {
			return 0
		}
	}
	return growth * memory.SizeOf(result, reflect.TypeFor[*Inputs](), reflect.TypeFor[*engine.Dataset](), reflect.TypeFor[engine.View]())
}
