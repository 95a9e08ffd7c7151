package tui

import (
	"fmt"
	"path/filepath"
	"strconv"
	"testing"

	"biview/internal/dev/testenv"
	"biview/internal/method/blockmodel"
	"biview/internal/study/param"
	"biview/tui/internal/uitest"
)

const keysIntroduction = `# Keys and commands

<!-- Made from the bindings by: go test ./tui -run TestSample -update -->

In the explorer, ` + "`?`" + ` shows the keys that apply and explains each number on screen.

- Every [flag](flags.md) that sets a parameter is also a command: ` + "`:alpha 0.03`, `:k 8x6`, `:transform rank-normal`" + `.
  With no value it shows the present one, and ` + "`default`" + ` resets it. Tab completes names, values and paths.
- ` + "`/`" + ` searches names, annotations and sets. ` + "`P`" + ` then lists a feature's partners by strength, with q-values adjusted for
  all of its own correlations, beside the network centred on it. Enter moves the centre to a partner, and ` + "`E`" + ` saves the figure.
- ` + "`:names-from COLUMN`" + ` shows features by a column of their table; exported tables keep their own names. A lineage is
  shown by its last named rank.
- A workspace reopens at the tab, panel, view and item that it was saved at.
- The mouse chooses tabs, panels, views, rows and cells, sorts by a heading, and presses the keys shown in the header and
  on the bottom line. A double click is Enter. The wheel scrolls, and with Ctrl zooms. Hold Shift to select text.
- Ctrl-C quits at once, Ctrl-Z suspends, and Ctrl-L redraws.
- Unsaved marks are kept in ` + "`$XDG_STATE_HOME/biview`, or else `~/.local/state/biview`" + `, as they change.
- Copying asks the terminal to set the clipboard (OSC 52), so it works over SSH. In tmux, ` + "`set -g set-clipboard on`" + `.
- Colours follow ` + "`TERM`, `COLORTERM` and `NO_COLOR`. On a light background give `--theme light`, unless `COLORFGBG` says so.\n  `--ascii`" + ` draws with ASCII alone.
`

// TestSample holds each tab's first screen on the built-in sample, and the page
// of keys that is made from the tabs once they have results.
func TestSample(t *testing.T) {
	settings := param.Defaults()
	// Choosing k would take most of this package's time.
	blockmodel.Edit(&settings, func(own *blockmodel.Settings) { own.K, own.Starts = "4x4", 2 })
	s := uitest.Start(t, settings, tabs...)
	for i := range tabs {
		s.Press(strconv.Itoa(i + 1))
		for _, size := range [][2]int{{80, 24}, {160, 50}} {
			s.Size(size[0], size[1]).Golden(fmt.Sprintf("tab%d-%dx%d", i+1, size[0], size[1]))
		}
	}
	uitest.Compare(t, filepath.Join(testenv.Root(t), "docs", "keys.md"), keysIntroduction+s.Press("1").Reference())
}
