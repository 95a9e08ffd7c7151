// Package heading tells what the name of a table's row or column says it holds.
//
// A name is cut into words, so that "row m/z", "Row.M.Z" and "rowMz" are one.
// It counts only if every word is known: "Total cholesterol" and "RT_2" say nothing.
package heading

import (
	"slices"
	"strings"
	"unicode"
)

// Kind is how surely a name belongs to a column that describes features.
type Kind int

// The kinds, from the least sure.
const (
	// Unknown is any other name.
	Unknown Kind = iota
	// Ordinary is a word such as "Mass" or "SD", which may also name a sample or a feature.
	Ordinary
	// Property is a phrase such as "retention time", which may name a feature but never a sample.
	Property
	// Identifier heads ids, which are never measurements.
	Identifier
	// FeatureProperty is a phrase such as "Entrez id", which only a table with a row for each feature has.
	FeatureProperty
)

// longestName bounds the names that are looked at.
const longestName = 60

// Words cuts a name into lower-case words, at punctuation and before a capital that follows a small letter.
func Words(name string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		if previous = r; unicode.IsLetter(r) || unicode.IsDigit(r) {
			spaced.WriteRune(unicode.ToLower(r))
		} else {
			spaced.WriteByte(' ')
		}
	}
	words := strings.Fields(spaced.String())
	for i := 0; i+1 < len(words); i++ {
		if len(words[i]) == 1 && slices.Contains(splitWords, words[i]+words[i+1]) {
			words = slices.Replace(words, i, i+2, words[i]+words[i+1])
		}
	}
	return words
}

// IsNumbered reports whether a name has a digit, as those of most samples and features have and those of
// other columns do not. It is the quick test that spares a large table all the others.
func IsNumbered(name string) bool {
	for i := len(name) - 1; i >= 0; i-- {
		if name[i]-'0' <= 9 && !inTerm(name, i) {
			return true
		}
	}
	return false
}

// inTerm reports whether the digit at i is that of log2, log10, MS1, MS2 or a square.
func inTerm(name string, i int) bool {
	if name[i] > '2' || i == 0 || name[i-1]-'2' <= 7 {
		return false
	}
	for _, term := range [...]string{"log2", "log10", "log1", "^2"} {
		if i+1 >= len(term) && strings.EqualFold(name[i+1-len(term):i+1], term) {
			return true
		}
	}
	return i >= 2 && i+2 < len(name) && name[i-2:i] == "MS" && name[i+1] == ' '
}

// plainWords returns the words of a name that could be a known one, or nil.
func plainWords(name string) []string {
	if len(name) > longestName || IsNumbered(name) || isUnknownWord(name) {
		return nil
	}
	return Words(name)
}

// isUnknownWord spots, with no allocation, a name such as a gene's symbol: one word that no list has.
func isUnknownWord(name string) bool {
	var lower [longestName]byte
	for i := range len(name) {
		lower[i] = name[i] | 0x20
		if lower[i]-'a' >= 26 || i > 0 && name[i] < 'a' && name[i-1] >= 'a' {
			return false
		}
	}
	word := lower[:len(name)]
	_, listed := vocabulary[string(word)]
	return !listed && !labelWords[string(word)] && !traitWords[string(word)]
}

// Of returns the kind of a name.
func Of(name string) Kind {
	words := plainWords(name)
	if len(words) == 0 {
		return Unknown
	}
	kind, known := Unknown, true
	for _, word := range words {
		own, listed := vocabulary[word]
		kind, known = max(kind, own), known && listed
	}
	last := words[len(words)-1]
	switch {
	case known && kind == FeatureProperty, len(words) > 1 && identifiesFeatures[words[0]] && (last == "id" || last == "ids"):
		return FeatureProperty
	case len(words) > 1 && (last == "id" || last == "ids"), name == "id":
		return Identifier
	case !known:
		return Unknown
	case len(words) > 1 && kind == Ordinary && !mayNameSample(words):
		return Property
	}
	return kind
}

// mayNameSample reports whether words are a group's and a condition's, as "WT start" and "KO RT" are and "WT mean" is not.
func mayNameSample(words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return groupWords[word] }) &&
		!slices.ContainsFunc(words, func(word string) bool { return statistics[word] != NoStatistic })
}

// Statistic is a summary of a table's other rows or columns.
type Statistic string

// The statistics that are recognised.
const (
	NoStatistic Statistic = ""
	Sum         Statistic = "sum"
	Mean        Statistic = "mean"
	Median      Statistic = "median"
	SD          Statistic = "standard deviation"
	SE          Statistic = "standard error"
	Variance    Statistic = "variance"
	Least       Statistic = "least"
	Greatest    Statistic = "greatest"
)

// StatisticOf returns the statistic that a name such as "Total reads" or "row mean" announces.
func StatisticOf(name string) Statistic {
	found := NoStatistic
	for _, word := range plainWords(name) {
		if _, listed := vocabulary[word]; !listed {
			return NoStatistic
		} else if found == NoStatistic {
			found = statistics[word]
		}
	}
	return found
}

// MentionsSummary reports whether a name has a word for a sum or a mean, as "Mean day 7" has.
func MentionsSummary(name string) bool {
	return slices.ContainsFunc(Words(name), func(word string) bool { return summaryWords[strings.TrimRight(word, "0123456789")] })
}

// IsLabel reports whether a name is one for the samples' classes or their place in a study's design.
func IsLabel(name string) bool {
	// A key to the classes may follow, as in "Group (1=case)". NetworkAnalyst writes "#CLASS:diet".
	if label, key, _ := strings.Cut(name, "("); strings.Contains(key, "=") {
		name = label
	}
	return strings.HasPrefix(name, "#CLASS:") || isOneOf(name, labelWords)
}

// IsTrait reports whether a name is one for a fact about the samples, which a view may also hold as a feature.
func IsTrait(name string) bool { return isOneOf(name, traitWords) }

// IsControl reports whether a name may be that of a blank, a pool or a standard, which are samples of a kind.
func IsControl(name string) bool {
	return slices.ContainsFunc(Words(name), func(word string) bool { return controlWords[strings.TrimRight(word, "0123456789")] })
}

func isOneOf(name string, set map[string]bool) bool {
	words := slices.DeleteFunc(plainWords(name), func(word string) bool { return besideLabels[word] })
	return len(words) > 0 && !slices.ContainsFunc(words, func(word string) bool { return !set[word] })
}
