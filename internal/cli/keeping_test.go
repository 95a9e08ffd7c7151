package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"biview/internal/method/all"
	"biview/internal/study"
	"biview/internal/study/workspace"
)

func runLine(t *testing.T, status int, line string) string {
	t.Helper()
	var out, messages strings.Builder
	if got := Run(t.Context(), strings.Fields(line), &out, &messages); got != status {
		t.Errorf("%s: exit status %d, want %d\n%s", line, got, status, &messages)
	}
	return out.String() + messages.String()
}

const simulatedViewsArgs = " sim/x.tsv sim/y.tsv"

func inSimulation(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	runLine(t, 0, "simulate bimodules --out sim --samples 60 --x-features 40 --y-features 30 --targets 3")
}

func TestForceKeepsMarks(t *testing.T) {
	inSimulation(t)
	const line, path = "bimodules" + simulatedViewsArgs + " --formats tsv --out results", "results/bimodules.biview"
	runLine(t, 0, line)
	w, err := workspace.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	w.Marks = []workspace.Mark{{Method: "other", X: []string{"x1"}, Note: "mine", Settings: w.Settings, Inputs: w.Inputs}}
	if err := w.Save(path, true); err != nil {
		t.Fatal(err)
	}
	if said := runLine(t, 1, line); !strings.Contains(said, "bimodules.biview already exists") || strings.Contains(said, "at α") {
		t.Errorf("without --force, want a refusal before the search, got\n%s", said)
	}
	said := runLine(t, 0, line+" --alpha 0.02 --force")
	if w, err = workspace.Open(path); err != nil || w.Settings.Alpha != 0.02 || len(w.Marks) != 1 || w.Marks[0].Note != "mine" || !strings.Contains(said, "kept 1 mark") {
		t.Errorf("got %+v, %v\n%s", w, err, said)
	}
}

func TestRunsInOneFolderHaveCheckpointsOfTheirOwn(t *testing.T) {
	inSimulation(t)
	runLine(t, 0, "bimodules"+simulatedViewsArgs+" --shard 1/2 --out first")
	work, err := readWork("first/shard-1-of-2.json")
	if err != nil {
		t.Fatal(err)
	}
	// While a run is under way, neither its twin nor another run touches its checkpoint.
	path, release := (&job{out: "out"}).claimCheckpoint(work)
	defer release()
	before, _ := os.ReadFile(path)
	var runs sync.WaitGroup
	for _, seed := range []string{"1", "1", "2", "3"} {
		runs.Go(func() { runLine(t, 0, "bimodules"+simulatedViewsArgs+" --shard 1/2 --out out --force --seed "+seed) })
	}
	runs.Wait()
	left, _ := filepath.Glob("out/*.checkpoint")
	if after, _ := os.ReadFile(path); len(before) == 0 || string(after) != string(before) || len(left) != 1 {
		t.Errorf("the checkpoint changed, or more are left: %q", left)
	}
}

func TestShardsWithoutCompanionsStillMerge(t *testing.T) {
	inSimulation(t)
	runLine(t, 0, "bimodules"+simulatedViewsArgs+" --shard 1/1 --out parts")
	work, err := readWork("parts/shard-1-of-1.json")
	if err != nil {
		t.Fatal(err)
	}
	files := slices.Insert(slices.Clone(work.Head().Files), 1, study.File{Role: "x:bim", Path: "x.bim", SHA256: "0"})
	if err := work.Head().CheckInputs(&study.Inputs{Files: files}); err != nil {
		t.Error(err)
	}
}

// A table that is declared and not written would refuse a folder for no reason.
func TestCommandsWriteTheTablesThatTheyDeclare(t *testing.T) {
	inSimulation(t)
	for name, flags := range map[string]string{"bimodules": "", "tune": " --runs 1 --alphas 0.05", "pairs": "", "communities": "", "blockmodel": " --k 2"} {
		// The second run shows that the command is foreseen to repeat the first.
		for range 2 {
			runLine(t, 0, name+simulatedViewsArgs+flags+" --formats tsv --out "+name)
		}
		_, c := all.Command(name)
		for _, table := range c.Tables {
			if _, err := os.Stat(filepath.Join(name, table+".tsv")); err != nil {
				t.Error(err)
			}
		}
	}
}
