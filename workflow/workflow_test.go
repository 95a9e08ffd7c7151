//go:build linux

package workflow

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"biview/internal/dev/testenv"
	"biview/internal/method/bimodules"
	"biview/internal/study/workspace"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// stallOnce stands in for biview. The first time that it runs the second shard,
// it freezes the real program once that has a checkpoint, and says whom to kill.
const stallOnce = `#!/bin/sh
case "$*" in *"--shard 2/3"*) [ -e victim ] || stall=yes ;; esac
[ -n "$stall" ] || exec "$REAL_BIVIEW" "$@"
"$REAL_BIVIEW" "$@" &
until ls results/shards/*2-of-3* >/dev/null 2>&1; do sleep 0.01; done
kill -STOP $!
echo "${SLURM_JOB_ID:-$!}" >victim.tmp && mv victim.tmp victim
wait $!
`

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func run(t *testing.T, program string, args ...string) string {
	t.Helper()
	var messages bytes.Buffer
	command := exec.Command(program, args...)
	command.Stderr = &messages
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, &messages)
	}
	return string(out)
}

// await polls another program's progress, of which nothing else tells.
func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); !done(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

// recoversFromAKill runs the workflow in a new folder, kills one job, and
// compares the outcome with that of a single run.
func recoversFromAKill(t *testing.T, kill func(victim string), options ...string) {
	snakemake, biview := testenv.Tool(t, "snakemake"), testenv.Binary(t)
	snakefile := filepath.Join(testenv.Root(t), "workflow", "Snakefile")
	t.Chdir(t.TempDir())
	t.Setenv("REAL_BIVIEW", biview)
	t.Setenv("CI", "true") // Snakemake then polls every second, not every ten.
	must(t, os.WriteFile("stall", []byte(stallOnce), 0o700))
	run(t, biview, "simulate", "bimodules", "--x-features", "4000", "--y-features", "1000", "--targets", "40", "--samples", "100", "--out", "my data")
	const x, y = "my data/x.tsv", "my data/y.tsv"
	want := run(t, biview, "bimodules", x, y, "--alpha", "0.01", "--out", "single", "--formats", "tsv")

	var log bytes.Buffer
	workflow := exec.CommandContext(t.Context(), snakemake, append(options, "-s", snakefile, "--config",
		"x="+x, "y="+y, "flags=--alpha 0.01", "shards=3", "threads=1", "mem_mb=500", "biview=./stall")...)
	workflow.Stdout, workflow.Stderr, workflow.WaitDelay = &log, &log, time.Second
	must(t, workflow.Start())
	finished := make(chan error, 1)
	go func() { finished <- workflow.Wait() }()
	await(t, "the second shard", func() bool {
		_, err := os.Stat("victim")
		return err == nil || len(finished) > 0
	})
	if len(finished) == 0 {
		kill(strings.TrimSpace(readFile(t, "victim")))
	}
	if err := <-finished; err != nil || strings.Count(log.String(), "Trying to restart job") != 1 {
		t.Fatalf("want one restart and success, got %v:\n%s", err, &log)
	}

	if got := readFile(t, "results/bimodules.txt"); got != want {
		t.Errorf("the workflow printed\n%s\nand a single run\n%s", got, want)
	}
	for _, name := range []string{"bimodules.tsv", "members.tsv", "edges.tsv"} {
		if readFile(t, "results/"+name) != readFile(t, "single/"+name) {
			t.Errorf("%s differs from the single run's", name)
		}
	}
	w, err := workspace.Open("results/bimodules.biview")
	must(t, err)
	if len(workspace.ResultOf[*bimodules.Result](w).All) == 0 || len(workspace.ResultOf[*bimodules.Result](w).Shuffled) != 5 || w.Settings.Alpha != 0.01 {
		t.Errorf("the workspace has %d bimodules and %d shuffles", len(workspace.ResultOf[*bimodules.Result](w).All), len(workspace.ResultOf[*bimodules.Result](w).Shuffled))
	}
}

func TestLocalRunRecoversFromAKill(t *testing.T) {
	recoversFromAKill(t, func(victim string) {
		process, err := strconv.Atoi(victim)
		must(t, err)
		must(t, syscall.Kill(process, syscall.SIGKILL))
	}, "--cores", "2", "--retries", "1")
}

func TestSlurmRunRecoversFromAKill(t *testing.T) {
	startSlurm(t)
	recoversFromAKill(t, func(job string) { run(t, "scancel", job) }, "--profile", filepath.Join(testenv.Root(t), "workflow", "slurm"))
	states := run(t, "squeue", "--noheader", "--states=all", "--format=%j %T")
	for state, want := range map[string]int{"biview-shard CANCELLED": 1, "biview-shard COMPLETED": 3, "biview-merge COMPLETED": 1} {
		if strings.Count(states, state) != want {
			t.Errorf("want %d of %s, got\n%s", want, state, states)
		}
	}
}
