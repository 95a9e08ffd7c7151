package naming

import (
	"slices"
	"strings"

	"biview/internal/base/lazyregexp"
)

var (
	// rankPrefix starts a rank as QIIME, GTDB, MetaPhlAn and SILVA write it: g__, sk__ or D_5__.
	rankPrefix = lazyregexp.New(`^(?:[A-Za-z]{1,2}|D_\d+)?__`)
	// domains start the lineages that have no prefixes.
	domains = []string{"bacteria", "archaea", "eukaryota", "eukarya", "fungi", "viruses", "root", "cellular organisms"}
	// placeholders fill a rank that has no name.
	placeholders = []string{"", "na", "other", "unknown", "unassigned", "unclassified", "unidentified", "uncultured",
		"uncultured bacterium", "uncultured organism", "metagenome", "gut metagenome", "incertae sedis", "sp."}
)

// LastRank reduces a lineage such as "k__Bacteria;f__Rikenellaceae;g__" to its
// last named rank. Any other name, even one with semicolons, comes back as it is.
func LastRank(name string) string {
	if ranks := namedRanks(name); len(ranks) > 0 {
		return ranks[len(ranks)-1]
	}
	return name
}

// LastRanks applies [LastRank] to names that are shown together. Lineages that
// would then be alike keep as many ranks as tell them apart. With no lineage
// among the names it returns the same slice.
func LastRanks(names []string) []string {
	ranks := map[int][]string{}
	for i, name := range names {
		if named := namedRanks(name); len(named) > 0 {
			ranks[i] = named
		}
	}
	if len(ranks) == 0 {
		return names
	}
	short := slices.Clone(names)
	for kept := 1; len(ranks) > 0; kept++ {
		for i, named := range ranks {
			if short[i] = strings.Join(named[max(0, len(named)-kept):], ";"); kept > len(named) {
				short[i] = names[i]
				delete(ranks, i)
			}
		}
		// A lineage that is listed twice need not be told from itself.
		standsFor, ambiguous := make(map[string]string, len(short)), map[string]bool{}
		for i, name := range short {
			if other, seen := standsFor[name]; seen && other != names[i] {
				ambiguous[name] = true
			}
			standsFor[name] = names[i]
		}
		for i := range ranks {
			if !ambiguous[short[i]] {
				delete(ranks, i)
			}
		}
	}
	return short
}

// namedRanks is nil unless the name is a lineage.
func namedRanks(name string) []string {
	if !strings.ContainsAny(name, ";|") {
		return nil
	}
	var named []string
	for i, rank := range strings.FieldsFunc(name, func(r rune) bool { return r == ';' || r == '|' }) {
		rank = strings.TrimSpace(rank)
		prefix := rankPrefix().FindString(rank)
		taxon := strings.ToLower(strings.ReplaceAll(rank[len(prefix):], "_", " "))
		switch {
		case i == 0 && prefix == "" && !slices.Contains(domains, taxon):
			return nil
		case slices.Contains(placeholders, taxon):
		case len(named) > 0 && isEpithet(prefix, rank[len(prefix):]):
			named[len(named)-1] += " " + rank[len(prefix):]
		default:
			named = append(named, rank)
		}
	}
	return named
}

// isEpithet recognises a species without its genus, as Greengenes writes s__coli.
func isEpithet(prefix, taxon string) bool {
	return prefix == "s__" && taxon[0] >= 'a' && taxon[0] <= 'z'
}
