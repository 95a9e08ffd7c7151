package traits

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"biview/internal/base/lazyregexp"
)

// fewGroups is how many values a column may have and be groups whatever its name, as a treatment_id may.
const fewGroups = 8

const individuals = `(subject|patient|participant|donor|individual|person|volunteer|host|animal|mouse|rat|infant|child|twin|subj|indiv|pid|iid)`

var (
	wordBreak = lazyregexp.New(`([a-z])([A-Z])`)
	nonWord   = lazyregexp.New(`[^a-z0-9]+`)
	// subjectName matches Subject, patient_id, Animal.Number and host_subject_id, but not patient_age.
	subjectName = lazyregexp.New(`^(host |study )?` + individuals + `( ?(id|identifier|number|num|no|nr|name|code|barcode))?$`)
	idName      = lazyregexp.New(`(^| )(id|ids|uid|uuid|identifier|barcode|accession|fid)$|^(sample|specimen|library|run|row)( ?(id|number|num|no|nr|name|code))?$`)
	labelName   = lazyregexp.New(`(^| )(batch|plate|site|center|centre|cluster|cage|lane|cohort)( (number|no|code))?$`)
)

// spaced writes a column's name in lower case, with single spaces between its words.
func spaced(name string) string {
	return strings.TrimSpace(nonWord().ReplaceAllString(strings.ToLower(wordBreak().ReplaceAllString(name, "$1 $2")), " "))
}

func namesSubjects(name string) bool { return subjectName().MatchString(spaced(name)) }

func namesIDs(name string) bool { return namesSubjects(name) || idName().MatchString(spaced(name)) }

// namesLabels reports whether numbers under this name stand for groups, as those of batches do.
func namesLabels(name string) bool { return namesIDs(name) || labelName().MatchString(spaced(name)) }

// isID knows a column of ids by its name, by labels that never repeat, or by numbers that count the rows.
func isID(name string, counts map[string]int, observed int, numeric bool) bool {

	switch {
	case namesIDs(name) && len(counts) > fewGroups:
		return true
	case len(counts) < observed:
		return false
	case !numeric:
		return !slices.ContainsFunc(slices.Collect(maps.Keys(counts)), isDecimal)
	}
	least, most := math.MaxInt, math.MinInt
	for text := range counts {
		value, err := strconv.ParseInt(text, 10, 32)
		if err != nil {
			return false
		}
		least, most = min(least, int(value)), max(most, int(value))
	}
	return most-least < observed*5/4
}

func isDecimal(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil
}
