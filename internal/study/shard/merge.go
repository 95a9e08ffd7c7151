package shard

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"biview/internal/study"
	"biview/internal/study/param"
)

// Saved is a shard's work and the file that held it.
type Saved struct {
	Path string
	Work
}

// Merge joins all the shards of a run into the first, which it returns as the work of a
// single run. It refuses shards that are missing, repeated, unfinished or from different runs.
func Merge(shards []Saved) (Work, error) {
	if len(shards) == 0 {
		return nil, errors.New("there are no shards to merge")
	}
	shards = slices.SortedStableFunc(slices.Values(shards), func(a, b Saved) int { return a.Head().Shard.Index - b.Head().Shard.Index })
	first, present := shards[0], map[int]string{}
	for _, saved := range shards {
		shard := saved.Head().Shard
		if difference := first.Head().differenceFrom(saved.Head()); difference != "" {
			return nil, fmt.Errorf("mismatched shards: compared with %s, %s has %s", first.Path, saved.Path, difference)
		}
		if other, repeated := present[shard.Index]; repeated {
			return nil, fmt.Errorf("shard %s is repeated: in %s and in %s", shard, other, saved.Path)
		}
		if done, all := saved.Count(); done < all {
			return nil, fmt.Errorf("%s is unfinished; run its command again", saved.Path)
		}
		present[shard.Index] = saved.Path
	}
	if count := first.Head().Shard.Count; count > len(present) {
		return nil, fmt.Errorf("%d of %d shards missing: %s", count-len(present), count, missingShards(count, present))
	}
	for _, saved := range shards[1:] {
		first.Add(saved.Work)
	}
	first.Head().Shard = Whole
	return first.Work, nil
}

func missingShards(count int, present map[int]string) string {
	const named = 10
	var missing []string
	for index := 1; index <= count; index++ {
		if _, found := present[index]; found {
			continue
		}
		if len(missing) == named {
			return strings.Join(missing, ", ") + " and more"
		}
		missing = append(missing, Shard{index, count}.String())
	}
	return strings.Join(missing, ", ")
}

// SameRun reports whether two shards could be merged.
func (h *Header) SameRun(other *Header) bool { return h.differenceFrom(other) == "" }

// differenceFrom names the first thing that makes other part of a different
// run, or is empty. Files are compared by content, since machines may keep them
// under different paths.
func (h *Header) differenceFrom(other *Header) string {
	switch {
	case other.Version != h.Version:
		return fmt.Sprintf("biview %s, not %s", other.Version, h.Version)
	case other.Command != h.Command:
		return fmt.Sprintf("the command %s, not %s", other.Command, h.Command)
	case other.Shard.Count != h.Shard.Count:
		return fmt.Sprintf("%d shards, not %d", other.Shard.Count, h.Shard.Count)
	}
	for _, p := range param.All() {
		mine, theirs := p.Get(h.Settings), p.Get(other.Settings)
		elsewhere := p.IsPath() && mine != "" && theirs != ""
		if mine != theirs && !elsewhere && p.Group != param.Exporting {
			return fmt.Sprintf("--%s %q, not %q", p.Name, theirs, mine)
		}
	}
	return differenceInFiles(h.Files, other.Files)
}

func differenceInFiles(mine, theirs []study.File) string {
	mine, theirs = study.Comparable(mine, theirs)
	if len(mine) != len(theirs) {
		return fmt.Sprintf("%d input files, not %d", len(theirs), len(mine))
	}
	for i, file := range theirs {
		if file.SHA256 != mine[i].SHA256 {
			return fmt.Sprintf("other contents in the %s file, %s", file.Role, file.Path)
		}
	}
	return ""
}

// CheckInputs returns an error unless in was read from the very files that the work was done on.
func (h *Header) CheckInputs(in *study.Inputs) error {
	if difference := differenceInFiles(h.Files, in.Files); difference != "" {
		return fmt.Errorf("the input has changed since the shards ran: it has %s", difference)
	}
	return nil
}
