package shell_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"biview/tui/internal/uitest"
)

func TestTwoExplorersKeepEachOthersMarks(t *testing.T) {
	start(t).Press("space").Enter(":save work")
	first, second := uitest.Open(t, "work.biview", fakeTabs...), uitest.Open(t, "work.biview", fakeTabs...)
	first.Press("j").Enter(":note mine").Enter(":save").Shows("Saved with 2 marks")
	second.Press("space", "j", "j").Enter(":note yours").Enter(":save").Shows("Saved with 2 marks", "Kept 1 mark", "✓ 2")
	uitest.Open(t, "work.biview", fakeTabs...).Shows("✓ 2").Press("M").Shows("mine", "yours")
}

func TestAnExportKeepsTheMarksOfTheWorkspaceItReplaces(t *testing.T) {
	o := options(t)
	uitest.StartWith(t, o).Enter(":note mine").Enter(":export out")
	uitest.StartWith(t, o).Press("j").Enter(":note yours").Enter(":export out").Press("y")
	uitest.Open(t, "out/items.biview", fakeTabs...).Press("M").Shows("mine", "yours")
}

func TestMarksAreRescuedWhenTheStateFolderCannotBeWritten(t *testing.T) {
	o := options(t)
	if err := os.WriteFile("file", nil, 0o600); err != nil {
		t.Fatal(err)
	}
	o.RecoveryFolder = filepath.Join("file", "state")
	closingMessage, err := uitest.StartWith(t, o).Enter(":note precious").Shows("not safe").Press("q").Close()
	rescued, _ := filepath.Glob("unsaved-marks-*.biview")
	if err != nil || len(rescued) != 1 || !strings.Contains(closingMessage, rescued[0]) {
		t.Fatalf("closingMessage %q, error %v, files %q", closingMessage, err, rescued)
	}
	uitest.Open(t, rescued[0], fakeTabs...).Press("M").Shows("precious")
}
