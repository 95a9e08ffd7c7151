package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"biview/internal/study/workspace"
)

// explainFlagError rewords pflag's errors, and suggests what a misspelling meant.
func explainFlagError(command *cobra.Command, err error) error {
	if mistake := misspeltCommand(command, command.Flags().Args()); mistake != nil {
		return mistake
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
		name, cause := invalid.GetFlag().Name, invalid.Unwrap().Error()
		if strings.HasPrefix(cause, name+" must") {
			return errors.New("--" + cause)
		} else if strings.HasPrefix(cause, "must") {
			return fmt.Errorf("--%s %s", name, cause)
		}
		return fmt.Errorf("--%s cannot be %q", name, invalid.GetValue())
	}
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok {
		if hint := hintAtFlag(command, unknown); hint != "" {
			return fmt.Errorf("%w; %s", err, hint)
		}
	}
	return err
}

// hintAtFlag names the flag that was meant, or else the commands that have this one.
func hintAtFlag(command *cobra.Command, unknown *pflag.NotExistError) string {
	if word := unknown.GetSpecifiedShortnames(); word != "" {
		if command.Flag(word) == nil {
			return ""
		}
		return "did you mean --" + word + "?"
	}
	name := unknown.GetSpecifiedName()
	// Cobra can suggest only commands, so the flags pose as some.
	flags := &cobra.Command{}
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		posing := &cobra.Command{Use: "--" + flag.Name, Run: func(*cobra.Command, []string) {}}
		if len(flag.Name) > 2 && strings.HasPrefix(name, flag.Name) {
			posing.SuggestFor = []string{"--" + name}
		}
		flags.AddCommand(posing)
	})
	if guess := closest(flags, "--"+name); guess != "" {
		return "did you mean " + guess + "?"
	}
	owners := slices.DeleteFunc(subcommands(command.Root()), func(c *cobra.Command) bool { return c.Flag(name) == nil })
	if len(owners) == 0 {
		return ""
	}
	return "it is a flag of " + commandNames(owners)
}

func commandNames(commands []*cobra.Command) string {
	var names []string
	for _, command := range commands {
		names = append(names, command.Name())
	}
	return strings.Join(names, ", ")
}

// needSubcommand makes a command that only groups others fail, and name them.
func needSubcommand(command *cobra.Command) {
	command.Args = cobra.ArbitraryArgs
	command.RunE = func(c *cobra.Command, _ []string) error {
		return usagef("%s needs one of %s", c.Name(), commandNames(subcommands(c)))
	}
}

// countArgs accepts from least to most arguments, which needed describes.
func countArgs(least, most int, needed string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		if len(args) < least || len(args) > most {
			return fmt.Errorf("%s needs %s; it was given %d", command.Name(), needed, len(args))
		}
		return nil
	}
}

// explainLoneArgument says what to give in place of a single argument that is no workspace.
func explainLoneArgument(root *cobra.Command, arg string) error {
	if inside, _ := fs.Glob(os.DirFS(arg), "*"+workspace.Extension); inside != nil {
		return usagef("%s is a folder; name a workspace in it, such as %s", arg, filepath.Join(arg, inside[0]))
	}
	if root.Flag(arg) != nil {
		return usagef("there is no command %q; did you mean --%s?", arg, arg)
	}
	return usagef("%q is neither a command nor a .biview workspace; to explore data give two files, X and Y, or --network or --table", arg)
}

// misspeltCommand returns an error if the first argument is no file, but nearly a command.
func misspeltCommand(command *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	if _, err := os.Stat(args[0]); err == nil {
		return nil
	}
	if guess := closest(command, args[0]); guess != "" {
		return fmt.Errorf("there is no command or file %q; did you mean %s?", args[0], guess)
	}
	return nil
}

func closest(parent *cobra.Command, typed string) string {
	for parent.SuggestionsMinimumDistance = 1; parent.SuggestionsMinimumDistance <= 2; parent.SuggestionsMinimumDistance++ {
		if guesses := parent.SuggestionsFor(typed); len(guesses) > 0 && len(typed) > 2 {
			return slices.MaxFunc(guesses, func(a, b string) int { return len(a) - len(b) })
		}
	}
	return ""
}
