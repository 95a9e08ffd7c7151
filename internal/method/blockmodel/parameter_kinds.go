package blockmodel

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"biview/engine/blockmodel"
	"biview/internal/study/param"
)

// Groups is a number of groups for each way of a table, as in "4x6" or
// "autox4x2". Any way past the last number is chosen automatically.
type Groups string

// NewGroups writes numbers of groups, of which zeros are automatic.
func NewGroups(counts ...int) Groups {
	if !slices.ContainsFunc(counts, func(k int) bool { return k > 0 }) {
		return Auto
	}
	parts := make([]string, len(counts))
	for w, k := range counts {
		if parts[w] = strconv.Itoa(k); k == 0 {
			parts[w] = Auto
		}
	}
	return Groups(strings.Join(parts, "x"))
}

// Counts returns the numbers, with zero for an automatic one, padded to at least so many ways.
func (g Groups) Counts(ways int) []int {
	var counts []int
	for part := range strings.SplitSeq(string(g), "x") {
		k, _ := strconv.Atoi(part)
		counts = append(counts, k)
	}
	return append(counts, make([]int, max(0, ways-len(counts)))...)
}

func groupsOfWays() param.Kind[Groups] {
	allowed := fmt.Sprintf("auto, or numbers of groups from 1 to %d such as 4x6, 4x6x2 or autox4", blockmodel.MaxGroups)
	return param.Parsed("KXxKY", allowed, []string{Auto}, func(text string) (Groups, bool) {
		var counts []int
		for _, part := range param.Factors(text) {
			count, err := strconv.Atoi(part)
			if part != Auto && (err != nil || count < 1 || count > blockmodel.MaxGroups) {
				return "", false
			}
			counts = append(counts, count)
		}
		if len(counts) == 1 {
			counts = append(counts, counts[0])
		}
		return NewGroups(counts...), true
	})
}

func thresholds() param.Kind[string] {
	rules := []string{NoThreshold, MedianThreshold, MeanThreshold, QuartileThreshold}
	return param.Parsed("RULE", "none, median, mean, quartiles, or a number above 0 and below 1", rules, func(text string) (string, bool) {
		tau, err := strconv.ParseFloat(text, 64)
		return text, err == nil && tau > 0 && tau < 1 || slices.Contains(rules, text)
	})
}

// Names is one line of CSV, so that unlike in a [param.List] a name may hold a comma.
type Names string

// NewNames joins names, quoting those that need it.
func NewNames(names []string) Names {
	var line strings.Builder
	// A strings.Builder cannot fail.
	_ = csv.NewWriter(&line).WriteAll([][]string{names})
	return Names(strings.TrimSuffix(line.String(), "\n"))
}

// Items returns the trimmed names that are not empty.
func (n Names) Items() []string {
	reader := csv.NewReader(strings.NewReader(string(n)))
	reader.LazyQuotes, reader.TrimLeadingSpace, reader.FieldsPerRecord = true, true, -1
	// With lazy quotes and no fixed number of fields, any text is valid.
	lines, _ := reader.ReadAll()
	var names []string
	for _, name := range slices.Concat(lines...) {
		if name = strings.TrimSpace(name); name != "" {
			names = append(names, name)
		}
	}
	return names
}
