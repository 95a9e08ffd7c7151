package blockmodel_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"biview/internal/method/blockmodel"
	"biview/internal/study/param"
	blockmodeltab "biview/tui/internal/blockmodel"
	"biview/tui/internal/uitest"
)

func TestGroupsAndBlocksAreMarkedAndExported(t *testing.T) {
	s := uitest.Start(t, twoWays(t), blockmodeltab.New).Size(160, 50).Enter(":formats tsv,json,gmt,svg,html")
	s.Press("space").Shows("✓ 1").Press("tab", "j", "l", "N")
	s.Paste("one\r\ntwo\tthree")
	s.Shows("one¶two three").Press("enter").Shows("✓ B =").Press("M").Shows("Group X1", "Block X2 × Y2", "one two three").Press("esc")
	if note := s.Marks()[1].Note; note != "one\ntwo\tthree" {
		t.Errorf("the pasted note is %q", note)
	}
	holds := func(path string, texts ...string) {
		t.Helper()
		content, err := os.ReadFile(path)
		for _, text := range texts {
			if !strings.Contains(string(content), text) {
				t.Errorf("%s lacks %q (%v):\n%.2000s", path, text, err, content)
			}
		}
	}
	same, mixed := t.TempDir(), t.TempDir()
	s.Enter(":export " + same).Shows("Exported 2 marked")
	holds(filepath.Join(same, "block_items.tsv"), "\nX1\tX1\t", "\nX2-Y2\tX2\tY2\t", "three")
	holds(filepath.Join(same, "block_item_members.tsv"), "\nX2-Y2\ty\t"+s.Marks()[1].Y[0]+"\t")
	holds(filepath.Join(same, "block_means.tsv"), "X2\tY2\t")
	holds(filepath.Join(same, "figures", "blockmodel-X2-Y2-heatmap.svg"), s.Marks()[1].X[0])
	s.Enter(":k 2x2").Press("g", "space").Enter(":export " + mixed).Shows("Exported 3 marked")
	holds(filepath.Join(mixed, "block_items.tsv"), "_run2\t", "\t2x2\t")
	s = uitest.Open(t, filepath.Join(mixed, "blockmodel.biview"), blockmodeltab.New).Size(160, 50).Shows("k 2×2")
	s.Press("M", "j", "enter").Shows("k 3×3", "✓ B =", "X2 × Y2")
}

func TestTheGroupAmongTheTraitsIsTheOneNoted(t *testing.T) {
	settings := param.Defaults()
	blockmodel.Edit(&settings, func(own *blockmodel.Settings) { own.K, own.Starts = "2x2", 1 })
	s := uitest.Start(t, settings, blockmodeltab.New).Size(160, 50).Press("t", "G").Enter(":note the last")
	if marks := s.Marks(); len(marks) != 1 || marks[0].Name != "Group Y2" {
		t.Fatalf("the marks are %v", marks)
	}
	report := filepath.Join(t.TempDir(), "all.html")
	s.Enter(":export-all " + report)
	if text, err := os.ReadFile(report); err != nil || !strings.Contains(string(text), "Group Y2: the last") {
		t.Errorf("the report lacks the note (%v)", err)
	}
}
