package cli

import (
	"compress/gzip"
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"

	"biview/internal/dev/testenv"
	"biview/internal/method/all"
	"biview/internal/study/workspace"
)

// The first release wrote each workspace and --json object from the simulated tables beside them.
func TestTheSettingsOfAnOldWorkspaceGiveItsResults(t *testing.T) {
	t.Chdir("../study/workspace/testdata/release1")
	for name, command := range map[string]string{
		"bimodules": "bimodules", "tune": "tune", "pairs": "pairs", "communities": "communities", "network": "communities",
		"blockmodel": "blockmodel", "table": "blockmodel", "inspect": "inspect",
	} {
		t.Run(name, func(t *testing.T) {
			w, err := workspace.Open(name + workspace.Extension)
			if err != nil {
				t.Fatal(err)
			}
			_, c := all.Command(command)
			if c == nil {
				c = inspectCommand
			}
			got := decodeRun[any](t, strings.Join(c.Args(w.Settings), " "))
			want := readPackedJSON(t, name+".json.gz")
			// Sentences for people may be reworded.
			for _, sentences := range []string{"advice", "notices", "warnings"} {
				delete(want, sentences)
			}
			testenv.CheckJSONKept(t, want, got, func(a, b float64) bool { return math.Abs(a-b) <= 1e-6*(1+math.Abs(a)) })
		})
	}
}

func readPackedJSON(t *testing.T, path string) (object map[string]any) {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	text, err := gzip.NewReader(file)
	if err == nil {
		err = json.NewDecoder(text).Decode(&object)
	}
	if err != nil {
		t.Fatal(err)
	}
	return object
}
