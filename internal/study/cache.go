package study

import (
	"slices"
	"sync"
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
}

type cached[Key comparable, Result any] struct {
	key    Key
	result Result
	weight int
}

// Get returns the result that is kept for a key.
func (c *Cache[Key, Result]) Get(key Key) (result Result, kept bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, e := range c.entries {
		if e.key == key {
			return e.result, true
		}
	}
	return result, false
}

// Put keeps a result as the latest, in place of any other for its key.
func (c *Cache[Key, Result]) Put(key Key, result Result) {
	latest := cached[Key, Result]{key: key, result: result}
	if c.Weight != nil {
		latest.weight = c.Weight(result)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries = slices.Insert(slices.DeleteFunc(c.entries, func(e cached[Key, Result]) bool { return e.key == key }), 0, latest)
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
	result, kept := c.Get(key)
	if !kept {
		if result, err = compute(); err != nil {
			return result, err
		}
	}
	c.Put(key, result)
	return result, nil
}

// Caches hold what the methods work out from some data, for as long as the data are kept.
type Caches struct{ byType sync.Map }

// CacheIn returns the cache for one type of result, which keeps the latest.
func CacheIn[Key comparable, Result any](caches *Caches) *Cache[Key, Result] {
	cache, _ := caches.byType.LoadOrStore((*Cache[Key, Result])(nil), &Cache[Key, Result]{})
	return cache.(*Cache[Key, Result])
}
