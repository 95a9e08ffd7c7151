package output

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"sync"
	"unicode/utf8"
)

// rawControls matches the control characters that encoding/json leaves as they are.
var rawControls = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\x{7f}-\x{9f}]`) })

// WriteJSON writes a value as indented JSON, with every control character
// escaped so that it is safe to show in a terminal.
func WriteJSON(w io.Writer, value any) error {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return err
	}
	escaped := text.Bytes()
	if bytes.IndexByte(escaped, 0x7f) >= 0 || bytes.IndexByte(escaped, 0xc2) >= 0 {
		escaped = rawControls().ReplaceAllFunc(escaped, func(control []byte) []byte {
			r, _ := utf8.DecodeRune(control)
			return fmt.Appendf(nil, `\u%04x`, r)
		})
	}
	_, err := w.Write(escaped)
	return err
}

// writeJSONWith writes a struct with the provenance as one more field.
func writeJSONWith(w io.Writer, object any, provenance Provenance) error {
	var fields, last bytes.Buffer
	if err := cmp.Or(WriteJSON(&fields, object), WriteJSON(&last, map[string]Provenance{"provenance": provenance})); err != nil {
		return err
	}
	open, isObject := bytes.CutSuffix(fields.Bytes(), []byte("\n}\n"))
	if !isObject {
		return fmt.Errorf("%T is not an object with fields", object)
	}
	_, err := fmt.Fprintf(w, "%s,%s", open, last.Bytes()[1:])
	return err
}
