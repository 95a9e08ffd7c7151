package engine

import (
	"slices"
	"strings"

	"biview/internal/base/heading"
	"biview/internal/base/lazyregexp"
)

// counterName matches the counters of HTSeq, STAR, featureCounts, HUMAnN, samtools and their like, in lower case with
// underscores between the words. R's make.names may have put an X before it.
var counterName = lazyregexp.New(`^(x_)?(n_|num_|reads_)?(no_?feature|too_low_a_?qual|not_aligned|alignment_not_unique|multi_?mapp(ing|ed)|` +
	`un(mapped|aligned|integrated|grouped|assigned)|not_(mapped|assigned))(_reads|_counts?)?$|^(x|n)_ambiguous$|` +
	`^unassigned_(ambiguity|chimera|duplicate|fragment_length|mapping_quality|multi_mapping|no_features|non_split|nonjunction|` +
	`overlapping_length|read_type|secondary|singleton|unmapped)$`)

func isCounter(name string) bool {
	if name == "" || !strings.ContainsAny(name[:1], "_*aAmMnNrRtTuUxX") {
		return false
	}
	// HUMAnN's counters have strata too.
	name, _, _ = strings.Cut(name, "|")
	if heading.IsNumbered(name) {
		return false
	}
	return name == "*" || strings.HasPrefix(name, "__") && name[len(name)-1] != '_' && !strings.Contains(name, ";") ||
		len(name) >= len("unmapped") && counterName().MatchString(strings.Join(heading.Words(name), "_"))
}

// setAsideCounters removes the counts of reads that belong to no feature.
func (v *workingView) setAsideCounters() {
	for _, axis := range UnknownAxis.candidates() {
		l := v.table.lines(axis)
		found := l.where(isCounter)
		// These are ordinary words, unless they stand beside other counters or above MetaPhlAn's clades.
		beside := len(found) > 0 || len(l.names) > 1 && isClade(l.names[1]) && !strings.ContainsAny(l.names[1], "|;") && strings.ContainsAny(l.names[1][:1], "kd")
		if beside {
			found = l.where(func(name string) bool {
				return name == "ambiguous" || name == "UNKNOWN" || name == "UNCLASSIFIED" || isCounter(name)
			})
		}
		v.setAside(axis, found, aside{reason: "counting unassigned reads"})
	}
}

// decoyName matches the marks of MaxQuant, FragPipe, DIA-NN, OpenMS and MS-GF+ before a protein's accession.
var decoyName = lazyregexp.New(`^(REV|CON)__|^(?i:decoy|contam|contaminant)[_:]|^(?i:rev|reverse|con|cont|crap|xxx)[_-]((sp|tr)\||[A-Z]\d[A-Z\d]{3}\d)`)

// decoyPrefixes are the marks of PEAKS and of the universal library of contaminants.
var decoyPrefixes = []string{"#DECOY#", "#CONTAM#", "sp|Cont_"}

// decoySuffixes are the marks that some databases put after the name.
var decoySuffixes = []string{"_CONTAM", "_CONTAMINANT", "_DECOY", "_contam", "_contaminant", "_decoy"}

// decoyFields are the columns in which a protein is marked as one to leave out.
var decoyFields = []string{"reverse", "decoy", "is decoy", "contaminant", "is contaminant", "potential contaminant", "only identified by site"}

func (v *workingView) setAsideDecoys() {
	axis := v.axis.across()
	var marks [][]string
	if about := v.table.annotations(axis); about != nil {
		for _, field := range about.Fields {
			if slices.Contains(decoyFields, strings.Join(heading.Words(field.Name), " ")) {
				marks = append(marks, field.Values)
			}
		}
	}
	var found []int
	for i, name := range v.featureNames() {
		named := len(name) > 4 && strings.ContainsAny(name[:1], "RrCcDdXx") && strings.ContainsAny(name[3:min(len(name), 12)], "_-") && decoyName().MatchString(name)
		named = named || slices.ContainsFunc(decoySuffixes, func(suffix string) bool { return strings.HasSuffix(name, suffix) }) ||
			slices.ContainsFunc(decoyPrefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
		if named || slices.ContainsFunc(marks, func(values []string) bool { return values[i] == "+" || strings.EqualFold(values[i], "true") }) {
			found = append(found, i)
		}
	}
	v.setAside(axis, found, aside{reason: "of decoys or contaminants"})
}
