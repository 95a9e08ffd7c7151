package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
)

// Available is how many more bytes the process can use without swapping, within
// the limits of its container or cluster job.
func Available() int64 { return available(os.DirFS("/")) }

func available(root fs.FS) int64 {
	least := int64(math.MaxInt64)
	if kB, ok := numberAfter(root, "proc/meminfo", "MemAvailable:"); ok {
		least = kB << 10
	}
	residentKB, _ := numberAfter(root, "proc/self/status", "VmRSS:")
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controller, group, _ := strings.Cut(line, ":")
		file := map[string]string{"": "memory.max", "memory": "memory.limit_in_bytes"}[controller]
		// Slurm sets the limit on an ancestor of the task's own group.
		for group = path.Clean("/" + group); file != ""; group = path.Dir(group) {
			if limit, ok := numberAfter(root, path.Join("sys/fs/cgroup", controller, group, file), ""); ok {
				least = min(least, max(0, limit-residentKB<<10))
			}
			if group == "/" {
				break
			}
		}
	}
	return least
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
