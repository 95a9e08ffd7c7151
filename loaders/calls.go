package loaders

import (
	"math"
	"slices"
	"strings"
)

// A call is a genotype written in letters, such as A, AG or A/G. While a table is being read, each is held
// as a number beyond any that such a table has: firstCall, plus its two letters, the second of which may be 0.
const firstCall, callCount = 1 << 40, 1 << 16

type call [2]byte

func (c call) number() float64 { return float64(firstCall + int64(c[0])<<8 + int64(c[1])) }

func callOf(number float64) (call, bool) {
	n := int64(number) - firstCall
	return call{byte(n >> 8), byte(n)}, number >= firstCall && number < firstCall+callCount
}

// parseCall reads a call as its number. One that is unknown is NaN.
func parseCall(cell string) (float64, bool) {
	letter := func(c byte) bool { return (c|0x20)-'a' < 26 }
	switch {
	case cell == "NC":
		// Illumina's "no call".
		return math.NaN(), true
	case len(cell) == 1 && letter(cell[0]):
		return call{cell[0] &^ 0x20}.number(), true
	case len(cell) == 2 && letter(cell[0]) && letter(cell[1]), len(cell) == 3 && letter(cell[0]) && letter(cell[2]) && strings.ContainsAny(cell[1:2], "/|:_ "):
		return call{cell[0] &^ 0x20, cell[len(cell)-1] &^ 0x20}.number(), true
	case len(cell) == 3 && cell[0]-'0' <= 1 && cell[2]-'0' <= 1 && (cell[1] == '/' || cell[1] == '|'):
		return call{cell[0], cell[2]}.number(), true
	}
	return math.NaN(), slices.Contains([]string{"??", "./.", ".|.", "-/-", "?/?", "0 0", "---", "NoCall"}, cell)
}

// callScheme is what a file's letters mean.
type callScheme struct {
	// founders are the two alleles of every marker, as in a cross. If they are 0, each marker has its own bases.
	founders [2]byte
}

// ambiguityCodes are IUPAC's letters for two bases, which stand for heterozygotes.
var ambiguityCodes = map[byte]call{'R': {'A', 'G'}, 'Y': {'C', 'T'}, 'S': {'C', 'G'}, 'W': {'A', 'T'}, 'K': {'G', 'T'}, 'M': {'A', 'C'}}

// findScheme returns the scheme that has all of some letters, which are in order. In a file that is known
// to hold genotypes, fewer letters will do.
func findScheme(letters string, known bool) (callScheme, bool) {
	within := func(all string) bool { return strings.Trim(letters, all) == "" }
	rest := strings.NewReplacer("H", "", "N", "", "U", "").Replace(letters)
	bases := len(letters) - len(strings.NewReplacer("A", "", "C", "", "G", "", "T", "").Replace(letters))
	switch {
	case slices.Contains([]string{"NY", "FM", "FT", "AP", "NP", "LR"}, letters):
		// Yes and no, the sexes, truth, present and absent, positive and negative, left and right.
	case within("ABHNU") && len(letters) > 1 && rest != "",
		// Without A or C, B and D are the parents of the BXD mice.
		within("ABCDHNU") && strings.Contains(letters, "B") && strings.ContainsAny(letters, "AC") && (known || strings.Contains(letters, "H")):
		return callScheme{[2]byte{'A', 'B'}}, true
	case within("ACGTRYSWKMNID") && (bases > 1 || known):
		return callScheme{}, true
	case len(rest) == 2:
		return callScheme{[2]byte{rest[0], rest[1]}}, true
	case len(rest) == 1 && strings.Contains(letters, "N"):
		return callScheme{[2]byte{rest[0], 'N'}}, true
	}
	return callScheme{}, false
}

// alleles returns a call's two alleles, unless either is unknown. R/qtl's C and D, which only rule out one genotype, are unknown.
func (s callScheme) alleles(c call) (call, bool) {
	known := "ACGTID"
	if s.founders[0] != 0 {
		known = string(s.founders[:])
	}
	if c[1] == 0 {
		switch pair, isCode := ambiguityCodes[c[0]]; {
		case s.founders[0] != 0 && c[0] == 'H':
			return s.founders, true
		case s.founders[0] == 0 && isCode:
			return pair, true
		}
		c[1] = c[0]
	}
	return c, strings.IndexByte(known, c[0]) >= 0 && strings.IndexByte(known, c[1]) >= 0
}

// letterSet gathers the letters of calls.
type letterSet [256]bool

func (set *letterSet) add(number float64) bool {
	c, isCall := callOf(number)
	if isCall {
		set[c[0]], set[c[1]] = true, true
	}
	return isCall
}

func (set *letterSet) String() string {
	var letters []byte
	for letter := 1; letter < len(set); letter++ {
		if set[letter] {
			letters = append(letters, byte(letter))
		}
	}
	return string(letters)
}
