// Package param holds the settings of an analysis and the one definition of each
// parameter. Flags, the explorer's commands and step keys, the command line that
// reproduces a result, and the reference page all come from these definitions.
package param

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// Group is a set of parameters that commands take together, and its heading in help.
type Group string

// Param is one named parameter of [Settings]. Names are unique within a command,
// but groups that no command shares may each have their own "k".
type Param struct {
	Name  string
	Group Group
	// Help is a phrase with no full stop, and no word of the range or default.
	Help string
	// Placeholder stands for the value in help. A switch has none.
	Placeholder string
	// Range says in words what values are allowed, and Choices lists them if they are few.
	Range   string
	Choices []string

	// method is empty for a parameter that all methods share.
	method     string
	whenAbsent *string
	list       bool
	implies    bool
	get        func(Settings) string
	set        func(*Settings, string) error
	step       func(*Settings, int)
}

// registry holds every parameter: those of each method, by its name, and then the common ones.
var registry []*Param

// define declares a parameter that all methods share, in the given field of the settings.
func define[T comparable](group Group, name, help string, field func(*Settings) *T, initial T, k Kind[T]) *Param {
	*field(&defaults) = initial
	p := newParam(group, name, help, k, func(s Settings) T { return *field(&s) }, func(s *Settings, value T) { *field(s) = value })
	registry = append(registry, p)
	return p
}

func newParam[T comparable](group Group, name, help string, k Kind[T], get func(Settings) T, put func(*Settings, T)) *Param {
	p := &Param{
		Name: name, Group: group, Help: help, Placeholder: k.placeholder, Range: k.allowed, Choices: k.choices,
		list: reflect.TypeFor[T]() == reflect.TypeFor[List](),
		get:  func(s Settings) string { return k.format(get(s)) },
		set: func(s *Settings, text string) error {
			value, ok := k.parse(text)
			if !ok {
				return fmt.Errorf("%s must be %s, not %q", name, k.allowed, text)
			}
			put(s, value)
			return nil
		},
	}
	if k.step != nil {
		p.step = func(s *Settings, direction int) { put(s, k.step(get(*s), direction)) }
	}
	return p
}

// WhenAbsent gives the value that stored settings mean when they lack the parameter, if that is
// not its default. The field must then be stored whatever it holds, so no omitempty.
func (p *Param) WhenAbsent(text string) *Param {
	p.whenAbsent = &text
	return p
}

// Implies makes a value of this parameter bring with it a value of another, which can
// then be changed again. Leaving that value gives the other its default back.
func (p *Param) Implies(value string, other *Param, implied string) *Param {
	follow := func(before Settings, s *Settings) {
		// Both values are the definitions' own, so neither is refused.
		if was, is := p.Get(before) == value, p.Get(*s) == value; is && !was {
			_ = other.Set(s, implied)
		} else if was && !is {
			_ = other.Set(s, other.Default())
		}
	}
	set, step := p.set, p.step
	p.implies = true
	p.set = func(s *Settings, text string) error {
		defer follow(*s, s)
		return set(s, text)
	}
	p.step = func(s *Settings, direction int) {
		defer follow(*s, s)
		step(s, direction)
	}
	return p
}

// InOrderOfEffect puts first the parameters that imply others, so that those can overrule them.
func InOrderOfEffect(params []*Param) []*Param {
	implying := slices.DeleteFunc(slices.Clone(params), func(p *Param) bool { return !p.implies })
	return append(implying, slices.DeleteFunc(slices.Clone(params), func(p *Param) bool { return p.implies })...)
}

// ListsFeaturesOf makes the parameter the path of a list of features of X (0) or Y (1), which is read with the inputs.
func (p *Param) ListsFeaturesOf(side int) *Param {
	FeatureLists[side] = p
	return p
}

// FeatureLists are the parameters that name a list of each side's features, or nil.
var FeatureLists [2]*Param

// Get returns the parameter's value as Set reads it.
func (p *Param) Get(s Settings) string { return p.get(s) }

// Set changes the parameter, or leaves it and says what values are allowed.
func (p *Param) Set(s *Settings, text string) error { return p.set(s, text) }

// Step moves the parameter to its next value down (-1) or up (+1), and reports whether there was one.
func (p *Param) Step(s *Settings, direction int) bool {
	before := *s
	if p.step != nil {
		p.step(s, direction)
	}
	return *s != before
}

// Default is the parameter's value in [Defaults].
func (p *Param) Default() string { return p.Get(Defaults()) }

// IsSwitch reports whether the flag is given with no value.
func (p *Param) IsSwitch() bool { return p.Placeholder == "" }

// IsList reports whether the value is a [List], to which a repeated flag adds.
func (p *Param) IsList() bool { return p.list }

// IsPath reports whether the value names a file.
func (p *Param) IsPath() bool { return strings.HasPrefix(p.Placeholder, "FILE") }

// All returns every parameter, the ones that a user needs first at the front.
func All() []*Param {
	first := []Group{NetworkInput, TableInput, Significance, NullDistribution}
	return append(In(first...), slices.DeleteFunc(slices.Clone(registry), func(p *Param) bool { return slices.Contains(first, p.Group) })...)
}

// In returns the parameters of the given groups, in their order.
func In(groups ...Group) []*Param {
	var found []*Param
	for _, group := range groups {
		for _, p := range registry {
			if p.Group == group {
				found = append(found, p)
			}
		}
	}
	return found
}

// Find returns the parameter with the given name, or nil. Where several have
// the name, it is the one in the earliest of the preferred groups.
func Find(name string, preferred ...Group) *Param {
	for _, p := range append(In(preferred...), registry...) {
		if p.Name == name {
			return p
		}
	}
	return nil
}
