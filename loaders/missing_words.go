package loaders

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"biview/internal/base/lazyregexp"
	"biview/internal/base/naming"
)

var (
	// absentWord matches the terms of INSDC (which QIIME shares), TCGA, cBioPortal and the GDC for a missing value.
	absentWord = lazyregexp.New(`^(?i:not[ _-](applicable|collected|provided|available|reported|recorded)|restricted[ _]access|missing(:.+| data)?|'--|` +
		`\[(not [a-z ]+|unknown|discrepancy|pending|completed|sent|null)\])$`)
	// missingNumberWord matches what means missing among numbers, but may be a class among words.
	missingNumberWord = lazyregexp.New(`^(?i:unknown|unspecified|unavailable|no[ _]data|not[ _](known|evaluated|measured|determined|done|tested|specified|given))$`)
)

// missingWords knows the standard words for a missing value, and which of them a file has used. Nil knows none.
type missingWords struct {
	// keep lists words that the user says are values.
	keep []string

	mu   sync.Mutex
	used map[string]bool
}

func (w *missingWords) keeps(cell string) bool {
	return w != nil && slices.ContainsFunc(w.keep, func(kept string) bool { return strings.EqualFold(kept, cell) })
}

func (w *missingWords) isAbsent(cell string) bool {
	return w != nil && len(cell) > 2 && strings.ContainsAny(cell[:1], "nNmMrR['") && absentWord().MatchString(cell) && !w.keeps(cell)
}

func (w *missingWords) isMissingNumber(cell string) bool {
	return w != nil && len(cell) > 6 && strings.ContainsAny(cell[:1], "nNuU") && missingNumberWord().MatchString(cell) && !w.keeps(cell)
}

// record remembers a cell that was read as missing, if it is one of the words. It is safe for concurrent use.
func (w *missingWords) record(cell string) {
	const mostWords = 100
	if !w.isAbsent(cell) && !w.isMissingNumber(cell) {
		return
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if !w.used[cell] && len(w.used) < mostWords {
		w.used[strings.Clone(cell)] = true
	}
}

func (w *missingWords) note(in *input) {
	if w != nil && len(w.used) > 0 {
		in.notef("read %s as missing; to read one as a value, give --keep and the word", naming.Examples(slices.Sorted(maps.Keys(w.used))))
	}
}
