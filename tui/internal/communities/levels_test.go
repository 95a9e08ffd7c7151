package communities

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"biview/internal/study/param"
	"biview/tui/internal/uitest"
)

// onTopics opens documents on two subjects of eight topics each. A topic's documents have
// all of its words, and a few of the other words of their subject.
func onTopics(t *testing.T) *uitest.Session {
	t.Helper()
	const topics, each = 8, 16
	random := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	text.WriteString("document\tword\n")
	for s, subject := range []string{"sea", "sky"} {
		for i := range topics * each {
			for j := range topics * each {
				if i/each == j/each || random.Float64() < 0.1 {
					fmt.Fprintf(&text, "d%d\t%s%c%d\n", s*topics*each+i, subject, 'A'+j/each, j%each)
				}
			}
		}
	}
	t.Chdir(t.TempDir())
	if err := os.WriteFile("words.tsv", []byte(text.String()), 0o600); err != nil {
		t.Fatal(err)
	}
	settings := param.Defaults()
	settings.Input.Network = "words.tsv"
	return uitest.Start(t, settings, New).Size(140, 40)
}

func TestEnterGoesFinerAndEscComesBack(t *testing.T) {
	s := onTopics(t).Shows("k 2×2", "2 co-communities · overview", "1 of 2").Lacks("X group")
	before := s.Press("j").Screen()
	s.Press("enter").Shows("Within s", "level 2 of 3").Press("enter").Shows("k 16×16", "level 3 of 3", "within, of ")
	s.Press("enter").Shows("16 members in X").Press("esc", "esc", "esc")
	if after := s.Screen(); after != before {
		t.Errorf("went down from\n%s\nand came back to\n%s", before, after)
	}
	s.Press("m").Shows("128 members in X").Press("esc", "enter", "enter", "a").Shows("Co-communities · level 3 of 3").Lacks("Within", "within")
	s.Enter(":k 16x16").Shows("k 16×16", "level 2 of 2").Press("backspace").Shows("k 2×2", "overview")
}

func TestLevelsAreMarkedSavedAndExported(t *testing.T) {
	onTopics(t).Enter(":formats tsv,json").Press("space", "enter", "enter", "space").Enter(":export out")
	wantInFile(t, filepath.Join("out", "communities.tsv"), "\n1_level1\t128\t128\t", "\t2x2\t", "\t16x16\t")
	wantInFile(t, filepath.Join("out", "level_groups.tsv"), "\n1\t2x2\ty\t1\t128\t", "\n3\t16x16\tx\t16\t16\t")
	wantInFile(t, filepath.Join("out", "communities.json"), `"overview"`)
	if err := os.Remove("words.tsv"); err != nil {
		t.Fatal(err)
	}
	s := uitest.Open(t, filepath.Join("out", "communities.biview"), New).Size(140, 40)
	s.Press("M", "enter").Shows("k 2×2", "overview").Press("M", "j", "enter").Shows("k 16×16", "level 3 of 3")
}
