package output

import "strings"

// byteSet says of each byte whether it is a member. Long outputs spend their
// time on plain names, which one look at each byte clears of all escaping.
type byteSet [256]bool

var (
	notPrintableASCII = unprintableOr("")
	specialInTSV      = unprintableOr(`"=+-@`)
	specialInJSON     = unprintableOr(`"\`)
	specialInXML      = unprintableOr(`"'&<>`)
	specialOnScreen   = func() byteSet {
		set := notPrintableASCII
		set['\n'], set['\t'] = false, false
		return set
	}()
)

// unprintableOr holds every byte outside printable ASCII, and some others.
func unprintableOr(others string) (set byteSet) {
	for c := range set {
		set[c] = c < ' ' || c > '~' || strings.IndexByte(others, byte(c)) >= 0
	}
	return set
}

func hasAny[Text string | []byte](text Text, set *byteSet) bool {
	for i := range len(text) {
		if set[text[i]] {
			return true
		}
	}
	return false
}

// chunk is how many bytes a writer gathers before it passes them on.
const chunk = 1 << 16

// counter takes every write, and counts its bytes.
type counter struct{ bytes int64 }

func (c *counter) Write(p []byte) (int, error) {
	c.bytes += int64(len(p))
	return len(p), nil
}
