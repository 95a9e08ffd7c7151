package loaders

import (
	"strings"

	"biview/internal/base/lazyregexp"
)

// The words that headers use, as simplify leaves them.
var (
	idWord = lazyregexp.New(`^(id|iid|idref|name|ids|names|rowname|rownames|cladename|yorf|` +
		`(sample|subject|patient|individual|participant|specimen|feature|gene|probe|probeset|snp|marker|variant|otu|asv|taxon|` +
		`compound|metabolite|protein|transcript|phenotype|station|site|cell|barcode)(s|id|ids|name)?)$`)
	// sampleWord and featureWord head the two columns of names in a long view.
	sampleWord = lazyregexp.New(`^(iid|(sample|subject|patient|individual|participant|specimen|donor|mouse|animal|run|file|rfile|replicate|` +
		`tumorsample)(s|id|ids|name|barcode)?)$`)
	featureWord = lazyregexp.New(`^(hugosymbol|symbol|variable|name|key|(feature|gene|probe|probeset|snp|marker|variant|otu|asv|taxon|taxa|species|genus|` +
		`compound|metabolite|lipid|molecule|protein|proteingroup|peptide|transcript|analyte|assay|pathway|trait|target)(s|id|ids|name|symbol)?)$`)
	// indexWord heads the row numbers of R, pandas and readr.
	indexWord = lazyregexp.New(`^(|x|x1|1|v1|unnamed0|index|row|no)$`)
	// sourceWord and targetWord head the two ends of an edge.
	sourceWord = lazyregexp.New(`^(source|from|x|row|node1)$`)
	targetWord = lazyregexp.New(`^(target|to|y|column|col|node2)$`)
	// valueWord heads the weights of edges or the values of a long table.
	valueWord = lazyregexp.New(`^(weight|value|count|score|rating|freq|frequency|abundance|visit|strength|cor|corr|correlation|rho)s?$|^[nrwz]$`)
	// resultWord heads a measurement that is none of the usual quantities.
	resultWord = lazyregexp.New(`^(result|conc|concentration|measurement|mfi|npx)$`)
	otherWord  = lazyregexp.New(`^(fid|chr|chrom|chromosome|description|group|class|label|condition|batch|sex|symbol|old|new)$`)
)

// simplify drops letter case and punctuation, so that "Sample ID" and "#sample-id" are one word.
func simplify(name string) string {
	const longestWord = 40
	if len(name) > longestWord {
		return name
	}
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _-.#:", r) {
			return -1
		}
		return r
	}, strings.ToLower(name))
}

func isIDName(name string) bool {
	lower := strings.ToLower(name)
	return idWord().MatchString(simplify(name)) || len(name) > 3 && strings.HasSuffix(lower, "id") && strings.ContainsAny(name[len(name)-3:][:1], "_-. ")
}

// isHeading reports whether a cell is a word that heads columns. A single letter could as well name a node.
func isHeading(cell string) bool {
	word := simplify(cell)
	return len(word) > 1 && (isIDName(cell) || sourceWord().MatchString(word) || targetWord().MatchString(word) ||
		valueWord().MatchString(word) || otherWord().MatchString(word))
}
