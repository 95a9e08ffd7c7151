package memory

import (
	"testing"
	"testing/fstest"
)

func TestAvailableIsTheTightestLimit(t *testing.T) {
	const job = "sys/fs/cgroup/slurm/job_7/"
	for name, c := range map[string]struct {
		files map[string]string
		want  string
	}{
		"no group": {nil, "8.19 GB"},
		"version 2, set on an ancestor": {map[string]string{
			"proc/self/cgroup": "0::/slurm/job_7/task_0\n", job + "task_0/memory.max": "max\n", job + "memory.max": "2001024000\n",
		}, "2 GB"},
		"version 1": {map[string]string{
			"proc/self/cgroup": "5:cpu:/a\n4:memory:/a\n", "sys/fs/cgroup/memory/a/memory.limit_in_bytes": "501024000\n",
		}, "500 MB"},
	} {
		root := fstest.MapFS{
			"proc/meminfo":     {Data: []byte("MemTotal: 16000000 kB\nMemAvailable: 8000000 kB\n")},
			"proc/self/status": {Data: []byte("Name: biview\nVmRSS: 1000 kB\n")},
		}
		for path, content := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(content)}
		}
		if got := Describe(available(root)); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}
