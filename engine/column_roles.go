package engine

import (
	"slices"
	"strings"

	"biview/internal/base/lazyregexp"
)

// columnRole is what a sample column's name suggests that it holds. Values
// alone cannot tell sixteen treatments from sixteen subjects, or a dose from a time.
type columnRole int

const (
	unknownRole columnRole = iota
	timeRole
	ageRole
	phenotypeRole
	subjectRole
	batchRole
)

// roleWords are in order of precedence: "patient age" is an age, and "animal diet" a diet.
var roleWords = []struct {
	role  columnRole
	words string
}{
	{timeRole, "time timepoint timestamp t date datetime year yr month week wk day hour hr minute min second visit wave order"},
	{ageRole, "age"},
	{phenotypeRole, "treatment treat diet type subtype celltype condition status state stage grade dose sex gender genotype tissue disease " +
		"diagnosis class cluster phenotype arm response outcome drug score weight height bmi season"},
	{subjectRole, "subject subj patient participant individual indiv person donor volunteer infant child mother host animal mouse rat " +
		"id pid iid fid subjectid patientid family household twin pair litter cage plot"},
	{batchRole, "batch plate run lane flowcell chip site centre center"},
}

var nameWord = lazyregexp.New(`\p{Lu}+\p{Ll}*|\p{Ll}+`)

func roleOf(name string) columnRole {
	words := nameWord().FindAllString(name, -1)
	for _, entry := range roleWords {
		known := strings.Fields(entry.words)
		if slices.ContainsFunc(words, func(word string) bool {
			word = strings.ToLower(word)
			return slices.Contains(known, word) || slices.Contains(known, strings.TrimSuffix(word, "s"))
		}) {
			return entry.role
		}
	}
	return unknownRole
}
