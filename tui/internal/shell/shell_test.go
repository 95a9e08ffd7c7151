package shell_test

import (
	"os"
	"strings"
	"testing"
	"time"

	"biview/internal/study/param"
	"biview/tui/internal/uitest"
)

func TestStepsCommandsAndUndo(t *testing.T) {
	s := start(t)
	s.Press("]", "]").Shows("α 0.07", "synced at 0.07")
	s.Enter(":alpha 0.013").Shows("synced at 0.013").Press("[").Shows("synced at 0.01,")
	s.Press("u").Shows("synced at 0.013", "Back to alpha 0.013").Press("u", "u", "u").Shows("synced at 0.05")
	s.Press("u").Shows("no parameter change to undo").Press("U").Shows("synced at 0.06")
	s.Enter(":transform rank :alpha 0.02").Shows("synced at 0.02, rank")
	s.Enter(":--alpha=0.03").Shows("synced at 0.03").Enter(":alpha default").Shows("synced at 0.05")
}

func TestBadCommandsSayWhatIsAllowed(t *testing.T) {
	s := start(t)
	s.Enter(":alpha 2").Shows("alpha must be a number above 0 and below 1", "α 0.05")
	s.Enter(":nonsense").Shows(`no command "nonsense"`)
	s.Enter(":min").Shows("could be min-r, min-varying")
	s.Enter(":covariates -").Shows("needs a file")
}

func TestSettingsThatCannotBePreparedAreGivenUp(t *testing.T) {
	s := start(t)
	s.Press("]").Enter(":covariates absent.csv").Shows("cannot use covariates absent.csv", "synced at 0.06")
	if s.Settings().Preparation != param.Defaults().Preparation {
		t.Errorf("the settings kept %+v", s.Settings().Preparation)
	}
	s.Press("u").Shows("synced at 0.05")
}

func TestInputThatCannotBeReadEndsTheExplorer(t *testing.T) {
	o := options(t)
	o.Settings.Input.Y = "absent.csv"
	if done, err := uitest.StartWith(t, o).Done(); !done || err == nil || !strings.Contains(err.Error(), "absent.csv") {
		t.Errorf("done %v, error %v", done, err)
	}
}

func TestCompletion(t *testing.T) {
	s := start(t)
	if err := os.WriteFile("samples.csv", nil, 0o666); err != nil {
		t.Fatal(err)
	}
	s.Press(":", "m", "i", "n", "-", "r", "tab").Shows(":min-r", "strength floor").Press("esc")
	s.Press(":", "t", "r", "tab", "r", "tab", "tab").Shows(":transform rank-normal").Press("enter").Shows("0.05, rank-normal")
	s.Press(":", "c", "o", "v", "tab", "s", "tab").Shows(":covariates samples.csv").Press("esc")
	s.Press(":", "up").Shows(":transform rank-normal")
}

func TestLineEditing(t *testing.T) {
	s := start(t).Press(":")
	s.Paste("alpha 0.9 junk\n")
	s.Press("ctrl+w", "backspace", "left", "delete", "0", "2", "home", "right").Shows(":alpha 0.02").Press("enter").Shows("synced at 0.02")
	s.Paste("q")
	if done, _ := s.Done(); done {
		t.Error("pasted text was obeyed")
	}
}

func TestParameterDialog(t *testing.T) {
	s := start(t).Press("p", "right").Shows("synced at 0.06", "False discovery rate")
	s.Press("enter").Enter("0.04").Shows("synced at 0.04", "Parameters").Press("d", "esc").Shows("synced at 0.05").Lacks("Parameters")
}

func TestFocusDecksAndEnlarging(t *testing.T) {
	s := start(t).Shows("inside Front", "First item 1")
	s.Press("v").Shows("inside Back").Press("tab", "z").Lacks("First item 1")
	s.Press("2").Shows("Second item 1", "inside Front")
	s.Press("1").Lacks("First item 1").Press("esc", "esc", "G").Shows("▸ First item 3")
}

func TestALongReadoutIsWholeAndLeavesTheHints(t *testing.T) {
	start(t).Lacks("last word").Press("tab").Shows("╰ the long read-out of the pane Front, down to its last word ─", "? help")
}

func TestMouse(t *testing.T) {
	s := start(t)
	s.ClickOn("First item 2").Shows("▸ First item 2")
	s.Wheel(5, 5, 0, 1, false)
	s.Shows("▸ First item 3").ClickOn("Back").Shows("inside Back")
	s.ClickOn("]").Shows("synced at 0.06").ClickOn("2 Second").Shows("Second item 1")
	s.ClickOn("help").Shows("In this tab").ClickOn("biview").Lacks("In this tab")
}

func TestHelpHasKeysAndMeanings(t *testing.T) {
	s := start(t).Press("?").Shows("raise α").Press("tab").Shows("The level.", "One of three.")
	s.Size(160, 50).Shows("raise α", "The level.").Press("?").Lacks("raise α")
}

func TestFindFollowAndComeBack(t *testing.T) {
	s := start(t).Press("/", "A").Shows("a1", "a3").Press("esc")
	s.Enter("/A3").Shows("held by First item 3", "held by Second item 3")
	s.Press("j", "enter").Shows("▸ Second item 3").Lacks("held by")
	s.Press("esc").Shows("▸ First item 1").Lacks("held by")
	s.Press("2").Shows("▸ Second item 1").Enter("/zzz").Shows(`No feature matches "zzz"`)
}

func TestFailureIsAMessage(t *testing.T) {
	s := start(t).Press("F").Shows("working: no")
	if done, _ := s.Done(); done || strings.Contains(s.Canvas().String(), "\x1b[2J") {
		t.Error("the failure ended the explorer, or its escape code reached the screen")
	}
	s.Press("j").Lacks("working: no").Press("!").Shows("working: no")
}

func TestProgressAndStopping(t *testing.T) {
	s := start(t)
	before := time.Now()
	s.Key("W")
	shows := func(now time.Time) bool { return strings.Contains(s.Draw(s.Terminal, now).Plain(), "working") }
	if shows(before.Add(199*time.Millisecond)) || !shows(time.Now().Add(200*time.Millisecond)) {
		t.Error("progress should show from 200 ms on")
	}
	s.Press("x").Shows("stopped")
	if s.Key("x"); !s.Working() {
		t.Error("x did not resume the work")
	}
}

func TestADialogKeepsItsWayOutBesideProgress(t *testing.T) {
	s := start(t).Press("space").Enter(":transform rank-normal").Enter(":alpha 0.012345678")
	s.Key("W")
	s.Press("x", "p").Shows("stopped", "esc close").Lacks("u undo")
}

func TestSmallWindow(t *testing.T) {
	s := start(t).Size(79, 30).Shows("needs 80×24", "79×30").Press("]").Size(80, 24).Shows("α 0.05")
	if done, _ := s.Size(10, 3).Press("q").Done(); !done {
		t.Error("q does not quit in a small window")
	}
}
