package param

import (
	"encoding/json"
	"slices"
)

// Section is a method's own part of the [Settings]: a struct S of plain values, declared in the method's package.
type Section[S comparable] struct {
	method, key string
	index       int
	initial     S
}

const mostSections = 8

// sectionValue holds an S. It is nil while that has its defaults, so that equal settings compare equal.
type sectionValue interface{ isSection() }

type edited[S comparable] struct{ value S }

func (edited[S]) isSection() {}

// storedSection is a [Section] of any type.
type storedSection interface {
	encode(Settings, map[string]json.RawMessage) error
	decode(*Settings, map[string]json.RawMessage) error
}

var sections []storedSection

// NewSection declares a part of a method's settings, which is stored under the given key.
func NewSection[S comparable](method, key string) *Section[S] {
	section := &Section[S]{method: method, key: key, index: len(sections)}
	sections = append(sections, section)
	return section
}

// Define declares a parameter that lives in the given field of a section.
func Define[S, T comparable](section *Section[S], group Group, name, help string, field func(*S) *T, initial T, k Kind[T]) *Param {
	*field(&section.initial) = initial
	p := newParam(group, name, help, k,
		func(s Settings) T { return *field(new(section.Of(s))) },
		func(s *Settings, value T) { section.Edit(s, func(part *S) { *field(part) = value }) })
	p.method = section.method
	// The order of help must not depend on the order in which packages are initialised.
	registry = slices.Insert(registry, slices.IndexFunc(registry, func(q *Param) bool { return q.method == "" || q.method > p.method }), p)
	return p
}

// Of returns the section's values in some settings.
func (section *Section[S]) Of(s Settings) S {
	if part, ok := s.sections[section.index].(edited[S]); ok {
		return part.value
	}
	return section.initial
}

// Edit changes the section's values in some settings.
func (section *Section[S]) Edit(s *Settings, change func(*S)) {
	part := section.Of(*s)
	change(&part)
	if s.sections[section.index] = nil; part != section.initial {
		s.sections[section.index] = edited[S]{part}
	}
}

func (section *Section[S]) encode(s Settings, fields map[string]json.RawMessage) (err error) {
	fields[section.key], err = json.Marshal(section.Of(s))
	return err
}

func (section *Section[S]) decode(s *Settings, fields map[string]json.RawMessage) (err error) {
	if text := fields[section.key]; text != nil {
		section.Edit(s, func(part *S) { err = json.Unmarshal(text, part) })
	}
	return err
}
