//go:build linux

package workflow

import (
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"biview/internal/dev/testenv"
	"biview/internal/study/workspace"
)

// snake runs the workflow on one machine, and returns all that it said.
func snake(t *testing.T, option string, config ...string) (string, error) {
	t.Helper()
	t.Setenv("CI", "true")
	args := []string{option, "--cores", "2", "-s", filepath.Join(testenv.Root(t), "workflow", "Snakefile"), "--config", "shards=2", "threads=1", "biview=" + testenv.Binary(t)}
	out, err := exec.CommandContext(t.Context(), testenv.Tool(t, "snakemake"), append(args, config...)...).CombinedOutput()
	return string(out), err
}

func mustSnake(t *testing.T, option string, config ...string) string {
	t.Helper()
	said, err := snake(t, option, config...)
	if err != nil {
		logs, _ := filepath.Glob("results/logs/*")
		for _, log := range logs {
			said += readFile(t, log)
		}
		t.Fatalf("%v\n%s", err, said)
	}
	return said
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	must(t, os.WriteFile(path, []byte(text), 0o600))
}

// simulateCohort writes views of 60 samples, and describes them.
func simulateCohort(t *testing.T) {
	t.Helper()
	run(t, testenv.Binary(t), "simulate", "bimodules", "--x-features", "60", "--y-features", "40", "--targets", "3", "--samples", "60", "--out", ".")
	describeSamples(t)
}

// describeSamples writes a table that has the samples of x.tsv as people seen four times, and a kinship of siblings.
func describeSamples(t *testing.T) {
	t.Helper()
	samples, ids, kinship := "id,person,day,dose,site\n", "", ""
	header, _, _ := strings.Cut(readFile(t, "x.tsv"), "\n")
	for i, id := range strings.Fields(header)[1:] {
		samples += fmt.Sprintf("%s,p%d,%d,%d,%c\n", id, i/4, i%4*7, i*i%11, 'a'+i%2)
		ids += id + "\t" + id + "\n"
		for j := range len(strings.Fields(header)) - 1 {
			kinship += fmt.Sprint(map[int]float64{0: 1, 1: 0.5}[i^j], "\t")
		}
		kinship += "\n"
	}
	writeFile(t, "samples.csv", samples)
	writeFile(t, "dropped.txt", strings.Fields(header)[1]+"\n")
	writeFile(t, "kin.rel.id", ids)
	writeFile(t, "kin.rel", kinship)
}

// sameFiles compares all that a single run wrote, which includes every parameter and the checksum of every input.
func sameFiles(t *testing.T, single, merged string) {
	t.Helper()
	must(t, fs.WalkDir(os.DirFS(single), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && readFile(t, filepath.Join(merged, path)) != readFile(t, filepath.Join(single, path)) {
			t.Errorf("%s differs from the single run's", path)
		}
		return err
	}))
}

func TestEveryFlagTakesEffect(t *testing.T) {
	testenv.Tool(t, "snakemake")
	biview := testenv.Binary(t)
	for _, flags := range []string{
		"--formats html,pdf --figures=1 --labels a,b --json --memory 50M --samples samples.csv --traits dose,site --subject person --time day --drop-samples dropped.txt --parts none",
		"--formats tsv --alpha 0.1 --p-values normal --kinship kin --drop-samples s01,s02 --truth truth.json",
	} {
		t.Chdir(t.TempDir())
		simulateCohort(t)
		want := run(t, biview, append([]string{"bimodules", "x.tsv", "y.tsv", "--out", "single"}, strings.Fields(flags)...)...)
		mustSnake(t, "--quiet", "x=x.tsv", "y=y.tsv", "flags="+flags)
		if got := readFile(t, "results/bimodules.txt"); got != want {
			t.Errorf("with %s the workflow printed\n%s\nand a single run\n%s", flags, got, want)
		}
		sameFiles(t, "single", "results")
	}
	if said, err := snake(t, "--dry-run", "x=x.tsv", "y=y.tsv", "flags=--out elsewhere"); err == nil || !strings.Contains(said, "--config out=") {
		t.Errorf("--out among the flags was not refused:\n%s", said)
	}
}

// A flag that merge takes has no effect on a shard, so the workflow must know of it.
func TestTheWorkflowKnowsEveryFlagOfMerge(t *testing.T) {
	snakefile := readFile(t, "Snakefile")
	_, merge, _ := strings.Cut(run(t, testenv.Binary(t), "merge", "--help"), "Usage")
	flags := regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[a-z-]+)`).FindAllStringSubmatch(merge, -1)
	if len(flags) < 5 {
		t.Fatalf("found only %q in the help", flags)
	}
	for _, flag := range flags {
		if !strings.Contains(snakefile, `"`+flag[1]+`"`) && !slices.Contains([]string{"--force", "--help"}, flag[1]) {
			t.Errorf("the Snakefile does not pass %s to merge", flag[1])
		}
	}
}

func TestAChangedCompanionRunsTheJobsAgainAndKeepsTheMarks(t *testing.T) {
	testenv.Tool(t, "snakemake")
	t.Chdir(t.TempDir())
	writeFile(t, "g.bed", "\x6c\x1b\x01"+"\xe8\x0b"+"\x2f\x02")
	writeFile(t, "g.bim", "1 rs1 0 100 A G\n1 rs2 0 200 T C\n")
	const family = "f a 0 0 1 -9\nf b 0 0 1 -9\nf c 0 0 1 -9\nf d 0 0 1 -9\nf e 0 0 1 -9\nf g 0 0 1 -9\n"
	writeFile(t, "g.fam", family)
	writeFile(t, "y.csv", "id,u,v\na,2,9\nb,4,3\nc,7,5\nd,8,1\ne,11,7\ng,12,2\n")
	config := []string{"x=g.bed", "y=y.csv", "flags=--formats tsv"}
	mustSnake(t, "--quiet", config...)
	w, err := workspace.Open("results/bimodules.biview")
	must(t, err)
	w.Marks = []workspace.Mark{{Method: "other", Note: "mine", Settings: w.Settings}}
	must(t, w.Save("results/bimodules.biview", true))

	config[2] = "flags=--formats json"
	if said := mustSnake(t, "--reason", config...); strings.Contains(said, "rule shard") || !strings.Contains(said, "rule merge") {
		t.Errorf("other formats should repeat only the merge:\n%s", said)
	}
	if w, err = workspace.Open("results/bimodules.biview"); err != nil || len(w.Marks) != 1 {
		t.Errorf("the marks were lost: %v", err)
	}
	writeFile(t, "g.fam", strings.Replace(family, "f a", "f z", 1))
	if said := mustSnake(t, "--dry-run", config...); !strings.Contains(said, "Updated input files: g.fam") {
		t.Errorf("the change was missed:\n%s", said)
	}
}
