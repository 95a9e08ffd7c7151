package shell

import (
	"fmt"
	"slices"
	"strings"

	"biview/internal/method/bimodules"
	"biview/internal/study/param"
	"biview/tui/internal/ui"
)

func (s *Shell) askCommand() { s.askCommandFrom("") }

func (s *Shell) askCommandFrom(text string) {
	s.Ask(ui.Question{Label: ":", Text: text, Suggest: s.completeCommand, Answer: s.runCommand})
}

func (s *Shell) shellCommands() []ui.Command {
	return []ui.Command{
		{Name: "export", Argument: "DIR", Help: "export the marked items, or else the current one; or one file, as report.html or figure.pdf", Do: s.exportCommand(false)},
		{Name: "export-all", Argument: "DIR", Help: "export the tab's whole result", Do: s.exportCommand(true)},
		{Name: "open", Argument: "FILE FILE", Help: "open two tables or a workspace; alone, pick the files", Do: s.openCommand},
		{Name: "save", Argument: "FILE", Help: "save parameters, results, marks and notes as a workspace", Do: s.save},
		{Name: "note", Argument: "TEXT", Help: "write a note on the item under the cursor, and mark it", Do: s.noteCommand},
		{Name: "copy", Argument: "x|y", Help: "copy the names of one side of the item", Choices: []string{"x", "y"}, Do: s.copyCommand},
		action("marks", "list the marks", s.showMarks),
		action("recover", "take in the marks that earlier sessions left unsaved", func() { s.settleEarlier(true) }),
		action("forget", "give those marks up", func() { s.settleEarlier(false) }),
		action("undo", "undo a parameter change", s.undo),
		action("help", "keys, and what each number means", s.showHelp),
		action("quit", "quit", s.quit),
	}
}

func action(name, help string, do func()) ui.Command {
	return ui.Command{Name: name, Help: help, Do: func(string) error {
		do()
		return nil
	}}
}

func tabCommands(tab *tabView) []ui.Command {
	if commander, ok := tab.Tab.(ui.Commander); ok {
		return commander.Commands()
	}
	return nil
}

// ownCommands are those that are not parameters.
func (s *Shell) ownCommands() []ui.Command {
	return append(tabCommands(s.current), s.shellCommands()...)
}

func (s *Shell) allCommands() []ui.Command {
	commands := s.ownCommands()
	for _, p := range s.parameters(s.current, s.tabs...) {
		commands = append(commands, s.parameterCommand(p))
	}
	return commands
}

// parameters lists those of some tabs. Where two share a name, the earlier tab's wins.
func (s *Shell) parameters(first *tabView, others ...*tabView) []*param.Param {
	var list []*param.Param
	for _, tab := range append([]*tabView{first}, others...) {
		for _, p := range param.In(slices.Concat(tab.Parameters(), []param.Group{param.Exporting})...) {
			// Another network or table would be another session, and only batch commands score against a truth.
			fixed := p == param.Network || p == param.Table || p.Name == bimodules.TruthFile.Name
			if !fixed && !slices.ContainsFunc(list, func(q *param.Param) bool { return q.Name == p.Name }) {
				list = append(list, p)
			}
		}
	}
	return list
}

// parameterCommand sets a parameter. With no value it flips a switch, and shows any other.
func (s *Shell) parameterCommand(p *param.Param) ui.Command {
	now := p.Get(s.Settings())
	command := ui.Command{Name: p.Name, Argument: p.Placeholder, Help: fmt.Sprintf("%s (now %s)", p.Help, shownValue(now))}
	command.Choices = slices.Concat(p.Choices, s.sampleChoices(p), []string{"default"})
	command.Do = func(value string) error {
		switch {
		case value == "" && p.IsSwitch():
			value = fmt.Sprint(now == "false")
		case value == "":
			s.Say(fmt.Sprintf("%s is %s. %s", p.Name, shownValue(now), describeParameter(p)))
			return nil
		case value == "default":
			value = p.Default()
		case p.IsPath():
			value = ui.ExpandHome(value)
		}
		if p.IsPath() && value == "-" {
			return fmt.Errorf("%s needs a file, since standard input is the keyboard", p.Name)
		}
		ui.Set(s, p, value)
		return nil
	}
	return command
}

func describeParameter(p *param.Param) string {
	text := strings.ToUpper(p.Help[:1]) + p.Help[1:]
	if p.Range != "" {
		text += ": " + p.Range
	}
	return text + "."
}

// splitCommand also reads a flag as the batch commands take it, such as --min-r=0.4.
func splitCommand(line string) (name, argument string, hasArgument bool) {
	line = strings.TrimLeft(line, " -")
	end := strings.IndexAny(line, " =")
	if end < 0 {
		return line, "", false
	}
	return line[:end], strings.TrimLeft(line[end+1:], " "), true
}

func (s *Shell) runCommand(line string) error {
	if line == "" {
		return nil
	}
	s.commands = append(slices.DeleteFunc(s.commands, func(earlier string) bool { return earlier == line }), line)
	parts := []string{strings.TrimPrefix(line, ":")}
	if name, _, _ := splitCommand(parts[0]); param.Find(name) != nil {
		// Advice such as ":transform rank :min-varying 0.1" can be typed as it stands.
		parts = strings.Split(parts[0], " :")
	}
	for _, part := range parts {
		name, argument, _ := splitCommand(strings.TrimSpace(part))
		command, err := s.findCommand(name)
		if err != nil {
			return err
		}
		if err := command.Do(unquote(argument)); err != nil {
			return err
		}
	}
	return nil
}

// findCommand takes any start of a name that only one command has.
func (s *Shell) findCommand(name string) (ui.Command, error) {
	if name == "q" {
		name = "quit"
	}
	var found ui.Command
	var names []string
	for _, command := range s.allCommands() {
		if command.Name == name {
			return command, nil
		}
		if strings.HasPrefix(command.Name, name) {
			found, names = command, append(names, command.Name)
		}
	}
	switch len(names) {
	case 0:
		return found, fmt.Errorf("there is no command %q; type : alone to see them all", name)
	case 1:
		return found, nil
	}
	return found, fmt.Errorf("%q could be %s", name, strings.Join(names, ", "))
}

// unquote drops quotes put round an argument from habit; none are needed.
func unquote(text string) string {
	if last := len(text) - 1; last > 0 && text[0] == text[last] && (text[0] == '"' || text[0] == '\'') {
		return text[1:last]
	}
	return text
}
