package cli

import (
	"cmp"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"biview/internal/study/param"
)

// The annotations that help reads from a flag.
const (
	groupAnnotation   = "group"
	rangeAnnotation   = "range"
	choicesAnnotation = "choices"
)

// paramFlag is the flag of one parameter, or of several that share a name.
type paramFlag struct {
	params []*param.Param
	text   string
	given  bool
}

func (f *paramFlag) String() string { return f.text }

func (f *paramFlag) Type() string {
	if f.params[0].IsSwitch() {
		return "bool"
	}
	return f.params[0].Placeholder
}

// Set only checks the text. Flags take effect in the order of their
// definitions, so --transform-x overrides --transform wherever it stands.
func (f *paramFlag) Set(text string) error {
	if f.given && f.params[0].IsList() {
		text = f.text + "," + text
	}
	f.text, f.given = text, true
	trial := param.Defaults()
	return f.apply(&trial)
}

// apply sets each of the parameters that accepts the text.
func (f *paramFlag) apply(s *param.Settings) (err error) {
	accepted := false
	for _, p := range f.params {
		refusal := p.Set(s, f.text)
		accepted, err = accepted || refusal == nil, cmp.Or(err, refusal)
	}
	if accepted {
		return nil
	}
	return err
}

// paramFlags are a command's flags for parameters.
type paramFlags []*paramFlag

func addParamFlags(command *cobra.Command, params []*param.Param) paramFlags {
	var flags paramFlags
	for _, p := range params {
		if i := slices.IndexFunc(flags, func(f *paramFlag) bool { return f.params[0].Name == p.Name }); i >= 0 {
			flags[i].params = append(flags[i].params, p)
			continue
		}
		value := &paramFlag{params: []*param.Param{p}, text: p.Default()}
		flags = append(flags, value)
		flag := command.Flags().VarPF(value, p.Name, "", p.Help)
		flag.Annotations = map[string][]string{groupAnnotation: {string(p.Group)}, rangeAnnotation: {p.Range}, choicesAnnotation: p.Choices}
		if p.IsSwitch() {
			flag.NoOptDefVal = "true"
		} else if !p.IsPath() {
			complete(command, p.Name, p.Choices...)
		}
	}
	order := param.InOrderOfEffect(params)
	slices.SortStableFunc(flags, func(a, b *paramFlag) int { return slices.Index(order, a.params[0]) - slices.Index(order, b.params[0]) })
	return flags
}

// complete offers the choices, and no file names, as a flag's values.
func complete(command *cobra.Command, flag string, choices ...string) {
	// It fails only for a flag that is absent or has completions already.
	_ = command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// settings returns the defaults as changed by the flags, with the views that the arguments name.
func (flags paramFlags) settings(views []string) (param.Settings, error) {
	return flags.over(param.Defaults(), views)
}

// over is settings that starts from other values than the defaults.
func (flags paramFlags) over(s param.Settings, views []string) (param.Settings, error) {
	for _, f := range flags {
		if f.given {
			if err := f.apply(&s); err != nil {
				return s, usageError{err}
			}
		}
	}
	if slices.Contains(views, "") {
		return s, usagef("a file name is empty")
	}
	if len(views) > 0 {
		s.Input.X = views[0]
	}
	if len(views) > 1 {
		s.Input.Y = views[1]
	}
	if kinds := slices.DeleteFunc([]string{s.Input.X, s.Input.Network, s.Input.Table}, func(path string) bool { return path == "" }); len(kinds) > 1 {
		return s, usagef("give two views, --network or --table, but only one of the three")
	}
	return s, nil
}

// inGroup puts flags under a heading in help.
func inGroup(flags *pflag.FlagSet, group string, names ...string) {
	for _, name := range names {
		flags.Lookup(name).Annotations = map[string][]string{groupAnnotation: {group}}
	}
}
