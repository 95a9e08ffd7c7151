package param

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Kind says how values of one type are read, written and stepped.
type Kind[T comparable] struct {
	placeholder string
	// allowed completes the sentence "name must be …".
	allowed string
	choices []string
	parse   func(string) (T, bool)
	format  func(T) string
	// step may be nil.
	step func(value T, direction int) T
}

// Along makes the step keys visit the given ascending values.
func Along[T int | float64](k Kind[T], ladder ...T) Kind[T] {
	k.step = func(value T, direction int) T {
		i, found := slices.BinarySearch(ladder, value)
		if direction < 0 {
			i--
		} else if found {
			i++
		}
		if i < 0 || i >= len(ladder) {
			return value
		}
		return ladder[i]
	}
	return k
}

// Only narrows a kind to the values that pass a test.
func Only[T comparable](k Kind[T], allowed string, ok func(T) bool) Kind[T] {
	parse := k.parse
	k.allowed = allowed
	k.parse = func(text string) (T, bool) {
		value, parsed := parse(text)
		return value, parsed && ok(value)
	}
	return k
}

// Parsed is text that a function checks and tidies. Its choices are only examples.
func Parsed[T ~string](placeholder, allowed string, choices []string, parse func(string) (T, bool)) Kind[T] {
	k := AnyText[T](placeholder)
	k.allowed, k.choices, k.parse = allowed, choices, parse
	return k
}

// Number is a real number from 0 to most.
func Number(placeholder string, most float64) Kind[float64] {
	return Kind[float64]{
		placeholder: placeholder,
		allowed:     fmt.Sprintf("a number from 0 to %g", most),
		parse: func(text string) (float64, bool) {
			value, err := strconv.ParseFloat(text, 64)
			return value, err == nil && value >= 0 && value <= most
		},
		format: func(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) },
	}
}

// Level is an error rate.
func Level(placeholder string) Kind[float64] {
	return Only(Number(placeholder, 1), "a number above 0 and below 1", func(v float64) bool { return v > 0 && v < 1 })
}

// Whole is an integer in a closed range.
func Whole(placeholder string, least, most int) Kind[int] {
	return Kind[int]{
		placeholder: placeholder,
		allowed:     fmt.Sprintf("a whole number from %d to %d", least, most),
		parse: func(text string) (int, bool) {
			value, err := strconv.Atoi(text)
			return value, err == nil && value >= least && value <= most
		},
		format: strconv.Itoa,
		step:   func(value, direction int) int { return min(max(value+direction, least), most) },
	}
}

// Toggle is a switch.
func Toggle() Kind[bool] {
	return Kind[bool]{
		allowed: "true or false",
		choices: []string{"true", "false"},
		parse: func(text string) (bool, bool) {
			value, err := strconv.ParseBool(text)
			return value || text == "on", err == nil || text == "on" || text == "off"
		},
		format: strconv.FormatBool,
		step:   func(_ bool, direction int) bool { return direction > 0 },
	}
}

// AnyText is free text. A placeholder that starts with FILE makes it a path.
func AnyText[T ~string](placeholder string) Kind[T] {
	return Kind[T]{
		placeholder: placeholder,
		parse:       func(text string) (T, bool) { return T(text), true },
		format:      func(value T) string { return string(value) },
	}
}

// OneOf is a choice among names.
func OneOf[T ~string](placeholder string, names ...T) Kind[T] {
	k := AnyText[T](placeholder)
	for _, name := range names {
		k.choices = append(k.choices, string(name))
	}
	k.step = func(value T, direction int) T {
		return names[min(max(slices.Index(names, value)+direction, 0), len(names)-1)]
	}
	last := len(names) - 1
	return Only(k, strings.Join(k.choices[:last], ", ")+" or "+k.choices[last], func(v T) bool { return slices.Contains(names, v) })
}

// PerView is a value for X and one for Y.
type PerView[T comparable] struct {
	X T `json:"x"`
	Y T `json:"y"`
}

// perView is one value for both views, or two with a comma between.
func perView[T comparable](k Kind[T]) Kind[PerView[T]] {
	return Kind[PerView[T]]{
		placeholder: k.placeholder + "[," + k.placeholder + "]",
		allowed:     k.allowed,
		choices:     k.choices,
		parse: func(text string) (PerView[T], bool) {
			first, second, two := strings.Cut(text, ",")
			if !two {
				second = first
			}
			x, okX := k.parse(first)
			y, okY := k.parse(second)
			return PerView[T]{x, y}, okX && okY
		},
		format: func(v PerView[T]) string {
			if v.X == v.Y {
				return k.format(v.X)
			}
			return k.format(v.X) + "," + k.format(v.Y)
		},
	}
}

// List is items with commas between. Unlike a slice, it keeps [Settings] comparable.
type List string

// Items returns the trimmed items that are not empty.
func (l List) Items() []string {
	var items []string
	for item := range strings.SplitSeq(string(l), ",") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// Numbers returns the items as ascending distinct numbers, or nil if one is not a number.
func (l List) Numbers() []float64 {
	var numbers []float64
	for _, item := range l.Items() {
		value, err := strconv.ParseFloat(item, 64)
		if err != nil {
			return nil
		}
		numbers = append(numbers, value)
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}
