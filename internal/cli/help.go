package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"biview/internal/base/canvas"
)

const (
	helpWidth = 100
	// flagColumn is the width given to a flag and its placeholder.
	flagColumn = 28
)

// flagHelp is what the help, the man page and the reference page say of a flag.
type flagHelp struct {
	usage, meaning, allowed, initial string
	// choice is set when the allowed values are names, which cannot be guessed.
	choice bool
}

type flagGroup struct {
	title string
	flags []flagHelp
}

// flagGroups lists a command's flags under their headings, in the order of their definitions.
func flagGroups(command *cobra.Command) []flagGroup {
	var groups []flagGroup
	command.Flags().SortFlags = false
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Hidden || flag.Name == "help" {
			return
		}
		title := cmp.Or(strings.Join(flag.Annotations[groupAnnotation], ""), "Options")
		i := slices.IndexFunc(groups, func(g flagGroup) bool { return g.title == title })
		if i < 0 {
			i, groups = len(groups), append(groups, flagGroup{title: title})
		}
		groups[i].flags = append(groups[i].flags, describeFlag(flag))
	})
	// What every command has comes last.
	slices.SortStableFunc(groups, func(a, b flagGroup) int {
		last := []string{outputGroup, resourcesGroup, "Options"}
		return slices.Index(last, a.title) - slices.Index(last, b.title)
	})
	return groups
}

func describeFlag(flag *pflag.Flag) flagHelp {
	placeholder, meaning := pflag.UnquoteUsage(flag)
	help := flagHelp{usage: strings.TrimSpace("--" + flag.Name + " " + placeholder), meaning: meaning}
	if flag.Shorthand != "" {
		help.usage = "-" + flag.Shorthand + ", " + help.usage
	}
	if placeholder == "" {
		return help
	}
	help.allowed, help.choice = strings.Join(flag.Annotations[rangeAnnotation], ""), flag.Annotations[choicesAnnotation] != nil
	help.initial = withoutBrackets(flag.DefValue)
	return help
}

// withoutBrackets turns a list as pflag prints it into one as it is typed.
func withoutBrackets(value string) string { return strings.Trim(value, "[]") }

// withRange is the meaning, followed by the allowed values.
func (f flagHelp) withRange() string {
	if f.allowed == "" {
		return f.meaning
	}
	return f.meaning + ": " + f.allowed
}

func (f flagHelp) withDefault(text string) string {
	if f.initial == "" {
		return text
	}
	return fmt.Sprintf("%s (default %s)", text, f.initial)
}

func usageLine(command *cobra.Command) string {
	if command.HasParent() {
		return command.Parent().CommandPath() + " " + command.Use
	}
	return command.Use
}

func description(command *cobra.Command) string { return cmp.Or(command.Long, command.Short) }

// subcommands leaves out help and hidden commands.
func subcommands(command *cobra.Command) []*cobra.Command {
	return slices.DeleteFunc(slices.Clone(command.Commands()), func(c *cobra.Command) bool { return !c.IsAvailableCommand() })
}

func printHelp(command *cobra.Command, args []string) {
	w := command.OutOrStdout()
	if slices.Contains(args, "-h") {
		printBriefHelp(w, command)
		return
	}
	for paragraph := range strings.SplitSeq(strings.TrimSpace(description(command)), "\n") {
		fmt.Fprintln(w, strings.Join(canvas.Wrap(paragraph, helpWidth), "\n"))
	}
	fmt.Fprintf(w, "\nUsage:\n  %s [flags]\n", usageLine(command))
	if command.Example != "" {
		fmt.Fprintf(w, "\nExamples:\n%s\n", command.Example)
	}
	if subs := subcommands(command); len(subs) > 0 {
		fmt.Fprintf(w, "\nCommands (each has its own --help):\n")
		for _, sub := range subs {
			printEntry(w, 13, sub.Name(), sub.Short)
		}
	}
	for _, group := range flagGroups(command) {
		fmt.Fprintf(w, "\n%s:\n", group.title)
		for _, flag := range group.flags {
			text := flag.meaning
			if flag.choice {
				text = flag.withRange()
			}
			printEntry(w, flagColumn, flag.usage, flag.withDefault(text))
		}
	}
}

func printEntry(w io.Writer, column int, term, text string) {
	lines := canvas.Wrap(text, helpWidth-column-2)
	fmt.Fprintf(w, "  %-*s %s\n", column-1, term, strings.Join(lines, "\n"+strings.Repeat(" ", column+2)))
}
