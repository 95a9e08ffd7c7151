package study

import (
	"errors"
	"slices"
	"testing"
)

func keptKeys(c *Cache[int, int]) (keys []int) {
	for key := range 10 {
		if _, kept := c.Get(key); kept {
			keys = append(keys, key)
		}
	}
	return keys
}

func TestCacheDropsTheLeastRecentlyUsed(t *testing.T) {
	weight := func(n int) int { return n }
	for name, c := range map[string]struct {
		cache *Cache[int, int]
		want  []int
	}{
		"zero value":       {&Cache[int, int]{}, []int{4}},
		"by number":        {&Cache[int, int]{Most: 3}, []int{1, 3, 4}},
		"by weight":        {&Cache[int, int]{Most: 9, Weight: weight, Budget: 7}, []int{1, 4}},
		"despite a budget": {&Cache[int, int]{Most: 9, Weight: weight, Fewest: 3}, []int{1, 3, 4}},
	} {
		for _, key := range []int{1, 2, 3, 1, 4} {
			c.cache.Put(key, key)
		}
		if got := keptKeys(c.cache); !slices.Equal(got, c.want) {
			t.Errorf("%s: kept %v, want %v", name, got, c.want)
		}
	}
}

func TestOnlySuccessIsRemembered(t *testing.T) {
	var caches Caches
	calls := 0
	for _, err := range []error{errors.New("cancelled"), nil, nil} {
		if _, got := CacheIn[int, int](&caches).Remember(1, func() (int, error) { calls++; return 0, err }); !errors.Is(got, err) {
			t.Errorf("got %v, want %v", got, err)
		}
	}
	if _, shared := CacheIn[int, string](&caches).Get(1); calls != 2 || shared {
		t.Errorf("%d calls; another type's cache has the result: %v", calls, shared)
	}
}
