package contract

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the records from the code")

// checkRecord fails for each line of a record that the code no longer has.
func checkRecord(t *testing.T, name string, current []string) {
	t.Helper()
	slices.Sort(current)
	current = slices.Compact(current)
	path := filepath.Join("testdata", name)
	if *update {
		if err := os.WriteFile(path, []byte(strings.Join(current, "\n")+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	recorded := 0
	for line := range strings.Lines(string(text)) {
		line = strings.TrimSpace(line)
		if _, kept := slices.BinarySearch(current, line); !kept {
			t.Errorf("removed or changed: %s", line)
		}
		recorded++
	}
	if added := len(current) - recorded; added > 0 {
		t.Logf("%d additions are not yet in %s; record them with -update", added, path)
	}
}
