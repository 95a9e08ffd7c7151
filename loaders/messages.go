package loaders

import (
	"fmt"

	"biview/internal/base/lazyregexp"
	"biview/internal/base/naming"
)

func (in *input) errorf(format string, args ...any) error {
	return in.errorAt("", fmt.Errorf(format, args...))
}

func (in *input) errorAt(place string, cause error) error {
	return fmt.Errorf("%s%s: %w%s", in.name, place, cause, in.flagAdvice(cause.Error()))
}

var perFileFlag = lazyregexp.New(`--(sheet|separator|decimal|encoding|header|id-columns|text-columns)\b`)

// flagAdvice completes a message that names a flag which by default is for other files.
func (in *input) flagAdvice(message string) string {
	if in.options.FlagPrefix == "" || !perFileFlag().MatchString(message) {
		return ""
	}
	return " (for this file, put " + in.options.FlagPrefix + " before the flag's value)"
}

func (in *input) lineErrorf(line int, format string, args ...any) error {
	return in.errorAt(fmt.Sprintf(", line %d", line), fmt.Errorf(format, args...))
}

// cellErrorf names a column, counted from 0, by its number and by its name if it has one.
func (in *input) cellErrorf(line, column int, name, format string, args ...any) error {
	if name != "" {
		name = " (" + naming.Quote(name) + ")"
	}
	return in.errorAt(fmt.Sprintf(", line %d, column %d%s", line, column+1, name), fmt.Errorf(format, args...))
}

func (in *input) notef(format string, args ...any) {
	notice := fmt.Sprintf(format, args...)
	in.notices = append(in.notices, in.name+": "+notice+in.flagAdvice(notice))
}

// tally counts the lines on which something happened, for one notice about them all.
type tally struct{ count, firstLine int }

func (t *tally) add(line int) {
	if t.count++; t.count == 1 {
		t.firstLine = line
	}
}

// note tells what was done, if anything: action has a %s for the count and the noun.
func (t tally) note(in *input, action, noun string) {
	if t.count > 0 {
		in.notef("%s (first on line %d)", fmt.Sprintf(action, naming.Counted(t.count, noun)), t.firstLine)
	}
}
