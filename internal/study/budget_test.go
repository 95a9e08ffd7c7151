package study

import (
	"context"
	"errors"
	"runtime"
	"testing"
)

func block(bytes int) func() ([]byte, error) {
	return func() ([]byte, error) { return make([]byte, bytes), nil }
}

func TestCachesShareOneBudget(t *testing.T) {
	budget := newBudget(Options{Memory: 4000, Interactive: true})
	tab, caches := &Cache[int, []byte]{Most: 9}, &Caches{budget: budget}
	tab.Put(0, make([]byte, 300))
	tab.Within(budget)
	other := CacheIn[string, []byte](caches)
	_, _ = other.Remember("a", block(300))
	_, _ = tab.Remember(1, block(300))
	_, _ = tab.Remember(0, nil)
	if budget.Held() != 900 {
		t.Fatalf("%d bytes are held", budget.Held())
	}
	_, _ = tab.Remember(2, block(300))
	if _, kept := other.Get("a"); kept || budget.Held() != 900 {
		t.Errorf("the stalest is kept: %v; %d bytes are held", kept, budget.Held())
	}
	_, _ = other.Remember("large", block(5000))
	if budget.Held() != 5000 {
		t.Errorf("beside the result in use, %d bytes are held", budget.Held()-5000)
	}
	runtime.KeepAlive(caches)
	runtime.GC()
	if budget.Held() != 0 {
		t.Errorf("the budget keeps %d bytes of caches that are gone", budget.Held())
	}
}

func TestTheSharesAddUpToTheBudget(t *testing.T) {
	const whole = 1 << 30
	budget := newBudget(Options{Memory: whole, Interactive: true})
	search := budget.searchMemory(whole)
	// A search keeps its steps in a quarter of its share. Tuning has steps of its own beside each dataset's.
	sum := searchesAtOnce*search*3/4 + (keptDatasets+2)*search/4 + int64(budget.spareCells())*spareCellBytes + whole/4
	if sum > whole || sum < whole*3/4 {
		t.Errorf("the shares add up to %d of %d", sum, whole)
	}
	if batch := newBudget(Options{Memory: whole}); batch.searchMemory(whole) != whole {
		t.Error("a batch search does not get all")
	}
}

func TestOnlySoManySearchesRunAtOnce(t *testing.T) {
	budget := newBudget(Options{Memory: 1 << 20, Interactive: true})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	running := 0
	var nest func() (int, error)
	nest = func() (int, error) {
		if running++; running == searchesAtOnce {
			cancel()
		}
		return Search(ctx, budget, nest)
	}
	if _, err := Search(ctx, budget, nest); !errors.Is(err, context.Canceled) || running != searchesAtOnce {
		t.Errorf("%d ran: %v", running, err)
	}
	if got, err := Search(t.Context(), budget, func() (int, error) { return 1, nil }); got != 1 || err != nil {
		t.Errorf("afterwards: %d, %v", got, err)
	}
}
