// Package decimal turns decimal text into the nearest float64, as
// strconv.ParseFloat does, but straight from a line of cells and with either
// decimal mark. It accepts no hexadecimal, underscores or words.
package decimal

import (
	"math"
	"math/bits"
	"strconv"
	"strings"
)

const (
	// maxDigits is how many decimal digits always fit in a uint64.
	maxDigits = 19
	// maxExactTen and maxFive bound the powers that a float64 and a uint64 hold exactly.
	maxExactTen, maxFive = 22, 27
)

var tens, wholeTens, fives = powers[float64](10), powers[uint64](10), powers[uint64](5)

func powers[T float64 | uint64](base T) (table [32]T) {
	table[0] = 1
	for i := 1; i < len(table); i++ {
		table[i] = table[i-1] * base
	}
	return table
}

// Parse reads all of s as one number with the given decimal mark.
func Parse(s string, mark byte) (float64, bool) {
	value, end := scan(s, 0, mark)
	return value, end == len(s) && end > 0
}

// Row fills values from the cells of line that start at offset at, and stops
// before the first cell that is anything but a bare number. It returns how many
// it filled and the next cell's offset, which is len(line)+1 after the last cell.
func Row(line string, at int, separator, mark byte, values []float64) (filled, next int) {
	// Cells tend to be as long as the one before.
	short := true
	for i := range values {
		// Genotypes and sparse counts are mostly single digits.
		if at+1 < len(line) && line[at+1] == separator && line[at]-'0' <= 9 {
			values[i] = float64(line[at] - '0')
			at += 2
			continue
		}
		if short && at+1+wordBytes <= len(line) {
			// Where the next cell starts is found first and alone, so that the work on cells overlaps.
			next := at + 2 + bits.TrailingZeros64(zeroBytes(load(line, at+1)^(ones*uint64(separator))))/8
			var negative uint64
			if line[at] == '-' {
				negative = 1
			}
			first := at + int(negative)
			digits, end := load(line, first)^zeros, uint(next-1-first)*8
			// Before the separator, the only byte that is no digit may be the mark.
			others := nonDigits(digits)
			point, length := uint(bits.TrailingZeros64(others))&^7, end
			if point < end && byte(digits>>(point&63)) == mark^'0' {
				others, length = others&(others-1), end-8
			}
			if end < 64 && length > 0 && uint(bits.TrailingZeros64(others))&^7 == end {
				before := uint64(1)<<(point&63) - 1
				mantissa := eightDigits((digits&before | digits>>8&^before) << ((64 - length) & 63))
				value := float64(int64(mantissa)) / tens[(length-point)/8&7]
				values[i], at = math.Float64frombits(math.Float64bits(value)|negative<<63), next
				continue
			}
		}
		value, end := scan(line, at, mark)
		if end == at || end < len(line) && line[end] != separator {
			return i, at
		}
		values[i], at, short = value, end+1, end-at <= wordBytes
	}
	return len(values), at
}

// scan reads the number at s[start:], and returns start as its end if there is none.
func scan(s string, start int, mark byte) (value float64, end int) {
	if start >= len(s) {
		return 0, start
	}
	// Signs are as good as random, so they are handled without a branch.
	var negative uint64
	if s[start] == '-' {
		negative = 1
	}
	first := start + int(negative)
	if s[start] == '+' {
		first++
	}
	var mantissa uint64
	for end = first; end < len(s) && s[end]-'0' <= 9; end++ {
		mantissa = 10*mantissa + uint64(s[end]-'0')
	}
	digits, exponent := end-first, 0
	if end < len(s) && s[end] == mark {
		point := end + 1
		mantissa, end = appendDigits(mantissa, s, point)
		exponent = point - end
		digits -= exponent
	}
	if digits == 0 {
		return 0, start
	}
	fits := digits <= maxDigits || significantDigits(s[first:end]) <= maxDigits
	if end < len(s) && s[end]|0x20 == 'e' {
		power, after := scanExponent(s, end)
		exponent, end = exponent+power, after
	}
	switch {
	case fits && mantissa < 1<<53 && uint(-exponent) <= maxExactTen:
		// Both operands are exact, so one division rounds correctly (Clinger 1990).
		value = float64(int64(mantissa)) / tens[-exponent]
	case fits && mantissa < 1<<53 && uint(exponent) <= maxExactTen:
		value = float64(int64(mantissa)) * tens[exponent]
	case fits && mantissa != 0 && uint(-exponent) <= maxFive:
		value = divideExactly(mantissa, -exponent)
	default:
		// The syntax is checked, so the only error is overflow, which gives infinity.
		value, _ = strconv.ParseFloat(strings.Replace(s[first:end], string(mark), ".", 1), 64)
	}
	return math.Float64frombits(math.Float64bits(value) | negative<<63), end
}

