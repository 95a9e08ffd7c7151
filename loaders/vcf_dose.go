package loaders

import (
	"math"
	"strings"

	"biview/loaders/internal/decimal"
)

// cutByte is strings.Cut, but quicker for parts of a few bytes.
func cutByte(s string, sep byte) (before, after string) {
	for i := range len(s) {
		if s[i] == sep {
			return s[:i], s[i+1:]
		}
	}
	return s, ""
}

// dose reads one sample's cell, given the places of GT and DS among its parts, or -1.
func dose(cell string, genotype, dosage int) (float64, bool) {
	if doses := part(cell, dosage); doses != "" && doses[0] != '.' || len(doses) > 1 && doses[1] != ',' {
		sum := 0.0
		for doses != "" {
			var one string
			one, doses = cutByte(doses, ',')
			value, ok := decimal.Parse(one, '.')
			if !ok {
				return math.NaN(), one == "." || strings.EqualFold(one, "nan")
			}
			sum += value
		}
		return sum, true
	}
	if genotype < 0 {
		return math.NaN(), cell != ""
	}
	return countAlternates(part(cell, genotype))
}

// part returns one of a cell's parts, or "" if it is among those left off the end.
func part(cell string, index int) (found string) {
	for range index + 1 {
		found, cell = cutByte(cell, ':')
	}
	return found
}

// countAlternates counts the alleles other than 0 in a genotype such as 0/1 or 1|2. If any is unknown, so is the count.
func countAlternates(genotype string) (float64, bool) {
	count, digits, alternate := 0.0, 0, false
	for i := range len(genotype) {
		switch c := genotype[i]; {
		case c-'0' <= 9:
			if digits++; c != '0' && !alternate {
				count, alternate = count+1, true
			}
		case c == '.':
			count, digits = math.NaN(), 1
		// From VCF 4.4 the first allele too may have a mark of its phase.
		case (c == '/' || c == '|') && (digits > 0 || i == 0):
			digits, alternate = 0, false
		default:
			return 0, false
		}
	}
	return count, digits > 0
}
