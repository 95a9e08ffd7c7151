package bimodules

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"biview/internal/method/bimodules"
	"biview/tui/internal/ui"
)

// filter keeps the rows that meet all its conditions. Its zero value keeps every row.
type filter struct {
	text       string
	conditions []func(row int) bool
}

var (
	comparison = regexp.MustCompile(`^([a-z]+)(<=|>=|<|>|=)(.*)$`)
	spacedSign = regexp.MustCompile(`\s*(<=|>=|<|>|=)\s*`)
)

var filterExamples = []ui.Suggestion{
	{Text: "size>=10", Detail: "at least 10 members in all"},
	{Text: "r>0.5", Detail: "stronger than 0.5"},
	{Text: "x>1 y>1", Detail: "several on each side; also stability, logp, seeds, threshold, edges, multiplicity"},
	{Text: "robust", Detail: "neither fragile nor an unstable part"},
	{Text: "fragile", Detail: "resting on three samples, or an unstable part"},
	{Text: "parts", Detail: "parts in place of the bimodules that have them"},
	{Text: "changed", Detail: "affected by the last change; also new, grew, shrank, merged, split"},
	{Text: "marked", Detail: "any other word is sought in members, their annotations and the top set"},
}

func (l *list) parseFilter(text string) (filter, error) {
	f := filter{text: spacedSign.ReplaceAllString(text, "$1")}
	for word := range strings.FieldsSeq(strings.ToLower(f.text)) {
		condition, err := l.parseCondition(word)
		if err != nil {
			return filter{}, err
		}
		f.conditions = append(f.conditions, condition)
	}
	return f, nil
}

func (l *list) parseCondition(word string) (func(row int) bool, error) {
	if parts := comparison.FindStringSubmatch(word); parts != nil {
		passes, err := parseComparison(parts[1], parts[2], parts[3])
		return func(row int) bool { return passes(l.rows[row]) }, err
	}
	switch kind := slices.Index(changeNames, word); {
	case word == "fragile", word == "robust":
		return func(row int) bool { return (l.rows[row].Fragile || l.rows[row].Unstable()) == (word == "fragile") }, nil
	case word == "parts":
		return func(row int) bool { return len(l.rows[row].Parts) == 0 }, nil
	case word == "marked":
		return func(row int) bool { return l.gutter(row).Text != "" }, nil
	case word == "changed":
		return func(row int) bool { return l.changeOf(row) != unchanged }, nil
	case kind >= 0:
		return func(row int) bool { return l.changeOf(row) == changeKind(kind) }, nil
	}
	return func(row int) bool { return l.mentions(l.rows[row], word) }, nil
}

func parseComparison(name, sign, number string) (func(*bimodules.Bimodule) bool, error) {
	of := func(b *bimodules.Bimodule) float64 { return float64(len(b.X) + len(b.Y)) }
	if name == "strength" {
		name = "r"
	}
	if i := slices.Index(measureNames(), name); i >= 0 {
		of = measures[i].Shown
	} else if name != "size" {
		return nil, fmt.Errorf("a filter compares size, %s; not %q", strings.Join(measureNames(), ", "), name)
	}
	limit, err := strconv.ParseFloat(number, 64)
	if err != nil {
		return nil, fmt.Errorf("%s%s needs a number after it", name, sign)
	}
	below, equal, above := strings.Contains(sign, "<"), strings.Contains(sign, "="), strings.Contains(sign, ">")
	return func(b *bimodules.Bimodule) bool {
		value := of(b)
		return below && value < limit || equal && value == limit || above && value > limit
	}, nil
}

func (l *list) setFilter(f filter) {
	l.filter = f
	l.Filter(func(row int) bool {
		if b := l.rows[row]; b.IsPart() && l.folded(b) {
			return false
		}
		return !slices.ContainsFunc(f.conditions, func(meets func(int) bool) bool { return !meets(row) })
	})
}

// refilter follows a change of marks. Without a filter it spares sorting a long list again.
func (l *list) refilter() {
	if l.filter.text != "" {
		l.setFilter(l.filter)
	}
}

func (l *list) applyFilter(text string) error {
	f, err := l.parseFilter(text)
	if err != nil {
		return err
	}
	l.setFilter(f)
	l.anchor = l.current()
	return nil
}

func (l *list) askFilter() {
	suggest := func(string) []ui.Suggestion { return filterExamples }
	l.host.Ask(ui.Question{Label: "filter: ", Text: l.filter.text, Suggest: suggest, Answer: l.applyFilter})
}

func (l *list) filterCommand() ui.Command {
	command := ui.Command{Name: "filter", Argument: "CONDITIONS", Help: "filter the list, as in size>=10 r>0.4 robust; alone, lift the filter", Do: l.applyFilter}
	for _, example := range filterExamples {
		command.Choices = append(command.Choices, example.Text)
	}
	return command
}