// A word is eight characters, the first in the lowest byte. Taking zeros from it turns digits into their values.
const (
	wordBytes = 8
	ones      = 0x0101010101010101
	zeros     = '0' * ones
)

func load(s string, i int) uint64 {
	b := s[i : i+wordBytes]
	return uint64(b[0]) | uint64(b[1])<<8 | uint64(b[2])<<16 | uint64(b[3])<<24 |
		uint64(b[4])<<32 | uint64(b[5])<<40 | uint64(b[6])<<48 | uint64(b[7])<<56
}

// nonDigits sets the top bit of each byte above 9. A carry spoils only the bytes after one that is not ASCII.
func nonDigits(word uint64) uint64 { return (word + 0x7676767676767676 | word) & 0x8080808080808080 }

// zeroBytes sets the top bit of the first byte that is zero, and of none before it.
func zeroBytes(word uint64) uint64 { return (word - ones) &^ word & (0x80 * ones) }

// eightDigits is the number that a word of digits spells.
func eightDigits(word uint64) uint64 {
	word = (word * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	word = (word * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32
}

// appendDigits extends n by the digits at s[i:], up to eight at a time. n wraps round past 19 digits.
func appendDigits(n uint64, s string, i int) (uint64, int) {
	for i+wordBytes <= len(s) {
		word := load(s, i) ^ zeros
		count := bits.TrailingZeros64(nonDigits(word)) / 8
		n, i = n*wholeTens[count]+eightDigits(word<<(64-8*uint(count))), i+count
		if count < 8 {
			return n, i
		}
	}
	for ; i < len(s) && s[i]-'0' <= 9; i++ {
		n = 10*n + uint64(s[i]-'0')
	}
	return n, i
}

// significantDigits is at least the number of digits from the first that is not zero.
func significantDigits(s string) int { return len(strings.TrimLeft(s, "0.,")) }

// scanExponent reads what follows the letter e at s[at], and returns at as its end if that is no exponent.
func scanExponent(s string, at int) (power, end int) {
	first, sign := at+1, 1
	if first < len(s) && (s[first] == '-' || s[first] == '+') {
		if s[first] == '-' {
			sign = -1
		}
		first++
	}
	for end = first; end < len(s) && s[end]-'0' <= 9; end++ {
		power = min(10*power+int(s[end]-'0'), 1<<40)
	}
	if end == first {
		return 0, at
	}
	return sign * power, end
}

// divideExactly is the float64 nearest to m/10ᵏ = (m/5ᵏ)·2⁻ᵏ, for m > 0 and
// k ≤ 27. Integer division gives 62 or 63 bits of the quotient, and its last
// bit is set if anything remains, so that converting it rounds correctly.
func divideExactly(m uint64, k int) float64 {
	mShift, fiveShift := bits.LeadingZeros64(m), bits.LeadingZeros64(fives[k])
	m <<= mShift
	quotient, remainder := bits.Div64(m>>2, m<<62, fives[k]<<fiveShift)
	if remainder != 0 {
		quotient |= 1
	}
	scale := math.Float64frombits(uint64(1023+fiveShift-mShift-62-k) << 52)
	return float64(int64(quotient)) * scale
}
