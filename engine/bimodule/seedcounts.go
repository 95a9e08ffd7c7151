package bimodule

// countTrajectories accounts for the seeds of finished trajectories.
func (s *search) countTrajectories(trajectories []*trajectory) {
	for _, w := range trajectories {
		s.count(w, len(w.seeds))
	}
}

// countSeeds accounts for the rest of a finished group's seeds. It goes through
// them in order, so that skipping is as if they had been searched one at a time.
func (s *search) countSeeds(w *seedGroup) {
	s.counts.Empty += w.empty
	for _, seed := range w.order {
		switch {
		case s.covered[seed.side][seed.feature]:
			s.counts.Skipped++
		case seed.trajectory == nil:
			s.counts.Empty++
		default:
			s.count(seed.trajectory, 1)
			s.cover(seed.trajectory.found)
		}
	}
}

func (s *search) count(w *trajectory, seeds int) {
	switch {
	case w.found != nil:
		w.found.Seeds += seeds
		s.counts.Found += seeds
	case w.status == converged:
		s.counts.Filtered += seeds
	case w.status == tooLarge:
		s.counts.TooLarge += seeds
	case w.status == cycling:
		s.counts.Cycled += seeds
	default:
		s.counts.Empty += seeds
	}
}

func (s *search) cover(b *Bimodule) {
	if b == nil {
		return
	}
	for v, members := range b.members() {
		for _, m := range members {
			s.covered[v][m] = true
		}
	}
}

func (c *SeedCounts) add(more SeedCounts) {
	c.Found += more.Found
	c.Empty += more.Empty
	c.TooLarge += more.TooLarge
	c.Cycled += more.Cycled
	c.Filtered += more.Filtered
	c.Skipped += more.Skipped
}
