package shell_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"biview/tui/internal/uitest"
)

func wantFile(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Fatalf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestMarksRememberTheirParameters(t *testing.T) {
	s := start(t).Press("j", "]").Enter(":min-r 0.3").Press("N").Enter("look :again")
	s.Press("u", "u", "2", "space").Shows("✓ 2", "synced at 0.05")
	s.Press("M").Shows("First item 2", "α 0.06, min-r 0.3", "look :again", "Second item 1")
	s.Press("enter").Shows("▸ First item 2", "synced at 0.06")
	s.Press("esc").Shows("synced at 0.05", "Marks")
	s.Press("d").Shows("Its note will go").Press("n").Shows("✓ 2").Press("d", "y", "d").Lacks("✓", "Marks")
}

func TestCopy(t *testing.T) {
	s := start(t).Press("y").Shows("Copied 3 names")
	if s.Clipboard != "a1\nb1\nnew line" {
		t.Errorf("copied %q", s.Clipboard)
	}
	if s.Enter(":copy x"); s.Clipboard != "a1" {
		t.Errorf("copied %q", s.Clipboard)
	}
}

func TestExportNeverOverwritesUnasked(t *testing.T) {
	const first, marked = "name\tnote\nFirst item 1\t\n", "name\tnote\nFirst item 2\tgood\n"
	s := start(t).Enter(":export my results").Shows("Exported First item 1 to my results")
	wantFile(t, "my results/items.tsv", first)

	s.Press("j").Enter(":note good").Press("j").Enter(":export my results").Shows("Overwrite?").Press("enter", "n")
	wantFile(t, "my results/items.tsv", first)
	s.Enter(":export my results").Press("y").Shows("Exported 1 marked item")
	wantFile(t, "my results/items.tsv", marked)
}

func TestAQuestionWaitsForTheUserToStopTyping(t *testing.T) {
	s := start(t).Enter(":export out").Press("j", ":")
	s.Paste("export out")
	s.Key("enter")
	s.Press("N", "y").Lacks("Overwrite?").Press("enter").Shows("Overwrite?")
	wantFile(t, "out/items.tsv", "name\tnote\nFirst item 1\t\n")
}

func TestExportDialog(t *testing.T) {
	s := start(t).Press("e").Shows("biview-first").ClickOn("the whole result").ClickOn("tsv").Press("enter").Shows("Exported the whole result")
	files, _ := filepath.Glob("biview-first/*")
	if names := strings.Join(files, " "); strings.Contains(names, ".tsv") || !strings.Contains(names, "items.xlsx") || !strings.Contains(names, "items.biview") {
		t.Errorf("wrote %s", names)
	}
	s.Press("e").Enter("quay").Shows("to quay")
}

func TestExportDialogKeepsAFormatThatIsOffByDefault(t *testing.T) {
	s := start(t).Enter(":formats tsv,cyjs").Press("e").Shows("[✓] cyjs", "[ ] json").Press("enter")
	if got := s.Settings().Export.Formats; got != "tsv,cyjs" {
		t.Errorf("the formats became %s", got)
	}
}

func TestFailedWriteIsAMessageAndCancelsQuitting(t *testing.T) {
	s := start(t)
	if err := os.WriteFile("file", nil, 0o666); err != nil {
		t.Fatal(err)
	}
	s.Enter(":export file/out").Shows("cannot write")
	s.Key(":")
	s.Paste("save file/session")
	s.Key("enter")
	if done, _ := s.Press("q").Shows("cannot write").Done(); done {
		t.Error("the explorer quit although the save failed")
	}
}

func TestSaveAndReopen(t *testing.T) {
	o := options(t)
	s := uitest.StartWith(t, o).Press("2", "]").Enter(":note kept").Enter(":save work").Shows("biview work.biview")
	s.Press("j", "space").Enter(":save").Shows("Saved with 2 marks")
	if closingMessage, _ := s.Close(); closingMessage != "" {
		t.Errorf("after saving: %s", closingMessage)
	}
	uitest.StartWith(t, o).Enter(":save work.biview").Shows("Overwrite?")
	uitest.Open(t, "work.biview", fakeTabs...).Shows("Second item 1", "synced at 0.06", "✓ 2").Press("M").Shows("kept")
}

func TestUnsavedMarksOutliveTheSession(t *testing.T) {
	o := options(t)
	// The first session is never closed before the second starts, as after a crash.
	uitest.StartWith(t, o).Enter(":note precious")
	second := uitest.StartWith(t, o).Shows("left 1 mark unsaved").Lacks("✓")
	second.Enter(":recover").Press("M").Shows("precious")
	if closingMessage, err := second.Close(); err != nil || !strings.Contains(closingMessage, "1 unsaved mark in "+o.RecoveryFolder) {
		t.Errorf("closingMessage %q, error %v", closingMessage, err)
	}
	uitest.StartWith(t, o).Shows("left 1 mark unsaved").Enter(":forget")
	uitest.StartWith(t, o).Lacks("unsaved")
}
