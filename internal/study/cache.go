package study

import (
	"cmp"
	"slices"
	"sync"
	"weak"
)

// Cache keeps the results most recently used, by the part of the settings that
// decides them. Its zero value keeps one. It is safe for concurrent use.
type Cache[Key comparable, Result any] struct {
	// Most bounds the number of results.
	Most int
	// Weight, if set, sizes a result. Past the first Fewest, results are kept only within the Budget.
	Weight         func(Result) int
	Fewest, Budget int

	mu sync.Mutex
	// entries start with the latest.
	entries []cached[Key, Result]
	shared  *Budget
}

type cached[Key comparable, Result any] struct {
	key    Key
	result Result
	weight int
	// bytes and used, a time on its clock, are set under a shared [Budget].
	bytes, used int64
}

// Within makes the cache share a budget, which may be nil, with others. Only its first budget counts.
func (c *Cache[Key, Result]) Within(budget *Budget) *Cache[Key, Result] {
	c.mu.Lock()
	joins := budget != nil && c.shared == nil
	for i := len(c.entries) - 1; i >= 0 && joins; i-- {
		c.entries[i].bytes, c.entries[i].used = bytesOf(c.entries[i].result), budget.clock.Add(1)
	}
	c.shared = cmp.Or(c.shared, budget)
	c.mu.Unlock()
	if joins {
		self := weak.Make(c)
		budget.add(func() budgeted {
			if c := self.Value(); c != nil {
				return c
			}
			return nil
		})
	}
	return c
}

func (c *Cache[Key, Result]) held() (bytes, stalest int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, e := range c.entries {
		if e.bytes > 0 {
			bytes, stalest = bytes+e.bytes, e.used
		}
	}
	return bytes, stalest
}

func (c *Cache[Key, Result]) drop(used int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = slices.DeleteFunc(c.entries, func(e cached[Key, Result]) bool { return e.used == used })
}

// Get returns the result that is kept for a key.
func (c *Cache[Key, Result]) Get(key Key) (result Result, kept bool) {
	e, _, kept := c.find(key)
	return e.result, kept
}

func (c *Cache[Key, Result]) find(key Key) (none cached[Key, Result], shared *Budget, kept bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, e := range c.entries {
		if e.key == key {
			return e, c.shared, true
		}
	}
	return none, c.shared, false
}

// Put keeps a result as the latest, in place of any other for its key.
func (c *Cache[Key, Result]) Put(key Key, result Result) {
	latest := cached[Key, Result]{key: key, result: result}
	if c.Weight != nil {
		latest.weight = c.Weight(result)
	}
	_, shared, _ := c.find(key)
	if shared != nil {
		latest.bytes = bytesOf(result)
	}
	c.use(latest, shared)
}

// use makes an entry the latest.
func (c *Cache[Key, Result]) use(latest cached[Key, Result], shared *Budget) {
	if shared != nil {
		latest.used = shared.clock.Add(1)
		defer shared.trim(latest.used)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = slices.Insert(slices.DeleteFunc(c.entries, func(e cached[Key, Result]) bool { return e.key == latest.key }), 0, latest)
	weight := 0
	for i, e := range c.entries {
		if weight += e.weight; i > 0 && (i >= c.Most || i >= c.Fewest && weight > c.Budget) {
			c.entries = slices.Delete(c.entries, i, len(c.entries))
			return
		}
	}
}

// Forget drops the results that pass a test.
func (c *Cache[Key, Result]) Forget(drop func(Result) bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = slices.DeleteFunc(c.entries, func(e cached[Key, Result]) bool { return drop(e.result) })
}

// Remember returns the result for a key, computing it unless it is kept. A failure is not kept.
func (c *Cache[Key, Result]) Remember(key Key, compute func() (Result, error)) (result Result, err error) {
	if e, shared, kept := c.find(key); kept {
		c.use(e, shared)
		return e.result, nil
	}
	if result, err = compute(); err == nil {
		c.Put(key, result)
	}
	return result, err
}

// Growth implements [Growing], for a cache that is kept in another.
func (*Cache[Key, Result]) Growth() int64 { return 0 }

// Caches hold what the methods work out from some data, for as long as the data are kept.
type Caches struct {
	byType sync.Map
	budget *Budget
}

// CacheIn returns the cache for one type of result, which keeps the latest.
func CacheIn[Key comparable, Result any](caches *Caches) *Cache[Key, Result] {
	cache, _ := caches.byType.LoadOrStore((*Cache[Key, Result])(nil), &Cache[Key, Result]{})
	return cache.(*Cache[Key, Result]).Within(caches.budget)
}
