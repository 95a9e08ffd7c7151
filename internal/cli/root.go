package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"biview/internal/base/version"
	"biview/internal/method/all"
)

// commands lists the batch commands in the order of help.
func commands() []*cobra.Command {
	commands := []*cobra.Command{newInspect()}
	for _, m := range all.Methods {
		for _, c := range m.Commands {
			commands = append(commands, newMethodCommand(m, c))
		}
	}
	return append(commands, newReplicate(), newSimulate(), newMerge(), newMan())
}

// Help lists the commands in the order given. The switch is global, so it is set before any runs can overlap.
func init() { cobra.EnableCommandSorting = false }

// NewRoot returns the root of the tree of commands.
func NewRoot(stdout, stderr io.Writer) *cobra.Command {
	root := &cobra.Command{
		Use:   "biview [X Y | FILE.biview]",
		Short: "Find and explore groups of features that two kinds of measurement share",
		Long: "biview finds groups of features that are associated across two tables measured on the same samples, " +
			"such as markers and genes, or microbes and metabolites. Given no command it opens the explorer, " +
			"on a simulated sample if it is given no files.",
		Example: "  biview\n  biview markers.csv genes.csv --covariates samples.csv --adjust sex,batch\n" +
			"  biview --network visits.tsv\n  biview results/bimodules.biview",
		Args: cobra.MatchAll(misspeltCommand, countArgs(0, 2, "a command, two files X and Y, or a workspace")),
		// Left alone, cobra would complete commands but no file names.
		ValidArgsFunction: cobra.FixedCompletions(nil, cobra.ShellCompDirectiveDefault),
		Version:           version.String(),
		SilenceErrors:     true,
		SilenceUsage:      true,
	}
	addExplorer(root)
	root.AddCommand(commands()...)
	root.SetOut(stdout)
	root.SetErr(stderr)
	root.SetFlagErrorFunc(explainFlagError)
	root.SetHelpFunc(printHelp)
	root.SetVersionTemplate("biview {{.Version}}\n")
	root.Flags().Bool("version", false, "print the version")
	addCompletion(root)
	addHelp(root)
	markFailures(root)
	return root
}

// addCompletion adds cobra's completion command, with an example like every other.
func addCompletion(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	command, _, _ := root.Find([]string{"completion"})
	command.Use = "completion bash|zsh|fish|powershell"
	command.Short, command.Long = "Print a script that completes commands and flags in a shell", ""
	command.Example = "  biview completion bash > biview.bash"
	needSubcommand(command)
}

// addHelp adds cobra's help command, which left alone would accept any topic.
func addHelp(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	command, _, _ := root.Find([]string{"help"})
	command.Args = func(_ *cobra.Command, topics []string) error {
		if found, rest, _ := root.Find(topics); len(rest) > 0 && found.HasSubCommands() {
			return fmt.Errorf("there is no help on %q; try one of %s", rest[0], commandNames(subcommands(found)))
		}
		return nil
	}
}
