package shell

import (
	"slices"
	"strings"

	"biview/tui/internal/ui"
)

func (s *Shell) completeCommand(line string) []ui.Suggestion {
	name, argument, hasArgument := splitCommand(line)
	if !hasArgument {
		return s.completeName(name)
	}
	command, err := s.findCommand(name)
	if err != nil {
		return nil
	}
	var suggestions []ui.Suggestion
	if command.Argument == "FILE FILE" {
		suggestions = ui.CompleteLastPath(command.Name + " " + argument)
	} else if strings.HasPrefix(command.Argument, "FILE") || command.Argument == "DIR" {
		for _, path := range ui.CompletePath(argument, command.Argument == "DIR") {
			suggestions = append(suggestions, ui.Suggestion{Text: command.Name + " " + path, Name: path})
		}
	}
	// In a list, only the last item is still being typed.
	earlier := argument[:strings.LastIndexByte(argument, ',')+1]
	for _, choice := range command.Choices {
		if strings.HasPrefix(earlier+choice, argument) {
			suggestions = append(suggestions, ui.Suggestion{Text: command.Name + " " + earlier + choice, Name: choice})
		}
	}
	if len(suggestions) == 0 {
		suggestions = []ui.Suggestion{{Text: line, Name: usage(command)}}
	}
	suggestions[0].Detail = command.Help
	return suggestions
}

// completeName offers the commands that start with the text or, failing that,
// hold it. With no text, the last few that were run come first.
func (s *Shell) completeName(text string) []ui.Suggestion {
	const recalled = 5
	var starting, holding []ui.Suggestion
	if text == "" {
		for _, line := range slices.Backward(s.commands[max(0, len(s.commands)-recalled):]) {
			starting = append(starting, ui.Suggestion{Text: line, Detail: "again"})
		}
	}
	for _, command := range s.allCommands() {
		suggestion := ui.Suggestion{Text: command.Name + " ", Name: usage(command), Detail: command.Help}
		if strings.HasPrefix(command.Name, text) {
			starting = append(starting, suggestion)
		} else if strings.Contains(command.Name, text) {
			holding = append(holding, suggestion)
		}
	}
	if len(starting) == 0 {
		return holding
	}
	return starting
}

func usage(command ui.Command) string {
	return strings.TrimSpace(command.Name + " " + command.Argument)
}
