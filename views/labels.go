package views

import (
	"strings"
	"unicode/utf8"

	"biview/internal/base/canvas"
	"biview/internal/base/naming"
)

// Labels is a set of names that can be shortened to fit. It remembers its last answer.
type Labels struct {
	// whole is what is shown when there is room: the names, with lineages reduced to their last rank.
	names, whole []string
	widest       int
	// short is the answer for width, and shortWidest the most that it needs.
	short              []string
	width, shortWidest int
	// ranks is set when a list first sorts by the names.
	ranks []int
}

// NewLabels takes the names that will be shown together.
func NewLabels(names []string) *Labels {
	whole := naming.LastRanks(names)
	width := widest(whole)
	return &Labels{names: names, whole: whole, short: whole, widest: width, width: width, shortWidest: width}
}

// Fit returns the names in at most width cells each, cut where they do not differ.
func (l *Labels) Fit(width int) []string {
	if width = clamp(width, 0, l.widest); width != l.width {
		l.short, l.width = l.whole, width
		if width < l.widest {
			l.short = shorten(l.whole, width)
		}
		l.shortWidest = widest(l.short)
	}
	return l.short
}

// need is how many cells the names take when they may have at most limit.
func (l *Labels) need(limit int) int {
	l.Fit(limit)
	return l.shortWidest
}

// firstWords returns the first word of each name, such as a group's number, or nil unless they fit a width and tell the names apart.
func (l *Labels) firstWords(width int) (words []string) {
	for _, name := range l.whole {
		word, _, _ := strings.Cut(name, " ")
		if words = append(words, word); canvas.Width(word) > width {
			return nil
		}
	}
	if collisions(words) != nil {
		return nil
	}
	return words
}

func widest(names []string) int {
	width := 0
	for _, name := range names {
		width = max(width, canvas.Width(name))
	}
	return width
}

func shorten(names []string, width int) []string {
	short := dropShared(names)
	for i, name := range short {
		short[i] = canvas.Truncate(name, width)
	}
	// Each round tells apart names that the round before left alike.
	for range 3 {
		for _, alike := range collisions(short) {
			tellApart(names, short, alike, width)
		}
	}
	return short
}

// dropShared replaces a long start or end that all the names share by an ellipsis.
func dropShared(names []string) []string {
	const worthDropping = 3
	start, end := sharedEnds(names)
	short := make([]string, len(names))
	for i, name := range names {
		if end >= worthDropping {
			name = name[:len(name)-end] + "…"
		}
		if start >= worthDropping {
			name = "…" + name[start:]
		}
		short[i] = name
	}
	return short
}

// sharedEnds counts the bytes of whole words that all names start with and end
// with. It leaves something of every name between the two.
func sharedEnds(names []string) (start, end int) {
	first := names[0]
	start, end = len(first), len(first)
	shortest := len(first)
	for _, name := range names {
		shortest = min(shortest, len(name))
		start = sharedStart(first[:start], name)
		for end > 0 && !strings.HasSuffix(name, first[len(first)-end:]) {
			end--
		}
	}
	if len(names) < 2 || shortest == 0 {
		return 0, 0
	}
	const separators = " _-.:;|/,"
	start = strings.LastIndexAny(first[:min(start, shortest-1)], separators) + 1
	tail := first[len(first)-min(end, shortest-start-1):]
	if at := strings.IndexAny(tail, separators); at >= 0 {
		return start, len(tail) - at
	}
	return start, 0
}

// sharedStart counts the bytes of whole characters that a and b start with.
func sharedStart(a, b string) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	for n > 0 && n < len(a) && !utf8.RuneStart(a[n]) {
		n--
	}
	return n
}

// collisions lists the groups of indices whose labels are the same.
func collisions(labels []string) [][]int {
	byLabel := make(map[string][]int, len(labels))
	for i, label := range labels {
		byLabel[label] = append(byLabel[label], i)
	}
	var groups [][]int
	for _, group := range byLabel {
		if len(group) > 1 {
			groups = append(groups, group)
		}
	}
	return groups
}

// tellApart relabels a group by the place where its full names first differ.
func tellApart(names, short []string, group []int, width int) {
	first := names[group[0]]
	shared, longest := len(first), 0
	for _, i := range group {
		shared, longest = sharedStart(first[:shared], names[i]), max(longest, len(names[i]))
	}
	if shared == longest || width < 4 {
		return
	}
	context := canvas.Tail(first[strings.LastIndexAny(first[:shared], " _;|/")+1:shared], width/4)
	// The start keeps a third of the width, and whatever the ends do not need.
	head := canvas.Head(short[group[0]], max((width-1)/3, width-1-canvas.Width(context)-(longest-shared)))
	head = strings.TrimRight(head, "…") + "…"
	room := width - canvas.Width(head)
	for _, i := range group {
		short[i] = head + canvas.Truncate(context+names[i][shared:], room)
	}
}
