package memory

import (
	"runtime"
	"testing"
	"testing/fstest"
)

func TestAvailableIsTheTightestLimit(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	const job = "sys/fs/cgroup/slurm/job_7/"
	for name, c := range map[string]struct {
		files map[string]string
		want  string
	}{
		"no group": {nil, "8.19 GB"},
		"version 2, set on an ancestor": {map[string]string{
			"proc/self/cgroup": "0::/slurm/job_7/task_0\n", job + "task_0/memory.max": "max\n", job + "memory.max": "2001024000\n",
		}, "2 GB"},
		"throttled before it is killed": {map[string]string{
			"proc/self/cgroup": "0::/slurm/job_7\n", job + "memory.max": "2001024000\n", job + "memory.high": "1001024000\n",
		}, "1 GB"},
		// Of the 780 MiB that are left, 11 whole arenas can be had, and 10 MiB of the heap are idle.
		"ulimit -v": {map[string]string{
			"proc/self/limits": "Max data size unlimited unlimited bytes\nMax address space 2048000000 unlimited bytes\n",
		}, "749 MB"},
		"ulimit -d": {map[string]string{"proc/self/limits": "Max data size 102400000 102400000 bytes\n"}, "10.5 MB"},
		"version 1": {map[string]string{
			"proc/self/cgroup": "5:cpu:/a\n4:memory:/a\n", "sys/fs/cgroup/memory/a/memory.limit_in_bytes": "501024000\n",
		}, "500 MB"},
	} {
		root := fstest.MapFS{
			"proc/meminfo":     {Data: []byte("MemTotal: 16000000 kB\nMemAvailable: 8000000 kB\n")},
			"proc/self/status": {Data: []byte("Name: biview\nVmSize: 1200000 kB\nVmData: 100000 kB\nVmRSS: 1000 kB\n")},
		}
		for path, content := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := Describe(available(root, 10<<20)); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
