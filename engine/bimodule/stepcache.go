package bimodule

import "sync"

// stepOverhead is about what a step and its map entry take beside the hits.
const stepOverhead = 240

// stepCache keeps steps within a budget of bytes. When the young generation has
// half of the budget it replaces the old one, so steps in use survive.
type stepCache struct {
	mu           sync.Mutex
	young, old   map[digest]*step
	used, budget int64
}

// get returns the step of a set if one is kept that serves the level.
func (c *stepCache) get(id digest, level float64) *step {
	c.mu.Lock()
	defer c.mu.Unlock()
	s := c.young[id]
	if s == nil {
		if s = c.old[id]; s != nil {
			c.add(id, s)
		}
	}
	if s == nil || s.level < level {
		return nil
	}
	return s
}

func (c *stepCache) put(id digest, s *step) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.add(id, s)
}

func (c *stepCache) add(id digest, s *step) {
	if s.bytes() > c.budget/2 {
		return
	}
	if replaced := c.young[id]; replaced != nil {
		c.used -= replaced.bytes()
	}
	if c.young == nil || c.used+s.bytes() > c.budget/2 {
		c.old, c.young, c.used = c.young, map[digest]*step{}, 0
	}
	c.young[id] = s
	c.used += s.bytes()
}

func (s *step) bytes() int64 { return stepOverhead + 8*int64(cap(s.hits)+cap(s.strongest)) }
