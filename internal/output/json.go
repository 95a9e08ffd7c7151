package output

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"slices"
	"sync"
	"unicode/utf8"

	"biview/engine"
)

// WriteJSON writes a value as indented JSON, with every control character
// escaped so that it is safe to show in a terminal.
func WriteJSON(w io.Writer, value any) error {
	return writeJSON(controlEscaper{w}, value, indented, nil)
}

// JSON writes a value on one line.
func (p *Printer) JSON(value any) { p.fail(writeJSON(p, value, compact, p.progress)) }

// writeJSONWith writes a struct with the provenance as one more field.
func writeJSONWith(w io.Writer, object any, provenance Provenance) error {
	return writeJSON(controlEscaper{w}, object, indented, nil, jsonField{"provenance", provenance})
}

// jsonLayout is the white space of a JSON text.
type jsonLayout struct {
	// line starts a line at the present depth, and step is added to it at the next.
	line, step, colon string
}

var compact, indented = jsonLayout{colon: ":"}, jsonLayout{"\n", "  ", ": "}

func (l jsonLayout) deeper() jsonLayout { return jsonLayout{l.line + l.step, l.step, l.colon} }

func (l jsonLayout) appendValue(text []byte, value any) ([]byte, error) {
	buffer := bytes.NewBuffer(text)
	encoder := json.NewEncoder(buffer)
	encoder.SetEscapeHTML(false)
	if l != compact {
		encoder.SetIndent(l.line[1:], l.step)
	}
	err := encoder.Encode(value)
	return bytes.TrimSuffix(buffer.Bytes(), []byte{'\n'}), err
}

type jsonField struct {
	name  string
	value any
}

// streamed is a [List] of any kind of row.
type streamed interface {
	writeJSON(w io.Writer, layout jsonLayout, progress engine.Progress) error
	// jsonSize estimates its bytes in a file.
	jsonSize() int64
}

// fieldsWithList returns the fields of a struct that has a [List] among them, and otherwise nil.
func fieldsWithList(object any) (fields []jsonField) {
	value := reflect.Indirect(reflect.ValueOf(object))
	if value.Kind() != reflect.Struct {
		return nil
	}
	for field, content := range value.Fields() {
		if field.IsExported() {
			fields = append(fields, jsonField{field.Tag.Get("json"), content.Interface()})
		}
	}
	if !slices.ContainsFunc(fields, func(f jsonField) bool { _, isList := f.value.(streamed); return isList }) {
		return nil
	}
	return fields
}

// writeJSON writes a value, which must be a struct if it is to have more fields.
func writeJSON(w io.Writer, value any, layout jsonLayout, progress engine.Progress, more ...jsonField) (err error) {
	text, fields := []byte{'{'}, fieldsWithList(value)
	if fields == nil {
		if text, err = layout.appendValue(nil, value); err != nil {
			return err
		} else if more == nil {
			_, err = w.Write(append(text, '\n'))
			return err
		}
		var isObject bool
		if text, isObject = bytes.CutSuffix(text, []byte(layout.line+"}")); !isObject {
			return fmt.Errorf("%T is not an object with fields", value)
		}
	}
	inner := layout.deeper()
	for i, field := range append(fields, more...) {
		if i > 0 || fields == nil {
			text = append(text, ',')
		}
		text = inner.appendName(text, field.name)
		if list, isList := field.value.(streamed); !isList {
			text, err = inner.appendValue(text, field.value)
		} else if _, err = w.Write(text); err == nil {
			text, err = text[:0], list.writeJSON(w, inner, progress)
		}
		if err != nil {
			return err
		}
	}
	_, err = w.Write(append(text, layout.line+"}\n"...))
	return err
}

func (l jsonLayout) appendName(text []byte, name string) []byte {
	return append(append(append(append(append(text, l.line...), '"'), name...), '"'), l.colon...)
}

func (l List[R]) writeJSON(w io.Writer, layout jsonLayout, progress engine.Progress) error {
	encoder, before, end := newRecordEncoder(l.Columns, layout.deeper()), byte('['), "[]"
	err := l.write(w, progress, func(text []byte, row R) ([]byte, error) {
		text, before = append(text, before), ','
		return encoder.appendRow(text, row)
	})
	if err != nil {
		return err
	} else if before == ',' {
		end = layout.line + "]"
	}
	_, err = io.WriteString(w, end)
	return err
}

// rawControls matches the control characters that encoding/json leaves as they are.
var rawControls = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\x{7f}-\x{9f}]`) })

// controlEscaper escapes them. Each Write must hold whole characters.
type controlEscaper struct{ w io.Writer }

func (e controlEscaper) Write(text []byte) (int, error) {
	escaped := text
	if bytes.IndexByte(text, 0x7f) >= 0 || bytes.IndexByte(text, 0xc2) >= 0 {
		escaped = rawControls().ReplaceAllFunc(text, func(control []byte) []byte {
			r, _ := utf8.DecodeRune(control)
			return fmt.Appendf(nil, `\u%04x`, r)
		})
	}
	_, err := e.w.Write(escaped)
	return len(text), err
}
