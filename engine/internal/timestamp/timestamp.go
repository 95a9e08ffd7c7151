// Package timestamp reads a column of times: numbers, dates, or labels such as "week 2".
package timestamp

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"biview/internal/base/lazyregexp"
	"biview/internal/base/naming"
)

// Times are the values of a column. Dates count in days.
type Times struct {
	Values []float64
	Dates  bool
}

// notation reads one way of writing a time.
type notation func(text string) (float64, bool)

var (
	compactDate = dates("20060102")
	dayFirst    = dates("2/1/2006", "2-1-2006", "2/1/06")
	monthFirst  = dates("1/2/2006", "1-2-2006", "1/2/06")
	clearDate   = dates("2006-1-2", "2006/1/2", "2006.1.2", "2006-01", "2006/01", "2.1.2006", "2-Jan-2006", "2-Jan-06", "2Jan2006",
		"2 Jan 2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006", "Jan 2006", "January 2006", "Jan-2006", "2006-Jan", "15:04", "15:04:05")
	labelled = lazyregexp.New(`^([\pL_ .]*)(-?\d+(?:\.\d+)?)([\pL ]*)$`)
)

// Parse reads texts that are all written one way. Its errors follow the words "column NAME".
func Parse(texts []string) (Times, error) {
	unread := 0
	try := func(read notation) []float64 {
		values := make([]float64, len(texts))
		for i, text := range texts {
			var ok bool
			if values[i], ok = read(text); !ok {
				unread = max(unread, i)
				return nil
			}
		}
		return values
	}
	if values := try(compactDate); values != nil {
		return Times{values, true}, nil
	}
	if values := try(number); values != nil {
		return Times{values, false}, nil
	}
	if values := try(clearDate); values != nil {
		return Times{values, true}, nil
	}
	switch a, b := try(dayFirst), try(monthFirst); {
	case a != nil && b != nil && !slices.Equal(a, b):
		return Times{}, fmt.Errorf("has dates such as %s, in which either the day or the month may come first; write them as 2024-01-31", naming.Quote(texts[0]))
	case a != nil:
		return Times{a, true}, nil
	case b != nil:
		return Times{b, true}, nil
	}
	if values := try(labelledLike(texts[0])); values != nil {
		return Times{values, false}, nil
	}
	return Times{}, fmt.Errorf("has %s; times must be all numbers, all dates such as 2024-01-31, or all one label with a number, such as week 2", naming.Quote(texts[unread]))
}

func number(text string) (float64, bool) {
	value, err := strconv.ParseFloat(text, 64)
	return value, err == nil && math.Abs(value) < 1e100
}

// dates reads any of some layouts, each with or without a time of day.
func dates(layouts ...string) notation {
	var all []string
	for _, clock := range []string{"", " 15:04", " 15:04:05", "T15:04", "T15:04:05", "T15:04:05Z07:00", " 15:04:05Z07:00", " 15:04:05 -0700", " 15:04:05 UTC", " 3:04 PM"} {
		for _, layout := range layouts {
			all = append(all, layout+clock)
		}
	}
	return func(text string) (float64, bool) {
		const secondsInDay = 24 * 60 * 60
		for _, layout := range all {
			if t, err := time.Parse(layout, text); err == nil {
				return (float64(t.Unix()) + float64(t.Nanosecond())/1e9) / secondsInDay, true
			}
		}
		return 0, false
	}
}

// labelledLike reads a number that has the same words round it as the example's.
func labelledLike(example string) notation {
	want := labelled().FindStringSubmatch(example)
	return func(text string) (float64, bool) {
		got := labelled().FindStringSubmatch(text)
		if want == nil || got == nil || got[1] != want[1] || got[3] != want[3] {
			return 0, false
		}
		return number(got[2])
	}
}
