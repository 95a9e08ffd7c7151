package output

import (
	"encoding/json"
	"maps"
	"slices"
	"strings"

	"biview/internal/base/naming"
)

// Provenance says how results were made. It holds no time or host, so that the
// same results give the same files.
type Provenance struct {
	Version string `json:"version"`
	// Runs has one entry, unless items were marked under different parameters.
	Runs []Run `json:"runs"`
}

// Run is one analysis.
type Run struct {
	// Command is the batch command that repeats it, made by [ShellCommand].
	Command string  `json:"command"`
	Inputs  []Input `json:"inputs"`
	// Parameters holds each parameter's value as its flag takes it, defaults too.
	Parameters map[string]string `json:"parameters"`
}

// Input is a file that was read.
type Input struct {
	// Role says what the file was read as, such as "x" or "covariates".
	Role string `json:"role"`
	Path string `json:"path"`
	// SHA256 is the checksum of its bytes, in hexadecimal as sha256sum prints it.
	SHA256 string `json:"sha256"`
}

func (p Provenance) table() Table {
	rows := [][]Cell{{{}, Text("program"), Text("biview"), Text(p.Version), {}}}
	for i, run := range p.Runs {
		rows = append(rows, []Cell{Int(i + 1), Text("command"), {}, Text(run.Command), {}})
		for _, input := range run.Inputs {
			rows = append(rows, []Cell{Int(i + 1), Text("input"), Text(input.Role), Text(input.Path), Text(input.SHA256)})
		}
		for _, name := range slices.Sorted(maps.Keys(run.Parameters)) {
			rows = append(rows, []Cell{Int(i + 1), Text("parameter"), Text(name), Text(run.Parameters[name]), {}})
		}
	}
	return Table{Name: "provenance", Columns: []string{"run", "kind", "name", "value", "sha256"}, Rows: slices.Values(rows)}
}

// line is the provenance as one line of JSON, for formats with room for a comment.
func (p Provenance) line() string {
	text, _ := json.Marshal(p) // Strings and maps of strings cannot fail.
	return plain(string(text))
}

// ShellCommand joins words into a line that a POSIX shell splits into the same words.
func ShellCommand(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = naming.ShellWord(word)
	}
	return strings.Join(quoted, " ")
}
