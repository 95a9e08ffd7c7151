//go:build unix

package e2e

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
	"unicode"

	"biview/internal/dev/testenv"
)

// smallStudy simulates two tables in a new folder, and returns it with the arguments that open them.
func smallStudy(t *testing.T) (folder string, args []string) {
	t.Helper()
	folder = t.TempDir()
	batch(t, folder, strings.Fields("simulate bimodules --samples 80 --x-features 200 --y-features 100 --targets 5 --out .")...)
	return folder, []string{"x.tsv", "y.tsv"}
}

func batch(t *testing.T, folder string, args ...string) []byte {
	t.Helper()
	command := exec.Command(testenv.Binary(t), args...)
	command.Dir = folder
	out, err := command.Output()
	must(t, err)
	return out
}

func TestStartChangeAlphaMarkExportAndReopen(t *testing.T) {
	folder := t.TempDir()
	var want struct{ Bimodules []struct{ X, Y []string } }
	s := start(t, folder, nil).await("simulated").await(" bimodules").await("Essential edges")
	s.send("[").await("α 0.05 → 0.04").send(":alpha 0.001\r").await("α 0.04 → 0.001")
	s.send("g ").await("1 marked").send("y").await("Copied")
	s.send(":formats tsv,json\reout\r").await("Exported 1 marked item to out")
	s.send("q").ends(0)

	text, err := os.ReadFile(filepath.Join(folder, "out", "bimodules.json"))
	must(t, err)
	must(t, json.Unmarshal(text, &want))
	if len(want.Bimodules) != 1 || !strings.Contains(string(text), "--alpha 0.001") {
		t.Fatalf("exported %s", text)
	}
	names := slices.Concat(want.Bimodules[0].X, want.Bimodules[0].Y)
	for file, rows := range map[string]int{"bimodules.tsv": 1, "members.tsv": len(names), "edges.tsv": len(names) - 1} {
		table, err := os.ReadFile(filepath.Join(folder, "out", file))
		if got := strings.Count(string(table), "\n") - 1; err != nil || got < rows || got > rows && file != "edges.tsv" {
			t.Errorf("%s has %d rows, want %d (%v)", file, got, rows, err)
		}
	}
	if request := "\x1b]52;c;" + base64.StdEncoding.EncodeToString([]byte(strings.Join(names, "\n"))); !strings.Contains(s.received.String(), request) {
		t.Error("the terminal was not asked to copy the names")
	}
	start(t, folder, nil, "out/bimodules.biview").await("α 0.001").await("1 marked").await("Essential edges").send("q").ends(0)
}

func TestExplorerAgreesWithBatchAndAsksTheTerminalNothing(t *testing.T) {
	folder, args := smallStudy(t)
	var want struct{ Bimodules []json.RawMessage }
	must(t, json.Unmarshal(batch(t, folder, "bimodules", "x.tsv", "y.tsv", "--json"), &want))
	s := start(t, folder, nil, args...).await(fmt.Sprintf(" %d bimodules, 2 parts · ", len(want.Bimodules))).send("q").ends(0)
	// These ask for a colour, the cursor's place, the terminal's kind and its modes.
	if query := regexp.MustCompile("\x1b\\]1[01];\\?|\x1b\\[6n|\x1b\\[[>0]?c|\\$p").FindString(s.received.String()); query != "" {
		t.Errorf("the explorer sent %q, and would wait on a terminal that does not answer", query)
	}
}

func TestTerminalIsRestoredAfterBadInput(t *testing.T) {
	start(t, t.TempDir(), nil, "absent.csv", "y.csv").ends(1).await("absent.csv")
}

func TestMarksSurviveEveryEnd(t *testing.T) {
	signal := func(which syscall.Signal) func(*terminal) {
		return func(s *terminal) {
			must(s.t, s.command.Process.Signal(which))
			s.ends(130)
		}
	}
	for name, end := range map[string]func(*terminal){
		"quit":      func(s *terminal) { s.send("q").ends(0).await("1 unsaved mark") },
		"Ctrl-C":    func(s *terminal) { s.send("\x03").ends(130) },
		"terminate": signal(syscall.SIGTERM),
		"hang-up":   signal(syscall.SIGHUP),
		"crash": func(s *terminal) {
			// Only a kill is too sudden for the explorer to finish writing the mark aside.
			for deadline := time.Now().Add(patience); time.Now().Before(deadline); runtime.Gosched() {
				if kept, _ := filepath.Glob(filepath.Join(s.command.Dir, "biview", "*.biview")); kept != nil {
					break
				}
			}
			must(s.t, s.command.Process.Kill())
		},
	} {
		t.Run(name, func(t *testing.T) {
			folder, args := smallStudy(t)
			end(start(t, folder, nil, args...).await("by chance").send(":note precious\r").await("1 marked"))
			start(t, folder, nil, args...).await("left 1 mark unsaved").send(":recover\rM").await("precious")
		})
	}
}

func TestPlainTerminals(t *testing.T) {
	folder, args := smallStudy(t)
	s := start(t, folder, []string{"NO_COLOR=1"}, append(args, "--ascii")...).await("by chance").send("?").await("In this tab").send("?q").ends(0)
	if output := s.received.String(); strings.ContainsFunc(output, func(r rune) bool { return r > unicode.MaxASCII }) ||
		regexp.MustCompile(`[\[;](3|4|9|10)\d[;\d]*m`).MatchString(output) {
		t.Errorf("colour, or more than ASCII, in %q", output)
	}
}

func TestWithoutATerminal(t *testing.T) {
	command := exec.Command(testenv.Binary(t))
	out, _ := command.CombinedOutput()
	if status := command.ProcessState.ExitCode(); status != 1 || !strings.Contains(string(out), "biview bimodules X Y") {
		t.Errorf("status %d, and it said %q", status, out)
	}
}
