package cli

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"biview/internal/base/parallel"
	"biview/internal/output"
	"biview/internal/study/param"
	"biview/internal/study/workspace"
	"biview/tui"
)

var themes = []string{"auto", "light", "dark"}

// addExplorer makes a command open the explorer.
func addExplorer(command *cobra.Command) {
	var (
		machine resources
		options tui.Options
	)
	params := addParamFlags(command, param.All())
	command.Flags().BoolVar(&options.ASCII, "ascii", false, "draw with ASCII characters alone")
	command.Flags().StringVar(&options.Theme, "theme", themes[0], "the terminal's `BACKGROUND`: light, dark, or auto to follow COLORFGBG")
	_ = command.RegisterFlagCompletionFunc("theme", cobra.FixedCompletions(themes, cobra.ShellCompDirectiveNoFileComp)) // The flag exists.
	inGroup(command.Flags(), outputGroup, "ascii", "theme")
	machine.addFlags(command)
	command.RunE = func(c *cobra.Command, args []string) (err error) {
		if !slices.Contains(themes, options.Theme) {
			return usagef("--theme is %q; it must be auto, light or dark", options.Theme)
		}
		if len(args) == 1 {
			err = openWorkspace(c, params, args[0], &options)
		} else {
			options.Settings, err = params.settings(args)
		}
		if err != nil {
			return err
		}
		options.Tell = func(text string) { fmt.Fprintln(output.NewPrinter(c.ErrOrStderr()), text) }
		parallel.SetWorkers(int(machine.threads))
		options.Memory = int64(machine.memory)
		return tui.Run(c.Context(), options)
	}
}

// openWorkspace fills in the options from a workspace, whose settings the flags then change.
func openWorkspace(c *cobra.Command, params paramFlags, path string, options *tui.Options) (err error) {
	if !strings.EqualFold(filepath.Ext(path), workspace.Extension) {
		return explainLoneArgument(c, path)
	}
	if options.Workspace, err = workspace.Open(path); err != nil {
		return err
	}
	stored := options.Workspace.Settings
	options.WorkspacePath = path
	if options.Settings, err = params.over(stored, nil); err == nil && options.Settings.Input != stored.Input {
		return usagef("a workspace names its own input, so it takes no --network or --table")
	}
	return err
}
