package workspace

import (
	"slices"
	"strings"
)

// MergeMarks returns marks followed by those of more that are not among them.
// An item in both keeps both notes.
func MergeMarks(marks, more []Mark) []Mark {
	merged := slices.Clone(marks)
	for _, mark := range more {
		switch i := slices.IndexFunc(merged, mark.Same); {
		case i < 0:
			merged = append(merged, mark)
		case strings.Contains(mark.Note, merged[i].Note):
			merged[i].Note = mark.Note
		case !strings.Contains(merged[i].Note, mark.Note):
			merged[i].Note += "; " + mark.Note
		}
	}
	return merged
}

// NotIn returns the marks that are not among others with the same note.
func NotIn(marks, others []Mark) []Mark {
	return slices.DeleteFunc(slices.Clone(marks), func(mark Mark) bool {
		i := slices.IndexFunc(others, mark.Same)
		return i >= 0 && others[i].Note == mark.Note
	})
}

// Reconcile adds to our marks what is new in theirs, given those that both started from. So what we
// unmarked stays unmarked unless they wrote on it, and a note that both rewrote keeps both texts.
func Reconcile(start, ours, theirs []Mark) []Mark {
	news, merged := NotIn(theirs, start), slices.Clone(ours)
	for _, mark := range news {
		if i := slices.IndexFunc(merged, mark.Same); i >= 0 && len(NotIn(merged[i:i+1], start)) == 0 {
			merged[i].Note = mark.Note
		}
	}
	return MergeMarks(merged, news)
}
