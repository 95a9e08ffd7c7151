package output

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
)

// appendFormatted writes a number by a verb of fmt, or with no verb in full.
func appendFormatted(text []byte, verb string, value float64) []byte {
	if decimals, fixed := decimalsOf(verb); fixed {
		return appendFixed(text, value, decimals)
	} else if verb != "" {
		return fmt.Appendf(text, verb, value)
	}
	return appendNumber(text, value)
}

// decimalsOf reads a verb such as %.3f.
func decimalsOf(verb string) (decimals int, fixed bool) {
	if len(verb) != 4 || verb[:2] != "%." || verb[2] < '0' || verb[2] > '9' || verb[3] != 'f' {
		return 0, false
	}
	return int(verb[2] - '0'), true
}

// appendFixed is strconv's format 'f', by whole numbers wherever the rounding is beyond doubt.
func appendFixed(text []byte, value float64, decimals int) []byte {
	scaled := float64(math.Abs(value) * math.Pow10(decimals))
	rounded := math.Floor(scaled + 0.5)
	if !(scaled < 1e9 && math.Abs(scaled-rounded) < 0.4999) {
		return strconv.AppendFloat(text, value, 'f', decimals, 64)
	}
	var digits [24]byte
	at := len(digits)
	for rest, place := uint32(rounded), 0; rest > 0 || place <= decimals; rest, place = rest/10, place+1 {
		if place == decimals && place > 0 {
			at--
			digits[at] = '.'
		}
		at--
		digits[at] = '0' + byte(rest%10)
	}
	if math.Signbit(value) {
		text = append(text, '-')
	}
	return append(text, digits[at:]...)
}

// appendEdgeValue writes a weight to six digits, which are more than a drawing
// needs and keep the files small. The format writes those that may need an exponent.
func appendEdgeValue(text []byte, weight float64, format func([]byte, float64) []byte) []byte {
	const digits = 6
	if size := math.Abs(weight); size >= 1e-3 && size < 1e4 {
		decimals := digits + 2
		for _, power := range [...]float64{1e-2, 1e-1, 1, 10, 100, 1000} {
			if size >= power {
				decimals--
			}
		}
		return bytes.TrimSuffix(bytes.TrimRight(appendFixed(text, weight, decimals), "0"), []byte{'.'})
	}
	value, _ := strconv.ParseFloat(strconv.FormatFloat(weight, 'e', digits-1, 64), 64)
	return append(text, format(nil, Number(value).number)...)
}

// appendJSONNumber writes a finite number as encoding/json does.
func appendJSONNumber(text []byte, value float64) []byte {
	if size := math.Abs(value); size == 0 || size >= 1e-6 && size < 1e21 {
		return strconv.AppendFloat(text, value, 'f', -1, 64)
	}
	text, _ = compact.appendValue(text, value)
	return text
}
