package timestamp

import (
	"math"
	"strings"
	"testing"
)

func TestParseGivesTheGapBetweenTheFirstTwo(t *testing.T) {
	for texts, want := range map[string]float64{
		"-1.5|2":                             3.5,
		"2024-02-28|2024-03-01":              2,
		"20240228|20240301":                  2,
		"20240228|20240299":                  71,
		"1981-01|1981-03":                    59,
		"2024-01-01|2024-01-01 06:00":        0.25,
		"2024-01-01T12:00:00+06:00|2024/1/2": 0.75,
		"1/2/2024|3/2/2024|13/2/2024":        2,
		"1/2/2024|3/2/2024|2/13/2024":        60,
		"1.2.2024|3.2.2024":                  2,
		"28-Feb-24|Mar 1, 2024":              2,
		"08:00|20:00":                        0.5,
		"week 2|week 10":                     8,
		"D-7|D14":                            21,
		"6h|24h":                             18,
	} {
		if got, err := Parse(strings.Split(texts, "|")); err != nil || math.Abs(got.Values[1]-got.Values[0]-want) > 1e-9 {
			t.Errorf("%s: got %v and %v, want a gap of %v", texts, got, err, want)
		}
	}
}

func TestParseNamesWhatItCannotRead(t *testing.T) {
	for texts, want := range map[string]string{
		"1/2/2024|3/2/2024":     "either the day or the month",
		"1|2|baseline":          `"baseline"`,
		"2024-01-01|2024-02-30": `"2024-02-30"`,
		"day 3|week 1":          `"week 1"`,
		"1|Inf":                 `"Inf"`,
		"1|2024-01-01":          `"2024-01-01"`,
	} {
		if _, err := Parse(strings.Split(texts, "|")); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", texts, err, want)
		}
	}
}
