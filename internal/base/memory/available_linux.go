package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"runtime"
	"runtime/metrics"
	"strconv"
	"strings"
)

// Available is how many more bytes the process can use without swapping, within
// the limits of its container, its cluster job and its address space.
func Available() int64 { return available(os.DirFS("/"), idleHeap()) }

func available(root fs.FS, idleHeap int64) int64 {
	least := withinLimits(root, idleHeap)
	if kB, ok := numberAfter(root, "proc/meminfo", "MemAvailable:"); ok {
		least = min(least, kB<<10)
	}
	return least
}

// allowed is like [Available], but counts only limits, which other programs cannot change.
func allowed() int64 { return withinLimits(os.DirFS("/"), idleHeap()) }

func withinLimits(root fs.FS, idleHeap int64) int64 {
	return min(withinGroups(root), withinAddressSpace(root, idleHeap))
}

// groupLimits are the files that hold a control group's limits, in versions 2 and 1.
// Above memory.high a job is not killed, but is slowed almost to a halt.
var groupLimits = map[string][]string{"": {"memory.max", "memory.high"}, "memory": {"memory.limit_in_bytes"}}

func withinGroups(root fs.FS) int64 {
	// Version 1 writes a number near 2⁶³ for no limit.
	const unlimited = 1 << 62
	least := int64(math.MaxInt64)
	residentKB, _ := numberAfter(root, "proc/self/status", "VmRSS:")
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controller, own, _ := strings.Cut(line, ":")
		for _, file := range groupLimits[controller] {
			// Slurm sets the limit on an ancestor of the task's own group.
			for group, below := path.Clean("/"+own), ""; group != below; group, below = path.Dir(group), group {
				if limit, ok := numberAfter(root, path.Join("sys/fs/cgroup", controller, group, file), ""); ok && limit < unlimited {
					least = min(least, max(0, limit-residentKB<<10))
				}
			}
		}
	}
	return least
}

// withinAddressSpace counts ulimit -v and ulimit -d. Go never gives addresses back, but it uses those of its idle heap again.
func withinAddressSpace(root fs.FS, idleHeap int64) int64 {
	// The heap grows by whole arenas, and threads that are still to start need their stacks.
	const arenaBytes, threadBytes, spareThreads = 64 << 20, 1 << 20, 16
	least := int64(math.MaxInt64)
	for limitLabel, usedLabel := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if limit, ok := numberAfter(root, "proc/self/limits", limitLabel); ok {
			usedKB, _ := numberAfter(root, "proc/self/status", usedLabel)
			room := max(0, limit-usedKB<<10-int64(runtime.GOMAXPROCS(0)+spareThreads)*threadBytes)
			least = min(least, room/arenaBytes*arenaBytes+idleHeap)
		}
	}
	return least
}

func idleHeap() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
}

func numberAfter(root fs.FS, name, label string) (int64, bool) {
	content, _ := fs.ReadFile(root, name)
	_, rest, _ := strings.Cut(string(content), label)
	words := strings.Fields(rest)
	if len(words) == 0 {
		return 0, false
	}
	n, err := strconv.ParseInt(words[0], 10, 64)
	return n, err == nil
}
