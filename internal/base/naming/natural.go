package naming

import "strings"

// NaturalKey sorts without regard to case, and "chr2" before "chr10": each run
// of digits is led by its length.
func NaturalKey(text string) string {
	text = strings.ToLower(text)
	key := make([]byte, 0, 64)
	for i := 0; i < len(text); {
		end := i
		for end < len(text) && text[end] >= '0' && text[end] <= '9' {
			end++
		}
		if end > i {
			key = append(key, '0', byte(min(end-i, 255)))
		}
		end = max(end, i+1)
		key = append(key, text[i:end]...)
		i = end
	}
	return string(key)
}
