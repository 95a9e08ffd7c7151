package param

import "strings"

// Command is a batch command and the groups of parameters that it takes.
type Command struct {
	Name   string
	Groups []Group
	// Workspace, if set, is named before the views, and Saved are the settings that it gives in place of the defaults.
	Workspace string
	Saved     *Settings
}

// Args returns the arguments after "biview" that reproduce the settings. Defaults are left out.
func (c Command) Args(s Settings) []string {
	args := []string{c.Name}
	for _, path := range []string{c.Workspace, s.Input.X, s.Input.Y} {
		if len(path) > 1 && path[0] == '-' {
			path = "./" + path
		}
		if path != "" {
			args = append(args, path)
		}
	}
	// Following the flags as they are written spares those that an earlier one already set.
	given := Defaults()
	if c.Saved != nil {
		given = *c.Saved
	}
	for _, p := range InOrderOfEffect(In(c.Groups...)) {
		value := p.Get(s)
		if value == p.Get(given) || p.Set(&given, value) != nil {
			continue
		}
		switch {
		case p.IsSwitch() && value == "true":
			args = append(args, "--"+p.Name)
		case p.IsSwitch() || strings.HasPrefix(value, "-"):
			args = append(args, "--"+p.Name+"="+value)
		default:
			args = append(args, "--"+p.Name, value)
		}
	}
	return args
}
