package cli

import (
	"io"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"biview/internal/base/canvas"
)

func TestBriefHelpFitsOneScreenAndLeadsToTheRest(t *testing.T) {
	help := func(command *cobra.Command, flag string) string {
		var out strings.Builder
		if status := Run(t.Context(), append(strings.Fields(command.CommandPath())[1:], flag), &out, &out); status != exitDone {
			t.Fatalf("%s %s: status %d", command.CommandPath(), flag, status)
		}
		return out.String()
	}
	root := NewRoot(io.Discard, io.Discard)
	for _, command := range append(subcommands(root), root) {
		brief, rows := help(command, "-h"), 0
		for line := range strings.Lines(brief) {
			rows += 1 + max(0, canvas.Width(strings.TrimSuffix(line, "\n"))-1)/80
		}
		if rows > 23 || !strings.Contains(brief, command.CommandPath()+" --help") || !strings.Contains(help(command, "--help"), "Examples:") {
			t.Errorf("%d rows:\n%s", rows, brief)
		}
	}
	search, _, _ := root.Find([]string{"bimodules"})
	for _, flag := range commonFlags {
		if root.Flag(flag.name) == nil && search.Flag(flag.name) == nil {
			t.Errorf("-h names --%s, which does not exist", flag.name)
		}
	}
}
