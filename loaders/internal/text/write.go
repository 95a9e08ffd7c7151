package text

import "strings"

var oneLine = strings.NewReplacer("\t", " ", "\r\n", " ", "\n", " ", "\r", " ", `"`, `""`)

// AsCell writes a value so that it is one cell of a tab-separated line.
func AsCell(value string) string {
	if !strings.ContainsAny(value, "\t\r\n\"") {
		return value
	}
	return `"` + oneLine.Replace(value) + `"`
}
